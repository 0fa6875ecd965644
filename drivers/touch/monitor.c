// SPDX-License-Identifier: GPL-2.0
/*
 * Starts and stops the controller, and recovers it after a fault.
 *
 * The state normally goes from STOPPED through STARTING to RUNNING. reader.c sets
 * LOST when it finds a fault, and starts the timer. The work item then tries to
 * recover: it first checks whether the controller answers again, and otherwise
 * power-cycles or resets it.
 *
 * For example, the cable is unplugged during a touch. Three reads fail, so the
 * state becomes LOST and all fingers are released. Recovery is tried after 50, 100,
 * 200, 400 and 800 ms, and then every 900 ms until the cable is back.
 */

#include <linux/delay.h>
#include <linux/interrupt.h>
#include <linux/irq.h>
#include <linux/jiffies.h>

#include "touch.h"

#define CTP_PROBE_TRIES		5
#define CTP_PROBE_RETRY_MS	100

/* Changes the state. Returns false, and does nothing, if ctp_monitor_stop() has been called. */
static bool ctp_set_state(struct ctp *ts, enum ctp_state state)
{
	guard(mutex)(&ts->lock);
	if (ts->state == CTP_STOPPED)
		return false;

	ts->state = state;
	ts->failures = 0;
	ts->idle_irqs = 0;
	ts->silent_since = 0;
	ts->scan_irq_time = 0;
	ts->partial_scan = false;
	ctp_set_irq(ts, state != CTP_LOST);
	if (state != CTP_RUNNING)
		return true;

	ts->was_reset = false;
	/* Poll once: a finger that is already down may cause no interrupt. */
	ts->fast_polls = max(ts->fast_polls, 1U);
	ctp_schedule_poll(ts);
	return true;
}

/* Reads one frame as a test of the controller. Returns a status. */
static int ctp_first_read(struct ctp *ts)
{
	int frame;

	guard(mutex)(&ts->lock);
	if (ts->state == CTP_STOPPED)
		return CTP_FAULT_STOPPED;

	frame = ctp_read(ts);
	if (frame < 0)
		return frame;
	return frame == CTP_FRAME_HUNG ? CTP_FAULT_HUNG : 0;
}

/*
 * Checks that the controller answers, and sets the state to RUNNING or LOST.
 * Call it without the lock, because the interrupt thread delivers replies.
 * Returns a status.
 */
static int ctp_detect(struct ctp *ts)
{
	int status;

	if (!ctp_set_state(ts, CTP_STARTING))
		return CTP_FAULT_STOPPED;

	status = ts->protocol->start(ts);
	if (!status && !ts->protocol->has_frame)
		status = ctp_first_read(ts);
	if (status == CTP_FAULT_NO_IRQ && ctp_irq_is_stuck(ts))
		status = CTP_FAULT_IRQ_STUCK;

	ctp_set_state(ts, status ? CTP_LOST : CTP_RUNNING);
	return status;
}

/*
 * Filters the status from ctp_detect(). A controller that has not just been
 * reset may sleep until it is touched. Treat its missing acknowledge as
 * success, and keep polling it.
 */
static int ctp_accept_idle_nak(struct ctp *ts, int status)
{
	if (!ts->powered || ts->was_reset || !ctp_is_idle_nak(ts, status))
		return status;

	scoped_guard(mutex, &ts->lock) {
		ts->answer_overdue = true;
		/* Its first scan will be a real touch, not data left from a reset. */
		ts->tracker.starting = false;
	}
	return ctp_set_state(ts, CTP_RUNNING) ? 0 : CTP_FAULT_STOPPED;
}

/* Powers on. After power-off no finger is known, and the registers may hold anything. */
static int ctp_switch_on(struct ctp *ts)
{
	if (!ts->powered) {
		guard(mutex)(&ts->lock);
		memset(&ts->tracker, 0, sizeof(ts->tracker));
		ts->tracker.starting = !ts->protocol->has_frame;
	}
	return ctp_power_on(ts);
}

static int ctp_switch_on_and_detect(struct ctp *ts)
{
	if (ctp_switch_on(ts))
		return CTP_FAULT_NO_SUPPLY;

	return ctp_detect(ts);
}

/* If only the bus had failed, the controller answers again. Otherwise restart it. */
static int ctp_detect_or_restart(struct ctp *ts)
{
	int status;

	if (ts->powered) {
		status = ctp_detect(ts);
		if (!status || status == CTP_FAULT_STOPPED || !ctp_can_restart(ts))
			return status;
	}

	ts->counters.restarts++;
	ctp_power_off(ts);
	return ctp_switch_on_and_detect(ts);
}

/* Makes one recovery attempt, and schedules the next if it fails. */
static void ctp_recover(struct ctp *ts)
{
	int status;

	status = ctp_detect_or_restart(ts);
	status = ctp_accept_idle_nak(ts, status);

	guard(mutex)(&ts->lock);
	if (!status) {
		ts->recovered_at = jiffies;
	} else if (ts->state != CTP_STOPPED) {
		if (ts->fault_unlogged)
			ctp_fault(ts, status);
		else
			ctp_back_off(ts);
	}
	ts->fault_unlogged = false;
}

/* Runs when the timer expires: polls a running controller, or recovers a lost one. */
static void ctp_work(struct work_struct *work)
{
	struct ctp *ts = container_of(work, struct ctp, work);

	scoped_guard(mutex, &ts->lock) {
		/* An interrupt ran before this work, and has restarted the timer. */
		if (hrtimer_is_queued(&ts->timer))
			return;
		if (ts->state != CTP_LOST) {
			if (ts->state == CTP_RUNNING)
				ctp_poll(ts);
			return;
		}
	}
	ctp_recover(ts);
}

/*
 * This is an hrtimer because at HZ=100 a jiffies timer would poll at 50 or 33 Hz,
 * which is slower than the controller scans.
 */
static enum hrtimer_restart ctp_timer(struct hrtimer *timer)
{
	struct ctp *ts = container_of(timer, struct ctp, timer);

	queue_work(system_highpri_wq, &ts->work);
	return HRTIMER_NORESTART;
}

/* Leaves STOPPED or SUSPENDED, so that ctp_set_state() works again. */
static void ctp_prepare_start(struct ctp *ts)
{
	guard(mutex)(&ts->lock);
	ts->state = CTP_LOST;
	ctp_set_irq(ts, false);
	atomic64_set(&ts->irq_time, 0);
}

/* Starts the controller at probe. Fails if the controller must be awake and does not answer. */
int ctp_monitor_first_start(struct ctp *ts)
{
	struct device *dev = &ts->client->dev;
	int irq = ts->client->irq;
	bool expect_irq;
	int error, status, tries;

	/*
	 * Test the INT wire with the interrupt that ends the start-up. This needs
	 * an edge trigger: a level would fire endlessly while nothing can be read.
	 */
	expect_irq = ts->module->irq_after_reset && irq > 0 && ts->reset_gpio &&
		     irq_get_trigger_type(irq) & IRQ_TYPE_EDGE_BOTH;
	scoped_guard(mutex, &ts->lock)
		ctp_set_irq(ts, expect_irq);

	error = ctp_switch_on(ts);
	if (error)
		return dev_err_probe(dev, error, "vdd-supply did not switch on\n");

	ctp_prepare_start(ts);
	status = ctp_detect(ts);
	for (tries = 1; status && tries < CTP_PROBE_TRIES; tries++) {
		msleep(CTP_PROBE_RETRY_MS);
		status = ctp_detect(ts);
	}
	if (ctp_accept_idle_nak(ts, status))
		return dev_err_probe(dev, ctp_fault_errno(status), "address 0x%02x: %s\n",
				     ts->client->addr, ctp_fault_text(status));
	if (status)
		dev_warn(dev, "address 0x%02x: %s; waiting, as a chip that was not reset may be dozing\n",
			 ts->client->addr, ctp_fault_text(status));

	guard(mutex)(&ts->lock);
	if (expect_irq && !ts->counters.interrupts) {
		dev_warn(dev, "the bus works, but start-up brought no interrupt; polling until one comes\n");
		ts->polled = true;
	}
	return 0;
}

/* Starts again after ctp_monitor_stop(). A failure starts the recovery. */
void ctp_monitor_start(struct ctp *ts)
{
	int status;

	ctp_prepare_start(ts);
	status = ctp_switch_on_and_detect(ts);
	status = ctp_accept_idle_nak(ts, status);

	guard(mutex)(&ts->lock);
	if (status)
		ctp_fault(ts, status);
}

/* Stops all transfers and releases all fingers. */
void ctp_monitor_stop(struct ctp *ts)
{
	scoped_guard(mutex, &ts->lock) {
		ts->state = CTP_STOPPED;
		ctp_set_irq(ts, false);
	}
	if (ts->client->irq > 0)
		synchronize_irq(ts->client->irq);
	hrtimer_cancel(&ts->timer);
	cancel_work_sync(&ts->work);
	ctp_slots_release(&ts->slots);
}

/*
 * Stops, but keeps the interrupt enabled to wake the system. If it were disabled, a
 * touch during the suspend would leave it masked, and no later touch could wake the
 * system.
 */
void ctp_monitor_arm_wakeup(struct ctp *ts)
{
	bool healthy = READ_ONCE(ts->state) == CTP_RUNNING;

	ctp_monitor_stop(ts);

	guard(mutex)(&ts->lock);
	ts->state = CTP_SUSPENDED;
	ctp_set_irq(ts, healthy);
}

/* A controller without an interrupt is polled only while the input device is open. */
static void ctp_set_open(struct input_dev *input, bool open)
{
	struct ctp *ts = input_get_drvdata(input);

	guard(mutex)(&ts->lock);
	ts->open = open;
	if (!ts->polled)
		return;

	if (!open)
		ctp_slots_release(&ts->slots);
	ts->silent_since = 0;
	ctp_schedule_poll(ts);
}

static int ctp_open(struct input_dev *input)
{
	ctp_set_open(input, true);
	return 0;
}

static void ctp_close(struct input_dev *input)
{
	ctp_set_open(input, false);
}

static void ctp_monitor_release(void *ts)
{
	ctp_monitor_stop(ts);
}

static int ctp_request_irq(struct ctp *ts)
{
	struct device *dev = &ts->client->dev;
	int error, irq = ts->client->irq;
	unsigned long flags = irq_get_trigger_type(irq) ?: ts->protocol->irq_trigger;

	/*
	 * A lazy disable does not reach a GPIO expander, which would then keep
	 * interrupting its host while INT is low.
	 */
	if (ts->irq_is_nested)
		irq_set_status_flags(irq, IRQ_DISABLE_UNLAZY);

	error = devm_request_threaded_irq(dev, irq, ctp_irq, ctp_irq_thread,
					  flags | IRQF_ONESHOT | IRQF_NO_AUTOEN, dev_name(dev), ts);
	if (error)
		return dev_err_probe(dev, error, "cannot get interrupt %d\n", irq);

	return 0;
}

int ctp_monitor_init(struct ctp *ts)
{
	struct device *dev = &ts->client->dev;
	int error;

	error = devm_mutex_init(dev, &ts->lock);
	if (error)
		return error;

	INIT_WORK(&ts->work, ctp_work);
	hrtimer_setup(&ts->timer, ctp_timer, CLOCK_MONOTONIC, HRTIMER_MODE_REL);
	input_set_drvdata(ts->slots.input, ts);
	ts->slots.input->open = ctp_open;
	ts->slots.input->close = ctp_close;

	ts->polled = ts->client->irq <= 0;
	if (!ts->polled) {
		error = ctp_request_irq(ts);
		if (error)
			return error;
	}

	return devm_add_action_or_reset(dev, ctp_monitor_release, ts);
}
