// SPDX-License-Identifier: GPL-2.0
/* RAiO's RA8875: memory for one frame of 800x480 or two layers of 480x400, and no vsync. */

#include <kunit/visibility.h>
#include <linux/bitfield.h>
#include <linux/delay.h>
#include <linux/export.h>

#include "chip.h"

#define RA8875_STATUS_MEMORY_BUSY	BIT(7)
#define RA8875_STATUS_BTE_BUSY		BIT(6)

#define RA8875_POWER			0x01
#define  RA8875_POWER_DISPLAY_ON	BIT(7)
#define  RA8875_POWER_SOFT_RESET	BIT(0)
#define RA8875_MEMORY			0x02
#define RA8875_PCLK			0x04
#define  RA8875_PCLK_FALLING_EDGE	BIT(7)
#define RA8875_SYSTEM			0x10
#define  RA8875_SYSTEM_16_BPP		GENMASK(3, 2)
#define  RA8875_SYSTEM_DEEP		BIT(3)	/* this bit alone also gives 16 bpp */
#define  RA8875_SYSTEM_HOST_16_BIT	GENMASK(1, 0)
#define RA8875_TIMING			0x14
#define  RA8875_TIMING_POLARITY		BIT(7)
#define RA8875_LAYERS			0x20	/* 0: one, not mirrored */
#define  RA8875_LAYERS_TWO		BIT(7)
#define RA8875_SCROLL			0x24
#define RA8875_WINDOW_LEFT		0x30
#define RA8875_WINDOW_TOP		0x32
#define RA8875_WINDOW_RIGHT		0x34
#define RA8875_WINDOW_BOTTOM		0x36
#define RA8875_WRITE_MODE		0x40	/* 0: graphics, in reading order */
#define RA8875_ACCESS_LAYER		0x41
#define  RA8875_ACCESS_CURSOR_ON	BIT(7)
#define RA8875_WRITE_POSITION		0x46
#define RA8875_READ_POSITION		0x4a
#define RA8875_BTE_CONTROL		0x50
#define  RA8875_BTE_START		BIT(7)
#define RA8875_BTE_OPERATION		0x51
#define  RA8875_BTE_ARGUMENT		GENMASK(7, 4)	/* the ROP, or the first bit to expand */
#define  RA8875_BTE_ROP_SOURCE		0xc
#define  RA8875_BTE_COPY_FORWARDS	0x2
#define  RA8875_BTE_COPY_BACKWARDS	0x3
#define  RA8875_BTE_EXPAND		0x8
#define  RA8875_BTE_FILL		0xc
#define RA8875_SHOWN_LAYER		0x52
#define RA8875_LAYER_FADING		0x53	/* 0: none */
#define RA8875_BTE_SOURCE		0x54
#define RA8875_BTE_TARGET		0x58
#define  RA8875_BTE_LAYER		BIT(15)	/* in the Y of those two */
#define RA8875_BTE_SIZE			0x5c
#define RA8875_BACKGROUND		0x60
#define RA8875_FOREGROUND		0x63
#define RA8875_PLL_N			0x88
#define RA8875_PLL_K			0x89
#define RA8875_PWM_CONTROL(n)		(0x8a + 2 * ((n) - 1))
#define  RA8875_PWM_ON			BIT(7)
#define  RA8875_PWM_HIGH_WHILE_OFF	BIT(6)
#define  RA8875_PWM_BY_256		8	/* 915 Hz at 60 MHz */
#define RA8875_PWM_DUTY(n)		(0x8b + 2 * ((n) - 1))
#define RA8875_GPIOX			0xc7

#define RA8875_MAX_HZ			60000000
#define RA8875_VCO_MIN_HZ		110000000
/* No maximum is published. The vendor's programs run it at 220 and 240 MHz. */
#define RA8875_VCO_USUAL_HZ		240000000
#define RA8875_VCO_MAX_HZ		330000000
#define RA8875_RESET_K			3
#define RA8875_MAX_PCLK_SHIFT		3
#define RA8875_LOCK_US			200
#define RA8875_RESET_US			1000
#define RA8875_LAYER_WIDTH		480
#define RA8875_LAYER_HEIGHT		400

/*
 * The pixel clock is the system clock divided by 1, 2, 4 or 8. A faster system clock also
 * allows a faster bus, so take the largest divider that comes close enough.
 */
static void ra8875_solve_clocks(const struct ra887x_board *board, struct ra887x_setup *setup)
{
	u32 wanted_hz = board->timing.pixelclock, crystal_hz = board->crystal_hz, n, k;
	u64 best_score = U64_MAX;
	int shift;

	setup->timing.pixelclock = 0;
	for (shift = RA8875_MAX_PCLK_SHIFT; shift >= 0; shift--) {
		for (n = DIV_ROUND_UP(RA8875_VCO_MIN_HZ, crystal_hz);
		     n * crystal_hz <= RA8875_VCO_MAX_HZ; n++) {
			for (k = 1; k <= RA8875_RESET_K; k++) {
				u32 vco = n * crystal_hz, hz = vco >> k >> shift;
				u64 score = (u64)abs((int)(hz - wanted_hz)) << 32 |
					    abs((int)(vco - RA8875_VCO_USUAL_HZ));

				if (vco >> k > RA8875_MAX_HZ || score >= best_score)
					continue;

				best_score = score;
				setup->core_hz = vco >> k;
				setup->timing.pixelclock = hz;
				setup->pll[0] = n - 1;
				setup->pll[1] = k;
				setup->pll[2] = shift;
			}
		}
		if (ra887x_clock_is_close(setup->timing.pixelclock, wanted_hz))
			return;
	}
}

static u8 ra8875_polarity(const struct videomode *timing, enum display_flags flag)
{
	return timing->flags & flag ? RA8875_TIMING_POLARITY : 0;
}

static bool ra8875_has_two_layers(const struct videomode *timing)
{
	return timing->hactive <= RA8875_LAYER_WIDTH && timing->vactive <= RA8875_LAYER_HEIGHT;
}

static int ra8875_solve(const struct ra887x_board *board, struct ra887x_setup *setup,
			char why[RA887X_WHY_SIZE])
{
	const struct videomode *wanted = &board->timing;
	const struct ra887x_limit limits[] = {
		{ "raio,crystal-hz", board->crystal_hz, 15000000, 30000000 },
		{ "clock-frequency", wanted->pixelclock, 2500000, RA8875_MAX_HZ },
		{ "hactive", wanted->hactive, 16, 800, 8 },
		{ "hfront-porch", wanted->hfront_porch, 1, 263 },
		{ "hsync-len", wanted->hsync_len, 1, 263 },
		{ "hback-porch", wanted->hback_porch, 1, 267 },
		{ "vactive", wanted->vactive, 16, 480 },
		{ "vfront-porch", wanted->vfront_porch, 1, 512 },
		{ "vsync-len", wanted->vsync_len, 1, 128 },
		{ "vback-porch", wanted->vback_porch, 1, 512 },
		{ "raio,pwm-channel", board->pwm_channel, 1, 2 },
		{ "raio,bits-per-pixel", board->bits_per_pixel, 16, 16 },
	};
	struct videomode *timing = &setup->timing;
	u8 *reg = setup->panel;
	u32 back;
	int ret;

	ret = ra887x_check_limits(limits, ARRAY_SIZE(limits), why);
	if (ret)
		return ret;

	*timing = *wanted;
	ra8875_solve_clocks(board, setup);
	if (!(timing->flags & DISPLAY_FLAGS_PIXDATA_NEGEDGE))
		setup->pll[2] |= RA8875_PCLK_FALLING_EDGE;

	/* The back porch is a multiple of 8, plus an even fine value, plus 4 fixed clocks. */
	timing->hback_porch = max(round_down(wanted->hback_porch, 2), 12U);
	timing->hfront_porch = ra887x_round_to_8(wanted->hfront_porch);
	timing->hsync_len = ra887x_round_to_8(wanted->hsync_len);
	back = timing->hback_porch - 4;

	*reg++ = timing->hactive / 8 - 1;
	*reg++ = back % 8 | ra8875_polarity(timing, DISPLAY_FLAGS_DE_LOW);
	*reg++ = back / 8 - 1;
	*reg++ = timing->hfront_porch / 8 - 1;
	*reg++ = (timing->hsync_len / 8 - 1) | ra8875_polarity(timing, DISPLAY_FLAGS_HSYNC_HIGH);
	*reg++ = timing->vactive - 1;
	*reg++ = (timing->vactive - 1) >> 8;
	*reg++ = timing->vback_porch - 1;
	*reg++ = (timing->vback_porch - 1) >> 8;
	*reg++ = timing->vfront_porch - 1;
	*reg++ = (timing->vfront_porch - 1) >> 8;
	*reg++ = (timing->vsync_len - 1) | ra8875_polarity(timing, DISPLAY_FLAGS_VSYNC_HIGH);

	/* An upper bound: the engine moves at most one word in each clock. */
	setup->engine_hz = setup->core_hz;
	setup->speed = (struct ra887x_speed) {
		.write_hz = setup->core_hz / 3,
		.read_hz = setup->core_hz / 6,
		.cycle_ns = ra887x_cycle_ns(setup->core_hz),
	};
	setup->expansion_hz = setup->speed.write_hz;

	setup->page_size = 1;
	setup->pages = ra8875_has_two_layers(timing) ? 2 : 1;
	return 0;
}

static void ra8875_soft_reset(struct ra887x_hw *hw)
{
	ra887x_write(hw, RA8875_POWER, RA8875_POWER_SOFT_RESET);
	ra887x_write(hw, RA8875_POWER, 0);
}

static void ra8875_set_backlight(struct ra887x_hw *hw, unsigned int level)
{
	unsigned int n = hw->board.pwm_channel;

	if (level)
		ra887x_set(hw, RA8875_PWM_DUTY(n), level);
	ra887x_set(hw, RA8875_PWM_CONTROL(n), level ? RA8875_PWM_ON | RA8875_PWM_BY_256 : 0);
}

static unsigned int ra8875_get_backlight(struct ra887x_hw *hw)
{
	unsigned int n = hw->board.pwm_channel;
	u8 control = ra887x_read(hw, RA8875_PWM_CONTROL(n));

	/* A duty of 0 leaves one tick of light, but a boot loader means "off" by it. */
	if (control & RA8875_PWM_ON)
		return ra887x_read(hw, RA8875_PWM_DUTY(n));
	return control & RA8875_PWM_HIGH_WHILE_OFF ? RA887X_MAX_BRIGHTNESS : 0;
}

static bool ra8875_get_display(struct ra887x_hw *hw)
{
	return ra887x_read(hw, RA8875_POWER) == RA8875_POWER_DISPLAY_ON;
}

static bool ra8875_is_idle(struct ra887x_hw *hw)
{
	return !(ra887x_status(hw) & (RA8875_STATUS_MEMORY_BUSY | RA8875_STATUS_BTE_BUSY));
}

/* On Adafruit's board, GPIOX enables the panel. */
static void ra8875_set_display(struct ra887x_hw *hw, bool on)
{
	ra887x_set(hw, RA8875_POWER, on ? RA8875_POWER_DISPLAY_ON : 0);
	ra887x_set(hw, RA8875_GPIOX, on);
}

static void ra8875_set_pll(struct ra887x_hw *hw, u8 reg, u8 value)
{
	ra887x_write(hw, reg, value);
	fsleep(RA8875_LOCK_US);
}

static void ra8875_show_page(struct ra887x_hw *hw, u32 layer)
{
	ra887x_set(hw, RA8875_SHOWN_LAYER, layer);
}

static u8 ra8875_system(const struct ra887x_hw *hw)
{
	return RA8875_SYSTEM_16_BPP | (hw->bus->wide ? RA8875_SYSTEM_HOST_16_BIT : 0);
}

/* The clocks, the panel's timing, and a plain picture from the first layer */
static void ra8875_list_settings(const struct ra887x_hw *hw, struct ra887x_settings *settings)
{
	const struct ra887x_setup *setup = &hw->setup;
	static const u8 no_scroll[4];

	ra887x_add_settings(settings, RA8875_PLL_N, setup->pll, 2);
	ra887x_add_setting(settings, RA8875_PCLK, setup->pll[2], U8_MAX);
	ra887x_add_setting(settings, RA8875_SYSTEM, ra8875_system(hw), RA8875_SYSTEM_DEEP);
	ra887x_add_settings(settings, RA8875_TIMING, setup->panel, sizeof(setup->panel));
	ra887x_add_setting(settings, RA8875_LAYERS, setup->pages > 1 ? RA8875_LAYERS_TWO : 0,
			   U8_MAX);
	ra887x_add_settings(settings, RA8875_SCROLL, no_scroll, sizeof(no_scroll));
	ra887x_add_setting(settings, RA8875_ACCESS_LAYER, 0, RA8875_ACCESS_CURSOR_ON);
	ra887x_add_setting(settings, RA8875_SHOWN_LAYER, 0, U8_MAX);
	ra887x_add_setting(settings, RA8875_LAYER_FADING, 0, U8_MAX);
}

static void ra8875_prepare_drawing(struct ra887x_hw *hw)
{
	ra887x_set(hw, RA8875_SYSTEM, ra8875_system(hw));
	ra887x_set(hw, RA8875_WRITE_MODE, 0);
}

static void ra8875_start(struct ra887x_hw *hw)
{
	const struct ra887x_setup *setup = &hw->setup;
	struct ra887x_settings settings = {};

	ra8875_prepare_drawing(hw);
	ra8875_set_backlight(hw, 0);
	ra8875_set_display(hw, false);

	/* Each write acts at once. Set the largest divider first, so that no step is too fast. */
	ra8875_set_pll(hw, RA8875_PLL_K, RA8875_RESET_K);
	ra8875_set_pll(hw, RA8875_PLL_N, setup->pll[0]);
	ra8875_set_pll(hw, RA8875_PLL_K, setup->pll[1]);

	ra8875_list_settings(hw, &settings);
	ra887x_write_settings(hw, &settings);
}

/*
 * An expansion needs a status read before each bus cycle. On SPI that means one message
 * for every 8 pixels, which is slower than uploading them.
 */
static bool ra8875_offers(const struct ra887x_hw *hw, enum ra887x_op_kind kind)
{
	return kind != RA887X_EXPAND || !hw->bus->serial;
}

static void ra8875_set_window(struct ra887x_hw *hw, const struct drm_rect *rect)
{
	ra887x_set16(hw, RA8875_WINDOW_LEFT, rect->x1);
	ra887x_set16(hw, RA8875_WINDOW_TOP, rect->y1);
	ra887x_set16(hw, RA8875_WINDOW_RIGHT, rect->x2 - 1);
	ra887x_set16(hw, RA8875_WINDOW_BOTTOM, rect->y2 - 1);
}

static void ra8875_begin_access(struct ra887x_hw *hw, const struct ra887x_place *place, u8 position)
{
	const struct drm_rect *rect = &place->rect;

	ra887x_set(hw, RA8875_ACCESS_LAYER, place->address);
	ra8875_set_window(hw, rect);
	ra887x_write16(hw, position, rect->x1);
	ra887x_write16(hw, position + 2, rect->y1);
	ra887x_select(hw, RA8875_MEMORY);
}

static size_t ra8875_begin_upload(struct ra887x_hw *hw, const struct ra887x_place *to)
{
	ra8875_begin_access(hw, to, RA8875_WRITE_POSITION);
	return RA887X_BUFFER_SIZE;
}

static void ra8875_begin_read(struct ra887x_hw *hw, const struct ra887x_place *from)
{
	ra8875_begin_access(hw, from, RA8875_READ_POSITION);
	ra887x_read_data(hw);	/* a dummy */
}

static void ra8875_wait_for_room(struct ra887x_hw *hw)
{
	ra887x_wait_idle(hw, RA8875_STATUS_MEMORY_BUSY, 0, 0);
}

static void ra8875_finish(struct ra887x_hw *hw, u32 expect_us)
{
	ra887x_wait_idle(hw, RA8875_STATUS_MEMORY_BUSY | RA8875_STATUS_BTE_BUSY, 0, expect_us);
	hw->bus->speed.heed_wait = true;
}

static void ra8875_set_pair(struct ra887x_hw *hw, u8 reg, int x, int y)
{
	ra887x_set16(hw, reg, x);
	ra887x_set16(hw, reg + 2, y);
}

/* A backwards copy starts from the far corner. */
static void ra8875_set_corner(struct ra887x_hw *hw, u8 reg, const struct ra887x_place *place,
			      bool backwards)
{
	const struct drm_rect *rect = &place->rect;
	int y = backwards ? rect->y2 - 1 : rect->y1;

	ra8875_set_pair(hw, reg, backwards ? rect->x2 - 1 : rect->x1,
			y | (place->address ? RA8875_BTE_LAYER : 0));
}

/* Red, green and blue, each at the bottom of its byte */
static void ra8875_set_colour(struct ra887x_hw *hw, u8 reg, u32 colour)
{
	ra887x_set(hw, reg, colour >> 11);
	ra887x_set(hw, reg + 1, colour >> 5 & 0x3f);
	ra887x_set(hw, reg + 2, colour & 0x1f);
}

static void ra8875_run_engine(struct ra887x_hw *hw, const struct ra887x_place *to, u8 operation,
			      u8 argument)
{
	const struct videomode *timing = &hw->setup.timing;
	const struct drm_rect *rect = &to->rect;

	/* The window may clip the engine, as it clips other drawing, so open it fully. */
	ra8875_set_window(hw, &(struct drm_rect) { 0, 0, timing->hactive, timing->vactive });
	ra8875_set_corner(hw, RA8875_BTE_TARGET, to, operation == RA8875_BTE_COPY_BACKWARDS);
	ra8875_set_pair(hw, RA8875_BTE_SIZE, drm_rect_width(rect), drm_rect_height(rect));
	ra887x_set(hw, RA8875_BTE_OPERATION, FIELD_PREP(RA8875_BTE_ARGUMENT, argument) | operation);
	ra887x_write(hw, RA8875_BTE_CONTROL, RA8875_BTE_START);
}

static void ra8875_fill(struct ra887x_hw *hw, const struct ra887x_place *to, u32 colour)
{
	ra8875_set_colour(hw, RA8875_FOREGROUND, colour);
	ra8875_run_engine(hw, to, RA8875_BTE_FILL, 0);
}

static size_t ra8875_begin_expand(struct ra887x_hw *hw, const struct ra887x_place *to, u32 paper,
				  u32 ink)
{
	ra8875_set_colour(hw, RA8875_FOREGROUND, ink);
	ra8875_set_colour(hw, RA8875_BACKGROUND, paper);
	ra8875_run_engine(hw, to, RA8875_BTE_EXPAND, hw->bus->wide ? 15 : 7);

	/* Ignore WAIT#: it stays low until the engine has had all of its data. */
	hw->bus->speed.heed_wait = false;
	ra887x_select(hw, RA8875_MEMORY);
	ra8875_wait_for_room(hw);
	return 1 + hw->bus->wide;
}

/* A target that lies after its source is copied backwards. */
static void ra8875_copy(struct ra887x_hw *hw, const struct ra887x_place *to,
			const struct ra887x_place *from)
{
	const struct drm_rect *source = &from->rect;
	bool backwards = to->rect.y1 > source->y1 ||
			 (to->rect.y1 == source->y1 && to->rect.x1 > source->x1);

	ra8875_set_corner(hw, RA8875_BTE_SOURCE, from, backwards);
	ra8875_run_engine(hw, to, backwards ? RA8875_BTE_COPY_BACKWARDS : RA8875_BTE_COPY_FORWARDS,
			  RA8875_BTE_ROP_SOURCE);
}

const struct ra887x_family ra8875_family = {
	.name = "RA8875",
	.high_byte_first = true,
	.scratch_reg = RA8875_WINDOW_LEFT,
	.depth_reg = RA8875_SYSTEM,
	.upload_align = 1,
	.op_registers = {
		[RA887X_UPLOAD] = 11, [RA887X_FILL] = 15, [RA887X_EXPAND] = 17, [RA887X_COPY] = 15,
	},
	.least_memory = 1,	/* one layer */
	.test_pages = 1,
	.reset_us = RA8875_RESET_US,
	.soft_reset_us = RA8875_RESET_US,
	.soft_reset = ra8875_soft_reset,
	.is_idle = ra8875_is_idle,
	.list_settings = ra8875_list_settings,
	.start = ra8875_start,
	.prepare_drawing = ra8875_prepare_drawing,
	.set_display = ra8875_set_display,
	.get_display = ra8875_get_display,
	.set_backlight = ra8875_set_backlight,
	.get_backlight = ra8875_get_backlight,
	.offers = ra8875_offers,
	.begin_upload = ra8875_begin_upload,
	.begin_expand = ra8875_begin_expand,
	.wait_for_room = ra8875_wait_for_room,
	.begin_read = ra8875_begin_read,
	.fill = ra8875_fill,
	.copy = ra8875_copy,
	.finish = ra8875_finish,
	.show_page = ra8875_show_page,
	.read_touch = ra8875_read_touch,
	.stop_touch = ra8875_stop_touch,
};

const struct ra887x_chip ra887x_chip_ra8875 = {
	.name = "RA8875",
	.family = &ra8875_family,
	.solve = ra8875_solve,
};
EXPORT_SYMBOL_IF_KUNIT(ra887x_chip_ra8875);
