// SPDX-License-Identifier: GPL-2.0
/* The drivers behind hosts with the habits of real ones; sim/sim.h says what each is. */

#include "../lib/display.h"
#include "../lib/fingers.h"

#define PANEL_DEVICE "/sys/bus/platform/devices/panel"

TEST_EACH(hosts, spi, "spi-dw spi-imx spi-imx-native spi-imx-bursts")
{
	static const char *const chips[] = { "lt768x", "ra8875" };
	bool native = strstr(variant, "spi-imx-");

	sim_write("add_habits", "%s", variant);
	for (size_t i = 0; i < ARRAY_SIZE(chips); i++) {
		struct display display = display_start(chips[i], small_panel(160, 96));

		CHECK_EQ(count_lines_with(kernel_log(), "give the SPI host cs-gpios"), native);
		/* The chip select dropped in the middle of the probe's long transfers. */
		if (native)
			forgive();

		sim_set("spi/narrow_bursts", 0);
		display_exercise(&display);
		CHECK_EQ(sim_get("spi/narrow_bursts"), 0);
		CHECK(driver_count("copy_usable") && !driver_count("lowered_spi_hz"));
		CHECK_EQ(driver_count("recoveries"), 0);
		display_stop(&display);
		CHECK(is(sim_read("broken"), ""));
	}
}

/* On these hosts, two steps of 20 % can give the same divider. */
TEST_EACH(hosts, lowered_clock_has_a_margin, "spi-bcm2835 spi-stm32")
{
	int limit_hz = is(variant, "spi-bcm2835") ? 31250000 : 25000000;
	struct display display;

	sim_write("drop_habits", "1");
	sim_write("add_habits", "%s", variant);
	sim_set("spi/wire_hz", limit_hz);
	display = display_start("lt768x", small_panel(160, 96));
	/* The probe's own corrupted bytes */
	forgive();

	sim_set("spi/fastest_hz", 0);
	display_exercise(&display);
	CHECK_IN(sim_get("spi/fastest_hz"), limit_hz / 2, limit_hz / 100 * 80);
}

TEST_EACH(hosts, touch, "i2c-bcm2835 i2c-qcom-cci i2c-stm32f7 gpio-mxc gpio-pca953x gpio-mcp23s08")
{
	static const char *const modules[] = { "pt", "jt" };

	sim_write("add_habits", "%s", variant);
	/* An EETI frame does not fit into the camera host's 12 bytes. */
	for (size_t i = 0; i < ARRAY_SIZE(modules) - is(variant, "i2c-qcom-cci"); i++) {
		struct screen screen = screen_start(modules[i], i ? IRQ_GPIOS : "");

		for (int count = 1; count <= screen.points; count += 3)
			CHECK_CONTACTS(&screen, spread_fingers(count, count));

		sim_set("i2c/failures", 2);
		spread_fingers(0, 0);
		WAIT_FOR(screen_has(&screen, ""), 1500);
		CHECK_CONTACTS(&screen, spread_fingers(2, 9));
		spread_fingers(0, 0);
		board_forget();
	}
}

/* An expander is read over I2C before its interrupt arrives, and by then the blanking is over. */
TEST_EACH(hosts, vsync_is_polled_behind_an_expander, "gpio-pca953x gpio-mcp23s08")
{
	struct display display;

	sim_write("add_habits", "%s", variant);
	sim_set("expander_late_us", 1000);
	display = display_start("lt768x", usual_panel("lt768x"));
	for (int i = 0; i < 20; i++) {
		paint_solid(&display.drawn, whole(&display.drawn), 0x080808 * i);
		display_flip(&display);
	}
	CHECK_PICTURE(&display);
	CHECK(sim_get("display/flips") >= 19);
	CHECK_EQ(sim_get("display/flips_in_scan"), 0);
	CHECK_EQ(driver_count("vsync_interrupt"), 0);
	display_exercise(&display);

	/* INT is low now, and must not keep the expander's own bus busy. */
	sleep_ms(100);
	sim_set("expander_reads", 0);
	sleep_ms(200);
	CHECK_EQ(sim_get("expander_reads"), 0);
}

static char *supply(const char *name)
{
	return text("%s { compatible = \"regulator-fixed\"; regulator-name = \"%s\"; };", name,
		    name);
}

/* 6.6 and 6.18 warn if a consumer is linked to a supplier both directly and indirectly. */
static bool driver_core_warns_at_unbind(void)
{
	bool warns;

	board_describe_only("lcd-supply",
			    text("&{/} { %s %s %s };", supply("a"), supply("b"), supply("c")));
	sim_write("link", "/b /a");
	sim_write("link", "/c /a");
	sim_write("link", "/c /b");

	shell("echo '<3>kernel bug trial begins' >/dev/kmsg");
	unbind("/sys/bus/platform/devices/a");
	warns = strstr(kernel_log(), "__device_links_no_driver");
	shell("echo '<3>kernel bug trial ends' >/dev/kmsg");
	board_forget();
	return warns;
}

/* On i.MX6 and TI's DSS, fw_devlink makes this device link before the panel's driver can. */
TEST(hosts, lvds_host_returns_though_its_link_came_first)
{
	if (driver_core_warns_at_unbind())
		skip("__device_links_no_driver() warns wrongly, even of three stock regulators");

	sim_write("plug_display", "jt");
	board_describe_only("jt-panel", "");
	sim_write("link", "/lvds-encoder /panel");
	shell("coldplug");
	WAIT_FOR(sim_flag("display/lit"), 3000);

	unbind(PANEL_DEVICE);
	rebind(PANEL_DEVICE);
	WAIT_FOR(sim_flag("display/lit"), 4000);
}

/* Such a host's link starts before it asks the panel for power, and stops after. */
static char *rules_broken_in_reverse(const char *module, const char *changes)
{
	sim_write("plug_display", "%s", module);
	board_describe(text("%s-panel", module), changes);
	WAIT_FOR(sim_flag("display/lit"), 3000);
	forgive();

	for (int i = 0; i < 2; i++) {
		sim_set("tied_high", 1 << PIN_LVDS_RUN);
		shell("echo 4 >/sys/class/graphics/fb0/blank");
		sim_set("tied_high", 0);
		sleep_ms(100);
		sim_set("tied_high", 1 << PIN_LVDS_RUN);
		shell("echo 0 >/sys/class/graphics/fb0/blank");
		sim_set("tied_high", 0);
		CHECK(sim_flag("display/lit"));
	}
	return forgive();
}

TEST_EACH(hosts, reversed_order_needs_vdd_always_on, "jt pt")
{
	char *broken;

	CHECK_HAS(rules_broken_in_reverse(variant, ""), "link is on without VDD");
	board_forget();

	broken = rules_broken_in_reverse(variant, "&lcd_vdd { regulator-always-on; };");
	CHECK_HAS(broken, "over 50 ms without a link");
	CHECK_EQ(count_lines_with(broken, "\n"), count_lines_with(broken, "over 50 ms without"));
	board_forget();
	forgive();
}

/* Allwinner's host needs the second name, and mainline's driver for it must stay out. */
TEST(hosts, our_driver_takes_a_node_that_also_says_panel_lvds)
{
	shell("mkdir -p /etc/modprobe.d; echo blacklist panel_lvds >/etc/modprobe.d/lvds.conf");
	sim_write("plug_display", "jt");
	board_describe("jt-panel",
		       "&panel { compatible = \"jutouch,jt070tm023\", \"panel-lvds\"; };");
	shell("rm /etc/modprobe.d/lvds.conf");
	WAIT_FOR(sim_flag("display/lit"), 3000);
	CHECK_HAS(shell("readlink " PANEL_DEVICE "/driver"), "jutouch");
}

#define STM32_DSI_CHAIN \
	"&{/} { dsi { compatible = \"st,stm32-dsi\"; port { dsi_out: endpoint { }; }; }; }; " \
	"&transmitter { compatible = \"ti,sn65dsi84\", \"lvds-encoder\"; }; " \
	"&transmitter_in { remote-endpoint = <&dsi_out>; };"

TEST(hosts, stretched_line_is_named)
{
	sim_write("plug_display", "jt");
	board_describe("jt-panel", STM32_DSI_CHAIN);
	CHECK_HAS(kernel_log(), "the DSI host runs 20% fast, which is outside the datasheet");
	WAIT_FOR(sim_flag("display/lit"), 3000);
	CHECK_HAS(shell("panelkit doctor; true"), "1612 clocks a line, allowed 1400");
}

TEST_EACH(hosts, doctor_names_a_reversed_host,
	  "st,stm32mp25-lvds allwinner,sun7i-a20-tcon0 ti,am65x-dss")
{
	char *host = text("&transmitter { compatible = \"%s\", \"lvds-encoder\"; };",
			  variant);
	bool fixed = is(variant, "ti,am65x-dss") && strverscmp(shell("uname -r"), "6.17") >= 0;

	for (int cured = 0; cured <= 1; cured++) {
		sim_write("plug_display", "pt");
		board_describe("pt-panel", text("%s &lcd_vdd { %s };", host,
						cured ? "regulator-always-on;" : ""));
		WAIT_FOR(sim_flag("display/lit"), 3000);
		CHECK_EQ(count_lines_with(shell("panelkit doctor; true"),
					  cured ? "breaks both 50 ms limits" : "[reversed-order]"),
			 !fixed);
		board_forget();
	}
	forgive();
}
