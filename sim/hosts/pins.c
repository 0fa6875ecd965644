// SPDX-License-Identifier: GPL-2.0
/* The board's GPIO lines. */

#include <linux/gpio/driver.h>
#include <linux/module.h>

#include "../sim.h"

#define PULLED_UP (BIT(PIN_CTP_RST) | BIT(PIN_CTP_INT) | BIT(PIN_LCD_RST) | BIT(PIN_LCD_INT) | \
		   BIT(PIN_LCD_CS) | BIT(PIN_LCD_WAIT))

static struct gpio_chip chip;

/* One bit for each line. A tied line overrides the host, and the host overrides a part. */
static u32 levels = PULLED_UP;
static u32 part_drives = PULLED_UP;
static u32 host_drives, outputs;
static u32 tied_high, tied_low;

bool sim_pin(unsigned int pin)
{
	return levels & BIT(pin);
}

u32 sim_pin_levels(void)
{
	return levels;
}

u32 sim_pin_outputs(void)
{
	return outputs;
}

bool sim_pin_is_tied(unsigned int pin)
{
	return (tied_high | tied_low) & BIT(pin);
}

/* Returns the lines that have changed. */
static u32 update_levels(void)
{
	u32 now = (((host_drives & outputs) | (part_drives & ~outputs)) | tied_high) & ~tied_low;
	u32 changed = now ^ levels;

	levels = now;
	sim_irqs_lines_changed(changed);
	return changed;
}

static void update_levels_and_notify(void)
{
	unsigned long changed = update_levels();
	unsigned int pin;

	for_each_set_bit(pin, &changed, PIN_LCD_CS) {
		if (sim_display && sim_display->pin_changed)
			sim_display->pin_changed(pin, sim_pin(pin));
		if (sim_touch)
			sim_touch->pin_changed(pin, sim_pin(pin));
	}
	if (changed >> PIN_LCD_CS)
		sim_parallel_changed(changed);
}

/* A part drives its outputs. */
void sim_pins_drive(u32 lines, u32 new_levels)
{
	part_drives = (part_drives & ~lines) | (new_levels & lines);
	update_levels();
}

void sim_pin_drive(unsigned int pin, bool level)
{
	sim_pins_drive(BIT(pin), level ? ~0 : 0);
}

void sim_pins_release(void)
{
	guard(spinlock_irqsave)(&sim_lock);
	outputs = 0;
	tied_high = 0;
	tied_low = 0;
	part_drives = PULLED_UP;
	update_levels_and_notify();
}

static void host_sets(u32 mask, u32 bits, u32 new_outputs)
{
	guard(spinlock_irqsave)(&sim_lock);
	host_drives = (host_drives & ~mask) | (bits & mask);
	outputs = new_outputs;
	update_levels_and_notify();
}

/* Makes @lines outputs, as a boot loader does: the kernel's GPIO core is not told. */
void sim_pins_preset(u32 lines, u32 new_levels)
{
	host_sets(lines, new_levels, outputs | lines);
}

/* Takes "LINES LEVELS", two bit masks. */
static int preset_pins(char *text)
{
	u32 lines, new_levels;

	if (sscanf(text, "%u %u", &lines, &new_levels) != 2)
		return -EINVAL;

	sim_pins_preset(lines, new_levels);
	return 0;
}

static int pins_set_multiple(struct gpio_chip *gc, unsigned long *mask, unsigned long *bits)
{
	host_sets(*mask, *bits, outputs);
	return 0;
}

static int pins_set(struct gpio_chip *gc, unsigned int pin, int value)
{
	host_sets(BIT(pin), value ? ~0 : 0, outputs);
	return 0;
}

static int pins_direction_output(struct gpio_chip *gc, unsigned int pin, int value)
{
	host_sets(BIT(pin), value ? ~0 : 0, outputs | BIT(pin));
	return 0;
}

static int pins_direction_input(struct gpio_chip *gc, unsigned int pin)
{
	host_sets(0, 0, outputs & ~BIT(pin));
	return 0;
}

static int pins_get_direction(struct gpio_chip *gc, unsigned int pin)
{
	return outputs & BIT(pin) ? GPIO_LINE_DIRECTION_OUT : GPIO_LINE_DIRECTION_IN;
}

static int pins_get_multiple(struct gpio_chip *gc, unsigned long *mask, unsigned long *bits)
{
	guard(spinlock_irqsave)(&sim_lock);
	sim_parallel_sampled(*mask);
	*bits = (*bits & ~*mask) | (levels & *mask);
	return 0;
}

static int pins_get(struct gpio_chip *gc, unsigned int pin)
{
	unsigned long mask = BIT(pin), bits = 0;

	pins_get_multiple(gc, &mask, &bits);
	return !!bits;
}

static int tie_get(void *lines, u64 *value)
{
	*value = *(u32 *)lines;
	return 0;
}

static int tie_set(void *lines, u64 value)
{
	guard(spinlock_irqsave)(&sim_lock);
	*(u32 *)lines = value;
	update_levels_and_notify();
	return 0;
}
DEFINE_DEBUGFS_ATTRIBUTE(tie_fops, tie_get, tie_set, "%llu\n");

int sim_pins_init(struct device *dev, struct dentry *dir)
{
	debugfs_create_file_unsafe("tied_high", 0644, dir, &tied_high, &tie_fops);
	debugfs_create_file_unsafe("tied_low", 0644, dir, &tied_low, &tie_fops);
	debugfs_create_u32("levels", 0444, dir, &levels);
	sim_command_file("preset_pins", dir, preset_pins);

	chip.label = "sim-pins";
	chip.parent = dev;
	chip.owner = THIS_MODULE;
	chip.base = -1;
	chip.ngpio = PIN_COUNT;
	chip.get_direction = pins_get_direction;
	chip.direction_input = pins_direction_input;
	chip.direction_output = pins_direction_output;
	chip.get = pins_get;
	chip.get_multiple = pins_get_multiple;
	gpio_chip_set_setters(&chip, pins_set, pins_set_multiple);
	sim_irqs_init(&chip, dir);

	return devm_gpiochip_add_data(dev, &chip, NULL);
}
