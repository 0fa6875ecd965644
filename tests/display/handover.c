// SPDX-License-Identifier: GPL-2.0
/* From a boot loader's logo or a cold chip to the first picture, and back after a blank. */

#include <fcntl.h>
#include <glob.h>
#include <unistd.h>

#include "../lib/display.h"
#include "../lib/logo.h"
#include "../lib/witness.h"

#define CHIPS		"lt768x ra8876 ra8875"
#define SUPPLY_ON	BOOT_ON("lcd_vdd")
#define LOGO_PERMILLE	392
#define CANNOT_KEEP	"cannot keep the boot loader's picture"

static struct logo_loader loader;
static struct picture logo;

static void plug(const char *chip, enum logo_panel panel)
{
	switch_console_off();
	sim_write("plug_display", "%s", chip);
	loader = logo_loader(chip, panel);
}

static void start_watching(void)
{
	sim_set("display/resets", 0);
	sim_set("display/flickers", 0);
	sim_set("display/darkenings", 0);
	sim_set("display/seen_writes", 0);
}

static void show_logo(void)
{
	logo = logo_show(&loader);
	start_watching();
}

static char *node(const char *properties)
{
	return text("&display { %s %s %s };", compatible(loader.chip), properties,
		    logo_timing_node(&loader));
}

static void boot(const char *properties)
{
	board_describe("wks-spi", text(SUPPLY_ON "%s", node(properties)));
}

static uint32_t shown_bits(void)
{
	return loader.bits_per_pixel == 24 ? RGB888_BITS : RGB565_BITS;
}

/* The model counts an edge on the supply or on the reset line as a reset. */
static void check_undisturbed(void)
{
	CHECK(sim_flag("display/lit") && sim_pin(PIN_LCD_VDD) && sim_pin(PIN_LCD_RST));
	CHECK_EQ(sim_get("display/resets"), 0);
	CHECK_EQ(sim_get("display/flickers"), 0);
	CHECK_EQ(sim_get("display/darkenings"), 0);
}

static void check_logo_is_kept(void)
{
	struct picture shown = scanout();
	char *log = kernel_log();

	if (strstr(log, CANNOT_KEEP))
		FAIL("%s", log);
	CHECK_HAS(driver_says("error"), "none");
	check_undisturbed();
	CHECK_EQ(sim_get("display/seen_writes"), 0);
	CHECK(pictures_match(&shown, &logo, shown_bits(), 0, true));
}

static struct display open_client(void)
{
	struct display display = { .kms = kms_open(), .bits = shown_bits() };

	display.buffer = kms_buffer(&display.kms, DRM_FORMAT_XRGB8888);
	display.drawn = picture_new(display.kms.mode.hdisplay, display.kms.mode.vdisplay);
	return display;
}

static struct display commit_first_frame(void)
{
	struct display display = open_client();

	paint_noise(&display.drawn, whole(&display.drawn));
	display_flip(&display);
	CHECK_PICTURE(&display);
	return display;
}

/* The first frame must be drawn out of sight, and shown between two refreshes. */
static struct display replace_logo(void)
{
	struct display display = commit_first_frame();

	check_undisturbed();
	CHECK_EQ(sim_get("display/seen_writes"), 0);
	if (!is(loader.chip, "ra8875")) {
		CHECK_EQ(sim_get("display/flips"), 1);
		CHECK_EQ(sim_get("display/flips_in_scan"), 0);
	}
	return display;
}

/* The picture must have been complete for a whole frame before the light came on. */
static void check_clean_light(void)
{
	CHECK_EQ(sim_get("display/early_light"), 0);
	CHECK_IN(sim_get("display/steady_us"), field(SCAN, "period_ns") / 1000, 10000000);
}

static void check_full_start(int duty_permille)
{
	struct display display;

	CHECK(!sim_flag("display/lit"));
	CHECK(sim_get("display/resets") > 0);
	sim_set("display/early_light", 0);
	display = commit_first_frame();
	check_clean_light();
	CHECK_IN(field(SCAN, "duty_permille"), duty_permille, duty_permille + 3);
	display_stop(&display);
	CHECK(is(sim_read("broken"), ""));
}

TEST_EACH(handover_display, logo_stays_until_the_first_commit, CHIPS)
{
	struct display display;

	plug(variant, LOGO_SMALL_PANEL);
	show_logo();
	witness_start();
	boot("");
	check_logo_is_kept();
	CHECK_EQ(atoi(read_file("/sys/class/backlight/spi0.0/brightness", NULL)), 100);
	CHECK(driver_count("fill_usable") && driver_count("copy_usable"));
	CHECK_EQ(driver_count("engine_test_due"), 0);

	display = replace_logo();
	sleep_ms(50);
	/* The panel has shown two pictures, and nothing between them. */
	CHECK_EQ(witness_report()->count, 2);

	/* The logo's page is now used like any other. */
	for (int round = 0; round < 4; round++)
		display_exercise(&display);
	check_undisturbed();

	kms_set_active(&display.kms, false);
	kms_set_active(&display.kms, true);
	CHECK_PICTURE(&display);
	CHECK_IN(field(SCAN, "duty_permille"), LOGO_PERMILLE, LOGO_PERMILLE + 3);
}

TEST_EACH(handover_display, wks_module, "lt768x ra8876")
{
	plug(variant, LOGO_LARGE_PANEL);
	sim_set("display/pwm_channel", 1);
	loader.pwm_channel = 1;
	show_logo();
	board_describe("wks-spi", SUPPLY_ON);
	check_logo_is_kept();
	CHECK_HAS(driver_says("chip"), is(variant, "lt768x") ? "LT768x" : "RA8876");
	CHECK_EQ(driver_count("pages"), 13);
	replace_logo();
}

static void check_parallel_bus(const char *chip, int width, const char *wiring)
{
	struct display display;

	plug(chip, LOGO_SMALL_PANEL);
	loader.h.active = 64;
	loader.v.active = 64;
	loader.parallel_width = width;
	show_logo();
	sim_set("parallel/width", width);
	board_describe_only("wks-parallel", text(SUPPLY_ON "%s", node(wiring)));
	load("ra887x-parallel-hooked");
	check_logo_is_kept();
	CHECK(driver_count("expand_usable") && driver_count("copy_usable"));

	display = replace_logo();
	display_stop(&display);
	CHECK(is(sim_read("broken"), ""));
	sim_write("clear", "1");
}

TEST_EACH(handover_display, parallel_buses, CHIPS)
{
	check_parallel_bus(variant, 8, EXTERNAL_BUS);
	check_parallel_bus(variant, 16, EXTERNAL_BUS " reg-io-width = <2>;");
	check_parallel_bus(variant, 8, wire_gpio_bus(8080, 8, true));
	check_parallel_bus(variant, 16, wire_gpio_bus(6800, 16, false));
}

TEST_EACH(handover_display, board, "bare pulled-up 3-wire 24-bits polled slow-reads wrong-copy")
{
	const char *properties = "";
	struct display display;

	plug("lt768x", LOGO_SMALL_PANEL);
	if (is(variant, "bare")) {
		properties = NO_SUPPLY_OR_RESET;
	} else if (is(variant, "pulled-up")) {
		loader.drives_reset = false;
	} else if (is(variant, "3-wire")) {
		strap_three_wires();
		properties = "spi-3wire;";
	} else if (is(variant, "24-bits")) {
		loader.bits_per_pixel = 24;
		properties = "raio,bits-per-pixel = <24>;";
	} else if (is(variant, "polled")) {
		properties = NO_INTERRUPT;
	} else if (is(variant, "slow-reads")) {
		sim_set("spi/read_hz", 5000000);
	} else {
		sim_set("display/wrong_ops", 4);
	}

	show_logo();
	boot(properties);
	check_logo_is_kept();
	CHECK_EQ(driver_count("copy_usable"), !is(variant, "wrong-copy"));
	display = replace_logo();
	display_exercise(&display);
}

/* The backlight's driver probes first, and has the light on or off by the time that ours does. */
TEST_EACH(handover_display, host_backlight, "on off")
{
	plug("lt768x", LOGO_SMALL_PANEL);
	sim_set("display/host_backlight", 1);
	loader.brightness = 0;
	logo = logo_show(&loader);
	board_describe_only("wks-spi", text(SUPPLY_ON HOST_BACKLIGHT "%s", node("")));
	shell("echo %d >/sys/class/backlight/backlight/bl_power", is(variant, "on") ? 0 : 4);
	start_watching();
	shell("coldplug");

	if (is(variant, "on")) {
		check_logo_is_kept();
		replace_logo();
		/* The chip's own PWM runs too. */
		CHECK(logo_read(&loader, 0x86));
	} else {
		CHECK_HAS(kernel_log(), CANNOT_KEEP ": the backlight is off");
		check_full_start(1000);
	}
}

TEST(handover_display, console_replaces_the_logo)
{
	sim_write("plug_display", "lt768x");
	loader = logo_loader("lt768x", LOGO_SMALL_PANEL);
	show_logo();
	boot("");
	WAIT_FOR(sim_get("display/flips"), 1000);
	check_undisturbed();
	CHECK_EQ(sim_get("display/flips_in_scan"), 0);
}

/* All of its memory is on show, so the engine's test has to wait for a dark screen. */
TEST(handover_display, ra8875_with_one_layer)
{
	bool divided = board_has_habit("spi-bcm2835") || board_has_habit("spi-stm32");
	struct display display;
	long long wire_ps;

	plug("ra8875", LOGO_ONE_LAYER_PANEL);
	show_logo();
	boot("");
	check_logo_is_kept();
	CHECK_EQ(driver_count("engine_test_due"), 1);

	/* The driver asks for 20 MHz, and a host's divider may give less. */
	CHECK_IN(sim_get("spi/fastest_hz"), divided ? 12500000 : 20000000, 20000000);
	wire_ps = 8000000000000LL / sim_get("spi/fastest_hz");
	CHECK_IN(driver_count("byte_ps"), wire_ps, wire_ps + 50000);

	display = commit_first_frame();
	display_exercise(&display);
	CHECK(driver_count("copy_ops"));
	check_undisturbed();

	sim_set("display/wrong_ops", 4);
	kms_set_active(&display.kms, false);
	kms_set_active(&display.kms, true);
	CHECK_HAS(kernel_log(), "copy gives a wrong picture");
	CHECK_EQ(driver_count("engine_test_due"), 0);
	CHECK_PICTURE(&display);
	check_clean_light();
}

TEST(handover_display, touch_client_leaves_the_logo_on)
{
	glob_t devices;

	plug("ra8875", LOGO_SMALL_PANEL);
	show_logo();
	boot("raio,resistive-touch;");
	CHECK(!glob("/dev/input/event*", 0, NULL, &devices));
	CHECK(!close(open(devices.gl_pathv[0], O_RDONLY)));
	check_logo_is_kept();
	replace_logo();
}

TEST_EACH(handover_display, logo_with_no_client_ends_at, "unbind suspend")
{
	plug("lt768x", LOGO_SMALL_PANEL);
	show_logo();
	boot("");
	sleep_ms(35000);
	check_logo_is_kept();

	if (is(variant, "unbind"))
		unbind(SPI_DEVICE);
	else
		suspend_for(2);
	CHECK(!sim_pin(PIN_LCD_VDD));
	/* The backlight went off before the supply did. */
	CHECK_EQ(sim_get("display/darkenings"), 1);
}

TEST(handover_display, chip_that_loses_the_logo_is_restarted)
{
	plug("lt768x", LOGO_SMALL_PANEL);
	show_logo();
	boot("");
	sim_write("display/zap", "1");
	sleep_ms(10);
	commit_first_frame();
	check_clean_light();
}

static void check_other_state(const char *chip, uint8_t reg, uint8_t value, const char *message)
{
	char *log;

	plug(chip, LOGO_SMALL_PANEL);
	show_logo();
	logo_write(&loader, reg, value);
	if (is(chip, "ra8875") && reg == 0x89)
		sleep_ms(1);
	boot("");

	log = kernel_log();
	if (message)
		CHECK_HAS(log, text(CANNOT_KEEP ": %s", message));
	else
		CHECK(!strstr(log, CANNOT_KEEP));
	check_full_start(1000);
}

TEST(handover_display, other_states_of_an_lt768x)
{
	check_other_state("lt768x", 0x12, 0x80, NULL);
	check_other_state("lt768x", 0x12, 0xc8, "register 12 is c8, wanted 80");
	check_other_state("lt768x", 0x1e, 0x05, "register 1e is 05, wanted c7");
	check_other_state("lt768x", 0x23, 0x01, "register 23 is 01, wanted 00");
	check_other_state("lt768x", 0x10, 0x84, "register 10 is 84, wanted 04");
	check_other_state("lt768x", 0x85, 0x00, "the backlight is off");
	check_other_state("lt768x", loader.pwm_channel ? 0x8c : 0x88, 0x00, "the backlight is off");
}

TEST(handover_display, other_states_of_an_ra8875)
{
	check_other_state("ra8875", 0x01, 0x00, NULL);
	check_other_state("ra8875", 0x89, 0x03, "register 89 is 03, wanted 02");
	check_other_state("ra8875", 0x20, 0x00, "register 20 is 00, wanted 80");
	check_other_state("ra8875", 0x8a, 0x00, "the backlight is off");
	check_other_state("ra8875", 0x8b, 0x00, "the backlight is off");
}

/* Only a real reset lets the SDRAM be set up again. */
TEST(handover_display, supply_stands_in_for_a_missing_reset_line)
{
	uint8_t sdram_type;

	plug("lt768x", LOGO_SMALL_PANEL);
	show_logo();
	sdram_type = logo_read(&loader, 0xe0);
	logo_write(&loader, 0xe0, 0x21);
	forgive();

	boot("/delete-property/ reset-gpios;");
	CHECK_HAS(kernel_log(), CANNOT_KEEP ": register e0 is 21");
	commit_first_frame();
	CHECK_EQ(logo_read(&loader, 0xe0), sdram_type);
}

TEST_EACH(handover_display, full_start_after, "power-only held-reset other-clock busy no-boot-on")
{
	plug("ra8876", LOGO_SMALL_PANEL);
	if (is(variant, "power-only"))
		logo_power_on(&loader);
	else
		logo_show(&loader);
	start_watching();

	if (is(variant, "held-reset"))
		loader_drive_pin(PIN_LCD_RST, false);
	else if (is(variant, "other-clock"))
		loader.pixel_mhz = 40;
	else if (is(variant, "busy"))
		sim_set("display/stuck_busy", 1);

	if (is(variant, "no-boot-on"))
		board_describe("wks-spi", node(""));
	else
		boot("");
	CHECK_EQ(sim_get("display/resets"), 1);
	check_full_start(1000);
}

TEST_EACH(handover_display, failed_test_gives_the_logo_up, "wires stall memory chip-select")
{
	bool one_layer = is(variant, "chip-select");
	char *log, *warning;

	plug(one_layer ? "ra8875" : "lt768x", one_layer ? LOGO_ONE_LAYER_PANEL : LOGO_SMALL_PANEL);
	if (is(variant, "wires")) {
		sim_set("spi/wire_hz", 21000000);
		warning = "data is corrupted";
	} else if (is(variant, "stall")) {
		sim_set("display/stalled_ops", 4);
		warning = "copy times out";
	} else if (is(variant, "memory")) {
		loader.h.active = 512;
		loader.v = (struct logo_timing) { 288, 200, 40, 40 };
		sim_set("display/fitted_mbit", 32);
		warning = "only 32 Mbit read back";
	} else {
		sim_write("add_habits", "spi-imx-bursts");
		warning = "the chip select drops";
	}

	show_logo();
	boot("");
	/* The tests' own corrupted bytes */
	if (one_layer || is(variant, "wires"))
		forgive();

	log = kernel_log();
	CHECK_EQ(count_lines_with(log, CANNOT_KEEP), 1);
	CHECK_EQ(count_lines_with(log, warning), 1);
	/* The logo's brightness was read before the test, and is kept. */
	check_full_start(LOGO_PERMILLE);
}

TEST_EACH(handover_display, debugfs_lists_what_a_loader_must_set, CHIPS)
{
	unsigned int reg, value, mask, count = 0;
	char *rest, *line;

	plug(variant, LOGO_SMALL_PANEL);
	board_describe("wks-spi", node(""));
	rest = shell("cat /sys/kernel/debug/dri/*/handover");
	board_forget();

	show_logo();
	while ((line = strsep(&rest, "\n"))) {
		if (sscanf(line, "%x %x %x", &reg, &value, &mask) != 3)
			continue;
		CHECK_EQ(logo_read(&loader, reg) & mask, value & mask);
		count++;
	}
	CHECK(count >= 24);
}

TEST_EACH(handover_display, cold_chip_is_started_once, CHIPS)
{
	plug(variant, LOGO_SMALL_PANEL);
	board_describe("wks-spi", node(""));
	CHECK(!sim_flag("display/lit"));
	CHECK_EQ(driver_count("engine_test_due"), 1);
	commit_first_frame();
	CHECK_EQ(sim_get("display/resets"), 1);
	check_clean_light();

	/* The engine was tested behind the first frame. */
	CHECK_EQ(driver_count("engine_test_due"), 0);
	CHECK_EQ(driver_count("expand_usable"), !is(variant, "ra8875"));
	CHECK_EQ(sim_get("display/seen_writes"), 0);
	CHECK_EQ(sim_get("display/flickers"), 0);
}

/* An expansion that loses data at the first rate must not cost a reset. */
TEST_EACH(handover_display, slow_engine_is_paced_out_of_sight, "logo cold")
{
	bool cold = is(variant, "cold");

	plug("lt768x", LOGO_SMALL_PANEL);
	sim_set("display/engine_percent", 25);
	if (!cold)
		show_logo();
	board_describe("wks-spi", text("%s%s", cold ? "" : SUPPLY_ON, node("")));
	commit_first_frame();
	CHECK_IN(driver_count("expansion_hz"), 1, 25000000);
	CHECK_EQ(driver_count("expand_usable"), 1);
	CHECK_EQ(sim_get("display/resets"), cold);
	CHECK_EQ(sim_get("display/seen_writes"), 0);
}

/* The first frame is all text, but must not use the expansion before that is tested. */
TEST_EACH(handover_display, first_frame_survives_a_faulty_engine, "wrong_ops stalled_ops")
{
	struct display display;

	plug("lt768x", LOGO_SMALL_PANEL);
	sim_set(text("display/%s", variant), 2);
	board_describe("wks-spi", node("spi-max-frequency = <1000000>;"));
	display = open_client();
	paint_text(&display.drawn, whole(&display.drawn), 0xffffff, 0x204060);
	display_flip(&display);

	CHECK_PICTURE(&display);
	check_clean_light();
	CHECK_EQ(count_lines_with(kernel_log(), "using uploads instead"), 1);
	CHECK_EQ(driver_count("expand_ops"), 0);
}

TEST(handover_display, cold_chip_with_no_client_is_switched_off)
{
	plug("lt768x", LOGO_SMALL_PANEL);
	board_describe("wks-spi", node(""));
	CHECK_IN(WAIT_FOR(!sim_pin(PIN_LCD_VDD), 12000), 8000, 11000);
	commit_first_frame();
	check_clean_light();
}

/* Returns the bytes that it takes to bring the picture back. */
static int unblank(struct display *display)
{
	int bytes;

	sim_set("spi/bytes", 0);
	kms_set_active(&display->kms, true);
	bytes = sim_get("spi/bytes");
	CHECK_PICTURE(display);
	check_clean_light();
	return bytes;
}

static void check_surviving_memory(const char *chip, const char *changes)
{
	const int frame_bytes = 160 * 96 * 2;
	struct display display;
	long long uploaded;

	plug(chip, LOGO_SMALL_PANEL);
	board_describe("wks-spi", text("%s %s", node(""), changes));
	display = commit_first_frame();
	display_exercise(&display);
	start_watching();

	kms_set_active(&display.kms, false);
	CHECK(!sim_flag("display/lit"));
	CHECK_IN(unblank(&display), 1, 1000);

	uploaded = driver_count("upload_bytes");
	suspend_for(2);
	CHECK_PICTURE(&display);
	check_clean_light();
	CHECK_EQ(driver_count("upload_bytes"), uploaded);
	CHECK_EQ(sim_get("display/darkenings"), 2);
	CHECK_EQ(sim_get("display/resets"), 0);

	/* A change in the dark is sent alone. */
	kms_set_active(&display.kms, false);
	paint_noise(&display.drawn, (struct rect) { 16, 16, 16, 16 });
	kms_draw(&display.buffer, &display.drawn, whole(&display.drawn));
	CHECK_IN(unblank(&display), 16 * 16 * 2, 2000);

	kms_set_active(&display.kms, false);
	sim_write("display/zap", "1");
	sleep_ms(20);
	CHECK(unblank(&display) > frame_bytes / 2);
	display_stop(&display);
}

TEST_EACH(handover_display, surviving_memory_is_not_sent_again, CHIPS)
{
	check_surviving_memory(variant, "&lcd_vdd { regulator-always-on; };");
	sim_set("tied_high", 1 << PIN_LCD_VDD);
	check_surviving_memory(variant, "&display { " NO_SUPPLY " };");
}

/* As after hibernation: the settings are ours again, but the memory is not. */
TEST_EACH(handover_display, firmware_has_drawn_in_the_dark, "display-on display-off")
{
	struct display display;

	plug("lt768x", LOGO_SMALL_PANEL);
	sim_set("tied_high", 1 << PIN_LCD_VDD);
	board_describe("wks-spi", node(NO_SUPPLY));
	display = commit_first_frame();
	kms_set_active(&display.kms, false);

	if (is(variant, "display-on")) {
		logo_write(&loader, 0x12, 0xc0);
	} else {
		loader.brightness = 0;
		logo_show(&loader);
		logo_write(&loader, 0x12, 0x80);
	}
	CHECK(unblank(&display) > 160 * 96 * 2);
}

TEST_EACH(handover_display, probe_does_not_hold_up_the_boot, "spi parallel")
{
	bool spi = is(variant, "spi");
	const char *device = spi ? SPI_DEVICE : "/sys/bus/platform/devices/display";
	long long start;
	size_t size;
	char *overlay;

	plug("lt768x", LOGO_SMALL_PANEL);
	sim_set("tied_high", 1 << PIN_LCD_VDD);
	board_describe(text("wks-%s", variant),
		       node(text(NO_SUPPLY "%s", spi ? "" : wire_gpio_bus(8080, 8, true))));
	sim_write("remove_overlay", "1");
	sim_write("forget_irqs", "1");

	/* The driver is there before the device, as when it is built in. */
	sim_set("display/start_ms", 900);
	overlay = read_file("/tmp/overlay.dtbo", &size);
	start = now_us();
	write_file(SIM "overlay", overlay, size);
	CHECK_IN((now_us() - start) / 1000, 0, 500);

	shell("settle");
	CHECK_IN((now_us() - start) / 1000, 900, 10000);
	CHECK(is_bound(device));
}
