// SPDX-License-Identifier: GPL-2.0
/*
 * Divides frames into 16x16 tiles, and compares their pixels.
 *
 * Each tile has a stamp, which avoids most comparisons. A tile that equals the one
 * on the newest page keeps that tile's stamp. A tile that differs gets the serial
 * number of the current plan.
 *
 * For example, a tile that last changed in plan 7 has stamp 7 in all later frames.
 * So those frames are known to be equal there, without reading a pixel.
 *
 * Frames are padded to whole tiles.
 */

#include <linux/align.h>
#include <linux/bitops.h>
#include <linux/bits.h>
#include <linux/math.h>
#include <linux/string.h>

#include "internal.h"

/* READ_ONCE() makes GCC load both halves with one instruction on 32-bit Arm. */
static __always_inline bool ra887x_word_differs(const u64 *own, const u64 *other, bool aligned)
{
	return READ_ONCE(*own) != (aligned ? READ_ONCE(*other) : get_unaligned(other));
}

static __always_inline bool ra887x_rows_equal(const void *a, size_t a_pitch, const void *b,
					      size_t b_pitch, int rows, bool aligned)
{
	for (; rows; rows--, a += a_pitch, b += b_pitch) {
		const u64 *own = a, *other = b;

		if (ra887x_word_differs(own, other, aligned) ||
		    ra887x_word_differs(own + 1, other + 1, aligned) ||
		    ra887x_word_differs(own + 2, other + 2, aligned) ||
		    ra887x_word_differs(own + 3, other + 3, aligned))
			return false;
	}
	return true;
}

/*
 * Compares the first 32 bytes of each row. This is the planner's hottest loop. If it
 * is inlined, the compiler runs out of registers.
 */
static noinline bool ra887x_strip_equals(const void *a, size_t a_pitch, const void *b,
					 size_t b_pitch, int rows)
{
	if (IS_ALIGNED((unsigned long)b, sizeof(u64)))
		return ra887x_rows_equal(a, a_pitch, b, b_pitch, rows, true);
	return ra887x_rows_equal(a, a_pitch, b, b_pitch, rows, false);
}

/* Compares every pixel of @tile in @frame with the pixels at @other. */
bool ra887x_tile_equals(const struct ra887x_frame *frame, const struct drm_rect *tile,
			const void *other, size_t other_pitch)
{
	const void *own = ra887x_pixel_address(frame, tile->x1, tile->y1);
	int width = drm_rect_width(tile), rows = drm_rect_height(tile);
	size_t pitch = frame->pitch;

	if (width == RA887X_TILE) {
		if (frame->deep &&
		    !ra887x_strip_equals(own + 32, pitch, other + 32, other_pitch, rows))
			return false;
		return ra887x_strip_equals(own, pitch, other, other_pitch, rows);
	}

	for (; rows--; own += pitch, other += other_pitch)
		if (memcmp(own, other, width * ra887x_pixel_size(frame)))
			return false;
	return true;
}

void ra887x_fill_pixels(void *pixels, u32 colour, unsigned int count, bool deep)
{
	if (deep)
		memset32(pixels, colour, count);
	else
		memset16(pixels, colour, count);
}

static __always_inline u32 ra887x_hash_cell(u32 hash, const void *row, int cell, bool deep)
{
	size_t size = deep ? sizeof(u32) : sizeof(u16);
	const void *pixel = row + cell * RA887X_CELL * size;

	hash = hash * RA887X_HASH_ACROSS + ra887x_load_pair(pixel, deep);
	return hash * RA887X_HASH_ACROSS + ra887x_load_pair(pixel + 2 * size, deep);
}

static __always_inline u32 ra887x_hash_tile(const void *row, size_t pitch, bool deep)
{
	u32 hash = 0, across;
	int y;

	for (y = 0; y < RA887X_TILE; y++, row += pitch) {
		across = ra887x_hash_cell(0, row, 0, deep);
		across = ra887x_hash_cell(across, row, 1, deep);
		across = ra887x_hash_cell(across, row, 2, deep);
		hash = hash * RA887X_HASH_DOWN + ra887x_hash_cell(across, row, 3, deep);
	}
	return hash;
}

static struct ra887x_tile ra887x_tile_info(const struct ra887x_frame *frame,
					   const struct drm_rect *tile, u64 stamp)
{
	const void *pixels = ra887x_pixel_address(frame, tile->x1, tile->y1);
	u32 colour = ra887x_load_pixel(pixels, frame->deep);
	u64 cell = colour * (frame->deep ? 0x100000001ULL : 0x1000100010001ULL);
	const u64 solid[RA887X_TILE / 2] = { cell, cell, cell, cell, cell, cell, cell, cell };

	if (ra887x_tile_equals(frame, tile, solid, 0))
		return (struct ra887x_tile) { stamp, colour, true };

	return (struct ra887x_tile) {
		.stamp = stamp,
		.hash = frame->deep ? ra887x_hash_tile(pixels, frame->pitch, true) :
				      ra887x_hash_tile(pixels, frame->pitch, false),
	};
}

static bool ra887x_is_inside(const struct drm_rect *rect, const struct drm_rect *clip,
			     unsigned int clips)
{
	for (; clips--; clip++)
		if (ra887x_rect_contains(clip, rect))
			return true;
	return false;
}

/* Copies the pixels of the tiles in one row, from column @first up to @end. */
static void ra887x_copy_tiles(const struct ra887x_frame *to, const struct ra887x_frame *from,
			      int first, int end, int row)
{
	size_t length = (end - first) * RA887X_TILE * ra887x_pixel_size(to);
	int x = first * RA887X_TILE, y = row * RA887X_TILE;
	int bottom = min(y + RA887X_TILE, to->height);

	for (; y < bottom; y++)
		memcpy(ra887x_pixel_address(to, x, y), ra887x_pixel_address(from, x, y), length);
}

/*
 * Makes @frame equal to the newest page. Does not copy the pixels of tiles that lie
 * inside one of the @clips rectangles in @except, which the caller overwrites.
 */
void ra887x_sync_frame(const struct ra887x_planner *planner, const struct ra887x_frame *frame,
		       const struct drm_rect *except, unsigned int clips)
{
	const struct ra887x_frame *newest = &planner->pages[planner->newest].frame;
	unsigned int column, row, first, tile = 0;
	struct drm_rect rect;

	for (row = 0; row < planner->rows; row++) {
		for (first = 0, column = 0; column < planner->columns; column++, tile++) {
			if (frame->tiles[tile].stamp != newest->tiles[tile].stamp) {
				frame->tiles[tile] = newest->tiles[tile];
				rect = ra887x_tile_rect(planner, column, row);
				if (!ra887x_is_inside(&rect, except, clips))
					continue;
			}

			/* This tile needs no copy, so it ends a run of those that do. */
			if (first < column)
				ra887x_copy_tiles(frame, newest, first, column, row);
			first = column + 1;
		}
		if (first < column)
			ra887x_copy_tiles(frame, newest, first, column, row);
	}
}

/* If the tile differs from the newest page, stamps it and adds it to the list and box. */
static void ra887x_check_tile(struct ra887x_planner *planner, unsigned int column,
			      unsigned int row)
{
	const struct ra887x_page *newest = &planner->pages[planner->newest];
	struct drm_rect rect = ra887x_tile_rect(planner, column, row);
	unsigned int tile = row * planner->columns + column;

	if (ra887x_has_changed(planner, tile))
		return;
	if (newest->known &&
	    ra887x_tile_equals(&planner->next, &rect,
			       ra887x_pixel_address(&newest->frame, rect.x1, rect.y1),
			       newest->frame.pitch))
		return;

	planner->next.tiles[tile] = ra887x_tile_info(&planner->next, &rect, planner->serial);
	planner->changed[planner->changed_count++] = tile;
	ra887x_rect_join(&planner->changed_box, &rect);
}

/* Stamps and lists the tiles under @damage that differ from the newest page. */
void ra887x_find_changes(struct ra887x_planner *planner, const struct drm_rect *damage,
			 unsigned int clips)
{
	int column, row;

	planner->changed_count = 0;
	planner->changed_box = (struct drm_rect) {};

	for (; clips--; damage++) {
		struct drm_rect tiles = ra887x_tiles_under(damage);

		for (row = tiles.y1; row < tiles.y2; row++)
			for (column = tiles.x1; column < tiles.x2; column++)
				ra887x_check_tile(planner, column, row);
	}
}

/* Returns a mask from the first to the last pixel that differs in one row of a tile. */
static __always_inline u16 ra887x_wrong_mask(const void *a, const void *b, bool deep)
{
	size_t size = deep ? sizeof(u32) : sizeof(u16);
	int first = 0, last = RA887X_TILE - 1;

	if (!ra887x_tile_row_differs(a, b, deep))
		return 0;

	while (ra887x_load_pixel(a + first * size, deep) ==
	       ra887x_load_pixel(b + first * size, deep))
		first++;
	while (ra887x_load_pixel(a + last * size, deep) == ra887x_load_pixel(b + last * size, deep))
		last--;
	return GENMASK(last, first);
}

static __always_inline void ra887x_mark_wrong(struct ra887x_planner *planner,
					      const struct drm_rect *tile, bool deep)
{
	const void *a = ra887x_pixel_address(planner->canvas, tile->x1, tile->y1);
	const void *b = ra887x_pixel_address(&planner->next, tile->x1, tile->y1);
	size_t pitch = planner->next.pitch;
	int y;

	for (y = tile->y1; y < tile->y2; y++, a += pitch, b += pitch) {
		u16 mask = ra887x_wrong_mask(a, b, deep);
		struct ra887x_span *span = &planner->spans[y];

		if (!mask)
			continue;

		planner->wrong[y * planner->columns + tile->x1 / RA887X_TILE] = mask;
		if (!span->x2)
			span->x1 = tile->x1 + __ffs(mask);
		span->x2 = tile->x1 + fls(mask);
	}
}

/*
 * Compares the canvas with the new frame. Fills in planner->wrong, planner->spans
 * and @bounds, and returns the area of the spans. This comparison decides what must
 * still be sent, so a hash collision cannot cause a wrong picture.
 */
u32 ra887x_find_wrong(struct ra887x_planner *planner, struct drm_rect *bounds)
{
	unsigned int column, row, tile = 0;
	struct drm_rect rect;
	u32 area = 0;
	int y;

	memset(planner->spans, 0, planner->screen.y2 * sizeof(*planner->spans));
	memset(planner->wrong, 0, planner->screen.y2 * planner->columns * sizeof(*planner->wrong));

	for (row = 0; row < planner->rows; row++) {
		for (column = 0; column < planner->columns; column++, tile++) {
			if (ra887x_is_known_right(planner, tile))
				continue;

			rect = ra887x_tile_rect(planner, column, row);
			if (planner->next.deep)
				ra887x_mark_wrong(planner, &rect, true);
			else
				ra887x_mark_wrong(planner, &rect, false);
		}
	}

	*bounds = (struct drm_rect) {};
	for (y = 0; y < planner->screen.y2; y++) {
		rect = (struct drm_rect) { planner->spans[y].x1, y, planner->spans[y].x2, y + 1 };
		if (rect.x2)
			ra887x_rect_join(bounds, &rect);
		area += drm_rect_width(&rect);
	}
	return area;
}
