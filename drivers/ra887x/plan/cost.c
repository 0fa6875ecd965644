// SPDX-License-Identifier: GPL-2.0
/*
 * Estimates the time that operations take.
 *
 * Each operation has a fixed cost for its register writes, and a cost for each
 * pixel, on the bus or in the chip's drawing engine. The fixed cost is large, so it
 * often pays to send unchanged pixels too.
 *
 * For example, with a fixed cost of 450 and 2 for each pixel, two 8x16 glyphs cost
 * 2 * (450 + 256) = 1412. If they are 8 pixels apart, one 24x16 upload of both
 * costs only 450 + 768 = 1218.
 */

#include <linux/math.h>

#include "internal.h"

/* Costs are capped, so that a few of them can be added in 32 bits. */
#define RA887X_MAX_COST	0x10000000U

static u32 ra887x_pixels_cost(const struct ra887x_price *price, u32 pixels)
{
	return min_t(u64, (u64)pixels * price->rate >> RA887X_RATE_SHIFT, RA887X_MAX_COST);
}

u32 ra887x_cost(const struct ra887x_costs *costs, enum ra887x_op_kind kind,
		const struct drm_rect *rect)
{
	const struct ra887x_price *price = &costs->of[kind];
	u32 length = costs->transposed ? drm_rect_height(rect) : drm_rect_width(rect);
	u32 rows = costs->transposed ? drm_rect_width(rect) : drm_rect_height(rect);

	return price->setup + ra887x_pixels_cost(price, round_up(length, price->align) * rows);
}

/* Returns the cost of the pixels of @tiles tiles, without the fixed cost. */
u32 ra887x_tiles_cost(const struct ra887x_costs *costs, enum ra887x_op_kind kind, u32 tiles)
{
	return ra887x_pixels_cost(&costs->of[kind], tiles * RA887X_TILE_PIXELS);
}

static void ra887x_try_kind(const struct ra887x_costs *costs, struct ra887x_op *op,
			    enum ra887x_op_kind kind)
{
	u32 cost = ra887x_cost(costs, kind, &op->rect);

	if (ra887x_can(costs, kind) && cost < op->cost) {
		op->kind = kind;
		op->cost = cost;
	}
}

/* Returns the cheapest operation that draws @rect, whose colours are @palette. */
struct ra887x_op ra887x_cheapest(const struct ra887x_costs *costs, const struct drm_rect *rect,
				 const struct ra887x_palette *palette)
{
	struct ra887x_op op = {
		.kind = RA887X_UPLOAD,
		.rect = *rect,
		.palette = *palette,
		.cost = ra887x_cost(costs, RA887X_UPLOAD, rect),
	};

	if (palette->count == 1)
		ra887x_try_kind(costs, &op, RA887X_FILL);
	if (palette->count <= 2)
		ra887x_try_kind(costs, &op, RA887X_EXPAND);
	return op;
}

struct ra887x_op ra887x_upload_op(const struct ra887x_costs *costs, const struct drm_rect *rect)
{
	static const struct ra887x_palette many = { .count = RA887X_MANY_COLOURS };

	return ra887x_cheapest(costs, rect, &many);
}
