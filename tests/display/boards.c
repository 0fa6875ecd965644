// SPDX-License-Identifier: GPL-2.0
/* Quirks of real controller boards, taken from their owners' reports and the makers' programs. */

#include "../lib/display.h"

#define CHIPS	"lt768x ra8876 ra8875"
#define DEEP	"raio,bits-per-pixel = <24>;"
#define PANEL	small_panel(160, 96)

static void plug_with(const char *chip, const char *trait, int value)
{
	sim_write("plug_display", "%s", chip);
	sim_set(trait, value);
}

static struct display describe_and_open(const char *chip, const char *properties)
{
	display_describe(text("%s %s", compatible(chip), properties));
	return display_open(DRM_FORMAT_XRGB8888);
}

static void check_all_is_well(struct display *display)
{
	display_exercise(display);
	CHECK_EQ(driver_count("recoveries"), 0);
	CHECK(driver_count("fill_usable") && driver_count("copy_usable"));
	CHECK_EQ(sim_get("display/early_light"), 0);
}

/* At 24 bits and 100 MHz, scan-out leaves the engine 30 million pixels a second at best. */
TEST_EACH(display_boards, expansions_are_paced_by_what_scan_out_leaves, "100 40")
{
	struct display display;

	plug_with("lt768x", "display/engine_percent", atoi(variant));
	display = describe_and_open("lt768x", text(DEEP "raio,sdram-max-hz = <100000000>; %s",
						   usual_panel("lt768x")));
	display.bits = RGB888_BITS;
	paint_text(&display.drawn, whole(&display.drawn), 0xffffff, 0x204060);
	CHECK_IN(bytes_of_flip(&display), 1, 90000);
	CHECK_EQ(driver_count("recoveries"), 0);
	CHECK_EQ(sim_get("display/early_light"), 0);
	CHECK_IN(driver_count("expansion_hz") / 1000, 100 * atoi(variant), 300 * atoi(variant));
}

TEST_EACH(display_boards, only_the_operation_that_stalls_is_given_up, "fill expand copy")
{
	struct display display = display_start("lt768x", on_slow_bus(160, 96));
	int stalled = is(variant, "fill") ? 1 : is(variant, "expand") ? 2 : 4;

	sim_set("display/stalled_ops", stalled);
	for (int round = 0; round < 4; round++) {
		paint_noise(&display.drawn, scroll(&display.drawn, whole(&display.drawn), -48));
		paint_solid(&display.drawn, (struct rect) { 0, 48, 160, 16 }, 0x336699 + 8 * round);
		paint_text(&display.drawn, (struct rect) { 0, 64, 160, 16 }, 0xffffff, 0);
		display_flip(&display);
		WAIT_FOR(display_is_right(&display, false), 5000);
	}

	CHECK_EQ(count_lines_with(kernel_log(), "keeps stalling"), 1);
	CHECK_EQ(driver_count("recoveries"), 3);
	CHECK_EQ(driver_count("fill_usable") + 2 * driver_count("expand_usable") +
		 4 * driver_count("copy_usable"), 7 - stalled);
}

TEST(display_boards, engine_that_stalls_on_large_areas_is_found_at_probe)
{
	struct display display;

	plug_with("lt768x", "display/stalled_ops", 1 | 4);
	sim_set("display/stall_pixels", 1000);
	display = describe_and_open("lt768x", PANEL);
	CHECK_EQ(count_lines_with(kernel_log(), "times out; using uploads"), 2);
	CHECK_EQ(driver_count("expand_usable"), 1);
	display_exercise(&display);
}

TEST_EACH(display_boards, backlight_on_a_host_pin, "lt768x ra8875")
{
	struct display display;

	plug_with(variant, "display/host_backlight", 1);
	board_describe("wks-spi", text(HOST_BACKLIGHT "&display { %s %s };", compatible(variant),
				       PANEL));
	display = display_open(DRM_FORMAT_XRGB8888);
	check_all_is_well(&display);
	CHECK(!exists("/sys/class/backlight/spi0.0"));

	kms_set_active(&display.kms, false);
	shell("echo 3 >/sys/class/backlight/backlight/brightness");
	CHECK(!sim_flag("display/lit"));
	kms_set_active(&display.kms, true);
	CHECK_PICTURE(&display);

	/* A restart leaves the memory stale, and that must not be seen. */
	sim_set("display/darkenings", 0);
	sim_set("spi/fail_after", 1001);
	paint_noise(&display.drawn, whole(&display.drawn));
	display_flip(&display);
	WAIT_FOR(display_is_right(&display, false), 2000);
	CHECK_EQ(sim_get("display/darkenings"), 1);
	CHECK_EQ(sim_get("display/early_light"), 0);

	unbind(SPI_DEVICE);
	CHECK(!sim_flag("display/lit"));
}

static void check_panel(const char *chip, int khz, const char *h, const char *v, const char *more)
{
	struct display display;

	plug_with(chip, "display/slow_pixel_clocks", 1);
	display = describe_and_open(chip, text("%s %s", more, timing_node(khz * 1000, h, v, "")));
	display.rotation = strstr(more, "rotation") ? atoi(strchr(more, '<') + 1) : 0;
	CHECK_HAS(field_text(SCAN, "mode"), text(" %d/", atoi(h)));
	CHECK_IN(atoi(field_text(SCAN, "mode")), khz * 95 / 100, khz * 105 / 100);
	check_all_is_well(&display);
	display_stop(&display);
}

TEST_EACH(display_boards, small_and_odd_panels, "lt768x ra8876")
{
	check_panel(variant, 9000, "480/2/41/2", "272/2/10/2", "");
	check_panel(variant, 6400, "320/20/30/38", "240/4/3/15", "");
	check_panel(variant, 30000, "854/40/8/40", "96/200/8/200", "");
	check_panel(variant, 50000, "1366/70/143/213", "72/200/8/200", DEEP);
	check_panel(variant, 12000, "131/200/8/200", "97/200/8/100", "rotation = <90>;");
	check_panel(variant, 12000, "130/200/8/200", "96/200/8/100", "rotation = <180>;");
}

TEST(display_boards, lt7680b_with_its_smaller_memory)
{
	sim_write("plug_display", "lt768x");
	sim_set("display/slow_pixel_clocks", 1);
	sim_set("display/sdram_mbit", 64);
	display_describe(text("compatible = \"levetop,lt7680\"; raio,sdram-mbit = <64>; %s",
			      timing_node(11000000, "480/8/8/40", "320/8/2/10", "")));
	check_all_is_well((struct display []) { display_open(DRM_FORMAT_XRGB8888) });
}

/* A panel that counts pixels from the sync must not get a shifted picture. */
TEST(display_boards, short_back_porch_takes_from_the_sync)
{
	plug_with("lt768x", "display/slow_pixel_clocks", 1);
	describe_and_open("lt768x", timing_node(9000000, "480/8/41/2", "272/2/10/2", ""));
	CHECK_HAS(field_text(SCAN, "mode"), "9000 480/488/520/531 ");
}

TEST(display_boards, large_panel_runs_at_the_fastest_clock)
{
	sim_write("plug_display", "lt768x");
	describe_and_open("lt768x", timing_node(72400000, "1366/48/32/80", "96/200/8/200", ""));
	CHECK_HAS(kernel_log(), "cannot make a clock-frequency of 72400000; using 66");
}

static void flip_for(struct display *display, int ms)
{
	for (long long end = now_us() + 1000LL * ms; now_us() < end;) {
		paint_solid(&display->drawn, whole(&display->drawn), random_below(1 << 24));
		display_flip(display);
	}
}

TEST(display_boards, vsync_interrupt_outlives_a_gap)
{
	struct display display;

	wire_int_to_the_soc();
	display = display_start("lt768x", PANEL);
	sim_set("tied_high", 1 << PIN_LCD_INT);
	flip_for(&display, 120);
	sim_set("tied_high", 0);
	flip_for(&display, 100);
	CHECK_EQ(driver_count("vsync_interrupt"), 1);
	CHECK(!strstr(kernel_log(), "INT line"));

	sim_set("tied_high", 1 << PIN_LCD_INT);
	flip_for(&display, 1000);
	CHECK_EQ(driver_count("vsync_interrupt"), 0);
	CHECK_EQ(count_lines_with(kernel_log(), "check the INT line"), 1);
	sim_set("tied_high", 0);
	flip_for(&display, 100);
	CHECK_EQ(driver_count("vsync_interrupt"), 1);
	CHECK_EQ(sim_get("display/flips_in_scan"), 0);
	CHECK(!strstr(shell("panelkit doctor; true"), "INT line"));
}

static int unblank_ms(struct display *display)
{
	long long start;

	kms_set_active(&display->kms, false);
	start = now_us();
	kms_set_active(&display->kms, true);
	return (now_us() - start) / 1000;
}

TEST_EACH(display_boards, slow_chip_is_waited_for, CHIPS)
{
	for (int silent = is(variant, "ra8875"); silent <= 1; silent++) {
		const char *reset = silent ? "" : "/delete-property/ reset-gpios;";
		struct display display;

		plug_with(variant, "display/start_ms", silent ? 900 : 300);
		sim_set("display/starts_silent", silent);
		/* Without a reset line, the soft reset has to wait too. */
		sim_set("tied_high", !silent << PIN_LCD_RST);
		display = describe_and_open(variant, text("%s %s", reset, PANEL));
		check_all_is_well(&display);

		sim_set("display/start_ms", 0);
		CHECK_IN(unblank_ms(&display), 1, 200);
		display_stop(&display);
	}
}

TEST(display_boards, picture_from_the_flash_is_replaced)
{
	plug_with("lt768x", "display/flash_picture", 1);
	sim_set("display/start_ms", 400);
	display_describe(PANEL);
	check_all_is_well((struct display []) { display_open(DRM_FORMAT_XRGB8888) });
}

TEST_EACH(display_boards, spi_mode_is_found, "0 3")
{
	const char *other_mode = is(variant, "0") ? "spi-cpol; spi-cpha;" : "";
	struct display display;

	plug_with("ra8875", "spi/only_mode", 1 + atoi(variant));
	display = describe_and_open("ra8875", text("%s %s", other_mode, PANEL));
	CHECK_HAS(kernel_log(), text("answers only in SPI mode %s", variant));
	check_all_is_well(&display);
}

TEST(display_boards, soft_reset_is_sent_in_the_mode_that_works)
{
	struct display display;

	/* The supply stays on, so only a register can reset the chip. */
	plug_with("ra8875", "spi/only_mode", 1 + 3);
	sim_set("tied_high", 1 << PIN_LCD_VDD);
	sim_set("display/resets", 0);
	display = describe_and_open("ra8875", text("/delete-property/ reset-gpios; %s", PANEL));
	CHECK_EQ(sim_get("display/resets"), 1);
	check_all_is_well(&display);
}

TEST(display_boards, two_dummy_bytes_before_the_pixels)
{
	struct display display;

	plug_with("ra8875", "display/read_dummies", 2);
	display = describe_and_open("ra8875", PANEL);
	check_all_is_well(&display);
	CHECK_EQ(driver_count("lowered_spi_hz"), 0);
	CHECK_EQ(driver_count("pages"), 2);
}

TEST(display_boards, addresses_are_whole_and_flips_may_be_late)
{
	struct display display;

	plug_with("lt768x", "display/whole_addresses", 1);
	sim_set("display/late_flips", 1);
	display = describe_and_open("lt768x", PANEL);
	CHECK_EQ(driver_count("copy_usable"), 1);

	sim_set("display/seen_writes", 0);
	for (int i = 0; i < 20; i++) {
		paint_noise(&display.drawn, scroll(&display.drawn, whole(&display.drawn), -30));
		display_flip(&display);
		if (i % 4 == 3) {
			sleep_ms(20);
			CHECK_PICTURE(&display);
		}
	}
	CHECK_EQ(sim_get("display/seen_writes"), 0);
}

TEST(display_boards, ra8876_rests_after_its_plls_stop)
{
	plug_with("ra8876", "display/pll_stop_us", 2000);
	sim_set("display/pwm_channel", 1);
	display_describe(PANEL);
	CHECK_HAS(driver_says("chip"), "RA8876");
	check_all_is_well((struct display []) { display_open(DRM_FORMAT_XRGB8888) });
}

TEST_EACH(display_boards, bus_without_wait_does_not_overrun_the_fifo, "16 24")
{
	for (int bytes = 1; bytes <= 2; bytes++) {
		struct display display;

		plug_with("lt768x", "display/small_fifo", 1);
		sim_set("parallel/width", 8 * bytes);
		board_describe_only("wks-parallel",
				    text("&display { " EXTERNAL_BUS " reg-io-width = <%d>; "
					 "raio,bits-per-pixel = <%s>; %s };",
					 bytes, variant, PANEL));
		load("ra887x-parallel-hooked");
		display = display_open(DRM_FORMAT_XRGB8888);
		check_all_is_well(&display);
		display_stop(&display);
	}
}

TEST_EACH(display_boards, write_only, CHIPS)
{
	struct display display;

	plug_with(variant, "spi/no_miso", 1);
	sim_set("spi/miso_stuck", 2);
	sim_set("display/start_ms", 900);
	display = describe_and_open(variant, text("write-only; %s", PANEL));
	CHECK_HAS(kernel_log(), "cannot test the native chip select");
	display_exercise(&display);
	unblank_ms(&display);
	sleep_ms(1200);
	CHECK_PICTURE(&display);
	CHECK_EQ(driver_count("fill_ops") + driver_count("expand_ops") + driver_count("copy_ops"),
		 0);
	CHECK_EQ(driver_count("recoveries"), 0);
	CHECK_EQ(sim_get("display/early_light"), 0);
}

TEST_EACH(display_boards, long_wires_get_a_clock_that_works, CHIPS " unreadable")
{
	const char *chip = is(variant, "unreadable") ? "lt768x" : variant;
	int limit_hz = is(chip, "ra8875") ? 12000000 : is(chip, "ra8876") ? 3000000 : 21000000;
	struct display display;
	char *advice, *log;

	plug_with(chip, "spi/wire_hz", limit_hz);
	sim_set("display/unreadable", is(variant, "unreadable"));
	/* An RA8875's SPI clock goes with its pixel clock, and this panel gives it 20 MHz. */
	display = describe_and_open(chip, one_layer_panel());
	/* The test's own corrupted bytes */
	forgive();

	CHECK_IN(driver_count("lowered_spi_hz"), limit_hz / 3, limit_hz);
	advice = text("set spi-max-frequency = <%s>", driver_says("lowered_spi_hz"));
	log = kernel_log();
	CHECK_EQ(count_lines_with(log, advice), 1);
	CHECK_HAS(shell("panelkit doctor; true"), text("%s [spi-too-fast]", advice));

	display_exercise(&display);
	unblank_ms(&display);
	CHECK_PICTURE(&display);
	CHECK_EQ(driver_count("copy_usable"), !is(variant, "unreadable"));
}

TEST(display_boards, slow_reads_do_not_slow_the_writes)
{
	struct display display;

	plug_with("lt768x", "spi/read_hz", 5000000);
	display = describe_and_open("lt768x", PANEL);
	CHECK_EQ(driver_count("lowered_spi_hz"), 0);
	CHECK(!strstr(kernel_log(), "corrupted"));
	check_all_is_well(&display);
}

TEST(display_boards, small_ra8875_panel_is_drawn_on_its_hidden_layer)
{
	struct display display;

	display = display_start("ra8875", timing_node(13750000, "480/8/48/20", "272/8/10/3", ""));
	sim_set("display/seen_writes", 0);
	for (int i = 0; i < 4; i++) {
		paint_photo(&display.drawn, i ? scroll(&display.drawn, whole(&display.drawn), 9) :
					       whole(&display.drawn));
		CHECK_IN(bytes_of_flip(&display), 1, 2 * 480 * (i ? 9 : 272) + 1000);
	}
	CHECK_EQ(sim_get("display/seen_writes"), 0);
}

TEST(display_boards, ra8875_whose_second_layer_fails_uses_one)
{
	struct display display;

	plug_with("ra8875", "display/no_second_layer", 1);
	display = describe_and_open("ra8875", PANEL);
	CHECK_HAS(kernel_log(), "the second layer does not read back");
	check_all_is_well(&display);
}
