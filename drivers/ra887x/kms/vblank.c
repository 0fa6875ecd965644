// SPDX-License-Identifier: GPL-2.0
/*
 * The vblank counter. A timer stands in for the vsync interrupt, which would cost a bus
 * transfer in every frame. The timer runs only while a client waits. DRM derives the count
 * from our timestamps, so it stays right while the timer is stopped.
 */

#include <drm/drm_vblank.h>

#include "../ra887x.h"

/* While a client waits, the phase is checked this often, unless flips have done that. */
#define RA887X_RESYNC_MS	1000

static void ra887x_vblank_arm(struct ra887x *ra, ktime_t last_vsync)
{
	hrtimer_start(&ra->vblank.timer, ktime_add_ns(last_vsync, ra->vsync.period_ns),
		      HRTIMER_MODE_ABS);

	if (ra->vsync.use_flag && ra887x_phase_age_ms(&ra->vsync) > RA887X_RESYNC_MS)
		queue_work(system_long_wq, &ra->vblank.resync);
}

static enum hrtimer_restart ra887x_vblank_timer(struct hrtimer *timer)
{
	struct ra887x *ra = container_of(timer, struct ra887x, vblank.timer);
	/* Read this first, so that a vsync during this handler is not skipped. */
	ktime_t last_vsync = ra887x_last_vsync(&ra->vsync);

	drm_crtc_handle_vblank(&ra->crtc);
	if (READ_ONCE(ra->vblank.enabled))
		ra887x_vblank_arm(ra, last_vsync);
	return HRTIMER_NORESTART;
}

static void ra887x_vblank_resync(struct work_struct *work)
{
	struct ra887x *ra = container_of(work, struct ra887x, vblank.resync);

	/* Do not make a queued frame miss its vsync. The timer will try again. */
	if (ra887x_queue_length(&ra->queue))
		return;

	guard(mutex)(&ra->turn);
	guard(mutex)(&ra->lock);
	if (!ra->lit || ra->hw.error || ra887x_phase_age_ms(&ra->vsync) <= RA887X_RESYNC_MS)
		return;

	ra887x_wait_for_vsync(ra, true);
	ra887x_check_error(ra);
}

int ra887x_enable_vblank(struct drm_crtc *crtc)
{
	struct ra887x *ra = to_ra887x(crtc->dev);

	WRITE_ONCE(ra->vblank.enabled, true);
	ra887x_vblank_arm(ra, ra887x_last_vsync(&ra->vsync));
	return 0;
}

/* The timer's own handler may call this, so it must not wait for the timer. */
void ra887x_disable_vblank(struct drm_crtc *crtc)
{
	struct ra887x *ra = to_ra887x(crtc->dev);

	WRITE_ONCE(ra->vblank.enabled, false);
	hrtimer_try_to_cancel(&ra->vblank.timer);
}

bool ra887x_get_vblank_timestamp(struct drm_crtc *crtc, int *max_error, ktime_t *vblank_time,
				 bool in_vblank_irq)
{
	*vblank_time = ra887x_last_vsync(&to_ra887x(crtc->dev)->vsync);
	return true;
}

/* Every commit has an event. Take a vblank reference only if someone waits for it. */
void ra887x_vblank_begin_commit(struct ra887x *ra, const struct drm_crtc_state *state)
{
	const struct drm_pending_vblank_event *event = state->event;
	struct ra887x_vblank *vblank = &ra->vblank;

	vblank->counting = event && (event->base.file_priv || event->base.fence) &&
			   !drm_crtc_vblank_get(&ra->crtc);
	if (vblank->counting)
		vblank->begun_at = drm_crtc_accurate_vblank_count(&ra->crtc);
}

/* Sends the event now if a vblank has passed since the commit began, or else at the next. */
void ra887x_vblank_end_commit(struct ra887x *ra, struct drm_crtc_state *state)
{
	struct drm_pending_vblank_event *event = state->event;
	struct ra887x_vblank *vblank = &ra->vblank;
	struct drm_crtc *crtc = &ra->crtc;

	if (!event)
		return;
	state->event = NULL;

	guard(spinlock_irqsave)(&ra->drm.event_lock);
	if (vblank->counting && drm_crtc_accurate_vblank_count(crtc) == vblank->begun_at) {
		drm_crtc_arm_vblank_event(crtc, event);
		return;
	}

	drm_crtc_send_vblank_event(crtc, event);
	if (vblank->counting)
		drm_crtc_vblank_put(crtc);
}

static void ra887x_vblank_release(void *data)
{
	struct ra887x *ra = data;

	WRITE_ONCE(ra->vblank.enabled, false);
	hrtimer_cancel(&ra->vblank.timer);
	cancel_work_sync(&ra->vblank.resync);
}

int ra887x_vblank_init(struct ra887x *ra)
{
	int ret;

	hrtimer_setup(&ra->vblank.timer, ra887x_vblank_timer, CLOCK_MONOTONIC, HRTIMER_MODE_ABS);
	INIT_WORK(&ra->vblank.resync, ra887x_vblank_resync);
	ra->drm.vblank_disable_immediate = true;

	ret = drm_vblank_init(&ra->drm, 1);
	if (ret)
		return ret;

	return devm_add_action_or_reset(ra->drm.dev, ra887x_vblank_release, ra);
}
