// SPDX-License-Identifier: GPL-2.0
/*
 * A DRM panel that follows an LVDS module's whole power sequence.
 *
 * Switching on:  prepare (VDD), the host starts the link, enable (VLED), backlight on.
 * Switching off: backlight off, disable (VLED), the host stops the link, unprepare (VDD).
 *
 * The DRM core makes those calls in that order. This file holds the hooks and the probe.
 */

#include <linux/backlight.h>
#include <linux/media-bus-format.h>
#include <linux/module.h>
#include <linux/of.h>
#include <linux/platform_device.h>
#include <linux/property.h>

#include <drm/drm_connector.h>
#include <drm/drm_device.h>
#include <drm/drm_modes.h>
#include <drm/drm_of.h>
#include <drm/drm_panel.h>
#include <drm/drm_probe_helper.h>
#include <video/of_display_timing.h>

#include "lvds-internal.h"

static struct lvds_sequencer *to_sequencer(struct drm_panel *panel)
{
	return container_of(panel, struct lvds_sequencer, panel);
}

static int lvds_prepare(struct drm_panel *panel)
{
	struct lvds_sequencer *seq = to_sequencer(panel);

	lvds_handover_finish(seq);
	return lvds_vdd_on(seq);
}

static int lvds_enable(struct drm_panel *panel)
{
	struct lvds_sequencer *seq = to_sequencer(panel);

	/* Hosts call this even after prepare has failed. The error keeps the backlight off. */
	if (!seq->powered)
		return -EIO;

	return lvds_vled_on(seq);
}

/* Switching off never returns an error: the core would then skip the next switch-on. */
static int lvds_disable(struct drm_panel *panel)
{
	lvds_backlight_off_and_wait(to_sequencer(panel));
	return 0;
}

static int lvds_unprepare(struct drm_panel *panel)
{
	lvds_vdd_off(to_sequencer(panel));
	return 0;
}

static int lvds_get_modes(struct drm_panel *panel, struct drm_connector *connector)
{
	struct lvds_sequencer *seq = to_sequencer(panel);
	struct drm_display_info *info = &connector->display_info;

	/* This is the first hook that tells the panel which device its host is. */
	lvds_link_consumers(panel->dev, connector->dev->dev);
	lvds_handover_before_modeset(seq);

	if (drm_display_info_set_bus_formats(info, &seq->bus_format, 1))
		return 0;
	info->bpc = seq->bus_format == MEDIA_BUS_FMT_RGB666_1X7X3_SPWG ? 6 : seq->desc->bpc;
	info->bus_flags = DRM_BUS_FLAG_DE_HIGH;

	return drm_connector_helper_get_modes_fixed(connector, &seq->mode);
}

static enum drm_panel_orientation lvds_get_orientation(struct drm_panel *panel)
{
	return to_sequencer(panel)->orientation;
}

static const struct drm_panel_funcs lvds_funcs = {
	.prepare = lvds_prepare,
	.enable = lvds_enable,
	.disable = lvds_disable,
	.unprepare = lvds_unprepare,
	.get_modes = lvds_get_modes,
	.get_orientation = lvds_get_orientation,
};

static int lvds_parse_timing(struct lvds_sequencer *seq, struct device *dev)
{
	struct videomode timing = seq->desc->timing;
	struct display_timing override;
	char why[LVDS_WHY_SIZE];
	int ret;

	ret = of_get_display_timing(dev->of_node, "panel-timing", &override);
	if (ret && ret != -ENOENT)
		return dev_err_probe(dev, ret, "panel-timing is incomplete\n");
	if (!ret)
		videomode_from_timing(&override, &timing);

	ret = lvds_check_timing(seq->desc, &timing, why, sizeof(why));
	if (ret)
		return dev_err_probe(dev, ret, "panel-timing: %s\n", why);
	lvds_check_host(dev, seq->desc, timing);

	/* Both panels default to active-low syncs. */
	if (!(timing.flags & DISPLAY_FLAGS_HSYNC_HIGH))
		timing.flags |= DISPLAY_FLAGS_HSYNC_LOW;
	if (!(timing.flags & DISPLAY_FLAGS_VSYNC_HIGH))
		timing.flags |= DISPLAY_FLAGS_VSYNC_LOW;

	drm_display_mode_from_videomode(&timing, &seq->mode);
	seq->mode.type = DRM_MODE_TYPE_DRIVER;
	seq->mode.width_mm = seq->desc->width_mm;
	seq->mode.height_mm = seq->desc->height_mm;
	return 0;
}

static int lvds_parse_mapping(struct lvds_sequencer *seq, struct device *dev)
{
	int format;

	seq->bus_format = seq->desc->bus_format;
	if (!device_property_present(dev, "data-mapping"))
		return 0;

	format = drm_of_lvds_get_data_mapping(dev->of_node);
	if (format < 0)
		return dev_err_probe(dev, -EINVAL,
				     "data-mapping is none of jeida-18, jeida-24 and vesa-24\n");

	/* VESA puts the top two bits of each colour on the fourth pair. */
	if (seq->desc->bpc == 6 && format == MEDIA_BUS_FMT_RGB888_1X7X4_SPWG)
		return dev_err_probe(dev, -EINVAL,
				     "data-mapping is vesa-24, but three pairs need jeida-18 or jeida-24\n");

	seq->bus_format = format;
	return 0;
}

/* The panel is still on here if no host has claimed it, or if the host was not unbound first. */
static void lvds_power_down(void *data)
{
	struct lvds_sequencer *seq = data;

	if (!lvds_handover_cancel(seq)) {
		if (seq->backlight_on)
			drm_panel_disable(&seq->panel);
		if (seq->powered)
			drm_panel_unprepare(&seq->panel);
	}
	lvds_backlight_off_and_wait(seq);
	lvds_vdd_off(seq);

	/* The next probe assumes that this GPIO has been low for the whole off time. */
	if (seq->enable_gpio)
		lvds_wait_off_time(seq);
}

int lvds_sequencer_probe(struct platform_device *pdev)
{
	struct device *dev = &pdev->dev;
	struct lvds_sequencer *seq;
	int ret;

	seq = devm_drm_panel_alloc(dev, struct lvds_sequencer, panel, &lvds_funcs,
				   DRM_MODE_CONNECTOR_LVDS);
	if (IS_ERR(seq))
		return PTR_ERR(seq);

	seq->desc = device_get_match_data(dev);
	if (!seq->desc)
		return -ENODEV;
	platform_set_drvdata(pdev, seq);

	ret = lvds_parse_timing(seq, dev);
	if (ret)
		return ret;

	ret = lvds_parse_mapping(seq, dev);
	if (ret)
		return ret;

	ret = drm_of_get_panel_orientation(dev->of_node, &seq->orientation);
	if (ret)
		return dev_err_probe(dev, ret, "rotation is none of 0, 90, 180 and 270\n");

	ret = lvds_get_supplies(seq);
	if (ret)
		return ret;

	ret = lvds_get_backlight(seq);
	if (ret)
		return ret;

	/*
	 * This comes last, so that a probe that defers leaves a running panel alone. It also
	 * requests enable-gpios: some controllers make a GPIO an input when it is freed.
	 */
	ret = lvds_handover_start(seq);
	if (ret)
		return ret;

	ret = devm_add_action_or_reset(dev, lvds_power_down, seq);
	if (ret)
		return ret;

	lvds_requeue_transmitter(dev);
	return devm_drm_panel_add(dev, &seq->panel);
}
EXPORT_SYMBOL_GPL(lvds_sequencer_probe);

/*
 * The host has switched the panel off by now, unless it never claimed it. Waiting for
 * the off time here lets the boot loader switch VDD on at once after a reboot.
 */
void lvds_sequencer_shutdown(struct platform_device *pdev)
{
	struct lvds_sequencer *seq = platform_get_drvdata(pdev);

	lvds_handover_backlight_off(seq);
	/* Some hosts do nothing at shutdown. */
	backlight_disable(seq->panel.backlight);
	if (!seq->powered)
		lvds_wait_off_time(seq);
}
EXPORT_SYMBOL_GPL(lvds_sequencer_shutdown);

/* The boot loader's link may stop during the suspend, and no driver would start it again. */
static int lvds_sequencer_suspend(struct device *dev)
{
	lvds_handover_backlight_off(dev_get_drvdata(dev));
	return 0;
}

EXPORT_GPL_SIMPLE_DEV_PM_OPS(lvds_sequencer_pm_ops, lvds_sequencer_suspend, NULL);

MODULE_DESCRIPTION("Power sequencer for LVDS panels");
MODULE_LICENSE("GPL");
