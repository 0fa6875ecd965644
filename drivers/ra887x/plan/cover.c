// SPDX-License-Identifier: GPL-2.0
/*
 * Covers the pixels that are still wrong with uploads, fills and expansions.
 *
 * The rows are divided into bands of at most 16, and each band into tiles. The box
 * around the wrong pixels of each tile becomes one operation. Two neighbours are
 * then merged if one operation costs no more than the two: first along the band,
 * then with the band above, and last across wider gaps.
 *
 * For example, a line of text changes, and so does a clock far to its right. The
 * words merge into one upload, because the gaps between them cost less than another
 * operation. The clock stays a separate upload.
 */

#include <linux/bitops.h>
#include <linux/kernel.h>
#include <linux/limits.h>
#include <linux/string.h>

#include "internal.h"

/* Merging may read this many pixels for each wrong one. This keeps its run time linear. */
#define RA887X_READS_PER_PIXEL	6
#define RA887X_SPARE_READS	16384
/* The last merge tries each operation with this many of those before it. */
#define RA887X_MERGE_CANDIDATES	16U
/* A horizontal edge of the wrong area ends a band if it is this many tiles long. */
#define RA887X_EDGE_TILES	3

/* Adds the operations that turn the canvas into the new frame. */
struct ra887x_cover {
	struct ra887x_planner *planner;
	const struct ra887x_costs *costs;
	bool wants_colours;
	u32 reads_left;
};

static const struct ra887x_palette many_colours = { .count = RA887X_MANY_COLOURS };

static void ra887x_palette_add(struct ra887x_palette *palette, u32 colour)
{
	if (palette->count == RA887X_MANY_COLOURS ||
	    (palette->count && (colour == palette->colour[0] || colour == palette->colour[1])))
		return;

	/* Store a single colour in both entries, so that a scan can always compare both. */
	if (!palette->count)
		palette->colour[0] = colour;
	palette->colour[1] = colour;
	palette->count++;
}

static void ra887x_palette_join(struct ra887x_palette *palette, const struct ra887x_palette *other)
{
	unsigned int i;

	if (other->count == RA887X_MANY_COLOURS)
		*palette = many_colours;
	for (i = 0; i < other->count && palette->count < RA887X_MANY_COLOURS; i++)
		ra887x_palette_add(palette, other->colour[i]);
}

static __always_inline void ra887x_scan_row(struct ra887x_palette *palette, const void *pixel,
					    int width, bool deep)
{
	const size_t size = deep ? sizeof(u32) : sizeof(u16);
	const void *end = pixel + width * size;

	while (pixel < end && palette->count < RA887X_MANY_COLOURS) {
		u32 first, second;

		ra887x_palette_add(palette, ra887x_load_pixel(pixel, deep));
		first = palette->colour[0];
		second = palette->colour[1];
		do
			pixel += size;
		while (pixel < end && (ra887x_load_pixel(pixel, deep) == first ||
				       ra887x_load_pixel(pixel, deep) == second));
	}
}

/* Adds the colours of @rect to @palette. Stops at the third colour. */
static void ra887x_scan(struct ra887x_palette *palette, const struct ra887x_frame *frame,
			const struct drm_rect *rect)
{
	int y, width = drm_rect_width(rect);

	for (y = rect->y1; y < rect->y2 && width > 0 && palette->count < RA887X_MANY_COLOURS; y++) {
		const void *row = ra887x_pixel_address(frame, rect->x1, y);

		if (frame->deep)
			ra887x_scan_row(palette, row, width, true);
		else
			ra887x_scan_row(palette, row, width, false);
	}
}

/* Counting colours is useful only if the chip can fill or expand. */
static bool ra887x_wants_colours(const struct ra887x_costs *costs)
{
	return ra887x_can(costs, RA887X_FILL) || ra887x_can(costs, RA887X_EXPAND);
}

/* Returns the cheapest single operation that draws all of @rect. */
struct ra887x_op ra887x_single_op(const struct ra887x_planner *planner,
				  const struct drm_rect *rect)
{
	const struct ra887x_costs *costs = planner->costs;
	struct ra887x_palette palette = {};

	if (!ra887x_wants_colours(costs))
		return ra887x_upload_op(costs, rect);

	ra887x_scan(&palette, &planner->next, rect);
	return ra887x_cheapest(costs, rect, &palette);
}

/* Adds the colours of @outer that lie outside @inner. */
static void ra887x_scan_around(struct ra887x_cover *cover, struct ra887x_palette *palette,
			       const struct drm_rect *outer, const struct drm_rect *inner)
{
	const struct drm_rect sides[] = {
		{ outer->x1, outer->y1, outer->x2, inner->y1 },
		{ outer->x1, inner->y2, outer->x2, outer->y2 },
		{ outer->x1, inner->y1, inner->x1, inner->y2 },
		{ inner->x2, inner->y1, outer->x2, inner->y2 },
	};
	u32 reads = ra887x_area(outer) - ra887x_area(inner);
	unsigned int i;

	if (reads > cover->reads_left) {
		*palette = many_colours;
		return;
	}

	cover->reads_left -= reads;
	for (i = 0; i < ARRAY_SIZE(sides); i++)
		ra887x_scan(palette, &cover->planner->next, &sides[i]);
}

/* Merges @other into @op and returns true, unless that would cost more than the two. */
static bool ra887x_merge(struct ra887x_cover *cover, struct ra887x_op *op,
			 const struct ra887x_op *other)
{
	const struct ra887x_op *larger;
	struct ra887x_palette palette = op->palette;
	struct drm_rect rect = op->rect;
	struct ra887x_op both;

	ra887x_rect_join(&rect, &other->rect);
	ra887x_palette_join(&palette, &other->palette);

	/* First assume that the area between them adds no colour, which needs no scan. */
	both = ra887x_cheapest(cover->costs, &rect, &palette);
	if (both.cost > op->cost + other->cost)
		return false;

	if (palette.count < RA887X_MANY_COLOURS) {
		larger = ra887x_area(&op->rect) > ra887x_area(&other->rect) ? op : other;
		ra887x_scan_around(cover, &palette, &rect, &larger->rect);
		both = ra887x_cheapest(cover->costs, &rect, &palette);
		if (both.cost > op->cost + other->cost)
			return false;
	}

	*op = both;
	return true;
}

static bool ra887x_similar(const struct ra887x_palette *a, const struct ra887x_palette *b)
{
	return a->count == b->count && (a->count != 1 || a->colour[0] == b->colour[0]);
}

/* Merges horizontal neighbours at most a tile apart, from ops[first] to the end of the plan. */
static void ra887x_merge_along(struct ra887x_cover *cover, unsigned int first, bool similar_only)
{
	struct ra887x_plan *plan = cover->planner->plan;
	struct ra887x_op *last = &plan->ops[first], *op;

	if (first == plan->count)
		return;

	for (op = last + 1; op < plan->ops + plan->count; op++)
		if ((similar_only && !ra887x_similar(&op->palette, &last->palette)) ||
		    op->rect.x1 - last->rect.x2 > RA887X_TILE ||
		    !ra887x_merge(cover, last, op))
			*++last = *op;
	plan->count = last + 1 - plan->ops;
}

/*
 * Merges the operations of the band above, which start at ops[above], into those of
 * this band, which start at ops[first]. Both are sorted from left to right. Returns
 * the new index of this band's first operation.
 */
static unsigned int ra887x_merge_down(struct ra887x_cover *cover, unsigned int above,
				      unsigned int first)
{
	struct ra887x_plan *plan = cover->planner->plan;
	struct ra887x_op *ops = plan->ops;
	unsigned int kept = above, below = first, i;

	for (; above < first; above++) {
		const struct drm_rect *rect = &ops[above].rect;
		bool merged = false;

		while (below < plan->count && ops[below].rect.x2 < rect->x1)
			below++;
		for (i = below; i < plan->count && ops[i].rect.x1 <= rect->x2 && !merged; i++)
			merged = ra887x_merge(cover, &ops[i], &ops[above]);
		if (!merged)
			ops[kept++] = ops[above];
	}

	memmove(&ops[kept], &ops[first], (plan->count - first) * sizeof(*ops));
	plan->count -= first - kept;
	return kept;
}

/*
 * Merges operations at any distance, from ops[first] to the end of the plan. This comes
 * last, because a gap that is cheap to cross in one band is expensive in a tall block.
 */
static void ra887x_merge_across_gaps(struct ra887x_cover *cover, unsigned int first)
{
	struct ra887x_plan *plan = cover->planner->plan;
	struct ra887x_op *ops = plan->ops;
	unsigned int kept = first, i;

	for (i = first; i < plan->count; i++) {
		struct ra887x_op op = ops[i];
		unsigned int back = 0;

		while (++back <= min(kept - first, RA887X_MERGE_CANDIDATES)) {
			struct ra887x_op *other = &ops[kept - back];

			if (!ra887x_merge(cover, &op, other))
				continue;

			memmove(other, other + 1, (back - 1) * sizeof(*ops));
			kept--;
			/* The larger operation may now absorb one that it has passed over. */
			back = 0;
		}
		ops[kept++] = op;
	}
	plan->count = kept;
}

/* Returns the bounding box of the wrong pixels in @band, in one column of tiles. */
static struct drm_rect ra887x_wrong_box(const struct ra887x_planner *planner,
					const struct drm_rect *band, int column)
{
	const u16 *mask = &planner->wrong[band->y1 * planner->columns + column];
	struct drm_rect box = {};
	u16 all = 0;
	int y;

	for (y = band->y1; y < band->y2; y++, mask += planner->columns) {
		if (!*mask)
			continue;
		if (!all)
			box.y1 = y;
		box.y2 = y + 1;
		all |= *mask;
	}

	if (all) {
		box.x1 = column * RA887X_TILE + __ffs(all);
		box.x2 = column * RA887X_TILE + fls(all);
	}
	return box;
}

/* Returns the colours of @row, skipping the tiles in which it is already right. */
static struct ra887x_palette ra887x_row_colours(const struct ra887x_planner *planner,
						const struct drm_rect *row)
{
	const u16 *masks = &planner->wrong[row->y1 * planner->columns];
	struct ra887x_palette palette = {};
	struct drm_rect part = *row;

	for (; part.x1 < row->x2 && palette.count < RA887X_MANY_COLOURS; part.x1 = part.x2) {
		bool wrong = masks[part.x1 / RA887X_TILE];

		part.x2 = round_down(part.x1, RA887X_TILE) + RA887X_TILE;
		while (part.x2 < row->x2 && !!masks[part.x2 / RA887X_TILE] == wrong)
			part.x2 += RA887X_TILE;
		part.x2 = min(part.x2, row->x2);
		if (wrong)
			ra887x_scan(&palette, &planner->next, &part);
	}
	return palette;
}

static bool ra887x_repeats_above(const struct ra887x_frame *frame, const struct drm_rect *row,
				 int y)
{
	return y > 0 && y < frame->height &&
	       !memcmp(ra887x_pixel_address(frame, row->x1, y),
		       ra887x_pixel_address(frame, row->x1, y - 1),
		       drm_rect_width(row) * ra887x_pixel_size(frame));
}

/*
 * Returns true if @row should start a new band, because its colours (@own) would
 * make the current band (@colours) more expensive to draw.
 */
static bool ra887x_starts_a_band(struct ra887x_cover *cover, const struct drm_rect *row,
				 const struct ra887x_palette *own,
				 const struct ra887x_palette *colours)
{
	const struct ra887x_frame *frame = &cover->planner->next;
	struct ra887x_palette joined = *colours;
	int y = row->y1;

	ra887x_palette_join(&joined, own);
	if (joined.count == 1)
		return false;
	if (colours->count == 1 && own->count == 1)
		return ra887x_cheapest(cover->costs, row, own).kind == RA887X_FILL;
	if (joined.count < RA887X_MANY_COLOURS)
		return false;
	if (min(colours->count, own->count) < RA887X_MANY_COLOURS)
		return true;

	/* Both have many colours. Split only between two runs of identical rows. */
	return ra887x_repeats_above(frame, row, y + 1) && ra887x_repeats_above(frame, row, y - 1) &&
	       !ra887x_repeats_above(frame, row, y);
}

/*
 * Returns true if, for several tiles, @row is wrong where the row above is right,
 * or the reverse.
 */
static bool ra887x_is_at_an_edge(const struct ra887x_planner *planner, const struct drm_rect *row)
{
	const u16 *masks = &planner->wrong[row->y1 * planner->columns];
	const u16 *above = masks - planner->columns;
	int column, run = 0;

	for (column = row->x1 / RA887X_TILE; column * RA887X_TILE < row->x2; column++) {
		run = (masks[column] ^ above[column]) == U16_MAX ? run + 1 : 0;
		if (run == RA887X_EDGE_TILES)
			return true;
	}
	return false;
}

/*
 * Returns the band that starts at row @y. A band ends where the colours change, so
 * that its tiles have few colours. It also ends at the top or bottom edge of a
 * block of wrong pixels.
 */
static struct drm_rect ra887x_next_band(struct ra887x_cover *cover, int y, int end)
{
	const struct ra887x_planner *planner = cover->planner;
	struct ra887x_palette colours = {};
	struct drm_rect band = {};

	for (end = min(end, y + RA887X_TILE); y < end; y++) {
		struct drm_rect row = { planner->spans[y].x1, y, planner->spans[y].x2, y + 1 };
		struct ra887x_palette own;

		if (!drm_rect_visible(&row))
			break;
		if (drm_rect_visible(&band) && ra887x_is_at_an_edge(planner, &row))
			break;

		if (cover->wants_colours) {
			own = ra887x_row_colours(planner, &row);
			if (colours.count && ra887x_starts_a_band(cover, &row, &own, &colours))
				break;
			ra887x_palette_join(&colours, &own);
		}
		ra887x_rect_join(&band, &row);
	}
	return band;
}

/* Splits @op in two if it has one colour on the left and another on the right. */
static void ra887x_split_at_edge(struct ra887x_cover *cover, struct ra887x_op *op)
{
	struct ra887x_planner *planner = cover->planner;
	struct drm_rect left = op->rect, right = op->rect;
	struct ra887x_palette on_left = {}, on_right = {};

	left.x2 = left.x1;
	while (left.x2 < right.x2 &&
	       ra887x_pixel(&planner->next, left.x2, left.y1) == op->palette.colour[0])
		left.x2++;
	right.x1 = left.x2;
	if (!drm_rect_visible(&right))
		return;

	ra887x_scan(&on_left, &planner->next, &left);
	ra887x_scan(&on_right, &planner->next, &right);
	if (on_left.count == 1 && on_right.count == 1) {
		*op = ra887x_cheapest(cover->costs, &left, &on_left);
		planner->plan->ops[planner->plan->count++] =
			ra887x_cheapest(cover->costs, &right, &on_right);
	}
}

/* Returns the operation for @box, which is at most a tile in size. Flat tiles need no scan. */
static struct ra887x_op ra887x_tile_op(const struct ra887x_cover *cover, const struct drm_rect *box)
{
	const struct ra887x_planner *planner = cover->planner;
	const struct ra887x_tile *tile = &planner->next.tiles[box->y1 / RA887X_TILE *
							      planner->columns +
							      box->x1 / RA887X_TILE];
	const struct ra887x_tile *last = tile;

	if ((box->y2 - 1) / RA887X_TILE != box->y1 / RA887X_TILE)
		last += planner->columns;
	if (cover->wants_colours && tile->flat && last->flat && tile->hash == last->hash)
		return ra887x_cheapest(cover->costs, box,
				       &(struct ra887x_palette) { { tile->hash, tile->hash }, 1 });
	return ra887x_single_op(planner, box);
}

/* Adds the operations for one band. Returns false if the plan is full. */
static bool ra887x_cover_band(struct ra887x_cover *cover, const struct drm_rect *band)
{
	struct ra887x_planner *planner = cover->planner;
	struct drm_rect tiles = ra887x_tiles_under(band);
	struct ra887x_plan *plan = planner->plan;
	unsigned int first = plan->count;
	int column;

	for (column = tiles.x1; column < tiles.x2; column++) {
		struct drm_rect box = ra887x_wrong_box(planner, band, column);
		struct ra887x_op *op = &plan->ops[plan->count];

		if (!drm_rect_visible(&box))
			continue;
		if (plan->count + 2 > planner->capacity)
			return false;

		*op = ra887x_tile_op(cover, &box);
		plan->count++;
		if (op->palette.count == 2 && ra887x_can(cover->costs, RA887X_FILL))
			ra887x_split_at_edge(cover, op);
	}

	/*
	 * Merge similar operations first. Otherwise the upload of a glyph would
	 * absorb a long blank run, one tile at a time.
	 */
	ra887x_merge_along(cover, first, true);
	ra887x_merge_along(cover, first, false);
	return true;
}

/* Adds the operations for all bands. Returns false if the plan is full. */
static bool ra887x_cover_bands(struct ra887x_cover *cover, const struct drm_rect *bounds)
{
	struct ra887x_planner *planner = cover->planner;
	unsigned int above = planner->plan->count, first, start = above;
	struct drm_rect band;
	int y;

	for (y = bounds->y1; y < bounds->y2; y++) {
		if (!planner->spans[y].x2)
			continue;

		/* Scattered pixels can fill the plan before the last merge. Then merge early. */
		if (planner->plan->count + 2 * planner->columns > planner->capacity) {
			ra887x_merge_across_gaps(cover, start);
			start = planner->plan->count;
			above = start;
		}

		band = ra887x_next_band(cover, y, bounds->y2);
		first = planner->plan->count;
		if (!ra887x_cover_band(cover, &band))
			return false;
		above = ra887x_merge_down(cover, above, first);
		y = band.y2 - 1;
	}
	ra887x_merge_across_gaps(cover, start);
	return true;
}

/*
 * A coarse cover, which reads no pixels: one upload for each run of tiles that may be
 * wrong. Adds it to @plan, unless that is NULL. Returns its cost, or U64_MAX if it does
 * not fit.
 */
static u64 ra887x_cover_runs(const struct ra887x_planner *planner, struct ra887x_plan *plan)
{
	unsigned int room = planner->capacity - planner->plan->count, column, row, first;
	struct drm_rect rect;
	struct ra887x_op op;
	u64 cost = 0;

	for (row = 0, first = 0; row < planner->rows; row++, first += planner->columns) {
		for (column = 0; column < planner->columns; column++) {
			if (ra887x_is_known_right(planner, first + column))
				continue;
			if (!room--)
				return U64_MAX;

			rect = ra887x_tile_rect(planner, column, row);
			while (++column < planner->columns &&
			       !ra887x_is_known_right(planner, first + column))
				rect.x2 = min(rect.x2 + RA887X_TILE, planner->screen.x2);

			op = ra887x_upload_op(planner->costs, &rect);
			cost += op.cost;
			if (plan)
				plan->ops[plan->count++] = op;
		}
	}
	return cost;
}

/* Sets planner->cover_limit. This is much faster than making the cover. */
void ra887x_limit_cover(struct ra887x_planner *planner)
{
	planner->cover_limit = ra887x_cover_runs(planner, NULL);
}

/* Completes the plan, so that it turns the canvas into the new frame. */
void ra887x_cover(struct ra887x_planner *planner)
{
	struct ra887x_plan *plan = planner->plan;
	unsigned int first = plan->count;
	struct drm_rect bounds;
	u32 area = ra887x_find_wrong(planner, &bounds);
	struct ra887x_cover cover = {
		.planner = planner,
		.costs = planner->costs,
		.wants_colours = ra887x_wants_colours(planner->costs),
		.reads_left = RA887X_READS_PER_PIXEL * area + RA887X_SPARE_READS,
	};

	if (!area)
		return;

	if (!ra887x_cover_bands(&cover, &bounds) ||
	    ra887x_total_cost(&plan->ops[first], plan->count - first) >
	    ra887x_cost(planner->costs, RA887X_UPLOAD, &bounds)) {
		plan->count = first;
		plan->ops[plan->count++] = ra887x_single_op(planner, &bounds);
	}

	if (ra887x_total_cost(&plan->ops[first], plan->count - first) > planner->cover_limit) {
		plan->count = first;
		ra887x_cover_runs(planner, plan);
	}
}
