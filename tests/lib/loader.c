// SPDX-License-Identifier: GPL-2.0

#include "loader.h"

#define PLATFORM_BUS	"/sys/bus/platform/"
#define TRANSMITTER	PLATFORM_BUS "devices/lvds-encoder"

#define OUTPUT_IN_SOC \
	"&transmitter { /delete-property/ powerdown-gpios; power-supply = <&lvds_output>; }; "
#define OWN_BACKLIGHT \
	"&backlight { status = \"disabled\"; }; &panel { /delete-property/ backlight; " \
	"pwms = <&pwm 0 1000000 0>; led-enable-gpios = <&gpio %d 0>; }; "

void loader_drive_pin(unsigned int pin, bool level)
{
	sim_write("preset_pins", "%u %u", 1U << pin, (unsigned int)level << pin);
}

void loader_run_lvds(const struct lvds_board *board)
{
	sim_write("plug_display", "%s", board->module);
	sim_set("lvds_output_keeps_link", board->host == HOST_KEEPS_LINK);
	sim_write("lvds_loader", "%s", board->state);
}

/* The board's own devicetree, before the boot loader changes it */
static char *describe_wiring(const struct lvds_board *board)
{
	char *source = text("&lcd_vdd { off-on-delay-us = <%d>; }; ",
			    is(board->module, "jt") ? 800000 : 1000000);

	if (board->host != HOST_WITH_GPIO)
		source = text("%s" OUTPUT_IN_SOC, source);
	if (!board->pwm_backlight)
		source = text("%s" OWN_BACKLIGHT, source, PIN_LED_EN);
	return source;
}

void loader_start_linux(const struct lvds_board *board)
{
	bool vdd_on = !is(board->state, "off");
	bool vled_on = is(board->state, "lit") && is(board->module, "jt");

	/* Nothing may probe until the transmitter is reserved for a driver that does not exist. */
	write_file(PLATFORM_BUS "drivers_autoprobe", "0", 1);
	board_describe_only(text("%s-panel", board->module),
			    text("%s %s %s %s", describe_wiring(board),
				 vdd_on ? BOOT_ON("lcd_vdd") : "", vled_on ? BOOT_ON("vled") : "",
				 board->changes ?: ""));
	write_file(TRANSMITTER "/driver_override", "none", 4);
	write_file(PLATFORM_BUS "drivers_autoprobe", "1", 1);

	shell("cd " PLATFORM_BUS "devices; for device in regulator-* backlight; do "
	      "[ ! -e $device ] || echo $device >../drivers_probe; done");
	if (board->host == HOST_KEEPS_LINK)
		load("panel-lvds-sequencer host_keeps_link=1");
}

void loader_release_host(void)
{
	write_file(TRANSMITTER "/driver_override", "\n", 1);
	rebind(TRANSMITTER);
	shell("settle");
}

struct picture loader_logo(const char *module)
{
	int width = is(module, "jt") ? 1024 : 800, height = is(module, "jt") ? 600 : 480;
	struct rect middle = { width / 4, height / 4, width / 2, height / 2 };
	struct picture logo = picture_new(width, height);

	paint_solid(&logo, whole(&logo), 0x003060);
	paint_solid(&logo, middle, 0xff8000);
	return logo;
}
