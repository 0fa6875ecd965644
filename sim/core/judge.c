// SPDX-License-Identifier: GPL-2.0
/* The record of every datasheet rule that a driver has broken. */

#include <linux/mm.h>
#include <linux/sched/task_stack.h>
#include <linux/seq_file.h>

#include "../sim.h"

static char record[2048];
static unsigned int rules_broken;

/* Broken rules are still counted when the record has no more room. */
void sim_broken(const char *format, ...)
{
	char line[128];
	va_list args;

	lockdep_assert_held(&sim_lock);

	va_start(args, format);
	vscnprintf(line, sizeof(line), format, args);
	va_end(args);

	rules_broken++;
	if (!strstr(record, line)) {
		size_t used = strlen(record);

		scnprintf(record + used, sizeof(record) - used, "%s\n", line);
	}
}

unsigned int sim_rules_broken(void)
{
	return rules_broken;
}

static int broken_show(struct seq_file *file, void *unused)
{
	guard(spinlock_irqsave)(&sim_lock);
	seq_puts(file, record);
	return 0;
}
DEFINE_SHOW_ATTRIBUTE(broken);

static int forgive(char *unused)
{
	guard(spinlock_irqsave)(&sim_lock);
	record[0] = '\0';
	rules_broken = 0;
	return 0;
}

void sim_judge_init(struct dentry *dir)
{
	debugfs_create_file("broken", 0444, dir, NULL, &broken_fops);
	sim_command_file("forgive", dir, forgive);
}

bool sim_is_dma_safe(const void *buffer)
{
	return !buffer || (virt_addr_valid(buffer) && !object_is_on_stack(buffer));
}
