/* SPDX-License-Identifier: GPL-2.0 */
/* Treats the four sides of a rectangle alike, so that one loop can grow any of them. */
#ifndef RA887X_PLAN_SIDES_H
#define RA887X_PLAN_SIDES_H

#include <drm/drm_rect.h>

enum ra887x_side { RA887X_LEFT, RA887X_TOP, RA887X_RIGHT, RA887X_BOTTOM, RA887X_SIDES };

/* Moves one side of @rect outwards, or inwards if @by is negative. */
static inline void ra887x_move_side(struct drm_rect *rect, enum ra887x_side side, int by)
{
	switch (side) {
	case RA887X_LEFT:
		rect->x1 -= by;
		break;
	case RA887X_TOP:
		rect->y1 -= by;
		break;
	case RA887X_RIGHT:
		rect->x2 += by;
		break;
	default:
		rect->y2 += by;
	}
}

/*
 * Returns the row or column that is @distance outside one side of @rect. A distance
 * of 0 gives the outermost line inside it.
 */
static inline struct drm_rect ra887x_line_at(const struct drm_rect *rect, enum ra887x_side side,
					     int distance)
{
	struct drm_rect line = *rect;

	ra887x_move_side(&line, side, distance);
	ra887x_move_side(&line, (side + 2) % RA887X_SIDES,
			 1 - (side % 2 ? drm_rect_height(&line) : drm_rect_width(&line)));
	return line;
}

#endif
