/* SPDX-License-Identifier: GPL-2.0 */
/* The kinds of update that the tests hold to a budget, and the benchmark measures. */
#ifndef TESTS_SCENES_H
#define TESTS_SCENES_H

#include "picture.h"

struct scene {
	const char *name;
	const char *title;
	int budget;	/* bus bytes at 1024x600 on an LT768x */
	void (*before)(struct picture *picture);
	/* Returns the damage, or an empty rectangle for none. NULL stands for the console. */
	struct rect (*change)(struct picture *picture);
};

extern const struct scene scenes[];
#define SCENES 8

/* Fills the console with lines of text, and then adds one more. */
void console_fill(int columns);
void console_add_line(int columns);

#endif
