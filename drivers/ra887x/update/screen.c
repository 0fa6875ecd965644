// SPDX-License-Identifier: GPL-2.0
/*
 * Switches the screen on and off, and recovers from faults.
 *
 * The planner always holds a copy of the newest frame. After any fault, the watchdog
 * can therefore restart the chip and send the picture again without the client.
 * If the chip has kept its memory through a blank, the planner keeps its record of
 * that memory too, and sends only what has changed.
 */

#include <linux/moduleparam.h>
#include <linux/sizes.h>
#include <linux/slab.h>

#include <drm/drm_managed.h>

#include "../ra887x.h"

/* After the probe, a dark chip stays powered this long for the first commit. */
#define RA887X_FIRST_COMMIT_MS	10000

static unsigned int cache_mb = 64;
module_param(cache_mb, uint, 0644);
MODULE_PARM_DESC(cache_mb,
		 "most MiB of host memory for earlier frames, 0 for none; read at probe (default: as much as the chip has)");

/* Call with both locks held, the queue empty and the host's backlight off. */
static void ra887x_restart(struct ra887x *ra)
{
	ra887x_start(ra);
	if (ra->engine_test != RA887X_TEST_DONE && !ra->hw.error)
		ra887x_try_engine(ra);

	ra->pages = (struct ra887x_pages) {};
	ra887x_planner_forget(ra->planner);
}

/* Restarts the chip unless it is still set up. Call with plan_lock held and the queue empty. */
static void ra887x_wake_chip(struct ra887x *ra)
{
	scoped_guard(mutex, &ra->lock) {
		bool must_test = ra->engine_test == RA887X_TEST_IN_THE_DARK && !ra->lit;

		/* The watchdog must not switch the chip off before the caller has claimed it. */
		ra->first_commit_by = jiffies + msecs_to_jiffies(RA887X_FIRST_COMMIT_MS);

		if (!must_test && ra887x_reuse_chip(ra))
			return;
	}
	ra887x_switch_host_backlight(ra, false);

	guard(mutex)(&ra->lock);
	ra887x_restart(ra);
}

/* The chip also runs behind a blanked screen if it has a touch screen, which may unblank it. */
static bool ra887x_needs_chip(const struct ra887x *ra)
{
	return ra->enabled || ra->awaits_first_commit || ra->touch.sampling;
}

/* A boot loader's picture stays for as long as it takes. A dark chip is switched off. */
static void ra887x_check_first_commit(struct ra887x *ra)
{
	if (!ra->awaits_first_commit || ra->lit || time_before(jiffies, ra->first_commit_by))
		return;

	ra->awaits_first_commit = false;
	if (!ra887x_needs_chip(ra))
		ra887x_power_off(ra);
}

/* Restarts the chip and sends the last frame again. Needs plan_lock and an empty queue. */
static void ra887x_repaint(struct ra887x *ra)
{
	ra887x_switch_host_backlight(ra, false);

	guard(mutex)(&ra->lock);
	ra887x_vsync_stop(ra);

	/* Without a reset line, the supply is the only real reset. */
	if (!ra->reset_gpio)
		ra887x_power_off(ra);
	ra887x_restart(ra);
	ra887x_watch(ra);
	ra887x_touch_restart(ra);
	if (ra->hw.error || !ra->enabled)
		return;

	ra887x_plan_begin(ra->planner, NULL, 0);
	ra887x_queue_frame(ra, 0, ktime_get());
}

static void ra887x_recover(struct ra887x *ra)
{
	guard(mutex)(&ra->plan_lock);
	ra887x_queue_drain(ra);

	/* A blank or an unblank may have dealt with the fault. plan_lock now keeps them out. */
	scoped_guard(mutex, &ra->lock) {
		if (!ra887x_needs_chip(ra) || !ra->hw.error)
			return;

		ra->counters.recoveries++;
		ra887x_count_stall(ra);
	}
	ra887x_repaint(ra);
}

/*
 * Call with plan_lock held, after queueing a frame. After a cold start's first frame, this
 * waits for the light and then tests the engine, before the next frame can use it.
 */
void ra887x_screen_finish_tests(struct ra887x *ra)
{
	if (ra->engine_test != RA887X_TEST_AFTER_FIRST_FRAME)
		return;

	ra887x_queue_drain(ra);
	scoped_guard(mutex, &ra->lock) {
		/* The recovery from this fault will run the tests. */
		if (ra->hw.error)
			return;

		ra887x_try_engine_behind_frame(ra);
		if (!ra->hw.error)
			return;
	}
	ra887x_repaint(ra);
}

static bool ra887x_needs_recovery(struct ra887x *ra)
{
	guard(mutex)(&ra->turn);
	guard(mutex)(&ra->lock);
	ra887x_check_first_commit(ra);
	if (!ra887x_needs_chip(ra))
		return false;
	if (ra->hw.error)
		return true;

	if (ra887x_is_set_up(&ra->hw) && ra->lit == ra->enabled)
		ra->retry_ms = 0;
	ra887x_watch(ra);
	return false;
}

static void ra887x_watchdog(struct work_struct *work)
{
	struct ra887x *ra = container_of(work, struct ra887x, watchdog.work);

	if (ra887x_needs_recovery(ra))
		ra887x_recover(ra);
}

/* A dark screen stays dark until the first frame has been drawn. */
void ra887x_screen_enable(struct ra887x *ra)
{
	guard(mutex)(&ra->plan_lock);
	ra887x_wake_chip(ra);

	guard(mutex)(&ra->lock);
	ra->enabled = true;
	ra->awaits_first_commit = false;
	ra->retry_ms = 0;
	/* If the chip still has our last frame, the panel can start while the next is planned. */
	if (ra->pages.hold_frames)
		ra887x_set_scan_out(ra, true);
	ra887x_watch(ra);
	ra887x_touch_restart(ra);
	ra887x_queue_restart(ra);
}

/* Also removes a boot loader's picture. Does nothing if the chip is already off. */
void ra887x_screen_disable(struct ra887x *ra)
{
	guard(mutex)(&ra->plan_lock);
	ra887x_queue_drain(ra);
	ra887x_switch_host_backlight(ra, false);

	guard(mutex)(&ra->lock);
	ra->enabled = false;
	ra->awaits_first_commit = false;
	if (!ra->powered)
		return;

	ra887x_vsync_stop(ra);
	if (ra887x_needs_chip(ra)) {
		ra887x_darken(ra);
		if (ra->configured && !ra->hw.error)
			return;
	}

	ra887x_power_off(ra);
	if (ra->backlight_may_be_on)
		dev_warn(ra->drm.dev, "%s; the backlight may still be on\n", ra->hw.why);

	if (ra887x_needs_chip(ra)) {
		ra887x_restart(ra);
		ra887x_watch(ra);
		ra887x_touch_restart(ra);
	}
}

void ra887x_screen_use_touch(struct ra887x *ra, bool use)
{
	guard(mutex)(&ra->plan_lock);
	/* Both flags change only under both locks, so one is enough to read them. */
	if (use == ra->touch.sampling)
		return;
	if (use && !ra->enabled)
		ra887x_wake_chip(ra);

	guard(mutex)(&ra->turn);
	guard(mutex)(&ra->lock);
	if (use) {
		ra->touch.sampling = true;
		if (!ra->enabled)
			ra887x_watch(ra);
		ra887x_touch_restart(ra);
	} else {
		ra887x_touch_stop(ra);
		if (!ra887x_needs_chip(ra))
			ra887x_power_off(ra);
	}
}

static void ra887x_screen_release(void *data)
{
	struct ra887x *ra = data;

	ra887x_screen_disable(ra);
	cancel_delayed_work_sync(&ra->watchdog);
}

/* The planner keeps a copy of each page. Those beyond the working pages are the cache. */
static struct ra887x_geometry ra887x_choose_geometry(const struct ra887x *ra)
{
	struct ra887x_geometry geometry = {
		.width = ra->mode.hdisplay,
		.height = ra->mode.vdisplay,
		.deep = ra->hw.board.bits_per_pixel == 24,
		.pages = RA887X_WORKING_PAGES,
	};
	size_t limit = ra887x_planner_size(&geometry);

	if (ra887x_can(&ra->costs, RA887X_COPY))
		limit += (size_t)min(READ_ONCE(cache_mb), ra->hw.board.sdram_mbit / 8) * SZ_1M;

	geometry.pages = ra->hw.setup.pages;
	while (geometry.pages > RA887X_WORKING_PAGES && ra887x_planner_size(&geometry) > limit)
		geometry.pages--;
	return geometry;
}

static void ra887x_free_planner(struct drm_device *drm, void *memory)
{
	kvfree(memory);
}

static int ra887x_planner_alloc(struct ra887x *ra)
{
	void *memory;

	ra->geometry = ra887x_choose_geometry(ra);
	memory = kvzalloc(ra887x_planner_size(&ra->geometry), GFP_KERNEL);
	if (!memory)
		return -ENOMEM;

	ra->planner = ra887x_planner_init(memory, &ra->geometry, &ra->costs);
	return drmm_add_action_or_reset(&ra->drm, ra887x_free_planner, memory);
}

int ra887x_screen_init(struct ra887x *ra)
{
	int ret;

	INIT_DELAYED_WORK(&ra->watchdog, ra887x_watchdog);
	ret = drmm_mutex_init(&ra->drm, &ra->plan_lock);
	if (ret)
		return ret;

	ret = drmm_mutex_init(&ra->drm, &ra->turn);
	if (ret)
		return ret;

	ret = ra887x_planner_alloc(ra);
	if (ret)
		return ret;

	ra887x_queue_init(ra);
	ret = ra887x_thread_init(ra);
	if (ret)
		return ret;

	ret = ra887x_backlight_init(ra);
	if (ret)
		return ret;

	ret = devm_add_action_or_reset(ra->drm.dev, ra887x_screen_release, ra);
	if (ret)
		return ret;

	guard(mutex)(&ra->lock);
	/* The planner draws its first frame on page 0. A boot loader's picture is on the last. */
	if (ra->lit)
		ra->pages.shown = ra->hw.setup.pages - 1;
	ra->pages.drawn = ra->pages.shown;
	ra->awaits_first_commit = true;
	ra->first_commit_by = jiffies + msecs_to_jiffies(RA887X_FIRST_COMMIT_MS);
	ra887x_watch(ra);
	return 0;
}
