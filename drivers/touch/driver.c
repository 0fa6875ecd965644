// SPDX-License-Identifier: GPL-2.0
/*
 * Driver for touch screens with a FocalTech FT5x06-style or an EETI EXC81W32
 * controller.
 *
 * This file has the supported modules, probe, suspend and debugfs. touch.h lists
 * the other files.
 */

#include <linux/debugfs.h>
#include <linux/irq.h>
#include <linux/mod_devicetable.h>
#include <linux/module.h>
#include <linux/pm.h>
#include <linux/property.h>
#include <linux/seq_file.h>

#include "touch.h"

static const struct ctp_module jt070tm023_touch = {
	.name = "JuTouch JT070TM023 Touchscreen",
	.protocol = &exc81w32_protocol,
	.sensor = { .max = { 16383, 16383 }, .contacts = 10 },
	.width_um = 154210,
	.height_um = 85920,
};

static const struct ctp_module pt804870g_touch = {
	.name = "P-TEC PT804870G Touchscreen",
	.protocol = &ft5x06_protocol,
	.sensor = { .max = { 799, 479 }, .contacts = 10, .y_first = true },
	.width_um = 152400,
	.height_um = 91440,
	.irq_after_reset = true,
};

/* The datasheet names no controller. These values are those of the maker's similar modules. */
static const struct ctp_module wks70wsv016_touch = {
	.name = "WKS WKS70WSV016 Touchscreen",
	.protocol = &ft5x06_protocol,
	.sensor = { .max = { 1023, 599 }, .contacts = 5, .y_first = true },
	.width_um = 154210,
	.height_um = 85920,
	.may_be_goodix = true,
};

static const struct ctp_module ft5x06_touch = {
	.name = "FocalTech FT5x06 Touchscreen",
	.protocol = &ft5x06_protocol,
	.sensor = { .contacts = 10 },
};

static struct dentry *ctp_debugfs_root;

static int ctp_status_show(struct seq_file *file, void *unused)
{
	struct ctp *ts = file->private;
	const struct ctp_counters *counters = &ts->counters;
	size_t i;

	guard(mutex)(&ts->lock);
	seq_printf(file, "running: %d\n", ts->state == CTP_RUNNING);
	seq_printf(file, "answered: %d\n", ts->answered);
	seq_printf(file, "polled: %d\n", ts->polled);
	seq_printf(file, "interrupts: %u\n", counters->interrupts);
	seq_printf(file, "reports: %u\n", counters->reports);
	seq_printf(file, "touch_reports: %u\n", counters->touch_reports);
	seq_printf(file, "out_of_range: %u, the last at %u,%u\n", counters->out_of_range,
		   counters->last_outlier.x, counters->last_outlier.y);
	seq_printf(file, "bus_errors: %u\n", counters->bus_errors);
	seq_printf(file, "unanswered_looks: %u\n", counters->unanswered);
	seq_printf(file, "bad_frames: %u\n", counters->bad_frames);
	seq_printf(file, "rejected_records: %u\n", counters->rejected_records);
	seq_printf(file, "expired_contacts: %u\n", READ_ONCE(ts->slots.expired));
	seq_printf(file, "outages: %u\n", counters->outages);
	seq_printf(file, "restarts: %u\n", counters->restarts);
	seq_puts(file, "last_frame:");
	for (i = 0; i < ts->frame_len; i++)
		seq_printf(file, " %02x", ts->frame[i]);
	seq_putc(file, '\n');
	return 0;
}
DEFINE_SHOW_ATTRIBUTE(ctp_status);

static void ctp_debugfs_remove(void *file)
{
	debugfs_remove(file);
}

/*
 * Checks whether a Goodix controller is fitted instead, and logs its address. User
 * space cannot check this, because the chip is powered and out of reset only during
 * the probe. It reads one byte, and only from addresses that no other device has
 * claimed.
 */
static bool ctp_detect_goodix(struct i2c_client *client)
{
	static const u16 addresses[] = { 0x14, 0x5d };
	bool found = false;
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(addresses); i++) {
		struct i2c_client *other = i2c_new_dummy_device(client->adapter, addresses[i]);

		if (IS_ERR(other))
			continue;
		if (i2c_smbus_read_byte(other) >= 0) {
			dev_err(&client->dev, "a chip answers at 0x%02x instead, most likely a Goodix\n",
				addresses[i]);
			found = true;
		}
		i2c_unregister_device(other);
	}
	return found;
}

static int ctp_probe(struct i2c_client *client)
{
	struct device *dev = &client->dev;
	struct dentry *status;
	struct ctp *ts;
	int error;

	if (!i2c_check_functionality(client->adapter, I2C_FUNC_I2C))
		return dev_err_probe(dev, -ENXIO, "the host speaks only SMBus, not plain I2C\n");

	ts = devm_kzalloc(dev, sizeof(*ts), GFP_KERNEL);
	if (!ts)
		return -ENOMEM;

	ts->module = i2c_get_match_data(client);
	if (!ts->module)
		return -ENODEV;

	ts->client = client;
	ts->protocol = ts->module->protocol;
	ts->sensor = ts->module->sensor;
	ts->irq_is_nested = client->irq > 0 && irq_check_status_bit(client->irq, IRQ_NESTED_THREAD);
	ts->protocol_state = devm_kzalloc(dev, ts->protocol->state_size, GFP_KERNEL);
	ts->frame = devm_kzalloc(dev, CTP_MAX_FRAME_SIZE, GFP_KERNEL);
	if (!ts->protocol_state || !ts->frame)
		return -ENOMEM;
	i2c_set_clientdata(client, ts);

	error = ts->protocol->init(ts);
	if (error)
		return error;

	error = ctp_slots_init(ts);
	if (error)
		return error;

	error = ctp_power_init(ts);
	if (error)
		return error;

	error = ctp_monitor_init(ts);
	if (error)
		return error;

	error = ctp_monitor_first_start(ts);
	if (ts->module->may_be_goodix && ts->powered && !ts->answered && ctp_detect_goodix(client))
		return -ENODEV;
	if (error)
		return error;

	error = input_register_device(ts->slots.input);
	if (error)
		return dev_err_probe(dev, error, "cannot register the input device\n");

	status = debugfs_create_file(dev_name(dev), 0400, ctp_debugfs_root, ts, &ctp_status_fops);
	return devm_add_action_or_reset(dev, ctp_debugfs_remove, status);
}

static void ctp_shutdown(struct i2c_client *client)
{
	struct ctp *ts = i2c_get_clientdata(client);

	ctp_monitor_stop(ts);
	ctp_power_off(ts);
}

/* For a wakeup source, the I2C core enables wakeup on the interrupt. */
static int ctp_suspend(struct device *dev)
{
	struct ctp *ts = dev_get_drvdata(dev);

	if (device_may_wakeup(dev))
		ctp_monitor_arm_wakeup(ts);
	else
		ctp_shutdown(ts->client);
	return 0;
}

static int ctp_resume(struct device *dev)
{
	ctp_monitor_start(dev_get_drvdata(dev));
	return 0;
}

static DEFINE_SIMPLE_DEV_PM_OPS(ctp_pm_ops, ctp_suspend, ctp_resume);

static const struct of_device_id ctp_of_match[] = {
	{ .compatible = "focaltech,ft5206", .data = &ft5x06_touch },
	{ .compatible = "focaltech,ft5x06", .data = &ft5x06_touch },
	{ .compatible = "jutouch,jt070tm023-touch", .data = &jt070tm023_touch },
	{ .compatible = "ptec,pt804870g-touch", .data = &pt804870g_touch },
	{ .compatible = "wks,wks70wsv016-touch", .data = &wks70wsv016_touch },
	{ }
};
MODULE_DEVICE_TABLE(of, ctp_of_match);

static const struct attribute_group *ctp_groups[] = {
	&exc81w32_group,
	NULL
};

static struct i2c_driver ctp_driver = {
	.driver = {
		.name = "panelkit-touch",
		.of_match_table = ctp_of_match,
		.dev_groups = ctp_groups,
		.pm = pm_sleep_ptr(&ctp_pm_ops),
		.probe_type = PROBE_PREFER_ASYNCHRONOUS,
	},
	.probe = ctp_probe,
	.shutdown = ctp_shutdown,
};

static int __init ctp_init(void)
{
	int error;

	ctp_debugfs_root = debugfs_create_dir("panelkit-touch", NULL);
	error = i2c_add_driver(&ctp_driver);
	if (error)
		debugfs_remove(ctp_debugfs_root);
	return error;
}
module_init(ctp_init);

static void __exit ctp_exit(void)
{
	i2c_del_driver(&ctp_driver);
	debugfs_remove(ctp_debugfs_root);
}
module_exit(ctp_exit);

MODULE_DESCRIPTION("FocalTech FT5x06 and EETI EXC81W32 touch screens");
MODULE_LICENSE("GPL");
