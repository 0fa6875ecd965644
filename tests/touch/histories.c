// SPDX-License-Identifier: GPL-2.0
/*
 * Seeded histories: random gestures, on a chip and a host with random traits, with bus faults.
 * Whatever happens, a finger that lands after the faults end is reported, and none is down a
 * second after the last lift.
 */

#include "cases.h"

/* The longest pause between two tries at a recovery, and a restart of the chip */
#define RECOVERY_MS 1500

static char *traits;

static bool one_in(int chances)
{
	return !random_below(chances);
}

static void set_trait(const char *name, int value)
{
	sim_set(name, value);
	if (value)
		traits = text("%s %s=%d", traits, name, value);
}

static void choose_focaltech(void)
{
	set_trait("touch/signalling", one_in(2) ? 0 : random_below(SIGNALLINGS));
	set_trait("touch/numbering", one_in(2) ? 0 : random_below(NUMBERINGS));
	set_trait("touch/fixed_records", one_in(4));
	set_trait("touch/no_lifts", one_in(4));
	set_trait("touch/start_garbage", random_below(3));
	set_trait("touch/read_clears_count", one_in(4));
	set_trait("touch/doze_us", one_in(4) ? 1 + random_below(2) * 100000 : 0);
	set_trait("touch/imitation", one_in(5));
	set_trait("i2c/max_read", one_in(5) ? 4 + random_below(30) : 0);
	set_trait("i2c/hidden_max_read", one_in(6) ? 31 : 0);
}

static void build_board(const char *module)
{
	static const char *const habits[] = { "", "i2c-bcm2835", "gpio-mxc", "gpio-pca953x",
					      "gpio-mcp23s08" };
	const char *habit = habits[random_below(ARRAY_SIZE(habits))];
	bool eeti = is(module, "jt"), bare = one_in(3);
	char *properties = "";

	if (eeti ? is(habit, "gpio-mxc") || !one_in(3) : one_in(4))
		properties = eeti ? IRQ_GPIOS : NO_INTERRUPT;
	if (bare)
		properties = text("%s " NO_VDD_OR_RESET, properties);
	traits = text("%s %s", habit, properties);

	sim_write("add_habits", "%s", habit);
	screen = screen_plug(module);
	if (!eeti)
		choose_focaltech();
	set_trait("touch/quiet_at_rest", one_in(3));
	set_trait("i2c/khz", one_in(3) ? 100 : 0);
	if (strstr(habit, "pca953x") && one_in(2))
		set_trait("expander_late_us", 500);

	sim_set("tied_high", bare ? 1 << PIN_CTP_VDD | 1 << PIN_CTP_RST : 0);
	sleep_ms(300);
	board_describe(text("%s-touch", module), text("&touch { %s };", properties));
	screen_open(&screen);
}

static void make_fault(void)
{
	switch (random_below(8)) {
	case 0:
		sim_set("i2c/failures", 1 + random_below(4));
		break;
	case 1:
		sim_set("i2c/lost_reads", 1 + random_below(2));
		break;
	case 2:
		sim_set("i2c/failures", one_in(4) ? 40 : 0);
		break;
	}
}

/* Each finger keeps to a column of its own, as real ones do not pass through each other. */
static void wander(int steps)
{
	unsigned int down = 0;

	for (int step = 0; step < steps; step++) {
		char *list = "";

		if (one_in(2))
			down ^= 1 << random_below(screen.points);
		if (one_in(12))
			down = one_in(2) ? 0 : random_below(1 << screen.points);
		for (int id = 0; id < screen.points; id++)
			if (down >> id & 1)
				list = text("%s %d %d %d", list, id, 30 + 75 * id + random_below(9),
					    20 + 40 * id + step);

		make_fault();
		sim_write("touch/fingers", "%s", list);
		sleep_ms(one_in(10) ? random_below(400) : random_below(30));
		screen_read(&screen);
	}
}

static void check_all_lift(const char *when)
{
	sim_write("touch/fingers", "");
	sleep_ms(1000);
	expect("", text("%s, a finger is stuck, with %s", when, traits));
}

static void live_one_history(const char *module)
{
	build_board(module);
	for (int round = 0; round < 3; round++) {
		int count = 1 + random_below(screen.points);

		wander(5 + random_below(30));
		check_all_lift("after faults");

		sim_set("i2c/failures", 0);
		sim_set("i2c/lost_reads", 0);
		sleep_ms(RECOVERY_MS);
		expect("", text("a phantom, with %s", traits));

		/* A real finger always moves a little after its first scan. */
		for (int step = 0; step < 8; step++)
			spread_fingers(count, step);
		expect_within(1000, spread_fingers(count, 8),
			      text("fingers lost, with %s", traits));
		check_all_lift("after a clean touch");
	}
}

/* ROUNDS and SEED in the environment give more histories, and other ones. */
TEST_EACH(histories, end_well, "pt jt")
{
	int rounds = atoi(getenv("ROUNDS") ?: "10");
	int first = atoi(getenv("SEED") ?: "1"), failures = 0;

	for (int seed = first; seed < first + rounds; seed++) {
		char *broken;
		bool passed;

		random_seed(seed * 0x9e3779b97f4a7c15ULL);
		passed = in_child(live_one_history, variant);
		if (!passed)
			printf("# that was seed %d\n%s", seed,
			       shell("cat /sys/kernel/debug/panelkit-touch/*; dmesg | tail -n 5"));
		board_forget();
		broken = forgive();
		if (*broken)
			printf("# seed %d broke these rules:\n%s", seed, broken);
		sim_write("clear", "1");
		forgive();
		failures += !passed || *broken;
	}
	CHECK_EQ(failures, 0);
}
