/* SPDX-License-Identifier: GPL-2.0 */
/* Types that the planner and the chip layer share: frames, operations and their costs. */
#ifndef RA887X_OPS_H
#define RA887X_OPS_H

#include <linux/minmax.h>
#include <linux/types.h>

#include <drm/drm_rect.h>

enum ra887x_op_kind {
	RA887X_UPLOAD,	/* send the pixels over the bus */
	RA887X_FILL,	/* the chip fills a rectangle with one colour */
	RA887X_EXPAND,	/* send one bit for each pixel, which selects one of two colours */
	RA887X_COPY,	/* the chip copies a rectangle within its memory */
	RA887X_OP_KINDS
};

/* The colours in an area. The count stops at RA887X_MANY_COLOURS. */
struct ra887x_palette {
	u32 colour[2];
	unsigned int count;
};

#define RA887X_MANY_COLOURS	3

/* The source of a copy: pixel x, y is copied from x + dx, y + dy of this page. */
struct ra887x_move {
	unsigned int page;
	int dx;
	int dy;
};

/**
 * struct ra887x_op - one drawing operation. A later one may paint over an earlier one.
 * @kind: what to do; an upload and an expansion take their pixels from the new frame
 * @rect: the destination
 * @palette: the colour of a fill, or the two colours of an expansion
 * @from: the source of a copy
 * @cost: estimated time, in the unit of &struct ra887x_costs
 */
struct ra887x_op {
	enum ra887x_op_kind kind;
	struct drm_rect rect;
	union {
		struct ra887x_palette palette;
		struct ra887x_move from;
	};
	u32 cost;
};

#define RA887X_RATE_SHIFT	8

/**
 * struct ra887x_price - the time that one kind of operation takes
 * @setup: fixed time for register writes and status polls; 0 if the chip cannot do it
 * @rate: time for every 1 << RA887X_RATE_SHIFT pixels
 * @align: the length of a row is rounded up to a multiple of this power of two
 */
struct ra887x_price {
	u32 setup;
	u32 rate;
	u32 align;
};

/**
 * struct ra887x_costs - the speed of one chip on one bus
 * @of: the price of each kind of operation
 * @refresh: the panel's frame period
 * @transposed: the screen is rotated, so the chip's rows are the frame's columns
 *
 * The unit of all costs is the time that one byte of an upload takes.
 */
struct ra887x_costs {
	struct ra887x_price of[RA887X_OP_KINDS];
	u32 refresh;
	bool transposed;
};

/**
 * struct ra887x_frame - a picture in the host's memory
 * @pixels: the first row
 * @pitch: bytes from one row to the next
 * @width: in pixels
 * @height: in pixels
 * @deep: a pixel is 0x00RRGGBB in a u32; otherwise it is RGB565 in a u16
 * @tiles: private to the planner
 */
struct ra887x_frame {
	void *pixels;
	size_t pitch;
	int width;
	int height;
	bool deep;
	struct ra887x_tile *tiles;
};

static inline bool ra887x_can(const struct ra887x_costs *costs, enum ra887x_op_kind kind)
{
	return costs->of[kind].setup;
}

static inline u64 ra887x_total_cost(const struct ra887x_op *ops, unsigned int count)
{
	u64 cost = 0;

	while (count--)
		cost += ops++->cost;
	return cost;
}

static inline unsigned int ra887x_pixel_size(const struct ra887x_frame *frame)
{
	return frame->deep ? sizeof(u32) : sizeof(u16);
}

static inline void *ra887x_pixel_address(const struct ra887x_frame *frame, int x, int y)
{
	return frame->pixels + y * frame->pitch + x * ra887x_pixel_size(frame);
}

static inline u32 ra887x_load_pixel(const void *address, bool deep)
{
	return deep ? *(const u32 *)address : *(const u16 *)address;
}

static inline u32 ra887x_pixel(const struct ra887x_frame *frame, int x, int y)
{
	return ra887x_load_pixel(ra887x_pixel_address(frame, x, y), frame->deep);
}

static inline void ra887x_put_pixel(const struct ra887x_frame *frame, int x, int y, u32 colour)
{
	if (frame->deep)
		*(u32 *)ra887x_pixel_address(frame, x, y) = colour;
	else
		*(u16 *)ra887x_pixel_address(frame, x, y) = colour;
}

static inline u32 ra887x_area(const struct drm_rect *rect)
{
	return drm_rect_width(rect) * drm_rect_height(rect);
}

static inline bool ra887x_rect_contains(const struct drm_rect *rect, const struct drm_rect *other)
{
	return other->x1 >= rect->x1 && other->x2 <= rect->x2 && other->y1 >= rect->y1 &&
	       other->y2 <= rect->y2;
}

/* Grows @rect to contain @other. @rect may be empty, but @other must not be. */
static inline void ra887x_rect_join(struct drm_rect *rect, const struct drm_rect *other)
{
	if (!drm_rect_visible(rect)) {
		*rect = *other;
		return;
	}
	rect->x1 = min(rect->x1, other->x1);
	rect->y1 = min(rect->y1, other->y1);
	rect->x2 = max(rect->x2, other->x2);
	rect->y2 = max(rect->y2, other->y2);
}

#endif
