// SPDX-License-Identifier: GPL-2.0
/*
 * Moves the edges of the base's rectangles from the tile grid to the exact pixel, and
 * paints them on the canvas, which is the planner's copy of the target page. cover.c
 * then sends whatever still differs from the new frame.
 *
 * For example, a list scrolls under a header that is 70 rows tall. The list's copy
 * starts at row 64 or 80. Its top edge moves to row 70, because each line on the way
 * gets more pixels right.
 *
 * An edge moves by less than a tile, so only a rectangle's outermost tiles can be
 * uncovered or painted over. If an inner tile is exact, nothing reads the canvas there
 * again, and it is skipped. For a scroll that is nearly the whole screen.
 */

#include <linux/kernel.h>
#include <linux/string.h>

#include "internal.h"
#include "sides.h"

/* Number of pixels in a line that are compared when an edge is placed */
#define RA887X_EDGE_SAMPLES	16

static const struct ra887x_frame *ra887x_copied_frame(const struct ra887x_planner *planner,
						      const struct ra887x_op *copy)
{
	if (copy->from.page == planner->plan->page)
		return planner->canvas;
	return &planner->pages[copy->from.page].frame;
}

/*
 * Samples @line, and returns the number of pixels that @op would fix, minus those
 * that it would break. Sets @wrong to the number that it would leave wrong.
 */
static int ra887x_line_gain(const struct ra887x_planner *planner, const struct ra887x_op *op,
			    const struct drm_rect *line, unsigned int *wrong)
{
	const struct ra887x_frame *next = &planner->next;
	int length = ra887x_area(line), skip = length / RA887X_EDGE_SAMPLES | 1, i;
	size_t step = skip * (drm_rect_width(line) > 1 ? ra887x_pixel_size(next) : next->pitch);
	const void *held = ra887x_pixel_address(planner->canvas, line->x1, line->y1);
	const void *wanted = ra887x_pixel_address(next, line->x1, line->y1), *copied = NULL;
	int wrong_before = 0, wrong_after = 0;
	u32 colour = op->palette.colour[0];
	bool deep = next->deep;
	size_t at = 0;

	if (op->kind == RA887X_COPY)
		copied = ra887x_pixel_address(ra887x_copied_frame(planner, op),
					      line->x1 + op->from.dx, line->y1 + op->from.dy);

	for (i = 0; i < length; i += skip, at += step) {
		u32 pixel = ra887x_load_pixel(wanted + at, deep);

		wrong_before += pixel != ra887x_load_pixel(held + at, deep);
		wrong_after += pixel != (copied ? ra887x_load_pixel(copied + at, deep) : colour);
	}

	*wrong = wrong_after;
	return wrong_before - wrong_after;
}

/* Returns false if every tile under @line is right, or will be after its own operation. */
static bool ra887x_line_needs_paint(const struct ra887x_planner *planner,
				    const struct drm_rect *line)
{
	struct drm_rect tiles = ra887x_tiles_under(line);
	const struct ra887x_choice *choice;
	int column, row;

	for (row = tiles.y1; row < tiles.y2; row++) {
		for (column = tiles.x1; column < tiles.x2; column++) {
			choice = &planner->choices[row * planner->columns + column];
			if (choice->error || (choice->gain && !choice->op))
				return true;
		}
	}
	return false;
}

/*
 * Moves one edge of @op by less than a tile: inwards past lines that @op would
 * break, or else outwards over lines that it would fix.
 */
static void ra887x_place_edge(const struct ra887x_planner *planner, struct ra887x_op *op,
			      enum ra887x_side side)
{
	int depth = side % 2 ? drm_rect_height(&op->rect) : drm_rect_width(&op->rect);
	struct drm_rect line, valid = planner->screen;
	int distance, gain = 0, best_gain = 0, best = 0;
	unsigned int wrong;

	for (distance = 0; distance > 1 - min(depth, RA887X_TILE); distance--) {
		line = ra887x_line_at(&op->rect, side, distance);
		gain -= ra887x_line_gain(planner, op, &line, &wrong);
		if (gain > best_gain) {
			best_gain = gain;
			best = distance - 1;
		}
		if (gain < best_gain - 2)
			break;
	}

	if (op->kind == RA887X_COPY) {
		drm_rect_translate(&valid, -op->from.dx, -op->from.dy);
		drm_rect_intersect(&valid, &planner->screen);
	}

	for (gain = 0, distance = 1; distance < RA887X_TILE && best >= 0; distance++) {
		line = ra887x_line_at(&op->rect, side, distance);
		if (!ra887x_rect_contains(&valid, &line) ||
		    (distance == 1 && !ra887x_line_needs_paint(planner, &line)))
			break;

		gain += ra887x_line_gain(planner, op, &line, &wrong);
		if (gain > best_gain) {
			best_gain = gain;
			best = distance;
		} else if (gain < best_gain - 2 || wrong > RA887X_EDGE_SAMPLES / 2) {
			break;
		}
	}

	ra887x_move_side(&op->rect, side, best);
}

/* Returns the columns and rows of the full-size tiles that lie completely within @rect. */
static struct drm_rect ra887x_tiles_within(const struct drm_rect *rect)
{
	return (struct drm_rect) {
		DIV_ROUND_UP(rect->x1, RA887X_TILE), DIV_ROUND_UP(rect->y1, RA887X_TILE),
		rect->x2 / RA887X_TILE, rect->y2 / RA887X_TILE,
	};
}

/* Call before the edges of @op are placed. */
static void ra887x_mark_inner(struct ra887x_planner *planner, const struct ra887x_op *op)
{
	struct drm_rect tiles = ra887x_tiles_within(&op->rect);
	int column, row;

	for (row = tiles.y1 + 1; row < tiles.y2 - 1; row++)
		for (column = tiles.x1 + 1; column < tiles.x2 - 1; column++)
			planner->choices[row * planner->columns + column].inner = true;
}

static void ra887x_poison_tile(const struct ra887x_planner *planner, int x, int y)
{
	const struct ra887x_frame *canvas = planner->canvas;
	const void *wanted = ra887x_pixel_address(&planner->next, x, y);
	size_t at, length = RA887X_TILE * ra887x_pixel_size(canvas), pitch = canvas->pitch;
	void *held = ra887x_pixel_address(canvas, x, y);
	int rows = min(canvas->height - y, RA887X_TILE);

	for (; rows--; held += pitch, wanted += pitch) {
		for (at = 0; at < length; at += 4 * sizeof(u64)) {
			const u64 *from = wanted + at;
			u64 *to = held + at;

			to[0] = ~from[0];
			to[1] = ~from[1];
			to[2] = ~from[2];
			to[3] = ~from[3];
		}
	}
}

/*
 * For a page whose content is unknown: makes every pixel of the canvas that the base
 * might miss differ from the new frame, so that the plan draws it.
 */
static void ra887x_poison(const struct ra887x_planner *planner)
{
	const struct ra887x_frame *canvas = planner->canvas;
	int x, y, padding = planner->columns * RA887X_TILE - canvas->width;
	unsigned int tile = 0;

	for (y = 0; y < canvas->height; y += RA887X_TILE) {
		for (x = 0; x < canvas->width; x += RA887X_TILE, tile++) {
			canvas->tiles[tile] = (struct ra887x_tile) { .stamp = RA887X_NO_STAMP };
			if (!planner->choices[tile].inner)
				ra887x_poison_tile(planner, x, y);
		}
	}

	for (y = 0; y < canvas->height && padding; y++)
		ra887x_fill_pixels(ra887x_pixel_address(canvas, canvas->width, y), 0, padding,
				   canvas->deep);
}

/*
 * Updates the choices under @op. A full-size tile is known to be exact if its own
 * operation covers it completely, and its choice had no error and no misfit. That is
 * not true with only one page, where an earlier copy may have changed the source;
 * @number is then 0.
 */
static void ra887x_mark_painted(struct ra887x_planner *planner, const struct ra887x_op *op,
				unsigned int number)
{
	struct drm_rect whole = ra887x_tiles_within(&op->rect);
	struct drm_rect tiles = ra887x_tiles_under(&op->rect);
	int column, row;

	for (row = tiles.y1; row < tiles.y2; row++) {
		struct ra887x_choice *choice = &planner->choices[row * planner->columns + tiles.x1];
		bool may_be_exact = number && row >= whole.y1 && row < whole.y2;

		for (column = tiles.x1; column < tiles.x2; column++, choice++) {
			choice->painted = true;
			choice->exact = may_be_exact && column >= whole.x1 && column < whole.x2 &&
					choice->op == number && !choice->error &&
					!choice->may_misfit;
		}
	}
}

/* Paints the part of @op that lies in @rect. */
static void ra887x_paint_part(const struct ra887x_planner *planner, const struct ra887x_op *op,
			      struct drm_rect rect)
{
	const struct ra887x_frame *canvas = planner->canvas;
	ptrdiff_t step = canvas->pitch;
	int y, rows, width;
	const void *from;
	void *to;

	if (!drm_rect_intersect(&rect, &op->rect))
		return;

	y = rect.y1;
	rows = drm_rect_height(&rect);
	width = drm_rect_width(&rect);
	if (op->kind == RA887X_FILL) {
		for (to = ra887x_pixel_address(canvas, rect.x1, y); rows--; to += step)
			ra887x_fill_pixels(to, op->palette.colour[0], width, canvas->deep);
		return;
	}

	/* Within one page, a row must be read before it is written. */
	if (op->from.dy < 0) {
		y = rect.y2 - 1;
		step = -step;
	}
	from = ra887x_pixel_address(ra887x_copied_frame(planner, op), rect.x1 + op->from.dx,
				    y + op->from.dy);
	for (to = ra887x_pixel_address(canvas, rect.x1, y); rows--; to += step, from += step)
		memmove(to, from, width * ra887x_pixel_size(canvas));
}

/* Paints @op on the canvas, except in inner tiles that are exact. */
static void ra887x_paint_needed(const struct ra887x_planner *planner, const struct ra887x_op *op)
{
	struct drm_rect tiles = ra887x_tiles_under(&op->rect), run;
	int column, row;

	for (row = tiles.y1; row < tiles.y2; row++) {
		const struct ra887x_choice *choices = &planner->choices[row * planner->columns];

		for (column = tiles.x1; column < tiles.x2; column++) {
			if (choices[column].inner && choices[column].exact)
				continue;

			run = ra887x_tile_rect(planner, column, row);
			while (++column < tiles.x2 &&
			       !(choices[column].inner && choices[column].exact))
				run.x2 += RA887X_TILE;
			ra887x_paint_part(planner, op, run);
		}
	}
}

/* @number is that of @op in &ra887x_choice.op, or 0 if no tile may be marked as exact. */
static void ra887x_place(struct ra887x_planner *planner, struct ra887x_op *op, unsigned int number)
{
	enum ra887x_side side;

	for (side = 0; side < RA887X_SIDES; side++)
		ra887x_place_edge(planner, op, side);
	op->cost = ra887x_cost(planner->costs, op->kind, &op->rect);
	ra887x_mark_painted(planner, op, number);
}

/* Returns true if @op writes pixels that @other, a copy within the same page, reads. */
static bool ra887x_overwrites_source(const struct ra887x_op *op, const struct ra887x_op *other)
{
	struct drm_rect source = other->rect;

	drm_rect_translate(&source, other->from.dx, other->from.dy);
	return drm_rect_intersect(&source, &op->rect);
}

/* For a chip with one page: moves a copy that overwrites no other's source to the front. */
static void ra887x_pick_next_copy(struct ra887x_op *ops, unsigned int count)
{
	unsigned int i, other;

	/* Check only the first few, to keep the run time linear. */
	count = min(count, 32U);

	for (i = 0; i < count; i++) {
		for (other = 0; other < count; other++)
			if (other != i && ra887x_overwrites_source(&ops[i], &ops[other]))
				break;
		if (other == count) {
			swap(ops[0], ops[i]);
			return;
		}
	}
}

/* Places and paints the operations that are in the plan so far, which may be none. */
void ra887x_paint_base(struct ra887x_planner *planner)
{
	struct ra887x_plan *plan = planner->plan;
	unsigned int i;

	for (i = 0; i < plan->count; i++)
		ra887x_mark_inner(planner, &plan->ops[i]);
	if (!planner->pages[plan->page].known)
		ra887x_poison(planner);

	if (planner->page_count == 1) {
		for (i = 0; i < plan->count; i++) {
			ra887x_pick_next_copy(&plan->ops[i], plan->count - i);
			ra887x_place(planner, &plan->ops[i], 0);
			ra887x_paint_part(planner, &plan->ops[i], planner->screen);
		}
		return;
	}

	/*
	 * Reverse the order. Changed detail was chosen first, and must be painted
	 * last because only its own source gets it right.
	 */
	for (i = 0; i < plan->count / 2; i++)
		swap(plan->ops[i], plan->ops[plan->count - 1 - i]);
	for (i = 0; i < plan->count; i++) {
		ra887x_place(planner, &plan->ops[i], plan->count - i);
		ra887x_paint_needed(planner, &plan->ops[i]);
	}
}
