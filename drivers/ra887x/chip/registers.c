// SPDX-License-Identifier: GPL-2.0
/*
 * Register access, with a cache and a sticky error.
 *
 * ra887x_set() skips a write if the register already has that value. After the first
 * failure every access does nothing, so a caller checks hw->error once, at the end of a
 * sequence.
 */

#include <linux/delay.h>
#include <linux/kernel.h>
#include <linux/ktime.h>
#include <linux/math64.h>
#include <linux/unaligned.h>

#include "chip.h"

#define RA887X_TIMEOUT_MS	200
/* A shorter wait is not worth a sleep. */
#define RA887X_MIN_SLEEP_US	20
/* A timer fires at the end of its slack, and the bus is idle until then. */
#define RA887X_SLEEP_SLACK_US	2
#define RA887X_QUICK_TRIES	8
#define RA887X_CYCLE_CLOCKS	5
/* No chip's crystal is slower than this. */
#define RA887X_SLOW_CLOCK_HZ	4000000
/* A write-only bus waits this long for the FIFO, which scan-out may block for a line. */
#define RA887X_DRAIN_US		30

void ra887x_fail(struct ra887x_hw *hw, int error, const char *format, ...)
{
	va_list args;

	if (hw->error)
		return;

	hw->error = error;
	va_start(args, format);
	vsnprintf(hw->why, sizeof(hw->why), format, args);
	va_end(args);
}

static void ra887x_check(struct ra887x_hw *hw, int ret)
{
	if (ret == -ETIMEDOUT && !hw->bus->serial)
		ra887x_fail(hw, -EBUSY, "WAIT# stays low");
	else if (ret)
		ra887x_fail(hw, ret, "a bus transfer failed");
}

/* Clears the error and the register cache. */
void ra887x_forget(struct ra887x_hw *hw)
{
	hw->error = 0;
	hw->index = -1;
	bitmap_zero(hw->known, ARRAY_SIZE(hw->values));
}

void ra887x_send_queued(struct ra887x_hw *hw)
{
	if (hw->bus->ops->flush)
		ra887x_check(hw, hw->bus->ops->flush(hw->bus));
}

/*
 * Lets the bus collect writes until the next read or ra887x_flush_writes(). Do not sleep
 * in between: a queued write has not reached the chip yet.
 */
void ra887x_queue_writes(struct ra887x_hw *hw)
{
	hw->bus->queueing = true;
}

void ra887x_flush_writes(struct ra887x_hw *hw)
{
	hw->bus->queueing = false;
	ra887x_send_queued(hw);
}

static void ra887x_write_cycle(struct ra887x_hw *hw, bool data, u8 value)
{
	if (!hw->error)
		ra887x_check(hw, hw->bus->ops->write(hw->bus, data == hw->chip->family->data_rs,
						     value));
}

static u16 ra887x_read_cycle(struct ra887x_hw *hw, bool data)
{
	u16 value = 0;

	if (!hw->error && !hw->board.write_only)
		ra887x_check(hw, hw->bus->ops->read(hw->bus, data == hw->chip->family->data_rs,
						    !data, &value));
	return value;
}

void ra887x_select(struct ra887x_hw *hw, u8 reg)
{
	ra887x_write_cycle(hw, false, reg);
	hw->index = reg;
}

/* Always writes. For registers that start something, or that the chip itself changes. */
void ra887x_write(struct ra887x_hw *hw, u8 reg, u8 value)
{
	if (hw->index != reg)
		ra887x_select(hw, reg);
	ra887x_write_cycle(hw, true, value);
	hw->values[reg] = value;
	__set_bit(reg, hw->known);
}

void ra887x_write16(struct ra887x_hw *hw, u8 reg, u16 value)
{
	ra887x_write(hw, reg, value);
	ra887x_write(hw, reg + 1, value >> 8);
}

/* Writes only if the value differs from the cached one. */
void ra887x_set(struct ra887x_hw *hw, u8 reg, u8 value)
{
	if (!test_bit(reg, hw->known) || hw->values[reg] != value)
		ra887x_write(hw, reg, value);
}

void ra887x_set_bytes(struct ra887x_hw *hw, u8 reg, const u8 *values, unsigned int count)
{
	while (count--)
		ra887x_set(hw, reg++, *values++);
}

void ra887x_set16(struct ra887x_hw *hw, u8 reg, u16 value)
{
	ra887x_set(hw, reg, value);
	ra887x_set(hw, reg + 1, value >> 8);
}

/* Writes all four bytes or none: a chip may latch an address only when it gets them all. */
void ra887x_set32(struct ra887x_hw *hw, u8 reg, u32 value)
{
	if (test_bit(reg, hw->known) && get_unaligned_le32(&hw->values[reg]) == value)
		return;

	ra887x_write16(hw, reg, value);
	ra887x_write16(hw, reg + 2, value >> 16);
}

void ra887x_add_setting(struct ra887x_settings *settings, u8 reg, u8 value, u8 mask)
{
	if (!WARN_ON(settings->count == RA887X_MAX_SETTINGS))
		settings->list[settings->count++] = (struct ra887x_setting) { reg, value, mask };
}

/* Adds @count registers in a row, in which every bit matters. */
void ra887x_add_settings(struct ra887x_settings *settings, u8 reg, const u8 *values,
			 unsigned int count)
{
	while (count--)
		ra887x_add_setting(settings, reg++, *values++, U8_MAX);
}

void ra887x_write_settings(struct ra887x_hw *hw, const struct ra887x_settings *settings)
{
	unsigned int i;

	for (i = 0; i < settings->count; i++)
		ra887x_set(hw, settings->list[i].reg, settings->list[i].value);
}

u16 ra887x_read_data(struct ra887x_hw *hw)
{
	return ra887x_read_cycle(hw, true);
}

u8 ra887x_read(struct ra887x_hw *hw, u8 reg)
{
	if (hw->index != reg)
		ra887x_select(hw, reg);
	return ra887x_read_data(hw);
}

u8 ra887x_status(struct ra887x_hw *hw)
{
	return ra887x_read_cycle(hw, false);
}

void ra887x_stream(struct ra887x_hw *hw, size_t len)
{
	if (!hw->error)
		ra887x_check(hw, hw->bus->ops->stream(hw->bus, hw->chip->family->data_rs, len));
}

/* A write-only bus cannot poll the status, so it waits for the worst case, @us. */
void ra887x_wait_if_write_only(struct ra887x_hw *hw, u32 us)
{
	if (!hw->board.write_only || hw->error)
		return;

	ra887x_send_queued(hw);
	fsleep(us);
}

/*
 * Waits until the status bits in @mask equal @wanted. Polls cost bus time, so it first
 * sleeps for @expect_us, and then for longer and longer. Returns false on a timeout.
 */
bool ra887x_poll_status(struct ra887x_hw *hw, u8 mask, u8 wanted, u32 expect_us)
{
	u32 sleep_us = expect_us, next_us = max(expect_us / 4, (u32)RA887X_MIN_SLEEP_US);
	unsigned int tries;
	ktime_t deadline;
	bool late;

	ra887x_wait_if_write_only(hw, expect_us + RA887X_DRAIN_US);
	if (hw->board.write_only)
		return true;

	/* With no time expected, this is a FIFO about to drain. Poll without sleeping. */
	for (tries = 0; !expect_us && tries < RA887X_QUICK_TRIES && !hw->error; tries++)
		if ((ra887x_status(hw) & mask) == wanted)
			return true;

	deadline = ktime_add_us(ktime_get(), 8 * expect_us + RA887X_TIMEOUT_MS * 1000);
	do {
		if (sleep_us >= RA887X_MIN_SLEEP_US && !hw->error) {
			ra887x_send_queued(hw);
			usleep_range(sleep_us, sleep_us + RA887X_SLEEP_SLACK_US);
		}
		late = ktime_after(ktime_get(), deadline);
		if ((ra887x_status(hw) & mask) == wanted)
			return true;
		sleep_us = next_us;
		next_us += next_us / 2;
	} while (!late && !hw->error);

	return false;
}

void ra887x_wait_idle(struct ra887x_hw *hw, u8 mask, u8 wanted, u32 expect_us)
{
	if (!ra887x_poll_status(hw, mask, wanted, expect_us))
		ra887x_fail(hw, -EBUSY, "the chip stays busy");
}

/* A parallel cycle lasts more than five clocks: WKS70WSV016-WCT, section 9.3.1. */
u32 ra887x_cycle_ns(u32 clock_hz)
{
	return div_u64((u64)RA887X_CYCLE_CLOCKS * NSEC_PER_SEC, clock_hz) + 1;
}

/* Sets bus speeds that are safe for a chip whose PLLs are not running. */
void ra887x_go_slow(struct ra887x_hw *hw)
{
	struct ra887x_speed *speed = &hw->bus->speed;

	speed->slow = true;
	speed->write_hz = RA887X_SLOW_HZ;
	speed->read_hz = RA887X_SLOW_HZ;
	speed->cycle_ns = ra887x_cycle_ns(RA887X_SLOW_CLOCK_HZ);
}

void ra887x_go_fast(struct ra887x_hw *hw)
{
	hw->bus->speed = hw->setup.speed;
	hw->bus->speed.heed_wait = true;
}

/* The SPI clock of an upload */
u32 ra887x_write_hz(const struct ra887x_hw *hw)
{
	return min_not_zero(hw->bus->max_hz, hw->setup.speed.write_hz);
}
