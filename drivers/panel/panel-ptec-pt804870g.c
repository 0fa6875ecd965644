// SPDX-License-Identifier: GPL-2.0
/* P-TEC PT804870G-TLMWD-EMC22: 7 inches, 800x480, 6-bit LVDS. */

#include <kunit/visibility.h>
#include <linux/media-bus-format.h>
#include <linux/mod_devicetable.h>
#include <linux/module.h>
#include <linux/platform_device.h>

#include "lvds-sequencer.h"

VISIBLE_IF_KUNIT const struct lvds_panel_desc pt804870g_desc = {
	/* Section 11.1 gives only the totals, 1056 and 525. The porches are the usual ones. */
	.timing = {
		.pixelclock = 33260000,
		.hactive = 800, .hfront_porch = 40, .hsync_len = 128, .hback_porch = 88,
		.vactive = 480, .vfront_porch = 10, .vsync_len = 2, .vback_porch = 33,
	},
	.window = {
		/* The datasheet gives no range. The totals allow this one at 60 Hz. */
		[LVDS_CLOCK] = { 29400000, 42500000 },
		[LVDS_HACTIVE] = { 800, 800 },
		[LVDS_HTOTAL] = { 1000, 1200 },
		[LVDS_VACTIVE] = { 480, 480 },
		[LVDS_VTOTAL] = { 490, 590 },
	},
	/* Section 10.5. The module has no backlight converter, so no backlight gap applies. */
	.delays = {
		.off_time = 1000,		/* T6 */
		.vdd_to_link = 10,		/* the longest rise time, T1 */
		.link_to_light = 500,		/* T3 */
		.dark_to_link_off = 500,	/* T4 */
	},
	.min_duty_percent = 1,
	.width_mm = 152,
	.height_mm = 91,
	.bpc = 6,
	.bus_format = MEDIA_BUS_FMT_RGB666_1X7X3_SPWG,
};
EXPORT_SYMBOL_IF_KUNIT(pt804870g_desc);

static const struct of_device_id pt804870g_of_match[] = {
	{ .compatible = "ptec,pt804870g", .data = &pt804870g_desc },
	{ }
};
MODULE_DEVICE_TABLE(of, pt804870g_of_match);

static struct platform_driver pt804870g_driver = {
	.driver = {
		.name = "panel-ptec-pt804870g",
		.of_match_table = pt804870g_of_match,
		.probe_type = PROBE_PREFER_ASYNCHRONOUS,
		.pm = pm_sleep_ptr(&lvds_sequencer_pm_ops),
	},
	.probe = lvds_sequencer_probe,
	.shutdown = lvds_sequencer_shutdown,
};
module_platform_driver(pt804870g_driver);

MODULE_DESCRIPTION("P-TEC PT804870G LVDS panel");
MODULE_LICENSE("GPL");
