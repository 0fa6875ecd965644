// SPDX-License-Identifier: GPL-2.0
/* The steps of the power sequence, with their waits. A step that is already done does nothing. */

#include <linux/backlight.h>
#include <linux/delay.h>
#include <linux/gpio/consumer.h>
#include <linux/regulator/consumer.h>

#include "lvds-internal.h"

#define LVDS_SLEEP_SLACK_US	50

/* msleep() and fsleep() can oversleep by too much for an interval that has a maximum. */
static void lvds_wait_from(ktime_t since, unsigned int wait_ms)
{
	unsigned long us = lvds_remaining_us(since, wait_ms, ktime_get_boottime());

	if (us)
		usleep_range(us, us + LVDS_SLEEP_SLACK_US);
}

void lvds_wait(unsigned int wait_ms)
{
	lvds_wait_from(ktime_get_boottime(), wait_ms);
}

void lvds_wait_off_time(struct lvds_sequencer *seq)
{
	lvds_wait_from(seq->vdd_changed_at, seq->desc->delays.off_time);
}

/* If a supply fails to go off, we still hold its enable count, and must not take a second. */
int lvds_switch_supply(struct lvds_sequencer *seq, struct lvds_supply *supply, bool on)
{
	int ret;

	if (!supply->regulator || supply->enabled == on)
		return 0;

	ret = on ? regulator_enable(supply->regulator) : regulator_disable(supply->regulator);
	if (ret) {
		dev_err(seq->panel.dev, "%s did not switch %s: %pe\n", supply->property,
			on ? "on" : "off", ERR_PTR(ret));
		return ret;
	}

	supply->enabled = on;
	return 0;
}

/* Makes an optional GPIO an output, at the level that it has. Returns that level, or an error. */
int lvds_claim_gpio(struct gpio_desc *gpio)
{
	int level, ret;

	if (!gpio)
		return 0;

	level = gpiod_get_value_cansleep(gpio);
	if (level < 0)
		return level;

	ret = gpiod_direction_output(gpio, level);
	return ret ? ret : level;
}

/* When this returns, the link may start. */
int lvds_vdd_on(struct lvds_sequencer *seq)
{
	int ret;

	if (!seq->powered) {
		lvds_wait_off_time(seq);

		ret = lvds_switch_supply(seq, &seq->vdd, true);
		if (ret) {
			/* VDD may have risen part of the way, so the off time starts again. */
			seq->vdd_changed_at = ktime_get_boottime();
			return ret;
		}
		gpiod_set_value_cansleep(seq->enable_gpio, 1);
		seq->vdd_changed_at = ktime_get_boottime();
		seq->powered = true;
	}

	lvds_wait_from(seq->vdd_changed_at, seq->desc->delays.vdd_to_link);
	return 0;
}

/* Call this when the link has started. When it returns, PWM and EN may go on. */
int lvds_vled_on(struct lvds_sequencer *seq)
{
	int ret;

	if (seq->backlight_on)
		return 0;

	lvds_wait(seq->desc->delays.link_to_light);

	ret = lvds_switch_supply(seq, &seq->vled, true);
	if (ret)
		return ret;
	if (seq->vled.regulator)
		lvds_wait(seq->desc->delays.backlight_gap);

	seq->backlight_on = true;
	return 0;
}

/* Switches EN, PWM and VLED off, in that order. */
void lvds_backlight_off(struct lvds_sequencer *seq)
{
	if (!seq->backlight_on && !seq->vled.enabled)
		return;

	/* The DRM core has done this already, except during a handover. */
	backlight_disable(seq->panel.backlight);

	if (seq->vled.regulator)
		lvds_wait(seq->desc->delays.backlight_gap);
	lvds_switch_supply(seq, &seq->vled, false);
	seq->backlight_off_at = ktime_get_boottime();
	seq->backlight_on = false;
}

/* When this returns, the link may stop. */
void lvds_backlight_off_and_wait(struct lvds_sequencer *seq)
{
	lvds_backlight_off(seq);
	if (seq->powered)
		lvds_wait_from(seq->backlight_off_at, seq->desc->delays.dark_to_link_off);
}

/* Call this as soon as the link has stopped. */
void lvds_vdd_off(struct lvds_sequencer *seq)
{
	if (!seq->powered && !seq->vdd.enabled)
		return;

	gpiod_set_value_cansleep(seq->enable_gpio, 0);
	lvds_switch_supply(seq, &seq->vdd, false);
	seq->vdd_changed_at = ktime_get_boottime();
	seq->powered = false;
}

/* Changes no pin. */
int lvds_get_supplies(struct lvds_sequencer *seq)
{
	struct device *dev = seq->panel.dev;

	seq->vdd.property = "power-supply";
	seq->vdd.regulator = devm_regulator_get(dev, "power");
	if (IS_ERR(seq->vdd.regulator))
		return dev_err_probe(dev, PTR_ERR(seq->vdd.regulator), "cannot get power-supply\n");

	seq->vled.property = "vled-supply";
	seq->vled.regulator = devm_regulator_get_optional(dev, "vled");
	if (seq->vled.regulator == ERR_PTR(-ENODEV))
		seq->vled.regulator = NULL;
	if (IS_ERR(seq->vled.regulator))
		return dev_err_probe(dev, PTR_ERR(seq->vled.regulator), "cannot get vled-supply\n");

	return 0;
}
