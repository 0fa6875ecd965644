// SPDX-License-Identifier: GPL-2.0
/* Runs one planned operation: rotates it to the panel's orientation, and packs its data. */

#include <linux/math64.h>
#include <linux/time64.h>
#include <linux/unaligned.h>

#include "chip.h"

/* The steps through a client's frame that visit its pixels in the panel's order */
struct ra887x_walk {
	const void *row;
	ptrdiff_t pixel_step;
	ptrdiff_t row_step;
	int width;
	int height;
	bool deep;
};

struct ra887x_packer {
	struct ra887x_hw *hw;
	size_t used;
	size_t room;
	bool must_wait;
};

/* @rotation is how the panel is mounted. At 90, the top of the picture is on its right. */
static struct drm_rect ra887x_to_panel(const struct ra887x_frame *frame, u32 rotation,
				       const struct drm_rect *r)
{
	int width = frame->width, height = frame->height;

	switch (rotation) {
	case 90:
		return (struct drm_rect) { height - r->y2, r->x1, height - r->y1, r->x2 };
	case 180:
		return (struct drm_rect) { width - r->x2, height - r->y2, width - r->x1,
					   height - r->y1 };
	case 270:
		return (struct drm_rect) { r->y1, width - r->x2, r->y2, width - r->x1 };
	default:
		return *r;
	}
}

static struct ra887x_walk ra887x_walk(const struct ra887x_frame *frame, u32 rotation,
				      const struct drm_rect *on_panel)
{
	ptrdiff_t right = ra887x_pixel_size(frame), down = frame->pitch;
	int last_x = frame->width - 1, last_y = frame->height - 1;
	int x = on_panel->x1, y = on_panel->y1;
	struct ra887x_walk walk;

	switch (rotation) {
	case 90:
		walk = (struct ra887x_walk) { ra887x_pixel_address(frame, y, last_y - x), -down,
					      right };
		break;
	case 180:
		walk = (struct ra887x_walk) { ra887x_pixel_address(frame, last_x - x, last_y - y),
					      -right, -down };
		break;
	case 270:
		walk = (struct ra887x_walk) { ra887x_pixel_address(frame, last_x - y, x), down,
					      -right };
		break;
	default:
		walk = (struct ra887x_walk) { ra887x_pixel_address(frame, x, y), right, down };
	}

	walk.width = drm_rect_width(on_panel);
	walk.height = drm_rect_height(on_panel);
	walk.deep = frame->deep;
	return walk;
}

static struct ra887x_packer ra887x_packer(struct ra887x_hw *hw, size_t burst)
{
	return (struct ra887x_packer) {
		.hw = hw,
		.room = min_t(size_t, burst, RA887X_BUFFER_SIZE),
		.must_wait = burst != RA887X_ENDLESS_BURST,
	};
}

/*
 * Returns where the next bytes go. A full buffer is sent only when more room is needed, so
 * the caller's final buffer is never empty.
 */
static u8 *ra887x_pack_next(struct ra887x_packer *packer)
{
	struct ra887x_hw *hw = packer->hw;

	if (packer->used == packer->room) {
		ra887x_stream(hw, packer->used);
		if (packer->must_wait)
			hw->chip->family->wait_for_room(hw);
		else
			ra887x_send_queued(hw);
		packer->used = 0;
	}
	return hw->bus->buffer + packer->used;
}

static void ra887x_pack_run(u8 *to, const void *from, ptrdiff_t step, int count, bool deep,
			    bool high_byte_first)
{
	if (deep) {
		for (; count--; from += step, to += 3)
			put_unaligned_le24(*(const u32 *)from, to);
	} else if (high_byte_first) {
		for (; count--; from += step, to += 2)
			put_unaligned_be16(*(const u16 *)from, to);
	} else if (step == sizeof(u16) && !IS_ENABLED(CONFIG_CPU_BIG_ENDIAN)) {
		memcpy(to, from, count * sizeof(u16));
	} else {
		for (; count--; from += step, to += 2)
			put_unaligned_le16(*(const u16 *)from, to);
	}
}

static void ra887x_send_pixels(struct ra887x_hw *hw, struct ra887x_walk walk, size_t burst)
{
	bool high_byte_first = hw->chip->family->high_byte_first && !hw->bus->wide;
	struct ra887x_packer packer = ra887x_packer(hw, burst);
	size_t size = walk.deep ? 3 : 2;
	int x, count;

	/* The buffer must hold whole pixels of 2 or 3 bytes, and whole 16-bit cycles. */
	static_assert(RA887X_BUFFER_SIZE % 6 == 0);

	for (; walk.height-- && !hw->error; walk.row += walk.row_step) {
		for (x = 0; x < walk.width; x += count) {
			u8 *to = ra887x_pack_next(&packer);

			count = min_t(int, walk.width - x, (packer.room - packer.used) / size);
			ra887x_pack_run(to, walk.row + x * walk.pixel_step, walk.pixel_step, count,
					walk.deep, high_byte_first);
			packer.used += count * size;
		}
	}
	ra887x_stream(hw, packer.used);
}

/* Sends one bit for each pixel, the top bit first. Each row starts a new bus cycle. */
static void ra887x_send_bits(struct ra887x_hw *hw, struct ra887x_walk walk, u32 ink, size_t burst)
{
	struct ra887x_packer packer = ra887x_packer(hw, burst);
	size_t size = 1 + hw->bus->wide;
	u32 write_hz = hw->bus->speed.write_hz;
	int x, i, unit_pixels = 8 * size;

	hw->bus->speed.write_hz = min(write_hz, hw->setup.expansion_hz);
	for (; walk.height-- && !hw->error; walk.row += walk.row_step) {
		const void *pixel = walk.row;

		for (x = 0; x < walk.width; x += unit_pixels) {
			int count = min(walk.width - x, unit_pixels);
			u8 *to = ra887x_pack_next(&packer);
			u32 bits = 0;

			for (i = 0; i < count; i++, pixel += walk.pixel_step)
				bits = bits << 1 | (ra887x_load_pixel(pixel, walk.deep) == ink);
			bits <<= unit_pixels - count;

			to[0] = bits;
			if (hw->bus->wide)
				to[1] = bits >> 8;
			packer.used += size;
		}
	}
	ra887x_stream(hw, packer.used);
	hw->bus->speed.write_hz = write_hz;
}

static void ra887x_upload_as_is(struct ra887x_hw *hw, const struct ra887x_frame *frame,
				u32 rotation, const struct ra887x_place *to)
{
	size_t burst = hw->chip->family->begin_upload(hw, to);

	ra887x_send_pixels(hw, ra887x_walk(frame, rotation, &to->rect), burst);
}

/*
 * Widens an upload to a multiple of the chip's alignment. That is harmless, because the
 * frame holds the right pixels everywhere. If the result is wider than the panel it is
 * split: a row of 854 pixels becomes 852 and then the last 4.
 */
static void ra887x_upload(struct ra887x_hw *hw, const struct ra887x_frame *frame, u32 rotation,
			  struct ra887x_place to)
{
	int align = hw->chip->family->upload_align, panel_width = hw->setup.timing.hactive;
	int width = round_up(drm_rect_width(&to.rect), align);

	if (width > panel_width) {
		to.rect.x1 = 0;
		to.rect.x2 = width - align;
		ra887x_upload_as_is(hw, frame, rotation, &to);
		hw->chip->family->finish(hw, 0);
		to.rect.x1 = panel_width;
		width = align;
	}

	to.rect.x1 = min(to.rect.x1, panel_width - width);
	to.rect.x2 = to.rect.x1 + width;
	ra887x_upload_as_is(hw, frame, rotation, &to);
}

/* The least time that the engine takes. A copy reads each word, and writes it. */
u64 ra887x_engine_ns(const struct ra887x_hw *hw, enum ra887x_op_kind kind, u32 pixels)
{
	u64 bits = (u64)pixels * hw->board.bits_per_pixel * (kind == RA887X_COPY ? 2 : 1);

	return div_u64(bits / 16 * NSEC_PER_SEC, hw->setup.engine_hz);
}

/*
 * An expansion that has lost data stalls, and waits for the rest. This sends zeros until
 * it ends, which avoids a reset. If it does end, hw->error is cleared.
 */
void ra887x_complete_expansion(struct ra887x_hw *hw)
{
	unsigned int i;

	if (hw->error != -EBUSY)
		return;

	hw->error = 0;
	/* The expansion that the probe times is a little longer than one buffer. */
	for (i = 0; i < 2 * RA887X_BUFFER_SIZE && !hw->error; i++) {
		if (hw->chip->family->is_idle(hw))
			return;
		hw->bus->buffer[0] = 0;
		ra887x_stream(hw, 1);
	}
	ra887x_fail(hw, -EBUSY, "the chip stays busy");
}

/* Draws on the page at @address, and returns once the chip has finished. */
void ra887x_draw(struct ra887x_hw *hw, const struct ra887x_frame *frame, u32 rotation,
		 const struct ra887x_op *op, u32 address)
{
	const struct ra887x_family *family = hw->chip->family;
	struct ra887x_place to = { address, ra887x_to_panel(frame, rotation, &op->rect) }, from;
	const u32 *colour = op->palette.colour;
	struct drm_rect source = op->rect;
	u64 engine_ns = 0;
	u32 paper, ink;
	size_t burst;

	if (hw->error)
		return;

	ra887x_queue_writes(hw);
	switch (op->kind) {
	case RA887X_FILL:
		family->fill(hw, &to, colour[0]);
		engine_ns = ra887x_engine_ns(hw, op->kind, ra887x_area(&to.rect));
		break;
	case RA887X_COPY:
		drm_rect_translate(&source, op->from.dx, op->from.dy);
		from.address = ra887x_page_address(hw, op->from.page);
		from.rect = ra887x_to_panel(frame, rotation, &source);
		family->copy(hw, &to, &from);
		engine_ns = ra887x_engine_ns(hw, op->kind, ra887x_area(&to.rect));
		break;
	case RA887X_EXPAND:
		/* Sort the colours, so that more of the same text needs no register write. */
		paper = min(colour[0], colour[1]);
		ink = max(colour[0], colour[1]);
		burst = family->begin_expand(hw, &to, paper, ink);
		ra887x_send_bits(hw, ra887x_walk(frame, rotation, &to.rect), ink, burst);
		break;
	default:
		ra887x_upload(hw, frame, rotation, to);
	}
	family->finish(hw, div_u64(engine_ns, NSEC_PER_USEC));
	ra887x_flush_writes(hw);
}
