// SPDX-License-Identifier: GPL-2.0
/*
 * The virtual board: a display socket, a touch socket, and their buses. A test chooses
 * the parts and the devicetree separately, so the devicetree can be wrong on purpose.
 */

#include <linux/mod_devicetable.h>
#include <linux/module.h>
#include <linux/platform_device.h>
#include <linux/reboot.h>

#include "sim.h"

static char *display = "none";
module_param(display, charp, 0);
MODULE_PARM_DESC(display, "what is in the display socket at first");

static char *touch = "none";
module_param(touch, charp, 0);
MODULE_PARM_DESC(touch, "what is in the touch socket at first");

struct sim_socket {
	const char *name;
	const struct sim_part **part;
	const struct sim_part *const *choices;
	struct dentry *dir;
};

static const struct sim_part *const displays[] = {
	&sim_jt_panel, &sim_pt_panel, &sim_lt768x, &sim_ra8876, &sim_ra8875, &sim_dbi,
	NULL
};

static const struct sim_part *const touch_controllers[] = {
	&sim_jt_touch, &sim_pt_touch, &sim_wks_touch, &sim_x_first_touch, &sim_goodix,
	NULL
};

static struct sim_socket display_socket = { "display", &sim_display, displays };
static struct sim_socket touch_socket = { "touch", &sim_touch, touch_controllers };
static struct dentry *root;

static void set_part(struct sim_socket *socket, const struct sim_part *part)
{
	guard(spinlock_irqsave)(&sim_lock);
	*socket->part = part;
}

static int plug(struct sim_socket *socket, const char *name)
{
	const struct sim_part *old = *socket->part;
	const struct sim_part *const *choice;
	int ret;

	for (choice = socket->choices; *choice; choice++)
		if (!strcmp((*choice)->name, name))
			break;
	if (!*choice && strcmp(name, "none"))
		return -ENODEV;

	debugfs_remove(socket->dir);
	socket->dir = debugfs_create_dir(socket->name, root);
	set_part(socket, NULL);
	if (old && old->unplug)
		old->unplug();
	if (!*choice)
		return 0;

	ret = (*choice)->plug(*choice, socket->dir);
	if (!ret)
		set_part(socket, *choice);
	return ret;
}

static int plug_display(char *name)
{
	return plug(&display_socket, name);
}

static int plug_touch(char *name)
{
	return plug(&touch_socket, name);
}

static int clear(char *unused)
{
	plug_display("none");
	plug_touch("none");
	sim_pins_release();
	sim_pwm_clear();
	sim_lvds_output_clear();
	sim_lvds_loader_clear();
	sim_irqs_clear();
	sim_i2c_clear();
	sim_spi_clear();
	sim_parallel_clear();
	sim_habits_clear();
	return 0;
}

/* Runs after every driver's shutdown hook. tests/host/run_tests.py reads this line. */
static int report_power_off(struct sys_off_data *data)
{
	bool active;

	guard(spinlock_irqsave)(&sim_lock);
	active = (sim_display && sim_display->is_active && sim_display->is_active()) ||
		 (sim_touch && sim_touch->is_active && sim_touch->is_active());
	pr_notice("sim: power-off: %s, %u rules broken\n", active ? "still on" : "all off",
		  sim_rules_broken());
	return NOTIFY_DONE;
}

static int sim_board_probe(struct platform_device *pdev)
{
	static int (*const blocks[])(struct device *, struct dentry *) = {
		sim_clock_init, sim_pins_init, sim_power_init, sim_i2c_init, sim_spi_init,
		sim_parallel_init, sim_habits_init, sim_lvds_output_init, sim_lvds_loader_init,
		sim_panel_device_init,
	};
	struct device *dev = &pdev->dev;
	unsigned int i;
	int ret;

	root = debugfs_create_dir("sim", NULL);
	sim_judge_init(root);
	sim_overlay_init(root);
	sim_host_init(root);
	sim_command_file("plug_display", root, plug_display);
	sim_command_file("plug_touch", root, plug_touch);
	sim_command_file("clear", root, clear);

	if (plug_display(display) || plug_touch(touch))
		return dev_err_probe(dev, -ENODEV, "no model of %s or of %s\n", display, touch);

	for (i = 0; i < ARRAY_SIZE(blocks); i++) {
		ret = blocks[i](dev, root);
		if (ret)
			return dev_err_probe(dev, ret, "%ps failed\n", blocks[i]);
	}

	return devm_register_sys_off_handler(dev, SYS_OFF_MODE_POWER_OFF_PREPARE,
					     SYS_OFF_PRIO_DEFAULT, report_power_off, NULL);
}

static const struct of_device_id sim_board_of_match[] = {
	{ .compatible = "panelkit,sim-board" },
	{ }
};
MODULE_DEVICE_TABLE(of, sim_board_of_match);

static DEFINE_SIMPLE_DEV_PM_OPS(sim_board_pm_ops, sim_pwm_suspend, NULL);

static struct platform_driver sim_board_driver = {
	.driver = {
		.name = "panelkit-sim",
		.of_match_table = sim_board_of_match,
		.pm = pm_sleep_ptr(&sim_board_pm_ops),
		.suppress_bind_attrs = true,
	},
	.probe = sim_board_probe,
};

/* No exit: the board stays for as long as the machine does. */
static int __init sim_board_init(void)
{
	return platform_driver_register(&sim_board_driver);
}
module_init(sim_board_init);

MODULE_DESCRIPTION("The panelkit virtual board, for tests only");
MODULE_LICENSE("GPL");
