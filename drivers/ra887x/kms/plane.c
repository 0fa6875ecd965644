// SPDX-License-Identifier: GPL-2.0
/* The primary plane. Copies what a commit has changed into the planner's frame, and queues it. */

#include <linux/dma-direction.h>

#include <drm/drm_atomic.h>
#include <drm/drm_atomic_helper.h>
#include <drm/drm_blend.h>
#include <drm/drm_damage_helper.h>
#include <drm/drm_drv.h>
#include <drm/drm_fourcc.h>
#include <drm/drm_gem_atomic_helper.h>
#include <drm/drm_gem_framebuffer_helper.h>

#include "../ra887x.h"

static int ra887x_plane_check(struct drm_plane *plane, struct drm_atomic_commit *state)
{
	struct drm_plane_state *new = drm_atomic_get_new_plane_state(state, plane);
	struct drm_crtc_state *crtc_state = NULL;

	if (new->crtc)
		crtc_state = drm_atomic_get_new_crtc_state(state, new->crtc);

	return drm_atomic_helper_check_plane_state(new, crtc_state, DRM_PLANE_NO_SCALING,
						   DRM_PLANE_NO_SCALING, true, true);
}

/* Fills ra->damage, in screen coordinates. Returns the number of clips. */
static unsigned int ra887x_collect_damage(struct ra887x *ra, struct drm_plane_state *old,
					  struct drm_plane_state *new)
{
	struct drm_atomic_helper_damage_iter iter;
	struct drm_rect clip, bounds = {};
	unsigned int clips = 0;
	u64 area = 0;

	drm_atomic_helper_damage_iter_init(&iter, old, new);
	drm_atomic_for_each_plane_damage(&iter, &clip) {
		drm_rect_translate(&clip, new->dst.x1 - (new->src.x1 >> 16),
				   new->dst.y1 - (new->src.y1 >> 16));
		if (!drm_rect_intersect(&clip, &new->dst))
			continue;

		ra887x_rect_join(&bounds, &clip);
		area += ra887x_area(&clip);
		if (clips < RA887X_MAX_CLIPS)
			ra->damage[clips] = clip;
		clips++;
	}

	/* Use the bounding box if clips overlap, to convert no pixel twice. */
	if (clips > RA887X_MAX_CLIPS || area > ra887x_area(&bounds)) {
		ra->damage[0] = bounds;
		return 1;
	}
	return clips;
}

/* Damage clips describe only the buffer. They say nothing of a move or a new gamma. */
static bool ra887x_whole_screen_changes(const struct drm_plane_state *old,
					const struct drm_plane_state *new,
					const struct drm_crtc_state *crtc_state)
{
	if (drm_atomic_crtc_needs_modeset(crtc_state) || crtc_state->color_mgmt_changed)
		return true;
	return old->visible != new->visible || !drm_rect_equals(&old->dst, &new->dst);
}

static void ra887x_take_frame(struct ra887x *ra, struct drm_plane_state *old,
			      struct drm_plane_state *new, const struct drm_crtc_state *crtc_state)
{
	const struct ra887x_frame *frame;
	ktime_t now = ktime_get();
	unsigned int clips = 1, i;

	guard(mutex)(&ra->plan_lock);
	if (ra->frame_missed || ra887x_whole_screen_changes(old, new, crtc_state)) {
		ra887x_load_gamma(&ra->gamma, crtc_state->gamma_lut);
		drm_rect_init(ra->damage, 0, 0, ra->mode.hdisplay, ra->mode.vdisplay);
	} else {
		clips = ra887x_collect_damage(ra, old, new);
	}

	frame = ra887x_plan_begin(ra->planner, ra->damage, clips);
	for (i = 0; i < clips; i++)
		ra887x_convert(frame, ra->damage[i], new, &ra->gamma);
	ra887x_queue_frame(ra, clips, now);
	ra887x_screen_finish_tests(ra);
}

static void ra887x_plane_update(struct drm_plane *plane, struct drm_atomic_commit *state)
{
	struct drm_plane_state *old = drm_atomic_get_old_plane_state(state, plane);
	struct drm_plane_state *new = drm_atomic_get_new_plane_state(state, plane);
	struct ra887x *ra = to_ra887x(plane->dev);
	int idx, ret;

	if (!new->fb || !drm_dev_enter(plane->dev, &idx))
		return;

	/* Call this outside our locks: the exporter may wait for its own device. */
	ret = drm_gem_fb_begin_cpu_access(new->fb, DMA_FROM_DEVICE);
	if (!ret) {
		ra887x_take_frame(ra, old, new, drm_atomic_get_new_crtc_state(state, new->crtc));
		drm_gem_fb_end_cpu_access(new->fb, DMA_FROM_DEVICE);
	}
	ra->frame_missed = ret;
	ra887x_queue_throttle(ra);
	drm_dev_exit(idx);
}

static const struct drm_plane_helper_funcs ra887x_plane_helper_funcs = {
	DRM_GEM_SHADOW_PLANE_HELPER_FUNCS,
	.atomic_check = ra887x_plane_check,
	.atomic_update = ra887x_plane_update,
};

static const struct drm_plane_funcs ra887x_plane_funcs = {
	DRM_GEM_SHADOW_PLANE_FUNCS,
	.update_plane = drm_atomic_helper_update_plane,
	.disable_plane = drm_atomic_helper_disable_plane,
	.destroy = drm_plane_cleanup,
};

int ra887x_plane_init(struct ra887x *ra)
{
	static const u32 formats[] = {
		DRM_FORMAT_XRGB8888, DRM_FORMAT_ARGB8888, DRM_FORMAT_XBGR8888, DRM_FORMAT_ABGR8888,
		DRM_FORMAT_RGB888, DRM_FORMAT_RGB565,
	};
	static const u64 modifiers[] = { DRM_FORMAT_MOD_LINEAR, DRM_FORMAT_MOD_INVALID };
	int ret;

	ret = drm_universal_plane_init(&ra->drm, &ra->plane, 0, &ra887x_plane_funcs, formats,
				       ARRAY_SIZE(formats), modifiers, DRM_PLANE_TYPE_PRIMARY,
				       NULL);
	if (ret)
		return ret;

	drm_plane_helper_add(&ra->plane, &ra887x_plane_helper_funcs);
	drm_plane_enable_fb_damage_clips(&ra->plane);
	return drm_plane_create_blend_mode_property(&ra->plane, BIT(DRM_MODE_BLEND_PREMULTI));
}
