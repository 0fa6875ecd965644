// SPDX-License-Identifier: GPL-2.0
/* The touch driver on a healthy controller: gestures, properties, power and cost. */

#include <sys/ioctl.h>
#include <unistd.h>

#include "../lib/fingers.h"

static void check_every_finger_count(struct screen *screen, int most)
{
	for (int count = 1; count <= most; count++)
		for (int step = 0; step < 3; step++)
			CHECK_CONTACTS(screen, spread_fingers(count, count * 9 + step));
	for (int count = most; count >= 0; count--)
		CHECK_CONTACTS(screen, spread_fingers(count, count));

	/* No finger was dropped and picked up again. */
	CHECK_EQ(screen->landings, most);
	CHECK(!screen->touching);
}

static void check_corners(struct screen *screen)
{
	int right = screen->width - 1, bottom = screen->height - 1;

	fingers("1 0 0  2 0 %d  3 %d 0  4 %d %d", bottom, right, right, bottom);
	CHECK_CONTACTS(screen, text("0,0 0,%d %d,0 %d,%d", bottom, right, right, bottom));
	CHECK(screen->touching);
}

static int refused(const char *module, const char *properties, const char *message)
{
	struct screen screen = screen_of_module(module);
	long long start = now_us();

	board_describe(text("%s-touch", module), text("&touch { %s };", properties));
	CHECK(!is_bound(screen.device));
	CHECK_HAS(kernel_log(), message);
	CHECK(!sim_pin(PIN_CTP_VDD));
	board_forget();
	return (now_us() - start) / 1000;
}

TEST_EACH(touch, contacts_equal_the_gesture, "jt pt wks")
{
	struct screen screen = screen_start(variant, "");
	struct input_absinfo slots;
	unsigned long properties = 0;

	CHECK(!ioctl(screen.fd, EVIOCGABS(ABS_MT_SLOT), &slots));
	CHECK_EQ(slots.maximum + 1, screen.points);
	CHECK(ioctl(screen.fd, EVIOCGPROP(sizeof(properties)), &properties) > 0);
	CHECK_EQ(properties, 1 << INPUT_PROP_DIRECT);
	CHECK_HAS(text("%d/%d %d/%d", screen.x.maximum, screen.x.resolution, screen.y.maximum,
		       screen.y.resolution),
		  is(variant, "jt") ? "16383/106 16383/191" :
		  is(variant, "pt") ? "799/5 479/5" : "1023/7 599/7");

	check_every_finger_count(&screen, screen.points);
	check_corners(&screen);
	if (!is(variant, "jt"))
		CHECK_EQ(sim_get("touch/writes"), 0);
}

/* Above five fingers exc3000 reads while INT is high, which the fault table shows. */
TEST_EACH(touch, mainline_decodes_the_models, "jt pt wks")
{
	struct screen screen = screen_plug(variant);
	char *broken;

	/* This tests the models. Mainline's drivers fail behind some hosts. */
	sim_write("drop_habits", "1");
	describe_for_mainline(variant);
	/* In Linux 6.1, the probe of edt-ft5x06 writes there, which the model reports. */
	broken = forgive();
	CHECK(!*broken || is(broken, "touch: write to the undocumented register fc\n"));
	screen_open(&screen);
	CHECK_HAS(shell("readlink %s/driver", screen.device),
		  is(variant, "jt") ? "exc3000" : "edt_ft5x06");
	check_every_finger_count(&screen, is(variant, "pt") ? 10 : 5);
	check_corners(&screen);
}

TEST(touch, judge_catches_a_wrong_power_order)
{
	screen_plug("pt");
	board_describe("pt-touch",
		       "&touch { compatible = \"edt,edt-ft5406\"; vcc-supply = <&ctp_vdd>; };");
	board_forget();
	CHECK_HAS(forgive(), "VDD went on while reset was high");
}

TEST_EACH(touch, steady_drag_costs_few_bytes, "1 2 5 10")
{
	struct screen screen = screen_start("pt", "");
	int count = atoi(variant);

	sim_set("touch/quiet_at_rest", 1);
	spread_fingers(count, 1);
	spread_fingers(count, 0);
	sim_set("i2c/bytes", 0);
	sim_set("i2c/transfers", 0);
	for (int step = 1; step <= 20; step++)
		CHECK_CONTACTS(&screen, spread_fingers(count, step));

	CHECK_EQ(sim_get("i2c/transfers"), 20);
	CHECK_IN(sim_get("i2c/bytes"), 1, 20 * (3 + 6 * count));
}

TEST_EACH(touch, bus_is_silent_without_a_finger, "jt pt")
{
	struct screen screen = screen_start(variant, "");

	spread_fingers(2, 0);
	CHECK_CONTACTS(&screen, spread_fingers(0, 0));
	sim_set("i2c/transfers", 0);
	sleep_ms(10000);
	/* An expander can lose a pulse, so there a FocalTech chip is read ten times a second. */
	CHECK_IN(sim_get("i2c/transfers"), 0, is(variant, "pt") && board_has_expander() ? 101 : 0);
}

/* Every allocation of the interrupt thread fails, so a report that needs one is lost. */
TEST_EACH(touch, reports_allocate_nothing, "jt pt")
{
	struct screen screen = screen_start(variant, "");
	char *countdown;

	countdown = shell("c=$(grep -l '^irq/' /proc/[0-9]*/comm); printf %%s ${c%%comm}fail-nth");
	shell("echo 0 >/sys/kernel/debug/failslab/ignore-gfp-wait; echo 1 >%s", countdown);
	check_every_finger_count(&screen, 10);
	CHECK_EQ(atoi(read_file(countdown, NULL)), 1);
	shell("echo 0 >%s", countdown);
}

TEST_EACH(touch, rotations, "jt pt")
{
	static const char *const turns[] = {
		"",
		"touchscreen-swapped-x-y; touchscreen-inverted-x;",
		"touchscreen-inverted-x; touchscreen-inverted-y;",
		"touchscreen-swapped-x-y; touchscreen-inverted-y;",
	};

	for (int turn = 0; turn < 4; turn++) {
		struct screen screen = screen_start(variant, turns[turn]);
		int right = screen.width - 1, bottom = screen.height - 1;
		const char *wanted[] = {
			text("10,20 %d,%d", right, bottom),
			text("20,%d %d,0", right - 10, bottom),
			text("0,0 %d,%d", right - 10, bottom - 20),
			text("0,%d %d,10", right, bottom - 20),
		};

		if (turn % 2) {
			screen.width = bottom + 1;
			screen.height = right + 1;
		}
		fingers("0 10 20  1 %d %d", right, bottom);
		CHECK_CONTACTS(&screen, wanted[turn]);
		if (is(variant, "jt"))
			CHECK_EQ(screen.x.resolution, turn % 2 ? 191 : 106);
		board_forget();
	}
}

TEST(touch, minimum_fuzz_and_millimetres)
{
	struct screen screen;

	screen = screen_start("pt",
			      "touchscreen-min-x = <100>; touchscreen-min-y = <80>; "
			      "touchscreen-inverted-y; touchscreen-fuzz-x = <8>; "
			      "touchscreen-x-mm = <70>; touchscreen-y-mm = <20>;");
	CHECK_HAS(text("%d %d %d %d", screen.x.minimum, screen.x.maximum, screen.x.fuzz,
		       screen.x.resolution), "100 799 8 10");
	CHECK_HAS(text("%d %d %d", screen.y.minimum, screen.y.maximum, screen.y.resolution),
		  "0 399 20");

	fingers("0 50 10");
	screen_read(&screen);
	CHECK_EQ(screen.contacts[0].x, 100);
	CHECK_EQ(screen.contacts[0].y, 399);
}

TEST(touch, wks_can_be_told_that_x_comes_first)
{
	struct screen screen = screen_plug("x-first");

	board_describe("wks-touch",
		       "&touch { touchscreen-size-x = <600>; touchscreen-size-y = <1024>; touchscreen-swapped-x-y; };");
	screen_open(&screen);
	check_corners(&screen);
	CHECK_HAS(text("%d/%d %d/%d", screen.x.maximum, screen.x.resolution, screen.y.maximum,
		       screen.y.resolution), "1023/7 599/7");
}

TEST_EACH(touch, jt_can_be_told_its_range, "1024 4096 32768")
{
	struct screen screen = screen_plug("jt");
	int range_x = atoi(variant), range_y = range_x == 1024 ? 600 : range_x;

	sim_set("touch/range_x", range_x);
	sim_set("touch/range_y", range_y);
	board_describe("jt-touch",
		       text("&touch { touchscreen-size-x = <%d>; touchscreen-size-y = <%d>; };",
			    range_x, range_y));
	screen_open(&screen);
	check_corners(&screen);
}

TEST_EACH(touch, generic_module_has_x_first, "ft5206 ft5x06")
{
	struct screen screen = screen_plug("x-first");

	board_describe("wks-touch",
		       text("&touch { compatible = \"focaltech,%s\"; touchscreen-size-x = <1024>; "
			    "touchscreen-size-y = <600>; };", variant));
	screen_open(&screen);
	check_every_finger_count(&screen, 10);
	check_corners(&screen);
}

TEST(touch, bad_devicetrees_are_refused_by_name)
{
	screen_plug("pt");
	refused("pt", "compatible = \"focaltech,ft5x06\";", "touchscreen-size-x is required");
	refused("pt", "touchscreen-size-y = <0>;", "touchscreen-size-y is 0, allowed 2 to 65536");
	refused("pt", "touchscreen-min-x = <800>;", "touchscreen-min-x is 800, allowed 0 to 798");

	refused("pt", "threshold = <256>;", "threshold is 256, allowed 0 to 255");
	refused("pt", "threshold;", "threshold is not a number");

	screen_plug("jt");
	refused("jt", NO_INTERRUPT, "interrupts is required");
	refused("jt", text("interrupts = <%d 2>;", PIN_CTP_INT), "needs IRQ_TYPE_LEVEL_LOW");
	sim_set("i2c/max_read", 32);
	refused("jt", "", "cannot read 66 bytes");
	CHECK_EQ(sim_get("i2c/transfers"), 0);
}

TEST_EACH(touch, failed_probe_blames_the_bus, "jt pt")
{
	CHECK_IN(refused(variant, "", "no answer on the I2C bus"), 0, 2000);

	screen_plug(variant);
	sim_set("failures/rail-ctp", 1);
	refused(variant, "", "vdd-supply did not switch on");
}

TEST(touch, failed_resume_blames_the_supply)
{
	screen_start("pt", "");
	sim_set("failures/rail-ctp", 1);
	suspend_for(2);
	WAIT_FOR(sim_pin(PIN_CTP_VDD), 3000);
	CHECK_HAS(kernel_log(), "touch lost: vdd-supply did not switch on");
}

TEST(touch, failed_probe_blames_the_interrupt)
{
	screen_plug("jt");
	sim_set("tied_high", 1 << PIN_CTP_INT);
	refused("jt", "", "the bus works, but no interrupt");
}

TEST(touch, pt_with_a_cut_interrupt_says_so_and_polls)
{
	struct screen screen;

	sim_set("tied_high", 1 << PIN_CTP_INT);
	screen = screen_start("pt", "");
	CHECK_HAS(kernel_log(), "start-up brought no interrupt");
	fingers("0 100 200");
	WAIT_FOR(screen_has(&screen, "100,200"), 50);

	sim_set("tied_high", 0);
	WAIT_FOR(!field(screen.status, "polled"), 100);
}

TEST(touch, polls_only_while_open)
{
	struct screen screen = screen_start("wks", NO_INTERRUPT);

	for (int count = 5; count >= 1; count--) {
		char *wanted = spread_fingers(count, count);

		WAIT_FOR(screen_has(&screen, wanted), 30);
	}

	close(screen.fd);
	sim_set("i2c/transfers", 0);
	sleep_ms(3000);
	CHECK_EQ(sim_get("i2c/transfers"), 0);

	screen_open(&screen);
	fingers("3 100 200");
	WAIT_FOR(screen_has(&screen, "100,200"), 30);
}

TEST(touch, threshold_is_set_after_each_reset)
{
	struct screen screen = screen_start("wks", "threshold = <70>;");
	int writes;

	CHECK_EQ(sim_get("touch/threshold"), 70);
	suspend_for(2);
	CHECK_EQ(sim_get("touch/threshold"), 70);

	sim_set("touch/hung", 1);
	fingers("0 50 60");
	WAIT_FOR(screen_has(&screen, "50,60"), 1000);
	CHECK_EQ(sim_get("touch/starts"), 3);
	CHECK_EQ(sim_get("touch/threshold"), 70);
	sim_set("i2c/transfers", 0);
	writes = sim_get("touch/writes");
	spread_fingers(2, 0);
	CHECK(sim_get("i2c/transfers") && sim_get("touch/writes") == writes);
}

TEST_EACH(touch, needs_no_supply_or_reset, "jt pt")
{
	struct screen screen = screen_plug(variant);

	sim_set("tied_high", 1 << PIN_CTP_VDD | 1 << PIN_CTP_RST);
	board_describe(text("%s-touch", variant), "&touch { " NO_VDD_OR_RESET " };");
	screen_open(&screen);
	spread_fingers(2, 0);
	suspend_for(2);
	CHECK_CONTACTS(&screen, spread_fingers(3, 1));
}

TEST_EACH(touch, capped_reads, "4 8 32 hidden")
{
	struct screen screen = screen_plug("pt");

	if (is(variant, "hidden"))
		sim_set("i2c/hidden_max_read", 31);
	else
		sim_set("i2c/max_read", atoi(variant));
	board_describe("pt-touch", "");
	screen_open(&screen);
	check_every_finger_count(&screen, 10);

	/* The records move on between the pieces of one frame. */
	sim_set("touch/quiet_at_rest", 1);
	spread_fingers(10, 0);
	sim_set("touch/scan_per_read", 1);
	screen_read(&screen);
	screen.moves = 0;
	spread_fingers(10, 1);
	CHECK_CONTACTS(&screen, spread_fingers(10, 2));
	CHECK_EQ(screen.moves, 2 * 10 * 2);
	CHECK_EQ(screen.landings, 20);
}

TEST_EACH(touch, suspend_releases_and_powers_off, "jt pt")
{
	struct screen screen = screen_start(variant, "");

	sim_set("touch/quiet_at_rest", 1);
	spread_fingers(3, 0);
	sim_write("touch/later", "1000");
	CHECK_IN(suspend_for(3), 2000, 5000);
	CHECK_CONTACTS(&screen, "");
	CHECK_EQ(sim_get("touch/starts"), 2);
	CHECK_CONTACTS(&screen, spread_fingers(2, 5));
}

TEST_EACH(touch, wakes_the_system_only_if_asked, "jt pt")
{
	struct screen screen = screen_start(variant, "wakeup-source;");

	sim_write("touch/later", "1000 0 100 200");
	CHECK_IN(suspend_until_woken(10), 900, 2000);
	WAIT_FOR(screen_has(&screen, "100,200"), 100);
	CHECK_EQ(sim_get("touch/starts"), 1);
	fingers("");

	/* A finger that reports all the way down must not leave the line masked. */
	fingers("0 100 200");
	CHECK_IN(suspend_until_woken(10), 0, 1500);
	fingers("");

	shell("echo disabled >%s/power/wakeup", screen.device);
	sim_write("touch/later", "1000 0 100 200");
	CHECK_IN(suspend_for(5), 3900, 7000);
}

TEST(touch, eeti_texts_are_bounded_text)
{
	struct screen screen = screen_start("jt", "");
	char *model = text("%s/model", screen.device), *hostile = "ff45410a1b80";

	CHECK(is(read_file(model, NULL), "Orion_0183_1019\n"));
	CHECK(is(read_file(text("%s/fw_version", screen.device), NULL), "8001280G\n"));

	/* A length past the frame, control characters, and no terminator */
	for (int i = 0; i < 57; i++)
		hostile = text("%s42", hostile);
	sim_write("touch/model_reply", "%s", hostile);
	unbind(screen.device);
	rebind(screen.device);
	shell("settle");
	CHECK_HAS(read_file(model, NULL), "A???BBBB");
	CHECK_EQ(strlen(read_file(model, NULL)), 61 + 1);
}

TEST(touch, debugfs_counts_and_shows_the_last_frame)
{
	struct screen screen = screen_start("pt", "");

	CHECK(!exists(text("%s/model", screen.device)));
	sim_set("i2c/failures", 1);
	raw_frame("00 00 00 ff");
	raw_frame("00 00 ff");
	raw_frame("00 00 01 0c 10 7b b8 00");
	CHECK_EQ(field(screen.status, "bus_errors"), 1);
	CHECK_EQ(field(screen.status, "bad_frames"), 1);
	CHECK_EQ(field(screen.status, "rejected_records"), 1);
	CHECK_HAS(read_file(screen.status, NULL), "last_frame: 01 0c 10 7b b8\n");
}

TEST_EACH(touch_leaks, unbinds_at_any_moment, "jt pt")
{
	struct screen screen = screen_start(variant, "");

	for (int round = 0; round < 12; round++) {
		spread_fingers(1 + round % 10, round);
		/* In a drag, among retries, while lost, and in mid-restart */
		sim_set("i2c/failures", round % 3 ? -1 : 0);
		sleep_ms(random_below(400));
		unbind(screen.device);
		CHECK(!sim_pin(PIN_CTP_VDD));

		sim_set("i2c/failures", 0);
		rebind(screen.device);
		shell("settle");
		close(screen.fd);
		screen_open(&screen);
	}
	board_forget();
	check_no_leak();
}

TEST_EACH(touch_leaks, probe_fails_at_any_step, "jt pt")
{
	struct screen screen = screen_start(variant, "");
	unsigned int nth = 0, failures = 0;

	close(screen.fd);
	do {
		if (is_bound(screen.device))
			unbind(screen.device);
		else
			failures++;
		CHECK(!sim_pin(PIN_CTP_VDD));
		nth++;
	} while (rebind_short_of_memory(screen.device, nth) == nth);

	CHECK_IN(failures, 10, nth);
	screen_open(&screen);
	CHECK_CONTACTS(&screen, spread_fingers(2, 0));
	board_forget();
	check_no_leak();
}

TEST_EACH(clients, libinput_sees_a_touchscreen_and_every_finger, "jt pt wks")
{
	struct screen screen = screen_start(variant, "");
	char *log;

	start_udev();
	log = shell("libinput list-devices");
	CHECK_HAS(log, "Capabilities:     touch");
	/* evdev has whole units per millimetre, and 5.25 pixels become 5. */
	CHECK_HAS(log, is(variant, "jt") ? "155x86mm" :
		       is(variant, "pt") ? "160x96mm" :
					   "146x86mm");

	shell("libinput debug-events >/tmp/events 2>&1 & echo $! >/tmp/pid");
	sleep_ms(2000);
	for (int step = 0; step < 10; step++)
		spread_fingers(screen.points, step);
	fingers("");
	sleep_ms(500);
	shell("kill -INT $(cat /tmp/pid); sleep 1");

	log = read_file("/tmp/events", NULL);
	CHECK_EQ(count_lines_with(log, "TOUCH_DOWN"), screen.points);
	CHECK_EQ(count_lines_with(log, "TOUCH_MOTION"), 9 * screen.points);
	CHECK_EQ(count_lines_with(log, "TOUCH_UP"), screen.points);
	if (strstr(log, "error") || strstr(log, "bug") || strstr(log, "CANCEL"))
		FAIL("libinput complains:\n%s", log);
}
