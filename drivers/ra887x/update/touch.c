// SPDX-License-Identifier: GPL-2.0
/*
 * Samples the RA8875's resistive touch screen, which shares the bus with the picture.
 *
 * The touch registers must not be read during a drawing operation, and a whole frame can
 * take half a second. So the sending thread splits its work into pieces of a few
 * milliseconds. It calls ra887x_touch_serve() between the pieces and while it sleeps. When
 * that thread is idle, a timer calls it.
 */

#include <linux/delay.h>
#include <linux/input/mt.h>
#include <linux/interrupt.h>
#include <linux/kthread.h>
#include <linux/sched.h>

#include "../ra887x.h"

/* The poll intervals: during a touch, between touches, and between touches if INT works */
#define RA887X_TOUCH_SAMPLE_MS	4
#define RA887X_TOUCH_POLL_MS	8
#define RA887X_TOUCH_CHECK_MS	500
/* Poll up to this much early, so that the sender's next piece is not tiny. */
#define RA887X_TOUCH_EARLY_MS	1
#define RA887X_TOUCH_MIN_PIECE_MS 2
/* The chip does not signal a lift; it just stops sampling. */
#define RA887X_TOUCH_LIFT_MS	20

/* @at is NULL for a lift. */
static void ra887x_touch_report(struct ra887x_touch *touch, const struct ra887x_sample *at)
{
	if (!IS_REACHABLE(CONFIG_INPUT))
		return;

	input_mt_slot(touch->input, 0);
	if (input_mt_report_slot_state(touch->input, MT_TOOL_FINGER, at))
		touchscreen_report_pos(touch->input, &touch->properties, at->x, at->y, true);
	input_mt_sync_frame(touch->input);
	input_sync(touch->input);
}

static void ra887x_touch_lift(struct ra887x_touch *touch)
{
	touch->filter.count = 0;
	ra887x_touch_report(touch, NULL);
}

static ktime_t ra887x_touch_due(const struct ra887x_touch *touch)
{
	unsigned int ms = touch->irq_works ? RA887X_TOUCH_CHECK_MS : RA887X_TOUCH_POLL_MS;

	if (touch->filter.count || READ_ONCE(touch->signalled))
		ms = RA887X_TOUCH_SAMPLE_MS;
	return ktime_add_ms(touch->polled_at, ms);
}

/* A hard timer, because PREEMPT_RT may run a soft one at normal priority. */
static void ra887x_touch_set_timer(struct ra887x_touch *touch)
{
	hrtimer_start(&touch->timer, ra887x_touch_due(touch), HRTIMER_MODE_ABS_HARD);
}

static void ra887x_touch_take(struct ra887x_touch *touch, struct ra887x_sample *sample)
{
	struct ra887x_sample at;

	touch->sampled_at = touch->polled_at;
	if (!ra887x_touch_filter(&touch->filter, sample)) {
		if (touch->filter.count >= RA887X_TOUCH_WINDOW)
			touch->rejected++;
		return;
	}

	at.x = clamp(sample->x, touch->min.x, touch->max.x);
	at.y = clamp(sample->y, touch->min.y, touch->max.y);
	if (at.x != sample->x || at.y != sample->y) {
		touch->strays++;
		touch->last_stray = *sample;
	}
	touch->reports++;
	ra887x_touch_report(touch, &at);
}

static void ra887x_touch_poll(struct ra887x *ra)
{
	struct ra887x_touch *touch = &ra->touch;
	struct ra887x_hw *hw = &ra->hw;
	struct ra887x_sample sample;

	touch->polled_at = ktime_get();
	if (hw->chip->family->read_touch(hw, &sample)) {
		/* Rely on INT only while it reports every touch. */
		touch->irq_works = READ_ONCE(touch->signalled) && READ_ONCE(touch->interrupts);
		ra887x_touch_take(touch, &sample);
	} else if (touch->filter.count &&
		   ktime_ms_delta(touch->polled_at, touch->sampled_at) >= RA887X_TOUCH_LIFT_MS) {
		ra887x_touch_lift(touch);
	}
	ra887x_check_error(ra);

	if (!touch->filter.count && !hw->error && hw->bus->irq > 0 &&
	    xchg(&touch->signalled, false))
		enable_irq(hw->bus->irq);
	ra887x_touch_set_timer(touch);
}

/*
 * Polls the touch screen if that is due. The chip must be idle. Returns how long the
 * caller may use the bus before it calls again, in nanoseconds.
 */
u32 ra887x_touch_serve(struct ra887x *ra)
{
	struct ra887x_touch *touch = &ra->touch;

	lockdep_assert_held(&ra->lock);

	if (!touch->sampling)
		return U32_MAX;

	if (ktime_ms_delta(ra887x_touch_due(touch), ktime_get()) < RA887X_TOUCH_EARLY_MS)
		ra887x_touch_poll(ra);

	return clamp_t(s64, ktime_to_ns(ktime_sub(ra887x_touch_due(touch), ktime_get())),
		       RA887X_TOUCH_MIN_PIECE_MS * NSEC_PER_MSEC,
		       RA887X_TOUCH_SAMPLE_MS * NSEC_PER_MSEC);
}

/* Sleeps with the lock held and the chip idle, and keeps polling the touch screen. */
void ra887x_sleep(struct ra887x *ra, s64 ns)
{
	ktime_t end = ktime_add_ns(ktime_get(), ns);
	s64 us, limit_us;

	do {
		limit_us = ra887x_touch_serve(ra) / NSEC_PER_USEC;
		us = ktime_us_delta(end, ktime_get()) + 1;
		if (ns <= 0 || us <= 0)
			return;
		usleep_range(min(us, limit_us), min(us, limit_us) + 20);
	} while (us > limit_us);
}

/* Call after the chip may have been restarted. A touch in progress is not released. */
void ra887x_touch_restart(struct ra887x *ra)
{
	if (!ra->touch.sampling)
		return;

	ra->touch.sampled_at = ktime_get();
	ra887x_touch_poll(ra);
}

void ra887x_touch_stop(struct ra887x *ra)
{
	ra->touch.sampling = false;
	ra887x_touch_lift(&ra->touch);
	ra->hw.chip->family->stop_touch(&ra->hw);
}

static void ra887x_touch_work(struct kthread_work *work)
{
	struct ra887x *ra = container_of(work, struct ra887x, touch.work);

	guard(mutex)(&ra->turn);
	guard(mutex)(&ra->lock);
	if (ra887x_touch_serve(ra) != U32_MAX)
		ra887x_touch_set_timer(&ra->touch);
}

static enum hrtimer_restart ra887x_touch_timer(struct hrtimer *timer)
{
	struct ra887x_touch *touch = container_of(timer, struct ra887x_touch, timer);

	kthread_queue_work(touch->worker, &touch->work);
	return HRTIMER_NORESTART;
}

/* INT stays low until the flag is cleared, so it is disabled until the touch has ended. */
static irqreturn_t ra887x_touch_irq(int irq, void *data)
{
	struct ra887x_touch *touch = data;

	disable_irq_nosync(irq);
	touch->interrupts++;
	WRITE_ONCE(touch->signalled, true);
	kthread_queue_work(touch->worker, &touch->work);
	return IRQ_HANDLED;
}

static void ra887x_touch_release(void *data)
{
	struct ra887x_touch *touch = data;

	hrtimer_cancel(&touch->timer);
	kthread_destroy_worker(touch->worker);
}

int ra887x_touch_init(struct ra887x *ra)
{
	struct ra887x_touch *touch = &ra->touch;
	struct device *dev = ra->drm.dev;
	int ret;

	/* On a busy CPU, even a high-priority workqueue can wait for several ticks. */
	touch->worker = kthread_run_worker(0, "ra887x-touch/%s", dev_name(dev));
	if (IS_ERR(touch->worker))
		return dev_err_probe(dev, PTR_ERR(touch->worker), "cannot start a thread\n");
	sched_set_fifo_low(touch->worker->task);

	kthread_init_work(&touch->work, ra887x_touch_work);
	hrtimer_setup(&touch->timer, ra887x_touch_timer, CLOCK_MONOTONIC, HRTIMER_MODE_ABS_HARD);
	ret = devm_add_action_or_reset(dev, ra887x_touch_release, touch);
	if (ret || ra->hw.bus->irq <= 0)
		return ret;

	touch->signalled = true;
	ret = ra887x_request_irq(ra, ra887x_touch_irq, touch);
	return ret < 0 ? ret : 0;
}
