/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Definitions that all of the panelkit command shares.
 *
 * Each file calls only those in later rows:
 *
 *   main.c
 *   doctor.c, pattern.c, touch.c, calibrate.c      one for each command
 *   doctor-display.c, doctor-touch.c
 *   doctor-lvds.c
 *   report.c, canvas.c, screen.c, touchscreen.c
 *   devicetree.c
 *   system.c
 */
#ifndef PANELKIT_H
#define PANELKIT_H

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define ARRAY_SIZE(array) (sizeof(array) / sizeof(*(array)))
#define __printf(a, b) __attribute__((__format__(printf, a, b)))

enum exit_code {
	EXIT_OK,
	EXIT_FAULT,
	EXIT_USAGE,
	EXIT_UNABLE,
};

struct options {
	const char *card;
	const char *input;
	const char *output;
	int width, height;
	int seconds;	/* -1 if not given */
	bool json;
};

int doctor_main(const struct options *options);
int pattern_main(const struct options *options);
int touch_main(const struct options *options);
int calibrate_main(const struct options *options);

/* system.c. The command runs only briefly, so it never frees a string. */
_Noreturn __printf(2, 3) void quit(enum exit_code code, const char *format, ...);
/* Like sprintf(), into a new string */
__printf(1, 2) char *text(const char *format, ...);
/* Returns a file's content, or NULL. Without @size, a final newline is removed. */
char *read_text(const char *path, size_t *size);
long read_number(const char *path, long fallback);
bool exists(const char *path);
/* Returns the paths that match a glob pattern, followed by NULL. */
__printf(1, 2) char **find_paths(const char *format, ...);
bool same_file(const char *a, const char *b);
/* Resolves all links in @path, and returns the last component, or NULL. */
char *link_name(const char *path);
/* Returns the rest of the first line that starts with @key, or NULL. */
char *line_after(const char *lines, const char *key);
/* Returns the kernel's last warning or error about a device in sysfs, or NULL. */
char *last_kernel_warning(const char *device);
/* Returns the value of @name in the touch driver's debugfs file, or NULL. */
char *touch_status(const char *device, const char *name);
int64_t now_ms(void);
/* Returns a deadline, none if @seconds is negative, and catches SIGINT and SIGTERM. */
int64_t deadline_after(int seconds);
/* Returns true after the deadline or one of those signals. */
bool time_is_up(int64_t deadline);

/* devicetree.c */
#define DEVICETREE "/sys/firmware/devicetree/base"

uint32_t node_cell(const char *node, const char *property, uint32_t fallback);
bool node_has(const char *node, const char *property);
bool node_is_resistive(const char *node);
/* Returns true if @node has @compatible. @node may be NULL. */
bool node_is(const char *node, const char *compatible);
const char *node_by_phandle(uint32_t phandle);
/* Returns the node at the other end of @node's first graph port, or NULL. */
const char *node_upstream(const char *node);

#endif
