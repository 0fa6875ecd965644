// SPDX-License-Identifier: GPL-2.0
/*
 * The queue of frames between the commits and the sending thread.
 *
 * Up to three frames are in progress. The first waits for its vsync, the second is being
 * drawn, and a commit is planning the third. That commit does not end until the first
 * frame is on the panel. So no frame is dropped, and a client cannot run far ahead.
 */

#include <linux/math64.h>

#include "../ra887x.h"

/* Returns how much of frame @number has been planned, and gives that work to @progress. */
enum ra887x_stage ra887x_queue_peek(struct ra887x_queue *queue, unsigned int number,
				    struct ra887x_progress *progress)
{
	guard(spinlock)(&queue->lock);
	if (number == queue->begun)
		return RA887X_UNPLANNED;

	progress->work = queue->work[number % 2];
	return number == queue->queued ? RA887X_PARTLY_PLANNED : RA887X_PLANNED;
}

unsigned int ra887x_queue_length(struct ra887x_queue *queue)
{
	guard(spinlock)(&queue->lock);
	return queue->queued - queue->shown;
}

/*
 * The time that the first @ops operations and @rows of the next take, if their prices are
 * right. @plan may be NULL if both are 0.
 */
static s64 ra887x_drawing_ns(const struct ra887x *ra, const struct ra887x_plan *plan,
			     unsigned int ops, int rows)
{
	u64 cost = ops ? ra887x_total_cost(plan->ops, ops) : 0;

	if (rows)
		cost += plan->ops[ops].cost / drm_rect_height(&plan->ops[ops].rect) * rows;
	return div_u64(cost * ra->pace.byte_ps, 1000);
}

static struct ra887x_work ra887x_work_of(const struct ra887x *ra, const struct ra887x_plan *plan,
					 unsigned int count)
{
	return (struct ra887x_work) { plan, count, ra887x_drawing_ns(ra, plan, count, 0) };
}

/* Lets the thread draw @work, which is the start or the whole of the frame being planned. */
static void ra887x_offer(struct ra887x_queue *queue, const struct ra887x_work *work)
{
	struct ra887x_work *offered = &queue->work[queue->queued % 2];
	s64 new_ns = work->ns - (queue->begun == queue->queued ? 0 : offered->ns);

	lockdep_assert_held(&queue->lock);

	*offered = *work;
	queue->begun = queue->queued + 1;
	queue->throttle.busy_until = max(queue->throttle.busy_until, ktime_get()) + new_ns;
}

/* Plans and queues the frame begun at @taken_at. ra->damage lists what is new in it. */
void ra887x_queue_frame(struct ra887x *ra, unsigned int clips, ktime_t taken_at)
{
	const struct ra887x_plan *plan = ra887x_plan_base(ra->planner, ra->damage, clips);
	struct ra887x_work work = ra887x_work_of(ra, plan, plan->early);
	struct ra887x_frame_times times = { .taken_at = taken_at, .ready_at = ktime_get() };
	struct ra887x_queue *queue = &ra->queue;

	lockdep_assert_held(&ra->plan_lock);

	if (work.count) {
		scoped_guard(spinlock, &queue->lock)
			ra887x_offer(queue, &work);
		wake_up(&queue->changed);
	}

	ra887x_plan_rest(ra->planner);
	times.ready_at = max(times.ready_at, ktime_sub(ktime_get(), work.ns));
	work = ra887x_work_of(ra, plan, plan->count);
	times.draw_ns = work.ns;

	scoped_guard(spinlock, &queue->lock) {
		times.was_idle = queue->queued == queue->shown;
		ra887x_throttle_add_frame(&queue->throttle, &times);
		ra887x_offer(queue, &work);
		queue->queued++;
	}
	wake_up(&queue->changed);
}

static bool ra887x_has_shown(struct ra887x_queue *queue, unsigned int count)
{
	guard(spinlock)(&queue->lock);
	return (int)(queue->shown - count) >= 0;
}

/*
 * Waits until the frames queued so far are on the panel. If the caller holds
 * ra->plan_lock, the queue is then empty. The waits in this file need no timeout, because
 * every wait of the sending thread has one.
 */
void ra887x_queue_drain(struct ra887x *ra)
{
	struct ra887x_queue *queue = &ra->queue;
	unsigned int count;

	scoped_guard(spinlock, &queue->lock)
		count = queue->queued;
	wait_event(queue->changed, ra887x_has_shown(queue, count));
}

/* Call when the screen is switched on, so that the dark time is not taken for a slow client. */
void ra887x_queue_restart(struct ra887x *ra)
{
	guard(spinlock)(&ra->queue.lock);
	ra->queue.throttle.released_at = ktime_get();
}

/* Returns how long the client should still wait. */
static s64 ra887x_slack_ns(struct ra887x *ra)
{
	ktime_t vsync = ra887x_last_vsync(&ra->vsync);
	struct ra887x_throttle *throttle = &ra->queue.throttle;
	ktime_t now = ktime_get(), release;

	guard(spinlock)(&ra->queue.lock);
	release = ra887x_release_for_rate(throttle);
	/* Without the chip's vsync, we cannot tell when a frame will be seen. */
	if (READ_ONCE(ra->vsync.use_flag))
		release = max(release, ra887x_release_for_latency(throttle, now, vsync));
	return ktime_to_ns(ktime_sub(release, now));
}

/* Makes a commit wait until the previous frame is on the panel, or longer: see throttle.c. */
void ra887x_queue_throttle(struct ra887x *ra)
{
	struct ra887x_queue *queue = &ra->queue;
	s64 slack_ns;

	wait_event(queue->changed, ra887x_queue_length(queue) <= 1);
	slack_ns = ra887x_slack_ns(ra);
	if (slack_ns > 0)
		wait_event_hrtimeout(queue->changed, !ra887x_queue_length(queue), slack_ns);

	guard(spinlock)(&queue->lock);
	queue->throttle.released_at = ktime_get();
}

/*
 * Tells waiting commits that the frames before @number are on the panel, and how much of
 * that one is left to draw.
 */
void ra887x_queue_report(struct ra887x *ra, unsigned int number,
			 const struct ra887x_progress *progress)
{
	s64 drawn_ns = ra887x_drawing_ns(ra, progress->work.plan, progress->ops, progress->rows);
	struct ra887x_queue *queue = &ra->queue;

	scoped_guard(spinlock, &queue->lock) {
		queue->shown = number;
		queue->throttle.busy_until = ktime_get();
		if (number != queue->begun && !ra->hw.error)
			queue->throttle.busy_until += queue->work[number % 2].ns - drawn_ns;
	}
	wake_up(&queue->changed);
}

void ra887x_queue_init(struct ra887x *ra)
{
	const struct videomode *timing = &ra->hw.setup.timing;
	u32 blank_lines = timing->vsync_len + timing->vback_porch;
	u32 lines = timing->vactive + timing->vfront_porch + blank_lines;
	struct ra887x_queue *queue = &ra->queue;

	spin_lock_init(&queue->lock);
	init_waitqueue_head(&queue->changed);
	queue->throttle.period_ns = ra->vsync.period_ns;
	queue->throttle.blank_ns = ra->vsync.period_ns / lines * blank_lines;
}
