// SPDX-License-Identifier: GPL-2.0
/* Habits of real bus hosts, each named after the mainline driver that has it. */

#include <linux/moduleparam.h>
#include <linux/string.h>

#include "../sim.h"

static const char *const names[] = {
	[HABIT_SPI_DW] = "spi-dw",
	[HABIT_SPI_IMX] = "spi-imx",
	[HABIT_SPI_IMX_NATIVE] = "spi-imx-native",
	[HABIT_SPI_IMX_BURSTS] = "spi-imx-bursts",
	[HABIT_SPI_BCM2835] = "spi-bcm2835",
	[HABIT_SPI_STM32] = "spi-stm32",
	[HABIT_I2C_BCM2835] = "i2c-bcm2835",
	[HABIT_I2C_QCOM_CCI] = "i2c-qcom-cci",
	[HABIT_I2C_STM32F7] = "i2c-stm32f7",
	[HABIT_GPIO_MXC] = "gpio-mxc",
	[HABIT_GPIO_PCA953X] = "gpio-pca953x",
	[HABIT_GPIO_MCP23S08] = "gpio-mcp23s08",
};

static char *habits = "";
module_param(habits, charp, 0);
MODULE_PARM_DESC(habits, "comma-separated habits that the hosts have in every test");

static unsigned long permanent, active;

bool sim_has_habit(enum sim_habit habit)
{
	return test_bit(habit, &active);
}

static void notify_hosts(void)
{
	sim_i2c_habits_changed();
	sim_irqs_habits_changed();
}

static int add_habits(char *list)
{
	char *name;
	int habit;

	while ((name = strsep(&list, ",")) && *name) {
		habit = match_string(names, ARRAY_SIZE(names), name);
		if (habit < 0)
			return habit;
		/* The pins have one interrupt controller. */
		if (habit >= HABIT_GPIO_MXC)
			active &= BIT(HABIT_GPIO_MXC) - 1;
		set_bit(habit, &active);
	}
	notify_hosts();
	return 0;
}

static int drop_habits(char *unused)
{
	active = 0;
	notify_hosts();
	return 0;
}

void sim_habits_clear(void)
{
	active = permanent;
	notify_hosts();
}

int sim_habits_init(struct device *dev, struct dentry *dir)
{
	int ret = add_habits(habits);

	permanent = active;
	sim_command_file("add_habits", dir, add_habits);
	sim_command_file("drop_habits", dir, drop_habits);
	return ret;
}
