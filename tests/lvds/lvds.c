// SPDX-License-Identifier: GPL-2.0
/* The two LVDS panels, behind the stock pl111 and lvds-encoder drivers. */

#include "../lib/board.h"
#include "../lib/kms.h"
#include "../lib/power.h"

#define PANEL		"/sys/bus/platform/devices/panel"
#define BRIGHTNESS	"/sys/class/backlight/backlight/brightness"

static void describe(const char *module, const char *properties)
{
	sim_write("plug_display", "%s", module);
	board_describe(text("%s-panel", module), text("&panel { %s };", properties));
}

static void start(const char *module, const char *properties)
{
	describe(module, properties);
	WAIT_FOR(sim_flag("display/lit"), 3000);
}

static void blank(bool on)
{
	write_file("/sys/class/graphics/fb0/blank", on ? "4" : "0", 1);
}

static void check_dark_and_unpowered(void)
{
	CHECK(!sim_pin(PIN_LED_EN) && !sim_pin(PIN_VLED) && !sim_pin(PIN_LCD_VDD));
	CHECK_EQ(sim_get("display/duty_permille"), 0);
}

TEST_EACH(lvds, connector_is_as_the_datasheet_says, "jt pt")
{
	bool jt = is(variant, "jt");
	struct kms kms;

	start(variant, "");
	kms = kms_open();
	CHECK_HAS(kms_mode_text(&kms.mode), jt ? "51200 1024/1184/1204/1344 600/612/615/635" :
					     "33260 800/840/968/1056 480/490/492/525");
	CHECK_EQ(kms.mode.vrefresh, 60);
	CHECK_EQ(kms.mode.flags, DRM_MODE_FLAG_NHSYNC | DRM_MODE_FLAG_NVSYNC);
	CHECK_EQ(kms.connector->connector_type, DRM_MODE_CONNECTOR_LVDS);
	CHECK_EQ(kms.connector->mmWidth, jt ? 154 : 152);
	CHECK_EQ(kms.connector->mmHeight, jt ? 86 : 91);
	/* RGB888_1X7X4_SPWG or RGB666_1X7X3_SPWG; DE high */
	CHECK_HAS(sim_read("host_view"), jt ? "bpc 8 format 0x1011 flags 0x2\n" :
					      "bpc 6 format 0x1010 flags 0x2\n");
}

TEST_EACH(lvds, quick_blanking_keeps_every_limit, "jt pt")
{
	start(variant, "");
	for (int i = 0; i < 8; i++) {
		blank(true);
		check_dark_and_unpowered();
		sleep_ms(i % 2 ? random_below(1200) : 0);
		blank(false);
		CHECK(sim_flag("display/lit"));
	}
	check_power_cycles(variant, 8);
}

TEST(lvds, only_the_rest_of_the_off_time_is_slept)
{
	static const int waits[] = { 0, 500, 2000 };

	start("jt", "");
	for (size_t i = 0; i < ARRAY_SIZE(waits); i++) {
		long long due, asked;

		blank(true);
		due = last_edge_us("VDD 0") + 800000;
		sleep_ms(waits[i]);
		asked = now_us();
		blank(false);
		/* The host takes some tens of milliseconds to get to the panel. */
		if (waits[i] < 800)
			CHECK_IN(last_edge_us("VDD 1") - due, 0, 5000);
		else
			CHECK_IN(last_edge_us("VDD 1") - asked, 0, 100000);
	}
}

TEST_EACH(lvds, suspend_keeps_every_limit, "jt pt")
{
	start(variant, "");
	suspend_for(3);
	WAIT_FOR(sim_flag("display/lit"), 2000);
	suspend_for(2);
	WAIT_FOR(sim_flag("display/lit"), 2000);
	check_power_cycles(variant, 2);
}

TEST_EACH(lvds, failed_supply_leaves_it_dark, "rail-lcd rail-led")
{
	int edges;

	start("jt", "");
	blank(true);
	edges = count_lines_with(sim_read("display/trace"), "PWM");

	sim_set(text("failures/%s", variant), 1);
	blank(false);
	CHECK_HAS(kernel_log(), "-supply did not switch on");
	CHECK(!sim_pin(PIN_VLED) && !sim_pin(PIN_LED_EN));
	blank(true);
	CHECK_EQ(count_lines_with(sim_read("display/trace"), "PWM"), edges);

	/* The host starts its link even though prepare failed. No other rule may be broken. */
	CHECK(is(forgive(), is(variant, "rail-lcd") ? "link is on without VDD\n" : ""));

	blank(false);
	CHECK(sim_flag("display/lit"));
}

TEST_EACH(lvds, a_panel_that_goes_away_is_left_off, "jt pt")
{
	start(variant, "");
	/* The host suspends before its transmitter only as its consumer. */
	CHECK(exists("/sys/class/devlink/platform:lvds-encoder--amba:10020000.display-controller"));
	unbind(PANEL);
	check_dark_and_unpowered();

	rebind(PANEL);
	WAIT_FOR(sim_flag("display/lit"), 4000);
	unload(is(variant, "jt") ? "panel_jutouch_jt070tm023" : "panel_ptec_pt804870g");
	check_dark_and_unpowered();
	check_power_cycles(variant, 2);
}

TEST(lvds, it_switches_itself_off_if_its_host_does_not)
{
	sim_write("plug_display", "jt");
	board_describe("jt-panel", "&transmitter { status = \"disabled\"; };");
	sim_write("light_panel", "/panel");
	CHECK(sim_flag("display/lit"));
	unbind(PANEL);
	check_dark_and_unpowered();
	/* This host has no link at all. */
	forgive();
}

TEST(lvds, enable_gpio_can_be_the_power_switch)
{
	sim_write("plug_display", "pt");
	/* The driver takes this GPIO as low since the kernel started, which was long ago. */
	sleep_ms(1000);
	board_describe("pt-panel",
		       text("&lcd_vdd { /delete-property/ gpio; }; "
			    "&panel { enable-gpios = <&gpio %d 0>; };",
			    PIN_LCD_VDD));
	WAIT_FOR(sim_flag("display/lit"), 3000);
	blank(true);
	blank(false);
	check_power_cycles("pt", 1);
}

TEST(lvds, every_brightness_is_within_the_converters_limits)
{
	start("jt", "");
	CHECK_EQ(atoi(read_file("/sys/class/backlight/backlight/max_brightness", NULL)), 96);
	for (int level = 0; level <= 96; level++) {
		char *value = text("%d", level);

		write_file(BRIGHTNESS, value, strlen(value));
		CHECK_EQ(sim_get("display/duty_permille"), level ? (level + 4) * 10 : 0);
	}
}

TEST(lvds, overrides_reach_the_host)
{
	struct kms kms;

	start("pt",
	      text("data-mapping = \"jeida-24\"; rotation = <90>; %s",
		   timing_node(30000000, "800/100/20/80", "480/10/5/5", "hsync-active = <1>;")));
	kms = kms_open();
	CHECK_HAS(kms_mode_text(&kms.mode), "30000 800/900/920/1000 480/490/495/500");
	CHECK_EQ(kms.mode.flags, DRM_MODE_FLAG_PHSYNC | DRM_MODE_FLAG_NVSYNC);
	/* In 6.1, pl111's connector does not ask the panel. 3 is "right side up". */
	if (!is_linux_6_1())
		CHECK_EQ(kms_connector_property(&kms, "panel orientation"), 3);
	CHECK_HAS(sim_read("host_view"), "bpc 6 format 0x1012");
}

TEST(lvds, bad_devicetrees_are_refused_by_name)
{
	const struct {
		const char *module, *properties, *message;
	} cases[] = {
		{ "jt", timing_node(74250000, "1024/160/20/140", "600/12/3/20", ""),
		  "clock-frequency is 74250000, allowed 44900000 to 63000000" },
		{ "jt", timing_node(51200000, "1024/160/1/160", "600/12/3/20", ""),
		  "hsync-len + hback-porch is 161, allowed 160 to 160" },
		{ "pt", timing_node(33260000, "800/40/128/88", "480/100/2/33", ""),
		  "the vertical total is 615, allowed 490 to 590" },
		{ "pt", "panel-timing { hactive = <800>; };", "panel-timing is incomplete" },
		{ "pt", "data-mapping = \"vesa-24\";", "three pairs need jeida-18 or jeida-24" },
		{ "jt", "data-mapping = <24>;", "data-mapping is none of" },
		{ "jt", "rotation = <45>;", "rotation is none of" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		describe(cases[i].module, cases[i].properties);
		CHECK(!is_bound(PANEL));
		CHECK_HAS(kernel_log(), cases[i].message);
		CHECK(is(sim_read("display/trace"), ""));
		board_forget();
	}
}

TEST_EACH(lvds, judge_catches_mainline_panel_lvds, "jt pt")
{
	bool jt = is(variant, "jt");
	char *broken;

	sim_write("plug_display", "%s", variant);
	board_describe(text("%s-panel", variant),
		       text("&panel { compatible = \"panel-lvds\"; data-mapping = \"vesa-24\"; "
			    "width-mm = <154>; height-mm = <86>; %s }; %s",
			    jt ? timing_node(51200000, "1024/160/20/140", "600/12/3/20", "") :
				 timing_node(33260000, "800/40/128/88", "480/10/2/33", ""),
			    jt ? "&backlight { power-supply = <&vled>; };" : ""));
	WAIT_FOR(sim_flag("display/lit"), 3000);
	blank(true);
	blank(false);
	board_forget();

	broken = forgive();
	CHECK_HAS(broken, "link to backlight");
	CHECK_HAS(broken, "backlight off to link off");
	CHECK_HAS(broken, "VDD off to VDD on");
}

TEST(lvds, judge_catches_a_bad_backlight_node)
{
	char *broken;

	sim_write("plug_display", "jt");
	board_describe("jt-panel",
		       "&backlight { pwms = <&pwm 0 40000 0>; brightness-levels = <0 100>; "
		       "default-brightness-level = <2>; /delete-property/ post-pwm-on-delay-ms; };");
	WAIT_FOR(sim_flag("display/lit"), 3000);
	board_forget();

	broken = forgive();
	CHECK_HAS(broken, "outside 100 Hz to 20 kHz");
	CHECK_HAS(broken, "at least 5 %");
	CHECK_HAS(broken, "PWM on to EN");
}

TEST(lvds, judge_catches_vdd_that_stays_on_without_a_link)
{
	start("pt", "");
	sim_set("tied_high", 1 << PIN_LCD_VDD);
	blank(true);
	sleep_ms(60);
	sim_set("tied_high", 0);
	CHECK_HAS(sim_read("broken"), "over 50 ms without a link");
	CHECK_HAS(forgive(), "link off to VDD off");
}
