// SPDX-License-Identifier: GPL-2.0
/*
 * Makes a plan, in five steps. internal.h defines the terms.
 *
 * 1. Find the tiles that have changed (tiles.c). If there are only a few, draw them
 *    on the displayed page. Otherwise choose a hidden page (cache.c).
 * 2. List the sources: the newest page, background colours (sources.c), an older
 *    page (cache.c), and content that has moved (motion.c).
 * 3. Make the base: large copies and fills from those sources (base.c, paint.c).
 * 4. Cover what is still wrong with uploads, fills and expansions (cover.c).
 * 5. If simply sending the changed area is faster, do that instead (fallback.c).
 *
 * The chip needs the CPU very little while it copies. So if step 5 is sure to keep the
 * base, the caller can have the chip draw it during step 4.
 *
 * For example, a 1024x540 list scrolls up by 20 rows. Step 2 finds the move. Step 3
 * copies 520 rows from the newest page to a hidden one. Step 4 uploads the 20 new
 * rows, which are 4 % of the list's pixels.
 */

#include <kunit/visibility.h>
#include <linux/align.h>
#include <linux/export.h>
#include <linux/log2.h>
#include <linux/math.h>
#include <linux/string.h>

#include "internal.h"

#define RA887X_SPARE_OPS	128
#define RA887X_CACHE_LINE	64
/* An update of at least 1/8 of the screen is drawn on a hidden page, to avoid tearing. */
#define RA887X_LARGE_FRACTION	8
/* Expected number of copies that bring a hidden page up to date */
#define RA887X_COPIES_PER_FLIP	3

/* Divides one block of memory into parts. If @memory is NULL, it only adds up their sizes. */
struct ra887x_arena {
	void *memory;
	size_t used;
};

static void *ra887x_arena_take(struct ra887x_arena *arena, size_t size)
{
	void *taken = arena->memory ? arena->memory + arena->used : NULL;

	arena->used += ALIGN(size, RA887X_CACHE_LINE);
	return taken;
}

static struct ra887x_frame ra887x_arena_frame(struct ra887x_arena *arena,
					      const struct ra887x_geometry *geometry)
{
	int width = round_up(geometry->width, RA887X_TILE);
	int height = round_up(geometry->height, RA887X_TILE);
	struct ra887x_frame frame = {
		.width = geometry->width, .height = geometry->height, .deep = geometry->deep,
	};

	/* Use an odd number of cache lines, so that a tile's rows use different cache sets. */
	frame.pitch = ALIGN(width * ra887x_pixel_size(&frame), RA887X_CACHE_LINE) |
		      RA887X_CACHE_LINE;
	frame.pixels = ra887x_arena_take(arena, frame.pitch * height);
	frame.tiles = ra887x_arena_take(arena,
					width * height / RA887X_TILE_PIXELS * sizeof(*frame.tiles));
	return frame;
}

/* Sets up the planner in @memory and returns its size. If @memory is NULL, only measures. */
static size_t ra887x_lay_out(void *memory, const struct ra887x_geometry *geometry)
{
	unsigned int columns = DIV_ROUND_UP(geometry->width, RA887X_TILE);
	unsigned int rows = DIV_ROUND_UP(geometry->height, RA887X_TILE);
	unsigned int tiles = columns * rows, capacity = tiles / 2 + 2 * columns + RA887X_SPARE_OPS;
	unsigned int index_bits = order_base_2(tiles * max(geometry->pages, 4U)), i;
	struct ra887x_arena arena = { memory };
	struct ra887x_planner *planner = ra887x_arena_take(&arena, sizeof(*planner));
	struct ra887x_op *ops = ra887x_arena_take(&arena, 2 * capacity * sizeof(*ops));
	void *changed = ra887x_arena_take(&arena, tiles * sizeof(*planner->changed));
	void *choices = ra887x_arena_take(&arena, tiles * sizeof(*planner->choices));
	void *index = ra887x_arena_take(&arena, sizeof(*planner->index) << index_bits);
	void *wrong = ra887x_arena_take(&arena,
					columns * geometry->height * sizeof(*planner->wrong));
	void *spans = ra887x_arena_take(&arena, geometry->height * sizeof(*planner->spans));
	struct ra887x_frame next = ra887x_arena_frame(&arena, geometry), scratch = {}, frame;

	if (geometry->pages == 1)
		scratch = ra887x_arena_frame(&arena, geometry);
	for (i = 0; i < geometry->pages; i++) {
		frame = ra887x_arena_frame(&arena, geometry);
		if (planner)
			planner->pages[i].frame = frame;
	}
	if (!planner)
		return arena.used;

	planner->screen = (struct drm_rect) { 0, 0, geometry->width, geometry->height };
	planner->columns = columns;
	planner->rows = rows;
	planner->page_count = geometry->pages;
	planner->next = next;
	planner->scratch = scratch;
	planner->plans[0].ops = ops;
	planner->plans[1].ops = ops + capacity;
	planner->capacity = capacity;
	planner->changed = changed;
	planner->choices = choices;
	planner->index = index;
	planner->index_bits = index_bits;
	planner->wrong = wrong;
	planner->spans = spans;
	return arena.used;
}

size_t ra887x_planner_size(const struct ra887x_geometry *geometry)
{
	return ra887x_lay_out(NULL, geometry);
}
EXPORT_SYMBOL_IF_KUNIT(ra887x_planner_size);

struct ra887x_planner *ra887x_planner_init(void *memory, const struct ra887x_geometry *geometry,
					   const struct ra887x_costs *costs)
{
	struct ra887x_planner *planner = memory;

	ra887x_lay_out(memory, geometry);
	planner->costs = costs;
	return planner;
}
EXPORT_SYMBOL_IF_KUNIT(ra887x_planner_init);

void ra887x_planner_forget(struct ra887x_planner *planner)
{
	unsigned int i;

	for (i = 0; i < planner->page_count; i++) {
		planner->pages[i].known = false;
		planner->pages[i].value = 0;
	}
	planner->previous[0] = planner->newest;
	planner->previous[1] = planner->newest;
}
EXPORT_SYMBOL_IF_KUNIT(ra887x_planner_forget);

const struct ra887x_frame *ra887x_plan_begin(struct ra887x_planner *planner,
					     const struct drm_rect *damage, unsigned int clips)
{
	ra887x_sync_frame(planner, &planner->next, damage, clips);
	return &planner->next;
}
EXPORT_SYMBOL_IF_KUNIT(ra887x_plan_begin);

static void ra887x_set_target(struct ra887x_planner *planner, unsigned int page)
{
	planner->plan->page = page;
	planner->canvas = &planner->pages[page].frame;
	memset(planner->choices, 0, ra887x_tile_count(planner) * sizeof(*planner->choices));
}

/* Lists the sources and chooses one for each tile. Returns the upload cost that they save. */
static u32 ra887x_find_sources(struct ra887x_planner *planner)
{
	struct ra887x_source source;

	planner->source_count = 0;
	source = ra887x_copy_source(planner, (struct ra887x_move) { .page = planner->plan->page });
	ra887x_add_source(planner, &source);

	/* No fills on the displayed page: text would flicker as its background is drawn. */
	if (ra887x_can(planner->costs, RA887X_FILL) && planner->plan->page != planner->newest)
		ra887x_add_fill_sources(planner);

	if (ra887x_can(planner->costs, RA887X_COPY)) {
		source = ra887x_copy_source(planner,
					    (struct ra887x_move) { .page = planner->newest });
		ra887x_add_source(planner, &source);
		ra887x_add_cache_source(planner);
		ra887x_find_motion(planner);
	}
	return ra887x_tiles_cost(planner->costs, RA887X_UPLOAD, ra887x_choose_sources(planner));
}

/* Returns true if drawing the update on the displayed page would be visible as tearing. */
static bool ra887x_is_large(const struct ra887x_planner *planner)
{
	const struct ra887x_costs *costs = planner->costs;

	if (planner->changed_count >= ra887x_tile_count(planner) / RA887X_LARGE_FRACTION)
		return true;
	return ra887x_tiles_cost(costs, RA887X_UPLOAD, planner->changed_count) >
	       costs->refresh * 3 / 4;
}

/*
 * Builds the base on a hidden page, if the update is large or if that is faster.
 * Returns false if the plan should draw on the displayed page instead.
 */
static bool ra887x_try_hidden_page(struct ra887x_planner *planner)
{
	const struct ra887x_costs *costs = planner->costs;
	u32 flip_cost = RA887X_COPIES_PER_FLIP * costs->of[RA887X_COPY].setup, copy_cost = 0;
	u32 upload_cost = ra887x_tiles_cost(costs, RA887X_UPLOAD, planner->changed_count);
	bool large = ra887x_is_large(planner);

	if (!ra887x_can(costs, RA887X_COPY) && planner->changed_count < ra887x_tile_count(planner))
		return false;
	if (!large && upload_cost <= flip_cost)
		return false;

	ra887x_set_target(planner, ra887x_choose_page(planner, &copy_cost));
	flip_cost += copy_cost;
	if (!large && upload_cost <= flip_cost)
		return false;
	if (ra887x_find_sources(planner) <= flip_cost && !large)
		return false;

	ra887x_build_base(planner);
	return true;
}

/*
 * Builds the base for a chip with one page. The previous plan may still be reading
 * that page's frame, so the canvas is a scratch copy.
 */
static void ra887x_move_in_place(struct ra887x_planner *planner)
{
	if (!ra887x_find_sources(planner))
		return;

	ra887x_sync_frame(planner, &planner->scratch, NULL, 0);
	planner->canvas = &planner->scratch;
	ra887x_build_base(planner);
}

/* Chooses the target page, and builds the base if there is one. */
static void ra887x_start_plan(struct ra887x_planner *planner)
{
	const struct ra887x_page *newest = &planner->pages[planner->newest];

	if (newest->known && planner->page_count > 1 && ra887x_try_hidden_page(planner))
		return;

	ra887x_set_target(planner, planner->newest);
	if (newest->known && planner->page_count == 1 && ra887x_can(planner->costs, RA887X_COPY))
		ra887x_move_in_place(planner);
}

/* Makes the new frame the target page's frame. The page's old buffer takes the next frame. */
static void ra887x_finish_plan(struct ra887x_planner *planner)
{
	struct ra887x_page *page = &planner->pages[planner->plan->page];
	unsigned int tile;

	if (planner->plan->page != planner->newest)
		ra887x_update_values(planner);

	/* The base has changed these tiles of the canvas, so their stamps are invalid. */
	for (tile = 0; tile < ra887x_tile_count(planner); tile++)
		if (planner->choices[tile].painted)
			planner->canvas->tiles[tile].stamp = RA887X_NO_STAMP;

	swap(planner->next, page->frame);
	page->known = true;
	page->indexed = false;
	planner->previous[1] = planner->previous[0];
	planner->previous[0] = planner->newest;
	planner->newest = planner->plan->page;
}

/* Returns true if the base is out of sight, and the fallback cannot replace it later. */
static bool ra887x_base_is_final(const struct ra887x_planner *planner)
{
	const struct ra887x_plan *plan = planner->plan;
	u64 cost = ra887x_total_cost(plan->ops, plan->count);

	if (!plan->count || plan->page == planner->newest || cost > planner->fallback.cost)
		return false;
	return planner->cover_limit < planner->fallback.cost - cost;
}

const struct ra887x_plan *ra887x_plan_base(struct ra887x_planner *planner,
					   const struct drm_rect *damage, unsigned int clips)
{
	struct ra887x_plan *plan = &planner->plans[++planner->serial % 2];

	planner->plan = plan;
	*plan = (struct ra887x_plan) {
		.frame = planner->next, .page = planner->newest, .ops = plan->ops,
	};

	if (!planner->pages[planner->newest].known) {
		damage = &planner->screen;
		clips = 1;
	}
	ra887x_find_changes(planner, damage, clips);
	if (!planner->changed_count)
		return plan;

	ra887x_start_plan(planner);
	ra887x_paint_base(planner);
	ra887x_find_fallback(planner, damage, clips);
	ra887x_limit_cover(planner);
	if (ra887x_base_is_final(planner))
		plan->early = plan->count;
	return plan;
}
EXPORT_SYMBOL_IF_KUNIT(ra887x_plan_base);

void ra887x_plan_rest(struct ra887x_planner *planner)
{
	if (!planner->changed_count)
		return;

	ra887x_cover(planner);
	if (planner->plan->page != planner->newest && ra887x_can(planner->costs, RA887X_COPY))
		ra887x_prefer_copies(planner);
	ra887x_try_fallback(planner);
	ra887x_finish_plan(planner);
}
EXPORT_SYMBOL_IF_KUNIT(ra887x_plan_rest);
