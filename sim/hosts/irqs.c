// SPDX-License-Identifier: GPL-2.0
/* Interrupts of the board's GPIO lines. They act like a SoC's, or with a habit an expander's. */

#include <linux/gpio/driver.h>
#include <linux/interrupt.h>
#include <linux/irq.h>
#include <linux/workqueue.h>

#include "../sim.h"

#define EXPANDER_READ_US 50

static struct gpio_chip *chip;

/* Not sim_lock, because the irq core calls in with its own lock held. One bit for each line. */
static DEFINE_RAW_SPINLOCK(irq_lock);
static u32 unmasked, on_falling, on_low, edge_pending;
/* A latched low level stays pending until it is acknowledged, masked or not. */
static u32 low_pending;
static struct hrtimer irq_timer;

/* An expander's driver reads its inputs over a bus, and calls the handlers from its thread. */
static struct {
	u32 late_us;	/* from the expander's interrupt until that read */
	u32 reads;
	u32 last_read;
	unsigned long due;
	bool busy;
	struct work_struct work;
} expander;

static bool is_expander(void)
{
	return sim_has_habit(HABIT_GPIO_PCA953X) || sim_has_habit(HABIT_GPIO_MCP23S08);
}

static u32 latching_lines(void)
{
	return sim_has_habit(HABIT_GPIO_MXC) ? ~0 : 0;
}

static u32 irqs_due(void)
{
	u32 low = ~sim_pin_levels();

	if (sim_has_habit(HABIT_GPIO_PCA953X))
		return unmasked & expander.last_read & low;
	return unmasked & (edge_pending | (on_low & (low_pending | low)));
}

/* On a single core, only a timer can get us into hard interrupt context. */
static void raise_irqs(void)
{
	u32 changed = (sim_pin_levels() ^ expander.last_read) & (on_falling | on_low);

	if (expander.busy || !(sim_has_habit(HABIT_GPIO_PCA953X) ? changed : irqs_due()))
		return;

	expander.busy = is_expander();
	hrtimer_start(&irq_timer, expander.busy ? expander.late_us * NSEC_PER_USEC : 0,
		      HRTIMER_MODE_REL_HARD);
}

static enum hrtimer_restart deliver_irqs(struct hrtimer *timer)
{
	unsigned long due;
	unsigned int pin;

	scoped_guard(raw_spinlock_irqsave, &irq_lock) {
		due = irqs_due();
		edge_pending &= ~due;
		expander.last_read = sim_pin_levels();
		expander.due = due;
	}

	if (expander.busy)
		queue_work(system_highpri_wq, &expander.work);
	else
		for_each_set_bit(pin, &due, PIN_COUNT)
			generic_handle_domain_irq(chip->irq.domain, pin);
	return HRTIMER_NORESTART;
}

static void run_expander_thread(struct work_struct *work)
{
	unsigned int pin;

	for_each_set_bit(pin, &expander.due, PIN_COUNT)
		handle_nested_irq(irq_find_mapping(chip->irq.domain, pin));

	guard(raw_spinlock_irqsave)(&irq_lock);
	expander.reads++;
	expander.busy = false;
	raise_irqs();
}

void sim_irqs_lines_changed(u32 lines)
{
	u32 low = ~sim_pin_levels();

	if (!(lines & (on_falling | on_low)))
		return;

	guard(raw_spinlock_irqsave)(&irq_lock);
	edge_pending |= lines & low & on_falling;
	low_pending |= low & latching_lines();
	raise_irqs();
}

static void pins_irq_mask(struct irq_data *data)
{
	scoped_guard(raw_spinlock_irqsave, &irq_lock)
		unmasked &= ~BIT(irqd_to_hwirq(data));
	gpiochip_disable_irq(chip, irqd_to_hwirq(data));
}

static void pins_irq_unmask(struct irq_data *data)
{
	gpiochip_enable_irq(chip, irqd_to_hwirq(data));
	guard(raw_spinlock_irqsave)(&irq_lock);
	unmasked |= BIT(irqd_to_hwirq(data));
	raise_irqs();
}

/* Drop edges that came before the line had a handler. */
static unsigned int pins_irq_startup(struct irq_data *data)
{
	scoped_guard(raw_spinlock_irqsave, &irq_lock)
		edge_pending &= ~BIT(irqd_to_hwirq(data));
	pins_irq_unmask(data);
	return 0;
}

/* A level that is still low latches again at once. An edge was cleared as it was delivered. */
static void pins_irq_ack(struct irq_data *data)
{
	u32 line = BIT(irqd_to_hwirq(data));

	guard(raw_spinlock_irqsave)(&irq_lock);
	low_pending = (low_pending & ~line) | (latching_lines() & line & ~sim_pin_levels());
}

static int pins_irq_set_type(struct irq_data *data, unsigned int type)
{
	u32 line = BIT(irqd_to_hwirq(data));
	bool level = type == IRQ_TYPE_LEVEL_LOW;

	if (!level && type != IRQ_TYPE_EDGE_FALLING)
		return -EINVAL;

	irq_set_handler_locked(data, level ? handle_level_irq : handle_edge_irq);

	guard(raw_spinlock_irqsave)(&irq_lock);
	on_low = level ? on_low | line : on_low & ~line;
	on_falling = level ? on_falling & ~line : on_falling | line;
	edge_pending &= ~line;
	expander.last_read = (expander.last_read & ~line) | (sim_pin_levels() & line);
	return 0;
}

static const struct irq_chip pins_irq_chip = {
	.name = "sim-pins",
	.irq_startup = pins_irq_startup,
	.irq_ack = pins_irq_ack,
	.irq_mask = pins_irq_mask,
	.irq_unmask = pins_irq_unmask,
	.irq_set_type = pins_irq_set_type,
	.flags = IRQCHIP_IMMUTABLE | IRQCHIP_SKIP_SET_WAKE,
	GPIOCHIP_IRQ_RESOURCE_HELPERS,
};

/* A mapping outlives its device node, and would force its trigger type on the next node. */
static int forget_irqs(char *unused)
{
	flush_work(&expander.work);
	irq_dispose_mapping(irq_find_mapping(chip->irq.domain, PIN_CTP_INT));
	irq_dispose_mapping(irq_find_mapping(chip->irq.domain, PIN_LCD_INT));
	return 0;
}

/* This acts on the interrupts that are mapped from now on. */
void sim_irqs_habits_changed(void)
{
	chip->irq.threaded = is_expander();
}

void sim_irqs_clear(void)
{
	guard(raw_spinlock_irqsave)(&irq_lock);
	low_pending = 0;
	expander.late_us = EXPANDER_READ_US;
}

void sim_irqs_init(struct gpio_chip *pins, struct dentry *dir)
{
	chip = pins;
	gpio_irq_chip_set_chip(&chip->irq, &pins_irq_chip);
	chip->irq.handler = handle_bad_irq;

	hrtimer_setup(&irq_timer, deliver_irqs, CLOCK_MONOTONIC, HRTIMER_MODE_REL_HARD);
	INIT_WORK(&expander.work, run_expander_thread);
	sim_irqs_clear();

	sim_command_file("forget_irqs", dir, forget_irqs);
	debugfs_create_u32("expander_late_us", 0644, dir, &expander.late_us);
	debugfs_create_u32("expander_reads", 0644, dir, &expander.reads);
}
