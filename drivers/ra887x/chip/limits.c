// SPDX-License-Identifier: GPL-2.0
/* Range checks and rounding, shared by the clock solvers of all chips. */

#include <linux/kernel.h>

#include "chip.h"

int ra887x_check_limits(const struct ra887x_limit *limit, unsigned int count, char *why)
{
	for (; count--; limit++) {
		if (limit->value < limit->min || limit->value > limit->max) {
			snprintf(why, RA887X_WHY_SIZE, "%s is %llu, allowed %u to %u", limit->name,
				 limit->value, limit->min, limit->max);
			return -EINVAL;
		}
		if (limit->multiple && (u32)limit->value % limit->multiple) {
			snprintf(why, RA887X_WHY_SIZE, "%s is %llu, allowed a multiple of %u",
				 limit->name, limit->value, limit->multiple);
			return -EINVAL;
		}
	}
	return 0;
}

bool ra887x_clock_is_close(u32 found_hz, unsigned long wanted_hz)
{
	return abs((s64)found_hz - (s64)wanted_hz) * 100 <= (s64)wanted_hz * RA887X_CLOCK_PERCENT;
}

/* A clock may be well below the wanted one: the vendors' programs run large panels so too. */
bool ra887x_clock_is_usable(u32 found_hz, unsigned long wanted_hz)
{
	if (found_hz > wanted_hz)
		return ra887x_clock_is_close(found_hz, wanted_hz);
	return found_hz * 100ULL >= wanted_hz * (100ULL - RA887X_SLOWER_PERCENT);
}

u32 ra887x_fastest_close_hz(u32 wanted_hz, u32 max_hz)
{
	return min(wanted_hz + wanted_hz / 100 * RA887X_CLOCK_PERCENT, max_hz);
}

/* The horizontal front porch and sync are set in units of 8. The vendors round down too. */
u32 ra887x_round_to_8(u32 pixels)
{
	return max(round_down(pixels, 8), 8U);
}
