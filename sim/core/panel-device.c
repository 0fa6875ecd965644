// SPDX-License-Identifier: GPL-2.0
/* Lets a test time the probe of the device called "panel", and shut a device down. */

#include <linux/async.h>
#include <linux/platform_device.h>
#include <linux/seq_file.h>
#include <linux/spi/spi.h>

#include "../sim.h"

#define PANEL_NAME	"panel"

static ktime_t probe_start, probe_end;
static bool probe_was_async;

static int record_probe(struct notifier_block *notifier, unsigned long event, void *dev)
{
	if (strcmp(dev_name(dev), PANEL_NAME))
		return NOTIFY_DONE;

	if (event == BUS_NOTIFY_BIND_DRIVER) {
		probe_start = ktime_get_boottime();
		probe_was_async = current_is_async();
	} else if (event == BUS_NOTIFY_BOUND_DRIVER) {
		probe_end = ktime_get_boottime();
	}
	return NOTIFY_OK;
}

static struct notifier_block probe_notifier = { .notifier_call = record_probe };

static int panel_probe_show(struct seq_file *file, void *unused)
{
	seq_printf(file, "start_us: %lld\nend_us: %lld\nasync: %d\n", ktime_to_us(probe_start),
		   ktime_to_us(probe_end), probe_was_async);
	return 0;
}
DEFINE_SHOW_ATTRIBUTE(panel_probe);

/* Calls the driver's shutdown hook as a reboot does, but the kernel keeps running. */
static int shut_down(char *name)
{
	struct device *dev = bus_find_device_by_name(&platform_bus_type, NULL, name) ?:
			     bus_find_device_by_name(&spi_bus_type, NULL, name);

	if (!dev)
		return -ENODEV;

	device_lock(dev);
	dev->bus->shutdown(dev);
	device_unlock(dev);
	put_device(dev);
	return 0;
}

int sim_panel_device_init(struct device *dev, struct dentry *dir)
{
	debugfs_create_file("panel_probe", 0444, dir, NULL, &panel_probe_fops);
	sim_command_file("shut_down", dir, shut_down);
	return bus_register_notifier(&platform_bus_type, &probe_notifier);
}
