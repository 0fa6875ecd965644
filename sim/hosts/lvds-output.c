// SPDX-License-Identifier: GPL-2.0
/*
 * An LVDS output inside a SoC. Unlike a transmitter with a power-down GPIO, it leaves the
 * boot loader's link running when its driver probes, and restarts it at the first modeset.
 *
 * It is a regulator, so that the stock lvds-encoder driver can switch it as its power-supply.
 */

#include <linux/delay.h>
#include <linux/module.h>
#include <linux/regulator/driver.h>

#include "../sim.h"

/* An assumed time for the output's PLL to lock again */
#define RESTART_US	5000

static bool enabled, keeps_link;

static void set_link(bool on)
{
	sim_pins_preset(BIT(PIN_LVDS_RUN), on ? ~0 : 0);
}

static int output_enable(struct regulator_dev *rdev)
{
	if (sim_pin(PIN_LVDS_RUN) && !keeps_link) {
		set_link(false);
		usleep_range(RESTART_US, RESTART_US + 100);
	}
	set_link(true);
	enabled = true;
	return 0;
}

static int output_disable(struct regulator_dev *rdev)
{
	set_link(false);
	enabled = false;
	return 0;
}

/* Like a real host's driver, this does not know about the boot loader's link. */
static int output_is_enabled(struct regulator_dev *rdev)
{
	return enabled;
}

static const struct regulator_ops output_ops = {
	.enable = output_enable,
	.disable = output_disable,
	.is_enabled = output_is_enabled,
};

static const struct regulator_desc output_desc = {
	.name = "lvds-output",
	.of_match = "lvds-output",
	.ops = &output_ops,
	.owner = THIS_MODULE,
};

void sim_lvds_output_clear(void)
{
	keeps_link = false;
}

int sim_lvds_output_init(struct device *dev, struct dentry *dir)
{
	struct regulator_config config = { .dev = dev };

	debugfs_create_bool("lvds_output_keeps_link", 0644, dir, &keeps_link);
	return PTR_ERR_OR_ZERO(devm_regulator_register(dev, &output_desc, &config));
}
