/* SPDX-License-Identifier: GPL-2.0 */
#ifndef RA887X_THROTTLE_H
#define RA887X_THROTTLE_H

#include <linux/ktime.h>

/* A frame should be on the panel this many refreshes after its commit, at the latest. */
#define RA887X_LATENCY_FRAMES	4

/**
 * struct ra887x_throttle - recent times of the client and the bus
 * @period_ns: the panel's frame period
 * @blank_ns: the time from a vsync to the first line
 * @busy_until: when all that has been planned is expected to be drawn
 * @released_at: when the last commit ended
 * @gap_ns: the time from the end of one commit to the start of the next
 * @turnaround_ns: the expected time from the end of a commit until the next can be drawn
 * @draw_ns: the time that the newest frame takes to draw
 * @mean_ns: the same on average, for the recent frames that could be in time
 * @peak_ns: the same for the slowest of those
 */
struct ra887x_throttle {
	u32 period_ns;
	u32 blank_ns;
	ktime_t busy_until;
	ktime_t released_at;
	s64 gap_ns;
	s64 turnaround_ns;
	s64 draw_ns;
	s64 mean_ns;
	s64 peak_ns;
};

/**
 * struct ra887x_frame_times - one frame's times
 * @taken_at: when its commit reached the driver
 * @ready_at: when an idle bus could have begun to draw it without a break
 * @draw_ns: the time that drawing takes
 * @was_idle: all earlier frames were on the panel when its plan was complete
 */
struct ra887x_frame_times {
	ktime_t taken_at;
	ktime_t ready_at;
	s64 draw_ns;
	bool was_idle;
};

void ra887x_throttle_add_frame(struct ra887x_throttle *throttle,
			       const struct ra887x_frame_times *frame);
ktime_t ra887x_release_for_rate(const struct ra887x_throttle *throttle);
ktime_t ra887x_release_for_latency(const struct ra887x_throttle *throttle, ktime_t now,
				   ktime_t vsync);

#endif
