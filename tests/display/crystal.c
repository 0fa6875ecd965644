// SPDX-License-Identifier: GPL-2.0
/* The display controller's crystal as a "clocks" entry. */

#include "../lib/display.h"

static int enable_count(void)
{
	return atoi(read_file("/sys/kernel/debug/clk/clock-crystal/clk_enable_count", NULL));
}

/* Describes @chip with a fixed clock of @hz, and with @properties added. */
static void describe_with_clock(const char *chip, int hz, const char *properties)
{
	board_describe("wks-spi",
		       text("&{/} { crystal: clock-crystal { compatible = \"fixed-clock\"; "
			    "#clock-cells = <0>; clock-frequency = <%d>; }; }; "
			    "&display { clocks = <&crystal>; %s %s %s };",
			    hz, compatible(chip), properties,
			    timing_node(33260000, "160/210/1/47", "96/200/40/400", "")));
}

/* No frequency here is the default, which would make the pixel clock 20 % too fast. */
TEST_EACH(display_boards, crystal_from_clocks_sets_the_plls, "lt768x ra8876 ra8875")
{
	int hz = is(variant, "ra8875") ? 24000000 : 12000000;
	struct display display;

	sim_write("plug_display", "%s", variant);
	sim_set("display/crystal_hz", hz);
	describe_with_clock(variant, hz, "");

	display = display_open(DRM_FORMAT_XRGB8888);
	display_exercise(&display);
	CHECK_IN(atoi(field_text(SCAN, "mode")), 31600, 34900);

	CHECK_EQ(enable_count(), 1);
	unbind(SPI_DEVICE);
	CHECK_EQ(enable_count(), 0);
}

TEST(display_boards, crystal_from_clocks_must_suit_the_chip)
{
	sim_write("plug_display", "lt768x");
	describe_with_clock("lt768x", 25000000, "");
	CHECK_HAS(kernel_log(), "is 25000000, allowed 4000000 to 12000000");
	CHECK(!is_bound(SPI_DEVICE) && !sim_pin(PIN_LCD_VDD));
	CHECK_EQ(enable_count(), 0);
}

TEST(display_boards, crystal_in_both_forms_is_refused)
{
	sim_write("plug_display", "lt768x");
	describe_with_clock("lt768x", 10000000, "raio,crystal-hz = <12000000>;");
	CHECK_HAS(kernel_log(), "clocks and raio,crystal-hz are both set");
	CHECK(!is_bound(SPI_DEVICE));
}
