// SPDX-License-Identifier: GPL-2.0
/*
 * Times the bus and the engine at probe. The planner uses the results as its prices.
 *
 * An SPI message takes a few microseconds on one host and dozens on another, and neither
 * the devicetree nor the SPI core says which. Each figure is the best of several runs,
 * because other tasks can only make a run longer.
 *
 * A price is in bytes of an upload. At 50 MHz a byte takes 160 ns, so an operation whose
 * registers take 32 us has a setup price of 200.
 */

#include <linux/ktime.h>
#include <linux/math64.h>
#include <linux/sched.h>
#include <linux/slab.h>

#include "chip.h"

#define RA887X_RUNS		3
#define RA887X_TIMED_REGISTERS	8
/* These bounds keep the prices sane if the host's clock is coarse or jumps. */
#define RA887X_MIN_BYTE_PS	1000
#define RA887X_MAX_PRICE	0x1000000

u32 ra887x_ns_to_cost(const struct ra887x_pace *pace, u64 ns)
{
	return clamp_t(u64, div_u64(ns * 1000, pace->byte_ps), 1, RA887X_MAX_PRICE);
}

/* The time of a status read, with @count register writes before it */
static u64 ra887x_time_registers(struct ra887x_hw *hw, unsigned int count)
{
	u64 best_ns = U32_MAX, start;
	unsigned int run, i;

	for (run = 0; run < RA887X_RUNS; run++) {
		start = ktime_get_ns();
		ra887x_queue_writes(hw);
		for (i = 0; i < count; i++)
			ra887x_write(hw, hw->chip->family->scratch_reg + i % 2 * 2, i);
		ra887x_status(hw);
		ra887x_flush_writes(hw);
		best_ns = min(best_ns, ktime_get_ns() - start);
	}
	return best_ns;
}

/* Times one operation that makes @rect black. A copy goes to the last free page. */
static u64 ra887x_time_op(struct ra887x_hw *hw, enum ra887x_op_kind kind, struct drm_rect rect)
{
	u32 address = ra887x_page_address(hw, kind == RA887X_COPY ? ra887x_free_pages(hw) - 1 : 0);
	struct ra887x_op op = { .kind = kind, .rect = rect };
	/* With a pitch of 0, one row of black pixels serves as every row. */
	const struct ra887x_frame frame = {
		.pixels = kcalloc(rect.x2, sizeof(u32), GFP_KERNEL),
		.width = rect.x2,
		.height = rect.y2,
		.deep = hw->board.bits_per_pixel == 24,
	};
	u64 best_ns = U32_MAX, start;
	unsigned int run;

	/* With one page, the copy must not be onto itself. */
	if (kind == RA887X_COPY)
		op.from.dy = rect.y2;
	if (!frame.pixels)
		ra887x_fail(hw, -ENOMEM, "no memory to time the bus");

	for (run = 0; run < RA887X_RUNS; run++) {
		start = ktime_get_ns();
		ra887x_draw(hw, &frame, 0, &op, address);
		best_ns = min(best_ns, ktime_get_ns() - start);
	}

	kfree(frame.pixels);
	return best_ns;
}

/* Whole rows that fill the bus's buffer at least once, if the panel has that many */
static struct drm_rect ra887x_buffer_of_rows(const struct ra887x_hw *hw, u32 bits_per_pixel)
{
	const struct videomode *timing = &hw->setup.timing;
	u32 rows = DIV_ROUND_UP(8 * RA887X_BUFFER_SIZE, timing->hactive * bits_per_pixel);

	return (struct drm_rect) { 0, 0, timing->hactive, min(rows, timing->vactive) };
}

/* Times the pixels of @rect alone, by subtracting the time of a tiny operation. */
static u64 ra887x_time_pixels(struct ra887x_hw *hw, enum ra887x_op_kind kind, struct drm_rect rect)
{
	u64 small_ns = ra887x_time_op(hw, kind, (struct drm_rect) { 0, 0, 4, 1 });
	u64 large_ns = ra887x_time_op(hw, kind, rect);

	return large_ns - min(small_ns, large_ns);
}

static u64 ra887x_time_burst(struct ra887x_hw *hw, size_t len)
{
	u64 best_ns = U32_MAX, start;
	unsigned int run;

	for (run = 0; run < RA887X_RUNS; run++) {
		start = ktime_get_ns();
		ra887x_send_burst(hw, len);
		best_ns = min(best_ns, ktime_get_ns() - start);
	}
	return best_ns;
}

/* Returns the time of one byte of an upload, in picoseconds. */
static u64 ra887x_time_byte(struct ra887x_hw *hw)
{
	struct drm_rect rect = ra887x_buffer_of_rows(hw, hw->board.bits_per_pixel);
	u64 short_ns, long_ns;

	if (ra887x_free_pages(hw))
		return div_u64(ra887x_time_pixels(hw, RA887X_UPLOAD, rect) * 1000,
			       ra887x_area(&rect) * hw->board.bits_per_pixel / 8);

	/* An upload would be seen on the panel. */
	short_ns = ra887x_time_burst(hw, 2);
	long_ns = ra887x_time_burst(hw, RA887X_BUFFER_SIZE);
	return div_u64((long_ns - min(short_ns, long_ns)) * 1000, RA887X_BUFFER_SIZE - 2);
}

/* Fills in @pace, and the price of each kind of operation. */
void ra887x_measure_bus(struct ra887x_hw *hw, struct ra887x_pace *pace, struct ra887x_costs *costs)
{
	const struct ra887x_family *family = hw->chip->family;
	u32 pixel_bytes = hw->board.bits_per_pixel / 8;
	u64 message_ns = ra887x_time_registers(hw, 0);
	u64 registers_ns = max(ra887x_time_registers(hw, RA887X_TIMED_REGISTERS), message_ns);
	u64 register_ns = (registers_ns - message_ns) / RA887X_TIMED_REGISTERS, ns;
	unsigned long sleeps_before = current->nvcsw;
	enum ra887x_op_kind kind;

	pace->byte_ps = clamp_t(u64, ra887x_time_byte(hw), RA887X_MIN_BYTE_PS, U32_MAX);
	pace->message_ns = message_ns + 2 * register_ns;
	pace->sleeps = hw->bus->serial && current->nvcsw - sleeps_before >= RA887X_RUNS;

	for (kind = 0; kind < RA887X_OP_KINDS; kind++) {
		struct ra887x_price *price = &costs->of[kind];

		/* An operation takes two messages: its registers, and then its status or pixels. */
		ns = 2 * message_ns + family->op_registers[kind] * register_ns;
		price->setup = ra887x_ns_to_cost(pace, ns);
		ns = ra887x_engine_ns(hw, kind, 1 << RA887X_RATE_SHIFT);
		price->rate = ra887x_ns_to_cost(pace, ns);
		price->align = 1;
	}

	costs->of[RA887X_UPLOAD].rate = pixel_bytes << RA887X_RATE_SHIFT;
	costs->of[RA887X_UPLOAD].align = family->upload_align;
	costs->of[RA887X_EXPAND].align = hw->bus->wide ? 16 : 8;
}

/*
 * ra887x_measure_bus() has set the engine's rates to the most that the memory allows. A
 * real engine is slower, and an expansion also needs CPU and bus time. This measures the
 * real rate.
 */
void ra887x_measure_engine(struct ra887x_hw *hw, enum ra887x_op_kind kind,
			   const struct ra887x_pace *pace, struct ra887x_costs *costs)
{
	const struct videomode *timing = &hw->setup.timing;
	struct drm_rect rect = { 0, 0, timing->hactive, timing->vactive / 4 };
	struct ra887x_price *price = &costs->of[kind];
	u64 ns;

	if (kind == RA887X_EXPAND)
		rect = ra887x_buffer_of_rows(hw, 1);

	ns = ra887x_time_pixels(hw, kind, rect) << RA887X_RATE_SHIFT;
	price->rate = max(price->rate, ra887x_ns_to_cost(pace, div_u64(ns, ra887x_area(&rect))));
}
