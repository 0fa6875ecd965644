/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Shared definitions of the capacitive touch panel (CTP) driver.
 *
 * Touch data passes through these files, in this order:
 *
 *   reader.c              decides when to read: on an interrupt, or by timer
 *   ft5x06.c, exc81w32.c  read one frame over I2C
 *   *-decode.c            turn the frame into a scan
 *   track.c               matches the scan to the fingers that are down
 *   slots.c               sends the input events
 *
 * monitor.c starts, stops and recovers the controller, and power.c switches its
 * supply and its reset line. decode.h defines "frame", "record" and "scan".
 */
#ifndef PANELKIT_TOUCH_H
#define PANELKIT_TOUCH_H

#include <linux/atomic.h>
#include <linux/completion.h>
#include <linux/hrtimer.h>
#include <linux/i2c.h>
#include <linux/input.h>
#include <linux/input/touchscreen.h>
#include <linux/irqreturn.h>
#include <linux/mutex.h>
#include <linux/spinlock.h>
#include <linux/timer.h>
#include <linux/workqueue.h>

#include "decode.h"

#define CTP_MAX_FRAME_SIZE	EXC81W32_FRAME_SIZE

struct ctp;

/**
 * enum ctp_fault - faults of the controller that are not I2C errors
 * @CTP_FAULT_NONE: success
 * @CTP_FAULT_NO_IRQ: a query was sent, but no interrupt announced the reply
 * @CTP_FAULT_HUNG: the firmware has hung, and returns the register address as data
 * @CTP_FAULT_IRQ_STUCK: interrupts keep coming, but there is no touch to read
 * @CTP_FAULT_STOPPED: ctp_monitor_stop() was called during the operation
 *
 * In this driver, a "status" is an int that holds one of these values, or a
 * negative errno from the I2C host.
 */
enum ctp_fault {
	CTP_FAULT_NONE,
	CTP_FAULT_NO_SUPPLY,
	CTP_FAULT_NO_IRQ,
	CTP_FAULT_HUNG,
	CTP_FAULT_IRQ_STUCK,
	CTP_FAULT_STOPPED,
};

/**
 * struct ctp_protocol - one family of controllers
 * @state_size: size of the protocol's private state, which starts zeroed
 * @reset_ms: how long reset is held after the supply is on
 * @ready_ms: time from the end of reset until the controller works
 * @irq_trigger: trigger type to use if the devicetree gives none
 * @poll_ms: poll interval while the controller may have data and send no interrupt
 * @watchdog_ms: poll interval that checks the controller while a finger is down
 * @naks_when_idle: an idle controller may sleep, and not acknowledge its address
 * @init: check the board at probe; log an error if it cannot work
 * @start: set the controller up after a reset or an outage. Called without the lock, so
 *	that it can wait for a reply from the interrupt thread. Return a status.
 * @read: read one frame; return an enum ctp_frame or a negative errno
 * @has_frame: only for a controller that queues frames, and must not be read while its
 *	queue is empty. Return 1 if a frame is known to be waiting, 0 if not, or a negative
 *	errno.
 * @ping: required with @has_frame. Send a query that the controller must answer.
 *	Return a status.
 */
struct ctp_protocol {
	size_t state_size;
	unsigned int reset_ms;
	unsigned int ready_ms;
	unsigned long irq_trigger;
	unsigned int poll_ms;
	unsigned int watchdog_ms;
	bool naks_when_idle;

	int (*init)(struct ctp *ts);
	int (*start)(struct ctp *ts);
	int (*read)(struct ctp *ts, struct ctp_scan *scan);
	int (*has_frame)(struct ctp *ts);
	int (*ping)(struct ctp *ts);
};

/**
 * struct ctp_module - the touch screen of one display module
 * @name: name of the input device
 * @protocol: protocol of its controller
 * @sensor: default range; the maximum is 0 if the devicetree must give it
 * @width_um: width of the active area, 0 if unknown
 * @height_um: height of the active area, 0 if unknown
 * @may_be_goodix: the maker also fits Goodix controllers to this module
 * @irq_after_reset: the datasheet promises an interrupt at the end of start-up
 */
struct ctp_module {
	const char *name;
	const struct ctp_protocol *protocol;
	struct ctp_sensor sensor;
	u32 width_um;
	u32 height_um;
	bool may_be_goodix;
	bool irq_after_reset;
};

/**
 * struct ctp_slot - one multitouch slot
 * @active: a finger is down
 * @unconfirmed: a frame was lost or damaged since this finger was last reported
 * @at: last reported position
 * @expires: when the finger is released unless it is reported again, in jiffies
 */
struct ctp_slot {
	bool active;
	bool unconfirmed;
	struct ctp_point at;
	unsigned long expires;
};

/**
 * struct ctp_slots - the input device
 * @input: the device
 * @properties: inversion and swap from the devicetree
 * @min: smallest coordinates; lower ones are clamped
 * @count: number of slots
 * @lock: protects @slot and the events. It is separate from &ctp.lock, so that fingers
 *	expire even while an I2C transfer hangs.
 * @slot: state of each slot
 * @timestamp: time of the last events
 * @timer: releases expired fingers
 * @expired: number of fingers that @timer has released
 */
struct ctp_slots {
	struct input_dev *input;
	struct touchscreen_properties properties;
	struct ctp_point min;
	unsigned int count;
	spinlock_t lock;	/* for slot[] and the events that follow from it */
	struct ctp_slot slot[CTP_MAX_CONTACTS];
	ktime_t timestamp;		/* of the last events */
	struct timer_list timer;
	u32 expired;
};

enum ctp_state {
	CTP_STOPPED,	/* no transfers, no interrupt and no timer */
	CTP_SUSPENDED,	/* stopped, but an interrupt wakes the system */
	CTP_STARTING,	/* monitor.c is checking that the controller answers */
	CTP_RUNNING,	/* touches are read and reported */
	CTP_LOST,	/* the interrupt is off until a recovery succeeds */
};

/* Statistics for debugfs */
struct ctp_counters {
	u32 interrupts;
	u32 reports;
	u32 touch_reports;
	u32 out_of_range;
	struct ctp_point last_outlier;
	u32 bus_errors;
	u32 unanswered;
	u32 bad_frames;
	u32 rejected_records;
	u32 outages;
	u32 restarts;
};

/**
 * struct ctp - one touch controller
 * @client: its I2C device
 * @module: the module that the compatible names
 * @protocol: shortcut for @module->protocol
 * @protocol_state: private state of @protocol
 * @sensor: @module->sensor, with the range from the devicetree
 * @slots: the input device
 * @vdd: supply, or NULL
 * @reset_gpio: reset line, or NULL
 * @powered: the supply is on and reset is released
 * @was_reset: the controller has just been reset, so it cannot be asleep
 * @irq_is_nested: INT is wired to a GPIO expander
 * @may_miss_irqs: an interrupt can be lost, and the driver cannot read the INT pin
 * @irq_time: time of the last interrupt; a read resets it to 0
 * @timer: queues @work
 * @work: runs the next poll, or the next recovery attempt
 * @lock: protects the bus and the members below
 * @state: see enum ctp_state
 * @irq_enabled: the interrupt is enabled
 * @polled: there is no working interrupt, so the driver polls while @open
 * @open: the input device is open
 * @answered: the controller has answered at least once
 * @tracker: the fingers that are down
 * @last_access: when the last read or ping began
 * @last_scan: when the last complete scan was read
 * @scan_irq_time: time of the interrupt for the scan being read, 0 if it had none
 * @partial_scan: the first of a scan's two frames has been read
 * @fast_polls: number of polls still to be made at &ctp_protocol.poll_ms
 * @irq_on_move: interrupts have kept coming since this touch began
 * @pending: the last scan had pending records; see &struct ctp_report
 * @failures: failed transfers in a row
 * @idle_irqs: back-to-back interrupts with no touch
 * @last_irq: when the last interrupt had been handled
 * @silent_since: when the controller stopped acknowledging, 0 while it answers
 * @answer_overdue: it did not acknowledge during a touch or a start; it may be asleep or
 *	dead
 * @silent_restarts: number of restarts caused by silence
 * @fault_unlogged: the recovery was caused by silence, so log only if it fails
 * @backoff_ms: delay before the next recovery attempt
 * @recovered_at: time of the last successful recovery, in jiffies
 * @counters: statistics
 * @frame: last frame; allocated separately because some I2C hosts map it for DMA
 * @frame_len: valid bytes in @frame
 */
struct ctp {
	struct i2c_client *client;
	const struct ctp_module *module;
	const struct ctp_protocol *protocol;
	void *protocol_state;
	struct ctp_sensor sensor;
	struct ctp_slots slots;

	struct regulator *vdd;
	struct gpio_desc *reset_gpio;
	bool powered;
	bool was_reset;

	bool irq_is_nested;
	bool may_miss_irqs;
	atomic64_t irq_time;
	struct hrtimer timer;
	struct work_struct work;

	struct mutex lock;	/* protects the bus and the members below */
	enum ctp_state state;
	bool irq_enabled;
	bool polled;
	bool open;
	bool answered;
	struct ctp_tracker tracker;

	ktime_t last_access;
	ktime_t last_scan;
	ktime_t scan_irq_time;
	bool partial_scan;
	unsigned int fast_polls;
	bool irq_on_move;
	bool pending;

	unsigned int failures;
	unsigned int idle_irqs;
	ktime_t last_irq;
	ktime_t silent_since;
	bool answer_overdue;
	unsigned int silent_restarts;
	bool fault_unlogged;
	unsigned int backoff_ms;
	unsigned long recovered_at;

	struct ctp_counters counters;
	u8 *frame;
	size_t frame_len;
};

extern const struct ctp_protocol ft5x06_protocol;
extern const struct ctp_protocol exc81w32_protocol;
extern const struct attribute_group exc81w32_group;

/* power.c */
int ctp_power_init(struct ctp *ts);
int ctp_power_on(struct ctp *ts);
void ctp_power_off(struct ctp *ts);
bool ctp_can_restart(const struct ctp *ts);

/* slots.c */
int ctp_slots_init(struct ctp *ts);
bool ctp_slots_report(struct ctp_slots *slots, const struct ctp_report *report, ktime_t when);
void ctp_slots_refresh(struct ctp_slots *slots);
void ctp_slots_mark_unconfirmed(struct ctp_slots *slots);
void ctp_slots_release(struct ctp_slots *slots);
bool ctp_slots_any_active(struct ctp_slots *slots);

/* reader.c. Those that change @ts need ts->lock, except for the interrupt handlers. */
void ctp_set_irq(struct ctp *ts, bool enable);
void ctp_back_off(struct ctp *ts);
const char *ctp_fault_text(int status);
int ctp_fault_errno(int status);
void ctp_fault(struct ctp *ts, int status);
bool ctp_irq_is_stuck(const struct ctp *ts);
bool ctp_is_idle_nak(const struct ctp *ts, int status);
void ctp_schedule_poll(struct ctp *ts);
int ctp_read(struct ctp *ts);
void ctp_poll(struct ctp *ts);
irqreturn_t ctp_irq(int irq, void *data);
irqreturn_t ctp_irq_thread(int irq, void *data);

/* monitor.c */
int ctp_monitor_init(struct ctp *ts);
int ctp_monitor_first_start(struct ctp *ts);
void ctp_monitor_start(struct ctp *ts);
void ctp_monitor_stop(struct ctp *ts);
void ctp_monitor_arm_wakeup(struct ctp *ts);

#endif
