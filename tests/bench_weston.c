// SPDX-License-Identifier: GPL-2.0
/* A real Weston session on our controller driver and on panel-mipi-dbi. */

#include <fcntl.h>
#include <unistd.h>

#include "lib/display.h"
#include "lib/fingers.h"
#include "lib/weston.h"

/* Slowly enough for either driver to send every frame */
#define STEP_MS	700
#define STEPS	20
#define COLUMNS	70

static void type_line(int terminal)
{
	char line[COLUMNS];

	for (int i = 0; i < COLUMNS; i++)
		line[i] = i == COLUMNS - 1 ? '\n' : random_below(6) ? 'a' + random_below(26) : ' ';
	CHECK(write(terminal, line, COLUMNS) == COLUMNS);
}

static void print_bytes_per_step(void)
{
	printf(" %lld |", sim_get("spi/bytes") / STEPS);
	sim_set("spi/bytes", 0);
}

static void drag(int *x, int *y, int right, int down)
{
	for (int i = 0; i < STEPS; i++) {
		*x += right;
		*y += down;
		fingers("0 %d %d", *x, *y);
		sleep_ms(STEP_MS);
	}
	print_bytes_per_step();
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

TEST_EACH(bench_weston, bytes_per_step, "ra887x panel-mipi-dbi")
{
	int terminal, x, y;

	screen_plug("wks");
	if (is(variant, "ra887x")) {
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

	printf("| Driver | A line scrolls | Dragged 4 down | Dragged 6 right, 2 up |\n"
	       "|---|--:|--:|--:|\n");
	printf("| %s |", variant);
	sim_set("spi/bytes", 0);
	for (int i = 0; i < STEPS; i++) {
		type_line(terminal);
		sleep_ms(STEP_MS);
	}
	print_bytes_per_step();

	find_title_bar(&x, &y);
	fingers("0 %d %d", x, y);
	sleep_ms(STEP_MS);
	sim_set("spi/bytes", 0);
	drag(&x, &y, 0, 4);
	drag(&x, &y, 6, -2);
	fingers("");
	printf("\n");

	if (is(variant, "ra887x"))
		shell("screenshot weston");
	weston_stop();
}
