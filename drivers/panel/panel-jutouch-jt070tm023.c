// SPDX-License-Identifier: GPL-2.0
/* MACHJT070TM023-V1: 7 inches, 1024x600, 8-bit LVDS. */

#include <kunit/visibility.h>
#include <linux/media-bus-format.h>
#include <linux/mod_devicetable.h>
#include <linux/module.h>
#include <linux/platform_device.h>

#include "lvds-sequencer.h"

VISIBLE_IF_KUNIT const struct lvds_panel_desc jt070tm023_desc = {
	/* Section 6.3. Its back porches, 160 and 23, include the sync pulse. */
	.timing = {
		.pixelclock = 51200000,
		.hactive = 1024, .hfront_porch = 160, .hsync_len = 20, .hback_porch = 140,
		.vactive = 600, .vfront_porch = 12, .vsync_len = 3, .vback_porch = 20,
	},
	/* The panel may be in HV mode or in DE mode. These HV limits are valid in both. */
	.window = {
		[LVDS_CLOCK] = { 44900000, 63000000 },
		[LVDS_HACTIVE] = { 1024, 1024 },
		[LVDS_HFRONT] = { 16, 216 },
		[LVDS_HSYNC] = { 1, 140 },
		[LVDS_HSYNC_AND_BACK] = { 160, 160 },
		[LVDS_HTOTAL] = { 1200, 1400 },
		[LVDS_VACTIVE] = { 600, 600 },
		[LVDS_VFRONT] = { 1, 127 },
		[LVDS_VSYNC] = { 1, 20 },
		[LVDS_VSYNC_AND_BACK] = { 23, 23 },
		[LVDS_VTOTAL] = { 624, 750 },
	},
	/* Section 5.4 */
	.delays = {
		.off_time = 800,		/* T4 plus the longest fall time, T7 */
		.vdd_to_link = 10,		/* the longest rise time, T1 */
		.link_to_light = 200,		/* T5 */
		.backlight_gap = 10,		/* T8 and T9 */
		.dark_to_link_off = 200,	/* T6 is 20, but may be swapped with T5 */
	},
	/* Section 5.3 */
	.pwm_hz = { 100, 20000 },
	.min_duty_percent = 5,
	.width_mm = 154,
	.height_mm = 86,
	.bpc = 8,
	.bus_format = MEDIA_BUS_FMT_RGB888_1X7X4_SPWG,
};
EXPORT_SYMBOL_IF_KUNIT(jt070tm023_desc);

static const struct of_device_id jt070tm023_of_match[] = {
	{ .compatible = "jutouch,jt070tm023", .data = &jt070tm023_desc },
	{ }
};
MODULE_DEVICE_TABLE(of, jt070tm023_of_match);

static struct platform_driver jt070tm023_driver = {
	.driver = {
		.name = "panel-jutouch-jt070tm023",
		.of_match_table = jt070tm023_of_match,
		.probe_type = PROBE_PREFER_ASYNCHRONOUS,
		.pm = pm_sleep_ptr(&lvds_sequencer_pm_ops),
	},
	.probe = lvds_sequencer_probe,
	.shutdown = lvds_sequencer_shutdown,
};
module_platform_driver(jt070tm023_driver);

MODULE_DESCRIPTION("JuTouch JT070TM023 LVDS panel");
MODULE_LICENSE("GPL");
