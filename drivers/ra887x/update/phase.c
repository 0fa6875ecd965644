// SPDX-License-Identifier: GPL-2.0
/*
 * Estimates when the panel's vsyncs happen, for the timestamps that clients get.
 *
 * Asking the chip at each vsync would cost a bus transfer, so we count whole periods from
 * one that was observed. A busy host may observe a vsync late, but the chip's clock drifts
 * only slowly. So one observation may move the estimate by no more than the drift that is
 * possible since the last: 8 us after one frame, and any amount after a minute. A larger
 * error is corrected once two observations in a row agree on it.
 */

#include <linux/math64.h>

#include "../ra887x.h"

/* The last vsync at or before @time */
static ktime_t ra887x_vsync_before(const struct ra887x_vsync *vsync, ktime_t time)
{
	u32 into_frame_ns;

	div_u64_rem(ktime_to_ns(ktime_sub(time, vsync->phase.origin)), vsync->period_ns,
		    &into_frame_ns);
	return ktime_sub_ns(time, into_frame_ns);
}

ktime_t ra887x_last_vsync(struct ra887x_vsync *vsync)
{
	guard(spinlock_irqsave)(&vsync->phase.lock);
	return ra887x_vsync_before(vsync, ktime_get());
}

s64 ra887x_phase_age_ms(struct ra887x_vsync *vsync)
{
	guard(spinlock_irqsave)(&vsync->phase.lock);
	return ktime_ms_delta(ktime_get(), vsync->phase.seen_at);
}

void ra887x_phase_observe(struct ra887x_vsync *vsync, ktime_t seen_at)
{
	struct ra887x_phase *phase = &vsync->phase;
	s64 error_ns, limit_ns, agreed_ns, step_ns;
	ktime_t expected;

	guard(spinlock_irqsave)(&phase->lock);
	expected = ra887x_vsync_before(vsync, ktime_add_ns(seen_at, vsync->period_ns / 2));
	error_ns = ktime_to_ns(ktime_sub(seen_at, expected));
	limit_ns = div_u64(ktime_to_ns(ktime_sub(seen_at, phase->seen_at)), RA887X_MAX_DRIFT);

	/* The part of this error that the last observation had too */
	agreed_ns = clamp(error_ns, min(phase->left_ns, 0LL), max(phase->left_ns, 0LL));
	step_ns = error_ns;
	if (phase->seen_at)
		step_ns = clamp(error_ns, agreed_ns - limit_ns, agreed_ns + limit_ns);

	/* Put the origin one frame back, so that it is never in the future. */
	phase->origin = ktime_add(expected, step_ns - vsync->period_ns);
	phase->seen_at = seen_at;
	phase->left_ns = error_ns - step_ns;
}

/* Call after the scan-out has restarted. The next observation is then trusted fully. */
void ra887x_phase_forget(struct ra887x_vsync *vsync)
{
	guard(spinlock_irqsave)(&vsync->phase.lock);
	vsync->phase.seen_at = 0;
}
