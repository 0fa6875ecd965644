// SPDX-License-Identifier: GPL-2.0
/*
 * The queue of frames, and the thread that sends them.
 *
 * Up to three frames are in progress. The first waits for its vsync, the second is being
 * drawn, and a commit is planning the third. That commit does not end until the first
 * frame is on the panel. So no frame is dropped, and a client cannot run far ahead.
 */

#include <linux/kthread.h>
#include <linux/sched.h>

#include "../ra887x.h"

/* Allow a client this fraction more time for its next frame than its last one took. */
#define RA887X_TURNAROUND_MARGIN 4
/* A gap between frames counts as a pause if it is this many times the last gap. */
#define RA887X_PAUSE_FACTOR	3

/* The plan of frame @number, or NULL if it is still to come */
static const struct ra887x_plan *ra887x_queued_plan(struct ra887x_queue *queue, unsigned int number)
{
	guard(spinlock)(&queue->lock);
	return number != queue->queued ? queue->plans[number % 2] : NULL;
}

unsigned int ra887x_queue_length(struct ra887x_queue *queue)
{
	guard(spinlock)(&queue->lock);
	return queue->queued - queue->shown;
}

/* Estimates how long the client needs for its next frame. A pause does not count. */
static void ra887x_time_turnaround(struct ra887x_queue *queue, ktime_t taken_at)
{
	ktime_t now = ktime_get();
	s64 gap_ns = ktime_to_ns(ktime_sub(now, queue->released_at));

	if (queue->queued == queue->shown && gap_ns > RA887X_PAUSE_FACTOR * queue->gap_ns)
		queue->turnaround_ns = ktime_to_ns(ktime_sub(now, taken_at));
	else
		queue->turnaround_ns = gap_ns;
	queue->gap_ns = gap_ns;
}

/* Plans and queues the frame begun at @taken_at. ra->damage lists what is new in it. */
void ra887x_queue_frame(struct ra887x *ra, unsigned int clips, ktime_t taken_at)
{
	const struct ra887x_plan *plan = ra887x_plan(ra->planner, ra->damage, clips);
	struct ra887x_queue *queue = &ra->queue;

	lockdep_assert_held(&ra->plan_lock);

	scoped_guard(spinlock, &queue->lock) {
		ra887x_time_turnaround(queue, taken_at);
		queue->plans[queue->queued++ % 2] = plan;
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
	ra->queue.released_at = ktime_get();
}

/* Returns how long the client can wait, and still have its next frame planned in time. */
static s64 ra887x_slack_ns(struct ra887x_queue *queue)
{
	guard(spinlock)(&queue->lock);
	return ktime_to_ns(ktime_sub(queue->busy_until, ktime_get())) - queue->turnaround_ns -
	       queue->turnaround_ns / RA887X_TURNAROUND_MARGIN;
}

/*
 * Makes a commit wait until the previous frame is on the panel. If its own frame will take
 * long to send, it waits longer: a frame that the client drew now would only sit in the
 * queue and add latency.
 */
void ra887x_queue_throttle(struct ra887x *ra)
{
	struct ra887x_queue *queue = &ra->queue;
	s64 slack_ns;

	wait_event(queue->changed, ra887x_queue_length(queue) <= 1);
	slack_ns = ra887x_slack_ns(queue);
	if (slack_ns > 0)
		wait_event_hrtimeout(queue->changed, !ra887x_queue_length(queue), slack_ns);

	guard(spinlock)(&queue->lock);
	queue->released_at = ktime_get();
}

/* Tells waiting commits that @shown more frames are on the panel, and how much work is left. */
static void ra887x_report(struct ra887x *ra, unsigned int shown,
			  const struct ra887x_progress *progress)
{
	ktime_t end = ra887x_expected_end(ra, progress);

	scoped_guard(spinlock, &ra->queue.lock) {
		ra->queue.shown += shown;
		ra->queue.busy_until = end;
	}
	wake_up(&ra->queue.changed);
}

/*
 * The thread is real-time, so that it meets the vsync and keeps the bus busy while the
 * next frame is planned. On a bus that keeps the CPU busy, it draws at normal priority
 * instead, to let other tasks run.
 */
static void ra887x_run_drawing(struct ra887x *ra, struct ra887x_progress *progress,
			       void (*draw)(struct ra887x *ra, struct ra887x_progress *progress))
{
	if (!ra->pace.sleeps)
		sched_set_normal(current, 0);
	draw(ra, progress);
	if (!ra->pace.sleeps)
		sched_set_fifo_low(current);
}

/* Sends frames from @number on, until all are shown. Returns the number of the next. */
static unsigned int ra887x_send_frames(struct ra887x *ra, unsigned int number)
{
	struct ra887x_queue *queue = &ra->queue;
	struct ra887x_progress progress = { ra887x_queued_plan(queue, number) };
	bool has_picture;
	u32 spare_ns;

	while (progress.plan) {
		/* Let anyone who is waiting for the bus go first. */
		mutex_lock(&ra->turn);
		mutex_unlock(&ra->turn);

		scoped_guard(mutex, &ra->lock) {
			ra887x_report(ra, 0, &progress);
			ra887x_run_drawing(ra, &progress, ra887x_draw_rest);
			spare_ns = ra887x_ns_to_present(ra, true);
		}

		number++;
		wait_event_hrtimeout(queue->changed, ra887x_queued_plan(queue, number), spare_ns);
		progress = (struct ra887x_progress) { ra887x_queued_plan(queue, number) };

		scoped_guard(mutex, &ra->lock) {
			if (progress.plan)
				ra887x_run_drawing(ra, &progress, ra887x_draw_ahead);
			ra887x_present(ra);
			has_picture = ra->lit && !ra->hw.error;
		}
		if (has_picture)
			ra887x_switch_host_backlight(ra, true);

		scoped_guard(mutex, &ra->lock)
			ra887x_report(ra, 1, &progress);
	}
	return number;
}

static int ra887x_sender(void *data)
{
	struct ra887x *ra = data;
	unsigned int number = 0;

	sched_set_fifo_low(current);
	while (!kthread_should_stop()) {
		wait_event_idle(ra->queue.changed,
				ra887x_queued_plan(&ra->queue, number) || kthread_should_stop());
		number = ra887x_send_frames(ra, number);
	}
	return 0;
}

static void ra887x_stop_sender(void *thread)
{
	kthread_stop(thread);
}

int ra887x_queue_init(struct ra887x *ra)
{
	struct ra887x_queue *queue = &ra->queue;
	struct device *dev = ra->drm.dev;
	struct task_struct *thread;

	spin_lock_init(&queue->lock);
	init_waitqueue_head(&queue->changed);

	thread = kthread_run(ra887x_sender, ra, "ra887x/%s", dev_name(dev));
	if (IS_ERR(thread))
		return dev_err_probe(dev, PTR_ERR(thread), "cannot start the sending thread\n");

	return devm_add_action_or_reset(dev, ra887x_stop_sender, thread);
}
