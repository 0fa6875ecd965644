// SPDX-License-Identifier: GPL-2.0
/* Each line of docs/toolkits.md: the picture is exact, and a tap reaches the right widget. */

#include <fcntl.h>
#include <unistd.h>

#include "../lib/kms.h"
#include "../lib/logo.h"
#include "../lib/toolkits.h"

#define DESKS		"wks pt wks+hdmi pt+hdmi"
/* Mesa pads rows to 64 pixels, and pl111 has no pitch register. So it cannot drive PT. */
#define MESA_DESKS	"wks jt wks+hdmi jt+hdmi"
#define REACT_MS	30000

/* The monitor's touch screen has no model, so its events are written to its node. */
static void tap_monitor(const struct desk *desk, int x, int y)
{
	int width = desk->screen.width, height = desk->screen.height;
	struct input_event events[] = {
		{ .type = EV_ABS, .code = ABS_MT_TRACKING_ID, .value = 1 },
		{ .type = EV_ABS, .code = ABS_MT_POSITION_X, .value = x * 640 / width },
		{ .type = EV_ABS, .code = ABS_MT_POSITION_Y, .value = y * 480 / height },
		{ .type = EV_KEY, .code = BTN_TOUCH, .value = 1 },
		{ .type = EV_SYN },
		{ .type = EV_ABS, .code = ABS_MT_TRACKING_ID, .value = -1 },
		{ .type = EV_KEY, .code = BTN_TOUCH, .value = 0 },
		{ .type = EV_SYN },
	};
	int fd = open("/dev/input/event0", O_WRONLY);

	CHECK_HAS(read_file("/sys/class/input/event0/device/name", NULL), "monitor");
	CHECK_EQ(write(fd, events, sizeof(events)), sizeof(events));
	close(fd);
}

/* A tap just beside the button does nothing, nor does one on the monitor's touch screen. */
static void check_application(struct desk *desk)
{
	int x = BUTTON.x + BUTTON.width / 2, y = BUTTON.y + BUTTON.height / 2;

	paint_solid(&desk->picture, BUTTON, BUTTON_AT_REST);
	wait_for_picture(&desk->picture, TOOLKIT_START_MS);

	tap(x + BUTTON.width, y);
	if (desk->monitor)
		tap_monitor(desk, x, y);
	sleep_ms(5000);
	wait_for_picture(&desk->picture, 1);

	tap(x, y);
	paint_solid(&desk->picture, BUTTON, BUTTON_TAPPED);
	wait_for_picture(&desk->picture, REACT_MS);
}

static void run_application(const char *variant, const char *title)
{
	struct desk desk = desk_start(variant);

	client_start(title);
	check_application(&desk);
}

static void run_player(const char *variant, const char *title)
{
	struct desk desk = desk_start(variant);

	client_start(title);
	wait_for_picture(&desk.picture, TOOLKIT_START_MS);
}

TEST_EACH(toolkits, qt_fbdev, DESKS)
{
	run_application(variant, "Qt on fbdev");
}

TEST_EACH(toolkits, qt_drm, DESKS)
{
	run_application(variant, "Qt on DRM");
}

TEST_EACH(toolkits, qt_eglfs, MESA_DESKS)
{
	run_application(variant, "Qt on OpenGL, drawn by Mesa in software");
}

TEST_EACH(toolkits, x_modesetting, DESKS)
{
	run_application(variant, "X on the module, through DRM");
}

TEST_EACH(toolkits, x_fbdev, DESKS)
{
	run_application(variant, "X on the module, through fbdev");
}

TEST_EACH(toolkits, x_alone, "wks pt")
{
	run_application(variant, "X on the first display");
}

/* As on a Pi with an empty HDMI socket. X would take that card, which sorts first. */
TEST(toolkits, x_passes_over_an_empty_socket)
{
	struct desk desk = desk_plug("wks");

	load("panelkit-sim-hdmi name=gpu");
	shell("echo off >/sys/class/drm/card0-HDMI-A-1/status");
	desk_describe("wks");
	client_start("X on the first display");
	check_application(&desk);
}

/* X would take the module, which sorts first. */
TEST_EACH(toolkits, x_keeps_to_the_monitor, "wks+hdmi pt+hdmi")
{
	desk_start(variant);
	client_start("X on the first display");
	WAIT_FOR(strstr(read_file("/sys/kernel/debug/dri/0/state", NULL), "allocated by = X"),
		 TOOLKIT_START_MS);
	CHECK_HAS(in_toolkits("cat /var/log/Xorg.0.log"), "modeset(0): using drv /dev/dri/card0");
}

static void check_names(const char *variant)
{
	char *touch = in_toolkits("udevadm info /dev/panelkit/touch");
	bool monitor = strstr(variant, "+hdmi");

	CHECK(is(shell("realpath /dev/panelkit/card /dev/panelkit/fb /dev/panelkit/touch"),
		 text("/dev/dri/card%d\n/dev/fb%d\n/dev/input/event%d\n", monitor, monitor,
		      monitor)));
	if (!monitor) {
		CHECK(!strstr(touch, "WL_OUTPUT"));
		return;
	}
	CHECK_HAS(touch, strstr(variant, "wks") ? "WL_OUTPUT=SPI-1\n" : "WL_OUTPUT=LVDS-1\n");
	CHECK(!strstr(in_toolkits("udevadm info /dev/input/event0"), "panelkit"));
}

TEST_EACH(toolkits, names, DESKS)
{
	desk_start(variant);
	check_names(variant);
}

/* The display's driver comes long after the touch screen's. */
TEST(toolkits, names_follow_a_late_display)
{
	struct desk desk = desk_start("wks+hdmi");

	unbind("/sys/bus/spi/devices/spi0.0");
	unbind(desk.screen.device);
	rebind(desk.screen.device);
	in_toolkits("udevadm settle");
	CHECK(!strstr(in_toolkits("udevadm info /dev/panelkit/touch"), "WL_OUTPUT"));
	CHECK(!exists("/dev/panelkit/card") && !exists("/run/panelkit/x-module.conf"));

	rebind("/sys/bus/spi/devices/spi0.0");
	in_toolkits("udevadm settle");
	check_names("wks+hdmi");
}

TEST(toolkits, names_follow_a_late_monitor)
{
	desk_start("wks");
	load("panelkit-sim-hdmi");
	CHECK_HAS(in_toolkits("udevadm settle; udevadm info /dev/panelkit/touch"),
		  "WL_OUTPUT=SPI-1\n");
}

/* The monitor's touch screen stands in for a Goodix chip. */
TEST(toolkits, names_can_go_to_another_touch_driver)
{
	struct desk desk = desk_start("wks+hdmi");
	char *rule = manual_lines("Another driver's touch screen");

	unbind(desk.screen.device);
	in_toolkits("udevadm settle");
	/* With no touch screen known as the module's, none is hidden. */
	in_toolkits("panelkit-only test ! /dev/input/event0 -ef /dev/null");

	write_file("/tmp/rule", rule, strlen(rule));
	in_toolkits("mkdir -p /run/udev/rules.d; sed 's/Goodix[^\"]*/A monitor*/' /tmp/rule "
		    ">/run/udev/rules.d/60-panelkit.rules; udevadm control -R; "
		    "udevadm trigger -w -s input");
	CHECK(is(shell("realpath /dev/panelkit/touch"), "/dev/input/event0\n"));
}

TEST_EACH(toolkits, cage, DESKS)
{
	run_application(variant, "cage");
}

TEST_EACH(toolkits, sdl, MESA_DESKS)
{
	run_application(variant, "SDL2");
}

TEST_EACH(toolkits, gstreamer_drm, DESKS)
{
	run_player(variant, "GStreamer on DRM");
}

TEST_EACH(toolkits, gstreamer_fbdev, DESKS)
{
	run_player(variant, "GStreamer on fbdev");
}

/* What the panel's model has noted of its supplies and backlight */
static char *power_record(void)
{
	if (exists(SIM "display/trace"))
		return sim_read("display/trace");
	return text("%lld resets, %lld darkenings", sim_get("display/resets"),
		    sim_get("display/darkenings"));
}

static void show_splash(const struct desk *desk)
{
	plymouth_use_picture();
	in_toolkits("(%s\n) >/tmp/plymouth.log 2>&1", manual_lines("Plymouth"));
	wait_for_picture(&desk->picture, TOOLKIT_START_MS);
}

static void replace_splash_by_application(struct desk *desk)
{
	in_toolkits("%s", manual_lines("Plymouth makes way"));
	wait_for_picture(&desk->picture, 1);
	client_start("cage");
	check_application(desk);
	in_toolkits("%s", manual_lines("Plymouth ends"));
	sleep_ms(2000);
	wait_for_picture(&desk->picture, 1);
}

TEST_EACH(toolkits, plymouth_to_cage, DESKS)
{
	struct desk desk = desk_start(variant);
	char *before;

	show_splash(&desk);
	before = power_record();
	replace_splash_by_application(&desk);
	CHECK_HAS(before, power_record());
}

/* No supply or backlight changes between the boot loader and the application. */
static void follow_logo(struct desk *desk, const struct picture *logo, const char *by_loader)
{
	toolkits_start_udev();
	wait_for_picture(logo, 1);
	show_splash(desk);
	replace_splash_by_application(desk);
	CHECK_HAS(by_loader, power_record());
}

TEST(toolkits, logo_to_application_on_spi)
{
	struct logo_loader loader = logo_loader("lt768x", LOGO_LARGE_PANEL);
	struct desk desk = desk_plug("wks");
	struct picture logo;
	char *by_loader;

	switch_console_off();
	logo = logo_show(&loader);
	by_loader = power_record();
	board_describe("wks-spi wks-touch", BOOT_ON("lcd_vdd"));
	follow_logo(&desk, &logo, by_loader);
}

TEST_EACH(toolkits, logo_to_application_on_lvds, "jt pt")
{
	struct lvds_board board = {
		.module = variant, .state = "lit", .host = HOST_KEEPS_LINK,
		.changes = text("\n/include/ \"/board/%s-touch.dtsi\"\n", variant),
	};
	struct picture logo = loader_logo(variant);
	struct desk desk = desk_plug(variant);
	struct buffer buffer;
	char *by_loader;
	struct kms kms;

	switch_console_off();
	loader_run_lvds(&board);
	by_loader = power_record();
	loader_start_linux(&board);
	shell("coldplug");
	loader_release_host();
	rebind(desk.screen.device);
	follow_logo(&desk, &logo, by_loader);

	/* pl111 oopses if it is unbound with cage's dma-buf on show, so replace that. */
	toolkits_stop();
	kms = kms_open();
	buffer = kms_buffer(&kms, DRM_FORMAT_XRGB8888);
	kms_commit(&kms, &buffer, NULL, 0);
}

/* Three buttons, each a quarter of the screen wide, lie on black from row 10 to row 30. */
static bool is_ts_test(const struct picture *shown)
{
	int quarter = shown->width / 4;

	for (int x = 0; x < shown->width; x++) {
		uint32_t outline = x % (3 * quarter / 2) <= quarter ? 0xffe080 : 0;

		if ((*pixel(shown, x, 10) ^ outline) & RGB565_BITS ||
		    (*pixel(shown, x, 9) | *pixel(shown, x, shown->height - 1)) & RGB565_BITS)
			return false;
	}
	return true;
}

TEST_EACH(toolkits, tslib, DESKS)
{
	struct desk desk = desk_start(variant);
	int quit_x = desk.screen.width * 7 / 8;

	client_start("tslib");
	wait_for_screen(is_ts_test, TOOLKIT_START_MS);

	tap(quit_x, 40);
	if (desk.monitor)
		tap_monitor(&desk, quit_x, 20);
	sleep_ms(2000);
	CHECK(!strstr(client_log(), "Ended"));
	tap(quit_x, 20);
	WAIT_FOR(strstr(client_log(), "Ended with status 0"), REACT_MS);
}

/* The row at which unl0kr's ten grey digit keys cross the screen, evenly spaced, or 0 */
static int digit_row(const struct picture *shown)
{
	for (int y = 0; y < shown->height; y++) {
		int tenth = shown->width / 10, keys = 0, grey = 0;

		for (int x = 0; x < shown->width; x++) {
			bool on_key = !((*pixel(shown, x, y) ^ 0xbdc3c7) & RGB565_BITS);

			if (!on_key && grey > tenth * 3 / 4 && (x - grey / 2) / tenth == keys)
				keys++;
			grey = on_key ? grey + 1 : 0;
		}
		if (keys == 10)
			return y;
	}
	return 0;
}

/* It writes 32-bit pixels, whatever the framebuffer's depth. */
static bool is_unl0kr(const struct picture *shown)
{
	struct picture drawn = *shown;
	size_t size;
	bool right;

	drawn.pixels = (uint32_t *)read_file("/dev/panelkit/fb", &size);
	CHECK_EQ(size, shown->width * shown->height * 4);
	right = digit_row(shown) && pictures_match(shown, &drawn, RGB565_BITS, 0, false);
	free(drawn.pixels);
	return right;
}

TEST_EACH(toolkits_32, lvgl, DESKS)
{
	struct desk desk = desk_start(variant);
	int tenth = desk.screen.width / 10, y;
	struct picture shown;

	client_start("LVGL");
	wait_for_screen(is_unl0kr, TOOLKIT_START_MS);
	/* The keyboard slides in. */
	sleep_ms(3000);
	shown = picture_shown();
	y = digit_row(&shown) + 20;

	for (int key = 0; key < 10; key += 3) {
		tap(key * tenth + tenth / 2, y);
		sleep_ms(1000);
		if (desk.monitor)
			tap_monitor(&desk, tenth * 3 / 2, y);
	}
	tap(desk.screen.width - tenth, desk.screen.height - 30);
	WAIT_FOR(strstr(client_log(), "Ended"), REACT_MS);
	CHECK_HAS(client_log(), "1470");
}
