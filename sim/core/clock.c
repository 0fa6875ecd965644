// SPDX-License-Identifier: GPL-2.0
/*
 * The board's clock, which stands still while a model works.
 *
 * A model runs on the guest's own CPU, and needs more time for a byte than the wire
 * does. Hiding that time lets the kernel see buses and chips at their real speed.
 */

#include <linux/clocksource.h>
#include <linux/delay.h>
#include <linux/io.h>
#include <linux/math64.h>
#include <linux/of_address.h>

#include "../sim.h"

/* The free-running counter among the Versatile Express's system registers */
#define COUNTER		0x5c
#define COUNTER_HZ	24000000

static void __iomem *registers;
static u32 hidden, stopped_at;
static bool stopped;

static u64 read_clock(struct clocksource *source)
{
	return (u32)((stopped ? stopped_at : readl_relaxed(registers + COUNTER)) - hidden);
}

static struct clocksource board_clock = {
	.name = "panelkit-sim",
	.rating = 499,
	.read = read_clock,
	.mask = CLOCKSOURCE_MASK(32),
	.flags = CLOCK_SOURCE_IS_CONTINUOUS,
};

/* With one CPU and its interrupts off, nothing else can read the clock. */
unsigned long sim_stop_clock(void)
{
	unsigned long flags;

	if (!registers) {
		spin_lock_irqsave(&sim_lock, flags);
		return flags;
	}

	local_irq_save(flags);
	stopped_at = readl_relaxed(registers + COUNTER);
	stopped = true;
	spin_lock(&sim_lock);
	return flags;
}

void sim_start_clock(unsigned long flags)
{
	if (!registers) {
		spin_unlock_irqrestore(&sim_lock, flags);
		return;
	}

	spin_unlock(&sim_lock);
	stopped = false;
	hidden += readl_relaxed(registers + COUNTER) - stopped_at;
	local_irq_restore(flags);
}

/* ARM's ndelay() rounds up to whole microseconds. */
void sim_keep_cpu_busy(u32 ns)
{
	u32 loops_per_ms = loops_per_jiffy * HZ / MSEC_PER_SEC;

	if (ns)
		__delay(mul_u64_u32_shr((u64)ns * loops_per_ms, div_u64(1ULL << 48, NSEC_PER_MSEC),
					48));
}

int sim_clock_init(struct device *dev, struct dentry *dir)
{
	struct device_node *node = of_find_compatible_node(NULL, NULL, "panelkit,sim-sysreg");

	/* The board with several CPUs has no such clock, and its models take time. */
	if (!node)
		return 0;

	registers = of_iomap(node, 0);
	of_node_put(node);
	return registers ? clocksource_register_hz(&board_clock, COUNTER_HZ) : -ENODEV;
}
