// SPDX-License-Identifier: GPL-2.0
/* From I2C bytes to a Wayland client's window. */

#include "../lib/display.h"
#include "../lib/fingers.h"
#include "../lib/weston.h"

/* Weston turns an LVDS panel's picture and touch itself. WKS's drivers each turn their own. */
static void describe(const char *module, bool rotated)
{
	const char *changes = "&panel { rotation = <90>; };";

	if (is(module, "wks"))
		changes = "&display { rotation = <90>; }; "
			  "&touch { touchscreen-inverted-x; touchscreen-swapped-x-y; };";
	sim_write("plug_display", "%s", is(module, "wks") ? "lt768x" : module);
	board_describe(text("%s-%s %s-touch", module, is(module, "wks") ? "spi" : "panel", module),
		       rotated ? changes : "");
}

/* The client paints a red square from 100,100 on. A tap near that corner must say so. */
static void check_tap(const char *module, bool rotated)
{
	struct screen screen = screen_plug(module);
	int x = rotated ? screen.width - 1 - 102 : 130, y = rotated ? 130 : 102;
	double in_window_x, in_window_y;
	struct picture shown;
	char *down;

	describe(module, rotated);
	/* There pl111's connector does not ask the panel for its rotation. */
	weston_start("kiosk-shell.so", rotated && is_linux_6_1() ?
		     "[output]\nname=LVDS-1\ntransform=rotate-270\n" : "");
	weston_run("WAYLAND_DEBUG=client weston-eventdemo --no-border --width=400 --height=400");
	WAIT_FOR(strstr(read_file("/tmp/client.log", NULL), ".enter(wl_output"), 30000);
	sleep_ms(1500);

	shown = picture_shown();
	CHECK_EQ(*pixel(&shown, x, y), 0xff0000);
	CHECK_EQ(*pixel(&shown, rotated ? x + 3 : x, rotated ? y : y - 3), 0);

	fingers("0 %d %d", x, y);
	fingers("");
	WAIT_FOR((down = strstr(read_file("/tmp/client.log", NULL), ".down(")), 5000);
	CHECK(sscanf(down, ".down(%*u, %*u, %*[^,], %*d, %lf, %lf", &in_window_x, &in_window_y) ==
	      2);
	CHECK_EQ(in_window_x, 130);
	CHECK_IN(in_window_y, 102, 103);
	weston_stop();
}

TEST_EACH(clients, weston_upright, "jt pt wks")
{
	check_tap(variant, false);
}

TEST_EACH(clients, weston_rotated, "jt pt wks")
{
	check_tap(variant, true);
}

TEST_EACH(clients, weston_beside_a_monitor, "pt wks")
{
	load("panelkit-sim-hdmi");
	check_tap(variant, false);
}
