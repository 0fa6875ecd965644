// SPDX-License-Identifier: GPL-2.0
/*
 * How Linux takes an LVDS panel over from the boot loader. The panel's model judges
 * every edge from power-on, and any broken rule fails the test.
 */

#include <glob.h>

#include "../lib/kms.h"
#include "../lib/loader.h"
#include "../lib/power.h"

#define PANEL		"/sys/bus/platform/devices/panel"
#define DISPLAY_CONTROLLER "/sys/bus/amba/devices/10020000.display-controller"
#define BRIGHTNESS	"/sys/class/backlight/panel/brightness"

#define EVERY_STATE	"jt-off jt-lit jt-dark jt-vdd pt-off pt-lit pt-dark pt-vdd"
#define VDD_AS_GPIO \
	"&lcd_vdd { /delete-property/ gpio; /delete-property/ off-on-delay-us; }; " \
	"&panel { enable-gpios = <&gpio 0 0>; }; "
#define NO_OFF_ON_DELAY	"&lcd_vdd { /delete-property/ off-on-delay-us; }; "

/* @variant is MODULE-STATE. */
static struct lvds_board board_for(const char *variant, enum lvds_host host)
{
	return (struct lvds_board) {
		.module = strndup(variant, 2), .state = variant + 3, .host = host,
	};
}

static char *edges(void)
{
	return sim_read("display/trace");
}

/* The edges that came after @earlier, without their times: "EN 0, PWM 0, " */
static char *edges_since(const char *earlier)
{
	char *rest = edges() + strlen(earlier), *line, *list = "";

	while ((line = strsep(&rest, "\n")) && *line)
		list = text("%s%s, ", list, strchr(line, ' ') + 1);
	return list;
}

static void check_edges(const char *earlier, const char *wanted)
{
	if (!is(edges_since(earlier), wanted))
		FAIL("the edges are \"%s\", wanted \"%s\"", edges_since(earlier), wanted);
}

static char *going_dark(const struct lvds_board *board)
{
	if (!is(board->state, "lit"))
		return "";
	return is(board->module, "jt") ? "EN 0, PWM 0, VLED 0, " : "EN 0, PWM 0, ";
}

static char *lighting_up(const struct lvds_board *board)
{
	return is(board->module, "jt") ? "VLED 1, PWM 1, EN 1, " : "PWM 1, EN 1, ";
}

/* Returns the boot loader's edges. The panel is bound then, and the host is not. */
static char *boot(const struct lvds_board *board)
{
	char *by_loader;

	loader_run_lvds(board);
	by_loader = edges();
	loader_start_linux(board);
	shell("coldplug");
	CHECK(is_bound(PANEL));
	return by_loader;
}

/* A boot loader that leaves VDD alone has broken T2 itself, before any driver can act. */
static void forgive_the_boot_loader(const struct lvds_board *board)
{
	if (is(board->state, "vdd"))
		CHECK(is(forgive(), "VDD is on for over 50 ms without a link\n"));
}

static void check_screen(const struct picture *wanted)
{
	struct picture shown = picture_shown();

	CHECK(sim_flag("display/lit"));
	CHECK(pictures_match(&shown, wanted, RGB888_BITS, 0, true));
}

static void check_logo(const char *module)
{
	struct picture logo = loader_logo(module);

	check_screen(&logo);
	CHECK_EQ(sim_get("display/duty_permille"), LOADER_DUTY_PERMILLE);
}

/* Does the first modeset, as an application would. */
static struct kms show_application(void)
{
	struct kms kms = kms_open();
	struct picture drawn = picture_new(kms.mode.hdisplay, kms.mode.vdisplay);
	struct buffer buffer = kms_buffer(&kms, DRM_FORMAT_XRGB8888);

	paint_text(&drawn, (struct rect) { 0, 0, 320, 64 }, 0xffffff, 0x204080);
	kms_show(&kms, &buffer, &drawn);
	check_screen(&drawn);
	return kms;
}

/* Only a host that has done a modeset can stop the link when the test ends. */
static void let_the_host_claim_it(void)
{
	struct buffer buffer;
	struct kms kms;

	loader_release_host();
	kms = kms_open();
	buffer = kms_buffer(&kms, DRM_FORMAT_XRGB8888);
	kms_commit(&kms, &buffer, NULL, 0);
}

static void report_dark_time(void)
{
	printf("# dark for %lld ms\n", (last_edge_us("EN 1") - last_edge_us("EN 0")) / 1000);
}

static int users_of(const char *regulator)
{
	glob_t found;

	CHECK(!glob(text("/sys/bus/platform/devices/%s/regulator/*/num_users", regulator), 0, NULL,
		    &found));
	return atoi(read_file(found.gl_pathv[0], NULL));
}

/* The core does this once, 30 s after the kernel starts, so this test must come first. */
TEST(handover_lvds, logo_stays_when_unused_supplies_are_cut)
{
	struct lvds_board board = board_for("jt-lit", HOST_RESTARTS_LINK);
	char *by_loader;

	board.changes = text("&{/} { regulator-unused { compatible = \"regulator-fixed\"; "
			     "regulator-name = \"unused\"; regulator-boot-on; "
			     "gpio = <&gpio %d 0>; enable-active-high; }; };", PIN_CTP_VDD);
	by_loader = boot(&board);
	CHECK(sim_pin(PIN_CTP_VDD));
	WAIT_FOR(!sim_pin(PIN_CTP_VDD), 40000);
	sleep_ms(1000);

	check_edges(by_loader, "");
	check_logo("jt");
	let_the_host_claim_it();
}

TEST_EACH(handover_lvds, only_a_boot_on_regulator_keeps_its_pin_high, "boot-on plain")
{
	bool boot_on = is(variant, "boot-on");

	loader_drive_pin(PIN_LCD_VDD, true);
	CHECK(sim_pin(PIN_LCD_VDD));
	board_describe("lcd-supply", boot_on ? BOOT_ON("lcd_vdd") : "");
	CHECK_EQ(sim_pin(PIN_LCD_VDD), boot_on);
}

TEST_EACH(handover_lvds, cold_start_adds_no_off_time, "jt-off pt-off")
{
	struct lvds_board board = board_for(variant, HOST_WITH_GPIO);
	long long power_on, probe, waits_us = is(board.module, "jt") ? 230000 : 510000;
	long long in_probe, in_host, in_sequence;

	loader_run_lvds(&board);
	power_on = now_us();
	loader_start_linux(&board);
	loader_release_host();
	/* It defers now, and so probes by itself when the panel appears, as on a real board. */
	rebind(DISPLAY_CONTROLLER);
	CHECK_IN(now_us() - power_on, 0, 1500000);
	sleep_ms(1500 - (now_us() - power_on) / 1000);
	shell("modprobe panel-%s",
	      is(board.module, "jt") ? "jutouch-jt070tm023" : "ptec-pt804870g");
	sleep_ms(waits_us / 1000);
	WAIT_FOR(sim_flag("display/lit"), 3000);

	probe = field(SIM "panel_probe", "start_us");
	in_probe = field(SIM "panel_probe", "end_us") - probe;
	in_host = last_edge_us("VDD 1") - probe - in_probe;
	in_sequence = last_edge_us("EN 1") - last_edge_us("VDD 1");
	printf("# probe %lld us, host %lld us, VDD to light %lld us\n", in_probe, in_host,
	       in_sequence);
	CHECK_IN(in_sequence, waits_us, waits_us * 115 / 100);
	/* The host takes about 80 ms with any panel driver. An off time would add 800 or more. */
	CHECK_IN(in_probe + in_host, 0, 200000);
}

TEST_EACH(handover_lvds, probe_is_asynchronous_and_makes_no_edge, EVERY_STATE)
{
	struct lvds_board board = board_for(variant, HOST_RESTARTS_LINK);
	char *by_loader;

	switch_console_off();
	by_loader = boot(&board);
	CHECK_EQ(field(SIM "panel_probe", "async"), 1);
	/* The regulator core cuts only a supply that has no user. */
	CHECK_EQ(users_of("regulator-lcd"), !is(board.state, "off"));
	if (is(board.module, "jt"))
		CHECK_EQ(users_of("regulator-vled"), is(board.state, "lit"));

	loader_release_host();
	CHECK(exists("/dev/dri/card0") || exists("/dev/dri/card1"));
	sleep_ms(1000);
	check_edges(by_loader, "");
	if (is(board.state, "lit"))
		check_logo(board.module);
	forgive_the_boot_loader(&board);

	let_the_host_claim_it();
	/* Nothing in Linux can tell VDD alone from a dark panel, so VDD has stayed on. */
	if (is(board.state, "vdd")) {
		CHECK_EQ(count_lines_with(sim_read("broken"), "\n"), 1);
		CHECK_HAS(forgive(), "VDD on to link (T1,T2)");
	}
}

TEST_EACH(handover_lvds, transmitter_with_a_gpio_gets_the_whole_sequence, EVERY_STATE)
{
	struct lvds_board board = board_for(variant, HOST_WITH_GPIO);
	char *by_loader = boot(&board), *going_off = "link 0, VDD 0, ";

	check_edges(by_loader, "");
	forgive_the_boot_loader(&board);
	loader_release_host();
	WAIT_FOR(sim_flag("display/lit"), 3000);

	if (is(board.state, "off"))
		going_off = "";
	if (is(board.state, "vdd"))
		going_off = "VDD 0, ";
	check_edges(by_loader, text("%s%sVDD 1, link 1, %s", going_dark(&board), going_off,
				    lighting_up(&board)));
	if (is(board.state, "lit")) {
		report_dark_time();
		show_application();
	}
}

TEST_EACH(handover_lvds, vdd_stays_on_while_the_link_restarts, "jt-lit jt-dark pt-lit pt-dark")
{
	struct lvds_board board = board_for(variant, HOST_RESTARTS_LINK);
	char *by_loader = boot(&board);
	struct kms kms;

	loader_release_host();
	WAIT_FOR(strstr(edges_since(by_loader), "EN 1"), 3000);
	check_edges(by_loader,
		    text("%slink 0, link 1, %s", going_dark(&board), lighting_up(&board)));
	if (is(board.state, "lit")) {
		report_dark_time();
		CHECK_EQ(sim_get("display/duty_permille"), LOADER_DUTY_PERMILLE);
	}

	kms = show_application();
	kms_set_active(&kms, false);
	CHECK(!sim_pin(PIN_LCD_VDD) && !sim_pin(PIN_VLED));
	kms_set_active(&kms, true);
	CHECK(sim_flag("display/lit"));
}

/* As i.MX8MP's LCDIF does, which resets itself before the panel is prepared */
TEST_EACH(handover_lvds, link_may_stop_before_prepare, "jt-lit pt-lit")
{
	struct lvds_board board = board_for(variant, HOST_RESTARTS_LINK);
	struct buffer buffer;
	char *by_loader;
	struct kms kms;

	switch_console_off();
	by_loader = boot(&board);
	loader_release_host();
	kms = kms_open();
	buffer = kms_buffer(&kms, DRM_FORMAT_XRGB8888);

	/* One ioctl, so that the time without a link is the host's and not this program's. */
	loader_drive_pin(PIN_LVDS_RUN, false);
	CHECK(!drmModeSetCrtc(kms.fd, kms.crtc, buffer.fb, 0, 0, &kms.connector->connector_id, 1,
			      &kms.mode));
	check_edges(by_loader,
		    text("%slink 0, link 1, %s", going_dark(&board), lighting_up(&board)));
}

TEST_EACH(handover_lvds, no_edge_at_all_if_the_host_keeps_the_link, "jt-lit pt-lit")
{
	struct lvds_board board = board_for(variant, HOST_KEEPS_LINK);
	char *by_loader;

	switch_console_off();
	by_loader = boot(&board);
	loader_release_host();
	check_logo(board.module);
	show_application();
	check_edges(by_loader, "");
	CHECK_EQ(sim_get("display/duty_permille"), LOADER_DUTY_PERMILLE);
}

TEST_EACH(handover_lvds, enable_gpio_keeps_its_level, "pt-lit pt-dark")
{
	struct lvds_board board = board_for(variant, HOST_WITH_GPIO);
	char *by_loader;

	board.changes = VDD_AS_GPIO;
	by_loader = boot(&board);
	check_edges(by_loader, "");
	loader_release_host();
	WAIT_FOR(strstr(edges_since(by_loader), "EN 1"), 3000);
	CHECK_HAS(edges_since(by_loader), "link 0, VDD 0, VDD 1, link 1, ");
}

/* Such a regulator reads as on, and holding it would switch its parent on. */
TEST(handover_lvds, regulator_without_a_gpio_stays_off)
{
	struct lvds_board board = board_for("jt-off", HOST_WITH_GPIO);

	board.changes = "&lcd_vdd { /delete-property/ gpio; }; &vled { /delete-property/ gpio; };";
	boot(&board);
	CHECK_EQ(users_of("regulator-lcd"), 0);
	CHECK_EQ(users_of("regulator-vled"), 0);
}

/* Its probe sets the duty to zero for a moment, and no panel driver can prevent that. */
TEST_EACH(handover_lvds, pwm_backlight_dips_once_at_its_own_probe, "jt-lit pt-lit")
{
	struct lvds_board board = board_for(variant, HOST_WITH_GPIO);
	char *before;

	board.pwm_backlight = true;
	loader_run_lvds(&board);
	before = edges();
	loader_start_linux(&board);
	check_edges(before, "PWM 0, PWM 1, ");
	printf("# the PWM is off for %lld us\n", last_edge_us("PWM 1") - last_edge_us("PWM 0"));
	CHECK(is(forgive(), is(board.module, "jt") ? "EN is on without PWM\n" : ""));

	before = edges();
	shell("coldplug");
	CHECK(is_bound(PANEL));
	check_edges(before, "");
	loader_release_host();
	WAIT_FOR(strstr(edges_since(before), "EN 1"), 3000);
	check_edges(before, text("%slink 0, VDD 0, VDD 1, link 1, %s", going_dark(&board),
				 lighting_up(&board)));
}

/* The transmitter's driver stops the link under the lit panel. Ours then starts afresh. */
TEST(handover_lvds, transmitter_that_probes_first_is_caught_and_recovered_from)
{
	struct lvds_board board = board_for("jt-lit", HOST_WITH_GPIO);
	char *before, *broken;

	loader_run_lvds(&board);
	loader_start_linux(&board);
	loader_release_host();
	sleep_ms(100);
	CHECK_HAS(forgive(), "the backlight is on without VDD and a link");

	before = edges();
	shell("coldplug");
	WAIT_FOR(strstr(edges_since(before), "EN 1"), 3000);
	check_edges(before, "EN 0, PWM 0, VLED 0, VDD 0, VDD 1, link 1, VLED 1, PWM 1, EN 1, ");
	broken = forgive();
	CHECK_HAS(broken, "link off to VDD off");
	CHECK(!strstr(broken, "VDD off to VDD on"));
}

TEST(handover_lvds, probe_that_defers_makes_no_edge)
{
	struct lvds_board board = board_for("jt-lit", HOST_WITH_GPIO);
	char *by_loader;

	/* No driver provides this PWM. The probe has the supplies by then. */
	board.changes = VDD_AS_GPIO "&{/} { late: late { #pwm-cells = <3>; }; }; "
			"&panel { pwms = <&late 0 1000000 0>; };";
	loader_run_lvds(&board);
	by_loader = edges();
	loader_start_linux(&board);
	shell("coldplug");
	CHECK_HAS(read_file("/sys/kernel/debug/devices_deferred", NULL), "cannot get pwms");
	check_edges(by_loader, "");
	check_logo("jt");
}

/* A reset that leaves VDD on, with a devicetree that does not say so: the regulator cuts it. */
TEST_EACH(handover_lvds, off_time_holds_when_the_regulator_cuts_vdd, "with-delay without-delay")
{
	struct lvds_board board = board_for("pt-vdd", HOST_WITH_GPIO);

	board.changes = text("&lcd_vdd { /delete-property/ regulator-boot-on; }; %s",
			     is(variant, "with-delay") ? "" : NO_OFF_ON_DELAY);
	boot(&board);
	forgive_the_boot_loader(&board);
	CHECK(!sim_pin(PIN_LCD_VDD));
	loader_release_host();
	WAIT_FOR(sim_flag("display/lit"), 3000);
	CHECK_IN(last_edge_us("VDD 1") - last_edge_us("VDD 0"), 1000000, 2000000);
}

/* The regulators then cut VDD and VLED under the logo, before our driver is there. */
TEST(handover_lvds, logo_without_boot_on_is_caught_and_recovered_from)
{
	struct lvds_board board = board_for("jt-lit", HOST_WITH_GPIO);
	char *by_loader;

	board.changes = "&lcd_vdd { /delete-property/ regulator-boot-on; }; "
			"&vled { /delete-property/ regulator-boot-on; };";
	by_loader = boot(&board);
	check_edges(by_loader, "VDD 0, VLED 0, EN 0, PWM 0, ");
	loader_release_host();
	WAIT_FOR(sim_flag("display/lit"), 3000);
	CHECK_HAS(forgive(), "link is on without VDD");
	CHECK_IN(last_edge_us("VDD 1") - last_edge_us("VDD 0"), 800000, 2000000);
}

TEST_EACH(handover_lvds, off_time_holds_across_a_reload, "with-delay without-delay gpio")
{
	struct lvds_board board = board_for("pt-off", HOST_WITH_GPIO);

	if (!is(variant, "with-delay"))
		board.changes = is(variant, "gpio") ? VDD_AS_GPIO : NO_OFF_ON_DELAY;
	boot(&board);
	/* The model was powered on after the kernel started, which no real board is. */
	sleep_ms(1000);
	loader_release_host();
	WAIT_FOR(sim_flag("display/lit"), 3000);

	shell("rmmod panel_ptec_pt804870g panel_lvds_sequencer && modprobe panel-ptec-pt804870g");
	shell("settle");
	WAIT_FOR(sim_flag("display/lit"), 3000);
	check_power_cycles("pt", 1);
}

TEST_EACH(handover_lvds, boot_loader_may_switch_vdd_on_right_after_a_reboot, "jt-off pt-off")
{
	struct lvds_board board = board_for(variant, HOST_WITH_GPIO);

	boot(&board);
	loader_release_host();
	WAIT_FOR(sim_flag("display/lit"), 3000);

	/* The host shuts down first. */
	shell("echo 4 >/sys/class/graphics/fb0/blank");
	sim_write("shut_down", "panel");
	loader_drive_pin(PIN_LCD_VDD, true);
	loader_drive_pin(PIN_LCD_VDD, false);
	CHECK_IN(last_edge_us("VDD 1") - last_edge_us("link 0"),
		 is(board.module, "jt") ? 800000 : 1000000, 1100000);
}

TEST(handover_lvds, own_backlight_keeps_the_converters_limits)
{
	struct lvds_board board = board_for("jt-off", HOST_WITH_GPIO);

	boot(&board);
	/* This must not light a panel that is off. */
	shell("echo 76 >" BRIGHTNESS);
	CHECK(is(edges(), ""));

	loader_release_host();
	WAIT_FOR(sim_flag("display/lit"), 3000);
	CHECK_EQ(atoi(read_file("/sys/class/backlight/panel/max_brightness", NULL)), 96);
	for (int level = 0; level <= 96; level++) {
		char *value = text("%d", level);

		write_file(BRIGHTNESS, value, strlen(value));
		CHECK_EQ(sim_get("display/duty_permille"), level ? (level + 4) * 10 : 0);
		CHECK_EQ(sim_pin(PIN_LED_EN), level > 0);
	}
}

TEST(handover_lvds, own_backlight_needs_no_enable_line)
{
	struct lvds_board board = board_for("pt-lit", HOST_WITH_GPIO);
	char *by_loader;

	board.changes = "&panel { /delete-property/ led-enable-gpios; };";
	by_loader = boot(&board);
	check_edges(by_loader, "");
	loader_release_host();
	WAIT_FOR(strstr(edges_since(by_loader), "PWM 1"), 3000);
	check_edges(by_loader, "PWM 0, link 0, VDD 0, VDD 1, link 1, PWM 1, ");
	CHECK_EQ(sim_get("display/duty_permille"), LOADER_DUTY_PERMILLE);

	sim_set("pwm_must_stop_for_suspend", 1);
	suspend_for(3);
	WAIT_FOR(sim_flag("display/lit"), 3000);
	CHECK_EQ(sim_get("display/duty_permille"), LOADER_DUTY_PERMILLE);
}

TEST(handover_lvds, own_backlight_goes_off_if_the_host_ignores_a_shutdown)
{
	struct lvds_board board = board_for("jt-off", HOST_WITH_GPIO);
	char *before;

	boot(&board);
	loader_release_host();
	WAIT_FOR(sim_flag("display/lit"), 3000);
	before = edges();
	sim_write("shut_down", "panel");
	check_edges(before, "EN 0, PWM 0, ");
}

TEST(handover_lvds, bad_backlight_properties_are_refused_by_name)
{
	static const char *const cases[][2] = {
		{ "pwms = <&pwm 0 49999 0>;", "period is 49999 ns, allowed 50000 to 10000000" },
		{ "pwms = <&pwm 0 10000001 0>;", "period is 10000001 ns" },
		{ "backlight = <&backlight>;", "backlight and pwms are both given" },
	};
	struct lvds_board board = board_for("jt-off", HOST_WITH_GPIO);

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		board.changes = text("&panel { %s };", cases[i][0]);
		loader_run_lvds(&board);
		loader_start_linux(&board);
		shell("coldplug");
		CHECK(!is_bound(PANEL) && is(edges(), ""));
		CHECK_HAS(kernel_log(), cases[i][1]);
		board_forget();
		unload("panel_jutouch_jt070tm023");
	}
}

/* With no host, nothing in Linux can stop the link. The reset, or the SoC's sleep, does. */
TEST_EACH(handover_lvds, unclaimed_panel_goes_dark_in_time, "shutdown suspend")
{
	struct lvds_board board = board_for("jt-lit", HOST_RESTARTS_LINK);
	char *by_loader = boot(&board);

	if (is(variant, "shutdown"))
		sim_write("shut_down", "panel");
	else
		suspend_for(2);
	check_edges(by_loader, going_dark(&board));
	sim_set("tied_low", 1 << PIN_LVDS_RUN);
	sim_set("tied_low", 1 << PIN_LVDS_RUN | 1 << PIN_LCD_VDD);
}

TEST(handover_lvds, unbinding_an_unclaimed_panel_switches_it_off)
{
	struct lvds_board board = board_for("jt-lit", HOST_WITH_GPIO);
	char *by_loader = boot(&board);

	unbind(PANEL);
	check_edges(by_loader, "EN 0, PWM 0, VLED 0, VDD 0, ");
	/* No driver is there to stop the link. */
	CHECK(is(forgive(), "link is on without VDD\n"));
}
