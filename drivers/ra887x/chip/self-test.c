// SPDX-License-Identifier: GPL-2.0
/*
 * Tests the memory, and each of the engine's operations.
 *
 * To test an operation, we upload the picture that it should produce, and read that back.
 * Then we upload the background, run the operation, and read again. It passes if both
 * reads are equal. This way the test does not depend on the byte order of a read.
 */

#include <linux/log2.h>
#include <linux/slab.h>

#include "chip.h"

#define TEST_WIDTH	16
#define TEST_HEIGHT	5
#define TEST_PIXELS	(TEST_WIDTH * TEST_HEIGHT)
#define TEST_CYCLES	(TEST_PIXELS * 3)
/* Reads are slow, and this many pixels are enough to tell two pictures apart. */
#define TEST_MEMORY_PIXELS 4

struct ra887x_test {
	struct ra887x_hw *hw;
	struct ra887x_frame frame;
	u32 pixels[TEST_PIXELS];
	unsigned int pixels_to_read;
	u16 found[TEST_CYCLES];
	u16 wanted[TEST_CYCLES];
	u16 untouched[TEST_CYCLES];
};

static const struct ra887x_op whole_test_area = {
	.kind = RA887X_UPLOAD,
	.rect = { 0, 0, TEST_WIDTH, TEST_HEIGHT },
};

static struct ra887x_test *ra887x_test_alloc(struct ra887x_hw *hw)
{
	struct ra887x_test *test = kzalloc(sizeof(*test), GFP_KERNEL);

	if (!test) {
		ra887x_fail(hw, -ENOMEM, "no memory for the self-test");
		return NULL;
	}

	test->hw = hw;
	test->pixels_to_read = TEST_PIXELS;
	test->frame = (struct ra887x_frame) {
		test->pixels, TEST_WIDTH * sizeof(u32), TEST_WIDTH, TEST_HEIGHT,
		hw->board.bits_per_pixel == 24,
	};
	return test;
}

/* Gives a different colour for each @n, using all of the bits. */
static u32 ra887x_test_colour(const struct ra887x_frame *frame, int n)
{
	return (n + 1) * 0x9e3779 & (frame->deep ? 0xffffff : 0xffff);
}

/* Returns a pixel as it should be after @op, or the background if @op is NULL. */
static u32 ra887x_predict_pixel(const struct ra887x_frame *frame, const struct ra887x_op *op,
				int x, int y)
{
	if (!op || !ra887x_rect_contains(&op->rect, &(struct drm_rect) { x, y, x + 1, y + 1 }))
		return ra887x_test_colour(frame, y * TEST_WIDTH + x);
	if (op->kind == RA887X_COPY)
		return ra887x_test_colour(frame, (y + op->from.dy) * TEST_WIDTH + x + op->from.dx);
	if (op->kind == RA887X_FILL)
		return op->palette.colour[0];

	/* An irregular pattern, so that bits in the wrong order show. */
	return op->palette.colour[(x * x + y) % 5 < 2];
}

static void ra887x_predict(const struct ra887x_frame *frame, const struct ra887x_op *op)
{
	int x, y;

	for (y = 0; y < TEST_HEIGHT; y++)
		for (x = 0; x < TEST_WIDTH; x++)
			ra887x_put_pixel(frame, x, y, ra887x_predict_pixel(frame, op, x, y));
}

static void ra887x_upload_picture(struct ra887x_test *test, const struct ra887x_op *op, u32 address)
{
	ra887x_predict(&test->frame, op);
	ra887x_draw(test->hw, &test->frame, 0, &whole_test_area, address);
}

static void ra887x_read_back(struct ra887x_test *test, u32 address, u16 *cycles)
{
	struct ra887x_hw *hw = test->hw;
	unsigned int count = test->pixels_to_read * hw->board.bits_per_pixel /
			     (hw->bus->wide ? 16 : 8);

	hw->chip->family->begin_read(hw, &(struct ra887x_place) { address, whole_test_area.rect });
	/*
	 * Some chips send a second dummy, so skip one more cycle. That is safe, as no
	 * operation touches the first or the last pixel.
	 */
	ra887x_read_data(hw);
	while (--count)
		*cycles++ = ra887x_read_data(hw);
}

static bool ra887x_reads_as(struct ra887x_test *test, u32 address, const u16 *cycles)
{
	ra887x_read_back(test, address, test->found);
	return !memcmp(test->found, cycles, sizeof(test->found));
}

/* Does @address have memory of its own? Past the end, a write is lost or wraps round to 0. */
static bool ra887x_memory_is_there(struct ra887x_test *test, u32 address)
{
	const struct ra887x_op black = { .kind = RA887X_FILL, .rect = whole_test_area.rect };

	ra887x_upload_picture(test, NULL, address);
	ra887x_read_back(test, address, test->wanted);
	ra887x_read_back(test, 0, test->untouched);

	ra887x_upload_picture(test, &black, address);
	if (ra887x_reads_as(test, address, test->wanted) ||
	    !ra887x_reads_as(test, 0, test->untouched))
		return false;

	ra887x_upload_picture(test, NULL, address);
	return ra887x_reads_as(test, address, test->wanted);
}

/*
 * Returns how much memory there is, but stops looking at @wanted. Sizes are powers of
 * two. It does not write to the frame at address 0, which may be on show.
 */
u32 ra887x_test_memory(struct ra887x_hw *hw, u32 wanted)
{
	u32 size = max_t(u32, hw->chip->family->least_memory,
			 roundup_pow_of_two(hw->setup.page_size));
	struct ra887x_test *test = ra887x_test_alloc(hw);

	if (!test)
		return 0;

	test->pixels_to_read = TEST_MEMORY_PIXELS;
	while (size < wanted && ra887x_memory_is_there(test, size))
		size *= 2;

	kfree(test);
	return size;
}

/* Draws on the last free page. A copy comes from the first, which may be the same. */
static const char *ra887x_run_op(struct ra887x_test *test, const struct ra887x_op *op, bool first)
{
	struct ra887x_hw *hw = test->hw;
	u32 address = ra887x_page_address(hw, ra887x_free_pages(hw) - 1);
	u32 source = ra887x_page_address(hw, 0);

	ra887x_upload_picture(test, op, address);
	ra887x_read_back(test, address, test->wanted);
	ra887x_upload_picture(test, NULL, address);

	/* Memory that always reads the same would let every operation pass. */
	if (first && ra887x_reads_as(test, address, test->wanted) && !hw->error)
		return "cannot be checked, as memory does not read back";
	if (first && op->kind == RA887X_COPY && source != address)
		ra887x_upload_picture(test, NULL, source);

	ra887x_predict(&test->frame, op);
	ra887x_draw(hw, &test->frame, 0, op, address);
	if (!ra887x_reads_as(test, address, test->wanted) && !hw->error)
		return "gives a wrong picture";
	return hw->error ? "times out" : NULL;
}

/*
 * Returns what is wrong with this kind of operation, or NULL. The rectangle has an odd
 * size and position, to catch alignment rules. The later runs also check that registers
 * keep their values from one operation to the next, as the register cache assumes.
 */
const char *ra887x_test_op(struct ra887x_hw *hw, enum ra887x_op_kind kind)
{
	static const struct ra887x_move moves[] = {
		{ .dy = -1 }, { .dy = 1 }, { .dx = -3 }, { .dx = 2 }, { .dx = 1, .dy = -1 },
		{ .dx = -2, .dy = 1 },
	};
	unsigned int run, runs = kind == RA887X_COPY ? ARRAY_SIZE(moves) : 2;
	struct ra887x_test *test = ra887x_test_alloc(hw);
	struct ra887x_op op = { .kind = kind };
	const char *fault = NULL;

	for (run = 0; test && run < runs && !fault; run++) {
		drm_rect_init(&op.rect, 3, 1, 11, 3);
		if (kind == RA887X_COPY) {
			op.from = moves[run];
		} else {
			drm_rect_translate(&op.rect, run, 0);
			op.palette.colour[0] = ra887x_test_colour(&test->frame, TEST_PIXELS);
			op.palette.colour[1] = ra887x_test_colour(&test->frame, TEST_PIXELS + 1);
		}
		fault = ra887x_run_op(test, &op, run == 0);
	}

	kfree(test);
	return fault;
}
