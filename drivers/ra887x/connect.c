// SPDX-License-Identifier: GPL-2.0
/*
 * The probe's first contact with the chip. Finds out whether it shows a boot loader's
 * picture, which chip it is, and which SPI mode and clock rates work.
 */

#include <linux/backlight.h>

#include "ra887x.h"

/* After a failed test, the next clock rate is this share of the last. */
#define RA887X_STEP_PERCENT	80

/* Returns the level for the chip's PWM pin, or 0 if the panel is dark. */
static unsigned int ra887x_find_brightness(struct ra887x *ra)
{
	if (!ra->host_backlight)
		return ra->hw.chip->family->get_backlight(&ra->hw);

	return backlight_get_brightness(ra->host_backlight) ? RA887X_MAX_BRIGHTNESS : 0;
}

/*
 * Takes over a chip that shows a picture in our mode, and sets ra->lit if it did.
 * If hw->error is set afterwards, there was a picture and hw->why says what is wrong.
 */
void ra887x_take_over(struct ra887x *ra, const struct ra887x_variant *variant)
{
	struct ra887x_hw *hw = &ra->hw;
	char why[RA887X_WHY_SIZE];
	unsigned int brightness;

	guard(mutex)(&ra->lock);
	if (!ra->found_powered || hw->board.write_only || !ra887x_keep_power(ra))
		return;
	if (!ra887x_display_is_on(hw))
		return;

	if (variant->chip_is_a_guess)
		ra887x_identify_running(hw);

	/* ra887x_solve_board() reports a devicetree that cannot be solved. */
	if (hw->chip->solve(&hw->board, &hw->setup, why))
		return;

	ra887x_check_settings(hw);
	brightness = ra887x_find_brightness(ra);
	if (!brightness)
		ra887x_fail(hw, -EINVAL, "the backlight is off");
	if (hw->error)
		return;

	hw->chip->family->prepare_drawing(hw);
	/* The chip's PWM pin may enable the LED driver that the host dims. */
	if (ra->host_backlight)
		hw->chip->family->set_backlight(hw, brightness);
	ra887x_set_scan_out(ra, true);
	ra887x_go_fast(hw);

	hw->page_offset = 1;
	ra->brightness = brightness;
	ra->backlight_may_be_on = true;
	ra->configured = true;
	ra->lit = !hw->error;
}

/* The chips are documented for both SPI modes, but some boards answer in only one. */
static void ra887x_try_other_mode(struct ra887x *ra)
{
	struct ra887x_bus *bus = ra->hw.bus;
	int mode;

	if (ra->hw.error != -ENODEV || !bus->ops->swap_mode)
		return;

	mode = bus->ops->swap_mode(bus);
	if (mode < 0)
		return;

	if (!ra887x_detect_again(&ra->hw)) {
		bus->ops->swap_mode(bus);
		return;
	}

	dev_warn(ra->drm.dev, "the chip answers only in SPI mode %d: %s spi-cpol and spi-cpha\n",
		 mode, mode ? "add" : "remove");
	/* The chip did not hear the soft reset that was sent in the first mode. */
	if (!ra->reset_gpio)
		ra887x_reset(ra);
}

/* Resets the chip, and finds out which one it is. */
int ra887x_find_chip(struct ra887x *ra, const struct ra887x_variant *variant)
{
	struct ra887x_hw *hw = &ra->hw;

	guard(mutex)(&ra->lock);
	ra887x_reset(ra);
	if (!hw->board.write_only) {
		ra887x_try_other_mode(ra);
		ra887x_diagnose(hw);
		if (!hw->error)
			ra887x_identify(hw, variant->chip_is_a_guess);
	}

	if (hw->error)
		return dev_err_probe(ra->drm.dev, hw->error, "%s\n", hw->why);
	return 0;
}

static u32 ra887x_next_lower_hz(u32 hz)
{
	return max_t(u32, rounddown(hz / 100 * RA887X_STEP_PERCENT, HZ_PER_MHZ), RA887X_SLOW_HZ);
}

/*
 * A rate that has only just passed a short test fails now and then, so this goes one step
 * lower. Hosts round a rate down to a divider of their clock: 40 and 32 MHz both give
 * 31.25 on a Raspberry Pi. So step from the real rate. If the host does not report that,
 * only half the rate is sure to give another divider.
 */
static u32 ra887x_hz_with_margin(struct ra887x_hw *hw, u32 passed_hz)
{
	hw->bus->speed.write_hz = passed_hz;
	ra887x_select(hw, hw->chip->family->scratch_reg);
	hw->index = -1;
	ra887x_go_fast(hw);

	if (!hw->bus->real_hz)
		return max_t(u32, passed_hz / 2, RA887X_SLOW_HZ);
	return ra887x_next_lower_hz(min(hw->bus->real_hz, passed_hz));
}

/* A failed test may have written to any register. Returns false if the bus has failed. */
static bool ra887x_restart_after_test(struct ra887x *ra)
{
	if (!ra->hw.error || ra->hw.error == -EBUSY)
		ra887x_start(ra);
	return !ra->hw.error;
}

typedef bool ra887x_wire_test_t(struct ra887x_hw *hw, const struct ra887x_speed *speed);

/* Lowers the write clock until @test passes. */
static void ra887x_find_write_hz(struct ra887x *ra, ra887x_wire_test_t *test, u32 full_hz)
{
	struct ra887x_hw *hw = &ra->hw;
	struct ra887x_speed speed = hw->bus->speed;

	speed.write_hz = full_hz;
	speed.read_hz = RA887X_SLOW_HZ;
	while (speed.write_hz > RA887X_SLOW_HZ && !test(hw, &speed) &&
	       ra887x_restart_after_test(ra))
		speed.write_hz = ra887x_next_lower_hz(speed.write_hz);
	if (speed.write_hz == full_hz || hw->error)
		return;

	hw->bus->max_hz = ra887x_hz_with_margin(hw, speed.write_hz);
	ra->lowered_hz = hw->bus->max_hz;
	dev_warn(ra->drm.dev,
		 "data is corrupted at %u Hz, so using less: shorten the wires, or set spi-max-frequency = <%u>\n",
		 full_hz, hw->bus->max_hz);
}

/*
 * Lowers the read clock until @test passes. A bad read changes nothing in the chip, so
 * no restart is needed. There is no warning either: reads are few, and they are known
 * to fail on good boards at rates where writes work.
 */
static void ra887x_find_read_hz(struct ra887x_hw *hw, ra887x_wire_test_t *test)
{
	struct ra887x_speed speed = hw->bus->speed;
	u32 full_hz = min(hw->setup.speed.read_hz, ra887x_write_hz(hw));

	speed.read_hz = full_hz;
	while (speed.read_hz > RA887X_SLOW_HZ && !test(hw, &speed) && !hw->error)
		speed.read_hz = ra887x_next_lower_hz(speed.read_hz);
	if (speed.read_hz != full_hz)
		speed.read_hz = ra887x_hz_with_margin(hw, speed.read_hz);

	hw->setup.speed.read_hz = speed.read_hz;
	ra887x_go_fast(hw);
}

/*
 * A native chip select may drop when the host's FIFO runs empty (DesignWare), or after
 * each burst (i.MX). Returns true if pixels get through in transfers that fit the FIFO.
 */
static bool ra887x_try_short_transfers(struct ra887x *ra, const struct ra887x_speed *speed)
{
	static const size_t lengths[] = { 63, 15, 3 };
	struct ra887x_bus *bus = ra->hw.bus;
	size_t full_length = bus->max_transfer;
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(lengths) && ra887x_restart_after_test(ra); i++) {
		bus->max_transfer = min(lengths[i], full_length);
		if (ra887x_wires_carry_pixels(&ra->hw, speed)) {
			dev_warn(ra->drm.dev,
				 "the chip select drops in transfers of over %zu bytes, which makes updates slow: give the SPI host cs-gpios\n",
				 bus->max_transfer);
			return true;
		}
	}

	bus->max_transfer = full_length;
	ra887x_restart_after_test(ra);
	return false;
}

/* Finding a lower write clock takes resets, so here only the read clock may be lowered. */
static void ra887x_try_wires_while_lit(struct ra887x_hw *hw)
{
	ra887x_wire_test_t *test = ra887x_wires_carry_pixels;
	struct ra887x_speed speed = hw->bus->speed;

	if (!ra887x_free_pages(hw))
		test = ra887x_wires_carry_bursts;
	if (test(hw, &speed))
		return;

	speed.read_hz = RA887X_SLOW_HZ;
	if (test(hw, &speed))
		ra887x_find_read_hz(hw, test);
	else
		ra887x_fail(hw, -EIO, "data does not read back at %u Hz", ra887x_write_hz(hw));
}

/* Lowers the SPI clocks to rates that the wires carry. The chip must be configured. */
void ra887x_try_wires(struct ra887x *ra)
{
	ra887x_wire_test_t *test = ra887x_wires_carry_pixels;
	struct ra887x_hw *hw = &ra->hw;
	struct ra887x_speed speed = hw->bus->speed;

	if (!hw->bus->serial || hw->error)
		return;
	if (ra->lit) {
		ra887x_try_wires_while_lit(hw);
		return;
	}
	if (test(hw, &speed) || !ra887x_restart_after_test(ra))
		return;

	/* If pixels fail even at the lowest rate, the clock is not the cause. */
	speed.write_hz = RA887X_SLOW_HZ;
	speed.read_hz = RA887X_SLOW_HZ;
	if (!test(hw, &speed) && !ra887x_try_short_transfers(ra, &speed))
		test = ra887x_wires_carry_registers;

	ra887x_find_write_hz(ra, test, ra887x_write_hz(hw));
	ra887x_find_read_hz(hw, test);
}
