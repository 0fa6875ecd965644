// SPDX-License-Identifier: GPL-2.0
/* Finds the panel's DRM connector, and displays one dumb buffer on it. */

#include <errno.h>
#include <fcntl.h>
#include <sys/mman.h>
#include <unistd.h>
#include <xf86drm.h>
#include <xf86drmMode.h>

#include "screen.h"

static bool is_panel(const drmModeConnector *connector)
{
	return connector->connector_type == DRM_MODE_CONNECTOR_LVDS ||
	       connector->connector_type == DRM_MODE_CONNECTOR_SPI ||
	       connector->connector_type == DRM_MODE_CONNECTOR_DPI;
}

/* Returns the card's panel connector. If it has none and @any is set, returns any other. */
static drmModeConnector *find_connector(int fd, bool any)
{
	drmModeRes *resources = drmModeGetResources(fd);
	drmModeConnector *other = NULL;

	for (int i = 0; resources && i < resources->count_connectors; i++) {
		drmModeConnector *connector = drmModeGetConnector(fd, resources->connectors[i]);

		if (!connector || !connector->count_modes || !connector->count_encoders)
			continue;
		if (is_panel(connector))
			return connector;
		if (any && !other)
			other = connector;
	}
	return other;
}

static drmModeConnector *open_card(const char *wanted, int *fd)
{
	char *only[] = { (char *)wanted, NULL };

	for (char **card = wanted ? only : find_paths("/dev/dri/card*"); *card; card++) {
		drmModeConnector *connector;

		*fd = open(*card, O_RDWR | O_CLOEXEC);
		if (*fd < 0) {
			fprintf(stderr, "panelkit: %s: %m\n", *card);
			continue;
		}
		connector = find_connector(*fd, wanted);
		if (connector) {
			fprintf(stderr, "Using %s\n", *card);
			return connector;
		}
		close(*fd);
	}
	quit(EXIT_UNABLE, "no panel on %s; try \"panelkit doctor\"", wanted ?: "any DRM device");
}

static bool is_in_use(int fd, uint32_t crtc_id)
{
	drmModeCrtc *crtc = drmModeGetCrtc(fd, crtc_id);

	return crtc && crtc->mode_valid;
}

/* Returns the connector's current CRTC, else a free one, else one that another output uses. */
static uint32_t find_crtc(int fd, const drmModeConnector *connector)
{
	drmModeRes *resources = drmModeGetResources(fd);
	drmModeEncoder *encoder = drmModeGetEncoder(fd, connector->encoder_id);
	uint32_t possible = 0, taken = 0;

	if (encoder && encoder->crtc_id)
		return encoder->crtc_id;

	for (int i = 0; i < connector->count_encoders; i++) {
		encoder = drmModeGetEncoder(fd, connector->encoders[i]);
		possible |= encoder ? encoder->possible_crtcs : 0;
	}
	for (int i = 0; resources && i < resources->count_crtcs && i < 32; i++) {
		if (!(possible & 1U << i))
			continue;
		if (!is_in_use(fd, resources->crtcs[i]))
			return resources->crtcs[i];
		taken = taken ?: resources->crtcs[i];
	}

	if (!taken)
		quit(EXIT_UNABLE, "no CRTC reaches the panel");
	return taken;
}

struct screen screen_open(const char *card)
{
	struct screen screen = {};
	drmModeConnector *connector = open_card(card, &screen.fd);
	drmModeModeInfo *mode = connector->modes;
	struct drm_mode_create_dumb dumb = {
		.width = mode->hdisplay, .height = mode->vdisplay, .bpp = 32,
	};
	struct drm_mode_map_dumb map = {};
	void *pixels = MAP_FAILED;

	if (!drmIoctl(screen.fd, DRM_IOCTL_MODE_CREATE_DUMB, &dumb)) {
		map.handle = dumb.handle;
		if (!drmIoctl(screen.fd, DRM_IOCTL_MODE_MAP_DUMB, &map))
			pixels = mmap(NULL, dumb.size, PROT_READ | PROT_WRITE, MAP_SHARED,
				      screen.fd, map.offset);
	}
	if (pixels == MAP_FAILED ||
	    drmModeAddFB(screen.fd, dumb.width, dumb.height, 24, 32, dumb.pitch, dumb.handle,
			 &screen.fb))
		quit(EXIT_UNABLE, "cannot make a framebuffer: %m");

	if (drmModeSetCrtc(screen.fd, find_crtc(screen.fd, connector), screen.fb, 0, 0,
			   &connector->connector_id, 1, mode))
		quit(EXIT_UNABLE, "cannot take the screen: %s",
		     errno == EACCES ? "stop the compositor that holds it" : strerror(errno));

	screen.canvas = (struct canvas) { dumb.width, dumb.height, dumb.pitch / 4, pixels };
	return screen;
}

/*
 * Ignores errors: a card that scans the buffer out directly refuses this, and needs
 * no flush.
 */
void screen_flush(const struct screen *screen)
{
	drmModeDirtyFB(screen->fd, screen->fb, NULL, 0);
}
