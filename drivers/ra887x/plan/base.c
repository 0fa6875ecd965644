// SPDX-License-Identifier: GPL-2.0
/*
 * Makes the base of a plan: large copies and fills that get most of the page right.
 *
 * 1. Each tile chooses the source that leaves the lowest error.
 * 2. A rectangle starts at a tile that gains from its source. It grows over the
 *    tiles for which that source is about as good as their own.
 *
 * For example, a list scrolls under a fixed header. The list's tiles choose the
 * same move, and become one copy. If the target page does not have the header yet,
 * that becomes a second copy.
 *
 * A source is a fill colour, or a page and an offset to copy from. A tile's error
 * is the number of its 4-pixel cells that differ from the new frame.
 *
 * The base does not have to be exact: cover.c sends whatever it leaves wrong.
 */

#include <linux/kernel.h>
#include <linux/limits.h>

#include "internal.h"
#include "sides.h"

/* A source that leaves a larger error is useless: the tile will be uploaded anyway. */
#define RA887X_MAX_ERROR	(RA887X_ALL_WRONG * 3 / 4)
/* If a tile needs an upload anyway, another source may increase its error by this much. */
#define RA887X_SLACK		(RA887X_ALL_WRONG * 3 / 8)
/* A tile that is left for a later rectangle is expected to cost 1/4 of a setup. */
#define RA887X_TILES_PER_SETUP	4

/*
 * The order in which tiles start rectangles. Changed detail comes first, because
 * only one source fits it. Flat tiles come last, because many sources do.
 */
enum ra887x_priority {
	RA887X_CHANGED_DETAIL,
	RA887X_OLD_DETAIL,
	RA887X_FLAT,
	RA887X_PRIORITIES
};

/*
 * Returns a source that fits the tile exactly, or RA887X_KEEP if none does. Tries
 * @likely first.
 */
static unsigned int ra887x_find_exact(const struct ra887x_planner *planner, unsigned int likely,
				      unsigned int column, unsigned int row)
{
	const struct ra887x_source *sources = planner->sources;
	unsigned int source;

	if (likely != RA887X_KEEP && ra887x_is_exact(planner, &sources[likely], column, row))
		return likely;

	for (source = RA887X_KEEP + 1; source < planner->source_count; source++)
		if (source != likely && ra887x_is_exact(planner, &sources[source], column, row))
			return source;
	return RA887X_KEEP;
}

/* Returns the choice with the lowest error, for a tile that no source fits exactly. */
static struct ra887x_choice ra887x_find_closest(const struct ra887x_planner *planner,
						unsigned int column, unsigned int row,
						unsigned int kept)
{
	struct ra887x_choice best = { .error = kept };
	unsigned int source, error, limit;

	for (source = RA887X_KEEP + 1; source < planner->source_count && best.error > 1; source++) {
		limit = min(best.error - 1, RA887X_MAX_ERROR);
		error = ra887x_guess_error(planner, &planner->sources[source], column, row, limit);
		if (error <= limit)
			best = (struct ra887x_choice) { source, error, kept - error };
	}
	return best;
}

/* Looks for an exact source first. A misfit usually shows in the first row. */
static void ra887x_choose_source(struct ra887x_planner *planner, unsigned int column,
				 unsigned int row)
{
	unsigned int tile = row * planner->columns + column, likely = RA887X_KEEP, kept;
	const struct ra887x_source *keep = &planner->sources[RA887X_KEEP];
	struct ra887x_choice *choice = &planner->choices[tile];

	choice->exact = ra887x_is_exact(planner, keep, column, row);
	if (choice->exact)
		return;

	if (tile && ra887x_has_changed(planner, tile) && !planner->next.tiles[tile].flat)
		likely = choice[-1].source;

	kept = ra887x_guess_error(planner, keep, column, row, RA887X_ALL_WRONG);
	choice->source = ra887x_find_exact(planner, likely, column, row);
	if (choice->source == RA887X_KEEP)
		*choice = ra887x_find_closest(planner, column, row, kept);
	else
		choice->gain = kept;
}

/*
 * Fills in planner->choices. Returns the number of changed tiles with detail that
 * need no upload.
 */
u32 ra887x_choose_sources(struct ra887x_planner *planner)
{
	unsigned int column, row, i;
	u32 found = 0;

	for (row = 0; row < planner->rows; row++)
		for (column = 0; column < planner->columns; column++)
			ra887x_choose_source(planner, column, row);

	for (i = 0; i < planner->changed_count; i++)
		found += !planner->choices[planner->changed[i]].error &&
			 !planner->next.tiles[planner->changed[i]].flat;
	return found;
}

/* Returns true if the tile's own choice is so poor that @source is not even tried. */
static bool ra887x_takes_any(const struct ra887x_choice *choice, unsigned int source)
{
	return choice->source != source && choice->error + RA887X_SLACK >= RA887X_ALL_WRONG;
}

/*
 * Returns the extra cost for the cover if @source is painted over a tile instead of
 * the tile's own choice, or U32_MAX if @source is useless there.
 */
static u32 ra887x_misfit_cost(struct ra887x_planner *planner, unsigned int source,
			      unsigned int column, unsigned int row)
{
	struct ra887x_choice *choice = &planner->choices[row * planner->columns + column];
	const struct ra887x_source *tried = &planner->sources[source];
	const struct ra887x_costs *costs = planner->costs;
	unsigned int limit = choice->error ? choice->error + RA887X_SLACK : 0, error;

	if (choice->source == source || ra887x_takes_any(choice, source))
		return 0;
	if (!limit && ra887x_is_exact(planner, tried, column, row))
		return 0;

	error = ra887x_guess_error(planner, tried, column, row, RA887X_ALL_WRONG);
	if (error <= limit)
		return 0;
	if (error > RA887X_MAX_ERROR)
		return U32_MAX;

	/* The bounding box of scattered wrong pixels has about twice their area. */
	choice->may_misfit = true;
	return ra887x_tiles_cost(costs, RA887X_UPLOAD, 2 * error - choice->error) /
	       RA887X_ALL_WRONG + (choice->error ? 0 : costs->of[RA887X_UPLOAD].setup);
}

/*
 * Returns what is left of @credit after growing over @line, or a negative value if
 * it runs out. A tile that gains from @source adds credit, and any other tile uses
 * some. So a rectangle includes a few tiles that @source does not fit: fixing them
 * later is faster than going around them. Sets @needed if any tile gains.
 */
static s64 ra887x_line_credit(struct ra887x_planner *planner, unsigned int source,
			      const struct drm_rect *line, s64 credit, bool *needed)
{
	enum ra887x_op_kind kind = planner->sources[source].op.kind;
	u32 share = planner->costs->of[kind].setup / RA887X_TILES_PER_SETUP, misfit;
	u32 waste = ra887x_tiles_cost(planner->costs, kind, 1);
	int column, row, left = ra887x_area(line);

	for (row = line->y1; row < line->y2; row++) {
		for (column = line->x1; column < line->x2; column++) {
			const struct ra887x_choice *choice =
				&planner->choices[row * planner->columns + column];

			if (choice->taken || credit + (s64)left-- * share < 0)
				return -1;

			misfit = ra887x_misfit_cost(planner, source, column, row);
			if (misfit) {
				credit -= misfit;
			} else if (choice->gain && !ra887x_takes_any(choice, source)) {
				credit += share;
				*needed = true;
			} else {
				credit -= waste;
			}
		}
	}
	return credit;
}

/* Grows one side of @tiles. It crosses a gap if that is cheaper than another operation. */
static void ra887x_grow(struct ra887x_planner *planner, unsigned int source,
			struct drm_rect *tiles, enum ra887x_side side)
{
	const struct drm_rect grid = { 0, 0, planner->columns, planner->rows };
	enum ra887x_op_kind kind = planner->sources[source].op.kind;
	s64 setup = planner->costs->of[kind].setup, credit = setup;
	int distance;

	for (distance = 1; distance <= RA887X_TILE; distance++) {
		struct drm_rect line = ra887x_line_at(tiles, side, distance);
		bool needed = false;

		if (!ra887x_rect_contains(&grid, &line))
			return;
		credit = ra887x_line_credit(planner, source, &line, min(credit, 2 * setup),
					    &needed);
		if (credit < 0)
			return;

		if (needed) {
			ra887x_move_side(tiles, side, distance);
			distance = 0;
		}
	}
}

/* Returns the longest run of tiles that need no painting, in one row of @tiles. */
static struct drm_rect ra887x_longest_gap(const struct ra887x_planner *planner,
					  const struct drm_rect *tiles, int row)
{
	const struct ra887x_choice *choices = &planner->choices[row * planner->columns];
	struct drm_rect best = { 0, row, 0, row + 1 };
	int column, start = tiles->x1;

	for (column = tiles->x1; column < tiles->x2; column++) {
		if (choices[column].gain) {
			start = column + 1;
		} else if (column + 1 - start > drm_rect_width(&best)) {
			best.x1 = start;
			best.x2 = column + 1;
		}
	}
	return best;
}

/*
 * Returns a large part of @tiles that needs no painting, such as a video inside a
 * web page. The result may be empty.
 */
static struct drm_rect ra887x_find_hole(const struct ra887x_planner *planner,
					const struct drm_rect *tiles)
{
	struct drm_rect best = {}, hole = {}, gap;
	int row;

	for (row = tiles->y1; row < tiles->y2; row++) {
		gap = ra887x_longest_gap(planner, tiles, row);
		hole.x1 = max(hole.x1, gap.x1);
		hole.x2 = min(hole.x2, gap.x2);
		hole.y2 = gap.y2;
		if (!drm_rect_visible(&hole) || ra887x_area(&hole) < ra887x_area(&gap))
			hole = gap;
		if (ra887x_area(&hole) > ra887x_area(&best))
			best = hole;
	}
	return best;
}

/* Adds the operation of @source over @tiles to the plan, if it saves enough uploads. */
static void ra887x_add_op(struct ra887x_planner *planner, unsigned int source,
			  struct drm_rect tiles)
{
	struct ra887x_op op = planner->sources[source].op;
	struct ra887x_plan *plan = planner->plan;
	struct drm_rect last;
	int column, row;
	u32 gain = 0;

	if (!drm_rect_visible(&tiles))
		return;

	op.rect = ra887x_tile_rect(planner, tiles.x1, tiles.y1);
	last = ra887x_tile_rect(planner, tiles.x2 - 1, tiles.y2 - 1);
	ra887x_rect_join(&op.rect, &last);

	/*
	 * Tiles with a large error were included unchecked. Their source may be off
	 * the page.
	 */
	if (op.kind == RA887X_COPY) {
		struct drm_rect valid = planner->screen;

		drm_rect_translate(&valid, -op.from.dx, -op.from.dy);
		if (!drm_rect_intersect(&op.rect, &valid))
			return;
	}

	for (row = tiles.y1; row < tiles.y2; row++)
		for (column = tiles.x1; column < tiles.x2; column++)
			gain += planner->choices[row * planner->columns + column].gain;
	if (ra887x_tiles_cost(planner->costs, RA887X_UPLOAD, gain) / RA887X_ALL_WRONG <
	    ra887x_cost(planner->costs, op.kind, &op.rect))
		return;

	plan->ops[plan->count++] = op;
	for (row = tiles.y1; row < tiles.y2; row++)
		for (column = tiles.x1; column < tiles.x2; column++)
			planner->choices[row * planner->columns + column].op = plan->count;
}

/*
 * Grows a rectangle from one tile and adds it to the plan. If it has a large hole,
 * adds four rectangles around the hole instead.
 */
static void ra887x_build_rect(struct ra887x_planner *planner, int column, int row)
{
	static const enum ra887x_side order[] = {
		RA887X_RIGHT, RA887X_BOTTOM, RA887X_RIGHT, RA887X_LEFT, RA887X_TOP, RA887X_BOTTOM,
	};
	unsigned int source = planner->choices[row * planner->columns + column].source, i;
	enum ra887x_op_kind kind = planner->sources[source].op.kind;
	struct drm_rect all = { column, row, column + 1, row + 1 }, hole;

	for (i = 0; i < ARRAY_SIZE(order); i++)
		ra887x_grow(planner, source, &all, order[i]);

	for (row = all.y1; row < all.y2; row++)
		for (column = all.x1; column < all.x2; column++)
			planner->choices[row * planner->columns + column].taken = true;

	/* With only one page, the four copies might overwrite each other's sources. */
	hole = ra887x_find_hole(planner, &all);
	if (planner->page_count == 1 ||
	    ra887x_tiles_cost(planner->costs, kind, ra887x_area(&hole)) <=
	    RA887X_SIDES * planner->costs->of[kind].setup) {
		ra887x_add_op(planner, source, all);
		return;
	}

	ra887x_add_op(planner, source, (struct drm_rect) { all.x1, all.y1, all.x2, hole.y1 });
	ra887x_add_op(planner, source, (struct drm_rect) { all.x1, hole.y1, hole.x1, hole.y2 });
	ra887x_add_op(planner, source, (struct drm_rect) { hole.x2, hole.y1, all.x2, hole.y2 });
	ra887x_add_op(planner, source, (struct drm_rect) { all.x1, hole.y2, all.x2, all.y2 });
}

static enum ra887x_priority ra887x_priority_of(const struct ra887x_planner *planner,
					       unsigned int tile)
{
	if (planner->next.tiles[tile].flat)
		return RA887X_FLAT;
	return ra887x_has_changed(planner, tile) ? RA887X_CHANGED_DETAIL : RA887X_OLD_DETAIL;
}

/* Adds the base to the plan, from planner->choices. */
void ra887x_build_base(struct ra887x_planner *planner)
{
	unsigned int tile, count = ra887x_tile_count(planner);
	enum ra887x_priority priority;

	/* Leave half of the plan's capacity for the cover. */
	for (priority = 0; priority < RA887X_PRIORITIES; priority++)
		for (tile = 0; tile < count; tile++)
			if (planner->choices[tile].gain && !planner->choices[tile].taken &&
			    ra887x_priority_of(planner, tile) == priority &&
			    planner->plan->count < planner->capacity / 2)
				ra887x_build_rect(planner, tile % planner->columns,
						  tile / planner->columns);
}
