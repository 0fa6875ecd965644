// SPDX-License-Identifier: GPL-2.0
/*
 * The memory port and the 2D engine (BTE) of the RA8876 and the LT768x.
 *
 * The engine's speed is not published. The model runs as fast as the SDRAM allows: one
 * clock for each word read or written, in the time that scan-out leaves free.
 */

#include <linux/math64.h>

#include "ra8876.h"

#define FIFO_DEPTH 16
/* Assumed: scan-out may hold the memory for a line. */
#define DRAIN_US 26

struct ra8876_port port;
u32 ra8876_small_fifo;

struct surface {
	u32 address, stride, x, y;
};

static struct surface surface_at(u8 reg)
{
	return (struct surface) {
		port.addresses[reg], reg16(reg + 4), reg16(reg + 6), reg16(reg + 8)
	};
}

static u8 *pixel_at(u32 address, u32 stride, u32 x, u32 y)
{
	return lcd.memory + (address & ra8876_address_mask()) + (y * stride + x) * port.pixel_size;
}

static bool fits(const char *what, const struct surface *s, u32 width, u32 height)
{
	if (s->address % 4 || s->stride % 4 || !s->stride || s->stride > 8188)
		sim_broken("%s: address and stride must be multiples of 4", what);
	else if (!width || !height || s->x + width > s->stride)
		sim_broken("%s: the area is empty or wider than the image", what);
	else if (!port.sdram_size)
		sim_broken("%s: the SDRAM is not ready", what);
	else if (s->address + (u64)(s->y + height) * s->stride * port.pixel_size > port.sdram_size)
		sim_broken("%s: past the end of the SDRAM", what);
	else
		return true;
	return false;
}

static void note_writes(u32 address, u32 pixels)
{
	bool just_left = address - port.left_address < port.left_size &&
			 ktime_before(ktime_get(), port.left_until);

	if (address - port.shown_address < port.shown_size || just_left)
		controller_note_shown_writes(pixels);
}

static void aim(const struct surface *s, u32 width, u32 height)
{
	port.address = s->address;
	port.stride = s->stride;
	port.left = s->x;
	port.top = s->y;
	port.right = s->x + width;
	port.bottom = s->y + height;
	port.byte = 0;
}

void ra8876_port_select(void)
{
	port.checked = false;
	port.dummy_due = true;
}

static bool open_canvas(const struct sim_cycle *cycle)
{
	struct surface window = { port.addresses[0x50], reg16(0x54), reg16(0x56), reg16(0x58) };
	u32 width = reg16(0x5a), height = reg16(0x5c);

	if (port.checked)
		return true;

	controller_need_written("memory access", 0x50, 0x62);
	if (lcd.regs[0x02] || lcd.regs[0x03] & 0x07 || lcd.regs[0x5e] & 0x04)
		sim_broken("memory access in a mode that is not modelled");
	if (!cycle->spi_hz && (lcd.regs[0x01] & 1) != cycle->wide)
		sim_broken("register 01 has the wrong host width");
	if (width % 4)
		sim_broken("the active window's width is no multiple of 4");

	port.pixel_size = min(lcd.regs[0x5e] & 3, 2) + 1;
	if (!fits("canvas", &window, width, height))
		return false;

	aim(&window, width, height);
	port.x = reg16(0x5f);
	port.y = reg16(0x61);
	port.checked = port.x >= port.left && port.x < port.right && port.y >= port.top &&
		       port.y < port.bottom;
	if (!port.checked)
		sim_broken("the position is outside the active window");
	return port.checked;
}

static u8 *next_byte(void)
{
	u8 *byte = pixel_at(port.address, port.stride, port.x, port.y) + port.byte;

	if (++port.byte < port.pixel_size)
		return byte;

	port.byte = 0;
	if (++port.x == port.right) {
		port.x = port.left;
		port.y = port.y + 1 == port.bottom ? port.top : port.y + 1;
	}
	set_reg16(0x5f, port.x);
	set_reg16(0x61, port.y);
	return byte;
}

static void put_colour(u8 *pixel, u8 reg)
{
	u8 red = lcd.regs[reg], green = lcd.regs[reg + 1], blue = lcd.regs[reg + 2];

	if (port.pixel_size == 2) {
		pixel[0] = (green >> 2) << 5 | blue >> 3;
		pixel[1] = (red & 0xf8) | green >> 5;
	} else {
		pixel[0] = blue;
		pixel[1] = green;
		pixel[2] = red;
	}
}

/* @accesses counts the pixels that the engine reads and writes. */
static void end_operation(u32 kind, u32 accesses)
{
	u64 words = accesses * port.pixel_size / 2;

	if (lcd.wrong_ops & kind)
		*pixel_at(port.address, port.stride, port.right - 1, port.bottom - 1) ^= 0x10;
	port.stalled = lcd.stalled_ops & kind &&
		       (port.right - port.left) * (port.bottom - port.top) > lcd.stall_pixels;
	port.done_at = ktime_add_ns(ktime_get(),
				    div_u64(words * NSEC_PER_SEC, ra8876_spare_words_hz()));
	note_writes(port.address, (port.right - port.left) * (port.bottom - port.top));
}

/* A row starts at the bit that register 91 names. Spare bits at its end are dropped. */
static void expand(u16 data, bool wide)
{
	int bit = port.x == port.left ? lcd.regs[0x91] >> 4 : wide ? 15 : 7;

	for (; bit >= 0 && port.x < port.right; bit--, port.x++)
		put_colour(pixel_at(port.address, port.stride, port.x, port.y),
			   data >> bit & 1 ? 0xd2 : 0xd5);
	if (port.x < port.right)
		return;

	port.x = port.left;
	if (++port.y == port.bottom) {
		port.expanding = false;
		end_operation(ENGINE_EXPAND, 0);
	}
}

/* Data is lost if it arrives faster than the engine draws, once the FIFO is full. */
static bool has_room_for_bits(const struct sim_cycle *cycle)
{
	u32 unit_ns;

	if (!cycle->spi_hz)
		return ++port.unseen_units <= FIFO_DEPTH;

	unit_ns = div_u64(4ULL * port.pixel_size * NSEC_PER_SEC, ra8876_spare_words_hz());
	port.backlog_ns -= div_u64(8ULL * NSEC_PER_SEC, cycle->spi_hz);
	if (port.backlog_ns > (s64)FIFO_DEPTH * unit_ns)
		return false;
	port.backlog_ns = max(port.backlog_ns, 0LL) + unit_ns;
	return true;
}

/* The FIFO takes 32 pixels of 16 bits, or 16 of 24. */
static bool has_room_for_pixels(const struct sim_cycle *cycle)
{
	if (!ra8876_small_fifo || cycle->spi_hz || cycle->heeds_wait)
		return true;

	port.unseen_units += 1 + cycle->wide;
	return port.unseen_units <= (port.pixel_size == 2 ? 64 : 48);
}

void ra8876_port_write(const struct sim_cycle *cycle, u16 data)
{
	port.fifo_unseen = true;
	if (cycle->blind)
		port.written_at = ktime_get();

	if (port.expanding) {
		if (has_room_for_bits(cycle))
			expand(data, cycle->wide);
	} else if (port.busy_unseen) {
		sim_broken("memory write while the engine may be busy");
	} else if (open_canvas(cycle) && has_room_for_pixels(cycle)) {
		note_writes(port.address, !port.byte);
		*next_byte() = data;
		if (cycle->wide)
			*next_byte() = data >> 8;
	}
}

u16 ra8876_port_read(const struct sim_cycle *cycle)
{
	u16 data;

	if (port.busy_unseen || port.fifo_unseen)
		sim_broken("memory read while the chip may be busy");
	if (!open_canvas(cycle) || lcd.unreadable)
		return 0;

	if (port.dummy_due) {
		port.dummy_due = false;
		return controller_dummy();
	}
	data = *next_byte();
	return cycle->wide ? data | *next_byte() << 8 : data;
}

static void fill(u32 width, u32 height)
{
	u8 *first = pixel_at(port.address, port.stride, port.left, port.top);
	u32 i;

	for (i = 0; i < width; i++)
		put_colour(first + i * port.pixel_size, 0xd2);
	for (i = 1; i < height; i++)
		memcpy(first + i * port.stride * port.pixel_size, first, width * port.pixel_size);
	end_operation(ENGINE_FILL, width * height);
}

static void run_copy(const struct surface *to, u32 width, u32 height)
{
	struct surface from = surface_at(0x93), unused = surface_at(0x9d);
	u32 row_size = width * port.pixel_size, y;
	u8 *source, *target;

	controller_need_written("a copy", 0x93, 0xa6);
	if (!fits("source 0", &from, width, height) || !fits("source 1", &unused, width, height))
		return;

	source = pixel_at(from.address, from.stride, lcd.no_sideways ? to->x : from.x, from.y);
	target = pixel_at(to->address, to->stride, to->x, to->y);
	if (source < pixel_at(to->address, to->stride, to->x + width, to->y + height - 1) &&
	    target < pixel_at(from.address, from.stride, from.x + width, from.y + height - 1))
		sim_broken("a copy overlaps itself");

	for (y = 0; y < height; y++)
		memmove(target + y * to->stride * port.pixel_size,
			source + y * from.stride * port.pixel_size, row_size);
	end_operation(ENGINE_COPY, 2 * width * height);
}

void ra8876_engine_start(const struct sim_cycle *cycle)
{
	u32 width = reg16(0xb1), height = reg16(0xb3), depths = lcd.regs[0x92];
	struct surface to = surface_at(0xa7);
	u8 operation = lcd.regs[0x91];

	controller_need_written("the BTE started", 0x91, 0x92);
	controller_need_written("the BTE started", 0xa7, 0xb4);
	if (depths != 0x25 && depths != 0x4a)
		sim_broken("BTE depths %02x are not modelled", depths);

	port.pixel_size = depths == 0x4a ? 3 : 2;
	if (!fits("BTE destination", &to, width, height))
		return;
	aim(&to, width, height);
	port.busy_unseen = true;

	if (operation == 0x0c) {
		controller_need_written("a fill", 0xd2, 0xd4);
		fill(width, height);
	} else if (operation == 0xc2) {
		run_copy(&to, width, height);
	} else if ((operation & 0x0f) == 8 && (cycle->wide || operation < 0x80)) {
		controller_need_written("an expansion", 0xd2, 0xd7);
		port.x = port.left;
		port.y = port.top;
		port.expanding = true;
	} else {
		sim_broken("BTE operation %02x is not modelled", operation);
	}
}

void ra8876_engine_stop(void)
{
	port.fifo_unseen = false;
	port.busy_unseen = false;
	port.stalled = false;
	port.expanding = false;
	port.checked = false;
	port.done_at = 0;
}

/* A write-only host cannot read the status. Waiting long enough counts instead. */
void ra8876_port_wait(void)
{
	if (ktime_us_delta(ktime_get(), port.written_at) >= DRAIN_US)
		port.fifo_unseen = false;
}

/* Returns status bits 7 to 3. The model counts the chip as busy until the host has read this. */
u8 ra8876_port_status(void)
{
	bool busy = lcd.stuck_busy || port.stalled || port.expanding ||
		    ktime_before(ktime_get(), port.done_at);

	port.busy_unseen = busy;
	port.unseen_units = 0;
	port.backlog_ns = 0;
	port.fifo_unseen = false;
	return BIT(6) | BIT(4) | (busy ? BIT(3) : 0);
}
