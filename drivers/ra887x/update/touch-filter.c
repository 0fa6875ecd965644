// SPDX-License-Identifier: GPL-2.0
/*
 * Removes the bad samples of a resistive touch screen.
 *
 * While the pressure builds up or fades, a sample can be anywhere. Up to two samples at
 * each end of a touch may be bad. A position is the median of three samples, which removes
 * one bad sample. To remove the other, the first sample of a touch is never used, and
 * neither is the newest once the first position is out.
 *
 * The samples 90, 700, 500, 504, 508, 512, 20, 900 give 504, 504, 504, 508, 508.
 */

#include <kunit/visibility.h>
#include <linux/export.h>
#include <linux/minmax.h>
#include <linux/string.h>

#include "touch-filter.h"

/* Even the fastest stroke moves less than this between two samples. */
#define RA887X_TOUCH_NEAR	48

static bool ra887x_median(int a, int b, int c, u16 *median)
{
	int low = min3(a, b, c), high = max3(a, b, c), middle = a + b + c - low - high;

	*median = middle;
	return min(middle - low, high - middle) <= RA887X_TOUCH_NEAR;
}

/* Adds @sample to the filter. Returns true if it has replaced @sample with a position. */
bool ra887x_touch_filter(struct ra887x_touch_filter *filter, struct ra887x_sample *sample)
{
	struct ra887x_sample *three = filter->last;

	memmove(filter->last, filter->last + 1, sizeof(filter->last) - sizeof(*sample));
	filter->last[RA887X_TOUCH_WINDOW - 1] = *sample;
	if (filter->count <= RA887X_TOUCH_WINDOW)
		filter->count++;

	if (filter->count < RA887X_TOUCH_WINDOW)
		return false;
	if (filter->count == RA887X_TOUCH_WINDOW)
		three++;

	return ra887x_median(three[0].x, three[1].x, three[2].x, &sample->x) &&
	       ra887x_median(three[0].y, three[1].y, three[2].y, &sample->y);
}
EXPORT_SYMBOL_IF_KUNIT(ra887x_touch_filter);
