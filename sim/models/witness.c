// SPDX-License-Identifier: GPL-2.0
/*
 * Records when each picture reaches a controller's panel, for the benchmark.
 *
 * It takes a checksum of the visible page when a vsync begins, and again at the first
 * visible line. Each new checksum is listed with the time of that line.
 */

#include <linux/math64.h>
#include <linux/seq_file.h>

#include "controller.h"

#define MAX_PICTURES	1024

static struct hrtimer timer;
static ktime_t first_line_at;
static bool at_vsync;
static unsigned int count;
static struct {
	ktime_t at;
	u32 sum;
} pictures[MAX_PICTURES];

static u32 sum_picture(const struct scan *scan)
{
	u32 sum = 0, x, y;

	for (y = 0; y < scan->height; y++) {
		const u32 *row = (u32 *)(lcd.memory + scan->address +
					 y * scan->stride * scan->pixel_size);

		for (x = 0; x < scan->width * scan->pixel_size / 4; x++)
			sum = rol32(sum + row[x], 5) * 16777619;
	}
	return sum;
}

static ktime_t next_look(const struct scan *scan)
{
	u32 period_ns = scan_period_ns(scan), into_frame;
	ktime_t now = ktime_get(), vsync_at;

	at_vsync = !at_vsync;
	if (!at_vsync)
		return first_line_at;

	div_u64_rem(ktime_sub(now, scan->since), period_ns, &into_frame);
	vsync_at = ktime_add_ns(now, period_ns - into_frame);
	first_line_at = ktime_add_ns(vsync_at, div_u64((u64)period_ns * (scan->vsync + scan->vback),
						       scan_vtotal(scan)));
	return vsync_at;
}

static enum hrtimer_restart look(struct hrtimer *unused)
{
	unsigned long flags = sim_stop_clock();
	struct scan scan = controller_scan();
	bool goes_on = scan.on && count < MAX_PICTURES;

	if (goes_on) {
		pictures[count].at = first_line_at;
		pictures[count].sum = sum_picture(&scan);
		count += !count || pictures[count].sum != pictures[count - 1].sum;
		hrtimer_set_expires(&timer, next_look(&scan));
	}

	sim_start_clock(flags);
	return goes_on ? HRTIMER_RESTART : HRTIMER_NORESTART;
}

/* It watches until the display is switched off. */
static int start_witness(char *unused)
{
	hrtimer_cancel(&timer);
	count = 0;
	at_vsync = false;
	first_line_at = ktime_get();
	hrtimer_start(&timer, first_line_at, HRTIMER_MODE_ABS);
	return 0;
}

/* A line for each picture: microseconds, and its sum */
static int witness_show(struct seq_file *file, void *unused)
{
	unsigned int i;

	guard(spinlock_irqsave)(&sim_lock);
	for (i = 0; i < count; i++)
		seq_printf(file, "%lld %x\n", ktime_to_us(pictures[i].at), pictures[i].sum);
	return 0;
}
DEFINE_SHOW_ATTRIBUTE(witness);

void witness_plug(struct dentry *dir)
{
	count = 0;
	hrtimer_setup(&timer, look, CLOCK_MONOTONIC, HRTIMER_MODE_ABS);
	sim_command_file("start_witness", dir, start_witness);
	debugfs_create_file("witness", 0444, dir, NULL, &witness_fops);
}

void witness_unplug(void)
{
	hrtimer_cancel(&timer);
}
