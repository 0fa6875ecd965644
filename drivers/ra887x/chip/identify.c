// SPDX-License-Identifier: GPL-2.0
/* Detects and identifies the chip, and checks that it still has its settings. */

#include <linux/delay.h>
#include <linux/ktime.h>

#include "chip.h"
#include "ra8876-regs.h"

/* Some boards take 300 ms after a reset, and an LT768x may first load a picture from its flash. */
#define RA887X_START_TIMEOUT_MS	1000
#define RA887X_MIN_PAUSE_US	500U
#define RA887X_MAX_PAUSE_US	16000U

/*
 * Writes two registers and reads them back. Both are written first, because a bus with no
 * chip on it may simply return the last byte that was written.
 */
static bool ra887x_echo_test(struct ra887x_hw *hw, u8 replies[2])
{
	static const u8 patterns[] = { 0x5a, 0xa5 };
	u8 reg = hw->chip->family->scratch_reg;
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(patterns); i++)
		ra887x_write(hw, reg + 2 * i, patterns[i]);
	for (i = 0; i < ARRAY_SIZE(patterns); i++)
		replies[i] = ra887x_read(hw, reg + 2 * i);
	return !memcmp(replies, patterns, sizeof(patterns));
}

static bool ra887x_is_awake(struct ra887x_hw *hw)
{
	return !hw->chip->family->is_awake || hw->chip->family->is_awake(hw);
}

static bool ra887x_is_ready(struct ra887x_hw *hw)
{
	u8 replies[2];

	return ra887x_is_awake(hw) && ra887x_echo_test(hw, replies);
}

/* Polls with growing pauses, so that a quick chip is not kept waiting. */
static bool ra887x_poll_until(struct ra887x_hw *hw, bool (*question)(struct ra887x_hw *hw))
{
	ktime_t deadline = ktime_add_ms(ktime_get(), RA887X_START_TIMEOUT_MS);
	u32 pause_us = RA887X_MIN_PAUSE_US;
	bool late;

	for (;;) {
		late = ktime_after(ktime_get(), deadline);
		if (question(hw))
			return true;
		if (late || hw->error)
			return false;
		usleep_range(pause_us, pause_us + pause_us / 8);
		pause_us = min(pause_us + pause_us / 8, RA887X_MAX_PAUSE_US);
	}
}

/* Waits until the chip answers. If it has had no hardware reset, gives it a soft reset. */
void ra887x_detect(struct ra887x_hw *hw, bool was_reset)
{
	const struct ra887x_family *family = hw->chip->family;
	bool awake = true, ready;

	ra887x_forget(hw);
	ra887x_go_slow(hw);
	hw->bus->speed.heed_wait = false;

	if (hw->board.write_only) {
		ra887x_wait_if_write_only(hw, RA887X_START_TIMEOUT_MS * USEC_PER_MSEC);
		if (!was_reset) {
			family->soft_reset(hw);
			fsleep(family->soft_reset_us);
		}
		return;
	}

	if (was_reset) {
		usleep_range(family->reset_us, family->reset_us + 100);
	} else {
		/* A chip that is still starting would miss the reset. A hung one still gets it. */
		awake = ra887x_poll_until(hw, ra887x_is_awake);
		family->soft_reset(hw);
		usleep_range(family->soft_reset_us, family->soft_reset_us + 100);
	}

	/* Do not wait out the timeout a second time. */
	if (awake)
		ready = ra887x_poll_until(hw, ra887x_is_ready);
	else
		ready = ra887x_is_ready(hw);
	if (!ready)
		ra887x_fail(hw, -ENODEV, "the chip does not answer");
	hw->bus->speed.heed_wait = !hw->error;
}

/* After ra887x_detect() has failed, asks once more without waiting. */
bool ra887x_detect_again(struct ra887x_hw *hw)
{
	ra887x_forget(hw);
	if (!ra887x_is_ready(hw))
		ra887x_fail(hw, -ENODEV, "the chip does not answer");
	return !hw->error;
}

/* After ra887x_detect() has failed, puts the likely cause into hw->why. */
void ra887x_diagnose(struct ra887x_hw *hw)
{
	const struct ra887x_chip *expected = hw->chip;
	const struct ra887x_chip *other = expected->family == &ra8875_family ?
					  &ra887x_chip_ra8876 : &ra887x_chip_ra8875;
	const char *line = hw->bus->serial ? "MISO" : "the data bus";
	bool is_other;
	u8 replies[2];

	if (hw->error != -ENODEV)
		return;

	hw->chip = other;
	ra887x_forget(hw);
	is_other = ra887x_echo_test(hw, replies);
	hw->chip = expected;
	ra887x_forget(hw);

	if (is_other)
		ra887x_fail(hw, -ENODEV, "wrong compatible: an %s answers, not an %s",
			    other->family->name, expected->family->name);
	else if (ra887x_echo_test(hw, replies))
		ra887x_fail(hw, -ENODEV, "the chip does not finish its reset: check the crystal");
	else if (replies[0] == replies[1] && (replies[0] == 0x00 || replies[0] == 0xff))
		ra887x_fail(hw, -ENODEV,
			    "every read gives 0x%02x: no chip, no power, reset held, or %s stuck %s%s",
			    replies[0], line, replies[0] ? "high" : "low",
			    hw->bus->serial ? "; if it is not wired, set write-only" : "");
	else
		ra887x_fail(hw, -ENODEV,
			    "wrote 5a a5, read back %02x %02x: check the wiring and the bus straps",
			    replies[0], replies[1]);
}

static u16 ra887x_read_memory_pll(struct ra887x_hw *hw)
{
	u16 high = ra887x_read(hw, RA8876_PLL_MCLK);

	return high << 8 | ra887x_read(hw, RA8876_PLL_MCLK + 1);
}

/* The LT768x's PLL register has bits that the RA8876's lacks. */
static bool ra887x_is_lt768x_pll(u16 mclk)
{
	return mclk >> 8 & ~(RA8876_PLL_K | RA8876_PLL_M);
}

/*
 * Tells the two chips apart without stopping the PLLs. Our settings for one are not
 * valid for the other, so ra887x_check_settings() catches a wrong guess.
 */
void ra887x_identify_running(struct ra887x_hw *hw)
{
	if (ra887x_is_lt768x_pll(ra887x_read_memory_pll(hw)))
		hw->chip = &ra887x_chip_lt768x;
	else
		hw->chip = &ra887x_chip_ra8876;
}

/* An LT768x has no ID register, and may return anything for the RA8876's. So ask last. */
static const struct ra887x_chip *ra887x_guess_chip(struct ra887x_hw *hw, u16 mclk)
{
	u8 id;

	if (ra887x_is_lt768x_pll(mclk))
		return &ra887x_chip_lt768x;

	ra8876_stop_plls(hw);
	id = ra887x_read(hw, RA8876_ID);
	return id == 0x76 || id == 0x77 ? &ra887x_chip_ra8876 : &ra887x_chip_lt768x;
}

/*
 * Tells an LT768x from an RA8876, after a reset. If the compatible names one of them, this
 * fails only when the chip has exactly the other's reset values.
 */
void ra887x_identify(struct ra887x_hw *hw, bool chip_is_a_guess)
{
	const struct ra887x_chip *other = hw->chip == &ra887x_chip_lt768x ?
					  &ra887x_chip_ra8876 : &ra887x_chip_lt768x;
	u16 mclk;

	if (hw->chip->family != &ra8876_family)
		return;

	mclk = ra887x_read_memory_pll(hw);

	if (chip_is_a_guess)
		hw->chip = ra887x_guess_chip(hw, mclk);
	else if (mclk == other->reset_mclk)
		ra887x_fail(hw, -ENODEV, "wrong compatible: an %s answers, not an %s", other->name,
			    hw->chip->name);
}

/*
 * Checks one register, to notice a chip that has reset itself. The read is slow, as such a
 * chip has no PLL running. A write-only chip cannot be checked, and passes.
 */
bool ra887x_is_set_up(struct ra887x_hw *hw)
{
	struct ra887x_speed speed = hw->bus->speed;
	u8 reg = hw->chip->family->depth_reg;

	if (hw->board.write_only)
		return !hw->error;

	ra887x_go_slow(hw);
	ra887x_select(hw, reg);
	if ((u8)ra887x_read_data(hw) != hw->values[reg])
		ra887x_fail(hw, -EIO, "the chip has lost its settings");
	hw->bus->speed = speed;
	return !hw->error;
}

/* If this goes wrong, the bytes reach only the index or a scratch register. */
static bool ra887x_takes_queued_writes(struct ra887x_hw *hw, u8 pattern)
{
	u8 reg = hw->chip->family->scratch_reg;

	if (hw->error)
		return false;

	ra887x_queue_writes(hw);
	ra887x_write(hw, reg, pattern);
	ra887x_write(hw, reg + 2, ~pattern);
	ra887x_flush_writes(hw);

	/* A host returns -EINVAL for a message that it does not support. */
	if (hw->error == -EINVAL)
		hw->error = 0;

	ra887x_select(hw, reg);
	hw->values[reg] = ra887x_read_data(hw);
	hw->values[reg + 2] = ra887x_read(hw, reg + 2);
	return hw->values[reg] == pattern && hw->values[reg + 2] == (u8)~pattern;
}

/*
 * Tests two ways to save time on SPI. The first is an index and its value under one chip
 * select, which many programs send but no datasheet shows. The second is several chip
 * selects in one message, which fails on hosts that ignore cs_change.
 */
void ra887x_test_batching(struct ra887x_hw *hw)
{
	struct ra887x_bus *bus = hw->bus;

	if (!bus->serial)
		return;

	bus->pairs = hw->chip->family == &ra8876_family;
	if (!ra887x_takes_queued_writes(hw, 0x3c))
		bus->pairs = false;

	bus->batches = true;
	if (!ra887x_takes_queued_writes(hw, 0x69))
		bus->batches = false;
}
