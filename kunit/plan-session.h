/* SPDX-License-Identifier: GPL-2.0 */
/*
 * A made-up session of drawing, planned and checked frame by frame. KUnit makes
 * its choices with a seeded generator, and libFuzzer with its input.
 */
#ifndef PANELKIT_KUNIT_PLAN_SESSION_H
#define PANELKIT_KUNIT_PLAN_SESSION_H

#include "plan-chip.h"

#define SESSION_MAX_WIDTH	150
#define SESSION_MAX_HEIGHT	90
#define SESSION_MAX_PIXELS	(SESSION_MAX_WIDTH * SESSION_MAX_HEIGHT)
#define SESSION_MAX_PAGES	6
#define SESSION_HISTORY		4
#define SESSION_MAX_CLIPS	4
#define SESSION_MAX_OPS		256

struct session {
	/* Returns a number below @limit. */
	u32 (*choose)(struct session *session, u32 limit);
	struct ra887x_costs costs;
	struct plan_chip chip;
	struct ra887x_planner *planner;
	u32 grain;

	/* The newest picture is history[frames % SESSION_HISTORY]. */
	u32 history[SESSION_HISTORY][SESSION_MAX_PIXELS];
	unsigned int frames;
	/* As in the driver, a plan is carried out only after the next one is made. */
	const struct ra887x_plan *waiting;
	u32 memory[(SESSION_MAX_PAGES + 1) * SESSION_MAX_PIXELS];

	struct ra887x_op early[SESSION_MAX_OPS];

	unsigned int ops[RA887X_OP_KINDS];
	unsigned int early_ops;
};

static inline u32 *session_picture(struct session *session, unsigned int age)
{
	return session->history[(session->frames - age) % SESSION_HISTORY];
}

/* Afterwards the caller sets session->planner up, for session->chip.geometry. */
static inline void session_choose_board(struct session *session)
{
	struct ra887x_price *price = session->costs.of;
	bool deep = session->choose(session, 2);
	int kind;

	session->chip.geometry.width = 16 + session->choose(session, SESSION_MAX_WIDTH - 15);
	session->chip.geometry.height = 16 + session->choose(session, SESSION_MAX_HEIGHT - 15);
	session->chip.geometry.pages = 1 + session->choose(session, SESSION_MAX_PAGES);
	session->chip.geometry.deep = deep;
	session->chip.costs = &session->costs;
	session->chip.memory = session->memory;
	plan_chip_reset(&session->chip);

	for (kind = 0; kind < RA887X_OP_KINDS; kind++) {
		price[kind].setup = 1 << session->choose(session, 10);
		price[kind].rate = 1 + session->choose(session, 64);
		price[kind].align = 1 << session->choose(session, 4);
		if (kind != RA887X_UPLOAD && !session->choose(session, 6))
			price[kind].setup = 0;
	}
	price[RA887X_UPLOAD].rate = (2 + deep) << RA887X_RATE_SHIFT;
	session->costs.refresh = 1 << (10 + session->choose(session, 8));
	session->costs.transposed = session->choose(session, 2);
}

static inline struct drm_rect session_choose_rect(struct session *session)
{
	const struct ra887x_geometry *geometry = &session->chip.geometry;
	struct drm_rect rect = { 0, 0, geometry->width, geometry->height };

	if (session->choose(session, 4)) {
		rect.x1 = session->choose(session, session->choose(session, rect.x2) + 1);
		rect.y1 = session->choose(session, session->choose(session, rect.y2) + 1);
		rect.x2 -= session->choose(session, rect.x2 - rect.x1);
		rect.y2 -= session->choose(session, rect.y2 - rect.y1);
	}
	return rect;
}

static inline u32 session_noise(struct session *session)
{
	session->grain = session->grain * 1664525 + 1013904223;
	return session->grain >> (session->chip.geometry.deep ? 8 : 16);
}

/* One of: noise, few colours, a pattern, scattered dots, or an earlier picture, perhaps moved */
static inline void session_draw(struct session *session, const struct drm_rect *rect)
{
	int width = session->chip.geometry.width, height = session->chip.geometry.height, x, y;
	u32 how = session->choose(session, 8), colours = 1 + session->choose(session, 3);
	const u32 *old = session_picture(session, 1 + session->choose(session, 2));
	int dx = how == 4 ? 0 : (int)session->choose(session, 41) - 20;
	int dy = how == 4 ? 0 : (int)session->choose(session, 41) - 20;
	u32 *picture = session_picture(session, 0);

	for (y = rect->y1; y < rect->y2; y++) {
		for (x = rect->x1; x < rect->x2; x++) {
			u32 *pixel = &picture[y * width + x], noise = session_noise(session);

			if (how == 1)
				*pixel = dx + 20 + noise % colours;
			else if (how == 2)
				*pixel = (x + dx + 20) / 8 % colours + (y + dy + 20) % 7 * 3;
			else if (how == 3)
				*pixel = noise % 50 ? *pixel : noise;
			else if (how && x + dx >= 0 && x + dx < width && y + dy >= 0 &&
				 y + dy < height)
				*pixel = old[(y + dy) * width + x + dx];
			else
				*pixel = noise;
		}
	}
}

static inline u32 session_cost(const struct session *session, enum ra887x_op_kind kind,
			       const struct drm_rect *rect)
{
	const struct ra887x_price *price = &session->costs.of[kind];
	u32 along = session->costs.transposed ? drm_rect_height(rect) : drm_rect_width(rect);

	return price->setup + (round_up(along, price->align) * (ra887x_area(rect) / along) *
			       price->rate >> RA887X_RATE_SHIFT);
}

/* Uploads of the damage, and what it takes to bring another page up to date */
static inline u32 session_plain_cost(const struct session *session, const struct drm_rect *damage,
				     unsigned int clips, bool other_page)
{
	const struct ra887x_geometry *geometry = &session->chip.geometry;
	const struct drm_rect screen = { 0, 0, geometry->width, geometry->height };
	u32 cost = 0;

	while (clips--)
		cost += session_cost(session, RA887X_UPLOAD, damage++);
	if (other_page)
		cost += session_cost(session, ra887x_can(&session->costs, RA887X_COPY) ?
					      RA887X_COPY : RA887X_UPLOAD, &screen);
	return cost;
}

/* Returns whether the early operations of @plan have stayed as they were. */
static inline bool session_finish_plan(struct session *session, const struct ra887x_plan *plan)
{
	unsigned int early = plan->early;

	memcpy(session->early, plan->ops, early * sizeof(*plan->ops));
	ra887x_plan_rest(session->planner);
	session->early_ops += early;
	return plan->count >= early &&
	       !memcmp(session->early, plan->ops, early * sizeof(*plan->ops));
}

/* Draws and plans one more frame. Returns what is wrong, or NULL. */
static inline const char *session_step(struct session *session)
{
	unsigned int clips = 1 + session->choose(session, SESSION_MAX_CLIPS), i;
	const struct ra887x_plan *waiting = session->waiting, *plan;
	struct drm_rect damage[SESSION_MAX_CLIPS];

	session->frames++;
	memcpy(session_picture(session, 0), session_picture(session, 1), sizeof(*session->history));
	for (i = 0; i < clips; i++) {
		damage[i] = session_choose_rect(session);
		if (session->choose(session, 8))
			session_draw(session, &damage[i]);
	}

	if (!session->choose(session, 24)) {
		plan_chip_reset(&session->chip);
		ra887x_planner_forget(session->planner);
		waiting = NULL;
	}

	plan = plan_base_of(session->planner, session_picture(session, 0), damage, clips);
	if (!session_finish_plan(session, plan))
		return "an operation changes after the chip may have drawn it";
	if (plan->early && waiting && plan->page == waiting->page)
		return "half a frame may be drawn on the displayed page";

	session->waiting = plan;
	for (i = 0; i < plan->count; i++)
		session->ops[plan->ops[i].kind]++;

	if (!waiting)
		return NULL;
	if (!plan_chip_run(&session->chip, waiting, session_picture(session, 1)))
		return "a plan gives a wrong picture";
	if (plan_cost(plan) >
	    session_plain_cost(session, damage, clips, plan->page != waiting->page))
		return "a plan is slower than plain uploads";
	return NULL;
}

#endif
