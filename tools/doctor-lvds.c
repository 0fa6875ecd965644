// SPDX-License-Identifier: GPL-2.0
/* panelkit doctor: checks the power order and the timing that an LVDS panel gets. */

#include <fcntl.h>
#include <sys/utsname.h>
#include <unistd.h>
#include <xf86drm.h>
#include <xf86drmMode.h>

#include "doctor.h"

#define TIMED_FRAMES		30
#define CLOCK_SLACK_PERCENT	1
/* Behind STM32's DSI host, an SN65DSI8x has a 20 % faster clock and 20 % longer lines. */
#define STRETCH_PERCENT		120

/* These hosts drive the LVDS link while the panel has no power. */
static const struct {
	const char *compatible;
	const char *fixed_in;
} reversed_hosts[] = {
	{ .compatible = "allwinner,sun7i-a20-tcon0" },
	{ .compatible = "allwinner,sun8i-a23-tcon" },
	{ .compatible = "allwinner,sun8i-a33-tcon" },
	{ .compatible = "allwinner,sun8i-a83t-tcon-lcd" },
	{ .compatible = "renesas,r8a774c0-lvds" },
	{ .compatible = "renesas,r8a77990-lvds" },
	{ .compatible = "renesas,r8a77995-lvds" },
	{ .compatible = "st,stm32mp25-lvds" },
	{ .compatible = "ti,am65x-dss", .fixed_in = "6.17" },
};

static const char *reversed_host(const struct part *part)
{
	const char *transmitter = node_upstream(part->node);
	struct utsname system = {};

	uname(&system);
	for (size_t i = 0; i < ARRAY_SIZE(reversed_hosts); i++) {
		const char *fixed_in = reversed_hosts[i].fixed_in;

		if (node_is(transmitter, reversed_hosts[i].compatible) &&
		    (!fixed_in || strverscmp(system.release, fixed_in) < 0))
			return reversed_hosts[i].compatible;
	}
	return NULL;
}

static bool check_order(const struct part *part)
{
	const char *supply = node_by_phandle(node_cell(part->node, "power-supply", 0));
	const char *host = reversed_host(part);

	if (!host)
		return true;
	if (supply && !node_has(supply, "regulator-always-on"))
		return step_fault("power order", "reversed-order",
				  text("%s drives the link while the panel has no power", host),
				  "give the power-supply's node regulator-always-on, and let no enable-gpios switch VDD");
	if (node_has(part->node, "enable-gpios"))
		return step_skipped("power order",
				    text("%s reverses it, so enable-gpios must not switch VDD",
					 host));
	return step_ok("power order",
		       text("%s reverses it, so VDD stays on, which breaks both 50 ms limits",
			    host));
}

/* Returns the CRTC of the connector with this sysfs name, such as card0-LVDS-1, or NULL. */
static drmModeCrtc *find_crtc(int fd, const char *name, int *index)
{
	drmModeRes *resources = drmModeGetResources(fd);
	uint32_t type = strstr(name, "-DPI-") ? DRM_MODE_CONNECTOR_DPI : DRM_MODE_CONNECTOR_LVDS;
	drmModeEncoder *encoder = NULL;

	for (int i = 0; resources && i < resources->count_connectors; i++) {
		drmModeConnector *found = drmModeGetConnectorCurrent(fd, resources->connectors[i]);

		if (found && found->connector_type == type &&
		    (int)found->connector_type_id == atoi(strrchr(name, '-') + 1))
			encoder = drmModeGetEncoder(fd, found->encoder_id);
	}
	for (*index = 0; encoder && *index < resources->count_crtcs; ++*index)
		if (resources->crtcs[*index] == encoder->crtc_id)
			return drmModeGetCrtc(fd, encoder->crtc_id);
	return NULL;
}

/*
 * Returns the pixel clock as measured from the frame rate, or 0. A host may use a
 * different clock than the mode asks for, and not report that.
 */
static int measure_khz(int fd, const char *name, int *htotal)
{
	int index = 0;
	drmModeCrtc *crtc = find_crtc(fd, name, &index);
	drmVBlank waits[2] = {};
	int64_t us;

	for (int i = 0; i < 2; i++) {
		waits[i].request.type = DRM_VBLANK_RELATIVE | index << DRM_VBLANK_HIGH_CRTC_SHIFT;
		waits[i].request.sequence = i ? TIMED_FRAMES : 2;
		if (!crtc || drmWaitVBlank(fd, &waits[i]))
			return 0;
	}

	*htotal = crtc->mode.htotal;
	us = (waits[1].reply.tval_sec - waits[0].reply.tval_sec) * 1000000LL +
	     waits[1].reply.tval_usec - waits[0].reply.tval_usec;
	return us <= 0 ? 0 : 1000LL * (waits[1].reply.sequence - waits[0].reply.sequence) *
			     crtc->mode.htotal * crtc->mode.vtotal / us;
}

static bool host_stretches(const struct part *part)
{
	const char *bridge = node_upstream(part->node);

	return (node_is(bridge, "ti,sn65dsi83") || node_is(bridge, "ti,sn65dsi84")) &&
	       node_is(node_upstream(bridge), "st,stm32-dsi");
}

/* The frame rate does not show the faster clock, because the bridge pads each line. */
static bool check_stretched_line(const struct part_info *panel, int khz, int htotal)
{
	char *detail;

	khz = khz * STRETCH_PERCENT / 100;
	htotal = htotal * STRETCH_PERCENT / 100;
	detail = text("the DSI host runs 20 %% fast: %.1f MHz, allowed %.1f to %.1f, "
		      "and %d clocks a line, allowed %d",
		      khz / 1000.0, panel->min_khz / 1000.0, panel->max_khz / 1000.0, htotal,
		      panel->max_htotal);
	if (khz < panel->min_khz || khz > panel->max_khz || htotal > panel->max_htotal)
		return step_fault("pixel clock", "stretched-line", detail,
				  "try a panel-timing with the shortest line and a lower clock; for JT none is short enough, so use another host");
	return step_ok("pixel clock", detail);
}

static bool check_clock(const struct part *part, const char *connector)
{
	const struct part_info *panel = part->info;
	const char *name = link_name(connector);
	char *card = text("/dev/dri/%.*s", (int)strcspn(name, "-"), name), *detail;
	int fd = open(card, O_RDWR | O_CLOEXEC), khz, slack, htotal = 0;

	if (fd < 0)
		return step_unchecked("pixel clock", text("%s: %m; run this as root", card));
	khz = measure_khz(fd, name, &htotal);
	/* Close it at once: the first opener is the DRM master, and blocks a compositor. */
	close(fd);
	if (!khz)
		return step_skipped("pixel clock", "this host does not count its frames");
	if (host_stretches(part))
		return check_stretched_line(panel, khz, htotal);

	slack = khz * CLOCK_SLACK_PERCENT / 100;
	detail = text("%.1f MHz by the frame rate, allowed %.1f to %.1f", khz / 1000.0,
		      panel->min_khz / 1000.0, panel->max_khz / 1000.0);
	if (khz + slack < panel->min_khz || khz - slack > panel->max_khz)
		return step_fault("pixel clock", "pixel-clock", detail,
				  "set the host's video PLL for the panel, with assigned-clock-rates or assigned-clock-parents");
	return step_ok("pixel clock", detail);
}

void examine_lvds_host(const struct part *part, const char *connector)
{
	if (check_order(part))
		check_clock(part, connector);
}
