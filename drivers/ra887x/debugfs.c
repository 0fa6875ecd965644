// SPDX-License-Identifier: GPL-2.0
/* The debugfs files: the chip and its clocks, bus statistics, and the handover settings. */

#include <linux/debugfs.h>
#include <linux/seq_file.h>

#include <drm/drm_drv.h>
#include <drm/drm_file.h>

#include "ra887x.h"

static void ra887x_show_counters(struct seq_file *file, struct ra887x *ra)
{
	static const char *const names[] = { "upload", "fill", "expand", "copy" };
	const struct ra887x_counters *counters = &ra->counters;
	u64 other_bytes = ra->hw.bus->bytes;
	unsigned int kind;

	for (kind = 0; kind < RA887X_OP_KINDS; kind++) {
		seq_printf(file, "%s_usable: %d\n", names[kind], ra887x_can(&ra->costs, kind));
		seq_printf(file, "%s_setup_cost: %u\n", names[kind], ra->costs.of[kind].setup);
		seq_printf(file, "%s_pixels_cost: %u\n", names[kind], ra->costs.of[kind].rate);
		seq_printf(file, "%s_ops: %llu\n", names[kind], counters->ops[kind]);
		seq_printf(file, "%s_bytes: %llu\n", names[kind], counters->op_bytes[kind]);
		other_bytes -= counters->op_bytes[kind];
	}
	seq_printf(file, "other_bytes: %llu\n", other_bytes);
	seq_printf(file, "updates: %llu\n", counters->updates);
	seq_printf(file, "page_flips: %llu\n", counters->page_flips);
	seq_printf(file, "recoveries: %llu\n", counters->recoveries);
}

static void ra887x_show_status(struct seq_file *file, struct ra887x *ra)
{
	guard(mutex)(&ra->turn);
	guard(mutex)(&ra->lock);
	seq_printf(file, "chip: %s\n", ra->hw.chip->name);
	seq_printf(file, "core_hz: %u\n", ra->hw.setup.core_hz);
	seq_printf(file, "pixel_hz: %lu\n", ra->hw.setup.timing.pixelclock);
	seq_printf(file, "memory_hz: %u\n", ra->hw.setup.memory_hz);
	seq_printf(file, "pages: %u\n", ra->geometry.pages);
	seq_printf(file, "host_memory: %zu\n", ra887x_planner_size(&ra->geometry));
	seq_printf(file, "byte_ps: %u\n", ra->pace.byte_ps);
	seq_printf(file, "lowered_spi_hz: %u\n", ra->lowered_hz);
	seq_printf(file, "expansion_hz: %u\n", ra->hw.setup.expansion_hz);
	seq_printf(file, "pwm_channel: %u\n", ra->hw.board.pwm_channel);
	seq_printf(file, "engine_test_due: %d\n", ra->engine_test != RA887X_TEST_DONE);
	seq_printf(file, "pairs: %d\n", ra->hw.bus->pairs);
	seq_printf(file, "batches: %d\n", ra->hw.bus->batches);
	seq_printf(file, "vsync_interrupt: %d\n", ra->vsync.use_irq);
	seq_printf(file, "error: %s\n", ra->hw.error ? ra->hw.why : "none");
	ra887x_show_counters(file, ra);
}

static int ra887x_status_show(struct seq_file *file, void *unused)
{
	struct ra887x *ra = file->private;
	int idx;

	if (!drm_dev_enter(&ra->drm, &idx))
		return -ENODEV;

	ra887x_show_status(file, ra);
	drm_dev_exit(idx);
	return 0;
}
DEFINE_SHOW_ATTRIBUTE(ra887x_status);

/* Lists what a boot loader must have set, for the probe to keep its picture. */
static int ra887x_handover_show(struct seq_file *file, void *unused)
{
	struct ra887x_settings settings = {};
	struct ra887x *ra = file->private;
	unsigned int i;
	int idx;

	if (!drm_dev_enter(&ra->drm, &idx))
		return -ENODEV;
	ra->hw.chip->family->list_settings(&ra->hw, &settings);
	drm_dev_exit(idx);

	seq_puts(file, "register value mask\n");
	for (i = 0; i < settings.count; i++)
		seq_printf(file, "%02x %02x %02x\n", settings.list[i].reg, settings.list[i].value,
			   settings.list[i].mask);
	return 0;
}
DEFINE_SHOW_ATTRIBUTE(ra887x_handover);

/* The lines have the same names as in the debugfs file of panelkit-touch. */
static int ra887x_touch_show(struct seq_file *file, void *unused)
{
	struct ra887x *ra = file->private;
	const struct ra887x_touch *touch = &ra->touch;

	guard(mutex)(&ra->turn);
	guard(mutex)(&ra->lock);
	seq_printf(file, "running: %d\n", !touch->sampling || !ra->hw.error);
	seq_printf(file, "polled: %d\n", touch->reports && !touch->irq_works);
	seq_printf(file, "interrupts: %u\n", READ_ONCE(touch->interrupts));
	seq_printf(file, "touch_reports: %u\n", touch->reports);
	seq_printf(file, "out_of_range: %u, the last at %u,%u\n", touch->strays,
		   touch->last_stray.x, touch->last_stray.y);
	seq_printf(file, "rejected_records: %u\n", touch->rejected);
	return 0;
}
DEFINE_SHOW_ATTRIBUTE(ra887x_touch);

void ra887x_debugfs_init(struct drm_minor *minor)
{
	struct ra887x *ra = to_ra887x(minor->dev);

	debugfs_create_file("ra887x", 0444, minor->debugfs_root, ra, &ra887x_status_fops);
	debugfs_create_file("handover", 0444, minor->debugfs_root, ra, &ra887x_handover_fops);
	if (ra->touch.input)
		debugfs_create_file("touch", 0400, minor->debugfs_root, ra, &ra887x_touch_fops);
}
