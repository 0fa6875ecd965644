// SPDX-License-Identifier: GPL-2.0
/* Applies an overlay at run time, so that one boot can try many devicetrees. */

#include <linux/async.h>
#include <linux/of.h>
#include <linux/sizes.h>
#include <linux/slab.h>

#include "../sim.h"

/* Supply, backlight, panel, transmitter and display controller */
#define LONGEST_PROBE_CHAIN	5

static int overlay_id;

static int overlay_remove(char *unused)
{
	return of_overlay_remove(&overlay_id);
}

/*
 * Finishes a regulator's probe before the overlay's next device appears. fw_devlink does
 * this on a real board, but is permissive here. If a consumer enables a regulator during
 * regulator_resolve_supply(), the core enables the parent twice, and warns at removal.
 */
static int finish_regulator_probe(struct notifier_block *block, unsigned long action, void *data)
{
	struct of_reconfig_data *change = data;

	if (action == OF_RECONFIG_ATTACH_NODE &&
	    of_device_is_compatible(change->dn, "regulator-fixed"))
		async_synchronize_full();
	return NOTIFY_DONE;
}

static struct notifier_block after_device_is_added = {
	.notifier_call = finish_regulator_probe,
	.priority = -1,
};

static ssize_t overlay_write(struct file *file, const char __user *data, size_t len, loff_t *pos)
{
	void *blob;
	int ret;

	if (overlay_id)
		return -EBUSY;
	if (len > SZ_64K)
		return -E2BIG;

	blob = memdup_user(data, len);
	if (IS_ERR(blob))
		return PTR_ERR(blob);

	ret = of_overlay_fdt_apply(blob, len, &overlay_id, NULL);
	kfree(blob);
	return ret ?: len;
}

static const struct file_operations overlay_fops = {
	.write = overlay_write,
};

/*
 * wait_for_device_probe() waits for deferred probes first, and for asynchronous ones
 * last. An asynchronous probe can release more deferred ones, so one call is not enough.
 */
static int wait_for_probes(char *unused)
{
	unsigned int i;

	for (i = 0; i < LONGEST_PROBE_CHAIN; i++)
		wait_for_device_probe();
	return 0;
}

void sim_overlay_init(struct dentry *dir)
{
	if (IS_ENABLED(CONFIG_OF_DYNAMIC))
		of_reconfig_notifier_register(&after_device_is_added);
	sim_command_file("wait_for_probes", dir, wait_for_probes);
	debugfs_create_file("overlay", 0200, dir, NULL, &overlay_fops);
	sim_command_file("remove_overlay", dir, overlay_remove);
}
