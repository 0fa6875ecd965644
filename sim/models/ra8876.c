// SPDX-License-Identifier: GPL-2.0
/*
 * The RA8876 and the LT768x: registers, clocks, SDRAM and scan-out.
 *
 * Two limits are not published, and are assumed: SPI takes a third of the
 * crystal until the PLLs are set, and 20 MHz in a read.
 */

#include <linux/math64.h>
#include <linux/sizes.h>

#include "ra8876.h"

enum { PCLK, MCLK, CCLK };

static struct {
	bool is_lt;
	u32 hz[3];
	u8 next_pll[6];
	bool pll_set;
	ktime_t locked_at, sdram_at, scan_since, vsync_cleared;
	bool sdram_started;
	bool id_shows;
	u8 last_written;
	unsigned int address_bytes;	/* how many registers in a row were just written */
	ktime_t stopped_at;
	struct hrtimer vsync_timer;
} chip;

static struct {
	u32 sdram_mbit;
	u32 fitted_mbit;	/* if set, the memory is this small and its addresses wrap round */
	u32 sdram_dead;
	u32 no_vsync;
	u32 lt_id;		/* what an LT768x gives for register FF is unknown */
	u32 slow_pixel_clocks;	/* the PLL takes the vendors' values for a small panel */
	u32 flash_picture;	/* it sets itself up and shows a picture before it wakes */
	u32 whole_addresses;	/* it takes an address only from all four bytes, in order */
	u32 late_flips;		/* scan-out takes a new address at the next vsync */
	u32 pll_stop_us;	/* it takes no cycle for this long after its PLLs stop */
	u32 flips, flips_in_scan;
} knobs;

/* For slow pixel clocks Levetop ignores the VCO's minimum, and gives this rule instead. */
static void judge_slow_pixel_pll(u32 hz, u32 code, u32 r)
{
	if (hz <= 8000000 && (code != 2 || r != 4))
		sim_broken("a pixel clock of 8 MHz or less needs R = 4 and OD code 2");
}

static u32 lt_pll_hz(int clock, u8 first, u8 second)
{
	u32 code = first >> 6, r = first >> 1 & 31, n = (first & 1) << 8 | second;
	u32 vco = div_u64((u64)lcd.crystal_hz * n, r ?: 1);
	u32 hz = vco / (code == 3 ? 4 : code ? 2 : 1);

	controller_limit("PLL R", r, max(2U, code + 1), 31);
	controller_limit("PLL N", n, 2, 511);
	if (knobs.slow_pixel_clocks && clock == PCLK && hz < 25000000)
		judge_slow_pixel_pll(hz, code, r);
	else
		controller_limit("PLL VCO", vco, 100000000, 500000000);
	return hz;
}

static u32 ra_pll_hz(int clock, u8 first, u8 second)
{
	u32 input = lcd.crystal_hz >> (first & 1), more = 0;

	/* RAiO's code writes 16, 26 and 36 to divide the pixel clock by 16, 32 and 64. */
	if (knobs.slow_pixel_clocks && clock == PCLK && (first & 0xcf) == 0x06)
		more = first >> 4;

	controller_limit("PLL control register", first & ~(more << 4), 0, 7);
	controller_limit("PLL N", second, 1, 63);
	controller_limit("PLL input", input, 10000000, 40000000);
	controller_limit("PLL VCO", input * (second + 1), 250000000, 500000000);
	return input * (second + 1) >> ((first >> 1 & 3) + more);
}

static void switch_plls(void)
{
	u32 *hz = chip.hz, strict = !chip.is_lt;
	int i;

	memcpy(&lcd.regs[0x05], chip.next_pll, 6);
	for (i = PCLK; i <= CCLK; i++)
		hz[i] = (chip.is_lt ? lt_pll_hz : ra_pll_hz)(i, chip.next_pll[2 * i],
							     chip.next_pll[2 * i + 1]) ?: 1;

	controller_limit("PCLK", hz[PCLK], 1, chip.is_lt ? 80000000 : 100000000);
	controller_limit("MCLK", hz[MCLK], 1, chip.is_lt ? 133000000 : 166000000);
	controller_limit("CCLK", hz[CCLK], 1, chip.is_lt ? 100000000 : 120000000);
	controller_limit("MCLK, against CCLK,", hz[MCLK], hz[CCLK], 2 * hz[CCLK] - strict);
	controller_limit("CCLK, against PCLK,", hz[CCLK], hz[PCLK] + hz[PCLK] / 2 + strict,
			 U32_MAX);

	/* The scan-out loses its clock until the PLLs have locked again. */
	chip.scan_since = ktime_get();
	chip.pll_set = true;
	chip.locked_at = ktime_add_us(ktime_get(), chip.is_lt ? 500 : 1000);
}

static void judge_refresh(void)
{
	u32 rows = 2048 << (lcd.regs[0xe0] >> 3 & 3);

	controller_limit("the SDRAM refresh interval", reg16(0xe2), 1,
			 chip.hz[MCLK] / 1000 * 64 / rows);
}

static void start_sdram(u8 control)
{
	u8 type = lcd.regs[0xe0], wanted;

	switch (knobs.sdram_mbit) {
	case 32:
		wanted = chip.is_lt ? 0x20 : 0x08;
		break;
	case 64:
		wanted = chip.is_lt ? 0x21 : 0x28;
		break;
	default:
		wanted = 0x29;
	}

	if (!chip.pll_set)
		sim_broken("the SDRAM started before the PLLs were set");
	if (control & BIT(2))
		sim_broken("register E4 b2 is set as the SDRAM starts");
	controller_need_written("the SDRAM started", 0xe0, 0xe3);
	controller_limit("the SDRAM type", type & 0x7f, wanted, wanted);
	controller_limit("the CAS latency", lcd.regs[0xe1], 2, 3);
	judge_refresh();

	chip.sdram_started = true;
	chip.sdram_at = ktime_add_us(ktime_get(), 300);
}

static void get_backlight(struct scan *scan)
{
	u32 n = lcd.pwm_channel, control = lcd.regs[0x86] >> 4 * n;
	u32 ticks = reg16(0x8a + 4 * n) + 1, high = min(reg16(0x88 + 4 * n) + 1, ticks);

	/* The pin is low until it is routed. For a stopped timer, assume the worst: high. */
	if ((lcd.regs[0x85] >> 2 * n & 3) != 2)
		return;
	if ((control & 3) != 3) {
		scan->duty_permille = 1000;
		return;
	}

	scan->duty_permille = DIV_ROUND_UP((control & 4 ? ticks - high : high) * 1000, ticks);
	scan->pwm_hz =
		(chip.hz[CCLK] / (lcd.regs[0x84] + 1) >> (lcd.regs[0x85] >> (4 + 2 * n) & 3)) /
		ticks;
}

static void get_scan(struct scan *scan)
{
	const u8 *regs = lcd.regs;

	scan->on = regs[0x12] & BIT(6) && port.sdram_size;
	scan->since = chip.scan_since;
	scan->pixel_hz = chip.hz[PCLK] + chip.hz[PCLK] / 1000000 * lcd.fast_ppm;
	scan->width = 8 * (regs[0x14] + 1) + (regs[0x15] & 15);
	scan->hback = 8 * ((regs[0x16] & 31) + 1) + (regs[0x17] & 15);
	scan->hfront = 8 * ((regs[0x18] & 31) + 1);
	scan->hsync = 8 * ((regs[0x19] & 31) + 1);
	scan->height = (reg16(0x1a) & 2047) + 1;
	scan->vback = (reg16(0x1c) & 1023) + 1;
	scan->vfront = regs[0x1e] + 1;
	scan->vsync = (regs[0x1f] & 63) + 1;
	scan->pixel_size = regs[0x10] & BIT(3) ? 3 : 2;
	scan->stride = max(reg16(0x24), scan->width);
	scan->address = knobs.late_flips && ktime_before(ktime_get(), port.left_until) ?
			port.left_address : port.shown_address;
	get_backlight(scan);
}

/* The SDRAM clocks in a second that scan-out leaves, each good for a word of 16 bits */
u32 ra8876_spare_words_hz(void)
{
	struct scan scan = {};
	u64 scan_hz;

	get_scan(&scan);
	scan_hz = div_u64((u64)scan.width * scan.height * scan.pixel_size / 2 * NSEC_PER_SEC,
			  scan_period_ns(&scan));
	if (!scan.on)
		return chip.hz[MCLK];
	return (chip.hz[MCLK] - min_t(u64, scan_hz, chip.hz[MCLK])) / 100 * lcd.engine_percent ?: 1;
}

u32 ra8876_address_mask(void)
{
	return knobs.fitted_mbit * (SZ_1M / 8) - 1;
}

/* Returns the lines since the last vsync began, and that time in @vsync_at. */
static u32 scan_position(ktime_t *vsync_at, u32 *period_ns)
{
	ktime_t now = ktime_get();
	struct scan scan = {};
	u32 into_frame;

	get_scan(&scan);
	*period_ns = scan_period_ns(&scan);
	div_u64_rem(ktime_sub(now, chip.scan_since), *period_ns, &into_frame);
	*vsync_at = ktime_sub_ns(now, into_frame);
	return div_u64((u64)into_frame * scan_vtotal(&scan), *period_ns);
}

static bool update_vsync(void)
{
	bool armed = lcd.regs[0x12] & BIT(6) && lcd.regs[0x0b] & BIT(4) && !knobs.no_vsync;
	ktime_t vsync_at;
	u32 period_ns;

	if (armed && !(lcd.regs[0x0c] & BIT(4))) {
		scan_position(&vsync_at, &period_ns);
		if (ktime_after(vsync_at, chip.vsync_cleared))
			lcd.regs[0x0c] |= BIT(4);
		else
			hrtimer_start(&chip.vsync_timer, ktime_add_ns(vsync_at, period_ns),
				      HRTIMER_MODE_ABS);
	}

	armed = lcd.regs[0x0c] & lcd.regs[0x0b] & ~lcd.regs[0x0d];
	sim_pin_drive(PIN_LCD_INT, armed == !!(lcd.regs[0x03] & BIT(7)));
	return armed;
}

static enum hrtimer_restart vsync_due(struct hrtimer *timer)
{
	guard(spinlock_irqsave)(&sim_lock);
	update_vsync();
	return HRTIMER_NORESTART;
}

static void latch_main_address(void)
{
	struct scan scan = {};
	u32 period_ns, line;
	ktime_t vsync_at;

	get_scan(&scan);
	if (lcd.lit && port.shown_address != port.addresses[0x20]) {
		line = scan_position(&vsync_at, &period_ns);
		port.left_address = port.shown_address;
		port.left_size = port.shown_size;
		port.left_until = ktime_add_ns(vsync_at, period_ns);
		knobs.flips++;
		knobs.flips_in_scan += line - (scan.vsync + scan.vback) < scan.height;
	}
	port.shown_address = port.addresses[0x20];
	port.shown_size = scan.stride * scan.height * scan.pixel_size;
	if (port.shown_address % 4)
		sim_broken("the main image's address is no multiple of 4");
}

static void display_on(void)
{
	controller_need_written("display on", 0x13, 0x29);
	if (!port.sdram_size)
		sim_broken("display on before the SDRAM was seen ready");
	if (lcd.regs[0x01] & 0x18)
		sim_broken("display on with less than 24 bits to the panel");
	if (reg16(0x24) % 4 || reg32(0x26) || lcd.regs[0x12] & 0x3f || lcd.regs[0x10] & 0xc0)
		sim_broken("display on in a mode that is not modelled");
	if ((lcd.regs[0x10] >> 2 & 3) != min(lcd.regs[0x5e] & 3, 2))
		sim_broken("the main image and the canvas differ in depth");

	judge_refresh();
	latch_main_address();
	chip.scan_since = ktime_get();
	chip.vsync_cleared = chip.scan_since;
}

static void soft_reset(void)
{
	ra8876_engine_stop();
	lcd.resets++;
	lcd.stuck_busy = 0;
	lcd.awake_at = ktime_add_ms(ktime_get(), 5);
	chip.id_shows = true;
}

/* Returns whether @reg is part of an address. */
static bool latch_address(u8 reg)
{
	static const u8 firsts[] = { 0x20, 0x50, 0x93, 0x9d, 0xa7 };
	unsigned int i;

	chip.address_bytes = reg == chip.last_written + 1 ? chip.address_bytes + 1 : 1;
	chip.last_written = reg;

	for (i = 0; i < ARRAY_SIZE(firsts); i++) {
		if (reg < firsts[i] || reg > firsts[i] + 3)
			continue;
		if (!knobs.whole_addresses || (reg == firsts[i] + 3 && chip.address_bytes >= 4))
			port.addresses[firsts[i]] = reg32(firsts[i]);
		return true;
	}
	return false;
}

static void write_register(const struct sim_cycle *cycle, u8 reg, u8 value)
{
	u8 old = lcd.regs[reg];

	if (port.busy_unseen && !(reg == 0x00 && value & 1))
		sim_broken("register %02x written while the engine may be busy", reg);
	lcd.regs[reg] = value;
	if (!latch_address(reg) && test_bit(reg, lcd.written) && old == value &&
	    (reg < 0x5f || reg > 0x62) && reg != 0x0c)
		lcd.idle_writes++;
	__set_bit(reg, lcd.written);
	port.checked = false;

	switch (reg) {
	case 0x00:
		lcd.regs[reg] = old;
		if (value & BIT(0))
			soft_reset();
		if (value & BIT(7) && chip.is_lt)
			switch_plls();
		break;
	case 0x01:
		chip.id_shows = !(value & BIT(7));
		if (old & ~value & BIT(7)) {
			chip.stopped_at = ktime_add_us(ktime_get(), knobs.pll_stop_us);
			chip.scan_since = ktime_get();
		}
		if (chip.is_lt)
			lcd.regs[reg] |= BIT(7);
		else if (value & ~old & BIT(7))
			switch_plls();
		break;
	case 0x05 ... 0x0a:
		chip.next_pll[reg - 0x05] = value;
		if (chip.is_lt)
			lcd.regs[reg] = old;
		break;
	case 0x0c:
		lcd.regs[reg] = old & ~value;
		chip.vsync_cleared = ktime_get();
		fallthrough;
	case 0x03:
	case 0x0b:
	case 0x0d:
		update_vsync();
		break;
	case 0x12:
		if (value & ~old & BIT(6))
			display_on();
		update_vsync();
		break;
	case 0x23:
		latch_main_address();
		break;
	case 0x84 ... 0x8f:
		controller_update_light();
		break;
	case 0x90:
		lcd.regs[reg] &= ~BIT(4);
		if (value & BIT(4))
			ra8876_engine_start(cycle);
		break;
	case 0xe0 ... 0xe3:
		if (lcd.regs[0xe4] & BIT(2))
			sim_broken("register %02x written while E4 b2 is set", reg);
		/* A write-only host cannot tell, and writing the same value does no harm. */
		if (reg == 0xe1 && chip.sdram_started && (value != old || !cycle->blind))
			sim_broken("register E1 is locked once the SDRAM has started");
		break;
	case 0xe4:
		lcd.regs[reg] |= old & BIT(0);
		if (value & ~old & BIT(0))
			start_sdram(value);
		break;
	}
}

/* A PWM timer's period cannot be read. Its register gives the count, which runs down. */
static u8 read_pwm_count(u8 reg)
{
	u32 period = reg16(reg & ~1) + 1, ticks;

	div_u64_rem(mul_u64_u32_div(ktime_get_ns(), chip.hz[CCLK] / (lcd.regs[0x84] + 1),
				    NSEC_PER_SEC), period, &ticks);
	return (period - 1 - ticks) >> 8 * (reg & 1);
}

static u8 read_register(u8 reg)
{
	if ((reg & ~5) == 0x8a)
		return read_pwm_count(reg);
	if (reg == 0xff)
		return chip.is_lt ? knobs.lt_id : chip.id_shows ? 0x76 : 0x00;
	if (reg == 0x0c)
		update_vsync();
	if (reg == 0x01 && ktime_before(ktime_get(), chip.locked_at))
		return lcd.regs[reg] & ~BIT(7);
	return lcd.regs[reg];
}

static void look_at_sdram(void)
{
	if (chip.sdram_started && !knobs.sdram_dead && ktime_after(ktime_get(), chip.sdram_at))
		port.sdram_size = knobs.sdram_mbit * (SZ_1M / 8);
}

static u8 read_status(void)
{
	ktime_t now = ktime_get();

	look_at_sdram();
	controller_observe();
	return ra8876_port_status() | (port.sdram_size ? BIT(2) : 0) |
	       (ktime_before(now, lcd.awake_at) ? BIT(1) : 0) | update_vsync();
}

static void judge_speed(const struct sim_cycle *cycle)
{
	if (!chip.pll_set)
		controller_limit("SCLK before the PLLs", cycle->spi_hz, 0, lcd.crystal_hz / 3);
	else if (cycle->spi_hz > (cycle->read ? 20000000 : 50000000))
		sim_broken("SCLK is %u in a %s", cycle->spi_hz, cycle->read ? "read" : "write");
}

static bool run_cycle(const struct sim_cycle *cycle, u16 *data)
{
	if (controller_is_silent())
		return false;
	if (knobs.pll_stop_us && ktime_before(ktime_get(), chip.stopped_at)) {
		sim_broken("a cycle too soon after the PLLs stopped");
		return false;
	}

	judge_speed(cycle);
	if (cycle->blind && !cycle->rs) {
		look_at_sdram();
		ra8876_port_wait();
	}

	if (cycle->rs && lcd.index == 0x04) {
		if (cycle->read)
			*data = ra8876_port_read(cycle);
		else
			ra8876_port_write(cycle, *data);
	} else if (cycle->read) {
		*data = cycle->rs ? read_register(lcd.index) : read_status();
	} else if (ktime_before(ktime_get(), max(lcd.awake_at, chip.locked_at))) {
		sim_broken("a write is lost: the chip is in reset, or its PLLs are not locked");
	} else if (cycle->rs) {
		write_register(cycle, lcd.index, *data);
		controller_observe();
	} else {
		if (port.fifo_unseen)
			sim_broken("a register was selected before the write FIFO was seen empty");
		port.fifo_unseen = false;
		lcd.index = *data;
		ra8876_port_select();
	}
	return true;
}

static u32 min_cycle_ns(void)
{
	return div_u64(5ULL * NSEC_PER_SEC, chip.pll_set ? chip.hz[CCLK] : lcd.crystal_hz) + 1;
}

/* A start-up script in the flash leaves the vendor's clocks, and a flipped picture. */
static void run_flash_script(void)
{
	static const u8 script[][2] = {
		{ 0x05, 0x8a }, { 0x06, 0x32 }, { 0x07, 0x8a }, { 0x08, 0x64 }, { 0x09, 0x8a },
		{ 0x0a, 0x64 }, { 0x00, 0x80 }, { 0xe0, 0x29 }, { 0xe1, 0x03 }, { 0xe2, 0x0b },
		{ 0xe3, 0x03 }, { 0xe4, 0x01 },
	};
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(script); i++)
		write_register(NULL, script[i][0], script[i][1]);
	lcd.regs[0x02] = 0x06;
	lcd.regs[0x10] = 0x88;
	lcd.regs[0x12] = 0xc8;
	lcd.regs[0x28] = 0x10;
	bitmap_zero(lcd.written, 256);
}

static void reset(void)
{
	static const u8 lt_values[] = { 0x00, 0xc8, 0, 0, 0, 0x14, 0x3c, 0x14, 0x85, 0x14, 0x64 };
	static const u8 ra_values[] = { 0xd6, 0x88, 0, 0, 0, 0x04, 0x17, 0x02, 0x1d, 0x04, 0x2a };

	memcpy(lcd.regs, chip.is_lt ? lt_values : ra_values, sizeof(lt_values));
	memcpy(chip.next_pll, &lcd.regs[0x05], 6);
	lcd.regs[0x10] = 0x04;
	memset(&port, 0, sizeof(port));
	chip.hz[PCLK] = 6 * lcd.crystal_hz;
	chip.hz[MCLK] = 13 * lcd.crystal_hz;
	chip.hz[CCLK] = 10 * lcd.crystal_hz;
	chip.pll_set = false;
	chip.sdram_started = false;
	chip.id_shows = false;
	if (knobs.flash_picture && lcd.alive)
		run_flash_script();
	update_vsync();
}

#define RA8876_CHIP(channel) (&(const struct controller_chip) {			\
	.memory_size = SZ_16M, .crystal_hz = 10000000, .pwm_channel = channel,	\
	.reset_crystal_clocks = 256, .wake_us = 5000, .reset = reset, .get_scan = get_scan })

static int plug(const struct sim_part *part, struct dentry *dir)
{
	memset(&chip, 0, sizeof(chip));
	memset(&knobs, 0, sizeof(knobs));
	chip.is_lt = part == &sim_lt768x;
	knobs.sdram_mbit = 128;
	ra8876_small_fifo = 0;
	hrtimer_setup(&chip.vsync_timer, vsync_due, CLOCK_MONOTONIC, HRTIMER_MODE_ABS);

	debugfs_create_u32("sdram_mbit", 0644, dir, &knobs.sdram_mbit);
	debugfs_create_u32("fitted_mbit", 0644, dir, &knobs.fitted_mbit);
	debugfs_create_u32("sdram_dead", 0644, dir, &knobs.sdram_dead);
	debugfs_create_u32("no_vsync", 0644, dir, &knobs.no_vsync);
	debugfs_create_u32("lt_id", 0644, dir, &knobs.lt_id);
	debugfs_create_u32("slow_pixel_clocks", 0644, dir, &knobs.slow_pixel_clocks);
	debugfs_create_u32("flash_picture", 0644, dir, &knobs.flash_picture);
	debugfs_create_u32("whole_addresses", 0644, dir, &knobs.whole_addresses);
	debugfs_create_u32("late_flips", 0644, dir, &knobs.late_flips);
	debugfs_create_u32("pll_stop_us", 0644, dir, &knobs.pll_stop_us);
	debugfs_create_u32("small_fifo", 0644, dir, &ra8876_small_fifo);
	debugfs_create_u32("flips", 0644, dir, &knobs.flips);
	debugfs_create_u32("flips_in_scan", 0644, dir, &knobs.flips_in_scan);
	return controller_plug(part->variant, dir);
}

static void unplug(void)
{
	hrtimer_cancel(&chip.vsync_timer);
	controller_unplug();
}

#define RA8876_PART(part_name, channel) {		\
	.name = part_name,				\
	.variant = RA8876_CHIP(channel),		\
	.plug = plug,					\
	.unplug = unplug,				\
	.pin_changed = controller_pin_changed,		\
	.pwm_changed = controller_pwm_changed,		\
	.is_active = controller_is_active,		\
	.cycle = run_cycle,				\
	.takes_pairs = true,				\
	.min_cycle_ns = min_cycle_ns,			\
}

const struct sim_part sim_lt768x = RA8876_PART("lt768x", 1);
const struct sim_part sim_ra8876 = RA8876_PART("ra8876", 0);
