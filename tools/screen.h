/* SPDX-License-Identifier: GPL-2.0 */
/* Drawing, display and touch input, for the commands that take over the screen. */
#ifndef SCREEN_H
#define SCREEN_H

#include <libevdev/libevdev.h>

#include "panelkit.h"

#define WHITE	0xffffff
#define GREY	0x808080
#define BLACK	0x000000

#define GLYPH_WIDTH	6
#define GLYPH_HEIGHT	7

struct canvas {
	int width, height;
	int stride;		/* in pixels */
	uint32_t *pixels;
};

struct screen {
	struct canvas canvas;
	int fd;
	uint32_t fb;
};

struct touchscreen {
	struct libevdev *evdev;
	const char *device;	/* in sysfs */
};

/* canvas.c. All drawing is clipped to the canvas. */
void draw_box(struct canvas *canvas, int x, int y, int width, int height, uint32_t colour);
void draw_cross(struct canvas *canvas, int x, int y, int arm, uint32_t colour);
/* The font has capitals, digits, comma and colon. Each dot is @scale pixels wide. */
void draw_text(struct canvas *canvas, int x, int y, int scale, uint32_t colour, const char *string);
void draw_centred(struct canvas *canvas, int x, int y, int scale, uint32_t colour,
		  const char *string);
int text_scale(const struct canvas *canvas);

/* screen.c. The console comes back when the command ends. */
struct screen screen_open(const char *card);
void screen_flush(const struct screen *screen);

/* touchscreen.c */
struct touchscreen touchscreen_open(const char *path);
bool touchscreen_has_node(const struct touchscreen *touchscreen);
/* Waits briefly for the next input report. Returns true if one was read. */
bool touchscreen_read(struct touchscreen *touchscreen);
bool touchscreen_finger(const struct touchscreen *touchscreen, int slot, int position[2]);

#endif
