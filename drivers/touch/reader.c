// SPDX-License-Identifier: GPL-2.0
/*
 * Decides when to read a running controller, and when to count it as lost.
 *
 * A frame is normally read when its interrupt comes. But an interrupt can be lost,
 * and some firmware sends too few. So a timer also polls whenever the controller
 * may have new data; ctp_poll_interval_ms() lists the cases. With a reliable
 * interrupt and no finger down, there are no transfers.
 *
 * For example, a FocalTech controller interrupts for a lift, and the read fails.
 * The driver polls 16 ms later, finds no finger, and reports the lift. If three
 * reads in a row fail, it releases all fingers and monitor.c starts a recovery.
 */

#include <linux/interrupt.h>
#include <linux/jiffies.h>
#include <linux/pm_wakeup.h>

#include "touch.h"

/* Number of retries for a frame that was damaged or could not be read */
#define CTP_FAST_POLLS		8
/* Nobody lifts a finger and taps again in this time. The slowest chip scans every 50 ms. */
#define CTP_MIN_RETAP_MS	55

/* The controller counts as lost after this many failed transfers in a row. */
#define CTP_MAX_FAILURES	3
/* It also counts as lost after this many back-to-back interrupts with no touch. */
#define CTP_MAX_IDLE_IRQS	64
/* Interrupts are back to back if the pause between them is at most this long. */
#define CTP_IDLE_IRQ_GAP_US	2500
/* A controller that is silent for this long is restarted; each time, the wait doubles. */
#define CTP_MIN_SILENCE_MS	4000U
#define CTP_MAX_DOUBLINGS	7

#define CTP_MIN_BACKOFF_MS	50U
#define CTP_MAX_BACKOFF_MS	900U
/* A controller that is lost again within this time is still in the same outage. */
#define CTP_SAME_OUTAGE_MS	5000

void ctp_set_irq(struct ctp *ts, bool enable)
{
	lockdep_assert_held(&ts->lock);

	if (ts->client->irq <= 0 || ts->irq_enabled == enable)
		return;

	ts->irq_enabled = enable;
	if (enable)
		enable_irq(ts->client->irq);
	else
		disable_irq_nosync(ts->client->irq);
}

/* Releases all fingers and schedules a recovery. The delay doubles with each attempt. */
void ctp_back_off(struct ctp *ts)
{
	ts->state = CTP_LOST;
	ctp_set_irq(ts, false);
	ctp_slots_release(&ts->slots);
	ts->backoff_ms = clamp(2 * ts->backoff_ms, CTP_MIN_BACKOFF_MS, CTP_MAX_BACKOFF_MS);
	hrtimer_start(&ts->timer, ms_to_ktime(ts->backoff_ms), HRTIMER_MODE_REL);
}

static const struct {
	const char *text;
	int error;
} ctp_faults[] = {
	[CTP_FAULT_NO_SUPPLY] = { "vdd-supply did not switch on", -EIO },
	[CTP_FAULT_NO_IRQ] = { "the bus works, but no interrupt announces the reply", -ENOMSG },
	[CTP_FAULT_HUNG] = { "the firmware hangs and only echoes the register address", -EILSEQ },
	[CTP_FAULT_IRQ_STUCK] = { "the interrupt line is stuck active", -ELOOP },
	[CTP_FAULT_STOPPED] = { "the driver is stopping", -ESHUTDOWN },
};

/* Returns the log text for a @status that is not 0. */
const char *ctp_fault_text(int status)
{
	return status < 0 ? "no answer on the I2C bus" : ctp_faults[status].text;
}

/* Returns the errno to report for a @status that is not 0. */
int ctp_fault_errno(int status)
{
	return status < 0 ? status : ctp_faults[status].error;
}

/* Marks the controller as lost. Logs one line for each outage. */
void ctp_fault(struct ctp *ts, int status)
{
	/* ctp_detect() is running. It will see the failure, and its caller retries. */
	if (ts->state == CTP_STARTING) {
		ctp_set_irq(ts, false);
		return;
	}

	if (!ts->counters.outages ||
	    !time_in_range(jiffies, ts->recovered_at,
			   ts->recovered_at + msecs_to_jiffies(CTP_SAME_OUTAGE_MS))) {
		dev_err(&ts->client->dev, "touch lost: %s (%pe); retrying\n",
			ctp_fault_text(status), ERR_PTR(ctp_fault_errno(status)));
		ts->counters.outages++;
		ts->backoff_ms = 0;
	}
	ctp_back_off(ts);
}

bool ctp_irq_is_stuck(const struct ctp *ts)
{
	return ts->idle_irqs > CTP_MAX_IDLE_IRQS;
}

/*
 * Returns true if @status may only mean that an idle controller is asleep. I2C
 * hosts use three different error codes for a missing acknowledge.
 */
bool ctp_is_idle_nak(const struct ctp *ts, int status)
{
	return ts->protocol->naks_when_idle &&
	       (status == -ENXIO || status == -EREMOTEIO || status == -EIO);
}

/* Returns the time from the last access to the next poll, or 0 if no poll is needed. */
static unsigned int ctp_poll_interval_ms(struct ctp *ts)
{
	const struct ctp_protocol *protocol = ts->protocol;
	bool down = ctp_slots_any_active(&ts->slots);

	if (ts->polled)
		return ts->open ? protocol->poll_ms : 0;
	if (ts->fast_polls)
		return protocol->poll_ms;
	/* Some firmware interrupts only when a finger touches down, not when it moves. */
	if (down && !ts->irq_on_move && !protocol->ping)
		return protocol->poll_ms;
	if (down || ts->pending || ts->may_miss_irqs || ts->answer_overdue)
		return protocol->watchdog_ms;
	return 0;
}

void ctp_schedule_poll(struct ctp *ts)
{
	unsigned int ms;

	if (ts->state != CTP_RUNNING)
		return;

	/* Wait at least 1 ms, so that polling cannot occupy a slow bus completely. */
	ms = ctp_poll_interval_ms(ts);
	if (ms)
		hrtimer_start(&ts->timer, max(ktime_add_ms(ts->last_access, ms),
					      ktime_add_ms(ktime_get(), 1)), HRTIMER_MODE_ABS);
	else
		hrtimer_try_to_cancel(&ts->timer);
}

/*
 * Handles a missing acknowledge from a controller that may be asleep. A dead
 * controller looks the same, so restart it after a long silence. The wait doubles
 * each time, because a touch during a restart is reported late.
 */
static void ctp_restart_if_silent(struct ctp *ts)
{
	unsigned int limit_ms = CTP_MIN_SILENCE_MS << ts->silent_restarts;

	if (!ts->silent_since)
		ts->silent_since = ts->last_access;

	if (!ts->polled && !ts->answer_overdue)
		return;
	if (!ctp_can_restart(ts) || ktime_ms_delta(ts->last_access, ts->silent_since) < limit_ms)
		return;

	if (ts->silent_restarts < CTP_MAX_DOUBLINGS)
		ts->silent_restarts++;
	ts->silent_since = 0;
	ts->backoff_ms = 0;
	ts->fault_unlogged = true;
	ctp_back_off(ts);
}

/* Returns true if even a controller that sleeps when idle must answer this read. */
static bool ctp_must_be_awake(struct ctp *ts)
{
	if (ts->polled)
		return false;
	/*
	 * During a touch it must answer a poll. But an interrupt may announce the
	 * lift, and the controller may be asleep again before the read.
	 */
	if (ctp_slots_any_active(&ts->slots))
		return !ts->scan_irq_time && !ts->answer_overdue;
	return ts->scan_irq_time;
}

static void ctp_transfer_failed(struct ctp *ts, int error)
{
	if (ctp_is_idle_nak(ts, error) && !ctp_must_be_awake(ts)) {
		if (ts->scan_irq_time)
			ts->answer_overdue = true;
		ts->scan_irq_time = 0;
		ts->counters.unanswered++;
		ctp_restart_if_silent(ts);
		return;
	}

	ts->counters.bus_errors++;
	ts->fast_polls = CTP_FAST_POLLS;
	if (++ts->failures >= CTP_MAX_FAILURES)
		ctp_fault(ts, error);
}

/*
 * Returns false if this read may have fetched the same frame as the last, so that
 * its errors are not counted twice. A queue never gives a frame twice.
 */
static bool ctp_frame_is_new(const struct ctp *ts)
{
	return ts->scan_irq_time || ts->polled || ts->protocol->has_frame;
}

static void ctp_count_report(struct ctp *ts, const struct ctp_report *report)
{
	struct ctp_counters *counters = &ts->counters;

	counters->reports++;
	if (report->down) {
		counters->touch_reports++;
		ts->idle_irqs = 0;
	}
	if (!ctp_frame_is_new(ts))
		return;

	counters->rejected_records += report->rejected;
	counters->out_of_range += report->out_of_range;

	/*
	 * An out-of-range position that moves is a real finger with a wrong range
	 * in the devicetree, so the interrupt is not stuck. A fixed one may be
	 * noise.
	 */
	if (report->out_of_range &&
	    memcmp(&report->outlier, &counters->last_outlier, sizeof(report->outlier))) {
		counters->last_outlier = report->outlier;
		ts->idle_irqs = 0;
	}
}

/* Reports the fingers in @scan. Returns false if the controller should be read again soon. */
static bool ctp_report_scan(struct ctp *ts, const struct ctp_scan *scan)
{
	unsigned int flags = ts->scan_irq_time ? CTP_SCAN_FROM_IRQ : 0;
	u32 was_down = ts->tracker.down;
	struct ctp_report report;
	bool changed;

	/*
	 * Drop frames that were queued before the start. They are old, and without
	 * reliable interrupts the matching lift might be read much later.
	 */
	if (ts->state == CTP_STARTING && ts->may_miss_irqs && ts->protocol->has_frame)
		return true;

	if (ktime_ms_delta(ts->last_access, ts->last_scan) < CTP_MIN_RETAP_MS)
		flags |= CTP_SCAN_NO_GAP;
	ts->last_scan = ts->last_access;

	ctp_track(&ts->tracker, &ts->sensor, scan, flags, &report);
	ctp_count_report(ts, &report);
	changed = ctp_slots_report(&ts->slots, &report, ts->scan_irq_time ?: ts->last_access);
	ts->pending = report.pending && !ts->protocol->ping;

	/* A touch began without an interrupt, so poll until interrupts work again. */
	if (ts->may_miss_irqs && !ts->protocol->ping && report.down && !was_down &&
	    !ts->scan_irq_time)
		ts->polled = true;

	/* Learn whether this firmware interrupts while a finger moves. */
	if (!report.down || (changed && !ts->scan_irq_time))
		ts->irq_on_move = false;
	else if (ts->scan_irq_time && report.down == was_down && !report.added)
		ts->irq_on_move = true;

	return !report.unconfirmed && !report.rejected && !scan->missing;
}

/* Reads one frame and handles it. Returns an enum ctp_frame or a negative errno. */
int ctp_read(struct ctp *ts)
{
	ktime_t irq_time = atomic64_xchg(&ts->irq_time, 0);
	struct ctp_scan scan;
	bool clean = false;
	int frame;

	ts->last_access = ktime_get();
	if (irq_time) {
		ts->fast_polls = CTP_FAST_POLLS;
		if (!ts->partial_scan)
			ts->scan_irq_time = irq_time;
	} else if (ts->fast_polls) {
		ts->fast_polls--;
	}

	frame = ts->protocol->read(ts, &scan);
	if (frame < 0) {
		ctp_slots_mark_unconfirmed(&ts->slots);
		ctp_transfer_failed(ts, frame);
		return frame;
	}

	if (frame != CTP_FRAME_NONE) {
		ts->answered = true;
		ts->failures = 0;
		ts->silent_since = 0;
		ts->answer_overdue = false;
		ts->partial_scan = frame == CTP_FRAME_PARTIAL;
	}

	switch (frame) {
	case CTP_FRAME_SCAN:
		clean = ctp_report_scan(ts, &scan);
		break;
	case CTP_FRAME_REPLY:
		ctp_slots_refresh(&ts->slots);
		break;
	case CTP_FRAME_HUNG:
		ts->counters.bad_frames++;
		ctp_fault(ts, CTP_FAULT_HUNG);
		break;
	case CTP_FRAME_INVALID:
		if (ctp_frame_is_new(ts))
			ts->counters.bad_frames++;
		fallthrough;
	case CTP_FRAME_PARTIAL:
		ctp_slots_mark_unconfirmed(&ts->slots);
		break;
	}

	/*
	 * If the controller has a queue, check once for another frame. A GPIO
	 * expander misses that frame's interrupt if INT is high for too short a
	 * time.
	 */
	if (ts->protocol->has_frame)
		ts->fast_polls = 1;
	else if (clean)
		ts->fast_polls = 0;

	if (!ts->partial_scan)
		ts->scan_irq_time = 0;
	return frame;
}

/* Reads because INT is active. Detects a line that stays active with no touch. */
static void ctp_read_on_irq(struct ctp *ts)
{
	if (ktime_us_delta(ktime_get(), ts->last_irq) > CTP_IDLE_IRQ_GAP_US)
		ts->idle_irqs = 0;
	ts->idle_irqs++;
	if (ctp_irq_is_stuck(ts)) {
		ctp_fault(ts, CTP_FAULT_IRQ_STUCK);
		return;
	}

	ctp_read(ts);
	ts->last_irq = ktime_get();
}

/*
 * Polls a controller that has a queue. It is read only if a frame is waiting.
 * Otherwise it is pinged, to check that it is alive.
 */
static void ctp_poll_queue(struct ctp *ts)
{
	int waiting, status;

	waiting = ts->protocol->has_frame(ts);
	if (waiting < 0) {
		ts->last_access = ktime_get();
		ctp_transfer_failed(ts, waiting);
		return;
	}
	if (waiting) {
		ctp_read_on_irq(ts);
		return;
	}

	/* A fast poll only checks for another frame after a read. */
	if (ts->fast_polls) {
		ts->fast_polls = 0;
		return;
	}
	if (!ctp_poll_interval_ms(ts))
		return;

	ts->last_access = ktime_get();
	status = ts->protocol->ping(ts);
	if (status < 0)
		ctp_transfer_failed(ts, status);
	else if (status)
		ctp_fault(ts, status);
}

/* Called when the poll timer expires. */
void ctp_poll(struct ctp *ts)
{
	if (ts->protocol->has_frame)
		ctp_poll_queue(ts);
	else
		ctp_read(ts);
	ctp_schedule_poll(ts);
}

/*
 * Records the time of the interrupt. Input events carry this time, so that the
 * speed of a swipe does not depend on delays on the bus.
 */
irqreturn_t ctp_irq(int irq, void *data)
{
	struct ctp *ts = data;

	atomic64_set(&ts->irq_time, ktime_get());
	return IRQ_WAKE_THREAD;
}

irqreturn_t ctp_irq_thread(int irq, void *data)
{
	struct ctp *ts = data;

	/* For a nested interrupt, the kernel calls only this threaded handler. */
	if (ts->irq_is_nested)
		ctp_irq(irq, ts);

	guard(mutex)(&ts->lock);
	ts->counters.interrupts++;
	ts->polled = false;

	if (ts->state == CTP_SUSPENDED) {
		/* The I2C host may be suspended, so no read can clear the interrupt. */
		ctp_set_irq(ts, false);
		pm_wakeup_hard_event(&ts->client->dev);
	}
	if (!ts->irq_enabled || ts->state == CTP_STOPPED)
		return IRQ_HANDLED;

	/* A poll may already have read this interrupt's frame. */
	if (atomic64_read(&ts->irq_time))
		ctp_read_on_irq(ts);
	ctp_schedule_poll(ts);
	return IRQ_HANDLED;
}
