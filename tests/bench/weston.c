// SPDX-License-Identifier: GPL-2.0
/* The updates a second of a live Weston session, on our controller driver and panel-mipi-dbi. */

#include <fcntl.h>
#include <unistd.h>

#include "../lib/display.h"
#include "../lib/fingers.h"
#include "../lib/weston.h"
#include "../lib/witness.h"

/* Input comes faster than the panel's refresh, so that Weston always has something to draw. */
#define STEP_MS	12
#define RUN_MS	3000
#define COLUMNS	70

static void type_line(int terminal)
{
	char line[COLUMNS];

	for (int i = 0; i < COLUMNS; i++)
		line[i] = i == COLUMNS - 1 ? '\n' : random_below(6) ? 'a' + random_below(26) : ' ';
	CHECK(write(terminal, line, COLUMNS) == COLUMNS);
}

static int terminal, finger_x, finger_y;

static void scroll_terminal(int ms)
{
	type_line(terminal);
}

/* Back and forth, once a second */
static int swing(int ms)
{
	return 100 - abs(ms % 1000 - 500) / 5;
}

static void drag_down(int ms)
{
	fingers("0 %d %d", finger_x, finger_y + swing(ms));
}

static void drag_across(int ms)
{
	fingers("0 %d %d", finger_x + 2 * swing(ms), finger_y + swing(ms) / 2);
}

/* Ours counts the new pictures on the panel. The peer has no model, so its commands count. */
static void print_rate(bool ours, void (*step)(int ms))
{
	long long start = now_us();

	sim_set("spi/dbi_updates", 0);
	if (ours)
		witness_start();

	while (now_us() - start < RUN_MS * 1000) {
		step((now_us() - start) / 1000);
		sleep_ms(STEP_MS);
	}

	printf(" %.1f |", (ours ? witness_report()->count - 1 : sim_get("spi/dbi_updates")) * 1e6 /
			  (now_us() - start));
}

/* Weston places the window alike each time, so the peer, which shows nothing, reuses this. */
static void find_title_bar(int *x, int *y)
{
	if (exists(SIM "display/picture")) {
		struct picture shown = scanout();
		int at = 40 * shown.width, run = 0;

		for (; run < 300; at++) {
			CHECK(at < shown.width * shown.height);
			run = (shown.pixels[at] & 0xe0e0e0) == 0xe0e0e0 ? run + 1 : 0;
		}
		shell("echo %d %d >/tmp/title", at % shown.width - 150, at / shown.width + 10);
	}
	CHECK(sscanf(read_file("/tmp/title", NULL), "%d %d", x, y) == 2);
}

TEST_EACH(bench_weston, updates_a_second, "ra887x panel-mipi-dbi")
{
	bool ours = is(variant, "ra887x");

	screen_plug("wks");
	if (ours) {
		sim_write("plug_display", "lt768x");
		board_describe("wks-spi wks-touch", "");
	} else {
		mipi_dbi_start("wks-spi wks-touch");
	}

	weston_start("desktop-shell.so",
		     "[shell]\nbackground-image=/usr/share/weston/pattern.png\nclock-format=none\nstartup-animation=none\n");
	sleep_ms(5000);
	shell("rm -f /tmp/lines; mkfifo /tmp/lines; echo '#!/bin/sh\nexec cat /tmp/lines' "
	      ">/tmp/feed; chmod +x /tmp/feed");
	weston_run("weston-terminal --shell=/tmp/feed");
	terminal = open("/tmp/lines", O_WRONLY);
	for (int i = 0; i < 30; i++)
		type_line(terminal);
	sleep_ms(5000);

	printf("| Driver | A terminal scrolls | It is dragged up and down | And across |\n"
	       "|---|--:|--:|--:|\n");
	printf("| %s |", variant);
	print_rate(ours, scroll_terminal);
	sleep_ms(3000);

	find_title_bar(&finger_x, &finger_y);
	drag_down(0);
	sleep_ms(700);
	print_rate(ours, drag_down);
	print_rate(ours, drag_across);
	fingers("");
	printf("\n");

	if (ours)
		shell("screenshot weston");
	weston_stop();
}
