// SPDX-License-Identifier: GPL-2.0
/* panelkit doctor: checks a display's connector, backlight and controller chip. */

#include "doctor.h"

/*
 * Returns the connector that lists @mode, or else one that lists no modes. The list
 * is empty until the console or a client has probed the connector.
 */
static char *connector_with_mode(char **connectors, const char *mode)
{
	char *unprobed = NULL;

	for (; *connectors; connectors++) {
		char *modes = read_text(text("%s/modes", *connectors), NULL) ?: "";

		if (line_after(modes, mode))
			return *connectors;
		if (!*modes)
			unprobed = *connectors;
	}
	return unprobed;
}

static char *find_connector(const struct part *part)
{
	const char *mode = part->info->mode, *on_host;

	if (part->info->kind == CONTROLLER)
		return *find_paths("%s/drm/card*/card*-*", part->device);

	/* The panel driver adds a device link to its host, which tells two panels apart. */
	on_host = text("%s/consumer:*/consumer/drm/card*/card*", part->device);
	return connector_with_mode(find_paths("%s-LVDS-*", on_host), mode) ?:
	       connector_with_mode(find_paths("%s-DPI-*", on_host), mode) ?:
	       connector_with_mode(find_paths("/sys/class/drm/card*-LVDS-*"), mode);
}

static bool check_controller(const char *connector)
{
	char *deferred = read_text("/sys/kernel/debug/devices_deferred", NULL);
	char *enabled;

	if (!connector)
		return step_fault("controller", "no-controller",
				  text("no display controller drives the panel%s%s",
				       deferred && *deferred ? "; still waiting: " : "",
				       deferred ?: ""),
				  "enable the display controller and the LVDS transmitter, "
				  "load their drivers, and check both remote-endpoint properties");

	enabled = read_text(text("%s/enabled", connector), NULL) ?: "";
	if (strcmp(enabled, "enabled") ||
	    strcmp(read_text(text("%s/dpms", connector), NULL) ?: "", "On"))
		return step_fault("controller", "screen-off",
				  text("%s is switched off", link_name(connector)),
				  "it is blanked, or nothing draws on it, as when the console is on HDMI: "
				  "run \"panelkit pattern\", and this beside it");
	return step_ok("controller", link_name(connector));
}

/* Returns the content of the controller driver's debugfs file, or NULL. */
static char *chip_status(const char *connector)
{
	return read_text(text("/sys/kernel/debug/dri/%d/ra887x",
			      atoi(link_name(connector) + strlen("card"))), NULL);
}

/*
 * Software cannot detect which PWM pin drives the backlight, so suggest the other
 * channel. The channels are 1 and 2 on an RA8875, and 0 and 1 on the other chips.
 */
static char *pwm_channel_advice(const char *connector)
{
	char *status = chip_status(connector), *channel = line_after(status, "pwm_channel: ");
	int sum = channel && strstr(line_after(status, "chip: "), "RA8875") ? 3 : 1;

	if (!channel)
		return "";
	return text(" on PWM%s; if the picture shows only under a torch, "
		    "try raio,pwm-channel = <%d>, or backlight if a jumper gives it to a host pin",
		    channel, sum - atoi(channel));
}

static bool check_backlight(const struct part *part, const char *connector)
{
	const char *node = node_by_phandle(node_cell(part->node, "backlight", 0));
	char *backlight = *find_paths("%s/backlight/*", part->device);
	char *advice = backlight ? pwm_channel_advice(connector) : "";
	long level;

	for (char **found = find_paths("/sys/class/backlight/*"); node && *found; found++)
		if (same_file(text("%s/device/of_node", *found), node))
			backlight = *found;
	if (!backlight)
		return step_skipped("backlight", "the node names none, so the board must light it");

	backlight = text("/sys/class/backlight/%s", link_name(backlight));
	level = read_number(text("%s/brightness", backlight), 0);
	if (!level)
		return step_fault("backlight", "backlight-off", "its brightness is 0",
				  text("write a level above 0 to %s/brightness", backlight));
	if (read_number(text("%s/bl_power", backlight), 0))
		return step_fault("backlight", "backlight-off",
				  last_kernel_warning(part->device) ?: "it is switched off",
				  text("fix any supply that is named here, "
				       "or else write 0 to %s/bl_power",
				       backlight));
	return step_ok("backlight", text("level %ld of %ld%s", level,
					 read_number(text("%s/max_brightness", backlight), 0),
					 advice));
}

static bool check_chip(const struct part *part, const char *connector)
{
	char *status = chip_status(connector), *error = line_after(status, "error: ");
	char *warning = last_kernel_warning(part->device), *chip = line_after(status, "chip: ");
	long lowered_hz = atol(line_after(status, "lowered_spi_hz: ") ?: "0");

	if (!error)
		return step_unchecked("chip", NEEDS_DEBUGFS);
	if (strcmp(error, "none"))
		return step_fault("chip", "chip-lost", error,
				  "check the wiring and the supply, and try a lower spi-max-frequency");
	if (lowered_hz)
		return step_fault("chip", "spi-too-fast",
				  "data was corrupted at the devicetree's SPI clock, so the driver uses less",
				  text("shorten the wires, or set spi-max-frequency = <%ld>",
				       lowered_hz));

	/* Drop an old warning about INT if the interrupt works now. */
	if (warning && strstr(warning, "INT line") &&
	    atoi(line_after(status, "vsync_interrupt: ")))
		warning = NULL;
	return step_ok("chip", text("%s, restarted %s times%s%s", chip,
				    line_after(status, "recoveries: "),
				    warning ? "; it has logged: " : "", warning ?: ""));
}

void examine_display(const struct part *part)
{
	char *connector = find_connector(part);

	if (!check_controller(connector) || !check_backlight(part, connector))
		return;

	if (part->info->kind == CONTROLLER)
		check_chip(part, connector);
	else
		examine_lvds_host(part, connector);
}
