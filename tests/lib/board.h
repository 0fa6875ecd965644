/* SPDX-License-Identifier: GPL-2.0 */
/* Controls the virtual board from a test in the guest. */
#ifndef TESTS_BOARD_H
#define TESTS_BOARD_H

#include "../../sim/pins.h"
#include "harness.h"

#define SIM "/sys/kernel/debug/sim/"

/* For the node of a display or a touch controller */
#define NO_INTERRUPT	"/delete-property/ interrupts;"
#define NO_VDD_OR_RESET	"/delete-property/ vdd-supply; /delete-property/ reset-gpios;"
#define NO_IRQ_GPIOS	"/delete-property/ irq-gpios;"
#define IRQ_GPIOS	text("irq-gpios = <&gpio %d 1>;", PIN_CTP_INT)

/* @name is a path below SIM. */
long long sim_get(const char *name);
bool sim_flag(const char *name);
void sim_set(const char *name, long long value);
char *sim_read(const char *name);
__printf(2, 3) void sim_write(const char *name, const char *format, ...);
bool sim_pin(unsigned int pin);

/* Has the whole run been given a habit with this in its name? */
bool board_has_habit(const char *name);
bool board_has_expander(void);

/* Applies sim/dts/FRAGMENT.dtsi for each word of @fragments, then @changes, and lets it probe. */
void board_describe(const char *fragments, const char *changes);
/* The same, but drivers that are not loaded stay so. */
void board_describe_only(const char *fragments, const char *changes);
/* Each of @h and @v is "active/front/sync/back". */
char *timing_node(unsigned int clock, const char *h, const char *v, const char *more);
void board_forget(void);
/* For a mainline driver under comparison: rules that it breaks do not fail the test. */
void board_forgive_and_clean_up(const char *unused);
void board_clean_up(const char *unused);

/* Displays that probe from now until the test ends get no fbdev. */
void switch_console_off(void);

/* load() and rebind() return when all probes have ended, asynchronous ones included. */
void load(const char *module);
void unload(const char *module);
bool is_bound(const char *device);
void unbind(const char *device);
void rebind(const char *device);
/* Probes with the nth allocation failing. Returns how many allocations it made, up to nth. */
unsigned int rebind_short_of_memory(const char *device, unsigned int nth);

/* Returns the rules broken so far, and clears them so that they do not fail the test. */
char *forgive(void);
/* What the kernel has logged since the last call */
char *kernel_log(void);
unsigned int count_lines_with(const char *lines, const char *part);
/* The text after "NAME: " in a file of such lines, and that as a number */
char *field_text(const char *path, const char *name);
long long field(const char *path, const char *name);

/* Suspends to idle until the clock or anything else wakes; returns the milliseconds. */
int suspend_until_woken(unsigned int seconds);
/* The same, but only the clock may wake it. */
int suspend_for(unsigned int seconds);
void start_udev(void);
void check_no_leak(void);

#endif
