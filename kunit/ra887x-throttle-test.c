// SPDX-License-Identifier: GPL-2.0
/* When a commit ends, for clients and frames of different speeds. */

#include <kunit/test.h>

#include "../drivers/ra887x/update/throttle.h"
#include "random.h"

#define MS(ms)	((s64)(ms) * NSEC_PER_MSEC)

/* Adds a frame whose commit came @gap_ns after the last release, and took @plan_ns. */
static void add_frame(struct ra887x_throttle *throttle, s64 gap_ns, s64 plan_ns, s64 draw_ns,
		      bool was_idle)
{
	struct ra887x_frame_times frame = {
		.taken_at = throttle->released_at + gap_ns,
		.ready_at = throttle->released_at + gap_ns + plan_ns,
		.draw_ns = draw_ns,
		.was_idle = was_idle,
	};

	ra887x_throttle_add_frame(throttle, &frame);
}

static void a_slow_frame_is_not_started_early(struct kunit *test)
{
	struct ra887x_throttle throttle = { .period_ns = MS(17), .busy_until = MS(30) };

	add_frame(&throttle, MS(5), MS(15), MS(40), false);
	KUNIT_EXPECT_EQ(test, ra887x_release_for_rate(&throttle), MS(5));
	KUNIT_EXPECT_EQ(test, ra887x_release_for_latency(&throttle, 0, 0), MS(17));

	/* One quick frame does not end that, but many do. */
	add_frame(&throttle, MS(5), MS(15), MS(10), false);
	KUNIT_EXPECT_EQ(test, ra887x_release_for_latency(&throttle, 0, 0), MS(17));
	for (int i = 0; i < 100; i++)
		add_frame(&throttle, MS(5), MS(15), MS(10), false);
	KUNIT_EXPECT_LT(test, ra887x_release_for_latency(&throttle, 0, 0), 0);
}

static void frames_that_must_be_late_keep_the_bus_busy(struct kunit *test)
{
	struct ra887x_throttle throttle = { .period_ns = MS(17), .busy_until = MS(200) };

	add_frame(&throttle, MS(5), MS(15), MS(40), false);
	add_frame(&throttle, MS(5), MS(15), MS(200), false);
	KUNIT_EXPECT_EQ(test, ra887x_release_for_rate(&throttle), MS(175));
	KUNIT_EXPECT_EQ(test, ra887x_release_for_latency(&throttle, 0, 0), 0);
}

static void a_slow_stream_keeps_the_bus_busy(struct kunit *test)
{
	struct ra887x_throttle throttle = { .period_ns = MS(17), .busy_until = MS(30) };

	for (int i = 0; i < 20; i++)
		add_frame(&throttle, MS(5), MS(15), MS(40), false);
	KUNIT_EXPECT_EQ(test, ra887x_release_for_latency(&throttle, 0, 0), 0);
}

static void a_pause_is_not_a_slow_client(struct kunit *test)
{
	struct ra887x_throttle throttle = { .period_ns = MS(17), .busy_until = MS(1000) };

	add_frame(&throttle, MS(4), MS(4), MS(200), false);
	add_frame(&throttle, MS(396), MS(4), MS(200), true);
	KUNIT_EXPECT_EQ(test, ra887x_release_for_rate(&throttle), MS(990));

	add_frame(&throttle, MS(396), MS(4), MS(200), true);
	KUNIT_EXPECT_EQ(test, ra887x_release_for_rate(&throttle), MS(500));
}

/* Plays a client and a bus. No frame is slower than the first, and all could be in time. */
static void random_streams_keep_the_latency(struct kunit *test)
{
	struct rnd_state random = seeded(11);
	unsigned int round, frame;

	for (round = 0; round < 300; round++) {
		u32 period_ns = MS(10) + below(&random, MS(20)), blank_ns = below(&random, MS(1));
		u32 latency_ns = RA887X_LATENCY_FRAMES * period_ns;
		u32 turnaround_ns = below(&random, 2 * period_ns);
		u32 slowest_ns = 1 + below(&random, latency_ns - blank_ns - turnaround_ns - 1);
		struct ra887x_throttle throttle = { period_ns, blank_ns };
		ktime_t vsync = 0, now = 0;

		for (frame = 0; frame < 20; frame++) {
			u32 draw_ns = frame % 4 ? below(&random, slowest_ns / 3 + 1) : slowest_ns;
			ktime_t before_shown_at = vsync;

			/* The peak fades a little in four frames. */
			slowest_ns -= frame % 4 ? 0 : slowest_ns / 16;
			add_frame(&throttle, 0, turnaround_ns, draw_ns, false);
			now += turnaround_ns;
			throttle.busy_until = max(throttle.busy_until, now) + draw_ns;
			while (vsync < throttle.busy_until)
				vsync += period_ns;
			if (frame)
				KUNIT_ASSERT_LE_MSG(test, vsync + blank_ns - throttle.released_at,
						    latency_ns, "round %u, frame %u", round, frame);

			now = max(now, before_shown_at);
			now = max3(now, ra887x_release_for_rate(&throttle),
				   ra887x_release_for_latency(&throttle, now, 0));
			throttle.released_at = now;
		}
	}
}

static struct kunit_case throttle_cases[] = {
	KUNIT_CASE(a_slow_frame_is_not_started_early),
	KUNIT_CASE(frames_that_must_be_late_keep_the_bus_busy),
	KUNIT_CASE(a_slow_stream_keeps_the_bus_busy),
	KUNIT_CASE(a_pause_is_not_a_slow_client),
	KUNIT_CASE(random_streams_keep_the_latency),
	{ }
};

static struct kunit_suite throttle_suite = {
	.name = "panelkit-ra887x-throttle",
	.test_cases = throttle_cases,
};

kunit_test_suite(throttle_suite);
