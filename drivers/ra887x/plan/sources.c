// SPDX-License-Identifier: GPL-2.0
/*
 * Keeps the list of sources, and measures how well a source fits a tile.
 *
 * A source is a fill colour, or a page and an offset to copy from. Its error in a
 * tile is the number of cells that it would leave wrong: 0 if it is exact, and 64
 * if all differ. For example, a white fill has an error of 4 in a white tile that a
 * horizontal black line crosses, as a row has four cells.
 *
 * Only a comparison of all pixels shows that a source is exact. Any other error just
 * guides the choice, so it is estimated from a few cells.
 */

#include <linux/kernel.h>
#include <linux/string.h>

#include "internal.h"

#define RA887X_MAX_BACKGROUNDS	3
/* Number of counters for finding the most common colours */
#define RA887X_COUNTERS		8
/* A colour becomes a fill source if its counter reaches this value. */
#define RA887X_MIN_FLAT_TILES	4
/* An error is estimated from four cells in each group of this many rows. */
#define RA887X_SAMPLE_ROWS	8

struct ra887x_colour_count {
	u32 colour;
	unsigned int count;
};

struct ra887x_source ra887x_copy_source(const struct ra887x_planner *planner,
					struct ra887x_move move)
{
	const struct ra887x_frame *frame = &planner->pages[move.page].frame;
	struct ra887x_source source = {
		.op = { .kind = RA887X_COPY, .from = move },
		.frame = frame,
		.offset = frame->pixels - planner->next.pixels + move.dy * (ptrdiff_t)frame->pitch +
			  move.dx * (ptrdiff_t)ra887x_pixel_size(frame),
	};

	if (planner->pages[move.page].known)
		source.reach = (struct drm_rect) {
			DIV_ROUND_UP(max(-move.dx, 0), RA887X_TILE),
			DIV_ROUND_UP(max(-move.dy, 0), RA887X_TILE),
			move.dx > 0 ? (frame->width - move.dx) / RA887X_TILE : planner->columns,
			move.dy > 0 ? (frame->height - move.dy) / RA887X_TILE : planner->rows,
		};
	return source;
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
	struct ra887x_source fill = {
		.op.kind = RA887X_FILL,
		.reach = { 0, 0, planner->columns, planner->rows },
	};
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

static bool ra887x_reaches(const struct ra887x_source *source, int column, int row)
{
	return column >= source->reach.x1 && column < source->reach.x2 &&
	       row >= source->reach.y1 && row < source->reach.y2;
}

/* Returns true only if @source has every pixel of the tile. */
bool ra887x_is_exact(const struct ra887x_planner *planner, const struct ra887x_source *source,
		     int column, int row)
{
	unsigned int tile = row * planner->columns + column;
	const struct ra887x_tile *own = &planner->next.tiles[tile], *other;
	const struct ra887x_move *move = &source->op.from;
	struct drm_rect rect, from;

	if (!source->frame)
		return own->flat && own->hash == source->op.palette.colour[0];
	if (!ra887x_reaches(source, column, row))
		return false;

	if (!move->dx && !move->dy) {
		other = &source->frame->tiles[tile];
		if (other->hash != own->hash || other->flat != own->flat)
			return false;
		if (own->flat || other->stamp == own->stamp)
			return true;
	}

	rect = ra887x_tile_rect(planner, column, row);
	if (own->flat) {
		from = rect;
		drm_rect_translate(&from, move->dx, move->dy);
		if (ra887x_is_flat(planner, source->frame, &from, own->hash))
			return true;
	}
	return ra887x_tile_equals(&planner->next, &rect,
				  ra887x_pixel_address(&planner->next, rect.x1, rect.y1) +
				  source->offset, planner->next.pitch);
}

/* Samples every column of cells, and both odd and even rows. */
static __always_inline unsigned int ra887x_sample(const void *a, size_t a_pitch, const void *b,
						  size_t b_pitch, unsigned int limit, bool deep)
{
	unsigned int error = 0, wrong;
	int y;

	for (y = 0; y < RA887X_TILE && error <= limit; y += RA887X_SAMPLE_ROWS) {
		wrong = ra887x_cell_differs(a, b, 0, deep);
		wrong += ra887x_cell_differs(a + 2 * a_pitch, b + 2 * b_pitch, 2, deep);
		wrong += ra887x_cell_differs(a + 5 * a_pitch, b + 5 * b_pitch, 1, deep);
		wrong += ra887x_cell_differs(a + 7 * a_pitch, b + 7 * b_pitch, 3, deep);
		error += wrong * RA887X_SAMPLE_ROWS;
		a += RA887X_SAMPLE_ROWS * a_pitch;
		b += RA887X_SAMPLE_ROWS * b_pitch;
	}
	return error;
}

/* Estimates the error that @source would leave in a tile, as at least 1. Stops above @limit. */
unsigned int ra887x_guess_error(const struct ra887x_planner *planner,
				const struct ra887x_source *source, int column, int row,
				unsigned int limit)
{
	const struct ra887x_frame *next = &planner->next;
	struct drm_rect rect = ra887x_tile_rect(planner, column, row);
	int width = drm_rect_width(&rect), rows = drm_rect_height(&rect), y;
	const void *own = ra887x_pixel_address(next, rect.x1, rect.y1);
	const void *other = source->frame ? own + source->offset : source->solid;
	size_t pitch = source->frame ? next->pitch : 0;
	unsigned int error = 0;

	if (!ra887x_reaches(source, column, row))
		return RA887X_ALL_WRONG;

	if (ra887x_area(&rect) < RA887X_TILE_PIXELS) {
		/* The screen's edge cuts this tile short, so a sample might lie outside it. */
		for (y = 0; y < rows; y++, own += next->pitch, other += pitch)
			error += !!memcmp(own, other, width * ra887x_pixel_size(next));
		error = error * RA887X_ALL_WRONG / rows;
	} else if (next->deep) {
		error = ra887x_sample(own, next->pitch, other, pitch, limit, true);
	} else {
		error = ra887x_sample(own, next->pitch, other, pitch, limit, false);
	}
	return max(error, 1U);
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
