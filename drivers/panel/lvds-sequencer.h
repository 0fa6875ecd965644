/* SPDX-License-Identifier: GPL-2.0 */
/* What an LVDS module's driver tells the sequencer about its panel. */
#ifndef LVDS_SEQUENCER_H
#define LVDS_SEQUENCER_H

#include <linux/ktime.h>
#include <linux/pm.h>
#include <linux/types.h>

#include <video/videomode.h>

#define LVDS_WHY_SIZE	96

struct platform_device;

/**
 * struct lvds_delays - the waits of a power sequence, in milliseconds
 * @off_time: from VDD off to VDD on again
 * @vdd_to_link: from VDD on to the start of the link; the datasheets allow 50 at most
 * @link_to_light: from the start of the link to the first backlight line
 * @backlight_gap: between VLED and PWM, and between PWM and EN, both ways
 * @dark_to_link_off: from the last backlight line going off to the end of the link
 *
 * There is no wait between the end of the link and VDD off, because the
 * datasheets allow 50 at most there too.
 */
struct lvds_delays {
	unsigned int off_time;
	unsigned int vdd_to_link;
	unsigned int link_to_light;
	unsigned int backlight_gap;
	unsigned int dark_to_link_off;
};

enum lvds_parameter {
	LVDS_CLOCK,
	LVDS_HACTIVE,
	LVDS_HFRONT,
	LVDS_HSYNC,
	LVDS_HSYNC_AND_BACK,
	LVDS_HTOTAL,
	LVDS_VACTIVE,
	LVDS_VFRONT,
	LVDS_VSYNC,
	LVDS_VSYNC_AND_BACK,
	LVDS_VTOTAL,
	LVDS_PARAMETERS
};

struct lvds_range {
	u32 min;
	u32 max;
};

/**
 * struct lvds_panel_desc - the figures of one panel
 * @timing: the default timing
 * @window: the range of each parameter; one that is left out can have any value
 * @delays: the power sequence
 * @pwm_hz: the allowed backlight PWM frequencies; any, if left out
 * @min_duty_percent: the lowest backlight PWM duty, apart from off; at least 1
 * @width_mm: width of the active area
 * @height_mm: height of the active area
 * @bpc: bits per colour
 * @bus_format: the default LVDS mapping, as a media bus code
 */
struct lvds_panel_desc {
	struct videomode timing;
	struct lvds_range window[LVDS_PARAMETERS];
	struct lvds_delays delays;
	struct lvds_range pwm_hz;
	unsigned int min_duty_percent;
	unsigned int width_mm;
	unsigned int height_mm;
	unsigned int bpc;
	u32 bus_format;
};

/* For drivers whose match data is a struct lvds_panel_desc. */
int lvds_sequencer_probe(struct platform_device *pdev);
void lvds_sequencer_shutdown(struct platform_device *pdev);
extern const struct dev_pm_ops lvds_sequencer_pm_ops;

/* lvds-limits.c */
int lvds_check_timing(const struct lvds_panel_desc *desc, const struct videomode *timing,
		      char *why, size_t why_size);
unsigned long lvds_remaining_us(ktime_t since, unsigned int wait_ms, ktime_t now);

#if IS_ENABLED(CONFIG_KUNIT)
extern const struct lvds_panel_desc jt070tm023_desc;
extern const struct lvds_panel_desc pt804870g_desc;
#endif

#endif
