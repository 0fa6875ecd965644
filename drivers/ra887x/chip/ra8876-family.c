// SPDX-License-Identifier: GPL-2.0
/* The code that the RA8876 and the LT768x share: everything but their PLLs. */

#include <linux/delay.h>
#include <linux/iopoll.h>
#include <linux/math64.h>
#include <linux/sizes.h>
#include <linux/unaligned.h>

#include "ra8876-regs.h"

#define RA8876_SPI_WRITE_HZ	50000000
/* No limit is published, but memory reads are known to fail where writes work. */
#define RA8876_SPI_READ_HZ	10000000
/* After a hardware reset, the status says when the chip is ready. This is the first look. */
#define RA8876_RESET_US		1000
/* After a soft reset, writes are lost for some milliseconds. */
#define RA8876_SOFT_RESET_US	10000
#define RA8876_PLL_POLL_US	1000
#define RA8876_PLL_TIMEOUT_US	20000
#define RA8876_PLL_STOP_US	2000
#define RA8876_SDRAM_START_US	2000
#define RA8876_PWM_HZ		20000
/* An empty write FIFO takes 32 pixels of 16 bits, or 16 of 24. */
#define RA8876_FIFO_BYTES(bits_per_pixel) ((bits_per_pixel) == 16 ? 64 : 48)
/* This many bus cycles always fit into the empty FIFO. */
#define RA8876_FIFO_CYCLES	16
/* An expansion may use this share of the spare SDRAM time. Refresh takes some of the rest. */
#define RA8876_EXPANSION_PERCENT 75
#define RA8876_MIN_BACK_PORCH	8
#define RA8876_STRIDE_ALIGN	4
#define RA8876_CAS_LATENCY	3
/* Each SDRAM row needs a refresh every 64 ms. Like the vendors, do it twice as often. */
#define RA8876_REFRESH_HALF_MS	32

/*
 * Rounds the line's timing to what the chip can make. A back porch that is too short is
 * lengthened at the cost of the sync, so that the picture does not move.
 */
static void ra8876_fit_line(struct videomode *timing)
{
	u32 sync_and_back = timing->hsync_len + timing->hback_porch;

	timing->hfront_porch = ra887x_round_to_8(timing->hfront_porch);
	if (timing->hback_porch >= RA8876_MIN_BACK_PORCH) {
		timing->hsync_len = ra887x_round_to_8(timing->hsync_len);
		return;
	}

	sync_and_back = max(sync_and_back, 8U + RA8876_MIN_BACK_PORCH);
	timing->hsync_len = round_down(sync_and_back - RA8876_MIN_BACK_PORCH, 8);
	timing->hback_porch = sync_and_back - timing->hsync_len;
}

/* Scan-out reads each visible pixel once a frame, and the engine gets the rest. */
static void ra8876_share_memory(const struct ra887x_board *board, struct ra887x_setup *setup)
{
	const struct videomode *t = &setup->timing;
	u32 frame_clocks = (t->hactive + t->hfront_porch + t->hsync_len + t->hback_porch) *
			   (t->vactive + t->vfront_porch + t->vsync_len + t->vback_porch);
	u64 frame_words = t->hactive * t->vactive * board->bits_per_pixel / 16;
	u32 scan_hz = div_u64(frame_words * t->pixelclock, frame_clocks);

	/* Slow memory and a fast panel may leave almost nothing, so set a lower bound. */
	setup->engine_hz = max_t(s32, setup->memory_hz - scan_hz, setup->memory_hz / 16);
	setup->expansion_hz = setup->engine_hz / board->bits_per_pixel * 16 / 100 *
			      RA8876_EXPANSION_PERCENT;
}

int ra8876_family_solve(const struct ra887x_board *board, struct ra887x_setup *setup, char *why)
{
	const struct videomode *wanted = &board->timing;
	u32 stride = ALIGN(wanted->hactive, RA8876_STRIDE_ALIGN);
	u64 frame_size = (u64)stride * wanted->vactive * (board->bits_per_pixel / 8);
	u32 memory_size = board->sdram_mbit * (SZ_1M / 8);
	const struct ra887x_limit limits[] = {
		{ "hactive", wanted->hactive, 16, 2048 },
		{ "hfront-porch", wanted->hfront_porch, 1, 263 },
		{ "hsync-len", wanted->hsync_len, 1, 263 },
		{ "hback-porch", wanted->hback_porch, 1, 263 },
		{ "vactive", wanted->vactive, 16, 2048 },
		{ "vfront-porch", wanted->vfront_porch, 1, 256 },
		{ "vsync-len", wanted->vsync_len, 1, 64 },
		{ "vback-porch", wanted->vback_porch, 1, 1024 },
		{ "raio,pwm-channel", board->pwm_channel, 0, 1 },
		{ "raio,bits-per-pixel", board->bits_per_pixel, 16, 24, 8 },
		{ "a frame's size in bytes", frame_size, 1, memory_size },
	};
	u32 rows = 2048 << FIELD_GET(RA8876_SDRAM_ROWS, setup->sdram_type);
	struct videomode *timing = &setup->timing;
	unsigned long pixelclock = timing->pixelclock;
	u8 *reg = setup->panel;
	int ret;

	ret = ra887x_check_limits(limits, ARRAY_SIZE(limits), why);
	if (ret)
		return ret;

	*timing = *wanted;
	timing->pixelclock = pixelclock;
	ra8876_fit_line(timing);

	*reg++ = timing->hactive / 8 - 1;
	*reg++ = timing->hactive % 8;
	*reg++ = timing->hback_porch / 8 - 1;
	*reg++ = timing->hback_porch % 8;
	*reg++ = timing->hfront_porch / 8 - 1;
	*reg++ = timing->hsync_len / 8 - 1;
	*reg++ = timing->vactive - 1;
	*reg++ = (timing->vactive - 1) >> 8;
	*reg++ = timing->vback_porch - 1;
	*reg++ = (timing->vback_porch - 1) >> 8;
	*reg++ = timing->vfront_porch - 1;
	*reg++ = timing->vsync_len - 1;

	setup->sdram_refresh = setup->memory_hz / 1000 * RA8876_REFRESH_HALF_MS / rows - 2;
	ra8876_share_memory(board, setup);
	setup->speed = (struct ra887x_speed) {
		.write_hz = RA8876_SPI_WRITE_HZ,
		.read_hz = RA8876_SPI_READ_HZ,
		.cycle_ns = ra887x_cycle_ns(setup->core_hz),
	};

	setup->stride = stride;
	setup->page_size = frame_size;
	setup->pages = memory_size / setup->page_size;
	return 0;
}

static void ra8876_soft_reset(struct ra887x_hw *hw)
{
	/* Let an interrupted upload drain. Reset the chip even if that fails. */
	ra887x_poll_status(hw, RA8876_STATUS_FIFO_EMPTY, RA8876_STATUS_FIFO_EMPTY, 0);
	ra887x_forget(hw);
	ra887x_write(hw, RA8876_RESET, RA8876_RESET_SOFT);
}

/* A status of 0 comes from an unconnected data line, not from a chip. */
static bool ra8876_is_awake(struct ra887x_hw *hw)
{
	u8 status = ra887x_status(hw);

	return status && !(status & RA8876_STATUS_INHIBITED);
}

static bool ra8876_is_idle(struct ra887x_hw *hw)
{
	u8 wanted = RA8876_STATUS_FIFO_EMPTY | RA8876_STATUS_SDRAM_READY;
	u8 mask = wanted | RA8876_STATUS_BUSY | RA8876_STATUS_INHIBITED;

	return (ra887x_status(hw) & mask) == wanted;
}

void ra8876_stop_plls(struct ra887x_hw *hw)
{
	/* Identification may have stopped them already. */
	if (test_bit(RA8876_CONFIG, hw->known) && !hw->values[RA8876_CONFIG])
		return;

	ra887x_write(hw, RA8876_CONFIG, 0);
	usleep_range(RA8876_PLL_STOP_US, RA8876_PLL_STOP_US + 100);
}

static void ra8876_wait_for_plls(struct ra887x_hw *hw)
{
	u8 config;

	/* The longest that any of the vendors' programs waits */
	ra887x_wait_if_write_only(hw, RA8876_PLL_TIMEOUT_US);
	if (hw->board.write_only)
		return;

	if (read_poll_timeout(ra887x_read, config, config & RA8876_CONFIG_PLL || hw->error,
			      RA8876_PLL_POLL_US, RA8876_PLL_TIMEOUT_US, false, hw, RA8876_CONFIG))
		ra887x_fail(hw, -ETIMEDOUT, "the PLLs do not lock: check raio,crystal-hz");
}

/*
 * The pin is high for compare + 1 ticks, so no compare value gives a duty of 0. The pin's
 * level with the timer stopped is unknown. So level 0 is full duty, inverted.
 */
static void ra8876_set_backlight(struct ra887x_hw *hw, unsigned int level)
{
	unsigned int n = hw->board.pwm_channel;
	u8 control = RA8876_PWM_RUN(n);

	if (!level) {
		level = RA887X_MAX_BRIGHTNESS;
		control |= RA8876_PWM_INVERT(n);
	}

	ra887x_set(hw, RA8876_PWM_PRESCALER,
		   DIV_ROUND_UP(hw->setup.core_hz, RA8876_PWM_HZ * RA887X_MAX_BRIGHTNESS) - 1);
	ra887x_set16(hw, RA8876_PWM_COUNT(n), RA887X_MAX_BRIGHTNESS - 1);
	ra887x_set16(hw, RA8876_PWM_COMPARE(n), level - 1);
	ra887x_set(hw, RA8876_PWM_CONTROL, control);
	ra887x_set(hw, RA8876_PWM_ROUTE, RA8876_PWM_ROUTE_TIMER(n));
}

/* The period cannot be read, as its register gives the running count. Assume our own. */
static unsigned int ra8876_get_backlight(struct ra887x_hw *hw)
{
	unsigned int n = hw->board.pwm_channel, compare, level;
	u8 route = ra887x_read(hw, RA8876_PWM_ROUTE);
	u8 control = ra887x_read(hw, RA8876_PWM_CONTROL);

	if ((route & RA8876_PWM_ROUTE_MASK(n)) != RA8876_PWM_ROUTE_TIMER(n) ||
	    (control & RA8876_PWM_RUN(n)) != RA8876_PWM_RUN(n))
		return 0;

	compare = ra887x_read(hw, RA8876_PWM_COMPARE(n));
	compare |= ra887x_read(hw, RA8876_PWM_COMPARE(n) + 1) << 8;
	level = min_t(unsigned int, compare + 1, RA887X_MAX_BRIGHTNESS);
	if (control & RA8876_PWM_INVERT(n))
		return RA887X_MAX_BRIGHTNESS - level;

	/* A compare value of 0 leaves one tick of light, but a boot loader means "off" by it. */
	return compare ? level : 0;
}

/* The devicetree names the edge that drives the data. The panel samples on the other. */
static u8 ra8876_clock_edge(const struct ra887x_hw *hw)
{
	if (hw->setup.timing.flags & DISPLAY_FLAGS_PIXDATA_NEGEDGE)
		return 0;
	return RA8876_DISPLAY_FALLING_EDGE;
}

static void ra8876_set_display(struct ra887x_hw *hw, bool on)
{
	ra887x_set(hw, RA8876_DISPLAY, ra8876_clock_edge(hw) | (on ? RA8876_DISPLAY_ON : 0));
}

static bool ra8876_get_display(struct ra887x_hw *hw)
{
	return ra887x_read(hw, RA8876_DISPLAY) & RA8876_DISPLAY_ON;
}

static u8 ra8876_depth(const struct ra887x_hw *hw)
{
	return hw->board.bits_per_pixel / 8 - 1;
}

/* The SDRAM can be started only once after a hardware reset. Later, only set the refresh. */
static void ra8876_start_sdram(struct ra887x_hw *hw)
{
	bool running = !hw->board.write_only && ra887x_status(hw) & RA8876_STATUS_SDRAM_READY;

	if (!running) {
		ra887x_write(hw, RA8876_SDRAM_CONTROL, 0);
		ra887x_write(hw, RA8876_SDRAM_TYPE, hw->setup.sdram_type);
		ra887x_write(hw, RA8876_SDRAM_LATENCY, RA8876_CAS_LATENCY);
	}
	ra887x_write16(hw, RA8876_SDRAM_REFRESH, hw->setup.sdram_refresh);
	if (!running)
		ra887x_write(hw, RA8876_SDRAM_CONTROL, RA8876_SDRAM_START);

	ra887x_wait_if_write_only(hw, RA8876_SDRAM_START_US);
	if (!ra887x_poll_status(hw, RA8876_STATUS_SDRAM_READY, RA8876_STATUS_SDRAM_READY, 0))
		ra887x_fail(hw, -ETIMEDOUT,
			    "the SDRAM never becomes ready: check raio,sdram-mbit, raio,crystal-hz and the supply");
}

static void ra8876_show_page(struct ra887x_hw *hw, u32 address)
{
	ra887x_set32(hw, RA8876_MAIN_ADDRESS, address);
}

static u8 ra8876_config(const struct ra887x_hw *hw)
{
	return RA8876_CONFIG_PLL | RA8876_CONFIG_WAIT_ON_CS |
	       (hw->bus->wide ? RA8876_CONFIG_HOST_16_BIT : 0);
}

static u8 ra8876_polarity(const struct videomode *timing)
{
	u8 polarity = 0;

	if (timing->flags & DISPLAY_FLAGS_HSYNC_HIGH)
		polarity |= RA8876_POLARITY_HSYNC_HIGH;
	if (timing->flags & DISPLAY_FLAGS_VSYNC_HIGH)
		polarity |= RA8876_POLARITY_VSYNC_HIGH;
	if (timing->flags & DISPLAY_FLAGS_DE_LOW)
		polarity |= RA8876_POLARITY_DE_LOW;
	return polarity;
}

/* The panel's timing, and a plain picture from address 0 with nothing on top of it */
static void ra8876_list_panel(const struct ra887x_hw *hw, struct ra887x_settings *settings)
{
	const struct ra887x_setup *setup = &hw->setup;
	/* The main window: its address, its stride, and an X and Y of 0 */
	u8 window[10] = {};

	put_unaligned_le16(setup->stride, &window[RA8876_MAIN_STRIDE - RA8876_MAIN_ADDRESS]);

	ra887x_add_setting(settings, RA8876_MAIN, FIELD_PREP(RA8876_MAIN_DEPTH, ra8876_depth(hw)),
			   U8_MAX ^ RA8876_MAIN_SELECT_PIP);
	ra887x_add_setting(settings, RA8876_DISPLAY, ra8876_clock_edge(hw),
			   U8_MAX ^ RA8876_DISPLAY_ON);
	ra887x_add_setting(settings, RA8876_POLARITY, ra8876_polarity(&setup->timing),
			   U8_MAX ^ RA8876_POLARITY_IDLE_LEVELS);
	ra887x_add_settings(settings, RA8876_TIMING, setup->panel, sizeof(setup->panel));
	ra887x_add_settings(settings, RA8876_MAIN_ADDRESS, window, sizeof(window));
	ra887x_add_setting(settings, RA8876_CURSOR, 0, U8_MAX ^ RA8876_CURSOR_SLOTS);
}

static void ra8876_list_settings(const struct ra887x_hw *hw, struct ra887x_settings *settings)
{
	const struct ra887x_setup *setup = &hw->setup;

	ra887x_add_settings(settings, RA8876_PLL_PCLK, setup->pll, sizeof(setup->pll));
	ra887x_add_setting(settings, RA8876_CONFIG, ra8876_config(hw),
			   RA8876_CONFIG_PLL | RA8876_CONFIG_PANEL_WIDTH);
	ra887x_add_setting(settings, RA8876_SDRAM_TYPE, setup->sdram_type,
			   U8_MAX ^ RA8876_SDRAM_SELF_REFRESH);
	ra887x_add_setting(settings, RA8876_SDRAM_CONTROL, RA8876_SDRAM_START, RA8876_SDRAM_STATE);
	ra8876_list_panel(hw, settings);
}

static void ra8876_prepare_drawing(struct ra887x_hw *hw)
{
	u8 depth = ra8876_depth(hw);

	ra887x_set(hw, RA8876_CONFIG, ra8876_config(hw));
	ra887x_set16(hw, RA8876_SDRAM_REFRESH, hw->setup.sdram_refresh);
	ra887x_set(hw, RA8876_ACCESS, 0);
	ra887x_set(hw, RA8876_INPUT, 0);
	ra887x_set(hw, RA8876_CANVAS_DEPTH, depth);
	ra887x_set16(hw, RA8876_CANVAS_STRIDE, hw->setup.stride);
	ra887x_set(hw, RA8876_BTE_DEPTHS, FIELD_PREP(RA8876_BTE_SOURCE_0_DEPTH, depth) |
		   FIELD_PREP(RA8876_BTE_SOURCE_1_DEPTH, depth) |
		   FIELD_PREP(RA8876_BTE_TARGET_DEPTH, depth));

	ra887x_set(hw, RA8876_INT_MASK, 0);
	ra887x_set(hw, RA8876_INT_ENABLE, RA8876_INT_VSYNC);
}

static void ra8876_start(struct ra887x_hw *hw)
{
	struct ra887x_settings panel = {};

	ra887x_set(hw, RA8876_CANVAS_DEPTH, ra8876_depth(hw));
	ra8876_set_backlight(hw, 0);
	ra8876_set_display(hw, false);

	ra887x_set_bytes(hw, RA8876_PLL_PCLK, hw->setup.pll, sizeof(hw->setup.pll));
	hw->chip->start_plls(hw);
	ra8876_wait_for_plls(hw);
	ra887x_write(hw, RA8876_CONFIG, ra8876_config(hw));
	ra8876_start_sdram(hw);

	ra8876_list_panel(hw, &panel);
	ra887x_write_settings(hw, &panel);
	ra8876_prepare_drawing(hw);
}

/* Overlapping copies are not known to work, so a copy needs a second page. */
static bool ra8876_offers(const struct ra887x_hw *hw, enum ra887x_op_kind kind)
{
	return kind != RA887X_COPY || hw->setup.pages > 1;
}

/*
 * The position gives the first row. So unless the data wraps round, the window can keep
 * the page's height, which saves register writes.
 */
static void ra8876_begin_access(struct ra887x_hw *hw, const struct ra887x_place *place)
{
	const struct drm_rect *rect = &place->rect;

	ra887x_set32(hw, RA8876_CANVAS_ADDRESS, place->address);
	ra887x_set16(hw, RA8876_WINDOW_X, rect->x1);
	ra887x_set16(hw, RA8876_WINDOW_Y, place->wraps ? rect->y1 : 0);
	ra887x_set16(hw, RA8876_WINDOW_WIDTH, drm_rect_width(rect));
	ra887x_set16(hw, RA8876_WINDOW_HEIGHT,
		     place->wraps ? drm_rect_height(rect) : hw->setup.timing.vactive);
	ra887x_write16(hw, RA8876_POSITION_X, rect->x1);
	ra887x_write16(hw, RA8876_POSITION_Y, rect->y1);
	ra887x_select(hw, RA8876_MEMORY);
}

/*
 * SPI is much slower than the memory. A parallel bus without WAIT# can overrun the FIFO
 * while scan-out has the memory.
 */
static size_t ra8876_begin_upload(struct ra887x_hw *hw, const struct ra887x_place *to)
{
	ra8876_begin_access(hw, to);
	if (hw->bus->serial)
		return RA887X_ENDLESS_BURST;
	if (hw->bus->has_wait)
		return RA887X_BUFFER_SIZE;
	return RA8876_FIFO_BYTES(hw->board.bits_per_pixel);
}

static void ra8876_begin_read(struct ra887x_hw *hw, const struct ra887x_place *from)
{
	ra8876_begin_access(hw, from);
	ra887x_read_data(hw);	/* a dummy */
}

static void ra8876_wait_for_room(struct ra887x_hw *hw)
{
	ra887x_wait_idle(hw, RA8876_STATUS_FIFO_EMPTY, RA8876_STATUS_FIFO_EMPTY, 0);
}

static void ra8876_finish(struct ra887x_hw *hw, u32 expect_us)
{
	ra887x_wait_idle(hw, RA8876_STATUS_FIFO_EMPTY | RA8876_STATUS_BUSY,
			 RA8876_STATUS_FIFO_EMPTY, expect_us);
}

static void ra8876_set_surface(struct ra887x_hw *hw, u8 surface, u32 address, int x, int y)
{
	ra887x_set32(hw, surface + RA8876_SURFACE_ADDRESS, address);
	ra887x_set16(hw, surface + RA8876_SURFACE_STRIDE, hw->setup.stride);
	ra887x_set16(hw, surface + RA8876_SURFACE_X, x);
	ra887x_set16(hw, surface + RA8876_SURFACE_Y, y);
}

/* Red, green and blue, each at the top of its byte */
static void ra8876_set_colour(struct ra887x_hw *hw, u8 reg, u32 colour)
{
	if (hw->board.bits_per_pixel == 16)
		colour = (colour & 0xf800) << 8 | (colour & 0x07e0) << 5 | (colour & 0x001f) << 3;

	ra887x_set(hw, reg, colour >> 16);
	ra887x_set(hw, reg + 1, colour >> 8);
	ra887x_set(hw, reg + 2, colour);
}

static void ra8876_run_engine(struct ra887x_hw *hw, const struct ra887x_place *to, u8 operation,
			      u8 argument)
{
	ra8876_set_surface(hw, RA8876_BTE_TARGET, to->address, to->rect.x1, to->rect.y1);
	ra887x_set16(hw, RA8876_BTE_WIDTH, drm_rect_width(&to->rect));
	ra887x_set16(hw, RA8876_BTE_HEIGHT, drm_rect_height(&to->rect));
	ra887x_set(hw, RA8876_BTE_OPERATION, FIELD_PREP(RA8876_BTE_ARGUMENT, argument) | operation);
	ra887x_write(hw, RA8876_BTE_CONTROL, RA8876_BTE_START);
}

static void ra8876_fill(struct ra887x_hw *hw, const struct ra887x_place *to, u32 colour)
{
	ra8876_set_colour(hw, RA8876_FOREGROUND, colour);
	ra8876_run_engine(hw, to, RA8876_BTE_FILL, 0);
}

static size_t ra8876_begin_expand(struct ra887x_hw *hw, const struct ra887x_place *to, u32 paper,
				  u32 ink)
{
	ra8876_set_colour(hw, RA8876_FOREGROUND, ink);
	ra8876_set_colour(hw, RA8876_BACKGROUND, paper);
	ra8876_run_engine(hw, to, RA8876_BTE_EXPAND, hw->bus->wide ? 15 : 7);
	ra887x_select(hw, RA8876_MEMORY);

	/* A parallel bus is faster than the engine. SPI is limited by setup.expansion_hz. */
	return hw->bus->serial ? RA887X_BUFFER_SIZE : RA8876_FIFO_CYCLES;
}

static void ra8876_copy(struct ra887x_hw *hw, const struct ra887x_place *to,
			const struct ra887x_place *from)
{
	ra8876_set_surface(hw, RA8876_BTE_SOURCE_0, from->address, from->rect.x1, from->rect.y1);
	/* The ROP ignores source 1, but an LT7683 may freeze unless it is on another page. */
	ra8876_set_surface(hw, RA8876_BTE_SOURCE_1, to->address ? 0 : hw->setup.page_size, 0, 0);
	ra8876_run_engine(hw, to, RA8876_BTE_COPY, RA8876_BTE_ROP_SOURCE_0);
}

static void ra8876_clear_vsync(struct ra887x_hw *hw)
{
	ra887x_write(hw, RA8876_INT_FLAGS, RA8876_INT_VSYNC);
}

static bool ra8876_saw_vsync(struct ra887x_hw *hw)
{
	return ra887x_read(hw, RA8876_INT_FLAGS) & RA8876_INT_VSYNC;
}

const struct ra887x_family ra8876_family = {
	.name = "LT768x or RA8876",
	.data_rs = true,
	.scratch_reg = RA8876_FOREGROUND,
	.depth_reg = RA8876_CANVAS_DEPTH,
	/* One vendor's program requires this, though the register description does not. */
	.upload_align = 4,
	.op_registers = {
		[RA887X_UPLOAD] = 9, [RA887X_FILL] = 10, [RA887X_EXPAND] = 12, [RA887X_COPY] = 13,
	},
	.least_memory = SZ_4M,
	.test_pages = 2,	/* a copy must go from one page to another */
	.reset_us = RA8876_RESET_US,
	.soft_reset_us = RA8876_SOFT_RESET_US,
	.soft_reset = ra8876_soft_reset,
	.is_awake = ra8876_is_awake,
	.is_idle = ra8876_is_idle,
	.list_settings = ra8876_list_settings,
	.start = ra8876_start,
	.prepare_drawing = ra8876_prepare_drawing,
	.set_display = ra8876_set_display,
	.get_display = ra8876_get_display,
	.set_backlight = ra8876_set_backlight,
	.get_backlight = ra8876_get_backlight,
	.offers = ra8876_offers,
	.begin_upload = ra8876_begin_upload,
	.begin_expand = ra8876_begin_expand,
	.wait_for_room = ra8876_wait_for_room,
	.begin_read = ra8876_begin_read,
	.fill = ra8876_fill,
	.copy = ra8876_copy,
	.finish = ra8876_finish,
	.show_page = ra8876_show_page,
	.clear_vsync = ra8876_clear_vsync,
	.saw_vsync = ra8876_saw_vsync,
};
