// SPDX-License-Identifier: GPL-2.0
/*
 * Finds content that has moved, in any direction and from any page.
 *
 * The planner knows only the hashes of aligned tiles, and moved content is usually
 * not aligned. But of any 16x16 neighbouring positions in moved content, exactly
 * one is the corner of a block that was an aligned tile. So a search computes a
 * rolling hash for those 256 blocks, and looks up each.
 *
 * For example, content moves 5 pixels right and 3 down. The block at 37,19 then has
 * the hash of the old tile at 32,16, which gives the offset -5,-3.
 *
 * Searches start at scattered tiles that no known source fits. Their number is
 * limited, so that noise and video cost little time.
 */

#include <linux/gcd.h>
#include <linux/kernel.h>
#include <linux/limits.h>

#include "internal.h"

/* Width and height of the area that one search reads */
#define RA887X_WINDOW		(2 * RA887X_TILE - 1)
/*
 * Limits on the searches, and on the tiles that are visited to decide on a search.
 * Each is a minimum, plus one for every so many changed tiles.
 */
#define RA887X_MIN_SEARCHES	16
#define RA887X_TILES_PER_SEARCH	64
#define RA887X_MIN_VISITS	64
#define RA887X_TILES_PER_VISIT	12
/* Number of matches from one search that are checked against the neighbouring tiles */
#define RA887X_MAX_MATCHES	3
/* A move must fit this many tiles. One tile can match by chance, for example in text. */
#define RA887X_MIN_SUPPORT	3
/* A source fits a tile if it leaves at most this error. One wrong sample counts for more. */
#define RA887X_GOOD_ERROR	(RA887X_ALL_WRONG / 16)

struct ra887x_matches {
	struct ra887x_move moves[RA887X_MAX_MATCHES];
	u32 ranks[RA887X_MAX_MATCHES];
	unsigned int count;
};

/* Returns the weight of the term that leaves a rolling hash of @terms, a power of two. */
static u32 ra887x_leaving_factor(u32 factor, int terms)
{
	for (; terms > 1; terms /= 2)
		factor *= factor;
	return factor;
}

/*
 * Computes the hashes of 16 runs of 16 pixels, each starting one pixel further right.
 * A hash takes pairs of pixels, so the odd and the even runs roll separately.
 */
static __always_inline void ra887x_roll_across(u32 *hashes, const void *row, bool deep)
{
	const u32 leaving = ra887x_leaving_factor(RA887X_HASH_ACROSS, RA887X_TILE / 2);
	const size_t size = deep ? sizeof(u32) : sizeof(u16);
	int first, x;

	for (first = 0; first < 2; first++) {
		const void *pixel = row + first * size;
		u32 hash = 0;

		for (x = 0; x < RA887X_TILE; x += 2)
			hash = hash * RA887X_HASH_ACROSS + ra887x_load_pair(pixel + x * size, deep);
		hashes[first] = hash;

		for (x = first + 2; x < RA887X_TILE; x += 2, pixel += 2 * size) {
			hash = hash * RA887X_HASH_ACROSS - leaving * ra887x_load_pair(pixel, deep) +
			       ra887x_load_pair(pixel + RA887X_TILE * size, deep);
			hashes[x] = hash;
		}
	}
}

/* Keeps the best few matches. Those from the newest page rank first, then shorter moves. */
static void ra887x_add_match(const struct ra887x_planner *planner, struct ra887x_matches *matches,
			     struct ra887x_move move)
{
	u32 rank = abs(move.dx) + abs(move.dy) + (move.page == planner->newest ? 0 : U16_MAX);
	unsigned int i, slot = matches->count;

	if (slot == RA887X_MAX_MATCHES) {
		for (slot = 0, i = 1; i < RA887X_MAX_MATCHES; i++)
			if (matches->ranks[i] > matches->ranks[slot])
				slot = i;
		if (rank >= matches->ranks[slot])
			return;
	} else {
		matches->count++;
	}

	matches->moves[slot] = move;
	matches->ranks[slot] = rank;
}

/* Looks up the 256 blocks whose top left corners are in the 16x16 square at @left, @top. */
static void ra887x_match_blocks(struct ra887x_planner *planner, int left, int top,
				struct ra887x_matches *matches)
{
	const u32 leaving = ra887x_leaving_factor(RA887X_HASH_DOWN, RA887X_TILE);
	struct ra887x_move move;
	int x, y;

	for (y = 0; y < RA887X_WINDOW; y++) {
		const void *row = ra887x_pixel_address(&planner->next, left, top + y);

		if (planner->next.deep)
			ra887x_roll_across(planner->row_hashes[y], row, true);
		else
			ra887x_roll_across(planner->row_hashes[y], row, false);
	}

	for (x = 0; x < RA887X_TILE; x++) {
		u32 hash = 0;

		for (y = 0; y < RA887X_TILE; y++)
			hash = hash * RA887X_HASH_DOWN + planner->row_hashes[y][x];

		for (y = 0; y < RA887X_TILE; y++) {
			if (ra887x_lookup(planner, hash, left + x, top + y, &move))
				ra887x_add_match(planner, matches, move);
			hash = hash * RA887X_HASH_DOWN - leaving * planner->row_hashes[y][x] +
			       planner->row_hashes[y + RA887X_TILE][x];
		}
	}
}

static bool ra887x_fits(const struct ra887x_planner *planner, const struct ra887x_source *source,
			int column, int row)
{
	return ra887x_guess_error(planner, source, column, row, RA887X_GOOD_ERROR) <=
	       RA887X_GOOD_ERROR;
}

/* Counts the changed tiles with detail that @source fits, in the 3x3 around one tile. */
static unsigned int ra887x_support(const struct ra887x_planner *planner,
				   const struct ra887x_source *source, int column, int row)
{
	int x, y, columns = planner->columns, rows = planner->rows;
	unsigned int support = 0;

	for (y = max(row - 1, 0); y < min(row + 2, rows); y++)
		for (x = max(column - 1, 0); x < min(column + 2, columns); x++)
			support += ra887x_has_changed(planner, y * columns + x) &&
				   !planner->next.tiles[y * columns + x].flat &&
				   ra887x_fits(planner, source, x, y);
	return support;
}

/* Sets @move to the match with the most support at a tile. Returns false if none has enough. */
static bool ra887x_best_match(const struct ra887x_planner *planner,
			      const struct ra887x_matches *matches, int column, int row,
			      struct ra887x_move *move)
{
	unsigned int i, support, best = 0, best_support = 0;
	struct ra887x_source source;

	for (i = 0; i < matches->count; i++) {
		source = ra887x_copy_source(planner, matches->moves[i]);
		support = ra887x_support(planner, &source, column, row);
		if (support > best_support ||
		    (support == best_support && matches->ranks[i] < matches->ranks[best])) {
			best_support = support;
			best = i;
		}
	}

	if (best_support < RA887X_MIN_SUPPORT)
		return false;

	*move = matches->moves[best];
	return true;
}

/* Searches around one tile, and adds the move with the most support as a source. */
static void ra887x_search(struct ra887x_planner *planner, int column, int row)
{
	int last_left = planner->screen.x2 - RA887X_WINDOW;
	int left = clamp(column * RA887X_TILE - RA887X_TILE / 2, 0, last_left);
	int top = clamp(row * RA887X_TILE - RA887X_TILE / 2, 0, planner->screen.y2 - RA887X_WINDOW);
	struct ra887x_matches matches = {};
	struct ra887x_source source;
	struct ra887x_move move;

	ra887x_match_blocks(planner, left, top, &matches);
	if (!ra887x_best_match(planner, &matches, column, row, &move))
		return;

	/*
	 * During a scroll, older pages match too, but they lack the latest rows. The newest
	 * page's tile may be missing from the hash table, so also try the next tile.
	 */
	if (move.page != planner->newest) {
		left += left >= RA887X_TILE ? -RA887X_TILE : min(RA887X_TILE, last_left - left);
		ra887x_match_blocks(planner, left, top, &matches);
		ra887x_best_match(planner, &matches, column, row, &move);
	}

	source = ra887x_copy_source(planner, move);
	ra887x_add_source(planner, &source);
}

/* Tries source @last first, and sets it to the source that fits. */
static bool ra887x_has_source(const struct ra887x_planner *planner, int column, int row,
			      unsigned int *last)
{
	unsigned int i;

	if (ra887x_fits(planner, &planner->sources[*last], column, row))
		return true;

	for (i = 0; i < planner->source_count; i++) {
		if (i != *last && ra887x_fits(planner, &planner->sources[i], column, row)) {
			*last = i;
			return true;
		}
	}
	return false;
}

/*
 * Returns a step for walking through a circular list of @count entries. It is near
 * the golden ratio of @count, so that the first visits are spread evenly. It has no
 * common factor with @count, so that every entry is reached.
 */
static unsigned int ra887x_scatter_step(unsigned int count)
{
	unsigned int step = count * 618 / 1000 + 1;

	while (gcd(step, count) != 1)
		step++;
	return step;
}

/* Adds the moves that it finds to the list of sources. */
void ra887x_find_motion(struct ra887x_planner *planner)
{
	unsigned int count = planner->changed_count, step = ra887x_scatter_step(count);
	unsigned int searches = RA887X_MIN_SEARCHES + count / RA887X_TILES_PER_SEARCH;
	unsigned int visits = RA887X_MIN_VISITS + count / RA887X_TILES_PER_VISIT;
	unsigned int i, at = count / 2, last = RA887X_KEEP;
	bool indexed = false;

	if (planner->screen.x2 < RA887X_WINDOW || planner->screen.y2 < RA887X_WINDOW)
		return;

	for (i = 0; i < count && visits && searches; i++, at = (at + step) % count) {
		unsigned int tile = planner->changed[at];
		int column = tile % planner->columns, row = tile / planner->columns;

		if (planner->next.tiles[tile].flat)
			continue;

		visits--;
		if (ra887x_has_source(planner, column, row, &last))
			continue;

		if (!indexed)
			ra887x_index_pages(planner);
		indexed = true;
		searches--;
		ra887x_search(planner, column, row);
		if (planner->source_count == RA887X_MAX_SOURCES)
			return;
	}
}
