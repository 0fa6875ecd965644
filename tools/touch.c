// SPDX-License-Identifier: GPL-2.0
/* panelkit touch: draws a cross under each finger, and a dotted trail behind it. */

#include "screen.h"

#define TRAIL_LENGTH 1024

static const uint32_t slot_colours[] = {
	0xff4040, 0x40ff40, 0x6060ff, 0xffff40, 0xff40ff, 0x40ffff, 0xff9020, 0x9040ff, 0x20b080,
	0xffffff,
};

struct trail {
	struct {
		int x, y;
		uint32_t colour;
	} dots[TRAIL_LENGTH];
	unsigned int count;
};

/* Maps the device's declared range to the whole screen, as a compositor does. */
static int to_pixels(const struct touchscreen *touchscreen, int code, int value, int pixels)
{
	const struct input_absinfo *axis = libevdev_get_abs_info(touchscreen->evdev, code);

	return (int64_t)(value - axis->minimum) * pixels / (axis->maximum - axis->minimum + 1);
}

static void draw_fingers(struct canvas *canvas, const struct touchscreen *touchscreen,
			 struct trail *trail)
{
	int scale = text_scale(canvas), at[2];

	draw_box(canvas, 0, 0, canvas->width, canvas->height, BLACK);
	draw_centred(canvas, canvas->width / 2, canvas->height / 2, scale, GREY,
		     "TOUCH THE SCREEN");
	for (unsigned int i = 0; i < trail->count && i < TRAIL_LENGTH; i++)
		draw_box(canvas, trail->dots[i].x - 1, trail->dots[i].y - 1, 3, 3,
			 trail->dots[i].colour);

	for (int slot = 0; slot < libevdev_get_num_slots(touchscreen->evdev); slot++) {
		uint32_t colour = slot_colours[slot % ARRAY_SIZE(slot_colours)];
		char label[40];
		int x, y;

		if (!touchscreen_finger(touchscreen, slot, at))
			continue;
		x = to_pixels(touchscreen, ABS_MT_POSITION_X, at[0], canvas->width);
		y = to_pixels(touchscreen, ABS_MT_POSITION_Y, at[1], canvas->height);

		draw_cross(canvas, x, y, 20 * scale, colour);
		snprintf(label, sizeof(label), "%d: %d,%d", slot, at[0], at[1]);
		draw_text(canvas, x + 4 * scale, y - 20 * scale, scale, colour, label);
		trail->dots[trail->count % TRAIL_LENGTH].x = x;
		trail->dots[trail->count % TRAIL_LENGTH].y = y;
		trail->dots[trail->count++ % TRAIL_LENGTH].colour = colour;
	}
}

int touch_main(const struct options *options)
{
	struct touchscreen touchscreen = touchscreen_open(options->input);
	struct screen screen = screen_open(options->card);
	int64_t deadline = deadline_after(options->seconds);
	size_t size = screen.canvas.stride * screen.canvas.height * sizeof(uint32_t);
	struct canvas hidden = screen.canvas;
	static struct trail trail;
	bool stale = true;

	/* Draw in a second buffer. Drawing in the displayed one would flicker. */
	hidden.pixels = malloc(size);
	if (!hidden.pixels)
		quit(EXIT_UNABLE, "out of memory");
	fputs("Drawing each finger. Ctrl-C ends it.\n", stderr);

	while (!time_is_up(deadline)) {
		if (stale && !libevdev_has_event_pending(touchscreen.evdev)) {
			draw_fingers(&hidden, &touchscreen, &trail);
			memcpy(screen.canvas.pixels, hidden.pixels, size);
			screen_flush(&screen);
			stale = false;
		}
		stale |= touchscreen_read(&touchscreen);
	}
	return EXIT_OK;
}
