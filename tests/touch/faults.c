// SPDX-License-Identifier: GPL-2.0
/* Bad frames, bus faults and hung firmware. */

#include "cases.h"

static char *eeti(bool touching, int id, int x, int y)
{
	return text("%02x %02x %02x %02x %02x %02x 00 00 00 00", touching, id, x & 255, x >> 8,
		    y & 255, y >> 8);
}

/* Five fingers from @first on, along the top edge at pixels 0, 64, 128 and so on */
static void eeti_half(int count, int first, int scan_time)
{
	char *records = "";

	for (int id = first; id < first + 5; id++)
		records = text("%s %s", records, eeti(true, id, id * 1024, 0));
	sim_write("touch/raw", "42 00 18 %02x %s %02x 00", count, records, scan_time);
}

static void two_fingers(const char *module)
{
	start(module);
	fingers("0 100 200  1 300 400");
	expect("100,200 300,400", "no contact");
}

CASE(touch_faults, finger_vanishes, "pt", "a finger vanishes without a lift record")
{
	two_fingers(module);
	raw_frame("00 00 01 %s ff", ft(HELD, 1, 300, 400));
	expect("300,400", "stuck finger");
	raw_frame("00 00 00 ff");
	expect("", "stuck finger");
}

CASE(touch_faults, lift_is_misplaced_or_wild, "pt", "a lift past the count, or at a wild place")
{
	two_fingers(module);
	raw_frame("00 00 01 %s %s ff", ft(HELD, 1, 300, 400), ft(UP, 0, 4000, 3000));
	expect("300,400", "stuck finger");
	raw_frame("00 00 01 %s ff", ft(UP, 1, 400, 300));
	expect("", "stuck finger");
	require(screen.moves == 4, "jumps as it lifts");
}

CASE(touch_faults, stale_records_follow_the_count, "pt", "a count of 0 before old records")
{
	two_fingers(module);
	raw_frame("00 00 00 %s %s ff", ft(HELD, 0, 100, 200), ft(HELD, 1, 300, 400));
	expect("", "stuck finger");
}

CASE(touch_faults, lift_is_missed_between_taps, "pt", "an ID lands again with no lift between")
{
	start(module);
	raw_frame("00 00 01 %s ff", ft(HELD, 0, 100, 200));
	raw_frame("00 00 01 %s ff", ft(DOWN, 0, 700, 400));
	expect_within(300, "700,400", "no contact");
	sleep_ms(300);
	screen_read(&screen);
	require(screen.landings == 2, "two taps become a drag");
}

CASE(touch_faults, records_swap_and_compact, "pt", "records swap places or are compacted")
{
	two_fingers(module);
	raw_frame("00 00 02 %s %s ff", ft(HELD, 1, 301, 401), ft(HELD, 0, 101, 201));
	expect("101,201 301,401", "wrong position");
	require(screen.contacts[0].x == 101, "fingers trade places");
	raw_frame("00 00 01 %s %s ff", ft(HELD, 1, 302, 402), ft(UP, 0, 101, 201));
	expect("302,402", "wrong finger lifts");
	expect_landings(2);
}

CASE(touch_faults, zero_filler, "pt", "zero filler")
{
	start(module);
	raw_frame("00");
	expect("", "phantom at 0,0");
	raw_frame("00 00 02 %s 00", ft(HELD, 0, 100, 200));
	expect("100,200", "finger jumps to 0,0");
	expect_landings(1);
}

CASE(touch_faults, ff_filler, "pt", "0xFF filler, a count of 0xFF")
{
	start(module);
	raw_frame("ff");
	raw_frame("00 00 ff %s ff", ft(HELD, 3, 100, 200));
	raw_frame("00 00 03 ff");
	expect_landings(0);

	fingers("0 100 200");
	raw_frame("ff");
	expect_within(225, "", "stuck finger");
}

CASE(touch_faults, noise_after_reset, "pt", "noise after reset")
{
	start(module);
	raw_frame("00 00 01 0c 10 7b b8 00 00 ff");
	expect("", "phantom off the screen");
	raw_frame("00 00 01 %s ff", ft(HELD, 0, 100, 200));
	raw_frame("00 00 02 %s 0c 10 0b b8 00 00 ff", ft(HELD, 0, 100, 200));
	expect("100,200", "finger jumps");
	expect_landings(1);
}

CASE(touch_faults, repeated_id, "pt", "a repeated ID")
{
	two_fingers(module);
	raw_frame("00 00 03 %s %s %s ff", ft(HELD, 0, 700, 50), ft(HELD, 0, 100, 200),
		  ft(HELD, 1, 301, 401));
	expect("100,200 301,401", "finger jumps");
	require(screen.moves == 6, "finger jumps");
	raw_frame("00 00 03 %s %s %s ff", ft(DOWN, 4, 700, 50), ft(DOWN, 4, 600, 60),
		  ft(HELD, 1, 301, 401));
	expect("301,401", "phantom finger");
	expect_landings(2);
}

CASE(touch_faults, id_out_of_range, "pt", "an ID out of range")
{
	two_fingers(module);
	raw_frame("00 00 03 %s %s %s ff", ft(HELD, 0, 100, 200), ft(HELD, 1, 300, 400),
		  ft(HELD, 10, 700, 50));
	expect("100,200 300,400", "another finger jumps");
}

CASE(touch_faults, touch_past_the_edge, "pt", "a touch just past the edge")
{
	start(module);
	raw_frame("00 00 01 %s ff", ft(HELD, 0, 805, 484));
	expect("799,479", "reported off the screen");
}

CASE(touch_faults, last_read_fails, "pt jt", "the read of the last frame fails")
{
	two_fingers(module);
	sim_set("i2c/lost_reads", 1);
	fingers("");
	expect_within(225, "", "stuck finger");
}

CASE(touch_faults, one_read_fails_in_a_drag, "pt jt", "one read fails in a drag")
{
	two_fingers(module);
	sim_set("i2c/lost_reads", 1);
	fingers("0 101 201  1 301 401");
	fingers("0 102 202  1 302 402");
	sleep_ms(400);
	expect("102,202 302,402", "drag is broken");
	expect_landings(2);
}

CASE(touch_faults, finger_rests, "pt jt", "a finger rests with no interrupt")
{
	two_fingers(module);
	sleep_ms(8000);
	expect("100,200 300,400", "released early");
	expect_landings(2);
}

static void hang(const char *module, int kind)
{
	two_fingers(module);
	sim_set("touch/hung", kind);
	fingers("");
	expect_within(1000, "", is(module, "jt") ? "stuck finger" : "stuck or phantom finger");
	expect_landings(2);

	sleep_ms(2000);
	fingers("0 50 60");
	expect("50,60", "stays dead");
	CHECK_EQ(count_lines_with(kernel_log(), "touch lost"), 1);
}

CASE(touch_faults, chip_hangs, "pt jt", "the chip hangs")
{
	hang(module, 1);
}

CASE(touch_faults, chip_hangs_counting, "pt", "the chip hangs, and counts up from the address")
{
	hang(module, 2);
}

CASE(touch_faults, two_frames, "jt", "6 to 10 fingers in two frames")
{
	start(module);
	for (int count = 6; count <= 10; count++) {
		int reports = screen.reports;

		expect(spread_fingers(count, count), "fingers lost");
		require(screen.reports == reports + 1, "split report");
	}
	require(!*forgive(), "reads while INT is high");
}

CASE(touch_faults, lift_among_the_records, "jt", "a counted lift, zero records after the count")
{
	start(module);
	raw_frame("42 00 18 03 %s %s %s 00", eeti(1, 0, 160, 0), eeti(1, 1, 320, 0),
		  eeti(1, 2, 480, 0));
	raw_frame("42 00 18 03 %s %s %s 00", eeti(1, 0, 160, 0), eeti(0, 1, 320, 0),
		  eeti(1, 2, 480, 0));
	expect("10,0 30,0", "wrong finger lifts");
	raw_frame("42 00 18 02 %s %s 00", eeti(1, 0, 160, 0), eeti(1, 2, 480, 0));
	expect("10,0 30,0", "wrong finger lifts");
	expect_landings(3);
}

CASE(touch_faults, second_frame_never_comes, "jt", "the second frame never comes")
{
	two_fingers(module);
	eeti_half(7, 0, 1);
	sleep_ms(25);
	expect("100,200 300,400", "half a report");
	expect_within(225, "", "stuck finger");

	eeti_half(7, 0, 2);
	raw_frame("42 00 18 01 %s 00", eeti(1, 8, 160, 0));
	expect("10,0", "next report lost");
	expect_landings(3);
}

CASE(touch_faults, second_frame_comes_alone, "jt", "a second frame comes alone")
{
	start(module);
	eeti_half(0, 5, 1);
	eeti_half(10, 0, 2);
	eeti_half(0, 5, 3);
	sleep_ms(25);
	expect("", "halves of two reports joined");
	expect_landings(0);
	fingers("0 50 60");
	expect("50,60", "stays dead");
}

CASE(touch_faults, reset_or_empty_frame, "jt", "length 0, all 0xFF")
{
	two_fingers(module);
	raw_frame("00");
	expect_within(225, "", "stuck finger");
	fingers("0 50 60");
	raw_frame("ff");
	expect_within(225, "", "stuck finger");
	expect_landings(3);
}

CASE(touch_faults, twelve_bit_report, "jt", "report 0x06")
{
	start(module);
	raw_frame("42 00 06 02 %s %s 00", eeti(1, 0, 2048, 2048), eeti(1, 1, 4095, 4095));
	expect("512,300 1023,599", "squeezed into a corner");
}

CASE(touch_faults, vendor_reply_among_frames, "jt", "a vendor reply between two halves")
{
	start(module);
	eeti_half(6, 0, 1);
	sim_write("touch/raw", "42 00 03 03 45 41 42 00");
	eeti_half(0, 5, 1);
	sleep_ms(25);
	expect("0,0 64,0 128,0 192,0 256,0 320,0", "report lost");
}

static void outage(const char *module, bool int_stuck, int stall_ms)
{
	char *log;

	two_fingers(module);
	sim_set("i2c/stall_ms", stall_ms);
	sim_set("i2c/failures", -1);
	sim_set("i2c/transfers", 0);
	sim_set("tied_low", int_stuck << PIN_CTP_INT);
	sleep_ms(1000);
	require(sim_get("i2c/transfers") < 100, "interrupt storm");
	expect("", "stuck finger");

	fingers("");
	sleep_ms(9000);
	CHECK_IN(sim_get("i2c/transfers"), 2, 100);

	sim_set("tied_low", 0);
	sim_set("i2c/failures", 0);
	sleep_ms(2000 - 25);
	fingers("0 50 60");
	expect("50,60", "stays dead");

	log = kernel_log();
	CHECK_EQ(count_lines_with(log, "\n"), 1);
	CHECK_HAS(log, "touch lost: no answer on the I2C bus");
}

CASE(touch_faults, bus_dies, "pt jt", "the bus dies under a finger")
{
	outage(module, false, 0);
}

CASE(touch_faults, bus_dies_with_int_low, "pt jt", "the same, with INT stuck low")
{
	outage(module, true, 0);
}

CASE(touch_faults, bus_times_out, "pt jt", "the same, each transfer taking 1 s to fail")
{
	outage(module, false, 1000);
}

CASE(touch_faults, slow_to_acknowledge, "pt jt", "no acknowledge just after power-on")
{
	screen = screen_plug(module);
	sim_set("touch/boot_ms", is(module, "jt") ? 300 : 450);
	describe(module);
	require(is_bound(screen.device), "probe fails");
	screen_open(&screen);
	fingers("0 50 60");
	expect("50,60", "no contact");
}

TEST_EACH(touch_faults, int_stuck_on_a_live_bus_is_no_storm, "jt pt")
{
	screen = screen_start(variant, text("interrupts = <%d 8>;", PIN_CTP_INT));
	sim_set("tied_low", 1 << PIN_CTP_INT);
	sleep_ms(3000);
	sim_set("i2c/bytes", 0);
	sleep_ms(5000);

	/* At 400 kHz the bus could carry 222,000 in that time. */
	CHECK_IN(sim_get("i2c/bytes"), 1, 30000);
	/* A PCA953x makes one interrupt of it, and a FocalTech chip is then simply polled. */
	CHECK_EQ(count_lines_with(kernel_log(), "the interrupt line is stuck"),
		 is(variant, "jt") || !board_has_habit("pca953x"));
	sim_set("tied_low", 0);
	sleep_ms(1500);
	fingers("0 50 60");
	expect_within(20, "50,60", "stays dead");
	/* A driver cannot see the line rise between its interrupt and its read. */
	forgive();
}

/* Without irq-gpios no report is lost, but the controller is read while INT is high. */
TEST_EACH(touch_faults, host_interrupts_twice_for_each_frame, "irq-gpios without")
{
	bool told = is(variant, "irq-gpios");

	sim_write("add_habits", "gpio-mxc");
	screen = screen_start("jt", told ? IRQ_GPIOS : NO_IRQ_GPIOS);
	sim_set("touch/quiet_at_rest", 1);
	for (int count = 1; count <= 10; count++)
		expect(spread_fingers(count, count), "fingers lost");
	CHECK(field(screen.status, "interrupts") >= field(screen.status, "reports") + 15);
	if (!told) {
		board_forget();
		CHECK_HAS(forgive(), "read while INT is high");
		return;
	}

	sleep_ms(2000);
	expect_landings(10);
	CHECK_EQ(screen_count(&screen), 10);
	CHECK_EQ(field(screen.status, "bad_frames"), 0);
}

TEST(touch_faults, irq_gpios_of_the_wrong_polarity_fails_the_probe)
{
	screen = screen_plug("jt");
	board_describe("jt-touch", text("&touch { irq-gpios = <&gpio %d 0>; };", PIN_CTP_INT));
	CHECK(!is_bound(screen.device));
	CHECK_HAS(kernel_log(), board_has_habit("pca953x") ? "no interrupt announces the reply" :
							     "the interrupt line is stuck active");
}

/* On a slow bus the frames of a drag come back to back. */
TEST(touch_faults, wrong_range_is_no_stuck_interrupt)
{
	screen = screen_start("jt", "touchscreen-size-x = <1024>;");
	for (int frame = 0; frame < 100; frame++) {
		sim_write("touch/raw", "42 00 18 01 %s 00", eeti(true, 0, 9000 + frame, 100));
		while (field(screen.status, "out_of_range") < frame - 2 &&
		       field(screen.status, "running"))
			sleep_ms(1);
	}
	CHECK_EQ(count_lines_with(kernel_log(), "touch lost"), 0);
	CHECK(field(screen.status, "out_of_range") > 90);
}

TEST_EACH(touch_faults, hang_is_cured_by_what_the_board_has, "reset-gpios vdd-supply capped")
{
	screen = screen_plug("pt");
	if (is(variant, "capped"))
		sim_set("i2c/max_read", 4);
	else
		sim_set("tied_high", 1 << (is(variant, "vdd-supply") ? PIN_CTP_VDD : PIN_CTP_RST));
	board_describe("pt-touch", text("&touch { /delete-property/ %s; };", variant));
	screen_open(&screen);

	sim_set("touch/hung", 1);
	fingers("0 50 60");
	expect_within(1000, "50,60", "stays dead");
	expect_landings(1);
	CHECK_EQ(field(screen.status, "restarts"), 1);
}

static void random_fault(bool is_eeti)
{
	char *bytes = is_eeti ? text("42 00 18 %02x", random_below(12)) :
				text("00 00 %02x", random_below(12));

	switch (random_below(8)) {
	case 0:
		sim_set("i2c/lost_reads", 1 + random_below(2));
		break;
	case 1:
		sim_set("i2c/failures", 1 + random_below(5));
		break;
	case 2:
		bytes = "";
		break;
	}

	/* Mostly small values, so that many records look valid */
	for (int i = 0; i < 60; i++)
		bytes = text("%s %02x", bytes, random_below(random_below(3) ? 3 : 256));
	sim_write("touch/raw", "%s", bytes);
	sleep_ms(random_below(30));
}

TEST_EACH(touch_faults, one_clean_frame_ends_any_run_of_faults, "jt pt")
{
	start(variant);
	for (int round = 0; round < 60; round++) {
		for (int i = random_below(6); i >= 0; i--) {
			random_fault(is(variant, "jt"));
			screen_read(&screen);
			for (int slot = 0; slot < MAX_SLOTS; slot++) {
				CHECK_IN(screen.contacts[slot].x, 0, screen.x.maximum);
				CHECK_IN(screen.contacts[slot].y, 0, screen.y.maximum);
			}
		}

		sim_set("i2c/lost_reads", 0);
		sim_set("i2c/failures", 0);
		sleep_ms(30);
		WAIT_FOR(field(screen.status, "running"), 2000);
		CHECK_CONTACTS(&screen, spread_fingers(1 + random_below(10), round));
	}
}
