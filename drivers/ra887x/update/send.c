// SPDX-License-Identifier: GPL-2.0
/*
 * Runs the plans, and presents each frame at a vsync.
 *
 * While one frame waits for its vsync, the next is drawn on a third page, so the bus does
 * not idle. The page flip must fall into the vertical blanking, and an operation cannot be
 * interrupted. So operations are split by rows. If 3 ms are left and the next upload would
 * take 20, its first rows are sent now and the rest after the flip.
 */

#include <linux/math64.h>

#include "../ra887x.h"

/* Prices are estimates, so plan to use only this share of the time that is left. */
#define RA887X_TIME_PERCENT	85

/* Draws the next @rows of the next operation. */
static void ra887x_draw_rows(struct ra887x *ra, struct ra887x_progress *progress, int rows)
{
	const struct ra887x_plan *plan = progress->work.plan;
	struct ra887x_op op = plan->ops[progress->ops];
	int height = drm_rect_height(&op.rect);
	struct ra887x_hw *hw = &ra->hw;
	u64 bytes_before = hw->bus->bytes;

	rows = min(rows, height - progress->rows);
	/* A copy downwards starts at the bottom, or a piece would overwrite the next's source. */
	if (op.kind == RA887X_COPY && op.from.dy < 0)
		op.rect.y1 = op.rect.y2 - progress->rows - rows;
	else
		op.rect.y1 += progress->rows;
	op.rect.y2 = op.rect.y1 + rows;

	progress->rows += rows;
	if (progress->rows == height) {
		progress->ops++;
		progress->rows = 0;
	}

	ra887x_draw(hw, &plan->frame, ra->rotation, &op, ra887x_page_address(hw, plan->page));
	ra->stalled_kind = hw->error == -EBUSY ? op.kind : RA887X_UPLOAD;
	ra->counters.ops[op.kind]++;
	ra->counters.op_bytes[op.kind] += hw->bus->bytes - bytes_before;
}

static bool ra887x_has_more(const struct ra887x *ra, const struct ra887x_progress *progress)
{
	return progress->ops < progress->work.count && !ra->hw.error;
}

/* How many rows of @op can be drawn in @ns */
static int ra887x_rows_within(const struct ra887x *ra, const struct ra887x_op *op, u32 ns)
{
	u32 cost = ra887x_ns_to_cost(&ra->pace, ns / 100 * RA887X_TIME_PERCENT);
	u32 setup = ra->costs.of[op->kind].setup, height = drm_rect_height(&op->rect);

	if (cost >= op->cost)
		return height;
	if (cost <= 2 * setup)
		return 0;
	return div_u64((u64)(cost - setup) * height, op->cost - setup);
}

/* Samples the touch screen if that is due. Returns how many rows fit before the next sample. */
static int ra887x_rows_until_touch(struct ra887x *ra, const struct ra887x_progress *progress)
{
	u32 ns = ra887x_touch_serve(ra);

	if (ns == U32_MAX)
		return INT_MAX;
	return max(ra887x_rows_within(ra, &progress->work.plan->ops[progress->ops], ns), 1);
}

/*
 * Returns how long until @page may be drawn on. After a flip, both pages rest for one
 * frame: the new one so that it is seen whole, and the old one because the chip may still
 * be scanning it.
 */
static s64 ra887x_us_until_free(const struct ra887x_pages *pages, unsigned int page)
{
	if (page != pages->shown && page != pages->retired)
		return 0;
	return ktime_us_delta(pages->settled_at, ktime_get());
}

/* Draws as much as is possible before the frame that was drawn last has to be presented. */
void ra887x_draw_ahead(struct ra887x *ra, struct ra887x_progress *progress)
{
	const struct ra887x_plan *plan = progress->work.plan;
	ktime_t deadline;
	int rows;

	if (plan->page == ra->pages.shown || plan->page == ra->pages.drawn ||
	    ra887x_us_until_free(&ra->pages, plan->page) > 0)
		return;

	deadline = ktime_add_ns(ktime_get(), ra887x_ns_to_present(ra, false));
	while (ra887x_has_more(ra, progress)) {
		int most_rows = ra887x_rows_until_touch(ra, progress);
		s64 left_ns = ktime_to_ns(ktime_sub(deadline, ktime_get()));

		rows = ra887x_rows_within(ra, &plan->ops[progress->ops], max(left_ns, 0LL));
		if (!rows)
			break;
		ra887x_draw_rows(ra, progress, min(rows, most_rows));
	}
	ra887x_check_error(ra);
}

/* Waits until the page is free, and draws the work. Returns the time at which drawing began. */
static ktime_t ra887x_wait_and_draw(struct ra887x *ra, struct ra887x_progress *progress)
{
	s64 busy_us = ra887x_us_until_free(&ra->pages, progress->work.plan->page);
	ktime_t start;

	if (busy_us > 0 && ra887x_has_more(ra, progress))
		ra887x_sleep(ra, busy_us * NSEC_PER_USEC);

	start = ktime_get();
	while (ra887x_has_more(ra, progress))
		ra887x_draw_rows(ra, progress, ra887x_rows_until_touch(ra, progress));
	ra887x_check_error(ra);
	return start;
}

/* Draws all that has been planned so far. The frame before it has been presented. */
void ra887x_draw_work(struct ra887x *ra, struct ra887x_progress *progress)
{
	ra887x_wait_and_draw(ra, progress);
}

/* The same for a complete plan, whose frame can then be presented. */
void ra887x_draw_rest(struct ra887x *ra, struct ra887x_progress *progress)
{
	ktime_t start = ra887x_wait_and_draw(ra, progress);
	ktime_t end = ktime_get();

	ra->pages.drawn = progress->work.plan->page;
	ra->pages.hold_frames = true;
	ra->pages.due = end;
	/* Pace the client by the next vsync, unless drawing already took a whole frame. */
	if (ktime_to_ns(ktime_sub(end, start)) < ra->vsync.period_ns)
		ra->pages.due = ktime_add_ns(end, ra887x_ns_to_vsync(&ra->vsync, end));

	if (!ra->hw.error)
		ra->counters.updates++;
}

/* Was the frame drawn on the visible page, and has a vsync passed since? */
static bool ra887x_is_on_show(const struct ra887x_pages *pages)
{
	return pages->drawn == pages->shown && !ktime_before(ktime_get(), pages->due);
}

/* The time until ra887x_present() has to be called. An @idle caller sleeps through it. */
u32 ra887x_ns_to_present(struct ra887x *ra, bool idle)
{
	if (!ra->lit || ra887x_is_on_show(&ra->pages))
		return 0;
	return ra887x_ns_to_vsync_wait(&ra->vsync, idle);
}

static void ra887x_flip_page(struct ra887x *ra)
{
	struct ra887x_pages *pages = &ra->pages;
	struct ra887x_hw *hw = &ra->hw;

	ra887x_queue_writes(hw);
	hw->chip->family->show_page(hw, ra887x_page_address(hw, pages->drawn));
	ra887x_flush_writes(hw);

	pages->retired = pages->shown;
	pages->settled_at = ktime_add_ns(ktime_get(), ra->vsync.period_ns);
	pages->shown = pages->drawn;
}

/*
 * Switches the backlight on once the panel has had the whole picture, to avoid a flash.
 * That takes one frame. A panel whose scan-out has just started may first need up to
 * one more, to find the vsync.
 */
static void ra887x_light(struct ra887x *ra)
{
	struct ra887x_hw *hw = &ra->hw;
	u32 period_ns = ra->vsync.period_ns;
	ktime_t ready_at;

	if (ra->pages.drawn != ra->pages.shown)
		ra887x_flip_page(ra);

	ra->lit = true;
	ra->backlight_may_be_on = true;
	ra887x_set_scan_out(ra, true);
	ready_at = max(ktime_get(), ktime_add_ns(ra->scan_started_at, period_ns));
	ready_at = ktime_add_ns(ready_at, period_ns);

	/* A vsync falls within that time. Use it to learn the phase. */
	ra887x_vsync_restart(ra);
	ra887x_sleep(ra, ktime_to_ns(ktime_sub(ready_at, ktime_get())));
	hw->chip->family->set_backlight(hw, ra->brightness);
}

/* Returns once the frame that was drawn last is on the panel. */
void ra887x_present(struct ra887x *ra)
{
	if (ra->hw.error) {
		/* The frame waits for the recovery, but the client is still paced. */
		ra887x_wait_for_vsync(ra, false);
	} else if (!ra->lit) {
		ra887x_light(ra);
	} else if (ra->pages.drawn != ra->pages.shown) {
		ra887x_wait_for_vsync(ra, true);
		ra887x_flip_page(ra);
		ra->counters.page_flips++;
	} else if (!ra887x_is_on_show(&ra->pages)) {
		ra887x_wait_for_vsync(ra, false);
	}
	ra887x_check_error(ra);
}
