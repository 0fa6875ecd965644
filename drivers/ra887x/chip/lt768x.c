// SPDX-License-Identifier: GPL-2.0
/* Levetop's LT768x. It differs from the RA8876 only in its PLLs: crystal * N / (R * OD). */

#include <kunit/visibility.h>
#include <linux/delay.h>
#include <linux/export.h>
#include <linux/math64.h>

#include "ra8876-regs.h"

#define LT768X_RESET_SWITCH_PLLS	BIT(7)
#define LT768X_PLL_OD			GENMASK(7, 6)
#define LT768X_PLL_R			GENMASK(5, 1)
/* Code 1 also divides by 2, but the vendor's programs use this one. */
#define LT768X_OD_BY_2			2
#define LT768X_OD_BY_4			3

#define LT768X_VCO_MIN_HZ		100000000
#define LT768X_VCO_MAX_HZ		500000000
#define LT768X_VERY_SLOW_HZ		8000000
#define LT768X_CORE_HZ			100000000
#define LT768X_MEMORY_HZ		133000000
#define LT768X_LOCK_US			1000
/* The vendor's value of crystal / R. No range is published, so stay within a factor of 2. */
#define LT768X_REFERENCE_HZ		2000000

/* The dividers that may be used for one output frequency */
struct lt768x_range {
	u32 od_code, od;
	u32 min_r, max_r;
	u32 min_vco_hz;
};

/*
 * One source gives 100 MHz as the VCO's minimum, but a pixel clock below 25 MHz cannot
 * reach that. For those we follow Levetop: its library runs the VCO at 36 MHz for a 9 MHz
 * clock, and its application note gives fixed dividers for 8 MHz or less.
 */
static struct lt768x_range lt768x_range_for(u32 hz)
{
	const u32 max_r = FIELD_MAX(LT768X_PLL_R);

	if (hz >= LT768X_VCO_MIN_HZ / 2)
		return (struct lt768x_range) { LT768X_OD_BY_2, 2, 3, max_r, LT768X_VCO_MIN_HZ };
	if (hz >= LT768X_VCO_MIN_HZ / 4)
		return (struct lt768x_range) { LT768X_OD_BY_4, 4, 4, max_r, LT768X_VCO_MIN_HZ };
	if (hz > LT768X_VERY_SLOW_HZ)
		return (struct lt768x_range) { LT768X_OD_BY_4, 4, 4, max_r,
					       4 * LT768X_VERY_SLOW_HZ + 1 };
	return (struct lt768x_range) { LT768X_OD_BY_2, 2, 4, 4, 0 };
}

/* Fills in @regs for the rate nearest to @wanted_hz, up to @max_hz. Returns it, or 0. */
static u32 lt768x_solve_pll(u32 crystal_hz, u32 wanted_hz, u32 max_hz, u8 regs[2])
{
	const struct lt768x_range range = lt768x_range_for(wanted_hz);
	u32 r, n, best_hz = 0;
	u64 best_score = U64_MAX;

	for (r = range.min_r; r <= range.max_r; r++) {
		u32 reference = crystal_hz / r;
		u32 below = div_u64((u64)wanted_hz * range.od * r, crystal_hz);

		if (reference < LT768X_REFERENCE_HZ / 2 || reference > LT768X_REFERENCE_HZ * 2)
			continue;

		for (n = below; n <= below + 1; n++) {
			u32 vco = div_u64((u64)crystal_hz * n, r), hz = vco / range.od;
			u64 score = (u64)abs((int)(hz - wanted_hz)) << 32 |
				    abs((int)(reference - LT768X_REFERENCE_HZ));

			if (vco < range.min_vco_hz || vco > LT768X_VCO_MAX_HZ || hz > max_hz ||
			    score >= best_score)
				continue;

			best_score = score;
			best_hz = hz;
			regs[0] = FIELD_PREP(LT768X_PLL_OD, range.od_code) |
				  FIELD_PREP(LT768X_PLL_R, r) | n >> 8;
			regs[1] = n;
		}
	}
	return best_hz;
}

static int lt768x_solve(const struct ra887x_board *board, struct ra887x_setup *setup,
			char why[RA887X_WHY_SIZE])
{
	const struct ra887x_limit limits[] = {
		{ "raio,crystal-hz", board->crystal_hz, 4000000, 12000000 },
		{ "clock-frequency", board->timing.pixelclock, 4000000, 88000000 },
		{ "raio,sdram-max-hz", board->sdram_max_hz, LT768X_CORE_HZ, U32_MAX },
	};
	u32 memory_hz = min_t(u32, board->sdram_max_hz, LT768X_MEMORY_HZ);
	u32 pixel_hz, max_hz;
	int ret;

	ret = ra887x_check_limits(limits, ARRAY_SIZE(limits), why);
	if (ret)
		return ret;

	switch (board->sdram_mbit) {
	case 32:
		setup->sdram_type = 0x20;
		break;
	case 64:
		setup->sdram_type = 0x21;
		break;
	case 128:
		setup->sdram_type = 0x29;
		break;
	default:
		snprintf(why, RA887X_WHY_SIZE, "raio,sdram-mbit is %u, allowed 32, 64 and 128",
			 board->sdram_mbit);
		return -EINVAL;
	}

	setup->core_hz = lt768x_solve_pll(board->crystal_hz, LT768X_CORE_HZ, LT768X_CORE_HZ,
					  &setup->pll[4]);
	setup->memory_hz = lt768x_solve_pll(board->crystal_hz, memory_hz, memory_hz,
					    &setup->pll[2]);

	/* The core clock must be at least 1.5 times the pixel clock. */
	pixel_hz = min_t(u32, board->timing.pixelclock, setup->core_hz / 3 * 2);
	max_hz = ra887x_fastest_close_hz(pixel_hz, setup->core_hz / 3 * 2);
	setup->timing.pixelclock = lt768x_solve_pll(board->crystal_hz, pixel_hz, max_hz,
						    &setup->pll[0]);
	return ra8876_family_solve(board, setup, why);
}

static void lt768x_start_plls(struct ra887x_hw *hw)
{
	ra887x_write(hw, RA8876_RESET, LT768X_RESET_SWITCH_PLLS);
	usleep_range(LT768X_LOCK_US, LT768X_LOCK_US + 100);
}

const struct ra887x_chip ra887x_chip_lt768x = {
	.name = "LT768x",
	.family = &ra8876_family,
	.solve = lt768x_solve,
	.start_plls = lt768x_start_plls,
	.reset_mclk = 0x1485,
};
EXPORT_SYMBOL_IF_KUNIT(ra887x_chip_lt768x);
