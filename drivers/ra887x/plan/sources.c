// SPDX-License-Identifier: GPL-2.0
/*
 * Keeps the list of sources, and measures how well a source fits a tile.
 *
 * A source is a fill colour, or a page and an offset to copy from. Its error in a
 * tile is the number of cells that it would leave wrong: 0 if it is exact, and 64
 * if all differ. For example, a white fill has an error of 4 in a white tile that a
 * horizontal black line crosses, as a row has four cells.
 *
 * The error is computed very often, so stamps, hashes and a few sample cells are
 * checked before all the pixels are compared.
 */

#include <linux/kernel.h>
#include <linux/string.h>

#include "internal.h"

#define RA887X_MAX_BACKGROUNDS	3
/* Number of counters for finding the most common colours */
#define RA887X_COUNTERS		8
/* A colour becomes a fill source if its counter reaches this value. */
#define RA887X_MIN_FLAT_TILES	4
/* Number of cells that are compared to reject a source, and to estimate an error */
#define RA887X_SAMPLES		8
#define RA887X_GUESS_SAMPLES	4

struct ra887x_colour_count {
	u32 colour;
	unsigned int count;
};

struct ra887x_source ra887x_copy_source(const struct ra887x_planner *planner,
					struct ra887x_move move)
{
	return (struct ra887x_source) {
		.op = { .kind = RA887X_COPY, .from = move },
		.frame = &planner->pages[move.page].frame,
	};
}

/* Adds @source to the list, if it is new and there is room. */
void ra887x_add_source(struct ra887x_planner *planner, const struct ra887x_source *source)
{
	unsigned int i;

	for (i = 0; i < planner->source_count; i++)
		if (!memcmp(&planner->sources[i].op, &source->op, sizeof(source->op)))
			return;
	if (planner->source_count < RA887X_MAX_SOURCES)
		planner->sources[planner->source_count++] = *source;
}

/*
 * One step of the Misra-Gries algorithm for frequent items. If the colour has no
 * counter and none is free, all counters are decremented.
 */
static void ra887x_count_colour(struct ra887x_colour_count *counters, u32 colour)
{
	struct ra887x_colour_count *free = NULL;
	unsigned int i;

	for (i = 0; i < RA887X_COUNTERS; i++) {
		if (counters[i].colour == colour) {
			counters[i].count++;
			return;
		}
		if (!counters[i].count)
			free = &counters[i];
	}

	if (free)
		*free = (struct ra887x_colour_count) { colour, 1 };
	else
		for (i = 0; i < RA887X_COUNTERS; i++)
			counters[i].count--;
}

/* Adds a fill source for each of the most common colours of the changed flat tiles. */
void ra887x_add_fill_sources(struct ra887x_planner *planner)
{
	struct ra887x_colour_count counters[RA887X_COUNTERS] = {}, *best;
	struct ra887x_source fill = { .op.kind = RA887X_FILL };
	unsigned int i, n;

	for (i = 0; i < planner->changed_count; i++)
		if (planner->next.tiles[planner->changed[i]].flat)
			ra887x_count_colour(counters,
					    planner->next.tiles[planner->changed[i]].hash);

	for (n = 0; n < RA887X_MAX_BACKGROUNDS; n++) {
		for (best = counters, i = 1; i < RA887X_COUNTERS; i++)
			if (counters[i].count > best->count)
				best = &counters[i];
		if (best->count < RA887X_MIN_FLAT_TILES)
			return;

		best->count = 0;
		fill.op.palette = (struct ra887x_palette) { { best->colour, best->colour }, 1 };
		ra887x_fill_pixels(fill.solid, best->colour, RA887X_TILE, planner->next.deep);
		ra887x_add_source(planner, &fill);
	}
}

/* Compares @count scattered cells of a whole tile, and returns how many differ. */
static __always_inline unsigned int ra887x_sample(const struct ra887x_frame *frame,
						  const struct drm_rect *tile, const void *other,
						  size_t other_pitch, int count, bool stop_at_equal)
{
	const void *own = ra887x_pixel_address(frame, tile->x1, tile->y1);
	unsigned int wrong = 0;
	int i, y;

	for (i = 0; i < count; i++) {
		y = RA887X_TILE / count * i + i % 2;
		if (ra887x_cell_differs(own + y * frame->pitch, other + y * other_pitch, i % 4,
					frame->deep))
			wrong++;
		else if (stop_at_equal)
			break;
	}
	return wrong;
}

/* Unrelated pictures differ almost everywhere, so a few cells are enough to detect them. */
static bool ra887x_looks_unrelated(const struct ra887x_frame *frame, const struct drm_rect *tile,
				   const void *other, size_t other_pitch)
{
	if (ra887x_area(tile) != RA887X_TILE_PIXELS)
		return false;
	return ra887x_sample(frame, tile, other, other_pitch, RA887X_SAMPLES, true) ==
	       RA887X_SAMPLES;
}

/*
 * Estimates the canvas's error in a tile that is known to differ. Frames are padded
 * to whole tiles, so sampling is safe at the screen's edges too.
 */
unsigned int ra887x_guess_error(const struct ra887x_planner *planner, unsigned int column,
				unsigned int row)
{
	struct drm_rect rect = ra887x_tile_rect(planner, column, row);
	const void *held = ra887x_pixel_address(planner->canvas, rect.x1, rect.y1);
	unsigned int wrong;

	if (planner->canvas->tiles[row * planner->columns + column].stamp == RA887X_NO_STAMP)
		return RA887X_ALL_WRONG;

	wrong = ra887x_sample(&planner->next, &rect, held, planner->canvas->pitch,
			      RA887X_GUESS_SAMPLES, false);
	return max(wrong * RA887X_ALL_WRONG / RA887X_GUESS_SAMPLES, 1U);
}

/* Returns true if all tiles of @frame under @rect are flat and have @colour. */
static bool ra887x_is_flat(const struct ra887x_planner *planner, const struct ra887x_frame *frame,
			   const struct drm_rect *rect, u32 colour)
{
	struct drm_rect tiles = ra887x_tiles_under(rect);
	int column, row;

	for (row = tiles.y1; row < tiles.y2; row++) {
		const struct ra887x_tile *tile = &frame->tiles[row * planner->columns];

		for (column = tiles.x1; column < tiles.x2; column++)
			if (!tile[column].flat || tile[column].hash != colour)
				return false;
	}
	return true;
}

/*
 * Returns the error that @source would leave in one tile. Counting stops above
 * @limit, so a @limit of 0 is a fast test for an exact fit.
 */
unsigned int ra887x_source_error(const struct ra887x_planner *planner,
				 const struct ra887x_source *source, unsigned int column,
				 unsigned int row, unsigned int limit)
{
	unsigned int tile = row * planner->columns + column;
	const struct ra887x_tile *own = &planner->next.tiles[tile], *other;
	const struct ra887x_move *move = &source->op.from;
	const void *pixels = source->solid;
	struct drm_rect rect, from;
	size_t pitch = 0;

	if (!source->frame && own->flat)
		return own->hash == source->op.palette.colour[0] ? 0 : RA887X_ALL_WRONG;
	if (!source->frame && !limit)
		return 1;

	if (source->frame && !move->dx && !move->dy) {
		other = &source->frame->tiles[tile];
		if (other->stamp == own->stamp)
			return 0;
		if (other->flat && own->flat)
			return other->hash == own->hash ? 0 : RA887X_ALL_WRONG;
		if (other->hash != own->hash && !limit)
			return 1;
	}

	rect = ra887x_tile_rect(planner, column, row);
	if (source->frame) {
		from = rect;
		drm_rect_translate(&from, move->dx, move->dy);
		if (!ra887x_rect_contains(&planner->screen, &from))
			return RA887X_ALL_WRONG;
		if (own->flat && ra887x_is_flat(planner, source->frame, &from, own->hash))
			return 0;
		pixels = ra887x_pixel_address(source->frame, from.x1, from.y1);
		pitch = source->frame->pitch;
	}

	if (limit > RA887X_TILE && ra887x_looks_unrelated(&planner->next, &rect, pixels, pitch))
		return RA887X_ALL_WRONG;
	return ra887x_count_wrong(&planner->next, &rect, pixels, pitch, limit);
}

/* Counts the rows of @rect that @source has exactly, from the top or from the bottom. */
static int ra887x_exact_rows(const struct ra887x_planner *planner,
			     const struct ra887x_source *source, const struct drm_rect *rect,
			     bool from_top)
{
	const struct ra887x_move *move = &source->op.from;
	int rows, y, x = rect->x1 + move->dx, width = drm_rect_width(rect);

	if (x < 0 || x + width > planner->screen.x2)
		return 0;

	for (rows = 0; rows < drm_rect_height(rect); rows++) {
		y = from_top ? rect->y1 + rows : rect->y2 - 1 - rows;
		if (y + move->dy < 0 || y + move->dy >= planner->screen.y2 ||
		    memcmp(ra887x_pixel_address(&planner->next, rect->x1, y),
			   ra887x_pixel_address(source->frame, x, y + move->dy),
			   width * ra887x_pixel_size(source->frame)))
			break;
	}
	return rows;
}

/* Replaces the top or bottom rows of @upload with a copy from @source, if that is cheaper. */
static void ra887x_split_copy_off(struct ra887x_planner *planner, struct ra887x_op *upload,
				  const struct ra887x_source *source, bool from_top)
{
	int rows = ra887x_exact_rows(planner, source, &upload->rect, from_top);
	struct ra887x_op copy = source->op, rest = *upload;
	struct ra887x_plan *plan = planner->plan;

	if (!rows || plan->count == planner->capacity)
		return;

	copy.rect = upload->rect;
	if (from_top) {
		copy.rect.y2 = copy.rect.y1 + rows;
		rest.rect.y1 = copy.rect.y2;
	} else {
		copy.rect.y1 = copy.rect.y2 - rows;
		rest.rect.y2 = copy.rect.y1;
	}
	copy.cost = ra887x_cost(planner->costs, RA887X_COPY, &copy.rect);
	rest.cost = drm_rect_visible(&rest.rect) ?
		    ra887x_cost(planner->costs, RA887X_UPLOAD, &rest.rect) : 0;
	if (copy.cost + rest.cost >= upload->cost)
		return;

	*upload = copy;
	if (rest.cost) {
		*upload = rest;
		plan->ops[plan->count++] = copy;
	}
}

/*
 * Replaces rows of uploads with copies where another page has exactly those pixels.
 * This finds areas that are narrower than a tile, such as the gap between two
 * scrolling panes.
 */
void ra887x_prefer_copies(struct ra887x_planner *planner)
{
	struct ra887x_plan *plan = planner->plan;
	struct ra887x_op *op, *end = plan->ops + plan->count;
	unsigned int i, side;

	for (op = plan->ops; op < end; op++) {
		for (i = 0; i < planner->source_count; i++) {
			const struct ra887x_source *source = &planner->sources[i];

			if (!source->frame || source->op.from.page == plan->page)
				continue;
			for (side = 0; side < 2 && op->kind == RA887X_UPLOAD; side++)
				ra887x_split_copy_off(planner, op, source, !side);
		}
	}
}
