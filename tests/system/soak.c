// SPDX-License-Identifier: GPL-2.0
/* Runs ROUNDS random actions, chosen by SEED, on the module that the board booted with. */

#include <unistd.h>

#include "../lib/display.h"
#include "../lib/fingers.h"

#define PANEL "/sys/bus/platform/devices/panel"

static struct display display;
static struct screen screen;
static bool is_wks;

static void take_screen(void)
{
	WAIT_FOR(sim_flag("display/lit"), 10000);
	display.kms = kms_open();
	display.buffer = kms_buffer(&display.kms, DRM_FORMAT_XRGB8888);
	if (!display.drawn.pixels)
		display.drawn = picture_new(display.kms.mode.hdisplay, display.kms.mode.vdisplay);
	display_flip(&display);
}

static void flip(void)
{
	struct rect area = { random_below(600), random_below(300), 1 + random_below(200),
			     1 + random_below(180) };

	if (random_below(2))
		paint_noise(&display.drawn,
			    scroll(&display.drawn, area, random_below(area.height)));
	else
		paint_text(&display.drawn, area, random_below(1 << 24), 0);
	kms_draw(&display.buffer, &display.drawn, area);
	/* The PL111 scans the buffer out, and takes no damage. */
	kms_commit(&display.kms, &display.buffer, &area, is_wks);
}

/* Call this before a full repaint hides mistakes. It skips the check during a fault. */
static void check_updates_so_far(void)
{
	if (is_wks && is(driver_says("error"), "none"))
		CHECK_PICTURE(&display);
}

static void blank(void)
{
	check_updates_so_far();
	kms_set_active(&display.kms, false);
	CHECK(!sim_flag("display/lit"));
	sleep_ms(random_below(2) * random_below(1500));
	kms_set_active(&display.kms, true);
}

static void suspend(void)
{
	check_updates_so_far();
	suspend_for(2);
}

/* This may leave fingers down during the next round. */
static void touch(void)
{
	char *wanted = spread_fingers(random_below(screen.points + 1), random_below(40));

	/* The driver may still be recovering from a fault in the previous round. */
	for (int ms = 0; ms < 2000 && !screen_has(&screen, wanted); ms += 20)
		sleep_ms(20);
	CHECK_CONTACTS(&screen, wanted);
}

static void fail_i2c(void)
{
	sim_set(random_below(2) ? "i2c/failures" : "i2c/lost_reads", 1 + random_below(8));
	spread_fingers(random_below(screen.points + 1), random_below(40));
	sleep_ms(random_below(500));
	sim_set("i2c/failures", 0);
	sim_set("i2c/lost_reads", 0);
}

/* Only WKS has a display bus. */
static void fail_display_bus(void)
{
	if (!is_wks) {
		fail_i2c();
		return;
	}
	sim_set("spi/fail_after", 1 + random_below(200));
	flip();
	sim_set("spi/fail_after", 0);
	sleep_ms(random_below(2) * 1500);
}

static void rebind_touch(void)
{
	unbind(screen.device);
	close(screen.fd);
	rebind(screen.device);
	shell("settle");
	screen_open(&screen);
}

static void rebind_display(void)
{
	check_updates_so_far();
	kms_close(&display.kms);
	unbind(is_wks ? SPI_DEVICE : PANEL);
	CHECK(!sim_flag("display/lit") && !sim_pin(PIN_LCD_VDD));
	rebind(is_wks ? SPI_DEVICE : PANEL);
	shell("settle");
	take_screen();
}

static void (*const rounds[])(void) = {
	flip, flip, flip, flip, flip, flip, flip, flip, touch, touch, touch, touch, touch, touch,
	blank, blank, fail_i2c, fail_i2c, fail_display_bus, suspend, rebind_touch, rebind_display,
};

TEST_EACH(soak, mixed_rounds, "jt pt wks")
{
	int count = atoi(getenv("ROUNDS") ?: "20");
	struct picture shown;

	random_seed(atoll(getenv("SEED") ?: "1"));
	is_wks = is(variant, "wks");
	display.bits = is_wks ? RGB565_BITS : RGB888_BITS;
	screen = screen_of_module(variant);
	screen_open(&screen);
	take_screen();

	for (int round = 0; round < count; round++) {
		/* The rare kinds come first, so that a short run has them too. */
		size_t last = ARRAY_SIZE(rounds) - 1;

		rounds[round < 10 ? last - round : random_below(last + 1)]();
		screen_read(&screen);
		if (*sim_read("broken"))
			FAIL("in round %d", round);
		if (round % 50 == 49)
			printf("# %d of %d rounds\n", round + 1, count);
	}

	fingers("");
	sleep_ms(2000);
	CHECK_CONTACTS(&screen, "");
	touch();
	shown = picture_shown();
	CHECK(sim_flag("display/lit"));
	CHECK(pictures_match(&shown, &display.drawn, display.bits, 0, true));
	/* A distribution's kernel has no kmemleak. */
	if (exists("/sys/kernel/debug/kmemleak"))
		check_no_leak();
}
