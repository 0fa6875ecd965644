/* SPDX-License-Identifier: GPL-2.0 */
/* Helpers that put a display controller on the board, and draw on it as a client. */
#ifndef TESTS_DISPLAY_H
#define TESTS_DISPLAY_H

#include "board.h"
#include "kms.h"

#define SPI_DEVICE	"/sys/bus/spi/devices/spi0.0"
#define NO_SUPPLY	"/delete-property/ power-supply;"
#define NO_SUPPLY_OR_RESET NO_SUPPLY "/delete-property/ reset-gpios;"
#define EXTERNAL_BUS	"reg = <0x4c000000 2>, <0x4c000010 2>;"
#define HOST_BACKLIGHT	"&{/} { backlight: backlight { compatible = \"pwm-backlight\"; " \
			"pwms = <&pwm 0 1000000 0>; brightness-levels = <0 1 2 3 4>; " \
			"default-brightness-level = <4>; }; }; &display { backlight = <&backlight>; };"
#define SCAN		SIM "display/scan"

struct display {
	struct kms kms;
	struct buffer buffer;
	struct picture drawn;
	uint32_t bits;		/* the bits of a pixel that reach the screen */
	int rotation;
};

/* A panel-timing node that any of the chips takes, at some 55 Hz */
char *small_panel(int width, int height);
/* A panel that is just too wide for an RA8875's second layer */
char *one_layer_panel(void);
/*
 * A small panel on a bus so slow that bytes are nearly all of the time. At 50 MHz, the debug
 * kernel's messages take so long that the planner rightly sends more bytes in fewer.
 */
char *on_slow_bus(int width, int height);
/* The compatible property for @chip, and a full-size panel-timing node for it */
char *compatible(const char *chip);
char *usual_panel(const char *chip);

/* Straps the chip for a GPIO bus of @type 8080 or 6800, and returns the node's properties. */
char *wire_gpio_bus(int type, int width, bool wait);

/* Straps the chip for 3-wire SPI. Its node also needs spi-3wire. */
void strap_three_wires(void);

/* For a test of the vsync interrupt, which the driver does not use behind an expander */
void wire_int_to_the_soc(void);

/* Applies the WKS node on SPI, with @properties added, and lets it probe. */
void display_describe(const char *properties);
/* Waits for the console, and takes the screen from it. */
struct display display_open(uint32_t format);
/* The same where there is no console */
struct display display_open_bare(uint32_t format);
/* Plugs @chip in under its own compatible, describes it and opens it. */
struct display display_start(const char *chip, const char *properties);
/* Closes it, and takes its node away. */
void display_stop(struct display *display);

/* The RA8875 at 800x480 under mainline's fbdev driver */
void fb_ra8875_start(void);
struct buffer fb_ra8875_buffer(void);
/* A 1024x600 panel under mainline's panel-mipi-dbi, in the place of @fragments' WKS */
void mipi_dbi_start(const char *fragments);

/* Sends what has been painted into @area of display->drawn, with that as the damage. */
void display_update(struct display *display, struct rect area);
/* Sends all of display->drawn, with no damage. */
void display_flip(struct display *display);
bool display_is_right(const struct display *display, bool complain);
#define CHECK_PICTURE(display) CHECK(display_is_right(display, true))

/* Commits @damage, or everything if that is empty. Returns the SPI bytes that it took. */
int bytes_of(struct display *display, struct rect damage);
/* The same with no damage, and the picture is checked */
int bytes_of_flip(struct display *display);

/* Draws frames that need uploads, copies, fills and expansions, and checks each picture. */
void display_exercise(struct display *display);
/* Return one line of the driver's file in debugfs, as text and as a number. */
char *driver_says(const char *name);
long long driver_count(const char *name);

#endif
