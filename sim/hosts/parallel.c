// SPDX-License-Identifier: GPL-2.0
/* The chips' 8080 and 6800 interface, judged at the pins: WKS70WSV016-WCT, section 9.3. */

#include <linux/export.h>
#include <linux/unaligned.h>

#include "../hooks.h"
#include "../sim.h"

#define DATA_LINES	GENMASK(PIN_LCD_D0 + 15, PIN_LCD_D0)
#define CYCLE_NS	50
#define STROBE_NS	20
#define SETUP_NS	20
#define HOLD_NS		10
#define ACCESS_NS	20
/* After this many writes, the chip holds WAIT# low until the host has read it twice. */
#define WAIT_EVERY	500
#define WAIT_LOOKS	2

static struct {
	u32 type;		/* the straps: 8080 or 6800; 0 for neither */
	u32 width;
	u32 wait_wired;
	u32 wait_stuck;
	u32 waits;
	u32 delays;

	bool clock_is_declared;
	u64 declared_ns, last_strobe_real_ns;
	bool strobing, reading;
	u64 strobe_began, strobe_ended, data_changed;
	unsigned int writes, wait_looks;
} bus;

static u64 now_ns(void)
{
	return bus.clock_is_declared ? bus.declared_ns : ktime_get_ns();
}

/* An emulated GPIO call takes far longer than any of these limits, and would hide them all. */
void sim_declare_time(unsigned long ns)
{
	if (!bus.clock_is_declared)
		bus.declared_ns = ktime_get_ns() + NSEC_PER_MSEC;
	bus.clock_is_declared = true;
	bus.declared_ns += ns;
}
EXPORT_SYMBOL_GPL(sim_declare_time);

/* Delays are counted, because on 32-bit Arm each one takes at least a microsecond. */
void sim_declare_delay(unsigned long ns)
{
	bus.delays++;
	sim_declare_time(ns);
}
EXPORT_SYMBOL_GPL(sim_declare_delay);

static void no_sooner(const char *what, u64 since, u32 min_ns)
{
	u64 ns = now_ns() - since;

	if (ns < min_ns)
		sim_broken("%s: %llu ns, at least %u", what, ns, min_ns);
}

static u32 wired_data_lines(void)
{
	return GENMASK(PIN_LCD_D0 + bus.width - 1, PIN_LCD_D0);
}

static u16 run_cycle(bool rs, bool read, u16 data)
{
	const struct sim_cycle cycle = {
		.rs = rs, .read = read, .wide = bus.width == 16, .heeds_wait = bus.wait_wired,
	};

	return sim_display && sim_display->cycle && sim_display->cycle(&cycle, &data) ? data :
											0xffff;
}

static void begin_strobe(bool read)
{
	bool rs = sim_pin(PIN_LCD_RS), is_status = read && sim_display->status_rs == rs;

	/* A long sleep, such as one during a reset, counts even if nobody declared it. */
	if (ktime_get_ns() - bus.last_strobe_real_ns > NSEC_PER_MSEC)
		bus.declared_ns += NSEC_PER_MSEC;
	bus.last_strobe_real_ns = ktime_get_ns();

	no_sooner("cycle time", bus.strobe_began, CYCLE_NS);
	if (!bus.wait_wired)
		no_sooner("cycle time without WAIT#", bus.strobe_began,
			  sim_display->min_cycle_ns());
	if (bus.wait_looks && !is_status)
		sim_broken("a cycle began while WAIT# was low");

	bus.strobe_began = now_ns();
	bus.reading = read;
	if (read && sim_pin_outputs() & wired_data_lines())
		sim_broken("the host drives the data lines in a read");
	if (read)
		sim_pins_drive(DATA_LINES, run_cycle(rs, true, 0) << PIN_LCD_D0);
}

static void end_strobe(void)
{
	no_sooner("strobe width", bus.strobe_began, STROBE_NS);
	bus.strobe_ended = now_ns();
	if (bus.reading)
		return;

	no_sooner("data set-up", bus.data_changed, SETUP_NS);
	if (~sim_pin_outputs() & wired_data_lines())
		sim_broken("the data lines float in a write");
	run_cycle(sim_pin(PIN_LCD_RS), false,
		  (sim_pin_levels() & wired_data_lines()) >> PIN_LCD_D0);

	if (sim_display->holds_wait && sim_display->holds_wait()) {
		bus.wait_looks = 0;
	} else if (bus.wait_wired && ++bus.writes % WAIT_EVERY == 0) {
		bus.wait_looks = WAIT_LOOKS;
		bus.waits++;
	}
}

void sim_parallel_changed(u32 lines)
{
	bool wr = sim_pin(PIN_LCD_WR), rd = sim_pin(PIN_LCD_RD), selected = !sim_pin(PIN_LCD_CS);
	bool strobing = selected && (bus.type == 6800 ? rd : !wr || !rd);
	u32 address_lines = BIT(PIN_LCD_RS) | BIT(PIN_LCD_CS);

	if (!bus.type || !sim_display || !sim_display->cycle)
		return;

	if (bus.type == 6800)
		address_lines |= BIT(PIN_LCD_WR);
	if (lines & address_lines && bus.strobing)
		sim_broken("CS, RS or R/W# changed in a strobe");
	else if (lines & address_lines)
		no_sooner("address hold", bus.strobe_ended, HOLD_NS);

	if (lines & DATA_LINES && !bus.strobing)
		no_sooner("data hold", bus.strobe_ended, HOLD_NS);
	if (lines & DATA_LINES)
		bus.data_changed = now_ns();

	if (selected && bus.type == 8080 && !wr && !rd)
		sim_broken("WR# and RD# are both low");

	if (strobing && !bus.strobing)
		begin_strobe(bus.type == 6800 ? wr : !rd);
	else if (!strobing && bus.strobing)
		end_strobe();
	bus.strobing = strobing;
}

void sim_parallel_chip_reset(void)
{
	bus.writes = 0;
	bus.wait_looks = 0;
}

void sim_parallel_sampled(u32 lines)
{
	if (lines & DATA_LINES && bus.strobing)
		no_sooner("read access time", bus.strobe_began, ACCESS_NS);

	if (lines & BIT(PIN_LCD_WAIT)) {
		bool engine_runs = sim_display && sim_display->holds_wait &&
				   sim_display->holds_wait();

		bus.wait_looks -= !!bus.wait_looks;
		sim_pin_drive(PIN_LCD_WAIT, !bus.wait_looks && !bus.wait_stuck && !engine_runs);
	}
}

/* The CPU stalls through each cycle, which is as short as the chip allows. */
u16 sim_external_access(unsigned long address, unsigned int bytes, const u8 *data, size_t count)
{
	unsigned long flags = sim_stop_clock();
	u32 ns = sim_display && sim_display->cycle ? count * sim_display->min_cycle_ns() : 0;
	u16 value = 0;

	if (bytes * 8 != bus.width)
		sim_broken("a %u-byte access to a %u-bit bus", bytes, bus.width);

	if (!data)
		value = run_cycle(address & BIT(4), true, 0);
	for (; data && count--; data += bytes)
		run_cycle(address & BIT(4), false, bytes == 2 ? get_unaligned_le16(data) : *data);

	sim_start_clock(flags);
	sim_keep_cpu_busy(ns);
	return value;
}
EXPORT_SYMBOL_GPL(sim_external_access);

void sim_parallel_clear(void)
{
	guard(spinlock_irqsave)(&sim_lock);
	memset(&bus, 0, sizeof(bus));
}

int sim_parallel_init(struct device *dev, struct dentry *dir)
{
	dir = debugfs_create_dir("parallel", dir);
	debugfs_create_u32("type", 0644, dir, &bus.type);
	debugfs_create_u32("width", 0644, dir, &bus.width);
	debugfs_create_u32("wait_wired", 0644, dir, &bus.wait_wired);
	debugfs_create_u32("wait_stuck", 0644, dir, &bus.wait_stuck);
	debugfs_create_u32("delays", 0644, dir, &bus.delays);
	debugfs_create_u32("waits", 0444, dir, &bus.waits);
	return 0;
}
