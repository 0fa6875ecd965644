/* SPDX-License-Identifier: GPL-2.0 */
/* Pictures in memory, and what the board's screen shows. */
#ifndef TESTS_PICTURE_H
#define TESTS_PICTURE_H

#include "harness.h"

struct rect {
	int x, y, width, height;
};

struct picture {
	int width, height;
	uint32_t *pixels;	/* 0x00RRGGBB */
};

#define RGB565_BITS 0xf8fcf8
#define RGB888_BITS 0xffffff

static inline uint32_t *pixel(const struct picture *picture, int x, int y)
{
	return &picture->pixels[y * picture->width + x];
}

struct picture picture_new(int width, int height);
struct rect whole(const struct picture *picture);
void paint_solid(struct picture *picture, struct rect area, uint32_t colour);
void paint_noise(struct picture *picture, struct rect area);
/* Smooth, with grain */
void paint_photo(struct picture *picture, struct rect area);
/* Made-up glyphs in cells of 8x16 */
void paint_text(struct picture *picture, struct rect area, uint32_t ink, uint32_t paper);
/* Moves the content down, or up if negative; returns the part that is left to paint. */
struct rect scroll(struct picture *picture, struct rect area, int rows);

/* What the controller's model scans out */
struct picture scanout(void);
/* That, or for an LVDS panel QEMU's own view of the PL111's output */
struct picture picture_shown(void);
struct picture read_ppm(const char *path);
/* @rotation is how the panel is mounted, as in the devicetree. */
bool pictures_match(const struct picture *shown, const struct picture *drawn, uint32_t bits,
		    int rotation, bool complain);

#endif
