// SPDX-License-Identifier: GPL-2.0
/*
 * The panel's backlight: either another node, or PWM and EN driven from here.
 *
 * The second way exists for the handover. pwm-backlight sets the duty to zero while it
 * probes, and then to its default. This backlight starts from what the hardware is doing.
 */

#include <linux/backlight.h>
#include <linux/gpio/consumer.h>
#include <linux/property.h>
#include <linux/pwm.h>

#include "lvds-internal.h"

#define LVDS_DEFAULT_DUTY_PERCENT	80

struct lvds_backlight {
	const struct lvds_panel_desc *desc;
	struct pwm_device *pwm;
	struct gpio_desc *enable_gpio;
	bool enabled;
};

/* Level 1 is the lowest duty that the panel allows, and each level adds one percent. */
static int lvds_duty_to_level(const struct lvds_panel_desc *desc, unsigned int percent)
{
	return clamp(percent, desc->min_duty_percent, 100U) - desc->min_duty_percent + 1;
}

static int lvds_backlight_set_pwm(struct lvds_backlight *light, int level, bool suspended)
{
	struct pwm_state state;

	pwm_init_state(light->pwm, &state);
	if (level)
		pwm_set_relative_duty_cycle(&state, level - 1 + light->desc->min_duty_percent, 100);
	/*
	 * A disabled PWM may idle high, so it keeps running if there is no EN line.
	 * But some PWM drivers refuse to suspend while it runs.
	 */
	state.enabled = level || (!light->enable_gpio && !suspended);
	return pwm_apply_might_sleep(light->pwm, &state);
}

static int lvds_backlight_update(struct backlight_device *backlight)
{
	struct lvds_backlight *light = bl_get_data(backlight);
	int level = backlight_get_brightness(backlight);
	int ret;

	if (!level && light->enabled) {
		gpiod_set_value_cansleep(light->enable_gpio, 0);
		light->enabled = false;
		lvds_wait(light->desc->delays.backlight_gap);
	}

	ret = lvds_backlight_set_pwm(light, level, backlight->props.state & BL_CORE_SUSPENDED);
	if (ret)
		return ret;

	if (level && !light->enabled) {
		lvds_wait(light->desc->delays.backlight_gap);
		gpiod_set_value_cansleep(light->enable_gpio, 1);
		light->enabled = true;
	}
	return 0;
}

static const struct backlight_ops lvds_backlight_ops = {
	.options = BL_CORE_SUSPENDRESUME,
	.update_status = lvds_backlight_update,
};

/* Returns the duty that the hardware has now, in percent, or 0 if the PWM is stopped. */
static unsigned int lvds_backlight_read_duty(struct pwm_device *pwm)
{
	struct pwm_state state;
	struct pwm_args args;

	pwm_get_state(pwm, &state);
	pwm_get_args(pwm, &args);
	if (state.polarity != args.polarity)
		state.duty_cycle = state.period - state.duty_cycle;
	if (!state.enabled || !state.duty_cycle)
		return 0;

	return max(pwm_get_relative_duty_cycle(&state, 100), 1U);
}

static int lvds_backlight_check_period(struct device *dev, const struct lvds_backlight *light)
{
	const struct lvds_range *hz = &light->desc->pwm_hz;
	u32 shortest = hz->max ? NSEC_PER_SEC / hz->max : 1;
	u32 longest = hz->min ? NSEC_PER_SEC / hz->min : U32_MAX;
	struct pwm_args args;

	pwm_get_args(light->pwm, &args);
	if (args.period < shortest || args.period > longest)
		return dev_err_probe(dev, -EINVAL,
				     "pwms: the period is %llu ns, allowed %u to %u\n",
				     args.period, shortest, longest);
	return 0;
}

static int lvds_backlight_register(struct lvds_sequencer *seq)
{
	struct backlight_properties props = {
		.type = BACKLIGHT_RAW,
		.scale = BACKLIGHT_SCALE_LINEAR,
		.max_brightness = lvds_duty_to_level(seq->desc, 100),
	};
	struct device *dev = seq->panel.dev;
	struct backlight_device *backlight;
	struct lvds_backlight *light;
	unsigned int duty;
	int ret;

	light = devm_kzalloc(dev, sizeof(*light), GFP_KERNEL);
	if (!light)
		return -ENOMEM;
	light->desc = seq->desc;

	light->pwm = devm_pwm_get(dev, NULL);
	if (IS_ERR(light->pwm))
		return dev_err_probe(dev, PTR_ERR(light->pwm), "cannot get pwms\n");

	ret = lvds_backlight_check_period(dev, light);
	if (ret)
		return ret;

	light->enable_gpio = devm_gpiod_get_optional(dev, "led-enable", GPIOD_ASIS);
	if (IS_ERR(light->enable_gpio))
		return dev_err_probe(dev, PTR_ERR(light->enable_gpio),
				     "cannot get led-enable-gpios\n");

	ret = lvds_claim_gpio(light->enable_gpio);
	if (ret < 0)
		return dev_err_probe(dev, ret, "cannot drive led-enable-gpios\n");

	duty = lvds_backlight_read_duty(light->pwm);
	light->enabled = light->enable_gpio ? ret : duty;
	props.brightness = lvds_duty_to_level(seq->desc, duty ? duty : LVDS_DEFAULT_DUTY_PERCENT);
	/* EN alone decides, if there is one: some PWM drivers cannot read their state back. */
	if (!light->enabled)
		props.state = BL_CORE_FBBLANK;

	backlight = devm_backlight_device_register(dev, dev_name(dev), dev, light,
						   &lvds_backlight_ops, &props);
	if (IS_ERR(backlight))
		return dev_err_probe(dev, PTR_ERR(backlight), "cannot register the backlight\n");

	seq->panel.backlight = backlight;
	return 0;
}

/* Changes the level of no pin. */
int lvds_get_backlight(struct lvds_sequencer *seq)
{
	struct device *dev = seq->panel.dev;
	int ret;

	if (device_property_present(dev, "pwms")) {
		if (device_property_present(dev, "backlight"))
			return dev_err_probe(dev, -EINVAL,
					     "backlight and pwms are both given, allowed is one\n");
		return lvds_backlight_register(seq);
	}

	ret = drm_panel_of_backlight(&seq->panel);
	if (ret)
		return dev_err_probe(dev, ret, "cannot get the backlight\n");
	return 0;
}
