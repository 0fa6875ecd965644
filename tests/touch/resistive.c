// SPDX-License-Identifier: GPL-2.0
/* The RA8875's own touch screen. Positions are in the ADC's counts. */

#include <poll.h>
#include <sys/wait.h>
#include <unistd.h>

#include "../lib/display.h"
#include "../lib/fingers.h"

static struct display display;
static struct screen screen;

static void start(const char *panel, const char *properties)
{
	display = display_start("ra8875", text("raio,resistive-touch; %s %s", properties, panel));
	screen = screen_of_resistive();
	screen_open(&screen);
}

static const char *wiring(const char *variant)
{
	if (strstr(variant, "gpio-"))
		sim_write("add_habits", "%s", variant);
	if (is(variant, "cut"))
		sim_set("tied_high", 1 << PIN_LCD_INT);
	return strstr(variant, "polled") ? NO_INTERRUPT : "";
}

/*
 * Returns the microseconds until the event. They count from the model's own timestamp, as
 * this process may lose the CPU for a whole tick before its write gets there.
 */
static int press(int x, int y)
{
	struct pollfd wait = { .fd = screen.fd, .events = POLLIN };

	CHECK_CONTACTS(&screen, "");
	sim_write("display/stylus", "%d %d", x, y);
	CHECK_EQ(poll(&wait, 1, 1000), 1);
	screen_read(&screen);
	return screen.stamp_us - sim_get("display/stylus_changed_at_ns") / 1000;
}

static void lift(void)
{
	sim_write("display/stylus", "");
	WAIT_FOR(screen_has(&screen, ""), 200);
}

/* One landing and one position, whatever the first and the last samples were */
static int tap(int x, int y)
{
	int landings = screen.landings, moves = screen.moves, us = press(x, y);

	sleep_ms(random_below(40));
	CHECK_CONTACTS(&screen, text("%d,%d", x, y));
	lift();
	CHECK_EQ(screen.landings, landings + 1);
	CHECK_IN(screen.moves, moves, moves + 2);
	sleep_ms(random_below(40));
	return us;
}

static int slowest_of_taps(int count)
{
	int slowest = 0;

	while (count--) {
		int us = tap(random_below(1024), random_below(1024));

		slowest = us > slowest ? us : slowest;
	}
	return slowest;
}

TEST_EACH(resistive, taps_and_drags, "int polled cut gpio-mxc gpio-pca953x gpio-mcp23s08")
{
	start(small_panel(160, 96), wiring(variant));
	for (int overwrites = 0; overwrites <= 1; overwrites++) {
		sim_set("display/touch_overwrites", overwrites);
		CHECK_IN(slowest_of_taps(20), 0, 30000);
	}

	press(100, 900);
	for (int step = 1; step <= 40; step++) {
		sim_write("display/stylus", "%d %d", 100 + 20 * step, 900 - 10 * step);
		sleep_ms(25);
		CHECK_CONTACTS(&screen, text("%d,%d", 100 + 20 * step, 900 - 10 * step));
	}
	CHECK_EQ(screen.landings, 41);
}

TEST(resistive, bus_rests_until_int_announces_a_touch)
{
	start(small_panel(160, 96), "");
	tap(500, 500);
	sim_set("spi/bytes", 0);
	sleep_ms(5000);
	CHECK_IN(sim_get("spi/bytes"), 0, 200);

	/* A line that breaks later is noticed at the next check. */
	sim_set("tied_high", 1 << PIN_LCD_INT);
	CHECK_IN(tap(400, 400), 0, 550000);
	CHECK_IN(slowest_of_taps(3), 0, 30000);
}

/* Whole uploads, scrolls both ways and fills, until the stylus has tapped enough */
static void draw_until(pid_t tapper)
{
	struct picture *drawn = &display.drawn;
	int status;

	for (int round = 0; !waitpid(tapper, &status, WNOHANG); round++) {
		if (round % 4 == 0)
			paint_noise(drawn, whole(drawn));
		else if (round % 4 == 3)
			paint_solid(drawn, whole(drawn), 0x204060 + round);
		else
			paint_noise(drawn, scroll(drawn, whole(drawn), round % 4 == 1 ? 9 : -9));
		display_flip(&display);
		CHECK_PICTURE(&display);
	}
	CHECK_EQ(status, 0);
}

TEST_EACH(resistive, shares_the_bus_with_whole_frames, "int polled slow-polled two-layers-polled")
{
	bool layers = strstr(variant, "two-layers");
	pid_t tapper;

	start(layers ? timing_node(13750000, "480/8/48/20", "272/8/10/3", "") :
		       usual_panel("ra8875"),
	      text("spi-max-frequency = <%d000000>; %s", strstr(variant, "slow") ? 4 : 12,
		   wiring(variant)));
	tapper = fork();
	if (!tapper) {
		CHECK(nice(-20) == -20);
		CHECK_IN(slowest_of_taps(50), 0, 30000);
		exit(0);
	}
	draw_until(tapper);
	CHECK(driver_count("copy_ops") > 0);
	CHECK_EQ(driver_count("recoveries"), 0);
}

TEST_EACH(resistive, works_while_blanked, "int polled")
{
	start(small_panel(160, 96), wiring(variant));
	kms_set_active(&display.kms, false);
	CHECK(!sim_flag("display/lit"));

	/* The touch that unblanks the screen stays one touch. */
	CHECK_IN(press(300, 700), 0, 30000);
	kms_set_active(&display.kms, true);
	sleep_ms(100);
	CHECK_CONTACTS(&screen, "300,700");
	CHECK_EQ(screen.landings, 1);
	CHECK_PICTURE(&display);
	lift();

	kms_set_active(&display.kms, false);
	close(screen.fd);
	CHECK(!sim_pin(PIN_LCD_VDD));
	screen_open(&screen);
	tap(10, 20);
	CHECK(!sim_flag("display/lit"));
}

TEST_EACH(resistive, outlives_faults_and_suspend, "lit blanked")
{
	start(small_panel(160, 96), "");
	kms_set_active(&display.kms, is(variant, "lit"));

	sim_write("display/zap", "1");
	sleep_ms(1000);
	/* Until the driver has noticed, its clock is too fast for a chip without its PLL. */
	forgive();
	tap(100, 200);

	press(300, 400);
	sim_set("spi/failures", -1);
	WAIT_FOR(screen_has(&screen, ""), 100);
	sim_write("display/stylus", "");
	sim_set("spi/failures", 0);
	sleep_ms(1500);
	tap(500, 600);

	suspend_for(2);
	tap(700, 800);
	CHECK_EQ(sim_flag("display/lit"), is(variant, "lit"));

	press(300, 400);
	unbind(SPI_DEVICE);
	CHECK(!sim_pin(PIN_LCD_VDD));
}

TEST(resistive, opening_after_a_shutdown_starts_nothing)
{
	start(small_panel(160, 96), "");
	close(screen.fd);
	sim_write("shut_down", "spi0.0");
	CHECK(!sim_pin(PIN_LCD_VDD));

	sim_set("spi/bytes", 0);
	screen_open(&screen);
	sleep_ms(100);
	CHECK(!sim_pin(PIN_LCD_VDD));
	CHECK_EQ(sim_get("spi/bytes"), 0);
}

TEST(resistive, jitter_breaks_no_touch)
{
	start(small_panel(160, 96), "");
	sim_set("display/touch_jitter", 12);
	press(500, 500);
	for (int i = 0; i < 100; i++) {
		sleep_ms(10);
		screen_read(&screen);
		CHECK_IN(screen.contacts[0].x, 488, 512);
	}
	CHECK_EQ(screen.landings, 1);
}

TEST(resistive, standard_properties)
{
	start(small_panel(160, 96),
	      "touchscreen-min-x = <60>; touchscreen-size-x = <960>; touchscreen-inverted-x; "
	      "touchscreen-swapped-x-y; touchscreen-x-mm = <150>;");
	CHECK_HAS(text("%d %d %d", screen.y.minimum, screen.y.maximum, screen.y.resolution),
		  "0 899 6");
	press(20, 300);
	CHECK_EQ(screen.contacts[0].x, 300);
	CHECK_EQ(screen.contacts[0].y, 899);
}

static void refused(const char *chip, const char *properties, const char *message)
{
	sim_write("plug_display", "%s", chip);
	display_describe(text("%s raio,resistive-touch; %s %s", compatible(chip), properties,
			      small_panel(160, 96)));
	CHECK(!is_bound(SPI_DEVICE) && !sim_pin(PIN_LCD_VDD));
	CHECK_HAS(kernel_log(), message);
	board_forget();
}

TEST(resistive, bad_devicetrees_are_refused_by_name)
{
	refused("ra8876", "", "the RA8876 has no touch controller");
	refused("ra8875", "write-only;", "needs a bus that can read");
	refused("ra8875", "touchscreen-size-y = <0>;", "touchscreen-size-y is 0, allowed 2 to");
	refused("ra8875", "touchscreen-min-x = <1023>;", "touchscreen-min-x is 1023, allowed 0");
}
