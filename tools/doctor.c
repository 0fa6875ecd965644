// SPDX-License-Identifier: GPL-2.0
/*
 * panelkit doctor: finds the first fault of each display and each touch screen.
 *
 * This file finds the devicetree nodes, and makes the checks that all of them need:
 * the node is enabled, it has a device, and the right driver is bound.
 * doctor-display.c and doctor-touch.c continue from there.
 */

#include <ftw.h>
#include <unistd.h>

#include "doctor.h"

#define MAX_PARTS	16
#define TOUCH_SECONDS	10

static const struct part_info known_parts[] = {
	{ "jutouch,jt070tm023", LVDS_PANEL, "panel-jutouch-jt070tm023", "1024x600", 44900, 63000,
	  1400 },
	{ "ptec,pt804870g", LVDS_PANEL, "panel-ptec-pt804870g", "800x480", 29400, 42500, 1200 },
	{ .compatible = "wks,wks70wsv016", .kind = CONTROLLER },
	{ .compatible = "levetop,lt7680", .kind = CONTROLLER },
	{ .compatible = "levetop,lt7683", .kind = CONTROLLER },
	{ .compatible = "raio,ra8876", .kind = CONTROLLER },
	{ .compatible = "raio,ra8875", .kind = CONTROLLER },
	{ "jutouch,jt070tm023-touch", TOUCH, .driver = "panelkit-touch" },
	{ "ptec,pt804870g-touch", TOUCH, .driver = "panelkit-touch" },
	{ "wks,wks70wsv016-touch", TOUCH, .driver = "panelkit-touch" },
	{ "focaltech,ft5206", TOUCH, .driver = "panelkit-touch" },
	{ "focaltech,ft5x06", TOUCH, .driver = "panelkit-touch" },
	{ "goodix,gt911", TOUCH, .driver = "Goodix-TS" },
};

/* These are global because an nftw() callback takes no private argument. */
static struct part parts[MAX_PARTS];
static unsigned int part_count;

static int add_part_if_known(const char *path, const struct stat *unused, int type, struct FTW *at)
{
	size_t size = 0;
	char *list;

	(void)unused;
	if (type != FTW_F || strcmp(path + at->base, "compatible"))
		return 0;

	list = read_text(path, &size);
	for (size_t offset = 0; offset < size; offset += strlen(list + offset) + 1) {
		for (size_t i = 0; i < ARRAY_SIZE(known_parts); i++) {
			if (strcmp(list + offset, known_parts[i].compatible))
				continue;
			parts[part_count].info = &known_parts[i];
			parts[part_count++].node = text("%.*s", at->base - 1, path);
			return part_count == MAX_PARTS;
		}
	}
	return 0;
}

/* Returns the node's status property if that disables it, otherwise NULL. */
static char *bad_status(const struct part *part)
{
	char *status = read_text(text("%s/status", part->node), NULL);

	return status && strcmp(status, "okay") && strcmp(status, "ok") ? status : NULL;
}

static bool check_node(struct part *part)
{
	if (bad_status(part))
		return step_fault("node", "node-disabled",
				  text("its status is \"%s\"", bad_status(part)),
				  "set status = \"okay\"");

	for (char **device = find_paths("/sys/bus/*/devices/*"); *device; device++)
		if (!part->device && same_file(text("%s/of_node", *device), part->node))
			part->device = *device;
	if (!part->device)
		return step_fault("node", "no-device", "the kernel has made no device of it",
				  "enable the bus that it sits on, load that bus's driver, and see that no other node has its address");

	return step_ok("node", text("device %s", link_name(part->device)));
}

/*
 * Returns true if a property of the node refers to @supplier. This excludes an LVDS
 * transmitter, which sysfs also lists as a supplier although it waits for the
 * panel.
 */
static bool is_named_supplier(const struct part *part, const char *supplier)
{
	static const char *const properties[] = { "backlight", "power-supply", "vled-supply",
						  "vdd-supply", "enable-gpios", "reset-gpios",
						  "pwms", "led-enable-gpios" };

	for (size_t i = 0; i < ARRAY_SIZE(properties); i++)
		if (same_file(text("%s/of_node", supplier),
			      node_by_phandle(node_cell(part->node, properties[i], 0)) ?: ""))
			return true;
	return false;
}

/* Returns what a deferred probe waits for, or NULL. Prefers the driver's text in debugfs. */
static char *deferral_reason(const struct part *part)
{
	char *deferred = read_text("/sys/kernel/debug/devices_deferred", NULL);
	char *reason = line_after(deferred, text("%s\t", link_name(part->device)));

	if (reason && *reason)
		return reason;
	for (char **found = find_paths("%s/supplier:*/supplier", part->device); *found; found++)
		if (!exists(text("%s/driver", *found)) && is_named_supplier(part, *found))
			return text("for %s, which has no driver", link_name(*found));
	if (reason || read_number(text("%s/waiting_for_supplier", part->device), 0))
		return "for a supplier that has no device yet";
	return NULL;
}

static bool explain_unbound(const struct part *part, const char *driver)
{
	char *waits_for = deferral_reason(part);
	char *warning = last_kernel_warning(part->device);

	if (!exists(text("%s/subsystem/drivers/%s", part->device, driver)))
		return step_fault("driver", "module-missing", text("%s is not loaded", driver),
				  text("run \"modprobe %s\"; if there is no such module, "
				       "install it for this kernel",
				       strcmp(driver, "Goodix-TS") ? driver : "goodix_ts"));

	if (waits_for)
		return step_fault("driver", "probe-deferred",
				  text("the probe waits: %s", waits_for),
				  "enable that supplier's node, and load its driver");

	if (warning && strstr(warning, "Goodix"))
		return step_fault("driver", "goodix-chip", warning,
				  "this module has a Goodix chip: describe it as goodix,gt911, as rpi-wks-spi-goodix.dtso does");

	return step_fault("driver", "probe-failed",
			  warning ?: "the probe has failed or waits; root sees why, with debugfs",
			  "fix what the message names, and reboot");
}

static bool check_driver(const struct part *part)
{
	bool on_spi = strstr(part->device, "/bus/spi/");
	const char *driver = part->info->driver ?: on_spi ? "ra887x-spi" : "ra887x-parallel";
	char *bound = link_name(text("%s/driver", part->device));

	if (!bound)
		return explain_unbound(part, driver);
	if (strcmp(bound, driver))
		return step_fault("driver", "other-driver",
				  text("%s is bound, not %s", bound, driver),
				  text("blacklist %s, "
				       "or take its fallback out of the node's compatible",
				       bound));
	return step_ok("driver", driver);
}

/* An RA8875 can be both a display and a touch screen. */
static bool has_role(const struct part *part, bool touch)
{
	return touch == (part->info->kind == TOUCH) || (touch && node_is_resistive(part->node));
}

static bool any_enabled(bool touch)
{
	for (struct part *part = parts; part < parts + part_count; part++)
		if (has_role(part, touch) && !bad_status(part))
			return true;
	return false;
}

/* Checks all touch screens, or all displays. */
static void examine(bool touch, int seconds)
{
	const char *name = touch ? "touch" : "display";
	bool any = false;

	for (struct part *part = parts; part < parts + part_count; part++) {
		/* Boards keep disabled nodes for the modules that are not fitted. */
		if (!has_role(part, touch) || (bad_status(part) && any_enabled(touch)))
			continue;

		any = true;
		report_part(name, part->node + strlen(DEVICETREE), part->info->compatible);
		if (!check_node(part) || !check_driver(part))
			continue;
		if (touch)
			examine_touch(part, seconds);
		else
			examine_display(part);
	}
	if (any)
		return;

	report_part(name, "", "");
	if (touch && *find_paths("/sys/bus/hid/drivers/hid-multitouch/*:0EEF:*"))
		step_ok("node", "none is needed: an EETI controller is on USB");
	else if (touch && part_count)
		step_skipped("node", "the devicetree describes no touch screen");
	else
		step_fault("node", "no-node",
			   "the devicetree has no node with one of our compatibles",
			   "load the overlay for your board, "
			   "and look in the boot loader's log for why it was not applied");
}

int doctor_main(const struct options *options)
{
	int seconds = options->seconds;

	if (seconds < 0)
		seconds = isatty(STDIN_FILENO) && !options->json ? TOUCH_SECONDS : 0;

	nftw(DEVICETREE, add_part_if_known, 16, FTW_PHYS);
	report_begin(options->json);
	examine(false, seconds);
	examine(true, seconds);
	return report_end();
}
