// SPDX-License-Identifier: GPL-2.0
/* Each module as a user runs it: the board boots with its overlay, and drivers load by alias. */

#include "../lib/fingers.h"
#include "../lib/kms.h"
#include "../lib/power.h"

TEST_EACH(boot, console_lights_up, "jt pt wks")
{
	struct picture shown;
	int inked = 0;

	WAIT_FOR(sim_flag("display/lit"), 3000);
	shell("printf '\\033[?25l\\033[H\\033[2J\\033[41m          \\033[m' >/dev/tty1");
	sleep_ms(500);

	shown = picture_shown();
	for (int i = 0; i < shown.width * shown.height; i++)
		inked += (shown.pixels[i] & 0xe0ffff) == 0xa00000;
	CHECK_EQ(inked, 10 * 8 * 16);
}

static struct picture show_noise(void)
{
	struct kms kms = kms_open();
	struct picture drawn = picture_new(kms.mode.hdisplay, kms.mode.vdisplay);
	struct buffer buffer = kms_buffer(&kms, DRM_FORMAT_XRGB8888);

	paint_noise(&drawn, whole(&drawn));
	kms_show(&kms, &buffer, &drawn);
	return drawn;
}

static void check_shown(const char *module, const struct picture *drawn)
{
	struct picture shown = picture_shown();

	CHECK(pictures_match(&shown, drawn, is(module, "wks") ? RGB565_BITS : RGB888_BITS, 0,
			     true));
}

TEST_EACH(boot, pixels_shown_equal_pixels_drawn, "jt pt wks")
{
	struct picture drawn = show_noise();

	check_shown(variant, &drawn);
}

TEST_EACH(boot, demo, "jt pt wks")
{
	char *summary = shell("demo %s", variant);

	CHECK_HAS(summary, is(variant, "pt") ? "setting mode 800x480" : "setting mode 1024x600");
	CHECK_HAS(summary, is(variant, "jt") ? "finger 1: 9608,10936 to 8008,8205" :
					       "finger 1: 600,400 to 500,300");
	if (!is(variant, "wks"))
		check_power_cycles(variant, 1);
}

TEST_EACH(boot, picture_and_touch_survive_suspend, "jt pt wks")
{
	struct screen screen = screen_of_module(variant);
	struct picture drawn = show_noise();

	suspend_for(2);
	WAIT_FOR(sim_flag("display/lit"), 2000);
	check_shown(variant, &drawn);
	screen_open(&screen);
	CHECK_CONTACTS(&screen, spread_fingers(screen.points, 0));
	CHECK_CONTACTS(&screen, spread_fingers(0, 0));
}
