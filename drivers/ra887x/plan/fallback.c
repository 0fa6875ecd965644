// SPDX-License-Identifier: GPL-2.0
/*
 * The fallback plan: one operation for each changed area, as a plain driver would send.
 * On a hidden page, one copy first brings the rest of that page up to date.
 *
 * It replaces any plan that is slower. So content that misleads the planner costs
 * only the time of planning.
 */

#include <linux/limits.h>

#include "internal.h"

/* Returns a copy that makes the target page equal to the newest. Its rectangle may be empty. */
static struct ra887x_op ra887x_sync_op(const struct ra887x_planner *planner)
{
	const struct ra887x_tile *newest = planner->pages[planner->newest].frame.tiles;
	const struct ra887x_tile *held = planner->pages[planner->plan->page].frame.tiles;
	struct ra887x_op copy = { .kind = RA887X_COPY, .from.page = planner->newest };
	unsigned int column, row;
	struct drm_rect rect;

	for (row = 0; row < planner->rows && held != newest; row++) {
		for (column = 0; column < planner->columns; column++) {
			if (held[row * planner->columns + column].stamp !=
			    newest[row * planner->columns + column].stamp) {
				rect = ra887x_tile_rect(planner, column, row);
				ra887x_rect_join(&copy.rect, &rect);
			}
		}
	}

	if (drm_rect_visible(&copy.rect))
		copy.cost = ra887x_cost(planner->costs, RA887X_COPY, &copy.rect);
	return copy;
}

/* Makes @areas the fallback, unless that is slower than the one so far. */
static void ra887x_try_areas(struct ra887x_planner *planner, const struct ra887x_op *sync,
			     const struct drm_rect *areas, unsigned int count)
{
	struct ra887x_fallback fallback = { .areas = areas, .count = count };
	unsigned int i;

	if (count != 1 || !ra887x_rect_contains(areas, &sync->rect))
		fallback.sync = *sync;
	if (count >= planner->capacity ||
	    (fallback.sync.cost && !ra887x_can(planner->costs, RA887X_COPY)))
		return;

	fallback.cost = fallback.sync.cost;
	for (i = 0; i < count; i++)
		fallback.cost += ra887x_single_op(planner, &areas[i]).cost;
	if (fallback.cost <= planner->fallback.cost)
		planner->fallback = fallback;
}

/* Sets planner->fallback. It may point to @damage. */
void ra887x_find_fallback(struct ra887x_planner *planner, const struct drm_rect *damage,
			  unsigned int clips)
{
	struct ra887x_op sync = ra887x_sync_op(planner);

	planner->fallback.cost = U64_MAX;
	ra887x_try_areas(planner, &sync, &planner->changed_box, 1);
	if (clips > 1 || !ra887x_rect_contains(damage, &planner->changed_box))
		ra887x_try_areas(planner, &sync, damage, clips);
}

/* Replaces the plan with the fallback, unless that is slower. */
void ra887x_try_fallback(struct ra887x_planner *planner)
{
	const struct ra887x_fallback *fallback = &planner->fallback;
	struct ra887x_plan *plan = planner->plan;
	unsigned int i;

	if (fallback->cost > ra887x_total_cost(plan->ops, plan->count))
		return;

	plan->count = 0;
	if (fallback->sync.cost)
		plan->ops[plan->count++] = fallback->sync;
	for (i = 0; i < fallback->count; i++)
		plan->ops[plan->count++] = ra887x_single_op(planner, &fallback->areas[i]);
}
