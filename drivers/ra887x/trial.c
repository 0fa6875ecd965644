// SPDX-License-Identifier: GPL-2.0
/*
 * Runs the probe's tests: how much memory there is, which of the engine's operations
 * work, and how long each takes. The times become the planner's prices.
 *
 * On a dark screen, a failed test is followed by a restart of the chip. While a picture
 * is lit, the tests use only hidden pages and never restart the chip. They leave the
 * failure in hw->error, and the caller then repeats them in the dark.
 *
 * Most of the time goes into testing the engine. When that is done depends on the start:
 *
 *			with hidden pages		with none
 *	cold chip	after the first frame is lit	at probe
 *	lit picture	at probe			at the next unblank or recovery
 */

#include <linux/moduleparam.h>
#include <linux/sizes.h>

#include "ra887x.h"

/* An expansion that loses data is repeated at half the clock rate, this many times. */
#define RA887X_SLOWER_TRIES	3

static bool engine = true;
module_param(engine, bool, 0644);
MODULE_PARM_DESC(engine, "use the chip's 2D engine; read at probe (default: true)");

/* No register gives the memory's size, and a chip does not report one that is set wrong. */
static void ra887x_try_memory(struct ra887x *ra)
{
	struct ra887x_setup *setup = &ra->hw.setup;
	u32 wanted, found;

	setup->pages = min_t(unsigned int, setup->pages, RA887X_MAX_PAGES);
	wanted = setup->pages * setup->page_size;
	found = ra887x_test_memory(&ra->hw, wanted);
	if (found >= wanted || ra->hw.error)
		return;

	/* The addresses may have wrapped round, so the picture may be damaged. */
	if (ra->lit) {
		ra887x_fail(&ra->hw, -EIO, "some of the memory does not read back");
		return;
	}

	if (ra->hw.chip->family == &ra8875_family)
		dev_warn(ra->drm.dev, "the second layer does not read back; using one\n");
	else
		dev_warn(ra->drm.dev, "raio,sdram-mbit is %u, but only %u Mbit read back; using those\n",
			 ra->hw.board.sdram_mbit, found / (SZ_1M / 8));
	setup->pages = max(found / setup->page_size, 1U);
}

/*
 * Scan-out takes a share of the memory's time, so the engine is tested while it runs.
 * The visible page is cleared first, for boards whose backlight is always on.
 */
static void ra887x_start_test_scan_out(struct ra887x *ra)
{
	const struct videomode *timing = &ra->hw.setup.timing;
	const struct ra887x_frame frame = { .width = timing->hactive, .height = timing->vactive };
	const struct ra887x_op black = { RA887X_FILL, { 0, 0, frame.width, frame.height } };

	if (ra->scanning)
		return;

	if (ra887x_can(&ra->costs, RA887X_FILL) && !ra->hw.error) {
		ra887x_draw(&ra->hw, &frame, 0, &black, 0);
		if (ra->hw.error == -EBUSY) {
			ra887x_disable_op(ra, RA887X_FILL, "times out");
			ra887x_start(ra);
		}
	}
	ra887x_set_scan_out(ra, true);
}

/* After a failed test the engine may still be waiting for data. */
static void ra887x_restart_engine(struct ra887x *ra)
{
	ra887x_start(ra);
	ra887x_start_test_scan_out(ra);
}

/* Can the tests go on? A stalled engine needs a reset, which a lit chip must not get. */
static bool ra887x_can_restart_engine(const struct ra887x *ra)
{
	return ra->hw.error == -EBUSY && !ra->lit;
}

/* Stops using an operation that has failed its test. A bus failure stays in hw->error. */
static void ra887x_op_failed(struct ra887x *ra, enum ra887x_op_kind kind, const char *fault)
{
	if (!ra->hw.error) {
		ra887x_disable_op(ra, kind, fault);
	} else if (ra887x_can_restart_engine(ra)) {
		ra887x_disable_op(ra, kind, fault);
		ra887x_restart_engine(ra);
	}
}

/* An engine that is slower than a long SPI burst loses data, and then waits for it. */
static void ra887x_find_expansion_hz(struct ra887x *ra)
{
	struct ra887x_hw *hw = &ra->hw;
	unsigned int tries;

	if (!ra887x_can(&ra->costs, RA887X_EXPAND) || hw->error)
		return;

	ra887x_measure_engine(hw, RA887X_EXPAND, &ra->pace, &ra->costs);
	for (tries = 0; tries < RA887X_SLOWER_TRIES; tries++) {
		if (hw->error != -EBUSY || !hw->bus->serial)
			break;

		ra887x_complete_expansion(hw);
		if (ra887x_can_restart_engine(ra))
			ra887x_restart_engine(ra);
		if (hw->error)
			break;

		hw->setup.expansion_hz = min(hw->setup.expansion_hz, ra887x_write_hz(hw)) / 2;
		ra887x_measure_engine(hw, RA887X_EXPAND, &ra->pace, &ra->costs);
	}

	if (!hw->error)
		return;

	if (hw->bus->serial)
		ra887x_complete_expansion(hw);
	ra887x_op_failed(ra, RA887X_EXPAND, "cannot keep up");
}

static void ra887x_try_op(struct ra887x *ra, enum ra887x_op_kind kind)
{
	const char *fault;

	if (!ra887x_can(&ra->costs, kind) || ra->hw.error)
		return;

	fault = ra887x_test_op(&ra->hw, kind);
	if (fault)
		ra887x_op_failed(ra, kind, fault);
}

static void ra887x_time_engine(struct ra887x *ra, enum ra887x_op_kind kind)
{
	if (!ra887x_can(&ra->costs, kind) || ra->hw.error)
		return;

	ra887x_measure_engine(&ra->hw, kind, &ra->pace, &ra->costs);
	if (ra->hw.error)
		ra887x_op_failed(ra, kind, "times out");
}

/* A fill takes no data from the host, so it needs no scan-out for its test. */
static void ra887x_try_fill(struct ra887x *ra)
{
	ra887x_try_op(ra, RA887X_FILL);
	ra887x_start_test_scan_out(ra);
}

/* A black page stays on show, so that the first frame need not wait for the panel to start. */
static void ra887x_end_test_scan_out(struct ra887x *ra)
{
	if (!ra->lit && !ra887x_can(&ra->costs, RA887X_FILL))
		ra887x_set_scan_out(ra, false);
}

/* Tests and times each operation that has a price. */
void ra887x_try_engine(struct ra887x *ra)
{
	if (ra->engine_test == RA887X_TEST_AFTER_FIRST_FRAME)
		ra->costs.of[RA887X_EXPAND] = ra->untested_expansion;

	ra887x_try_fill(ra);
	/* A small expansion comes first. If that works, a large one can stall only for data. */
	ra887x_try_op(ra, RA887X_EXPAND);
	ra887x_find_expansion_hz(ra);
	ra887x_try_op(ra, RA887X_COPY);
	ra887x_time_engine(ra, RA887X_FILL);
	ra887x_time_engine(ra, RA887X_COPY);
	ra887x_end_test_scan_out(ra);

	ra->engine_test = ra->hw.error ? RA887X_TEST_IN_THE_DARK : RA887X_TEST_DONE;
}

/* The first frame is at address 0, so the tests can avoid it as they do a boot loader's. */
void ra887x_try_engine_behind_frame(struct ra887x *ra)
{
	ra->hw.page_offset = 1;
	ra887x_try_engine(ra);
	ra->hw.page_offset = 0;
}

static void ra887x_try_engine_or_postpone(struct ra887x *ra)
{
	bool has_hidden_pages = ra->hw.setup.pages > ra->hw.chip->family->test_pages;

	/* The test has already failed behind a boot loader's picture, so do not light another. */
	if (ra->engine_test == RA887X_TEST_IN_THE_DARK) {
		ra887x_try_engine(ra);
	} else if (ra->lit && !has_hidden_pages) {
		ra->engine_test = RA887X_TEST_IN_THE_DARK;
	} else if (!ra->lit && has_hidden_pages) {
		/* The first frame may use fills. It has nothing to copy, and gets no expansions. */
		ra887x_try_fill(ra);
		ra887x_end_test_scan_out(ra);
		ra->untested_expansion = ra->costs.of[RA887X_EXPAND];
		ra->costs.of[RA887X_EXPAND].setup = 0;
		ra->engine_test = RA887X_TEST_AFTER_FIRST_FRAME;
	} else {
		ra887x_try_engine(ra);
	}
}

/* Runs the probe's tests on a configured chip. Returns hw->error, and does not log it. */
int ra887x_try_chip(struct ra887x *ra)
{
	struct ra887x_hw *hw = &ra->hw;
	bool use_engine = READ_ONCE(engine) && !hw->board.write_only;
	enum ra887x_op_kind kind;

	if (hw->board.write_only) {
		hw->setup.pages = 1;
		if (hw->bus->native_cs)
			dev_notice(ra->drm.dev,
				   "write-only: cannot test the native chip select; if the picture is wrong, use cs-gpios\n");
	} else {
		ra887x_try_wires(ra);
		ra887x_test_batching(hw);
		ra887x_try_memory(ra);
	}

	ra887x_measure_bus(hw, &ra->pace, &ra->costs);
	ra->costs.refresh = ra887x_ns_to_cost(&ra->pace, ra->vsync.period_ns);
	ra->vsync.message_ns = ra->pace.message_ns;
	ra->costs.transposed = ra->rotation % 180;

	for (kind = RA887X_FILL; kind < RA887X_OP_KINDS; kind++)
		if (!use_engine || !hw->chip->family->offers(hw, kind))
			ra->costs.of[kind].setup = 0;
	if (use_engine)
		ra887x_try_engine_or_postpone(ra);
	return hw->error;
}
