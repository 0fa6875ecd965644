// SPDX-License-Identifier: GPL-2.0
/*
 * A planner that uploads each damaged rectangle to the first page.
 *
 * The last plan may still be read while the next one is made. So there are two
 * plans, each with its own frame, and they take turns.
 */

#include <linux/string.h>

#include "plan.h"

/* More clips than this are sent as one rectangle. */
#define RA887X_MAX_UPLOADS	16

struct ra887x_planner {
	const struct ra887x_costs *costs;
	struct ra887x_plan plans[2];
	struct ra887x_op ops[2][RA887X_MAX_UPLOADS];
	unsigned int newest;
	bool chip_has_picture;
	u32 pixels[];
};

static size_t ra887x_pitch(const struct ra887x_geometry *geometry)
{
	return geometry->width * (geometry->deep ? sizeof(u32) : sizeof(u16));
}

size_t ra887x_planner_size(const struct ra887x_geometry *geometry)
{
	return sizeof(struct ra887x_planner) + 2 * geometry->height * ra887x_pitch(geometry);
}

struct ra887x_planner *ra887x_planner_init(void *memory, const struct ra887x_geometry *geometry,
					   const struct ra887x_costs *costs)
{
	struct ra887x_planner *planner = memory;
	size_t pitch = ra887x_pitch(geometry);
	unsigned int i;

	planner->costs = costs;
	for (i = 0; i < 2; i++) {
		planner->plans[i].ops = planner->ops[i];
		planner->plans[i].frame = (struct ra887x_frame) {
			.pixels = (u8 *)planner->pixels + i * geometry->height * pitch,
			.pitch = pitch,
			.width = geometry->width,
			.height = geometry->height,
			.deep = geometry->deep,
		};
	}
	return planner;
}

void ra887x_planner_forget(struct ra887x_planner *planner)
{
	planner->chip_has_picture = false;
}

/* The next frame lacks only what the last plan has uploaded. */
const struct ra887x_frame *ra887x_plan_begin(struct ra887x_planner *planner,
					     const struct drm_rect *damage, unsigned int clips)
{
	const struct ra887x_plan *last = &planner->plans[planner->newest];
	const struct ra887x_frame *next = &planner->plans[!planner->newest].frame;
	unsigned int i;
	int y;

	for (i = 0; i < last->count; i++) {
		const struct drm_rect *rect = &last->ops[i].rect;

		for (y = rect->y1; y < rect->y2; y++)
			memcpy(ra887x_pixel_address(next, rect->x1, y),
			       ra887x_pixel_address(&last->frame, rect->x1, y),
			       drm_rect_width(rect) * ra887x_pixel_size(next));
	}
	return next;
}

const struct ra887x_plan *ra887x_plan_base(struct ra887x_planner *planner,
					   const struct drm_rect *damage, unsigned int clips)
{
	struct ra887x_plan *plan = &planner->plans[!planner->newest];
	const struct ra887x_price *price = &planner->costs->of[RA887X_UPLOAD];
	struct drm_rect area = {};
	unsigned int i;

	if (!planner->chip_has_picture) {
		drm_rect_init(&area, 0, 0, plan->frame.width, plan->frame.height);
	} else if (clips > RA887X_MAX_UPLOADS) {
		for (i = 0; i < clips; i++)
			ra887x_rect_join(&area, &damage[i]);
	}
	if (drm_rect_visible(&area)) {
		damage = &area;
		clips = 1;
	}

	for (i = 0; i < clips; i++) {
		u64 pixels_cost = (u64)ra887x_area(&damage[i]) * price->rate >> RA887X_RATE_SHIFT;

		plan->ops[i] = (struct ra887x_op) {
			.kind = RA887X_UPLOAD,
			.rect = damage[i],
			.cost = price->setup + pixels_cost,
		};
	}
	plan->count = clips;

	planner->newest = !planner->newest;
	planner->chip_has_picture = true;
	return plan;
}

/* The plan is complete already. */
void ra887x_plan_rest(struct ra887x_planner *planner)
{
}
