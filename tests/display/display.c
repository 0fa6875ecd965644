// SPDX-License-Identifier: GPL-2.0
/* The controller driver on a healthy chip, on SPI. */

#include <fcntl.h>
#include <linux/kd.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "../lib/display.h"

#define CHIPS		"lt768x ra8876 ra8875"
#define BRIGHTNESS	"/sys/class/backlight/spi0.0/brightness"

/* The model works its mode out from the registers. */
static void check_mode(const struct display *display, const char *wanted)
{
	CHECK_HAS(kms_mode_text(&display->kms.mode), wanted);
	CHECK_HAS(field_text(SCAN, "mode"), wanted);
}

TEST_EACH(display, wks_tells_its_chip, "lt768x ra8876")
{
	const char *name = is(variant, "lt768x") ? "LT768x" : "RA8876";
	struct display display;

	sim_write("plug_display", "%s", variant);
	sim_set("display/pwm_channel", 1);
	/* The hardest case: the LT768x returns the RA8876's ID. */
	sim_set("display/lt_id", 0x76);
	/* With no way to reset it, the second probe meets a chip that is set up. */
	sim_set("tied_high", 1 << PIN_LCD_VDD | 1 << PIN_LCD_RST);
	display_describe(NO_SUPPLY_OR_RESET);
	CHECK_HAS(driver_says("chip"), name);
	unbind(SPI_DEVICE);
	CHECK(!sim_flag("display/lit"));
	rebind(SPI_DEVICE);
	CHECK_HAS(driver_says("chip"), name);

	display = display_open(DRM_FORMAT_RGB565);
	check_mode(&display, text("%d 1024/1184/1200/1340 600/612/615/635",
				  is(variant, "lt768x") ? 51000 : 51250));
	CHECK_EQ(display.kms.connector->mmWidth, 154);
	CHECK_EQ(display.kms.connector->mmHeight, 86);
	paint_noise(&display.drawn, whole(&display.drawn));
	display_flip(&display);
	CHECK_PICTURE(&display);
}

TEST_EACH(display, ra8875_panels, "800x480 480x272")
{
	bool large = is(variant, "800x480");
	struct display display;

	display = display_start("ra8875", large ? usual_panel("ra8875") :
					  timing_node(9000000, "480/2/41/3", "272/2/10/2", ""));
	check_mode(&display, large ? "30000 800/832/928/964 480/503/505/537" :
				     "8750 480/488/528/540 272/274/284/286");
	paint_noise(&display.drawn, whole(&display.drawn));
	display_flip(&display);
	CHECK_PICTURE(&display);
}

TEST_EACH(display, ra8875_moves_within_its_one_layer, "0 90 180 270")
{
	struct display display;

	display = display_start("ra8875", text("rotation = <%s>; %s", variant, one_layer_panel()));
	display.rotation = atoi(variant);
	CHECK_EQ(driver_count("pages"), 1);
	display_exercise(&display);
	CHECK(driver_count("copy_ops"));
}

TEST_EACH(display, board_can_be_overridden, CHIPS)
{
	bool ra8875 = is(variant, "ra8875");
	int crystal = ra8875 ? 25000000 : 12000000, channel = ra8875 ? 2 : is(variant, "ra8876");
	struct display display;

	sim_write("plug_display", "%s", variant);
	sim_set("display/crystal_hz", crystal);
	sim_set("display/pwm_channel", channel);
	if (!ra8875)
		sim_set("display/sdram_mbit", 32);
	display_describe(text("%s raio,crystal-hz = <%d>; raio,pwm-channel = <%d>; "
			      "raio,sdram-mbit = <32>; %s",
			      compatible(variant), crystal, channel,
			      timing_node(33260000, "160/210/1/47", "96/200/40/400", "")));

	display = display_open(DRM_FORMAT_XRGB8888);
	check_mode(&display, field_text(SCAN, "mode"));
	CHECK_IN(display.kms.mode.clock, 31600, 34900);
	display_exercise(&display);
}

TEST_EACH(display, sdram_runs_as_fast_as_allowed, "lt768x ra8876")
{
	struct display display = display_start(variant, small_panel(160, 96));

	CHECK_EQ(driver_count("memory_hz"), is(variant, "lt768x") ? 133000000 : 165000000);
	display_stop(&display);

	display = display_start(variant, text("raio,sdram-max-hz = <125000000>; %s",
					      small_panel(160, 96)));
	CHECK_EQ(driver_count("memory_hz"), 125000000);
	display_exercise(&display);
}

TEST_EACH(display, any_buffer_at_either_depth, "16 24")
{
	static const struct layout layouts[] = {
		{ DRM_FORMAT_XRGB8888, .extra_pitch = 13, .offset = 4099 },
		{ DRM_FORMAT_RGB888, .x = 7, .y = 3 },
		{ DRM_FORMAT_RGB888, .extra_pitch = 1, .offset = 2, .imported = true },
		{ DRM_FORMAT_RGB565, .extra_pitch = 7, .offset = 1, .x = 1 },
		{ DRM_FORMAT_XRGB8888, .imported = true },
	};
	struct display display;

	display = display_start("lt768x", text("raio,bits-per-pixel = <%s>; %s", variant,
					       small_panel(164, 96)));
	for (size_t i = 0; i < ARRAY_SIZE(layouts); i++) {
		bool deep = is(variant, "24") && layouts[i].format != DRM_FORMAT_RGB565;

		display.buffer = kms_buffer_as(&display.kms, layouts[i]);
		display.bits = deep ? RGB888_BITS : RGB565_BITS;
		display_exercise(&display);
	}

	/* Five bits of white are eight bits of white. */
	display.buffer = kms_buffer(&display.kms, DRM_FORMAT_RGB565);
	display.bits = RGB888_BITS;
	paint_solid(&display.drawn, whole(&display.drawn), 0xffffff);
	display_flip(&display);
	CHECK_PICTURE(&display);
}

TEST_EACH(display, rotations, CHIPS)
{
	for (int rotation = 90; rotation < 360; rotation += 90) {
		struct display display;

		display = display_start(variant, text("rotation = <%d>; %s", rotation,
						      small_panel(160, 98)));
		CHECK_EQ(display.kms.mode.hdisplay, rotation == 180 ? 160 : 98);
		CHECK_EQ(display.kms.mode.vrefresh, (field(SCAN, "refresh_mhz") + 500) / 1000);
		display.rotation = rotation;
		display_exercise(&display);
		display_stop(&display);
	}
}

static void check_pacing(struct display *display, bool large_updates)
{
	long long period_us = 1000000000LL / field(SCAN, "refresh_mhz"), first = 0, last = 0;
	struct buffer buffers[2];
	int frames;

	for (int i = 0; i < 2; i++) {
		buffers[i] = kms_buffer(&display->kms, DRM_FORMAT_RGB565);
		paint_solid(&display->drawn, (struct rect) { 0, 0, large_updates ? 160 : 4, 90 },
			    i ? 0xff0000 : 0x0000ff);
		kms_draw(&buffers[i], &display->drawn, whole(&display->drawn));
	}
	for (int i = -2; i <= 30; i++) {
		last = kms_flip(&display->kms, &buffers[i & 1]);
		first = i ? first : last;
	}

	/* Another task may delay one flip by a frame, but each flip is at a vsync. */
	frames = (last - first + period_us / 2) / period_us;
	CHECK_IN(frames, 30, 31);
	CHECK_IN(last - first - frames * period_us, -1500, 1500);
}

TEST_EACH(display, flips_keep_the_refresh_rate, "interrupt edge none cut flagless ra8875")
{
	const char *chip = is(variant, "ra8875") ? variant : "lt768x", *wiring = "";
	struct display display;

	sim_write("plug_display", "%s", chip);
	if (is(variant, "none"))
		wiring = NO_INTERRUPT;
	else if (is(variant, "edge"))
		wiring = text("interrupts = <%d 2>;", PIN_LCD_INT);
	else if (is(variant, "cut"))
		sim_set("tied_high", 1 << PIN_LCD_INT);
	else if (is(variant, "flagless"))
		sim_set("display/no_vsync", 1);
	/* With two layers, an RA8875 shows a large update in every other frame. */
	display_describe(text("%s %s %s", compatible(chip), wiring,
			      is(chip, "ra8875") ? one_layer_panel() : small_panel(160, 96)));

	display = display_open(DRM_FORMAT_RGB565);
	check_pacing(&display, false);
	check_pacing(&display, true);

	CHECK_EQ(driver_count("vsync_interrupt"),
		 (is(variant, "interrupt") || is(variant, "edge")) && !board_has_expander());
	CHECK_EQ(count_lines_with(kernel_log(), " vsync"),
		 (is(variant, "cut") && !board_has_expander()) || is(variant, "flagless"));
	if (!is(variant, "ra8875") && !is(variant, "flagless"))
		CHECK_EQ(sim_get("display/flips_in_scan"), 0);
}

/* The panel's real rate is 1 % off what the driver works out, which only the interrupt shows. */
TEST(display, flips_follow_the_interrupt)
{
	struct display display;

	wire_int_to_the_soc();
	sim_write("plug_display", "lt768x");
	sim_set("display/crystal_hz", 9900000);
	display_describe(small_panel(160, 96));
	display = display_open(DRM_FORMAT_RGB565);
	check_pacing(&display, false);
}

TEST(display, client_lights_a_console_that_is_blanked)
{
	struct kms kms;
	struct buffer buffer;

	sim_write("plug_display", "lt768x");
	display_describe(small_panel(160, 96));
	shell("for level in 4 0 4; do echo $level >/sys/class/graphics/fb0/blank; done");
	CHECK(!sim_flag("display/lit"));

	kms = kms_open();
	buffer = kms_buffer(&kms, DRM_FORMAT_RGB565);
	kms_commit(&kms, &buffer, NULL, 0);
	CHECK(sim_flag("display/lit"));

	/* The console would stay blanked for the tests that follow. */
	shell("echo 0 >/sys/class/graphics/fb0/blank");
}

TEST_EACH(display, backlight, CHIPS)
{
	static const int levels[] = { 0, 1, 128, 255, 0, 64 };
	struct display display = display_start(variant, small_panel(160, 96));

	for (size_t i = 0; i < ARRAY_SIZE(levels); i++) {
		int permille = levels[i] * 1000 / 255;

		shell("echo %d >" BRIGHTNESS, levels[i]);
		CHECK_IN(field(SCAN, "duty_permille"), permille, levels[i] ? permille + 5 : 0);
	}
	CHECK_IN(field(SCAN, "pwm_hz"), 200, 20000);

	/* A level set in the dark waits for the picture. */
	kms_set_active(&display.kms, false);
	shell("echo 255 >" BRIGHTNESS);
	CHECK(!sim_flag("display/lit"));
	kms_set_active(&display.kms, true);
	CHECK_EQ(field(SCAN, "duty_permille"), 1000);
	CHECK_EQ(sim_get("display/early_light"), 0);
}

static void check_blank_and_suspend(const char *chip, const char *board)
{
	bool switched = is(board, "switched");
	struct display display;

	sim_write("plug_display", "%s", chip);
	if (!switched)
		sim_set("tied_high", 1 << PIN_LCD_VDD | is(board, "bare") << PIN_LCD_RST);
	display_describe(text("%s %s %s", compatible(chip),
			      is(board, "bare") ? NO_SUPPLY_OR_RESET : switched ? "" : NO_SUPPLY,
			      small_panel(160, 96)));
	display = display_open(DRM_FORMAT_XRGB8888);
	paint_noise(&display.drawn, whole(&display.drawn));
	display_flip(&display);

	for (int loses_power = 0; loses_power <= 1; loses_power++) {
		kms_set_active(&display.kms, false);
		CHECK(!sim_flag("display/lit"));
		CHECK_EQ(sim_pin(PIN_LCD_VDD), !switched);
		if (loses_power)
			sim_write("display/zap", "1");
		sleep_ms(20);
		kms_set_active(&display.kms, true);
		CHECK_PICTURE(&display);
	}

	sim_set("display/darkenings", 0);
	suspend_for(2);
	CHECK_EQ(sim_get("display/darkenings"), 1);
	CHECK_PICTURE(&display);
	CHECK_EQ(sim_get("display/early_light"), 0);
	CHECK_EQ(driver_count("recoveries"), 0);
	display_stop(&display);
	sim_set("tied_high", 0);
}

TEST_EACH(display, blank_and_suspend_restore_the_picture, CHIPS)
{
	check_blank_and_suspend(variant, "switched");
	check_blank_and_suspend(variant, "reset-only");
	check_blank_and_suspend(variant, "bare");
}

TEST(display, mainline_fb_ra8875_draws_on_the_model)
{
	struct picture drawn = picture_new(800, 480), shown;
	struct buffer buffer;

	fb_ra8875_start();
	CHECK(!ioctl(open("/dev/tty1", O_RDWR), KDSETMODE, KD_GRAPHICS));
	paint_noise(&drawn, whole(&drawn));
	buffer = fb_ra8875_buffer();
	kms_draw(&buffer, &drawn, whole(&drawn));
	sleep_ms(2000);

	shown = scanout();
	CHECK(!ioctl(open("/dev/tty1", O_RDWR), KDSETMODE, KD_TEXT));
	CHECK(pictures_match(&shown, &drawn, RGB565_BITS, 0, true));
	/* It lights the panel before it has drawn. This proves that the model notices. */
	CHECK_EQ(sim_get("display/early_light"), 1);
}
