// SPDX-License-Identifier: GPL-2.0
/*
 * The thread that takes frames from the queue, draws them and presents them.
 *
 * It keeps the bus busy whenever it can. It starts on a frame as soon as the first
 * operations are planned, and also while the frame before waits for its vsync.
 */

#include <linux/kthread.h>
#include <linux/sched.h>

#include "../ra887x.h"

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

/*
 * Draws frame @number, once the one before has been presented. Returns the time until it
 * must be presented itself.
 */
static u32 ra887x_draw_frame(struct ra887x *ra, unsigned int number,
			     struct ra887x_progress *progress)
{
	struct ra887x_queue *queue = &ra->queue;

	/* Let anyone who is waiting for the bus go first. */
	mutex_lock(&ra->turn);
	mutex_unlock(&ra->turn);

	if (ra887x_queue_peek(queue, number, progress) != RA887X_PLANNED) {
		scoped_guard(mutex, &ra->lock)
			ra887x_run_drawing(ra, progress, ra887x_draw_work);
		/* This needs no timeout, as completing the plan never waits for this thread. */
		wait_event(queue->changed,
			   ra887x_queue_peek(queue, number, progress) == RA887X_PLANNED);
	}

	guard(mutex)(&ra->lock);
	ra887x_queue_report(ra, number, progress);
	ra887x_run_drawing(ra, progress, ra887x_draw_rest);
	return ra887x_ns_to_present(ra, true);
}

/*
 * Presents the frame before @next. Until then, which is in @spare_ns, draws as much of
 * frame @next as has been planned.
 */
static void ra887x_present_frame(struct ra887x *ra, unsigned int next,
				 struct ra887x_progress *progress, u32 spare_ns)
{
	struct ra887x_queue *queue = &ra->queue;
	bool has_picture;

	wait_event_hrtimeout(queue->changed, ra887x_queue_peek(queue, next, progress), spare_ns);
	if (ra887x_queue_peek(queue, next, progress) == RA887X_PARTLY_PLANNED) {
		scoped_guard(mutex, &ra->lock) {
			ra887x_run_drawing(ra, progress, ra887x_draw_ahead);
			spare_ns = ra887x_ns_to_present(ra, true);
		}
		wait_event_hrtimeout(queue->changed,
				     ra887x_queue_peek(queue, next, progress) == RA887X_PLANNED,
				     spare_ns);
	}

	scoped_guard(mutex, &ra->lock) {
		if (progress->work.plan)
			ra887x_run_drawing(ra, progress, ra887x_draw_ahead);
		ra887x_present(ra);
		has_picture = ra->lit && !ra->hw.error;
	}
	if (has_picture)
		ra887x_switch_host_backlight(ra, true);

	guard(mutex)(&ra->lock);
	ra887x_queue_report(ra, next, progress);
}

static int ra887x_sender(void *data)
{
	struct ra887x_progress progress = {};
	struct ra887x *ra = data;
	struct ra887x_queue *queue = &ra->queue;
	unsigned int number;
	u32 spare_ns;

	sched_set_fifo_low(current);
	for (number = 0;; number++) {
		wait_event_idle(queue->changed,
				ra887x_queue_peek(queue, number, &progress) ||
				kthread_should_stop());
		if (!progress.work.plan)
			return 0;

		spare_ns = ra887x_draw_frame(ra, number, &progress);
		progress = (struct ra887x_progress) {};
		ra887x_present_frame(ra, number + 1, &progress, spare_ns);
	}
}

static void ra887x_stop_sender(void *thread)
{
	kthread_stop(thread);
}

int ra887x_thread_init(struct ra887x *ra)
{
	struct device *dev = ra->drm.dev;
	struct task_struct *thread;

	thread = kthread_run(ra887x_sender, ra, "ra887x/%s", dev_name(dev));
	if (IS_ERR(thread))
		return dev_err_probe(dev, PTR_ERR(thread), "cannot start the sending thread\n");

	return devm_add_action_or_reset(dev, ra887x_stop_sender, thread);
}
