// SPDX-License-Identifier: GPL-2.0
/* The fingers on a touch panel, and the judge of its controller's supply and reset sequence. */

#include <linux/hex.h>

#include "touch.h"

static struct {
	const struct touch_chip *chip;
	struct fingers fingers, later;
	bool running;
	bool scripted;		/* keep the raw frame until the fingers change */
	ktime_t vdd_since, reset_since;
	struct hrtimer boot_timer, scan_timer, later_timer;

	u32 boot_ms;
	u32 quiet_at_rest;	/* no report unless a finger has moved */
	u32 starts;
	u64 scanned_at_ns;
} touch;

static void scan(void)
{
	if (!touch.running || touch.scripted)
		return;

	touch.scanned_at_ns = ktime_get_boottime_ns();
	touch.chip->scan(&touch.fingers);
	if (touch.fingers.down && !touch.quiet_at_rest)
		hrtimer_start(&touch.scan_timer, touch.chip->scan_us * NSEC_PER_USEC,
			      HRTIMER_MODE_REL);
	else
		hrtimer_try_to_cancel(&touch.scan_timer);
}

static enum hrtimer_restart scan_due(struct hrtimer *timer)
{
	guard(spinlock_irqsave)(&sim_lock);
	scan();
	return HRTIMER_NORESTART;
}

static enum hrtimer_restart booted(struct hrtimer *timer)
{
	guard(spinlock_irqsave)(&sim_lock);
	touch.running = true;
	touch.starts++;
	touch.chip->start();
	if (touch.fingers.down)
		scan();
	return HRTIMER_NORESTART;
}

static void no_sooner(const char *what, ktime_t since, u32 min_us)
{
	s64 us = ktime_us_delta(ktime_get_boottime(), since);

	if (us < min_us)
		sim_broken("touch %s: %lld us, at least %u", what, us, min_us);
}

static void judge_vdd(bool on)
{
	const struct touch_chip *chip = touch.chip;

	if (on)
		no_sooner("time without VDD", touch.vdd_since, chip->off_time_us);

	if (sim_pin_is_tied(PIN_CTP_RST))
		return;
	if (sim_pin(PIN_CTP_RST) && (on || chip->reset_before_power_off))
		sim_broken("touch VDD went %s while reset was high", on ? "on" : "off");
	else if (on)
		no_sooner("reset before VDD", touch.reset_since, chip->reset_before_power_us);
}

void touch_pin_changed(unsigned int pin, bool level)
{
	if (pin == PIN_CTP_VDD) {
		/* A test ties a line to model a board on which the host cannot switch it. */
		if (!sim_pin_is_tied(pin))
			judge_vdd(level);
		touch.vdd_since = ktime_get_boottime();
	} else if (pin == PIN_CTP_RST) {
		if (level && sim_pin(PIN_CTP_VDD)) {
			no_sooner("reset pulse", touch.reset_since, touch.chip->reset_pulse_us);
			no_sooner("reset after VDD", touch.vdd_since,
				  touch.chip->reset_after_power_us);
		}
		touch.reset_since = ktime_get_boottime();
	} else {
		return;
	}

	touch.running = false;
	touch.scripted = false;
	touch.chip->stop();
	if (sim_pin(PIN_CTP_VDD) && sim_pin(PIN_CTP_RST))
		hrtimer_start(&touch.boot_timer, ms_to_ktime(touch.boot_ms), HRTIMER_MODE_REL);
	else
		hrtimer_try_to_cancel(&touch.boot_timer);
}

bool touch_is_active(void)
{
	return sim_pin(PIN_CTP_VDD) && !sim_pin_is_tied(PIN_CTP_VDD);
}

bool touch_acknowledges(void)
{
	if (!sim_pin(PIN_CTP_RST))
		sim_broken("touch: I2C traffic during reset");
	return touch.running;
}

/* "ID X Y ID X Y ...": every finger that is down */
static int parse_fingers(const char *text, struct fingers *fingers)
{
	unsigned int id, x, y;
	int used;

	for (; *text; text += used) {
		if (sscanf(text, "%u %u %u%n", &id, &x, &y, &used) != 3 || id >= FINGER_IDS)
			return -EINVAL;
		fingers->down |= BIT(id);
		fingers->at[id].x = x;
		fingers->at[id].y = y;
	}
	return hweight32(fingers->down) > 10 ? -EINVAL : 0;
}

static void place_fingers(const struct fingers *fingers)
{
	guard(spinlock_irqsave)(&sim_lock);
	touch.fingers = *fingers;
	touch.scripted = false;
	scan();
}

static int set_fingers(char *text)
{
	struct fingers fingers = {};

	if (parse_fingers(text, &fingers))
		return -EINVAL;
	place_fingers(&fingers);
	return 0;
}

static enum hrtimer_restart later_due(struct hrtimer *timer)
{
	place_fingers(&touch.later);
	return HRTIMER_NORESTART;
}

/* "MILLISECONDS ID X Y ...": sets the fingers later, such as during a suspend */
static int set_fingers_later(char *text)
{
	unsigned int ms;

	touch.later.down = 0;
	if (kstrtouint(strsep(&text, " "), 10, &ms) || parse_fingers(text ?: "", &touch.later))
		return -EINVAL;
	hrtimer_start(&touch.later_timer, ms_to_ktime(ms), HRTIMER_MODE_REL);
	return 0;
}

/* "01 02 ff ...": a frame as a misbehaving chip might make it */
static int set_raw(char *text)
{
	u8 bytes[RAW_MAX];
	unsigned int len = 0;

	for (; *text; text = skip_spaces(text + 2))
		if (len == RAW_MAX || hex2bin(&bytes[len++], text, 1))
			return -EINVAL;

	guard(spinlock_irqsave)(&sim_lock);
	touch.scripted = true;
	if (touch.running && len)
		touch.chip->raw(bytes, len);
	return 0;
}

void touch_plug(const struct touch_chip *chip, struct dentry *dir)
{
	memset(&touch, 0, sizeof(touch));
	touch.chip = chip;
	touch.boot_ms = chip->boot_ms;
	touch.vdd_since = ktime_get_boottime();
	hrtimer_setup(&touch.boot_timer, booted, CLOCK_MONOTONIC, HRTIMER_MODE_REL);
	hrtimer_setup(&touch.scan_timer, scan_due, CLOCK_MONOTONIC, HRTIMER_MODE_REL);
	hrtimer_setup(&touch.later_timer, later_due, CLOCK_MONOTONIC, HRTIMER_MODE_REL);

	sim_command_file("later", dir, set_fingers_later);
	sim_command_file("fingers", dir, set_fingers);
	sim_command_file("raw", dir, set_raw);
	debugfs_create_u32("boot_ms", 0644, dir, &touch.boot_ms);
	debugfs_create_u32("quiet_at_rest", 0644, dir, &touch.quiet_at_rest);
	debugfs_create_u32("starts", 0644, dir, &touch.starts);
	debugfs_create_u64("scanned_at_ns", 0444, dir, &touch.scanned_at_ns);
}

void touch_unplug(void)
{
	hrtimer_cancel(&touch.later_timer);
	hrtimer_cancel(&touch.boot_timer);
	hrtimer_cancel(&touch.scan_timer);

	guard(spinlock_irqsave)(&sim_lock);
	touch.chip->stop();
}
