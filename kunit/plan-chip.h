/* SPDX-License-Identifier: GPL-2.0 */
/*
 * A model of the chip's memory that executes plans, for KUnit and the planner's
 * host programs.
 */
#ifndef PANELKIT_KUNIT_PLAN_CHIP_H
#define PANELKIT_KUNIT_PLAN_CHIP_H

#include "../drivers/ra887x/plan/plan.h"

/* No frame has this pixel. */
#define PLAN_CHIP_GARBAGE	0xa6a6a6a6

/* About what an LT768x on SPI at 50 MHz measures on the virtual board */
static const struct ra887x_costs plan_chip_usual_costs = {
	.of = {
		[RA887X_UPLOAD] = { 450, 512, 4 },
		[RA887X_FILL] = { 410, 16, 1 },
		[RA887X_EXPAND] = { 480, 77, 8 },
		[RA887X_COPY] = { 510, 32, 1 },
	},
	.refresh = 100000,
};

struct plan_chip {
	struct ra887x_geometry geometry;
	const struct ra887x_costs *costs;
	/* The pages, and one more through which a copy passes */
	u32 *memory;
};

static inline size_t plan_chip_size(const struct ra887x_geometry *geometry)
{
	return (geometry->pages + 1) * geometry->width * geometry->height * sizeof(u32);
}

static inline u32 *plan_chip_pixel(const struct plan_chip *chip, unsigned int page, int x, int y)
{
	return &chip->memory[(page * chip->geometry.height + y) * chip->geometry.width + x];
}

static inline void plan_chip_reset(struct plan_chip *chip)
{
	memset(chip->memory, PLAN_CHIP_GARBAGE & 0xff, plan_chip_size(&chip->geometry));
}

static inline bool plan_chip_allows(const struct plan_chip *chip, unsigned int page,
				    const struct ra887x_op *op)
{
	const struct drm_rect screen = { 0, 0, chip->geometry.width, chip->geometry.height };
	struct drm_rect source = op->rect;

	if (!ra887x_can(chip->costs, op->kind) || !drm_rect_visible(&op->rect) ||
	    !ra887x_rect_contains(&screen, &op->rect))
		return false;
	if (op->kind != RA887X_COPY)
		return true;

	drm_rect_translate(&source, op->from.dx, op->from.dy);
	return ra887x_rect_contains(&screen, &source) && op->from.page < chip->geometry.pages &&
	       (op->from.page != page || chip->geometry.pages == 1);
}

static inline void plan_chip_draw(struct plan_chip *chip, const struct ra887x_plan *plan,
				  const struct ra887x_op *op)
{
	const u32 *colour = op->palette.colour;
	unsigned int spare = chip->geometry.pages;
	int x, y;

	for (y = op->rect.y1; y < op->rect.y2; y++) {
		for (x = op->rect.x1; x < op->rect.x2; x++) {
			u32 pixel = ra887x_pixel(&plan->frame, x, y);

			if (op->kind == RA887X_FILL)
				pixel = colour[0];
			else if (op->kind == RA887X_EXPAND)
				pixel = colour[pixel == colour[1]];
			else if (op->kind == RA887X_COPY)
				pixel = *plan_chip_pixel(chip, op->from.page, x + op->from.dx,
							 y + op->from.dy);
			*plan_chip_pixel(chip, spare, x, y) = pixel;
		}
	}

	for (y = op->rect.y1; y < op->rect.y2; y++)
		memcpy(plan_chip_pixel(chip, plan->page, op->rect.x1, y),
		       plan_chip_pixel(chip, spare, op->rect.x1, y),
		       drm_rect_width(&op->rect) * sizeof(u32));
}

/* An upload may take in any pixel of the frame, so all of it has to be right. */
static inline bool plan_frame_equals(const struct ra887x_frame *frame, const u32 *wanted)
{
	int x, y;

	for (y = 0; y < frame->height; y++)
		for (x = 0; x < frame->width; x++)
			if (ra887x_pixel(frame, x, y) != *wanted++)
				return false;
	return true;
}

/* Returns whether every operation is allowed, and the plan's page then holds @wanted. */
static inline bool plan_chip_run(struct plan_chip *chip, const struct ra887x_plan *plan,
				 const u32 *wanted)
{
	unsigned int i;

	if (plan->page >= chip->geometry.pages)
		return false;
	if (plan->count && !plan_frame_equals(&plan->frame, wanted))
		return false;

	for (i = 0; i < plan->count; i++) {
		if (!plan_chip_allows(chip, plan->page, &plan->ops[i]))
			return false;
		plan_chip_draw(chip, plan, &plan->ops[i]);
	}
	return !memcmp(plan_chip_pixel(chip, plan->page, 0, 0), wanted,
		       chip->geometry.width * chip->geometry.height * sizeof(u32));
}

/* Gives the planner the @damage of @picture, as a commit does, and has it plan the base. */
static inline const struct ra887x_plan *plan_base_of(struct ra887x_planner *planner,
						     const u32 *picture,
						     const struct drm_rect *damage,
						     unsigned int clips)
{
	const struct ra887x_frame *frame = ra887x_plan_begin(planner, damage, clips);
	unsigned int i;
	int x, y;

	for (i = 0; i < clips; i++)
		for (y = damage[i].y1; y < damage[i].y2; y++)
			for (x = damage[i].x1; x < damage[i].x2; x++)
				ra887x_put_pixel(frame, x, y, picture[y * frame->width + x]);
	return ra887x_plan_base(planner, damage, clips);
}

static inline const struct ra887x_plan *plan_picture(struct ra887x_planner *planner,
						     const u32 *picture,
						     const struct drm_rect *damage,
						     unsigned int clips)
{
	const struct ra887x_plan *plan = plan_base_of(planner, picture, damage, clips);

	ra887x_plan_rest(planner);
	return plan;
}

static inline u32 plan_cost(const struct ra887x_plan *plan)
{
	unsigned int i;
	u32 cost = 0;

	for (i = 0; i < plan->count; i++)
		cost += plan->ops[i].cost;
	return cost;
}

#endif
