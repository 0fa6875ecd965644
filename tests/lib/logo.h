/* SPDX-License-Identifier: GPL-2.0 */
/*
 * A stand-in boot loader for the display controllers. It starts the chip, draws a logo
 * and lights it, before any driver is there. For the WKS module on SPI:
 *
 *	struct logo_loader loader = logo_loader("lt768x", LOGO_LARGE_PANEL);
 *
 *	sim_write("plug_display", "lt768x");
 *	logo = logo_show(&loader);
 *	board_describe("wks-spi", BOOT_ON("lcd_vdd"));
 */
#ifndef TESTS_LOGO_H
#define TESTS_LOGO_H

#include "loader.h"
#include "picture.h"

enum logo_panel {
	LOGO_LARGE_PANEL,	/* the WKS module's 1024x600; on an RA8875, 800x480 */
	LOGO_SMALL_PANEL,	/* 160x96, which keeps a test short */
	LOGO_ONE_LAYER_PANEL,	/* 488x96, too wide for an RA8875's second layer */
};

struct logo_timing {
	int active, front, sync, back;
};

struct logo_loader {
	const char *chip;
	int pixel_mhz;
	struct logo_timing h, v;
	int bits_per_pixel;
	int parallel_width;	/* 8 or 16, or 0 for SPI */
	int pwm_channel;
	int brightness;		/* up to 255; at 0 the PWM is left alone */
	bool drives_reset;	/* otherwise the line is left to its pull-up */
};

/* A loader for @chip on SPI, which a test may then change */
struct logo_loader logo_loader(const char *chip, enum logo_panel panel);
/* The panel-timing node for the mode that the loader sets */
char *logo_timing_node(const struct logo_loader *loader);

/* Switches the supply on and ends the reset, but sets nothing up. */
void logo_power_on(const struct logo_loader *loader);
/* Does all of it, from the supply to the backlight. Returns the picture. */
struct picture logo_show(const struct logo_loader *loader);
/* Writes one more register, to leave some other state. */
void logo_write(const struct logo_loader *loader, uint8_t reg, uint8_t value);
uint8_t logo_read(const struct logo_loader *loader, uint8_t reg);

#endif
