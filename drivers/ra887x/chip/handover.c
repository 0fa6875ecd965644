// SPDX-License-Identifier: GPL-2.0
/*
 * Checks whether a chip that is already running can be used without a reset.
 *
 * There are two cases. At probe, a boot loader may have left a picture on the panel.
 * That chip is kept if every register that affects the picture has our value. At an
 * unblank or a resume, the chip may still hold our own frames. That chip is kept if
 * it still has the random token that we wrote when the screen went dark.
 */

#include <linux/delay.h>
#include <linux/random.h>

#include "chip.h"

/* The chip may be in any state, even in its reset, so start with a slow status read. */
static bool ra887x_is_running(struct ra887x_hw *hw)
{
	const struct ra887x_family *family = hw->chip->family;

	ra887x_go_slow(hw);
	hw->bus->speed.heed_wait = false;

	/* Without a status bit for the reset, only time shows that it has ended. */
	if (!family->is_awake)
		fsleep(family->reset_us);
	return family->is_idle(hw) && !hw->error;
}

/* Only reads, so the picture is not disturbed. */
bool ra887x_display_is_on(struct ra887x_hw *hw)
{
	ra887x_forget(hw);
	return ra887x_is_running(hw) && hw->chip->family->get_display(hw);
}

/* Compares the chip with hw->setup. The first difference becomes hw->error. */
void ra887x_check_settings(struct ra887x_hw *hw)
{
	struct ra887x_settings settings = {};
	unsigned int i;

	hw->chip->family->list_settings(hw, &settings);
	for (i = 0; i < settings.count; i++) {
		const struct ra887x_setting *wanted = &settings.list[i];
		u8 found = ra887x_read(hw, wanted->reg);

		if ((found ^ wanted->value) & wanted->mask)
			ra887x_fail(hw, -EINVAL, "register %02x is %02x, wanted %02x (mask %02x)",
				    wanted->reg, found, wanted->value & wanted->mask, wanted->mask);
	}
}

/* A reset clears the token, and another kernel that has driven the chip leaves its own. */
void ra887x_leave_token(struct ra887x_hw *hw)
{
	u8 reg = hw->chip->family->scratch_reg;

	/* Not 0x00 or 0xff, which a reset or a stuck data line would give too. */
	ra887x_write(hw, reg, (get_random_u8() & 0x7f) | 0x01);
	ra887x_write(hw, reg + 2, get_random_u8());
}

/* Returns true if the chip is as we left it. It is then ready for use at full speed. */
bool ra887x_finds_token(struct ra887x_hw *hw)
{
	const struct ra887x_family *family = hw->chip->family;
	u8 reg = family->scratch_reg;

	hw->index = -1;
	/* If the display is on, firmware has drawn something since. */
	if (!ra887x_is_running(hw) || family->get_display(hw))
		return false;
	if (ra887x_read(hw, reg) != hw->values[reg] ||
	    ra887x_read(hw, reg + 2) != hw->values[reg + 2])
		return false;

	ra887x_go_fast(hw);
	return ra887x_is_set_up(hw);
}
