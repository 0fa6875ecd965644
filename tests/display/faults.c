// SPDX-License-Identifier: GPL-2.0
/* The controller driver on a board, a bus or a chip that fails. */

#include <sys/wait.h>
#include <unistd.h>

#include "../lib/display.h"

#define CHIPS "lt768x ra8876 ra8875"
#define PANEL small_panel(160, 96)

static void refused(const char *properties, const char *message)
{
	long long start;

	board_describe_only("wks-spi", text("&display { %s };", properties));
	start = now_us();
	load("ra887x-spi");
	/* A chip that does not answer is asked for a second. */
	CHECK_IN((now_us() - start) / 1000, 0, 1500);

	CHECK_HAS(kernel_log(), message);
	CHECK(!is_bound(SPI_DEVICE) && !sim_pin(PIN_LCD_VDD));
	board_forget();
	unload("ra887x_spi");
}

TEST(display_faults, probe_names_a_fault_of_the_board)
{
	char *ra8875 = text("%s %s", compatible("ra8875"), PANEL);

	refused("", "every read gives 0xff: no chip");
	refused(ra8875, "every read gives 0xff: no chip");

	sim_write("plug_display", "lt768x");
	sim_set("spi/miso_stuck", 1);
	refused("", "MISO stuck low");
	sim_set("spi/miso_stuck", 2);
	refused("", "MISO stuck high; if it is not wired, set write-only");
	sim_set("spi/miso_stuck", 0);
	/* With MISO stuck, the driver cannot see the reset end, and writes too early. */
	forgive();

	sim_set("failures/rail-lcd", 1);
	refused("", "power-supply did not switch on");
	sim_set("display/sdram_dead", 1);
	refused("", "the SDRAM never becomes ready");
	refused(text("%s %s", compatible("ra8876"), PANEL), "an LT768x answers, not an RA8876");
	CHECK(is(forgive(), ""));

	refused(ra8875, "an LT768x or RA8876 answers, not an RA8875");
	sim_write("plug_display", "ra8875");
	refused("", "an RA8875 answers, not an LT768x or RA8876");
	/* To the other family, each index is data. */
	forgive();
}

TEST(display_faults, probe_names_a_fault_of_the_devicetree)
{
	sim_write("plug_display", "lt768x");
	refused(compatible("lt768x"), "panel-timing is required");
	refused(timing_node(148500000, "1024/160/16/140", "600/12/3/20", ""),
		"LT768x: clock-frequency is 148500000, allowed 4000000 to 88000000");
	refused(timing_node(51000000, "2052/160/16/140", "600/12/3/20", ""),
		"hactive is 2052, allowed 16 to 2048");
	refused("rotation = <45>;", "rotation is 45");
	refused("raio,sdram-mbit = <100>;", "raio,sdram-mbit is 100");
	refused("raio,sdram-max-hz = <50000000>;", "raio,sdram-max-hz is 50000000, allowed");
	refused("raio,crystal-hz;", "raio,crystal-hz is not a number");
	refused("spi-cpol;", "the SPI mode is 2");

	sim_write("plug_display", "ra8875");
	refused(text("%s %s", compatible("ra8875"), usual_panel("lt768x")),
		"RA8875: hactive is 1024, allowed 16 to 800");
}

static void check_recovery(struct display *display, long long fault_us)
{
	/* Comparing takes guest time too, so do it once, at the limit. */
	sleep_ms(2000 - (now_us() - fault_us) / 1000);
	CHECK_PICTURE(display);
	CHECK_EQ(count_lines_with(kernel_log(), "restarting the display"), 1);
	CHECK_EQ(sim_get("display/early_light"), 0);

	/* The driver broke rules before it could know of the fault. Those do not count. */
	forgive();
	sleep_ms(600);
	paint_noise(&display->drawn, (struct rect) { 3, 3, 20, 20 });
	display_update(display, (struct rect) { 3, 3, 20, 20 });
	CHECK_PICTURE(display);
	CHECK(is(forgive(), ""));
}

static void inject(struct display *display, const char *knob, int value, bool in_an_update)
{
	long long fault_us;

	paint_noise(&display->drawn, whole(&display->drawn));
	kms_draw(&display->buffer, &display->drawn, whole(&display->drawn));
	if (!in_an_update)
		kms_commit(&display->kms, &display->buffer, NULL, 0);

	fault_us = now_us();
	sim_set(knob, value);
	if (in_an_update)
		kms_commit(&display->kms, &display->buffer, NULL, 0);
	check_recovery(display, fault_us);
}

static void inject_each(struct display *display)
{
	inject(display, "spi/fail_after", 10001, true);
	inject(display, "display/stuck_busy", 1, true);
	inject(display, "display/zap", 1, false);
	inject(display, "display/zap", 1, true);
}

TEST_EACH(display_faults, picture_comes_back, CHIPS)
{
	struct display display = display_start(variant, PANEL);

	inject_each(&display);
	/* At each byte of an update's first commands */
	for (int bytes = 1; bytes < 12; bytes += 3)
		inject(&display, "spi/fail_after", bytes, true);
}

static struct display start_bare(const char *chip)
{
	sim_write("plug_display", "%s", chip);
	sim_set("tied_high", 1 << PIN_LCD_VDD | 1 << PIN_LCD_RST);
	display_describe(text(NO_SUPPLY_OR_RESET "%s %s", compatible(chip), PANEL));
	return display_open(DRM_FORMAT_RGB565);
}

TEST_EACH(display_faults, picture_comes_back_with_no_reset_line, "lt768x ra8875")
{
	struct display display = start_bare(variant);

	inject_each(&display);
}

TEST(display_faults, whole_wks_screen_comes_back_in_time)
{
	struct display display;

	sim_write("plug_display", "lt768x");
	display_describe("");
	display = display_open(DRM_FORMAT_RGB565);
	inject(&display, "display/zap", 1, false);
}

TEST(display_faults, long_outage_backs_off_and_ends)
{
	struct display display = display_start("lt768x", PANEL);

	sim_set("spi/failures", -1);
	paint_noise(&display.drawn, whole(&display.drawn));
	display_flip(&display);
	sleep_ms(20000);
	CHECK_IN(driver_count("recoveries"), 15, 30);

	/* What the client draws meanwhile is not lost. */
	paint_solid(&display.drawn, (struct rect) { 10, 10, 30, 30 }, 0xff8000);
	display_update(&display, (struct rect) { 10, 10, 30, 30 });
	sim_set("spi/failures", 0);
	check_recovery(&display, now_us());
}

static void check_broken_engine(const char *chip, const char *knob)
{
	static const char *const names[] = { "fill", "expand", "copy" };

	for (int op = 0; op < 3; op++) {
		struct display display;

		/* On SPI it has no use for expansions. */
		if (op == 1 && is(chip, "ra8875"))
			continue;

		sim_write("plug_display", "%s", chip);
		sim_set(knob, 1 << op);
		display_describe(text("%s %s", compatible(chip), PANEL));
		CHECK_EQ(count_lines_with(kernel_log(), "using uploads instead"), 1);

		display = display_open(DRM_FORMAT_XRGB8888);
		display_exercise(&display);
		CHECK_EQ(driver_count(text("%s_usable", names[op])), 0);
		CHECK_EQ(driver_count(op ? "fill_usable" : "copy_usable"), 1);
		CHECK_EQ(driver_count("recoveries"), 0);
		display_stop(&display);
	}
}

TEST_EACH(display_faults, wrong_engine_is_not_used, "lt768x ra8875")
{
	check_broken_engine(variant, "display/wrong_ops");
}

TEST_EACH(display_faults, stalling_engine_is_not_used, "ra8876 ra8875")
{
	check_broken_engine(variant, "display/stalled_ops");
}

TEST(display_faults, engine_that_cannot_keep_up_is_not_used)
{
	sim_write("plug_display", "lt768x");
	sim_set("display/engine_percent", 1);
	display_describe(PANEL);
	CHECK_HAS(kernel_log(), "expansion cannot keep up");
	CHECK_EQ(driver_count("expand_usable"), 0);
}

TEST_EACH(display_faults, light_goes_out_though_the_chip_cannot_be_heard, "miso_stuck reads_fail")
{
	struct display display = start_bare("lt768x");

	sim_set(text("spi/%s", variant), 2);
	sleep_ms(3000);
	kms_set_active(&display.kms, false);
	CHECK(!sim_flag("display/lit"));
	forgive();
}

TEST(display_faults, blank_on_a_dead_bus_holds_the_chip_in_reset)
{
	struct display display;

	sim_set("tied_high", 1 << PIN_LCD_VDD);
	display = display_start("lt768x", text(NO_SUPPLY "%s", PANEL));
	sim_set("spi/failures", -1);
	kms_set_active(&display.kms, false);
	CHECK(!sim_pin(PIN_LCD_RST));
	CHECK_HAS(kernel_log(), "a bus transfer failed; the backlight may still be on");

	sim_set("spi/failures", 0);
	kms_set_active(&display.kms, true);
	CHECK_PICTURE(&display);
}

/* The model objects to a soft reset while its write FIFO holds anything. */
TEST(display_faults, blank_follows_a_broken_upload)
{
	struct display display = display_start("lt768x", PANEL);

	paint_noise(&display.drawn, whole(&display.drawn));
	sim_set("spi/fail_after", 10001);
	display_flip(&display);
	kms_set_active(&display.kms, false);
	CHECK_EQ(driver_count("recoveries"), 0);
	CHECK(is(forgive(), ""));
}

TEST_EACH(display_faults, engine_is_off, "unreadable by-parameter")
{
	struct display display;

	sim_write("plug_display", "lt768x");
	if (is(variant, "unreadable"))
		sim_set("display/unreadable", 1);
	else
		load("ra887x engine=0");
	display_describe(PANEL);

	display = display_open(DRM_FORMAT_XRGB8888);
	display_exercise(&display);
	CHECK_EQ(driver_count("fill_ops") + driver_count("expand_ops") + driver_count("copy_ops"),
		 0);
}

TEST(display_faults, engine_that_starts_to_stall_is_given_up)
{
	struct display display = display_start("lt768x", PANEL);

	sim_set("display/stalled_ops", 1);
	paint_solid(&display.drawn, whole(&display.drawn), 0x336699);
	display_flip(&display);
	sleep_ms(2000);
	CHECK_PICTURE(&display);
	CHECK_HAS(kernel_log(), "the engine's fill keeps stalling");
}

TEST(display_leaks, unbinds_under_a_client_that_flips)
{
	for (int round = 0; round < 4; round++) {
		struct display display = display_start("lt768x", PANEL);
		struct buffer other = kms_buffer(&display.kms, DRM_FORMAT_XRGB8888);
		int flips = 0;

		paint_noise(&display.drawn, whole(&display.drawn));
		kms_draw(&other, &display.drawn, whole(&display.drawn));
		if (!fork()) {
			sleep_ms(600 + 7 * round);
			unbind(SPI_DEVICE);
			exit(0);
		}
		while (kms_flip(&display.kms, flips % 2 ? &other : &display.buffer) >= 0)
			CHECK(++flips < 100);
		wait(NULL);

		CHECK(flips > 2 && !is_bound(SPI_DEVICE) && !sim_pin(PIN_LCD_VDD));
		CHECK(kms_try_commit(&display.kms, &other, NULL, 0) < 0);
		display_stop(&display);
	}
}

/* The console ignores allocation failures, and would hide those of the driver. */
static void start_without_console(void)
{
	switch_console_off();
	sim_write("plug_display", "lt768x");
	display_describe(small_panel(16, 16));
}

TEST(display_leaks, probe_fails_at_any_transfer)
{
	int total, step = 1;

	start_without_console();
	total = sim_get("spi/bytes");

	/* Each cycle until the chip has been started, and then samples of the engine's test */
	for (int bytes = 1; bytes < total; bytes += 2 * step) {
		step = bytes > 480 ? 211 : 1;
		if (is_bound(SPI_DEVICE))
			unbind(SPI_DEVICE);
		sim_set("spi/fail_after", bytes);
		rebind(SPI_DEVICE);
		CHECK(!is_bound(SPI_DEVICE) && !sim_pin(PIN_LCD_VDD));
	}
	sim_set("spi/fail_after", 0);
	board_forget();
	check_no_leak();
}

/*
 * From just after drm_dev_init() to the first of drm_dev_register(). Either of
 * them oopses or warns by itself if one of its other allocations fails.
 */
TEST(display_leaks, probe_fails_at_any_allocation)
{
	unsigned int nth, failures = 0;

	load("ra887x engine=0");
	display_describe("rotation = <45>;");
	nth = rebind_short_of_memory(SPI_DEVICE, 100000);
	board_forget();

	for (start_without_console(); !strstr(kernel_log(), "cannot register the DRM"); nth++) {
		if (is_bound(SPI_DEVICE))
			unbind(SPI_DEVICE);
		else
			failures++;
		CHECK(!sim_pin(PIN_LCD_VDD));
		CHECK_EQ(rebind_short_of_memory(SPI_DEVICE, nth), nth);
		/* This takes minutes on a slow host, which would take the silence for a hang. */
		printf("@alive\n");
	}

	CHECK(failures > 20);
	board_forget();
	check_no_leak();
}
