/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The update planner. It takes a new frame and its damage, and returns a list of
 * drawing operations that produces exactly that frame in as little time as it can
 * find. A "page" is a framebuffer in the chip's memory; the planner keeps a copy of
 * each.
 *
 * The planner accesses no hardware and allocates no memory. Its run time is
 * proportional to the number of pixels. plan.c describes the algorithm.
 */
#ifndef RA887X_PLAN_H
#define RA887X_PLAN_H

#include "ops.h"

/*
 * One page is displayed, one waits for the vsync and one is drawn on. Any others
 * are a cache.
 */
#define RA887X_WORKING_PAGES	3
#define RA887X_MAX_PAGES	16

/**
 * struct ra887x_plan - how to show one frame
 * @frame: the new frame's pixels
 * @page: the page to draw on, and to display afterwards
 * @ops: the operations, in order
 * @count: number of @ops
 * @early: number of @ops that may be drawn before ra887x_plan_rest() has completed the plan
 */
struct ra887x_plan {
	struct ra887x_frame frame;
	unsigned int page;
	struct ra887x_op *ops;
	unsigned int count;
	unsigned int early;
};

/**
 * struct ra887x_geometry - the screen to plan for
 * @width: in pixels
 * @height: in pixels
 * @deep: pixels have 32 bits instead of 16; see &struct ra887x_frame
 * @pages: number of pages in the chip's memory
 */
struct ra887x_geometry {
	int width;
	int height;
	bool deep;
	unsigned int pages;
};

struct ra887x_planner;

size_t ra887x_planner_size(const struct ra887x_geometry *geometry);

/*
 * @memory must be zeroed and have ra887x_planner_size() bytes. The planner keeps
 * the @costs pointer, and the caller may change the costs between two plans.
 */
struct ra887x_planner *ra887x_planner_init(void *memory, const struct ra887x_geometry *geometry,
					   const struct ra887x_costs *costs);

/*
 * Call this when the chip has lost its memory, and no plan is in use. The next plan
 * draws the whole screen.
 */
void ra887x_planner_forget(struct ra887x_planner *planner);

/*
 * Returns a frame with the last picture in it. The caller must overwrite every
 * pixel of the @clips rectangles in @damage, and then pass the same rectangles to
 * ra887x_plan_base(). They must lie within the screen.
 */
const struct ra887x_frame *ra887x_plan_begin(struct ra887x_planner *planner,
					     const struct drm_rect *damage, unsigned int clips);

/*
 * Starts the plan for the frame. Its @frame, its @page and its @early operations are final,
 * and another thread may read them from now on. The planner keeps the @damage pointer until
 * the plan is complete.
 */
const struct ra887x_plan *ra887x_plan_base(struct ra887x_planner *planner,
					   const struct drm_rect *damage, unsigned int clips);

/*
 * Completes the plan. It stays valid while the next is made, until ra887x_plan_begin() is
 * called for the one after that.
 */
void ra887x_plan_rest(struct ra887x_planner *planner);

#endif
