// SPDX-License-Identifier: GPL-2.0
/* Pure functions that check a video timing, and compute how much of a wait is left. */

#include <kunit/visibility.h>
#include <linux/errno.h>
#include <linux/export.h>
#include <linux/kernel.h>
#include <linux/math64.h>

#include "lvds-sequencer.h"

/* Returns -EINVAL, with the reason in @why, if the panel cannot take @timing. */
int lvds_check_timing(const struct lvds_panel_desc *desc, const struct videomode *timing,
		      char *why, size_t why_size)
{
	const u64 hback = (u64)timing->hsync_len + timing->hback_porch;
	const u64 vback = (u64)timing->vsync_len + timing->vback_porch;
	const struct {
		const char *name;
		u64 value;
	} found[LVDS_PARAMETERS] = {
		[LVDS_CLOCK] = { "clock-frequency", timing->pixelclock },
		[LVDS_HACTIVE] = { "hactive", timing->hactive },
		[LVDS_HFRONT] = { "hfront-porch", timing->hfront_porch },
		[LVDS_HSYNC] = { "hsync-len", timing->hsync_len },
		[LVDS_HSYNC_AND_BACK] = { "hsync-len + hback-porch", hback },
		[LVDS_HTOTAL] = { "the horizontal total",
				  hback + timing->hactive + timing->hfront_porch },
		[LVDS_VACTIVE] = { "vactive", timing->vactive },
		[LVDS_VFRONT] = { "vfront-porch", timing->vfront_porch },
		[LVDS_VSYNC] = { "vsync-len", timing->vsync_len },
		[LVDS_VSYNC_AND_BACK] = { "vsync-len + vback-porch", vback },
		[LVDS_VTOTAL] = { "the vertical total",
				  vback + timing->vactive + timing->vfront_porch },
	};
	unsigned int i;

	for (i = 0; i < LVDS_PARAMETERS; i++) {
		const struct lvds_range *range = &desc->window[i];

		if (range->max && (found[i].value < range->min || found[i].value > range->max)) {
			snprintf(why, why_size, "%s is %llu, allowed %u to %u",
				 found[i].name, found[i].value, range->min, range->max);
			return -EINVAL;
		}
	}

	if (timing->flags & DISPLAY_FLAGS_DE_LOW) {
		snprintf(why, why_size, "de-active is 0, allowed 1");
		return -EINVAL;
	}

	if (timing->flags & (DISPLAY_FLAGS_INTERLACED | DISPLAY_FLAGS_DOUBLESCAN |
			     DISPLAY_FLAGS_DOUBLECLK)) {
		snprintf(why, why_size, "interlaced, doublescan and doubleclk are not allowed");
		return -EINVAL;
	}

	return 0;
}
EXPORT_SYMBOL_IF_KUNIT(lvds_check_timing);

/* Returns how much of a wait that began at @since is left at @now, rounded up. */
unsigned long lvds_remaining_us(ktime_t since, unsigned int wait_ms, ktime_t now)
{
	s64 left_ns = ktime_to_ns(ktime_sub(ktime_add_ms(since, wait_ms), now));

	return left_ns > 0 ? DIV_ROUND_UP_ULL(left_ns, NSEC_PER_USEC) : 0;
}
EXPORT_SYMBOL_IF_KUNIT(lvds_remaining_us);
