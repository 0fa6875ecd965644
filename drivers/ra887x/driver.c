// SPDX-License-Identifier: GPL-2.0
/*
 * Displays behind a Levetop LT768x, or a RAiO RA8876 or RA8875. This file has the probe,
 * the shutdown, and system sleep.
 */

#include <linux/dma-mapping.h>
#include <linux/module.h>
#include <linux/property.h>

#include <drm/clients/drm_client_setup.h>
#include <drm/drm_atomic_helper.h>
#include <drm/drm_drv.h>
#include <drm/drm_fourcc.h>
#include <drm/drm_managed.h>
#include <drm/drm_modeset_helper.h>

#include "ra887x.h"

/* If a boot loader has left a picture that cannot be kept, tells its author why. */
static void ra887x_drop_boot_picture(struct ra887x *ra)
{
	if (ra->hw.error)
		dev_info(ra->drm.dev, "cannot keep the boot loader's picture: %s\n", ra->hw.why);
	ra887x_switch_host_backlight(ra, false);

	/* A soft reset keeps the SDRAM's settings. Without a reset line, cut the supply. */
	guard(mutex)(&ra->lock);
	if (!ra->reset_gpio)
		ra887x_power_off(ra);
}

/* The chip has either been taken over, or just been reset. */
static int ra887x_start_and_test(struct ra887x *ra)
{
	bool taken_over = ra->lit;

	if (taken_over) {
		scoped_guard(mutex, &ra->lock) {
			if (!ra887x_try_chip(ra))
				return 0;
		}
		ra887x_drop_boot_picture(ra);
	}

	guard(mutex)(&ra->lock);
	if (taken_over)
		ra887x_reset(ra);
	ra887x_configure(ra);
	if (ra887x_try_chip(ra))
		return dev_err_probe(ra->drm.dev, ra->hw.error, "%s\n", ra->hw.why);
	return 0;
}

static void ra887x_host_backlight_release(void *ra)
{
	ra887x_switch_host_backlight(ra, false);
}

/* Leaves the chip running, so that the first commit does not have to start it again. */
static int ra887x_hardware_init(struct ra887x *ra, const struct ra887x_variant *variant)
{
	int ret;

	ret = ra887x_read_board(ra, variant);
	if (ret)
		return ret;

	ret = ra887x_find_host_backlight(ra);
	if (ret)
		return ret;

	ret = ra887x_power_init(ra);
	if (ret)
		return ret;

	/* Only now: until here the probe may be deferred, and must then leave the picture on. */
	ret = devm_add_action_or_reset(ra->drm.dev, ra887x_host_backlight_release, ra);
	if (ret)
		return ret;

	ra->brightness = RA887X_MAX_BRIGHTNESS;
	ra887x_take_over(ra, variant);
	if (!ra->lit) {
		ra887x_drop_boot_picture(ra);
		ret = ra887x_find_chip(ra, variant);
		if (ret)
			return ret;
	}

	ret = ra887x_solve_board(ra);
	if (ret)
		return ret;

	ret = ra887x_vsync_init(ra);
	if (ret)
		return ret;

	return ra887x_start_and_test(ra);
}

static void ra887x_unplug(void *drm)
{
	drm_dev_unplug(drm);
	drm_atomic_helper_shutdown(drm);
}

/* fbcon's sys_imageblit() runs past a buffer whose rows do not start on a word. */
static const struct drm_format_info *ra887x_console_format(const struct ra887x *ra)
{
	if (ra->mode.hdisplay * ra->hw.board.bits_per_pixel % 32)
		return drm_format_info(DRM_FORMAT_XRGB8888);
	return NULL;
}

int ra887x_probe(struct ra887x_bus *bus)
{
	const struct ra887x_variant *variant = device_get_match_data(bus->dev);
	struct device *dev = bus->dev;
	struct ra887x *ra;
	int ret;

	if (!variant)
		return -ENODEV;

	/* Only the CPU reads an imported buffer, but older kernels map it for the device. */
	if (!dev->coherent_dma_mask)
		dma_coerce_mask_and_coherent(dev, DMA_BIT_MASK(64));

	ra = devm_drm_dev_alloc(dev, &ra887x_drm_driver, struct ra887x, drm);
	if (IS_ERR(ra))
		return PTR_ERR(ra);

	ra->hw.bus = bus;
	dev_set_drvdata(dev, &ra->drm);

	ret = drmm_mutex_init(&ra->drm, &ra->lock);
	if (ret)
		return ret;

	ret = ra887x_hardware_init(ra, variant);
	if (ret)
		return ret;

	ret = ra887x_screen_init(ra);
	if (ret)
		return ret;

	ret = ra887x_touchscreen_init(ra);
	if (ret)
		return ret;

	ret = ra887x_kms_init(ra);
	if (ret)
		return ret;

	ret = drm_dev_register(&ra->drm, 0);
	if (ret) {
		dev_err(dev, "cannot register the DRM device: %pe\n", ERR_PTR(ret));
		return ret;
	}

	ret = devm_add_action_or_reset(dev, ra887x_unplug, &ra->drm);
	if (ret)
		return ret;

	drm_client_setup(&ra->drm, ra887x_console_format(ra));
	return 0;
}
EXPORT_SYMBOL_GPL(ra887x_probe);

void ra887x_shutdown(struct device *dev)
{
	struct ra887x *ra = to_ra887x(dev_get_drvdata(dev));

	ra887x_touchscreen_set_suspended(ra, true);
	drm_atomic_helper_shutdown(&ra->drm);
	/* Before the first commit the chip runs, although DRM takes the CRTC to be off. */
	ra887x_screen_disable(ra);
}
EXPORT_SYMBOL_GPL(ra887x_shutdown);

static int ra887x_suspend(struct device *dev)
{
	struct ra887x *ra = to_ra887x(dev_get_drvdata(dev));
	int ret;

	ra887x_touchscreen_set_suspended(ra, true);
	ret = drm_mode_config_helper_suspend(&ra->drm);
	if (ret) {
		ra887x_touchscreen_set_suspended(ra, false);
		return ret;
	}

	/* As in ra887x_shutdown() */
	ra887x_screen_disable(ra);
	return 0;
}

static int ra887x_resume(struct device *dev)
{
	struct ra887x *ra = to_ra887x(dev_get_drvdata(dev));
	int ret = drm_mode_config_helper_resume(&ra->drm);

	ra887x_touchscreen_set_suspended(ra, false);
	return ret;
}

const struct dev_pm_ops ra887x_pm_ops = {
	SYSTEM_SLEEP_PM_OPS(ra887x_suspend, ra887x_resume)
};
EXPORT_SYMBOL_GPL(ra887x_pm_ops);

MODULE_DESCRIPTION("LT768x, RA8876 and RA8875 display controllers");
MODULE_LICENSE("GPL");
