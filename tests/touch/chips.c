// SPDX-License-Identifier: GPL-2.0
/* Chips and hosts that are not broken, but behave differently from the datasheet. */

#include "cases.h"

static void start_with(const char *module, const char *trait, int value)
{
	screen = screen_plug(module);
	sim_set(text("touch/%s", trait), value);
	describe(module);
	require(is_bound(screen.device), "probe fails");
	screen_open(&screen);
	kernel_log();
}

static void start_bare(const char *trait, int value, const char *properties)
{
	screen = screen_plug("wks");
	sim_set(text("touch/%s", trait), value);
	sim_set("tied_high", 1 << PIN_CTP_VDD | 1 << PIN_CTP_RST);
	sleep_ms(1000);
	board_describe("wks-touch", text("&touch { %s %s };", NO_VDD_OR_RESET, properties));
	screen_open(&screen);
}

/* Three fingers land one by one and move; the first lifts, and the others go on. */
static void check_gesture(void)
{
	int landings = screen.landings, third_id;

	fingers("0 100 100");
	fingers("0 102 101");
	expect_within(40, "102,101", "no contact");
	fingers("0 104 102  1 400 300");
	fingers("0 106 103  1 402 301  2 700 100");
	fingers("0 108 104  1 404 302  2 702 101");
	expect_within(40, "108,104 404,302 702,101", "fingers lost");

	for (third_id = 0; screen.contacts[third_id].x != 702; third_id++)
		;
	fingers("1 406 303  2 704 102");
	fingers("1 408 304  2 706 103");
	expect_within(40, "408,304 706,103", "wrong finger lifts");
	require(screen.contacts[third_id].x == 706, "fingers trade places");

	sleep_ms(1500);
	expect("408,304 706,103", "released early");
	fingers("");
	expect_within(500, "", "stuck finger");
	expect_landings(landings + 3);
}

static void check_gestures_with(const char *module, const char *trait, int value)
{
	start_with(module, trait, value);
	/* Enough taps for an ID that counts up to wrap around */
	for (int i = 0; i < 6; i++)
		check_gesture();
	require(!strstr(kernel_log(), "touch lost"), "logs an error");
}

CASE(touch_chips, start_up_garbage, "pt", "valid-looking records stand still after power-on")
{
	start_with(module, "start_garbage", 1);
	sleep_ms(2000);
	expect("", "phantom finger");
	expect_landings(0);
	check_gesture();
}

TEST_EACH(touch_chips, garbage_on_any_board, "polled bare bare-polled")
{
	const char *properties = strstr(variant, "polled") ? NO_INTERRUPT : "";

	for (int kind = 1; kind <= 2; kind++) {
		if (strstr(variant, "bare")) {
			start_bare("start_garbage", kind, properties);
		} else {
			screen = screen_plug("wks");
			sim_set("touch/start_garbage", kind);
			board_describe("wks-touch", text("&touch { %s };", properties));
			screen_open(&screen);
			suspend_for(2);
		}
		sleep_ms(1000);
		expect("", "phantom finger");
		expect_landings(0);
		check_gesture();
		board_forget();
		sim_set("tied_high", 0);
		forgive();
	}
}

CASE(touch_chips, read_clears_the_count, "pt", "a read clears the count")
{
	start_with(module, "read_clears_count", 1);
	fingers("0 100 200  1 300 400");
	expect("100,200 300,400", "no contact");
	fingers("");
	check_gesture();
}

TEST_EACH(touch_chips, cleared_count_is_no_lift, "polled quiet capped")
{
	screen = screen_plug("pt");
	sim_set("touch/read_clears_count", 1);
	sim_set("touch/quiet_at_rest", is(variant, "quiet"));
	sim_set("i2c/max_read", is(variant, "capped") ? 4 : 0);
	board_describe("pt-touch", is(variant, "polled") ? "&touch { " NO_INTERRUPT " };" : "");
	screen_open(&screen);
	for (int i = 0; i < 3; i++)
		check_gesture();
}

TEST_EACH(touch_chips, dozing_chip_gives_every_tap, "bare-polled bare polled int")
{
	const char *properties = strstr(variant, "polled") ? NO_INTERRUPT : "";

	if (strstr(variant, "bare")) {
		start_bare("doze_us", 1, properties);
	} else {
		screen = screen_start("wks", properties);
		sim_set("touch/doze_us", 1);
	}
	kernel_log();

	for (int tap = 0; tap < 10; tap++) {
		sleep_ms(3000);
		fingers("0 %d 200", 100 + 50 * tap);
		sleep_ms(75);
		expect(text("%d,200", 100 + 50 * tap), "tap lost");
		fingers("");
	}
	expect_within(200, "", "stuck finger");
	expect_landings(10);
	CHECK_EQ(count_lines_with(kernel_log(), "panelkit-touch"), 0);
}

TEST(touch_chips, drag_outlives_an_outage_without_a_new_edge)
{
	start_bare("signalling", LOW_WHILE_TOUCHED, "");
	fingers("0 100 200");
	sim_set("i2c/failures", -1);
	sleep_ms(1000);
	sim_set("i2c/failures", 0);
	fingers("0 110 200");
	expect_within(200, "110,200", "stays dead");
}

static void one_edge(const char *module, int signalling)
{
	start_with(module, "signalling", signalling);
	for (int tap = 0; tap < 2; tap++) {
		fingers("0 %d 200", 100 + tap);
		sleep_ms(35);
		fingers("");
		sleep_ms(55);
		expect("", "taps merge");
	}
	expect_landings(2);

	for (int step = 0; step <= 80; step++)
		expect(spread_fingers(1, step), "drag is jerky");
}

CASE(touch_chips, int_stays_low_for_the_touch, "pt", "INT stays low for the whole touch")
{
	one_edge(module, LOW_WHILE_TOUCHED);
}

CASE(touch_chips, int_pulses_at_landing_only, "pt", "INT pulses at the landing only")
{
	one_edge(module, PULSE_AT_LANDING);
}

CASE(touch_chips, imitation, "pt", "an imitation, whose long reads give 0xFF")
{
	check_gestures_with(module, "imitation", 1);
}

/* As they are sold: no INT, and no lift records */
TEST(touch_chips, polled_imitation)
{
	start_bare("imitation", 1, NO_INTERRUPT);
	sim_set("touch/no_lifts", 1);
	check_gesture();
	CHECK_EQ(count_lines_with(kernel_log(), "touch lost"), 0);
}

CASE(touch_chips, ids_start_at_one, "pt", "IDs start at 1")
{
	check_gestures_with(module, "numbering", FROM_ONE);
	spread_fingers(10, 0);
	expect(spread_fingers(10, 1), "fingers lost");
}

CASE(touch_chips, ids_count_up, "pt", "each landing takes the next ID, up to 14")
{
	check_gestures_with(module, "numbering", COUNTING_UP);
}

CASE(touch_chips, ids_follow_the_records, "pt", "fingers are renumbered when one lifts")
{
	check_gestures_with(module, "numbering", BY_RECORD);
}

CASE(touch_chips, ids_are_all_zero, "pt", "every finger has ID 0")
{
	check_gestures_with(module, "numbering", ALL_ZERO);
}

CASE(touch_chips, records_have_holes, "pt", "unused records lie between the fingers")
{
	check_gestures_with(module, "fixed_records", 1);
}

CASE(touch_chips, odd_records_in_a_drag, "pt", "odd records in the middle of a drag")
{
	const char *odd[] = {
		text("01 %s", ft(DOWN, 0, 104, 200)),
		text("01 %s", ft(NO_EVENT, 0, 104, 200)),
		text("00 %s", ft(HELD, 0, 104, 200)),
		text("01 %s", ft(HELD, 0, 4095, 4095)),
		text("02 %s %s", ft(UP, 1, 500, 300), ft(HELD, 0, 104, 200)),
		text("01 %s %s", ft(UP, 1, 500, 300), ft(HELD, 0, 104, 200)),
		text("71 %s", ft(HELD, 0, 104, 200)),
		"01",
	};

	start(module);
	for (size_t i = 0; i < ARRAY_SIZE(odd); i++) {
		raw_frame("00 00 01 %s ff", ft(HELD, 0, 100, 200));
		raw_frame("00 00 01 %s ff", ft(HELD, 0, 102, 200));
		raw_frame("00 00 %s ff", odd[i]);
		raw_frame("00 00 01 %s ff", ft(HELD, 0, 106, 200));
		expect("106,200", "finger lost");
		require(screen.landings == 1, "drag is split");
	}
}

static void check_taps_arrive(int within_ms)
{
	for (int tap = 0; tap < 3; tap++) {
		fingers("0 %d 200", 100 + tap);
		expect_within(within_ms, text("%d,200", 100 + tap), "stays dead");
		fingers("");
		expect_within(within_ms, "", "stuck finger");
	}
}

/* Without irq-gpios, the driver finds a waiting frame only by its next query. */
TEST_EACH(touch_chips, eeti_outlives_a_lost_edge, "irq-gpios without")
{
	int within_ms = is(variant, "irq-gpios") ? 10 : 1000;

	sim_write("add_habits", "gpio-pca953x");
	screen = screen_start("jt", is(variant, "irq-gpios") ? IRQ_GPIOS : NO_IRQ_GPIOS);
	CHECK_EQ(count_lines_with(kernel_log(), "add irq-gpios"), is(variant, "without"));

	/* The first frame of a touch is not read, so INT stays low. */
	sim_set("i2c/failures", 1);
	check_taps_arrive(within_ms);

	/* INT is high for 320 us between two frames, and the expander is read too late for that. */
	sim_set("expander_late_us", 500);
	expect_within(within_ms, spread_fingers(7, 0), "fingers lost");
	fingers("");
	expect_within(2 * within_ms, "", "stuck finger");
	check_taps_arrive(within_ms);
	CHECK_EQ(count_lines_with(kernel_log(), "touch lost"), 0);
}

TEST(touch_chips, expander_misses_every_pulse)
{
	sim_write("add_habits", "gpio-pca953x");
	screen = screen_start("pt", "");
	sim_set("expander_late_us", 500);
	fingers("0 50 60");
	expect_within(100, "50,60", "no contact");
	fingers("");
	check_taps_arrive(0);
}

TEST(touch_chips, lost_controller_does_not_keep_an_expander_busy)
{
	sim_write("add_habits", "gpio-mcp23s08");
	screen = screen_start("jt", "");
	sim_set("i2c/failures", -1);
	sim_set("tied_low", 1 << PIN_CTP_INT);
	sleep_ms(500);
	sim_set("expander_reads", 0);
	sleep_ms(2000);
	CHECK_IN(sim_get("expander_reads"), 0, 50);
}
