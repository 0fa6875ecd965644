/* SPDX-License-Identifier: GPL-2.0 */
/* Debian's toolkits, started by the lines of docs/toolkits.md. */
#ifndef TESTS_TOOLKITS_H
#define TESTS_TOOLKITS_H

#include "fingers.h"
#include "picture.h"

/* Guest time for a toolkit to load and draw */
#define TOOLKIT_START_MS 60000

/* The applications in tests/clients/apps show picture.png with this button on it. */
#define BUTTON		((struct rect) { 500, 100, 16, 16 })
#define BUTTON_AT_REST	0xff0000
#define BUTTON_TAPPED	0x00ff00

struct desk {
	struct screen screen;
	struct picture picture;		/* what picture.png holds */
	bool monitor;			/* another card and touch screen came first */
};

/* @variant is a module, such as "pt", or that and a monitor: "pt+hdmi". Nothing probes yet. */
struct desk desk_plug(const char *variant);
/* Describes the module, and starts udev. */
void desk_describe(const char *variant);
/* Both of those, and waits for the console */
struct desk desk_start(const char *variant);

/* Clears what the last test left. All toolkit programs are stopped when this test ends. */
void toolkits_prepare(void);
void toolkits_stop(void);
void toolkits_start_udev(void);
/* Runs a command among the toolkits, and returns what it printed. */
__printf(1, 2) char *in_toolkits(const char *format, ...);
/* The lines below the comment @title in the manual */
char *manual_lines(const char *title);
/* Starts those lines in the background, with their output in client_log(). */
void client_start(const char *title);
char *client_log(void);
/* Makes picture.png the whole of Plymouth's theme. */
void plymouth_use_picture(void);

/* Fails the test unless the lit panel comes to show @wanted. */
void wait_for_picture(const struct picture *wanted, int limit_ms);
/* The same for a picture that is known only by a test of it */
void wait_for_screen(bool (*is_right)(const struct picture *shown), int limit_ms);
void tap(int x, int y);

#endif
