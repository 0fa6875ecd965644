// SPDX-License-Identifier: GPL-2.0
/* The RA8875 at 16 bpp, on a board like Adafruit's. */

#include <linux/math64.h>

#include "controller.h"

#define STRIDE	800
#define ROWS	480
/* With two layers */
#define LAYER_STRIDE	480
#define LAYER_ROWS	400

static struct {
	ktime_t locked_at, done_at;
	bool low_byte_due;
	unsigned int dummies_due;
	u8 high_byte;
	bool busy_unseen, stalled, expanding, room_unseen;
	u32 x, y;
} chip;

static u32 needs_gpiox, read_dummies, no_second_layer;

static bool has_layers(void)
{
	return lcd.regs[0x20] & BIT(7);
}

static u32 layer_start(u32 layer)
{
	return layer && has_layers() && !no_second_layer ? LAYER_STRIDE * LAYER_ROWS : 0;
}

static u32 system_hz(void)
{
	return lcd.crystal_hz / ((lcd.regs[0x88] >> 7) + 1) * ((lcd.regs[0x88] & 31) + 1) >>
	       (lcd.regs[0x89] & 7);
}

static void get_scan(struct scan *scan)
{
	const u8 *regs = lcd.regs, *pwm = &regs[0x8a + 2 * (lcd.pwm_channel - 1)];

	scan->on = regs[0x01] & BIT(7) && (regs[0xc7] & 1 || !needs_gpiox);
	scan->pixel_hz = system_hz() >> (regs[0x04] & 3);
	scan->width = min(8 * ((regs[0x14] & 127) + 1), STRIDE);
	scan->hback = 8 * ((regs[0x16] & 31) + 1) + 2 * ((regs[0x15] & 15) / 2 + 1) + 2;
	scan->hfront = 8 * ((regs[0x17] & 31) + 1);
	scan->hsync = 8 * ((regs[0x18] & 31) + 1);
	scan->height = (reg16(0x19) & 511) + 1;
	scan->vback = (reg16(0x1b) & 511) + 1;
	scan->vfront = (reg16(0x1d) & 511) + 1;
	scan->vsync = (regs[0x1f] & 127) + 1;
	scan->stride = has_layers() ? LAYER_STRIDE : STRIDE;
	scan->address = 2 * layer_start(regs[0x52] & 1);
	scan->pixel_size = 2;

	if (pwm[0] & BIT(7))
		scan->duty_permille = DIV_ROUND_UP((pwm[1] + 1) * 1000, 256);
	else if (pwm[0] & BIT(6))
		scan->duty_permille = 1000;
	scan->pwm_hz = (system_hz() >> (pwm[0] & 15)) / 256;
}

/* The top bit of @y is the layer, as in the BTE's registers. */
static u16 *pixel_at(u32 x, u32 y)
{
	u32 stride = has_layers() ? LAYER_STRIDE : STRIDE, row = y & ~BIT(15);
	static u16 nowhere;

	if (x < stride && row < (has_layers() ? LAYER_ROWS : ROWS))
		return (u16 *)lcd.memory + layer_start(y >> 15) + row * stride + x;
	sim_broken("a pixel outside the memory");
	return &nowhere;
}

static u32 access_layer(void)
{
	return (lcd.regs[0x41] & 1) << 15;
}

static void note_writes(u32 y, u32 pixels)
{
	if (layer_start(y >> 15) == layer_start(lcd.regs[0x52] & 1))
		controller_note_shown_writes(pixels);
}

/* The position at @reg wraps in the active window, whose corners are inclusive. */
static u16 *next_pixel(u8 reg)
{
	u32 x = reg16(reg), y = reg16(reg + 2);

	if (x < reg16(0x34)) {
		set_reg16(reg, x + 1);
	} else {
		set_reg16(reg, reg16(0x30));
		set_reg16(reg + 2, y < reg16(0x36) ? y + 1 : reg16(0x32));
	}
	return pixel_at(x, y | access_layer());
}

static u16 colour_at(u8 reg)
{
	if (lcd.regs[reg] > 31 || lcd.regs[reg + 1] > 63 || lcd.regs[reg + 2] > 31)
		sim_broken("the colour at %02x is not aligned to the right", reg);
	return lcd.regs[reg] << 11 | lcd.regs[reg + 1] << 5 | lcd.regs[reg + 2];
}

static void end_operation(u32 kind, u32 clocks)
{
	if (lcd.wrong_ops & kind)
		*pixel_at(reg16(0x58), reg16(0x5a)) ^= 0x10;
	note_writes(reg16(0x5a), reg16(0x5c) * reg16(0x5e));
	chip.stalled = lcd.stalled_ops & kind;
	chip.done_at = ktime_add_ns(ktime_get(), div_u64((u64)clocks * NSEC_PER_SEC, system_hz()));
}

/* Works pixel by pixel, so that an overlap copied in the wrong direction smears. */
static void fill_or_copy(u8 operation)
{
	int step = operation == 0xc3 ? -1 : 1, width = reg16(0x5c), height = reg16(0x5e), x, y;
	int from_x = reg16(0x54), from_y = reg16(0x56), to_x = reg16(0x58), to_y = reg16(0x5a);
	u16 colour = operation == 0x0c ? colour_at(0x63) : 0;

	if (lcd.no_sideways)
		from_x = to_x;

	for (y = 0; y != step * height; y += step)
		for (x = 0; x != step * width; x += step)
			*pixel_at(to_x + x, to_y + y) =
				operation == 0x0c ? colour : *pixel_at(from_x + x, from_y + y);

	if (operation == 0x0c)
		end_operation(ENGINE_FILL, width * height);
	else
		end_operation(ENGINE_COPY, 2 * width * height);
}

static void start_engine(const struct sim_cycle *cycle)
{
	u8 operation = lcd.regs[0x51];

	controller_need_written("the BTE started", 0x58, 0x5f);
	controller_limit("the BTE's width", reg16(0x5c), 1, STRIDE);
	controller_limit("the BTE's height", reg16(0x5e), 1, ROWS);
	if (reg16(0x5c) > STRIDE || reg16(0x5e) > ROWS)
		return;
	chip.busy_unseen = true;

	if (operation == 0x0c || operation == 0xc2 || operation == 0xc3) {
		fill_or_copy(operation);
	} else if ((operation & 0x0f) == 8 && (cycle->wide || operation < 0x80)) {
		chip.x = 0;
		chip.y = 0;
		chip.expanding = true;
		chip.room_unseen = true;
	} else {
		sim_broken("BTE operation %02x is not modelled", operation);
	}
}

static void expand(u16 data, bool wide)
{
	int bit = !chip.x ? lcd.regs[0x51] >> 4 : wide ? 15 : 7;

	if (chip.room_unseen)
		sim_broken("BTE data without a look at status b7 before it");
	chip.room_unseen = true;

	for (; bit >= 0 && chip.x < reg16(0x5c); bit--, chip.x++)
		*pixel_at(reg16(0x58) + chip.x, reg16(0x5a) + chip.y) =
			colour_at(data >> bit & 1 ? 0x63 : 0x60);
	if (chip.x < reg16(0x5c))
		return;

	chip.x = 0;
	if (++chip.y == reg16(0x5e)) {
		chip.expanding = false;
		end_operation(ENGINE_EXPAND, 0);
	}
}

static void judge_memory_access(const struct sim_cycle *cycle)
{
	if (chip.busy_unseen)
		sim_broken("memory access while the engine may be busy");
	if (!(lcd.regs[0x10] & BIT(3)) || lcd.regs[0x20] & ~BIT(7) || reg16(0x40) & ~BIT(8))
		sim_broken("memory access in a mode that is not modelled");
	if (!!(lcd.regs[0x10] & BIT(1)) != cycle->wide)
		sim_broken("register 10 has the wrong host width");
}

/* On a byte-wide bus the high byte comes first. */
static void write_memory(const struct sim_cycle *cycle, u16 data)
{
	if (chip.expanding) {
		expand(data, cycle->wide);
		return;
	}

	chip.low_byte_due = !cycle->wide && !chip.low_byte_due;
	if (chip.low_byte_due) {
		chip.high_byte = data;
		return;
	}
	judge_memory_access(cycle);
	note_writes(access_layer(), 1);
	*next_pixel(0x46) = cycle->wide ? data : chip.high_byte << 8 | data;
}

static u16 read_memory(const struct sim_cycle *cycle)
{
	judge_memory_access(cycle);
	if (lcd.unreadable)
		return 0xeeee;
	if (chip.dummies_due) {
		chip.dummies_due--;
		return controller_dummy();
	}

	chip.low_byte_due = !cycle->wide && !chip.low_byte_due;
	if (chip.low_byte_due)
		return *pixel_at(reg16(0x4a), reg16(0x4c) | access_layer()) >> 8;
	return *next_pixel(0x4a) & (cycle->wide ? 0xffff : 0xff);
}

static void stop_engine(void)
{
	memset(&chip, 0, sizeof(chip));
	lcd.stuck_busy = 0;
}

static void write_register(const struct sim_cycle *cycle, u8 reg, u8 value)
{
	u8 old = lcd.regs[reg];

	if (reg == 0x01 && value & BIT(0)) {
		stop_engine();
		lcd.resets++;
	}
	if (chip.busy_unseen && reg != 0xf1)
		sim_broken("register %02x written while the engine may be busy", reg);
	if (__test_and_set_bit(reg, lcd.written) && old == value && (reg < 0x46 || reg > 0x4d))
		lcd.idle_writes++;
	lcd.regs[reg] = value;

	switch (reg) {
	case 0x00:
		lcd.regs[reg] = old;
		break;
	case 0x01:
		if (value & ~old & BIT(7)) {
			controller_need_written("display on", 0x14, 0x1f);
			controller_need_written("display on", 0x88, 0x89);
			if (has_layers() && (lcd.regs[0x14] >= LAYER_STRIDE / 8 ||
					     reg16(0x19) >= LAYER_ROWS))
				sim_broken("two layers of 16 bpp on a panel above 480x400");
		}
		break;
	case 0x52:
		controller_limit("register 52, whose mixtures are not modelled,", value, 0, 1);
		break;
	case 0x50:
		lcd.regs[reg] &= ~BIT(7);
		if (value & BIT(7))
			start_engine(cycle);
		break;
	case 0x88:
	case 0x89:
		controller_limit("PLL N", lcd.regs[0x88] & 31, 1, 31);
		controller_limit("crystal * (N + 1)", lcd.crystal_hz * ((lcd.regs[0x88] & 31) + 1),
				 110000000, U32_MAX);
		controller_limit("the system clock", system_hz(), 1, 60000000);
		chip.locked_at = ktime_add_us(ktime_get(), 100);
		break;
	case 0x8a ... 0x8d:
		controller_update_light();
		break;
	case 0x70:
	case 0xf1:
		ra8875_touch_written(reg, value, system_hz());
		break;
	}
}

static bool engine_runs(void)
{
	return lcd.stuck_busy || chip.stalled || chip.expanding ||
	       (chip.busy_unseen && ktime_before(ktime_get(), chip.done_at));
}

static u8 read_status(void)
{
	if (!chip.expanding)
		controller_observe();
	chip.room_unseen = false;
	chip.busy_unseen = engine_runs();
	return chip.busy_unseen ? BIT(6) : 0;
}

/* RS is high for the index and the status. */
static bool run_cycle(const struct sim_cycle *cycle, u16 *data)
{
	bool memory = !cycle->rs && lcd.index == 0x02;

	if (controller_is_silent())
		return false;

	if (cycle->spi_hz)
		controller_limit(cycle->read ? "SCLK in a read" : "SCLK in a write", cycle->spi_hz,
				 100000, system_hz() / (cycle->read ? 6 : 3));
	if (!memory && ktime_before(ktime_get(), max(lcd.awake_at, chip.locked_at)))
		sim_broken("access too soon after a reset or a change of the PLL");

	if (memory && cycle->read) {
		*data = read_memory(cycle);
	} else if (memory) {
		write_memory(cycle, *data);
	} else if (cycle->read) {
		*data = cycle->rs ? read_status() : lcd.regs[lcd.index];
	} else if (cycle->rs) {
		if (engine_runs() && *data >= 0x70 && *data <= 0x74)
			sim_broken("a touch register was selected while the engine ran");
		lcd.index = *data;
		chip.low_byte_due = false;
		chip.dummies_due = read_dummies;
	} else {
		write_register(cycle, lcd.index, *data);
		controller_observe();
	}
	return true;
}

static u32 min_cycle_ns(void)
{
	return div_u64(5ULL * NSEC_PER_SEC, system_hz() ?: lcd.crystal_hz) + 1;
}

static void reset(void)
{
	stop_engine();
	ra8875_touch_reset();
	lcd.regs[0x00] = 0x75;
	lcd.regs[0x88] = 0x07;
	lcd.regs[0x89] = 0x03;
}

static const struct controller_chip ra8875 = {
	.memory_size = STRIDE * ROWS * 2,
	.crystal_hz = 20000000,
	.pwm_channel = 1,
	.reset_crystal_clocks = 1024,
	.wake_us = 1000,
	.reset = reset,
	.get_scan = get_scan,
};

static int plug(const struct sim_part *part, struct dentry *dir)
{
	needs_gpiox = 1;
	read_dummies = 1;
	no_second_layer = 0;
	debugfs_create_u32("read_dummies", 0644, dir, &read_dummies);
	debugfs_create_u32("no_second_layer", 0644, dir, &no_second_layer);
	debugfs_create_u32("needs_gpiox", 0644, dir, &needs_gpiox);
	ra8875_touch_plug(dir);
	return controller_plug(&ra8875, dir);
}

static void unplug(void)
{
	ra8875_touch_unplug();
	controller_unplug();
}

const struct sim_part sim_ra8875 = {
	.name = "ra8875",
	.plug = plug,
	.unplug = unplug,
	.pin_changed = controller_pin_changed,
	.pwm_changed = controller_pwm_changed,
	.is_active = controller_is_active,
	.cycle = run_cycle,
	.status_rs = true,
	.holds_wait = engine_runs,
	.min_cycle_ns = min_cycle_ns,
};
