// SPDX-License-Identifier: GPL-2.0
/* panelkit pattern: draws a test picture in which each common fault looks different. */

#include <unistd.h>

#include "screen.h"

#define DARK_STEPS 32

static void draw_ramps(struct canvas *canvas, int left, int top, int width, int row, int scale)
{
	static const struct {
		const char *name;
		uint32_t unit;
	} ramps[] = {
		{ "RED", 0x010000 },
		{ "GREEN", 0x000100 },
		{ "BLUE", 0x000001 },
		{ "GREY", 0x010101 },
	};
	int label = 6 * GLYPH_WIDTH * scale;

	for (size_t i = 0; i < ARRAY_SIZE(ramps); i++, top += row) {
		draw_text(canvas, left, top + (row - GLYPH_HEIGHT * scale) / 2, scale, WHITE,
			  ramps[i].name);
		for (int x = label; x < width; x++)
			draw_box(canvas, left + x, top, 1, row - scale,
				 (x - label) * 256 / (width - label) * ramps[i].unit);
	}
}

/*
 * Draws dark greys that are one level apart, where the eye sees small steps best.
 * With six bits for each colour, every four bars look the same.
 */
static void draw_dark_steps(struct canvas *canvas, int left, int top, int width, int row, int scale)
{
	for (int step = 0; step < DARK_STEPS; step++) {
		int x = left + step * width / DARK_STEPS;

		draw_box(canvas, x, top, width / DARK_STEPS + 1, row, (32 + step) * 0x010101);
		draw_box(canvas, x, top + row, 1, 3 * scale, WHITE);
	}
}

static void draw_edges(struct canvas *canvas, int scale)
{
	int width = canvas->width, height = canvas->height;
	int inset_x = 42 * scale, inset_y = 9 * scale;

	draw_box(canvas, 0, 0, width, height, WHITE);
	draw_box(canvas, 1, 1, width - 2, height - 2, BLACK);
	draw_centred(canvas, inset_x, inset_y, scale, WHITE, "TOP LEFT    ");
	draw_centred(canvas, width - inset_x, inset_y, scale, WHITE, "   TOP RIGHT");
	draw_centred(canvas, inset_x, height - inset_y, scale, WHITE, "BOTTOM LEFT ");
	draw_centred(canvas, width - inset_x, height - inset_y, scale, WHITE, "BOTTOM RIGHT");
}

static void draw_pattern(struct canvas *canvas)
{
	int scale = text_scale(canvas), row = canvas->height / 12, middle = canvas->width / 2;
	int left = canvas->width / 16, width = canvas->width - 2 * left;

	draw_edges(canvas, scale);
	draw_centred(canvas, middle, 9 * scale, scale, WHITE,
		     text("%dX%d", canvas->width, canvas->height));
	draw_centred(canvas, middle, row * 3 / 2, scale, WHITE, "EACH RAMP RISES SMOOTHLY, ONCE");
	draw_ramps(canvas, left, 2 * row, width, row, scale);
	draw_centred(canvas, middle, row * 13 / 2, scale, WHITE,
		     "A STEP AT EACH TICK: 24 BITS, EVERY 4TH: 18");
	draw_dark_steps(canvas, left, 7 * row, width, 2 * row, scale);
	draw_centred(canvas, middle, 10 * row, scale, WHITE,
		     "A WHITE LINE RUNS ALONG ALL FOUR EDGES");
}

static void write_pattern(const struct options *options)
{
	struct canvas canvas = { options->width, options->height, options->width, NULL };
	FILE *file = fopen(options->output, "we");

	canvas.pixels = calloc(canvas.width * canvas.height, sizeof(*canvas.pixels));
	if (!file || !canvas.pixels)
		quit(EXIT_UNABLE, "%s: %m", options->output);
	draw_pattern(&canvas);

	fprintf(file, "P6\n%d %d\n255\n", canvas.width, canvas.height);
	for (int i = 0; i < canvas.width * canvas.height; i++)
		for (int shift = 16; shift >= 0; shift -= 8)
			putc_unlocked(canvas.pixels[i] >> shift, file);
	if (ferror(file) || fclose(file))
		quit(EXIT_UNABLE, "%s: %m", options->output);
}

int pattern_main(const struct options *options)
{
	struct screen screen;
	int64_t deadline;

	if (options->output) {
		write_pattern(options);
		return EXIT_OK;
	}

	screen = screen_open(options->card);
	draw_pattern(&screen.canvas);
	screen_flush(&screen);
	fputs("Showing the pattern. Ctrl-C ends it.\n", stderr);

	for (deadline = deadline_after(options->seconds); !time_is_up(deadline);)
		usleep(100000);
	return EXIT_OK;
}
