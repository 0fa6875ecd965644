// SPDX-License-Identifier: GPL-2.0
/*
 * Powers, resets and starts the chip, and switches it off again.
 *
 * The supply, the reset line and the INT line are all optional. A chip that keeps its
 * supply while the screen is off also keeps its settings and its memory, and is used
 * again without a reset.
 */

#include <linux/delay.h>
#include <linux/gpio/consumer.h>
#include <linux/irq.h>
#include <linux/regulator/consumer.h>

#include "ra887x.h"

/* The reset pulse. The slowest chip needs 1024 crystal clocks, which is far less. */
#define RA887X_RESET_US		2000
/* For the module's own regulator and crystal to start or stop. No datasheet gives a time. */
#define RA887X_SUPPLY_US	20000

static bool ra887x_supply_is_on(struct ra887x *ra)
{
	return !ra->supply || regulator_is_enabled(ra->supply) > 0;
}

/* Does not wait for the supply to settle, as it may have been on all along. */
static int ra887x_enable_supply(struct ra887x *ra)
{
	int ret;

	if (ra->powered)
		return 0;

	if (ra->supply) {
		ret = regulator_enable(ra->supply);
		if (ret)
			return ret;
		ra->supply_stable_at = ktime_add_us(ktime_get(), RA887X_SUPPLY_US);
	}
	ra->powered = true;
	return 0;
}

static void ra887x_disable_supply(struct ra887x *ra)
{
	ra->powered = false;
	if (!ra->supply)
		return;

	regulator_disable(ra->supply);
	if (regulator_is_enabled(ra->supply))
		return;

	ra->configured = false;
	ra->backlight_may_be_on = false;
	/* A high reset line would feed current into the chip. */
	gpiod_set_value_cansleep(ra->reset_gpio, 1);
	fsleep(RA887X_SUPPLY_US);
}

/* Takes a reference on a supply that is already on. Returns false if it is off. */
bool ra887x_keep_power(struct ra887x *ra)
{
	return ra887x_supply_is_on(ra) && !ra887x_enable_supply(ra);
}

/* Powers and resets the chip, whatever its state, and waits until it answers. */
void ra887x_reset(struct ra887x *ra)
{
	s64 wait_us;
	int ret;

	ra->lit = false;
	ra->configured = false;
	ra->scanning = false;
	ra->hw.page_offset = 0;
	gpiod_set_value_cansleep(ra->reset_gpio, 1);

	ret = ra887x_enable_supply(ra);
	if (ret) {
		ra887x_forget(&ra->hw);
		ra887x_fail(&ra->hw, ret, "power-supply did not switch on");
		return;
	}

	/* The wait for the supply is also the reset pulse, if it is long enough. */
	wait_us = ktime_us_delta(ra->supply_stable_at, ktime_get());
	if (ra->reset_gpio)
		wait_us = max_t(s64, wait_us, RA887X_RESET_US);
	if (wait_us > 0)
		usleep_range(wait_us, wait_us + 100);
	gpiod_set_value_cansleep(ra->reset_gpio, 0);

	/* Switching the supply does not count as a reset: another device may keep it on. */
	ra887x_detect(&ra->hw, ra->reset_gpio);
}

/* Sets up a chip that has just been reset. The screen stays dark. */
void ra887x_configure(struct ra887x *ra)
{
	if (ra->hw.error)
		return;

	/* The bus is still slow, so the settings arrive intact even over bad wires. */
	ra->hw.chip->family->start(&ra->hw);
	ra887x_go_fast(&ra->hw);
	ra->configured = !ra->hw.error;
}

/* The full start. Afterwards the chip is set up and dark, and its memory is undefined. */
void ra887x_start(struct ra887x *ra)
{
	ra887x_reset(ra);
	ra887x_configure(ra);
}

/* Returns true if the chip still has our settings and memory, and needs no start. */
bool ra887x_reuse_chip(struct ra887x *ra)
{
	struct ra887x_hw *hw = &ra->hw;

	if (!ra->configured || hw->error)
		return false;
	if (ra->powered)
		return ra887x_is_set_up(hw);

	return !hw->board.write_only && ra887x_keep_power(ra) && ra887x_finds_token(hw);
}

void ra887x_set_scan_out(struct ra887x *ra, bool on)
{
	if (on == ra->scanning)
		return;

	ra->hw.chip->family->set_display(&ra->hw, on);
	ra->scanning = on;
	ra->scan_started_at = ktime_get();
}

/*
 * Switches off the backlight and the scan-out. After a fault it relies on writes alone,
 * as those may still work when reads do not.
 */
void ra887x_darken(struct ra887x *ra)
{
	struct ra887x_hw *hw = &ra->hw;
	const struct ra887x_family *family = hw->chip->family;
	int tries;

	for (tries = 0; tries < 2 && ra->backlight_may_be_on; tries++) {
		if (hw->error) {
			ra->configured = false;
			ra887x_forget(hw);
			ra887x_go_slow(hw);
			hw->bus->speed.heed_wait = false;
			family->soft_reset(hw);
			fsleep(family->soft_reset_us);
		}
		family->set_backlight(hw, 0);
		family->set_display(hw, false);
		ra->backlight_may_be_on = hw->error;
	}
	ra887x_set_scan_out(ra, false);
	ra->lit = false;
}

/*
 * A chip that keeps its supply is left running, because the level of its PWM pin in
 * reset is unknown. It is held in reset only if the bus is too broken to darken it.
 */
void ra887x_power_off(struct ra887x *ra)
{
	if (!ra->powered)
		return;

	ra887x_darken(ra);
	if (ra->configured)
		ra887x_leave_token(&ra->hw);

	ra887x_disable_supply(ra);
	if (ra->backlight_may_be_on)
		gpiod_set_value_cansleep(ra->reset_gpio, 1);
}

static void ra887x_power_release(void *data)
{
	struct ra887x *ra = data;

	guard(mutex)(&ra->lock);
	ra887x_power_off(ra);
}

/* Leaves a running chip alone: a boot loader's picture may be on the panel. */
int ra887x_power_init(struct ra887x *ra)
{
	struct device *dev = ra->drm.dev;
	int ret;

	ra->supply = devm_regulator_get_optional(dev, "power");
	if (ra->supply == ERR_PTR(-ENODEV))
		ra->supply = NULL;
	if (IS_ERR(ra->supply))
		return dev_err_probe(dev, PTR_ERR(ra->supply), "cannot get power-supply\n");

	ra->reset_gpio = devm_gpiod_get_optional(dev, "reset", GPIOD_ASIS);
	if (IS_ERR(ra->reset_gpio))
		return dev_err_probe(dev, PTR_ERR(ra->reset_gpio), "cannot get reset-gpios\n");

	ra->found_powered = ra887x_supply_is_on(ra) && !gpiod_get_value_cansleep(ra->reset_gpio);
	ret = gpiod_direction_output(ra->reset_gpio, !ra->found_powered);
	if (ret)
		return dev_err_probe(dev, ret, "cannot drive reset-gpios\n");

	return devm_add_action_or_reset(dev, ra887x_power_release, ra);
}

/* Requests the INT line, and leaves it disabled. Returns IRQC_IS_* or a negative errno. */
int ra887x_request_irq(struct ra887x *ra, irq_handler_t handler, void *data)
{
	struct device *dev = ra->drm.dev;
	int ret, irq = ra->hw.bus->irq;
	unsigned long trigger = irq_get_trigger_type(irq);

	if (!trigger)
		trigger = IRQF_TRIGGER_LOW;

	/* A lazy disable would not reach a GPIO expander, which would keep interrupting. */
	irq_set_status_flags(irq, IRQ_DISABLE_UNLAZY);
	ret = devm_request_any_context_irq(dev, irq, handler, trigger | IRQF_NO_AUTOEN,
					   dev_name(dev), data);
	if (ret < 0)
		return dev_err_probe(dev, ret, "cannot get interrupt %d\n", irq);
	return ret;
}
