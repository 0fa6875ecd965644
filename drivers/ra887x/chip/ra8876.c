// SPDX-License-Identifier: GPL-2.0
/* RAiO's RA8876, whose PLLs are crystal * (N + 1) / 2^K. */

#include <kunit/visibility.h>
#include <linux/delay.h>
#include <linux/export.h>

#include "ra8876-regs.h"

/* The range that all sources agree on */
#define RA8876_VCO_MIN_HZ	250000000
#define RA8876_VCO_MAX_HZ	500000000
#define RA8876_MAX_K		3
/* The pixel clock alone can be halved three more times, as RAiO's code does for small panels. */
#define RA8876_MAX_PIXEL_K	6
#define RA8876_CORE_HZ		120000000
#define RA8876_MEMORY_HZ	166000000
/* The usual time for the PLLs to lock. The caller then polls for the rest. */
#define RA8876_LOCK_US		2000

/* Fills in @regs for the rate nearest to @wanted_hz, up to @max_hz. Returns it, or 0. */
static u32 ra8876_solve_pll(u32 crystal_hz, u32 wanted_hz, u32 max_hz, u32 max_k, u8 regs[2])
{
	u32 k, n, best_hz = 0;

	for (k = 0; k <= max_k; k++) {
		for (n = DIV_ROUND_UP(RA8876_VCO_MIN_HZ, crystal_hz);
		     n * crystal_hz <= RA8876_VCO_MAX_HZ; n++) {
			u32 hz = n * crystal_hz >> k;

			if (hz > max_hz ||
			    abs((int)(hz - wanted_hz)) >= abs((int)(best_hz - wanted_hz)))
				continue;

			best_hz = hz;
			regs[0] = FIELD_PREP(RA8876_PLL_K, min_t(u32, k, RA8876_MAX_K)) |
				  FIELD_PREP(RA8876_PLL_MORE_K, k - min_t(u32, k, RA8876_MAX_K));
			regs[1] = n - 1;
		}
	}
	return best_hz;
}

static int ra8876_solve(const struct ra887x_board *board, struct ra887x_setup *setup,
			char why[RA887X_WHY_SIZE])
{
	static const u8 sdram_types[] = { 0x08, 0x28, 0x29, 0x31, 0x32 };
	const struct ra887x_limit limits[] = {
		{ "raio,crystal-hz", board->crystal_hz, 10000000, 15000000 },
		{ "clock-frequency", board->timing.pixelclock, 4000000, 100000000 },
		{ "raio,sdram-max-hz", board->sdram_max_hz, RA8876_CORE_HZ, U32_MAX },
	};
	u32 memory_hz = min_t(u32, board->sdram_max_hz, RA8876_MEMORY_HZ);
	u32 mbit = board->sdram_mbit, pixel_hz = board->timing.pixelclock, max_hz, hz;
	int ret;

	ret = ra887x_check_limits(limits, ARRAY_SIZE(limits), why);
	if (ret)
		return ret;

	if (mbit < 32 || mbit > 512 || !is_power_of_2(mbit)) {
		snprintf(why, RA887X_WHY_SIZE,
			 "raio,sdram-mbit is %u, allowed 32, 64, 128, 256 and 512", mbit);
		return -EINVAL;
	}
	setup->sdram_type = sdram_types[ilog2(mbit / 32)];

	setup->core_hz = ra8876_solve_pll(board->crystal_hz, RA8876_CORE_HZ, RA8876_CORE_HZ,
					  RA8876_MAX_K, &setup->pll[4]);
	setup->memory_hz = ra8876_solve_pll(board->crystal_hz, memory_hz, memory_hz, RA8876_MAX_K,
					    &setup->pll[2]);

	/* The core clock must be more than 1.5 times the pixel clock. */
	max_hz = ra887x_fastest_close_hz(pixel_hz, setup->core_hz / 3 * 2 - 1);
	hz = ra8876_solve_pll(board->crystal_hz, pixel_hz, max_hz, RA8876_MAX_K, &setup->pll[0]);
	if (!hz)
		hz = ra8876_solve_pll(board->crystal_hz, pixel_hz, max_hz, RA8876_MAX_PIXEL_K,
				      &setup->pll[0]);
	setup->timing.pixelclock = hz;
	return ra8876_family_solve(board, setup, why);
}

static void ra8876_start_plls(struct ra887x_hw *hw)
{
	ra8876_stop_plls(hw);
	ra887x_write(hw, RA8876_CONFIG, RA8876_CONFIG_PLL);
	usleep_range(RA8876_LOCK_US, RA8876_LOCK_US + 100);
}

const struct ra887x_chip ra887x_chip_ra8876 = {
	.name = "RA8876",
	.family = &ra8876_family,
	.solve = ra8876_solve,
	.start_plls = ra8876_start_plls,
	.reset_mclk = 0x021d,
};
EXPORT_SYMBOL_IF_KUNIT(ra887x_chip_ra8876);
