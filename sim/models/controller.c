// SPDX-License-Identifier: GPL-2.0
/*
 * The parts that all display controller models share: the supply, the reset line and the
 * memory. It also records what a viewer of the panel would see.
 */

#include <linux/math64.h>
#include <linux/seq_file.h>
#include <linux/slab.h>
#include <linux/uaccess.h>
#include <linux/unaligned.h>
#include <linux/vmalloc.h>

#include "controller.h"

/* What memory holds after a reset */
#define STALE_BYTE	0xa6

struct controller lcd;

struct snapshot {
	size_t size;
	u8 data[];
};

void controller_need_written(const char *what, u8 first, u8 last)
{
	unsigned int reg = find_next_zero_bit(lcd.written, last + 1, first);

	if (reg <= last)
		sim_broken("%s before register %02x was set", what, reg);
}

void controller_limit(const char *what, u32 value, u32 min, u32 max)
{
	if (value < min || value > max)
		sim_broken("%s is %u, allowed %u to %u", what, value, min, max);
}

/* What a dummy read gives is unknown, so it is different each time. */
u16 controller_dummy(void)
{
	static u16 last;

	return last += 0x3b5;
}

struct scan controller_scan(void)
{
	struct scan scan = {};

	if (!lcd.alive)
		return scan;

	lcd.chip->get_scan(&scan);
	if (lcd.host_backlight)
		scan.duty_permille = lcd.host_pwm_on ? 1000 : 0;
	if (scan.address + (u64)scan.stride * scan.height * scan.pixel_size > lcd.chip->memory_size)
		scan.on = false;
	return scan;
}

static bool shows_stale_memory(const struct scan *scan)
{
	unsigned int y;

	for (y = 0; y < scan->height; y++)
		if (!memchr_inv(lcd.memory + scan->address + y * scan->stride * scan->pixel_size,
				STALE_BYTE, scan->width * scan->pixel_size))
			return true;
	return false;
}

void controller_update_light(void)
{
	struct scan scan = controller_scan();
	bool lit = lcd.host_backlight ? lcd.host_pwm_on : scan.duty_permille;

	if (lit && !lcd.lit && (!scan.on || shows_stale_memory(&scan)))
		lcd.early_light++;
	if (lit && !lcd.lit) {
		lcd.lit_at_us = ktime_to_us(ktime_get_boottime());
		lcd.steady_us = ktime_us_delta(ktime_get(), lcd.picture_changed_at);
	}
	lcd.darkenings += lcd.lit && !lit;
	lcd.lit = lit;
}

static bool same_mode(const struct scan *a, const struct scan *b)
{
	return a->on == b->on && a->since == b->since && a->pixel_hz == b->pixel_hz &&
	       a->width == b->width && scan_htotal(a) == scan_htotal(b) &&
	       a->height == b->height && scan_vtotal(a) == scan_vtotal(b) &&
	       a->stride == b->stride && a->pixel_size == b->pixel_size;
}

/* Call after each register write and status read. Notes what a viewer would see change. */
void controller_observe(void)
{
	const struct scan *last = &lcd.last_scan;
	struct scan scan = controller_scan();

	if (lcd.shown_page_written || scan.address != last->address || !same_mode(&scan, last))
		lcd.picture_changed_at = ktime_get();
	if (last->duty_permille &&
	    (scan.duty_permille != last->duty_permille || !same_mode(&scan, last)))
		lcd.flickers++;

	lcd.shown_page_written = false;
	lcd.last_scan = scan;
}

void controller_note_shown_writes(u32 pixels)
{
	lcd.shown_page_written = true;
	if (lcd.lit)
		lcd.seen_writes += pixels;
}

void controller_pwm_changed(u64 period_ns, u64 duty_ns)
{
	lcd.host_pwm_on = duty_ns;
	controller_observe();
	controller_update_light();
}

bool controller_is_silent(void)
{
	return !lcd.alive || (lcd.starts_silent && ktime_before(ktime_get(), lcd.awake_at));
}

static void lose_memory(void)
{
	memset(lcd.memory, STALE_BYTE, lcd.chip->memory_size);
}

static void hard_reset(void)
{
	memset(lcd.regs, 0, sizeof(lcd.regs));
	bitmap_zero(lcd.written, 256);
	lcd.index = 0;
	lcd.stuck_busy = 0;
	/* Assumed: no source gives the PWM pins' level in reset. */
	lcd.lit = false;
	lcd.awake_at = ktime_add_us(ktime_get(), lcd.start_ms * 1000 ?: lcd.chip->wake_us);
	sim_parallel_chip_reset();
	lcd.resets += lcd.alive;
	lcd.chip->reset();
	controller_observe();
	controller_update_light();
}

void controller_pin_changed(unsigned int pin, bool level)
{
	if (pin != PIN_LCD_VDD && pin != PIN_LCD_RST)
		return;

	if (pin == PIN_LCD_RST && level && sim_pin(PIN_LCD_VDD))
		controller_limit("the reset pulse, in crystal clocks",
				 min_t(s64, ktime_us_delta(ktime_get(), lcd.reset_since), 1000) *
					 (lcd.crystal_hz / 1000000),
				 lcd.chip->reset_crystal_clocks, U32_MAX);
	lcd.reset_since = ktime_get();

	/* This takes the guest milliseconds. Do it as the chip stops, to keep its start exact. */
	if (lcd.alive)
		lose_memory();
	lcd.alive = sim_pin(PIN_LCD_VDD) && sim_pin(PIN_LCD_RST);
	hard_reset();
}

bool controller_is_active(void)
{
	return lcd.lit || (sim_pin(PIN_LCD_VDD) && !sim_pin_is_tied(PIN_LCD_VDD));
}

/* Resets the chip without the host's knowledge, as a static discharge would. */
static int zap(char *unused)
{
	guard(spinlock_irqsave)(&sim_lock);
	lose_memory();
	hard_reset();
	return 0;
}

/*
 * The file "bus" lets a stand-in boot loader run bus cycles, with no kernel driver
 * and no host. The file's offset holds these flags, and its data the cycles' data.
 */
#define BUS_RS		BIT(0)
#define BUS_WIDE	BIT(1)
#define BUS_SPI		BIT(2)
#define BUS_SPI_HZ	1000000

static u16 run_loader_cycle(loff_t flags, bool read, u16 data)
{
	const struct sim_cycle cycle = {
		.rs = flags & BUS_RS,
		.read = read,
		.wide = flags & BUS_WIDE,
		.spi_hz = flags & BUS_SPI ? BUS_SPI_HZ : 0,
		.heeds_wait = true,
	};

	return sim_display->cycle(&cycle, &data) ? data : U16_MAX;
}

static ssize_t bus_write(struct file *file, const char __user *from, size_t count, loff_t *pos)
{
	size_t size = *pos & BUS_WIDE ? 2 : 1, i;
	unsigned long flags;
	u8 *data;

	count = round_down(min_t(size_t, count, PAGE_SIZE), size);
	data = memdup_user(from, count);
	if (IS_ERR(data))
		return PTR_ERR(data);

	flags = sim_stop_clock();
	for (i = 0; i < count; i += size)
		run_loader_cycle(*pos, false, size == 2 ? get_unaligned_le16(data + i) : data[i]);
	sim_start_clock(flags);

	kfree(data);
	return count;
}

static ssize_t bus_read(struct file *file, char __user *to, size_t count, loff_t *pos)
{
	u8 value;

	if (!count)
		return 0;

	scoped_guard(spinlock_irqsave, &sim_lock)
		value = run_loader_cycle(*pos, true, 0);
	return copy_to_user(to, &value, 1) ? -EFAULT : 1;
}

static const struct file_operations bus_fops = {
	.read = bus_read,
	.write = bus_write,
};

static void put_row(u8 *rgb, const u8 *from, const struct scan *scan)
{
	unsigned int x;

	for (x = 0; x < scan->width; x++, from += scan->pixel_size) {
		u32 word = from[0] | from[1] << 8;

		if (scan->pixel_size == 2) {
			*rgb++ = (word >> 11) << 3 | word >> 13;
			*rgb++ = (word >> 5 & 63) << 2 | (word >> 9 & 3);
			*rgb++ = (word & 31) << 3 | (word >> 2 & 7);
		} else {
			*rgb++ = from[2];
			*rgb++ = from[1];
			*rgb++ = from[0];
		}
	}
}

/* Gives the panel's picture as a PPM file. With no scan-out, that is one black pixel. */
static int picture_open(struct inode *inode, struct file *file)
{
	struct snapshot *shot;
	struct scan scan;
	unsigned int y;

	scoped_guard(spinlock_irqsave, &sim_lock)
		scan = controller_scan();
	if (!scan.on) {
		scan.width = 1;
		scan.height = 1;
	}

	shot = vzalloc(struct_size(shot, data, 32 + scan.width * scan.height * 3));
	if (!shot)
		return -ENOMEM;

	shot->size = sprintf(shot->data, "P6\n%u %u\n255\n", scan.width, scan.height);
	for (y = 0; y < scan.height; y++, shot->size += scan.width * 3)
		if (scan.on)
			put_row(shot->data + shot->size,
				lcd.memory + scan.address + y * scan.stride * scan.pixel_size,
				&scan);
	file->private_data = shot;
	return 0;
}

static ssize_t picture_read(struct file *file, char __user *to, size_t count, loff_t *pos)
{
	struct snapshot *shot = file->private_data;

	return simple_read_from_buffer(to, count, pos, shot->data, shot->size);
}

static int picture_release(struct inode *inode, struct file *file)
{
	vfree(file->private_data);
	return 0;
}

static const struct file_operations picture_fops = {
	.open = picture_open,
	.read = picture_read,
	.release = picture_release,
};

static int scan_show(struct seq_file *file, void *unused)
{
	struct scan s;

	scoped_guard(spinlock_irqsave, &sim_lock)
		s = controller_scan();

	seq_printf(file, "mode: %u %u/%u/%u/%u %u/%u/%u/%u\n", s.pixel_hz / 1000, s.width,
		   s.width + s.hfront, s.width + s.hfront + s.hsync, scan_htotal(&s), s.height,
		   s.height + s.vfront, s.height + s.vfront + s.vsync, scan_vtotal(&s));
	seq_printf(file, "refresh_mhz: %llu\n",
		   s.on ? div_u64(s.pixel_hz * 1000ULL, scan_htotal(&s) * scan_vtotal(&s)) : 0);
	seq_printf(file, "since_ns: %lld\nperiod_ns: %u\n", ktime_to_ns(s.since),
		   s.on ? scan_period_ns(&s) : 0);
	seq_printf(file, "duty_permille: %u\npwm_hz: %u\n", s.duty_permille, s.pwm_hz);
	return 0;
}
DEFINE_SHOW_ATTRIBUTE(scan);

int controller_plug(const struct controller_chip *chip, struct dentry *dir)
{
	memset(&lcd, 0, sizeof(lcd));
	lcd.chip = chip;
	lcd.crystal_hz = chip->crystal_hz;
	lcd.pwm_channel = chip->pwm_channel;
	lcd.engine_percent = 100;
	witness_plug(dir);
	lcd.memory = vmalloc(chip->memory_size);
	if (!lcd.memory)
		return -ENOMEM;
	lose_memory();

	debugfs_create_file("picture", 0444, dir, NULL, &picture_fops);
	debugfs_create_file("scan", 0444, dir, NULL, &scan_fops);
	debugfs_create_file("bus", 0600, dir, NULL, &bus_fops);
	sim_command_file("zap", dir, zap);
	debugfs_create_bool("lit", 0444, dir, &lcd.lit);
	debugfs_create_u32("crystal_hz", 0644, dir, &lcd.crystal_hz);
	debugfs_create_u32("pwm_channel", 0644, dir, &lcd.pwm_channel);
	debugfs_create_u32("host_backlight", 0644, dir, &lcd.host_backlight);
	debugfs_create_u32("start_ms", 0644, dir, &lcd.start_ms);
	debugfs_create_u32("starts_silent", 0644, dir, &lcd.starts_silent);
	debugfs_create_u32("fast_ppm", 0644, dir, &lcd.fast_ppm);
	debugfs_create_u32("engine_percent", 0644, dir, &lcd.engine_percent);
	debugfs_create_u32("stuck_busy", 0644, dir, &lcd.stuck_busy);
	debugfs_create_u32("wrong_ops", 0644, dir, &lcd.wrong_ops);
	debugfs_create_u32("stalled_ops", 0644, dir, &lcd.stalled_ops);
	debugfs_create_u32("stall_pixels", 0644, dir, &lcd.stall_pixels);
	debugfs_create_u32("no_sideways", 0644, dir, &lcd.no_sideways);
	debugfs_create_u32("unreadable", 0644, dir, &lcd.unreadable);
	debugfs_create_u32("darkenings", 0644, dir, &lcd.darkenings);
	debugfs_create_u32("early_light", 0644, dir, &lcd.early_light);
	debugfs_create_u32("seen_writes", 0644, dir, &lcd.seen_writes);
	debugfs_create_u32("idle_writes", 0644, dir, &lcd.idle_writes);
	debugfs_create_u32("resets", 0644, dir, &lcd.resets);
	debugfs_create_u32("flickers", 0644, dir, &lcd.flickers);
	debugfs_create_u64("lit_at_us", 0444, dir, &lcd.lit_at_us);
	debugfs_create_u32("steady_us", 0444, dir, &lcd.steady_us);
	return 0;
}

void controller_unplug(void)
{
	witness_unplug();
	vfree(lcd.memory);
}
