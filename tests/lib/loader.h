/* SPDX-License-Identifier: GPL-2.0 */
/* Puts the virtual board into the state in which a boot loader would hand it to Linux. */
#ifndef TESTS_LOADER_H
#define TESTS_LOADER_H

#include "board.h"
#include "picture.h"

/*
 * Makes a pin an output at this level, without the kernel's GPIO core. The models
 * see the edge. The pin stays so until a driver sets it, or the test ends.
 *
 * Call it after plugging the model in and before board_describe(). If the pin
 * switches a regulator-fixed, give that node BOOT_ON: without it, the regulator's
 * own probe drives the pin low.
 */
void loader_drive_pin(unsigned int pin, bool level);

#define BOOT_ON(label) "&" label " { regulator-boot-on; }; "

/*
 * The LVDS panels. A whole start is:
 *
 *	struct lvds_board board = { .module = "jt", .state = "lit" };
 *
 *	loader_run_lvds(&board);	power-on, and the boot loader
 *	loader_start_linux(&board);	the regulators probe
 *	shell("coldplug");		the panel's driver probes
 *	loader_release_host();		the transmitter and the display controller probe
 */
enum lvds_host {
	/* An output inside the SoC: the link runs until the first modeset restarts it. */
	HOST_RESTARTS_LINK,
	/* The same, but the link never stops. This also sets the driver's host_keeps_link. */
	HOST_KEEPS_LINK,
	/* A transmitter with a power-down GPIO: its driver's probe stops the link. */
	HOST_WITH_GPIO,
};

struct lvds_board {
	const char *module;	/* "jt" or "pt" */
	const char *state;	/* "off", "lit", "dark" (VDD and link) or "vdd" (VDD alone) */
	enum lvds_host host;
	bool pwm_backlight;	/* a pwm-backlight node, in place of the panel's own pwms */
	const char *changes;	/* optional: more devicetree source */
};

#define LOADER_DUTY_PERMILLE 600

/* Powers the module's model on, and runs the boot loader of sim/lvds-loader.c. */
void loader_run_lvds(const struct lvds_board *board);
/* Applies the devicetree as that boot loader passes it on. It loads no driver of ours. */
void loader_start_linux(const struct lvds_board *board);
/* Until this call, no driver binds to the transmitter, and so there is no DRM device. */
void loader_release_host(void);
/* The picture that the boot loader shows */
struct picture loader_logo(const char *module);

#endif
