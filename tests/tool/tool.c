// SPDX-License-Identifier: GPL-2.0
/* The panelkit command. Each of the doctor's diagnoses is tested by causing that fault. */

#include <sys/wait.h>
#include <unistd.h>

#include "../lib/display.h"
#include "../lib/fingers.h"

static char *run(int wanted_status, const char *arguments)
{
	char *output = shell("panelkit %s; echo \"status $?\"", arguments);

	CHECK_HAS(output, text("status %d\n", wanted_status));
	return output;
}

static char *without_debugfs(int wanted_status, const char *arguments)
{
	char *output;

	shell("mount -t tmpfs none /sys/kernel/debug");
	output = shell("panelkit %s; echo \"status $?\"; umount /sys/kernel/debug", arguments);
	CHECK_HAS(output, text("status %d\n", wanted_status));
	return output;
}

static char *diagnosis(const char *code, const char *options)
{
	char *report = run(1, text("doctor %s", options));

	CHECK_HAS(report, text("[%s]", code));
	return report;
}

static void start_jt(const char *changes)
{
	sim_write("plug_display", "jt");
	screen_plug("jt");
	board_describe("jt-panel jt-touch", changes);
}

/* A small screen. PT's touch sensor covers it with five units for each pixel. */
static struct screen start_small(const char *controller, const char *touch_node,
				 const char *changes)
{
	struct screen screen = screen_plug(controller);

	sim_write("plug_display", "lt768x");
	board_describe(text("wks-spi %s-touch", touch_node),
		       text("&display { %s }; &touch { %s };", small_panel(160, 96), changes));
	return screen;
}

static void drag_soon(int x, int y)
{
	if (fork())
		return;
	sleep_ms(1500);
	for (int step = 0; step < 40; step++)
		fingers("0 %d %d", x + step, y);
	fingers("");
	exit(0);
}

TEST(tool, usage)
{
	CHECK_HAS(run(0, "--help"), "calibrate");
	CHECK_HAS(run(0, "--version"), "panelkit 0.");
	CHECK_HAS(run(2, ""), "Usage:");
	CHECK_HAS(run(2, "nurse"), "no command \"nurse\"");
	CHECK_HAS(run(2, "touch --json"), "touch does not take --json");
	CHECK_HAS(run(2, "pattern --size 800"), "the height in --size");
	CHECK_HAS(run(3, "pattern"), "no panel on any DRM device");
	CHECK_HAS(run(3, "calibrate"), "no touch screen");
	CHECK_HAS(run(3, "pattern --size 16x16 --output /dev/full"), "No space left");
}

TEST(tool, doctor_on_the_way_to_a_driver)
{
	CHECK_EQ(count_lines_with(diagnosis("no-node", ""), "[no-node]"), 2);

	/* The text in the devicetree must not get out of its string, or to the terminal. */
	board_describe_only("jt-panel jt-touch", "&touch { status = \"a\\\"\\x1b\"; };");
	CHECK_HAS(diagnosis("module-missing", ""), "modprobe panel-jutouch-jt070tm023");
	CHECK_HAS(run(1, "doctor --json"), "is \\\"a\\\"?\\\"\", \"fault\": \"node-disabled\"");
	board_forget();

	board_describe("jt-panel", "&vled { status = \"disabled\"; };");
	CHECK_HAS(diagnosis("probe-deferred", ""), "vled");
	board_forget();

	/* Without debugfs, the kernel's links between devices still name the supplier. */
	board_describe("jt-panel", "&backlight { compatible = \"no,driver\"; };");
	CHECK_HAS(without_debugfs(1, "doctor"), "for backlight, which has no driver");
	board_forget();

	board_describe("pt-panel",
		       "&panel { rotation = <1>; }; &{/} { bus { status = \"disabled\"; touch { compatible = \"ptec,pt804870g-touch\"; }; }; };");
	CHECK_HAS(diagnosis("probe-failed", ""), "rotation is none of");
	diagnosis("no-device", "");
	board_forget();

	fb_ra8875_start();
	CHECK_HAS(diagnosis("other-driver", ""), "fb_ra8875 is bound, not ra887x-spi");
}

TEST(tool, doctor_on_an_lvds_panel)
{
	char *report;

	start_jt("&transmitter { status = \"disabled\"; };");
	diagnosis("no-controller", "");
	board_forget();

	/* The kernel's list of what waits has tabs in it. */
	start_jt("&transmitter { power-supply = <&spare>; }; "
		 "&{/} { spare: spare { compatible = \"no,driver\"; }; };");
	report = diagnosis("no-controller", "");
	CHECK_HAS(report, "still waiting: lvds-encoder ");
	CHECK(!strchr(report, '?'));
	board_forget();

	start_jt("");
	WAIT_FOR(sim_flag("display/lit"), 3000);
	/* QEMU skips idle time, and every other frame's interrupt with it. */
	shell("sh -c 'while :; do :; done' >/dev/null 2>&1 & echo $! >/tmp/busy");
	report = run(0, "doctor --json");
	CHECK_HAS(report, "51.2 MHz by the frame rate");
	CHECK_HAS(report, "\"faults\": 0}");

	shell("sh -c 'echo 200 >" SIM "add_frames' >/dev/null 2>&1 & echo $! >>/tmp/busy");
	CHECK_HAS(diagnosis("pixel-clock", ""), "pixel clock 7");
	shell("kill -9 $(cat /tmp/busy); sleep 0.2");

	shell("echo 0 >/sys/class/backlight/backlight/brightness");
	diagnosis("backlight-off", "");
	shell("echo 9 >/sys/class/backlight/backlight/brightness");
	shell("echo 4 >/sys/class/graphics/fb0/blank");
	diagnosis("screen-off", "");

	sim_set("failures/rail-led", 1);
	shell("echo 0 >/sys/class/graphics/fb0/blank");
	CHECK_HAS(diagnosis("backlight-off", ""), "vled-supply did not switch on");
}

TEST(tool, doctor_on_a_board_without_a_console)
{
	switch_console_off();
	start_jt("&{/} { spare { compatible = \"goodix,gt911\"; status = \"disabled\"; }; };");
	CHECK(!strstr(diagnosis("screen-off", ""), "goodix"));

	shell("panelkit pattern --seconds 5 >/dev/null 2>&1 &");
	WAIT_FOR(sim_flag("display/lit"), 3000);
	CHECK_HAS(shell("panelkit doctor; true"), "ok       backlight");
	WAIT_FOR(!sim_pin(PIN_LCD_VDD), 6000);
}

TEST(tool, doctor_knows_a_host_that_interrupts_twice)
{
	sim_write("add_habits", "gpio-mxc");
	start_small("jt", "jt", NO_IRQ_GPIOS);
	drag_soon(100, 100);
	CHECK_HAS(diagnosis("frames-rejected", "--seconds 10"), "irq-gpios");
	wait(NULL);
	board_forget();
	forgive();
}

TEST(tool, doctor_on_a_controller_and_touch)
{
	start_small("wks", "wks", "");
	CHECK_HAS(without_debugfs(3, "doctor --json"), "\"unchecked\": 2, \"faults\": 0}");
	drag_soon(100, 100);
	CHECK_HAS(run(0, "doctor --seconds 10"), "with a finger, 0 rejected");
	wait(NULL);
	CHECK_HAS(run(0, "doctor"), "only under a torch, try raio,pwm-channel = <0>");

	sim_set("tied_high", 1 << PIN_CTP_INT);
	drag_soon(100, 100);
	diagnosis("interrupt-silent", "--seconds 4");
	wait(NULL);
	sim_set("tied_high", 0);

	sim_set("i2c/failures", -1);
	sim_set("spi/failures", -1);
	fingers("0 1 1");
	sleep_ms(1000);
	diagnosis("touch-lost", "");
	diagnosis("chip-lost", "");
	sim_set("i2c/failures", 0);
	sim_set("spi/failures", 0);
	board_forget();

	start_small("x-first", "wks", "");
	drag_soon(900, 100);
	CHECK_HAS(diagnosis("frames-rejected", "--seconds 10"), "panelkit calibrate");
	wait(NULL);
	board_forget();

	start_small("goodix", "wks", "");
	CHECK_HAS(diagnosis("goodix-chip", ""), "a chip answers at 0x14");
}

TEST(tool, doctor_on_a_backlight_of_the_hosts)
{
	screen_plug("wks");
	sim_write("plug_display", "lt768x");
	board_describe("wks-spi wks-touch", text(HOST_BACKLIGHT "&display { %s };",
						 small_panel(160, 96)));
	CHECK_HAS(run(0, "doctor"), "level 4 of 4\n");
	shell("echo 0 >/sys/class/backlight/backlight/brightness");
	CHECK_HAS(diagnosis("backlight-off", ""), "/sys/class/backlight/backlight/brightness");
}

TEST(tool, pattern_and_fingers_reach_the_screen)
{
	struct picture wanted, shown;

	start_small("pt", "pt", "");
	run(0, "pattern --size 160x96 --output /tmp/pattern.ppm");
	wanted = read_ppm("/tmp/pattern.ppm");
	CHECK(*pixel(&wanted, 0, 50) == 0xffffff && *pixel(&wanted, 159, 95) == 0xffffff);
	shell("panelkit pattern --seconds 2 >/dev/null 2>&1 &");
	sleep_ms(1500);
	shown = scanout();
	CHECK(pictures_match(&shown, &wanted, RGB565_BITS, 0, true));
	sleep_ms(1500);

	shell("panelkit touch --seconds 3 >/dev/null 2>&1 &");
	sleep_ms(1000);
	fingers("0 150 350  1 600 150");
	sleep_ms(500);
	shown = scanout();
	CHECK_EQ(*pixel(&shown, 30, 70) & RGB565_BITS, 0xf84040);
	CHECK_EQ(*pixel(&shown, 120, 30) & RGB565_BITS, 0x40fc40);
}

TEST(tool, doctor_passes_a_board_without_touch)
{
	display_start("lt768x", small_panel(160, 96));
	CHECK_HAS(run(0, "doctor"), "the devicetree describes no touch screen");
}

TEST(tool, finds_our_display_and_touch_among_others)
{
	char *output;

	load("panelkit-sim-hdmi");
	start_small("pt", "pt", "");
	/* Nodes that come first, and cannot be opened */
	shell("mknod /dev/dri/card c 226 63; mknod /dev/input/event c 13 95");
	output = shell("panelkit touch --seconds 1; echo status $?");
	shell("rm /dev/dri/card /dev/input/event");
	CHECK_HAS(output, "Using /dev/input/event1\n");
	CHECK_HAS(output, "Using /dev/dri/card1\n");
	CHECK_HAS(output, "status 0");
	CHECK_HAS(run(0, "doctor"), "card1-SPI-");
}

/* As the console does: the picture stays, and anyone may become the master. */
static void show_on_hdmi(void)
{
	struct kms kms = kms_open();
	struct buffer buffer = kms_buffer(&kms, DRM_FORMAT_XRGB8888);

	kms_commit(&kms, &buffer, NULL, 0);
	CHECK(!drmDropMaster(kms.fd));
}

TEST(tool, pattern_leaves_hdmi_its_crtc)
{
	load("panelkit-sim-hdmi panel=1");
	show_on_hdmi();
	shell("panelkit pattern --seconds 3 >/dev/null 2>&1 &");
	WAIT_FOR(is(shell("cat /sys/class/drm/card0-DPI-*/enabled"), "enabled\n"), 2000);
	CHECK_HAS(shell("cat /sys/class/drm/card0-HDMI-*/enabled"), "enabled");
}

/* How the touch sensor is mounted on the screen, and the range of its axes */
struct mounting {
	bool swapped, flip_x, flip_y;
	int width, height;
	int origin;
};

static void tap(const struct mounting *mount, int x, int y, int wobble)
{
	int along_x = mount->swapped ? (2 * y + 1) * mount->width / 192 :
				       (2 * x + 1) * mount->width / 320;
	int along_y = mount->swapped ? (2 * x + 1) * mount->height / 320 :
				       (2 * y + 1) * mount->height / 192;

	fingers("0 %d %d",
		mount->origin + (mount->flip_x ? mount->width - 1 - along_x : along_x) + wobble,
		mount->origin + (mount->flip_y ? mount->height - 1 - along_y : along_y) - wobble);
}

/* Taps where it asks, a little off, and returns what it then prints. */
static char *calibrate(const struct mounting *mount)
{
	FILE *tool = popen("panelkit calibrate 2>&1", "r");
	char line[128], *printed = "";
	int x, y;

	while (fgets(line, sizeof(line), tool)) {
		if (sscanf(line, "Tap the cross at %d,%d", &x, &y) == 2) {
			tap(mount, x, y, mount->origin ? 0 : (int)random_below(9) - 4);
			fingers("");
		} else if (!strstr(line, "Using /dev/")) {
			printed = text("%s%s", printed, line);
		}
	}
	if (pclose(tool))
		FAIL("%s", printed);
	return printed;
}

/* Returns the lines, having checked that they put every corner in its place. */
static char *calibrate_and_apply(const struct mounting *mount, const char *module)
{
	char *lines = calibrate(mount);
	struct screen screen;

	board_forget();
	screen = start_small(module, module, lines);
	screen_open(&screen);
	screen.width = 160;
	screen.height = 96;
	for (int corner = 0; corner < 4; corner++) {
		int x = corner & 1 ? 159 : 0, y = corner & 2 ? 95 : 0;

		tap(mount, x, y, 0);
		CHECK_CONTACTS(&screen, text("%d,%d", x, y));
	}
	fingers("");
	close(screen.fd);
	return lines;
}

/* Each run starts from the last one's lines, which are wrong for it. */
TEST(tool, calibrate_all_eight_orientations)
{
	load("ra887x engine=0");
	start_small("pt", "pt", "");
	for (int i = 7; i >= 0; i--)
		calibrate_and_apply(&(struct mounting) { i & 4, i & 2, i & 1, 800, 480, 0 }, "pt");
}

TEST(tool, calibrate_a_wrong_range)
{
	/* Too small, so that three of the four taps bring no event at all */
	start_small("pt", "pt", "");
	CHECK_HAS(calibrate_and_apply(&(struct mounting) { .width = 4096, .height = 2048 }, "pt"),
		  "size-x = <4096>");

	/* Too large, from those lines; and then one that does not start at 0 */
	calibrate_and_apply(&(struct mounting) { .width = 800, .height = 480 }, "pt");
	calibrate_and_apply(&(struct mounting) { .width = 1848, .height = 1080, .origin = 200 },
			    "pt");
	board_forget();

	/* A JT whose firmware reports pixels */
	start_small("jt", "jt", "");
	sim_set("touch/range_x", 1024);
	sim_set("touch/range_y", 600);
	CHECK_HAS(calibrate(&(struct mounting) { .width = 1024, .height = 600 }),
		  "size-x = <1024>;\ntouchscreen-size-y = <600>;\n");
	CHECK_HAS(run(1, "calibrate --seconds 1"), "no tap came");
}

static void start_resistive(const char *properties)
{
	sim_write("plug_display", "ra8875");
	display_describe(text("%s raio,resistive-touch; %s %s", compatible("ra8875"), properties,
			      small_panel(160, 96)));
}

/* The plate spans 990 to 30 across the screen, and 120 to 888 down it. */
static void press_at(int x, int y)
{
	sim_write("display/stylus", "%d %d", 987 - 6 * x, 124 + 8 * y);
	sleep_ms(100);
}

/* The range that is declared at first leaves out three of the taps. */
TEST(tool, calibrate_a_resistive_screen)
{
	struct screen screen = screen_of_resistive();
	char line[128], *printed = "";
	FILE *tool;
	int x, y;

	start_resistive("touchscreen-size-x = <500>; touchscreen-size-y = <500>;");
	tool = popen("panelkit calibrate 2>&1", "r");
	while (fgets(line, sizeof(line), tool)) {
		if (sscanf(line, "Tap the cross at %d,%d", &x, &y) == 2) {
			press_at(x, y);
			sim_write("display/stylus", "");
		} else if (!strstr(line, "Using /dev/")) {
			printed = text("%s%s", printed, line);
		}
	}
	CHECK(!pclose(tool));

	board_forget();
	start_resistive(printed);
	screen_open(&screen);
	screen.width = 160;
	screen.height = 96;
	for (int corner = 0; corner < 4; corner++) {
		int wanted_x = corner & 1 ? 150 : 10, wanted_y = corner & 2 ? 88 : 8;

		press_at(wanted_x, wanted_y);
		CHECK(sscanf(screen_contacts(&screen), "%d,%d", &x, &y) == 2);
		CHECK_IN(x - wanted_x, -1, 1);
		CHECK_IN(y - wanted_y, -1, 1);
	}
}

static char *doctor_with_a_press(int status)
{
	char *report;

	shell("(sleep 1.5; echo 500 500 >" SIM "display/stylus; sleep 1; "
	      "echo >" SIM "display/stylus) >/dev/null 2>&1 &");
	report = run(status, "doctor --seconds 4");
	sleep_ms(1000);
	return report;
}

TEST(tool, doctor_on_a_resistive_screen)
{
	start_resistive("");
	CHECK_HAS(doctor_with_a_press(0), "with a finger");

	sim_set("display/touch_jitter", 300);
	CHECK_HAS(doctor_with_a_press(1), "check the four wires");

	sim_set("display/touch_jitter", 0);
	sim_set("tied_high", 1 << PIN_LCD_INT);
	CHECK_HAS(doctor_with_a_press(1), "[interrupt-silent]");
}

TEST(tool, doctor_on_a_chip_that_has_never_answered)
{
	start_small("none", "wks", NO_VDD_OR_RESET);
	diagnosis("touch-silent", "");
}
