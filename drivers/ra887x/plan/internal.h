/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Definitions that the planner's files share. They use these terms:
 *
 *   tile     16x16 pixels, aligned to a grid
 *   flat     a tile with only one colour; any other tile has "detail"
 *   cell     four pixels in a row of a tile
 *   error    the number of cells in a tile that differ from the new frame; an estimate unless 0
 *   newest   the page that the last plan drew on
 *   canvas   the planner's copy of the page that this plan draws on
 *   source   a fill colour, or a page and an offset to copy from
 *   base     the first part of a plan: large copies and fills
 *   cover    the second part: what the base left wrong
 *
 * Each file calls only those after it in this list: plan, fallback, base, paint,
 * motion, cache, cover, sources, tiles, cost.
 */
#ifndef RA887X_PLAN_INTERNAL_H
#define RA887X_PLAN_INTERNAL_H

#include <linux/unaligned.h>

#include "plan.h"

#define RA887X_TILE		16
#define RA887X_TILE_PIXELS	(RA887X_TILE * RA887X_TILE)
#define RA887X_CELL		4
#define RA887X_ALL_WRONG	(RA887X_TILE_PIXELS / RA887X_CELL)

/*
 * A tile's hash is a polynomial in these factors, so motion.c can use it as a rolling hash.
 * Each term is a pair of pixels.
 */
#define RA887X_HASH_ACROSS	0x9e3779b1U
#define RA887X_HASH_DOWN	0x85ebca6bU
/* Folds two 32-bit pixels into one term */
#define RA887X_HASH_PAIR	0xc2b2ae35U
/* Number of pixel rows whose hashes one search for motion keeps */
#define RA887X_HASH_ROWS	(2 * RA887X_TILE)

/* The stamp of a tile whose content is unknown */
#define RA887X_NO_STAMP		(~0ULL)

#define RA887X_MAX_SOURCES	20
/* Source 0 is the target page itself. Choosing it leaves a tile as it is, at no cost. */
#define RA887X_KEEP		0

/**
 * struct ra887x_tile - a summary of one tile of one frame
 * @stamp: serial number of the plan in which the tile last changed. If two frames have the
 *	same stamp at the same position, their pixels there are equal.
 * @hash: hash of the pixels, or the colour if the tile is @flat
 * @flat: the tile has only one colour
 */
struct ra887x_tile {
	u64 stamp;
	u32 hash;
	bool flat;
};

/**
 * struct ra887x_page - one page of the chip's memory
 * @frame: the page's content after all plans so far have run
 * @known: @frame is valid
 * @indexed: its tiles have been added to &ra887x_planner.index
 * @value: estimated cost of uploading the content that only this page has
 */
struct ra887x_page {
	struct ra887x_frame frame;
	bool known;
	bool indexed;
	u32 value;
};

/**
 * struct ra887x_source - pixels that the chip can draw without an upload
 * @op: a copy or a fill, with no rectangle yet
 * @frame: the page that a copy reads; NULL for a fill
 * @reach: columns and rows of the tiles that it can draw. Empty if its page is unknown.
 * @offset: for a copy, bytes from a pixel of the new frame to the pixel that it would copy
 * @solid: one tile row in the colour of a fill, to compare with
 */
struct ra887x_source {
	struct ra887x_op op;
	const struct ra887x_frame *frame;
	struct drm_rect reach;
	ptrdiff_t offset;
	u64 solid[RA887X_TILE / 2];
};

/**
 * struct ra887x_choice - the best source for one tile of the new frame
 * @source: index into &ra887x_planner.sources
 * @error: the tile's error after drawing from that source
 * @gain: how much that source reduces the error; 0 for RA887X_KEEP
 * @may_misfit: a rectangle whose source does not fit this tile may have grown over it
 * @taken: a rectangle of the base has grown over this tile
 * @op: number of that rectangle's operation, counted from 1; 0 if it was dropped
 * @inner: that operation covers the tile wherever its edges are placed, and no other can
 *	reach it
 * @painted: the base has written to this tile
 * @exact: a comparison has shown that the target page will be right in this tile
 */
struct ra887x_choice {
	u8 source;
	u8 error;
	u8 gain;
	bool may_misfit;
	bool taken;
	u16 op;
	bool inner;
	bool painted;
	bool exact;
};

struct ra887x_span {
	int x1;
	int x2;
};

struct ra887x_tile_address {
	u16 page;
	u16 tile;
};

/**
 * struct ra887x_fallback - a plan with no sources
 * @sync: a copy from the newest page that comes first, unless its cost is 0
 * @areas: each is drawn with one operation
 * @count: number of @areas
 * @cost: the total; U64_MAX if there is no such plan
 */
struct ra887x_fallback {
	struct ra887x_op sync;
	const struct drm_rect *areas;
	unsigned int count;
	u64 cost;
};

/**
 * struct ra887x_planner - the planner's state and working memory
 * @costs: the speed of the chip and the bus
 * @screen: the rectangle of a whole frame
 * @columns: width in tiles
 * @rows: height in tiles
 * @pages: the chip's pages
 * @page_count: number of @pages in use
 * @newest: the page of the last plan
 * @previous: the pages of the two plans before that, which may still be displayed
 * @next: the new frame. At the end of a plan it is swapped with the target page's frame.
 * @scratch: the canvas for copies if the chip has only one page
 * @serial: serial number of this plan, and the stamp of the tiles that it changes
 * @plans: two plans, used alternately
 * @plan: the plan that is being made
 * @capacity: largest number of operations in a plan
 * @canvas: the target page's content after the base operations so far, except in tiles
 *	that are marked as exact
 * @changed: indices of the tiles that differ from the newest page
 * @changed_count: number of @changed
 * @changed_box: their bounding box
 * @fallback: the simplest plan for this frame
 * @cover_limit: the most that the cover will cost; U64_MAX if that is not known
 * @sources: the sources that this plan can choose from
 * @source_count: number of @sources
 * @choices: the chosen source for each tile
 * @index: hash table of the tiles of all pages
 * @index_bits: log2 of the size of @index
 * @refreshed_page: the page that was last added to @index again
 * @row_hashes: working memory for motion.c
 * @wrong: for each pixel row of each tile, a mask from its first to its last wrong pixel
 * @spans: for each row of the frame, the range from its first to its last wrong pixel
 */
struct ra887x_planner {
	const struct ra887x_costs *costs;
	struct drm_rect screen;
	unsigned int columns;
	unsigned int rows;

	struct ra887x_page pages[RA887X_MAX_PAGES];
	unsigned int page_count;
	unsigned int newest;
	unsigned int previous[2];
	struct ra887x_frame next;
	struct ra887x_frame scratch;
	u64 serial;

	struct ra887x_plan plans[2];
	struct ra887x_plan *plan;
	unsigned int capacity;
	const struct ra887x_frame *canvas;

	u16 *changed;
	unsigned int changed_count;
	struct drm_rect changed_box;
	struct ra887x_fallback fallback;
	u64 cover_limit;
	struct ra887x_source sources[RA887X_MAX_SOURCES];
	unsigned int source_count;
	struct ra887x_choice *choices;
	struct ra887x_tile_address *index;
	unsigned int index_bits;
	unsigned int refreshed_page;
	u32 row_hashes[RA887X_HASH_ROWS][RA887X_TILE];
	u16 *wrong;
	struct ra887x_span *spans;
};

static inline unsigned int ra887x_tile_count(const struct ra887x_planner *planner)
{
	return planner->columns * planner->rows;
}

static inline struct drm_rect ra887x_tile_rect(const struct ra887x_planner *planner,
					       unsigned int column, unsigned int row)
{
	int x = column * RA887X_TILE, y = row * RA887X_TILE;

	return (struct drm_rect) {
		x, y, min(x + RA887X_TILE, planner->screen.x2),
		min(y + RA887X_TILE, planner->screen.y2),
	};
}

/* Returns the columns and rows of the tiles that @rect touches. */
static inline struct drm_rect ra887x_tiles_under(const struct drm_rect *rect)
{
	return (struct drm_rect) {
		rect->x1 / RA887X_TILE, rect->y1 / RA887X_TILE,
		(rect->x2 + RA887X_TILE - 1) / RA887X_TILE,
		(rect->y2 + RA887X_TILE - 1) / RA887X_TILE,
	};
}

static inline bool ra887x_has_changed(const struct ra887x_planner *planner, unsigned int tile)
{
	return planner->next.tiles[tile].stamp == planner->serial;
}

/* Returns true if an earlier comparison of pixels found the tile right. Hashes do not count. */
static inline bool ra887x_is_known_right(const struct ra887x_planner *planner, unsigned int tile)
{
	const struct ra887x_choice *choice = &planner->choices[tile];

	if (choice->exact || choice->painted)
		return choice->exact;
	return planner->canvas->tiles[tile].stamp == planner->next.tiles[tile].stamp;
}

/* Returns one word for two pixels in a row. Hashing these halves the multiplications. */
static __always_inline u32 ra887x_load_pair(const void *pixel, bool deep)
{
	const u32 *word = pixel;

	return deep ? word[0] * RA887X_HASH_PAIR + word[1] : get_unaligned(word);
}

static __always_inline bool ra887x_cell_differs(const void *a, const void *b, int cell, bool deep)
{
	const u64 *left = a, *right = b;

	if (!deep)
		return get_unaligned(left + cell) != get_unaligned(right + cell);
	return get_unaligned(left + 2 * cell) != get_unaligned(right + 2 * cell) ||
	       get_unaligned(left + 2 * cell + 1) != get_unaligned(right + 2 * cell + 1);
}

static __always_inline bool ra887x_tile_row_differs(const void *a, const void *b, bool deep)
{
	return ra887x_cell_differs(a, b, 0, deep) || ra887x_cell_differs(a, b, 1, deep) ||
	       ra887x_cell_differs(a, b, 2, deep) || ra887x_cell_differs(a, b, 3, deep);
}

/* fallback.c */
void ra887x_find_fallback(struct ra887x_planner *planner, const struct drm_rect *damage,
			  unsigned int clips);
void ra887x_try_fallback(struct ra887x_planner *planner);

/* base.c */
u32 ra887x_choose_sources(struct ra887x_planner *planner);
void ra887x_build_base(struct ra887x_planner *planner);

/* paint.c */
void ra887x_paint_base(struct ra887x_planner *planner);

/* motion.c */
void ra887x_find_motion(struct ra887x_planner *planner);

/* cache.c */
unsigned int ra887x_choose_page(const struct ra887x_planner *planner, u32 *copy_cost);
void ra887x_add_cache_source(struct ra887x_planner *planner);
void ra887x_index_pages(struct ra887x_planner *planner);
bool ra887x_lookup(const struct ra887x_planner *planner, u32 hash, int x, int y,
		   struct ra887x_move *move);
void ra887x_update_values(struct ra887x_planner *planner);

/* cover.c */
struct ra887x_op ra887x_single_op(const struct ra887x_planner *planner,
				  const struct drm_rect *rect);
void ra887x_limit_cover(struct ra887x_planner *planner);
void ra887x_cover(struct ra887x_planner *planner);

/* sources.c */
struct ra887x_source ra887x_copy_source(const struct ra887x_planner *planner,
					struct ra887x_move move);
void ra887x_add_source(struct ra887x_planner *planner, const struct ra887x_source *source);
void ra887x_add_fill_sources(struct ra887x_planner *planner);
void ra887x_prefer_copies(struct ra887x_planner *planner);
bool ra887x_is_exact(const struct ra887x_planner *planner, const struct ra887x_source *source,
		     int column, int row);
unsigned int ra887x_guess_error(const struct ra887x_planner *planner,
				const struct ra887x_source *source, int column, int row,
				unsigned int limit);

/* tiles.c */
bool ra887x_tile_equals(const struct ra887x_frame *frame, const struct drm_rect *tile,
			const void *other, size_t other_pitch);
void ra887x_fill_pixels(void *pixels, u32 colour, unsigned int count, bool deep);
void ra887x_sync_frame(const struct ra887x_planner *planner, const struct ra887x_frame *frame,
		       const struct drm_rect *except, unsigned int clips);
void ra887x_find_changes(struct ra887x_planner *planner, const struct drm_rect *damage,
			 unsigned int clips);
u32 ra887x_find_wrong(struct ra887x_planner *planner, struct drm_rect *bounds);

/* cost.c */
u32 ra887x_cost(const struct ra887x_costs *costs, enum ra887x_op_kind kind,
		const struct drm_rect *rect);
u32 ra887x_tiles_cost(const struct ra887x_costs *costs, enum ra887x_op_kind kind, u32 tiles);
struct ra887x_op ra887x_cheapest(const struct ra887x_costs *costs, const struct drm_rect *rect,
				 const struct ra887x_palette *palette);
struct ra887x_op ra887x_upload_op(const struct ra887x_costs *costs, const struct drm_rect *rect);

#endif
