// SPDX-License-Identifier: GPL-2.0
/*
 * Switches the controller's supply and reset line. The sequence is from the
 * PT804870G-TLMWD-EMC22 datasheet, section 11.5, and suits all the modules.
 */

#include <linux/delay.h>
#include <linux/gpio/consumer.h>
#include <linux/regulator/consumer.h>

#include "touch.h"

/*
 * Time with the supply off. The datasheet wants 5 ms below 0.3 V (Tpdt), and the
 * rest lets the rail fall. Reset is active all this time, which also meets Trtp.
 */
#define CTP_OFF_MS	50

static void ctp_sleep(unsigned int ms)
{
	usleep_range(ms * USEC_PER_MSEC, (ms + 1) * USEC_PER_MSEC);
}

/* Returns when the controller is ready. The supply and the reset line are both optional. */
int ctp_power_on(struct ctp *ts)
{
	int error;

	if (ts->powered)
		return 0;

	ts->was_reset = ts->reset_gpio;
	if (ts->vdd) {
		ctp_sleep(CTP_OFF_MS);
		ts->was_reset |= !regulator_is_enabled(ts->vdd);
		error = regulator_enable(ts->vdd);
		if (error)
			return error;
	}
	ts->powered = true;

	ctp_sleep(ts->protocol->reset_ms);
	gpiod_set_value_cansleep(ts->reset_gpio, 0);
	ctp_sleep(ts->protocol->ready_ms);
	return 0;
}

void ctp_power_off(struct ctp *ts)
{
	if (!ts->powered)
		return;

	gpiod_set_value_cansleep(ts->reset_gpio, 1);
	if (ts->vdd)
		regulator_disable(ts->vdd);
	ts->powered = false;
}

bool ctp_can_restart(const struct ctp *ts)
{
	return ts->vdd || ts->reset_gpio;
}

static void ctp_power_release(void *ts)
{
	ctp_power_off(ts);
}

int ctp_power_init(struct ctp *ts)
{
	struct device *dev = &ts->client->dev;

	ts->vdd = devm_regulator_get_optional(dev, "vdd");
	if (ts->vdd == ERR_PTR(-ENODEV))
		ts->vdd = NULL;
	if (IS_ERR(ts->vdd))
		return dev_err_probe(dev, PTR_ERR(ts->vdd), "cannot get vdd-supply\n");

	ts->reset_gpio = devm_gpiod_get_optional(dev, "reset", GPIOD_OUT_HIGH);
	if (IS_ERR(ts->reset_gpio))
		return dev_err_probe(dev, PTR_ERR(ts->reset_gpio), "cannot get reset-gpios\n");

	return devm_add_action_or_reset(dev, ctp_power_release, ts);
}
