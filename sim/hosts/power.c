// SPDX-License-Identifier: GPL-2.0
/* The board's backlight PWM, and the rails behind its power switches, which can fail. */

#include <linux/module.h>
#include <linux/pwm.h>
#include <linux/regulator/driver.h>

#include "../sim.h"

struct sim_rail {
	struct regulator_desc desc;
	unsigned int switch_pin;
	bool on;
	u32 failures;	/* how many of the next attempts to switch on fail */
};

static struct sim_rail rails[] = {
	{ .desc.name = "rail-lcd", .switch_pin = PIN_LCD_VDD },
	{ .desc.name = "rail-led", .switch_pin = PIN_VLED },
	{ .desc.name = "rail-ctp", .switch_pin = PIN_CTP_VDD },
};

static int rail_enable(struct regulator_dev *rdev)
{
	struct sim_rail *rail = rdev_get_drvdata(rdev);

	if (rail->failures) {
		rail->failures--;
		return -EIO;
	}
	rail->on = true;
	return 0;
}

static int rail_disable(struct regulator_dev *rdev)
{
	struct sim_rail *rail = rdev_get_drvdata(rdev);

	rail->on = false;
	return 0;
}

static int rail_is_enabled(struct regulator_dev *rdev)
{
	struct sim_rail *rail = rdev_get_drvdata(rdev);

	/* A boot loader that closes a power switch has also turned on the rail behind it. */
	return rail->on || sim_pin(rail->switch_pin);
}

static const struct regulator_ops rail_ops = {
	.enable = rail_enable,
	.disable = rail_disable,
	.is_enabled = rail_is_enabled,
};

/* What the PWM's registers hold. A stopped PWM has a duty of 0. */
static u64 pwm_period_ns, pwm_duty_ns;
static bool pwm_enabled;
/* As in pwm-stm32 and pwm-imx-tpm */
static bool pwm_must_stop_for_suspend;

void sim_pwm_set(u64 period_ns, u64 duty_ns)
{
	guard(spinlock_irqsave)(&sim_lock);
	pwm_period_ns = period_ns;
	pwm_duty_ns = duty_ns;
	if (sim_display && sim_display->pwm_changed)
		sim_display->pwm_changed(period_ns, duty_ns);
}

static int sim_pwm_apply(struct pwm_chip *chip, struct pwm_device *pwm,
			 const struct pwm_state *state)
{
	if (state->polarity != PWM_POLARITY_NORMAL)
		return -EINVAL;

	pwm_enabled = state->enabled;
	sim_pwm_set(state->period, state->enabled ? state->duty_cycle : 0);
	return 0;
}

static int sim_pwm_get_state(struct pwm_chip *chip, struct pwm_device *pwm, struct pwm_state *state)
{
	guard(spinlock_irqsave)(&sim_lock);
	state->period = pwm_period_ns;
	state->duty_cycle = pwm_duty_ns;
	state->polarity = PWM_POLARITY_NORMAL;
	state->enabled = pwm_duty_ns;
	return 0;
}

static const struct pwm_ops sim_pwm_ops = {
	.apply = sim_pwm_apply,
	.get_state = pwm_get_state_op(sim_pwm_get_state),
};

int sim_pwm_suspend(struct device *dev)
{
	return pwm_must_stop_for_suspend && pwm_enabled ? -EBUSY : 0;
}

void sim_pwm_clear(void)
{
	sim_pwm_set(0, 0);
	pwm_enabled = false;
	pwm_must_stop_for_suspend = false;
}

int sim_power_init(struct device *dev, struct dentry *dir)
{
	struct pwm_chip *pwm;
	unsigned int i;

	debugfs_create_bool("pwm_must_stop_for_suspend", 0644, dir, &pwm_must_stop_for_suspend);
	dir = debugfs_create_dir("failures", dir);
	for (i = 0; i < ARRAY_SIZE(rails); i++) {
		struct regulator_config config = { .dev = dev, .driver_data = &rails[i] };
		struct regulator_desc *desc = &rails[i].desc;
		struct regulator_dev *rdev;

		desc->of_match = desc->name;
		desc->ops = &rail_ops;
		desc->owner = THIS_MODULE;
		rdev = devm_regulator_register(dev, desc, &config);
		if (IS_ERR(rdev))
			return PTR_ERR(rdev);
		debugfs_create_u32(desc->name, 0644, dir, &rails[i].failures);
	}

	pwm = devm_pwmchip_alloc(dev, 1, 0);
	if (IS_ERR(pwm))
		return PTR_ERR(pwm);
	pwm->ops = &sim_pwm_ops;
	return devm_pwmchip_add(dev, pwm);
}
