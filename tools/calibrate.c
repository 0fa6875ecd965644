// SPDX-License-Identifier: GPL-2.0
/*
 * panelkit calibrate: finds the order, direction and range of the touch axes.
 *
 * The user taps four crosses, each 15 % from the screen's edges. Each tap is
 * converted back to the controller's raw position. A raw axis belongs to the screen
 * direction in which it changes most, and the distance between the crosses is 70 %
 * of its range.
 *
 * For example, raw X is 680 at the left crosses and 120 at the right ones. So X is
 * horizontal and inverted. Its range is 560 / 0.7 = 800 wide and centred on 400,
 * which gives touchscreen-size-x = <800> and touchscreen-inverted-x.
 */

#include "screen.h"

#define TARGETS		4
#define INSET_PERCENT	15
#define DEFAULT_SECONDS	120
/* Taps are not exact, so a result this close to a common size is rounded to that size. */
#define SNAP_PERCENT	4
/* How far the taps may be from the corners of a rectangle */
#define SKEW_PERCENT	15
/* A tap ends after this time with no finger. A resting finger is reported every 100 ms. */
#define QUIET_MS	400

struct axis {
	bool is_vertical;	/* on the screen */
	bool inverted;
	int min, size;
};

/* A resistive screen has no common size, and reports positions beyond its range on the edge. */
static bool is_resistive(const struct touchscreen *touchscreen)
{
	return node_is_resistive(text("%s/of_node", touchscreen->device));
}

/* Undoes the inversion and the swap that the kernel applies for the current devicetree. */
static void to_raw(const struct touchscreen *touchscreen, const int reported[2], int raw[2])
{
	char *node = text("%s/of_node", touchscreen->device);
	bool swapped = node_has(node, "touchscreen-swapped-x-y");

	for (int axis = 0; axis < 2; axis++) {
		int from = axis ^ swapped;

		raw[axis] = reported[from];
		if (node_has(node, text("touchscreen-inverted-%c", "xy"[axis])))
			raw[axis] = libevdev_get_abs_maximum(touchscreen->evdev,
							     ABS_MT_POSITION_X + from) +
				    node_cell(node, text("touchscreen-min-%c", "xy"[axis]), 0) -
				    raw[axis];
	}
}

/*
 * A tap beyond the declared range causes no event, but the driver shows its
 * position in debugfs. Returns true, and sets @raw, if there has been a new one.
 */
static bool read_out_of_range(const struct touchscreen *touchscreen, int *count, int raw[2])
{
	char *line = touch_status(touchscreen->device, "out_of_range");
	int before = *count, at[2];

	if (!line || sscanf(line, "%d, the last at %d,%d", count, &at[0], &at[1]) != 3 ||
	    *count == before)
		return false;

	memcpy(raw, at, sizeof(at));
	return true;
}

static bool read_finger(struct touchscreen *touchscreen, int raw[2])
{
	int reported[2];

	touchscreen_read(touchscreen);
	for (int slot = 0; slot < libevdev_get_num_slots(touchscreen->evdev); slot++) {
		if (touchscreen_finger(touchscreen, slot, reported)) {
			to_raw(touchscreen, reported, raw);
			return true;
		}
	}
	return false;
}

/* Waits until a finger has touched and lifted, and returns its last position in @raw. */
static void wait_for_tap(struct touchscreen *touchscreen, int *outliers, int64_t deadline,
			 int raw[2])
{
	bool in_range = false, clamps = is_resistive(touchscreen), clamped = false;
	int64_t last_seen = 0;
	int at[2];

	while (!last_seen || now_ms() - last_seen < QUIET_MS) {
		if (time_is_up(deadline))
			quit(EXIT_FAULT, "no tap came; \"panelkit doctor\" can tell why");
		/* If a finger is in range, this is noise, unless the driver clamped it. */
		if (read_out_of_range(touchscreen, outliers, at) && (!in_range || clamps)) {
			memcpy(raw, at, sizeof(at));
			clamped = clamps;
			last_seen = now_ms();
		}
		if (read_finger(touchscreen, at)) {
			if (!clamped)
				memcpy(raw, at, sizeof(at));
			in_range = true;
			last_seen = now_ms();
		}
	}
}

static int snap_size(int size, const struct canvas *canvas)
{
	const int usual[] = { canvas->width, canvas->height, 480, 600, 800, 1024, 1280, 2048, 4096,
			      16384, 32768, 65536 };

	for (size_t i = 0; i < ARRAY_SIZE(usual); i++)
		if (abs(size - usual[i]) * 100 <= usual[i] * SNAP_PERCENT)
			return usual[i];
	return size;
}

/* Fits raw axis @which. The taps are top left, top right, bottom left and bottom right. */
static struct axis fit_axis(int taps[TARGETS][2], int which)
{
	int a = taps[0][which], b = taps[1][which], c = taps[2][which], d = taps[3][which];
	int across = (b + d - a - c) / 2, down = (c + d - a - b) / 2, middle = (a + b + c + d) / 4;
	struct axis axis = { .is_vertical = abs(down) > abs(across) };
	int along = axis.is_vertical ? down : across, sideways = axis.is_vertical ? across : down;
	int span = abs(along) * 100 / (100 - 2 * INSET_PERCENT);

	if (!span || (abs(sideways) + abs(a + d - b - c) / 2) * 100 > span * SKEW_PERCENT)
		quit(EXIT_FAULT, "the taps do not form a rectangle; try again, on the crosses");

	axis.inverted = along < 0;
	axis.min = middle > span / 2 ? middle - span / 2 : 0;
	axis.size = middle + span / 2;
	return axis;
}

static void snap_axis(struct axis *axis, const struct canvas *canvas)
{
	if (axis->min * 100 <= (axis->size - axis->min) * SNAP_PERCENT)
		axis->min = 0;
	axis->size = snap_size(axis->size, canvas);
}

static void print_properties(const struct axis axes[2])
{
	puts("/* In the touch node, in place of any size, min, inverted and swapped there: */");
	for (int i = 0; i < 2; i++) {
		printf("touchscreen-size-%c = <%d>;\n", "xy"[i], axes[i].size);
		if (axes[i].min)
			printf("touchscreen-min-%c = <%d>;\n", "xy"[i], axes[i].min);
		if (axes[i].inverted)
			printf("touchscreen-inverted-%c;\n", "xy"[i]);
	}
	if (axes[0].is_vertical)
		puts("touchscreen-swapped-x-y;");
}

int calibrate_main(const struct options *options)
{
	struct touchscreen touchscreen = touchscreen_open(options->input);
	struct screen screen = screen_open(options->card);
	int64_t deadline =
		deadline_after(options->seconds < 0 ? DEFAULT_SECONDS : options->seconds);
	struct canvas *canvas = &screen.canvas;
	int taps[TARGETS][2], scale = text_scale(canvas), outliers = 0;
	struct axis axes[2];

	if (!touchscreen_has_node(&touchscreen))
		fputs("This touch screen has no devicetree node, so no line can change it.\n",
		      stderr);
	else if (!touch_status(touchscreen.device, "out_of_range"))
		fputs("Without the driver's debugfs file, "
		      "a tap beyond the declared range is lost.\n",
		      stderr);
	read_out_of_range(&touchscreen, &outliers, taps[0]);

	for (int i = 0; i < TARGETS; i++) {
		int x = canvas->width * (i & 1 ? 100 - INSET_PERCENT : INSET_PERCENT) / 100;
		int y = canvas->height * (i & 2 ? 100 - INSET_PERCENT : INSET_PERCENT) / 100;

		draw_box(canvas, 0, 0, canvas->width, canvas->height, BLACK);
		draw_centred(canvas, canvas->width / 2, canvas->height / 2, scale, GREY,
			     text("TAP THE CROSS: %d OF %d", i + 1, TARGETS));
		draw_cross(canvas, x, y, 10 * scale, WHITE);
		screen_flush(&screen);
		fprintf(stderr, "Tap the cross at %d,%d\n", x, y);
		wait_for_tap(&touchscreen, &outliers, deadline, taps[i]);
	}

	for (int i = 0; i < 2; i++) {
		axes[i] = fit_axis(taps, i);
		if (!is_resistive(&touchscreen))
			snap_axis(&axes[i], canvas);
	}
	if (axes[0].is_vertical == axes[1].is_vertical)
		quit(EXIT_FAULT, "both axes run the same way; try again, on the crosses");

	print_properties(axes);
	return EXIT_OK;
}
