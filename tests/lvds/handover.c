// SPDX-License-Identifier: GPL-2.0
/* How Linux takes an LVDS panel over from the boot loader. */

#include "../lib/loader.h"

TEST_EACH(handover_lvds, only_a_boot_on_regulator_keeps_its_pin_high, "boot-on plain")
{
	bool boot_on = is(variant, "boot-on");

	loader_drive_pin(PIN_LCD_VDD, true);
	CHECK(sim_pin(PIN_LCD_VDD));
	board_describe("lcd-supply", boot_on ? BOOT_ON("lcd_vdd") : "");
	CHECK_EQ(sim_pin(PIN_LCD_VDD), boot_on);
}
