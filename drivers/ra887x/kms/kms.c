// SPDX-License-Identifier: GPL-2.0
/*
 * The KMS objects: one plane, one CRTC and one connector with a fixed mode.
 *
 * A commit only queues its frame. Its event is sent once the previous frame is on the
 * panel, so the client can draw the next frame while this one is being sent.
 */

#include <drm/drm_atomic.h>
#include <drm/drm_atomic_helper.h>
#include <drm/drm_color_mgmt.h>
#include <drm/drm_crtc_helper.h>
#include <drm/drm_drv.h>
#include <drm/drm_fbdev_shmem.h>
#include <drm/drm_gem_atomic_helper.h>
#include <drm/drm_gem_framebuffer_helper.h>
#include <drm/drm_gem_shmem_helper.h>
#include <drm/drm_probe_helper.h>
#include <drm/drm_vblank.h>

#include "../ra887x.h"

static enum drm_mode_status ra887x_crtc_mode_valid(struct drm_crtc *crtc,
						   const struct drm_display_mode *mode)
{
	return drm_crtc_helper_mode_valid_fixed(crtc, mode, &to_ra887x(crtc->dev)->mode);
}

static int ra887x_crtc_check(struct drm_crtc *crtc, struct drm_atomic_commit *state)
{
	struct drm_crtc_state *new = drm_atomic_get_new_crtc_state(state, crtc);
	int ret = drm_crtc_helper_atomic_check(crtc, state);

	if (ret)
		return ret;

	/* A client's mode only has to match in size. DRM needs the real one for vblanks. */
	drm_mode_copy(&new->adjusted_mode, &to_ra887x(crtc->dev)->mode);
	drm_mode_set_crtcinfo(&new->adjusted_mode, 0);

	if (!new->color_mgmt_changed)
		return 0;
	if (new->gamma_lut && drm_color_lut_size(new->gamma_lut) != RA887X_GAMMA_SIZE)
		return -EINVAL;

	/* The table is applied as the plane is converted. */
	return drm_atomic_add_affected_planes(state, crtc);
}

static void ra887x_crtc_enable(struct drm_crtc *crtc, struct drm_atomic_commit *state)
{
	int idx;

	if (drm_dev_enter(crtc->dev, &idx)) {
		ra887x_screen_enable(to_ra887x(crtc->dev));
		drm_crtc_vblank_on(crtc);
		drm_dev_exit(idx);
	}
}

/* After an unplug, ra887x_screen_release() switches the screen off instead. */
static void ra887x_crtc_disable(struct drm_crtc *crtc, struct drm_atomic_commit *state)
{
	int idx;

	drm_crtc_vblank_off(crtc);
	if (drm_dev_enter(crtc->dev, &idx)) {
		ra887x_screen_disable(to_ra887x(crtc->dev));
		drm_dev_exit(idx);
	}
}

static const struct drm_crtc_helper_funcs ra887x_crtc_helper_funcs = {
	.mode_valid = ra887x_crtc_mode_valid,
	.atomic_check = ra887x_crtc_check,
	.atomic_enable = ra887x_crtc_enable,
	.atomic_disable = ra887x_crtc_disable,
};

static const struct drm_crtc_funcs ra887x_crtc_funcs = {
	.reset = drm_atomic_helper_crtc_reset,
	.destroy = drm_crtc_cleanup,
	.set_config = drm_atomic_helper_set_config,
	.page_flip = drm_atomic_helper_page_flip,
	.atomic_duplicate_state = drm_atomic_helper_crtc_duplicate_state,
	.atomic_destroy_state = drm_atomic_helper_crtc_destroy_state,
	.enable_vblank = ra887x_enable_vblank,
	.disable_vblank = ra887x_disable_vblank,
	.get_vblank_timestamp = ra887x_get_vblank_timestamp,
};

static int ra887x_connector_get_modes(struct drm_connector *connector)
{
	return drm_connector_helper_get_modes_fixed(connector, &to_ra887x(connector->dev)->mode);
}

static const struct drm_connector_helper_funcs ra887x_connector_helper_funcs = {
	.get_modes = ra887x_connector_get_modes,
};

static const struct drm_connector_funcs ra887x_connector_funcs = {
	.reset = drm_atomic_helper_connector_reset,
	.fill_modes = drm_helper_probe_single_connector_modes,
	.atomic_duplicate_state = drm_atomic_helper_connector_duplicate_state,
	.atomic_destroy_state = drm_atomic_helper_connector_destroy_state,
};

/* A blocking commit returns with its picture on the panel. */
static int ra887x_commit(struct drm_device *drm, struct drm_atomic_commit *state, bool nonblock)
{
	int ret = drm_atomic_helper_commit(drm, state, nonblock);

	if (!ret && !nonblock)
		ra887x_queue_drain(to_ra887x(drm));
	return ret;
}

static const struct drm_mode_config_funcs ra887x_mode_config_funcs = {
	.fb_create = drm_gem_fb_create_with_dirty,
	.atomic_check = drm_atomic_helper_check,
	.atomic_commit = ra887x_commit,
};

/* The chip has to be running before a plane can be sent to it. */
static void ra887x_commit_tail(struct drm_atomic_commit *state)
{
	struct ra887x *ra = to_ra887x(state->dev);
	struct drm_crtc_state *crtc_state = drm_atomic_get_new_crtc_state(state, &ra->crtc);

	drm_atomic_helper_commit_modeset_disables(state->dev, state);
	drm_atomic_helper_commit_modeset_enables(state->dev, state);
	if (crtc_state)
		ra887x_vblank_begin_commit(ra, crtc_state);
	drm_atomic_helper_commit_planes(state->dev, state, DRM_PLANE_COMMIT_ACTIVE_ONLY);
	if (crtc_state)
		ra887x_vblank_end_commit(ra, crtc_state);
	drm_atomic_helper_commit_hw_done(state);
	drm_atomic_helper_wait_for_flip_done(state->dev, state);
	drm_atomic_helper_cleanup_planes(state->dev, state);
}

static const struct drm_mode_config_helper_funcs ra887x_mode_config_helper_funcs = {
	.atomic_commit_tail = ra887x_commit_tail,
};

int ra887x_kms_init(struct ra887x *ra)
{
	struct drm_mode_config *config = &ra->drm.mode_config;
	struct drm_device *drm = &ra->drm;
	int ret;

	ret = drmm_mode_config_init(drm);
	if (ret)
		return ret;

	config->min_width = 1;
	config->min_height = 1;
	config->max_width = DRM_SHADOW_PLANE_MAX_WIDTH;
	config->max_height = DRM_SHADOW_PLANE_MAX_HEIGHT;
	config->preferred_depth = ra->hw.board.bits_per_pixel;
	config->funcs = &ra887x_mode_config_funcs;
	config->helper_private = &ra887x_mode_config_helper_funcs;

	ret = ra887x_plane_init(ra);
	if (ret)
		return ret;

	ret = drm_crtc_init_with_planes(drm, &ra->crtc, &ra->plane, NULL, &ra887x_crtc_funcs, NULL);
	if (ret)
		return ret;
	drm_crtc_helper_add(&ra->crtc, &ra887x_crtc_helper_funcs);
	drm_crtc_enable_color_mgmt(&ra->crtc, 0, false, RA887X_GAMMA_SIZE);

	ret = drm_mode_crtc_set_gamma_size(&ra->crtc, RA887X_GAMMA_SIZE);
	if (ret)
		return ret;

	ret = ra887x_vblank_init(ra);
	if (ret)
		return ret;

	ret = drmm_encoder_init(drm, &ra->encoder, NULL, DRM_MODE_ENCODER_NONE, NULL);
	if (ret)
		return ret;
	ra->encoder.possible_crtcs = drm_crtc_mask(&ra->crtc);

	ret = drmm_connector_init(drm, &ra->connector, &ra887x_connector_funcs,
				  ra->hw.bus->serial ? DRM_MODE_CONNECTOR_SPI :
						       DRM_MODE_CONNECTOR_DPI, NULL);
	if (ret)
		return ret;
	drm_connector_helper_add(&ra->connector, &ra887x_connector_helper_funcs);

	ret = drm_connector_attach_encoder(&ra->connector, &ra->encoder);
	if (ret)
		return ret;

	/* This returns no error, so check that each state was allocated. */
	drm_mode_config_reset(drm);
	if (!ra->plane.state || !ra->crtc.state || !ra->connector.state)
		return -ENOMEM;
	return 0;
}

DEFINE_DRM_GEM_FOPS(ra887x_fops);

const struct drm_driver ra887x_drm_driver = {
	DRM_GEM_SHMEM_DRIVER_OPS,
	DRM_FBDEV_SHMEM_DRIVER_OPS,
	.driver_features = DRIVER_ATOMIC | DRIVER_GEM | DRIVER_MODESET,
	.debugfs_init = ra887x_debugfs_init,
	.fops = &ra887x_fops,
	.name = "ra887x",
	.desc = "LT768x, RA8876 and RA8875",
	.major = 1,
};
