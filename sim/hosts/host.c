// SPDX-License-Identifier: GPL-2.0
/*
 * The LVDS panels' display controller. Real ones switch the display off for a suspend,
 * a shutdown and an unbind. The pl111 driver does not do so for a suspend, and in older
 * kernels not for the other two either. This file adds those hooks to it.
 */

#include <linux/amba/bus.h>
#include <linux/delay.h>
#include <linux/of.h>
#include <linux/of_platform.h>
#include <linux/platform_device.h>
#include <linux/pm.h>
#include <linux/sched/signal.h>
#include <linux/seq_file.h>

#include <drm/drm_atomic_helper.h>
#include <drm/drm_connector.h>
#include <drm/drm_modeset_helper.h>
#include <drm/drm_panel.h>
#include <drm/drm_probe_helper.h>
#include <drm/drm_vblank.h>

#include "../sim.h"

static int host_suspend(struct device *dev)
{
	return dev->driver ? drm_mode_config_helper_suspend(dev_get_drvdata(dev)) : 0;
}

static int host_resume(struct device *dev)
{
	return dev->driver ? drm_mode_config_helper_resume(dev_get_drvdata(dev)) : 0;
}

static const struct dev_pm_ops host_pm_ops = {
	SYSTEM_SLEEP_PM_OPS(host_suspend, host_resume)
};

static void host_shutdown(struct amba_device *device)
{
	drm_atomic_helper_shutdown(amba_get_drvdata(device));
}

static void (*own_remove)(struct amba_device *device);

static void host_remove(struct amba_device *device)
{
	host_shutdown(device);
	/* pl111 leaves its connector poll running, on memory that it frees. */
	drm_kms_helper_poll_fini(amba_get_drvdata(device));
	own_remove(device);
}

/* Acts as a host that switches the panel on, and never off again. */
static int light_panel(char *path)
{
	struct device_node *node = of_find_node_by_path(path);
	struct drm_panel *panel = of_drm_find_panel(node);

	of_node_put(node);
	if (IS_ERR(panel))
		return PTR_ERR(panel);

	drm_panel_prepare(panel);
	drm_panel_enable(panel);
	return 0;
}

static struct device *get_device_at(const char *path)
{
	struct device_node *node = of_find_node_by_path(path);
	struct platform_device *pdev = of_find_device_by_node(node);

	of_node_put(node);
	return pdev ? &pdev->dev : NULL;
}

/* "CONSUMER SUPPLIER": a managed link with no flag to probe, as fw_devlink leaves one */
static int link_devices(char *paths)
{
	struct device *consumer = get_device_at(strsep(&paths, " "));
	struct device *supplier = paths ? get_device_at(paths) : NULL;
	bool linked = consumer && supplier && device_link_add(consumer, supplier, 0);

	put_device(consumer);
	put_device(supplier);
	return linked ? 0 : -EINVAL;
}

static struct device_driver *pl111;

/* QEMU's PL111 makes 60 frames a second whatever its clock. Extra frames imitate a faster host. */
static int add_frames(char *how_many)
{
	struct device *dev = driver_find_device(pl111, NULL, NULL, device_match_any);
	unsigned int count;

	if (!dev || kstrtouint(how_many, 10, &count)) {
		put_device(dev);
		return -EINVAL;
	}

	while (count-- && !signal_pending(current)) {
		usleep_range(37000, 37001);
		drm_handle_vblank(dev_get_drvdata(dev), 0);
	}
	put_device(dev);
	return 0;
}

/* What the panel has told the host, which no ioctl shows. */
static int host_view_show(struct seq_file *file, void *unused)
{
	struct device *dev = driver_find_device(pl111, NULL, NULL, device_match_any);
	struct drm_connector_list_iter iter;
	struct drm_connector *connector;

	if (!dev)
		return -ENODEV;

	drm_connector_list_iter_begin(dev_get_drvdata(dev), &iter);
	drm_for_each_connector_iter(connector, &iter) {
		const struct drm_display_info *info = &connector->display_info;

		seq_printf(file, "bpc %u format %#x flags %#x\n", info->bpc,
			   info->num_bus_formats ? info->bus_formats[0] : 0, info->bus_flags);
	}
	drm_connector_list_iter_end(&iter);
	put_device(dev);
	return 0;
}
DEFINE_SHOW_ATTRIBUTE(host_view);

void sim_host_init(struct dentry *dir)
{
	struct amba_driver *driver;

	pl111 = driver_find("drm-clcd-pl111", &amba_bustype);
	if (!pl111)
		return;

	driver = container_of(pl111, struct amba_driver, drv);
	pl111->pm = &host_pm_ops;
	driver->shutdown = host_shutdown;
	own_remove = driver->remove;
	driver->remove = host_remove;

	debugfs_create_file("host_view", 0444, dir, NULL, &host_view_fops);
	sim_command_file("add_frames", dir, add_frames);
	sim_command_file("link", dir, link_devices);
	sim_command_file("light_panel", dir, light_panel);
}
