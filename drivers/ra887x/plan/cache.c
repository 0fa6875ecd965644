// SPDX-License-Identifier: GPL-2.0
/*
 * Uses the chip's pages as a cache of earlier frames.
 *
 * Each large update is drawn on a hidden page, so the other pages keep frames that
 * were displayed before. This file chooses the page to overwrite, and finds pages
 * that hold parts of the new frame. It compares only hashes, so its callers must
 * check the pixels.
 *
 * A page's value is the upload cost of the content that the following frame did not
 * reuse. For example, a user scrolls a list and then changes to another tab. Each
 * frame of the scroll loses only a thin strip, so its page has a low value and is
 * soon overwritten. The last frame loses the whole list, so its page is kept.
 * Returning to the first tab then takes one copy.
 */

#include <linux/hash.h>
#include <linux/limits.h>

#include "internal.h"

/* Assume that one cached page in this many is needed again. */
#define RA887X_REUSE_ODDS	4
/* At each page flip, every page loses 1/32 of its value. */
#define RA887X_AGEING		32
/* To keep a valuable page, a plan may take 1/32 longer than plain uploads. */
#define RA887X_PLAIN_MARGIN	32

/* Returns the number of tiles in which @page differs from the new frame. */
static unsigned int ra887x_count_stale(const struct ra887x_planner *planner,
				       const struct ra887x_page *page)
{
	unsigned int tile, stale = 0, count = ra887x_tile_count(planner);

	if (!page->known)
		return count;

	for (tile = 0; tile < count; tile++)
		stale += page->frame.tiles[tile].hash != planner->next.tiles[tile].hash;
	return stale;
}

/*
 * Returns the time until @page can be drawn on. The last two pages before the
 * newest may still be displayed for one or two vsyncs. If the last plan is long,
 * the older of them is free by the time that plan ends.
 */
static u32 ra887x_wait_cost(const struct ra887x_planner *planner, unsigned int page)
{
	const struct ra887x_plan *last = &planner->plans[(planner->serial + 1) % 2];
	u32 refresh = planner->costs->refresh;

	if (page == planner->previous[0])
		return 2 * refresh;
	if (page == planner->previous[1] && ra887x_total_cost(last->ops, last->count) < 2 * refresh)
		return refresh;
	return 0;
}

/*
 * Returns the extra time that a plan may spend to keep a valuable page: what plain
 * uploads would leave of one refresh period, or at least a small margin.
 */
static u32 ra887x_time_budget(const struct ra887x_planner *planner)
{
	u32 plain = ra887x_tiles_cost(planner->costs, RA887X_UPLOAD, planner->changed_count);
	u32 frame = planner->costs->refresh;

	return max(plain / RA887X_PLAIN_MARGIN, frame - min(plain, frame));
}

/*
 * Returns the hidden page to draw on. Of the pages that are fast enough to update,
 * it takes the one with the lowest sum of time and lost value. Sets @copy_cost to
 * the estimated cost of bringing that page up to date.
 */
unsigned int ra887x_choose_page(const struct ra887x_planner *planner, u32 *copy_cost)
{
	u32 stale[RA887X_MAX_PAGES], time[RA887X_MAX_PAGES], quickest = U32_MAX, cost;
	u32 best_cost = U32_MAX, budget = ra887x_time_budget(planner);
	const struct ra887x_costs *costs = planner->costs;
	unsigned int n, best = 0;

	for (n = 0; n < planner->page_count; n++) {
		if (n == planner->newest)
			continue;

		stale[n] = ra887x_count_stale(planner, &planner->pages[n]);
		time[n] = ra887x_tiles_cost(costs, RA887X_COPY, stale[n]) +
			  ra887x_wait_cost(planner, n);
		quickest = min(quickest, time[n]);
	}

	for (n = 0; n < planner->page_count; n++) {
		if (n == planner->newest || time[n] > quickest + budget)
			continue;

		cost = min(planner->pages[n].value,
			   ra887x_tiles_cost(costs, RA887X_UPLOAD, stale[n])) / RA887X_REUSE_ODDS;
		if (time[n] + cost < best_cost) {
			best_cost = time[n] + cost;
			best = n;
			*copy_cost = ra887x_tiles_cost(costs, RA887X_COPY, stale[n]);
		}
	}
	return best;
}

/* A chip with several pages cannot copy within one page, because the areas might overlap. */
static bool ra887x_can_copy_from(const struct ra887x_planner *planner, unsigned int page)
{
	return planner->pages[page].known &&
	       (page != planner->plan->page || planner->page_count == 1);
}

/* Adds a source for the older page that has the most changed tiles at the same position. */
void ra887x_add_cache_source(struct ra887x_planner *planner)
{
	unsigned int n, i, best = 0, best_count = 0;
	struct ra887x_source source;

	for (n = 0; n < planner->page_count; n++) {
		const struct ra887x_tile *held = planner->pages[n].frame.tiles;
		unsigned int count = 0;

		if (n == planner->newest || !ra887x_can_copy_from(planner, n))
			continue;

		for (i = 0; i < planner->changed_count; i++) {
			unsigned int tile = planner->changed[i];

			count += held[tile].hash == planner->next.tiles[tile].hash &&
				 !held[tile].flat;
		}
		if (count > best_count) {
			best_count = count;
			best = n;
		}
	}

	if (best_count) {
		source = ra887x_copy_source(planner, (struct ra887x_move) { .page = best });
		ra887x_add_source(planner, &source);
	}
}

static void ra887x_index_page(struct ra887x_planner *planner, unsigned int page)
{
	const struct ra887x_tile *tiles = planner->pages[page].frame.tiles;
	unsigned int tile, count = ra887x_tile_count(planner);

	if (planner->pages[page].indexed || !ra887x_can_copy_from(planner, page))
		return;

	planner->pages[page].indexed = true;
	for (tile = 0; tile < count; tile++)
		if (!tiles[tile].flat)
			planner->index[hash_32(tiles[tile].hash, planner->index_bits)] =
				(struct ra887x_tile_address) { page, tile };
}

/*
 * Adds the pages that have changed to the hash table. A later tile replaces an earlier one,
 * so the newest page goes last. Old entries may stay, because a lookup checks each one.
 */
void ra887x_index_pages(struct ra887x_planner *planner)
{
	unsigned int n;

	/* New tiles gradually push out those of a page that is kept, so add one page again. */
	planner->refreshed_page = (planner->refreshed_page + 1) % planner->page_count;
	planner->pages[planner->refreshed_page].indexed = false;

	for (n = 1; n <= planner->page_count; n++)
		ra887x_index_page(planner, (planner->newest + n) % planner->page_count);
}

static struct ra887x_move ra887x_move_from(unsigned int page, int column, int row, int x, int y)
{
	return (struct ra887x_move) { page, column * RA887X_TILE - x, row * RA887X_TILE - y };
}

/*
 * Looks for a cached tile with @hash, which is that of the 16x16 block at @x, @y in
 * the new frame. If there is one, sets @move and returns true.
 */
bool ra887x_lookup(const struct ra887x_planner *planner, u32 hash, int x, int y,
		   struct ra887x_move *move)
{
	struct ra887x_tile_address found = planner->index[hash_32(hash, planner->index_bits)];
	const struct ra887x_tile *newest = planner->pages[planner->newest].frame.tiles;
	struct drm_rect near;
	int column, row;

	if (planner->pages[found.page].frame.tiles[found.tile].hash != hash ||
	    !ra887x_can_copy_from(planner, found.page))
		return false;

	/* Prefer a nearby tile: in a repeating pattern, the shortest move fits best. */
	near = ra887x_tiles_under(&(struct drm_rect) { x, y, x + RA887X_TILE, y + RA887X_TILE });
	for (row = near.y1; row < near.y2; row++) {
		for (column = near.x1; column < near.x2; column++) {
			if (newest[row * planner->columns + column].hash == hash) {
				*move = ra887x_move_from(planner->newest, column, row, x, y);
				return true;
			}
		}
	}

	*move = ra887x_move_from(found.page, found.tile % planner->columns,
				 found.tile / planner->columns, x, y);
	return true;
}

/* At a page flip, ages all pages and sets the value of the page that was displayed. */
void ra887x_update_values(struct ra887x_planner *planner)
{
	struct ra887x_page *newest = &planner->pages[planner->newest];
	unsigned int i, lost = 0;

	for (i = 0; i < planner->page_count; i++)
		planner->pages[i].value -= planner->pages[i].value / RA887X_AGEING;

	for (i = 0; i < planner->changed_count; i++) {
		unsigned int tile = planner->changed[i];
		const struct ra887x_choice *choice = &planner->choices[tile];

		lost += !newest->frame.tiles[tile].flat &&
			(choice->error || planner->sources[choice->source].frame != &newest->frame);
	}
	newest->value = ra887x_tiles_cost(planner->costs, RA887X_UPLOAD, lost);
}
