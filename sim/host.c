// SPDX-License-Identifier: GPL-2.0
/*
 * The pl111 driver keeps scanning out through a system suspend. The display
 * controllers that these panels meet switch off, so the board does it for pl111.
 */

#include <linux/amba/bus.h>
#include <linux/pm.h>
#include <linux/seq_file.h>

#include <drm/drm_connector.h>
#include <drm/drm_modeset_helper.h>

#include "sim.h"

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

/* What the panel has told the host, which no ioctl shows. */
static int host_view_show(struct seq_file *file, void *unused)
{
	struct device *dev = driver_find_next_device(file->private, NULL);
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
	struct device_driver *pl111 = driver_find("drm-clcd-pl111", &amba_bustype);

	debugfs_create_file("host_view", 0444, dir, pl111, &host_view_fops);
	if (!WARN_ON(!pl111))
		pl111->pm = &host_pm_ops;
}
