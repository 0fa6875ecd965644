// SPDX-License-Identifier: GPL-2.0
/*
 * Decides when a commit ends, and so when the client starts its next frame. A frame that
 * is started too early only waits in the queue, and is older when it is seen.
 *
 * For the rate, the client is released just in time to keep the bus busy. For the latency,
 * it is held until at most four refreshes before its next frame is expected on the panel.
 *
 * For example, scans start every 17 ms, the bus is busy until 30 ms, the client needs 20 ms
 * and a frame takes 40 to draw. The rate allows a release at 5 ms. But that frame is drawn
 * at 70 and seen at 85, which is 80 ms later. Released at 17, it is drawn at 77 and is still
 * seen at 85.
 *
 * The bus idles during such a hold, which lowers the rate. So frames that are too slow for
 * half the refresh rate are not held. Nor is a commit whose own frame has been shown.
 */

#include <kunit/visibility.h>
#include <linux/export.h>
#include <linux/math64.h>
#include <linux/minmax.h>

#include "throttle.h"

/* Allow a client this fraction more time for its next frame than its last one took. */
#define RA887X_TURNAROUND_MARGIN 4
/* The peak loses this fraction with each frame. */
#define RA887X_PEAK_DECAY	64
/* The mean moves this fraction of the way to each frame. */
#define RA887X_MEAN_WEIGHT	8

static s64 ra887x_latency_ns(const struct ra887x_throttle *throttle)
{
	return (s64)RA887X_LATENCY_FRAMES * throttle->period_ns;
}

/* Returns the longest drawing that still allows that latency. */
static s64 ra887x_draw_budget_ns(const struct ra887x_throttle *throttle)
{
	return ra887x_latency_ns(throttle) - throttle->blank_ns - throttle->turnaround_ns;
}

static s64 ra887x_safe_turnaround_ns(const struct ra887x_throttle *throttle)
{
	return throttle->turnaround_ns + div_s64(throttle->turnaround_ns, RA887X_TURNAROUND_MARGIN);
}

void ra887x_throttle_add_frame(struct ra887x_throttle *throttle,
			       const struct ra887x_frame_times *frame)
{
	s64 gap_ns = ktime_to_ns(ktime_sub(frame->taken_at, throttle->released_at));

	/* If the queue ran empty, the client may have paused. Trust a long gap if it repeats. */
	throttle->turnaround_ns = frame->was_idle ? min(gap_ns, throttle->gap_ns) : gap_ns;
	throttle->turnaround_ns += ktime_to_ns(ktime_sub(frame->ready_at, frame->taken_at));
	throttle->gap_ns = gap_ns;

	throttle->draw_ns = frame->draw_ns;
	throttle->peak_ns -= div_s64(throttle->peak_ns, RA887X_PEAK_DECAY);
	if (frame->draw_ns > ra887x_draw_budget_ns(throttle))
		return;

	throttle->mean_ns += div_s64(frame->draw_ns - throttle->mean_ns, RA887X_MEAN_WEIGHT);
	throttle->peak_ns = max(throttle->peak_ns, frame->draw_ns);
}
EXPORT_SYMBOL_IF_KUNIT(ra887x_throttle_add_frame);

/* Returns the last moment at which a release keeps the bus busy. */
ktime_t ra887x_release_for_rate(const struct ra887x_throttle *throttle)
{
	return throttle->busy_until - ra887x_safe_turnaround_ns(throttle);
}
EXPORT_SYMBOL_IF_KUNIT(ra887x_release_for_rate);

/*
 * Returns the first moment at which a release keeps the latency, even if the next frame is
 * as slow as the peak. If frames are too slow for that, a wait would only lower the rate,
 * and it returns @now. @vsync is the time of any vsync up to @now.
 */
ktime_t ra887x_release_for_latency(const struct ra887x_throttle *throttle, ktime_t now,
				   ktime_t vsync)
{
	s64 budget_ns = ra887x_draw_budget_ns(throttle);
	ktime_t drawn_at, shown_at;
	u32 into_frame_ns;

	if (throttle->draw_ns > budget_ns || throttle->mean_ns > 2LL * throttle->period_ns)
		return now;

	drawn_at = max(throttle->busy_until, now + ra887x_safe_turnaround_ns(throttle)) +
		   min(throttle->peak_ns, budget_ns);
	div_u64_rem(drawn_at - vsync, throttle->period_ns, &into_frame_ns);
	shown_at = drawn_at - into_frame_ns + throttle->period_ns + throttle->blank_ns;
	return shown_at - ra887x_latency_ns(throttle);
}
EXPORT_SYMBOL_IF_KUNIT(ra887x_release_for_latency);
