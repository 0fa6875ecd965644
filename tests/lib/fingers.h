/* SPDX-License-Identifier: GPL-2.0 */
/* Puts fingers on the touch model, and reads the contacts that evdev reports. */
#ifndef TESTS_FINGERS_H
#define TESTS_FINGERS_H

#include <linux/input.h>

#include "board.h"

#define MAX_SLOTS 16

struct contact {
	int tracking_id;	/* -1 while the slot is empty */
	int x, y;
};

struct screen {
	int fd;
	const char *device;	/* in sysfs */
	const char *status;	/* our driver's file in debugfs */
	int points, width, height;
	struct input_absinfo x, y;

	int slot;
	struct contact contacts[MAX_SLOTS];
	bool touching;
	/* Counted by screen_read() */
	int reports, landings, moves;
	long long stamp_us;	/* of the last report, on the clock of now_us() */
};

struct screen screen_of_module(const char *module);
/* An RA8875's on SPI. Its pixels are the ADC's counts. */
struct screen screen_of_resistive(void);
/* Puts a controller into its socket, with nothing describing it yet. */
struct screen screen_plug(const char *module);
void screen_open(struct screen *screen);
/* Plugs, describes with @properties added to the node, and opens, under our driver. */
struct screen screen_start(const char *module, const char *properties);
/* Describes the controller so that mainline's driver binds. */
void describe_for_mainline(const char *module);

void screen_read(struct screen *screen);
int screen_count(struct screen *screen);
/* "X,Y X,Y ...", in pixels of a width x height screen, sorted by X */
char *screen_contacts(struct screen *screen);
bool screen_has(struct screen *screen, const char *contacts);

/* Each gives the driver time to report. "ID X Y ..." */
__printf(1, 2) void fingers(const char *format, ...);
/* A frame in hex, whose last byte fills the rest */
__printf(1, 2) void raw_frame(const char *format, ...);
/* Puts @count fingers down, @step along a drag; returns the contacts to expect. */
char *spread_fingers(int count, int step);

void check_contacts(const char *file, int line, struct screen *screen, const char *wanted);
#define CHECK_CONTACTS(screen, wanted) check_contacts(__FILE__, __LINE__, screen, wanted)

#endif
