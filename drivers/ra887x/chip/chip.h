/* SPDX-License-Identifier: GPL-2.0 */
/* The chip layer: registers, clocks and drawing, in the panel's own coordinates. */
#ifndef RA887X_CHIP_H
#define RA887X_CHIP_H

#include <linux/bitmap.h>
#include <linux/units.h>

#include <video/videomode.h>

#include "../bus/bus.h"
#include "../plan/ops.h"

#define RA887X_MAX_BRIGHTNESS	255
#define RA887X_WHY_SIZE		128
/* The SPI clock before the PLLs run. No limit is published, and careful programs use this. */
#define RA887X_SLOW_HZ		1000000
/* The chip takes a stream as fast as the bus can send it. */
#define RA887X_ENDLESS_BURST	SIZE_MAX

/* The board, from the devicetree and the compatible's defaults */
struct ra887x_board {
	struct videomode timing;
	u32 crystal_hz;
	u32 sdram_mbit;
	u32 sdram_max_hz;
	u32 pwm_channel;
	u32 bits_per_pixel;
	bool write_only;
};

/**
 * struct ra887x_setup - the clocks and register values with which a chip drives a board
 * @timing: the board's timing, rounded to what the chip can produce
 * @core_hz: the core or system clock
 * @memory_hz: the SDRAM clock
 * @engine_hz: how many 16-bit words the engine can read or write in a second
 * @speed: what the bus may do once the clocks run
 * @expansion_hz: the fastest SPI clock for an expansion, in which each bit is a pixel
 * @stride: the distance between two rows in memory, in pixels
 * @pll: the clock registers, in the chip's own order
 * @panel: the timing registers, 0x14 to 0x1f
 * @sdram_type: register 0xe0
 * @sdram_refresh: registers 0xe2 and 0xe3
 * @pages: how many frames the memory holds
 * @page_size: the distance between two pages' addresses. On an RA8875 an address is a
 *	layer number, so this is 1.
 */
struct ra887x_setup {
	struct videomode timing;
	u32 core_hz;
	u32 memory_hz;
	u32 engine_hz;
	struct ra887x_speed speed;
	u32 expansion_hz;
	u32 stride;
	u8 pll[6];
	u8 panel[12];
	u8 sdram_type;
	u16 sdram_refresh;
	unsigned int pages;
	u32 page_size;
};

/**
 * struct ra887x_hw - one chip on its bus
 * @bus: the bus that it is on
 * @chip: the type of chip
 * @board: the board around it
 * @setup: its clocks and register values
 * @page_offset: added to each page number. It is 1 after taking over a boot loader's
 *	picture: that is at address 0, and so becomes the last page. Otherwise 0.
 * @error: the first failure. Until it is cleared, every access does nothing.
 * @why: the likely cause of that failure, for the log
 * @index: the register that is selected, or -1 if that is unknown
 * @known: which entries of @values are valid
 * @values: the register cache
 */
struct ra887x_hw {
	struct ra887x_bus *bus;
	const struct ra887x_chip *chip;
	struct ra887x_board board;
	struct ra887x_setup setup;
	unsigned int page_offset;

	int error;
	char why[RA887X_WHY_SIZE];
	int index;
	DECLARE_BITMAP(known, 256);
	u8 values[256];
};

#define RA887X_MAX_SETTINGS	40

/* A register and its value. Only the bits in @mask affect the picture. */
struct ra887x_setting {
	u8 reg;
	u8 value;
	u8 mask;
};

struct ra887x_settings {
	struct ra887x_setting list[RA887X_MAX_SETTINGS];
	unsigned int count;
};

/* A rectangle on the page that starts at @address */
struct ra887x_place {
	u32 address;
	struct drm_rect rect;
	bool wraps;	/* more pixels than fit are sent, and must go on in the first row */
};

/* What the touch controller's ADC gives for each axis */
#define RA887X_TOUCH_RANGE	1024

struct ra887x_sample {
	u16 x;
	u16 y;
};

/**
 * struct ra887x_pace - the measured speed of the host's bus
 * @byte_ps: the time of one byte of an upload, which is the planner's unit of cost
 * @message_ns: the time of a message with two register writes and a status read
 * @sleeps: the CPU is free while a long transfer runs
 */
struct ra887x_pace {
	u32 byte_ps;
	u32 message_ns;
	bool sleeps;
};

/**
 * struct ra887x_family - chips that share a register map. Failures go to hw->error.
 * @name: for messages
 * @data_rs: the level of RS for data; the other level is for the index and the status
 * @high_byte_first: the byte order of a pixel on an 8-bit bus or SPI
 * @scratch_reg: this register and the one at +2 hold any byte, with no visible effect
 * @depth_reg: a register that is 0 after a reset, and not 0 once @start has begun
 * @upload_align: an upload's width must be a multiple of this
 * @op_registers: how many register writes an operation of each kind usually takes
 * @least_memory: the memory size of the smallest chip, which needs no test
 * @test_pages: how many pages the engine's self-test draws on
 * @reset_us: the wait after a hardware reset, before the first access
 * @soft_reset_us: the wait after @soft_reset
 * @soft_reset: reset by a register write, for a board with no reset line
 * @is_awake: optional: does the status say that the reset has ended?
 * @is_idle: does the status say that the memory is ready and nothing is being drawn?
 * @list_settings: list the registers that affect the picture, with our values
 * @start: set everything up, with the backlight and the scan-out off
 * @prepare_drawing: the part of @start that does not affect the picture
 * @set_display: start or stop the scan-out
 * @get_display: read whether the scan-out runs
 * @set_backlight: set the PWM's level; 0 is off
 * @get_backlight: read that level back
 * @offers: is this kind of operation possible, and useful, on this board?
 * @begin_upload: prepare for a stream of pixels. Returns how many bytes may be sent
 *	between two calls of @wait_for_room: at most a buffer, or RA887X_ENDLESS_BURST.
 * @begin_expand: the same for a stream of bits, in which 1 is @ink and 0 is @paper
 * @wait_for_room: wait until the chip can take more of a stream
 * @begin_read: prepare for reading memory
 * @fill: start a fill
 * @copy: start a copy. The two places overlap only on an RA8875.
 * @finish: wait for the operation to end, which takes at least @expect_us
 * @show_page: scan out from this address
 * @clear_vsync: optional: clear the vsync flag, which also releases INT
 * @saw_vsync: required with @clear_vsync: has the flag been set since?
 * @read_touch: optional: start the touch controller if necessary, and return true if it
 *	has a new sample
 * @stop_touch: required with @read_touch: switch the touch controller off
 */
struct ra887x_family {
	const char *name;
	bool data_rs;
	bool high_byte_first;
	u8 scratch_reg;
	u8 depth_reg;
	u8 upload_align;
	u8 op_registers[RA887X_OP_KINDS];
	u32 least_memory;
	unsigned int test_pages;
	u32 reset_us;
	u32 soft_reset_us;

	void (*soft_reset)(struct ra887x_hw *hw);
	bool (*is_awake)(struct ra887x_hw *hw);
	bool (*is_idle)(struct ra887x_hw *hw);
	void (*list_settings)(const struct ra887x_hw *hw, struct ra887x_settings *settings);
	void (*start)(struct ra887x_hw *hw);
	void (*prepare_drawing)(struct ra887x_hw *hw);
	void (*set_display)(struct ra887x_hw *hw, bool on);
	bool (*get_display)(struct ra887x_hw *hw);
	void (*set_backlight)(struct ra887x_hw *hw, unsigned int level);
	unsigned int (*get_backlight)(struct ra887x_hw *hw);

	bool (*offers)(const struct ra887x_hw *hw, enum ra887x_op_kind kind);
	size_t (*begin_upload)(struct ra887x_hw *hw, const struct ra887x_place *to);
	size_t (*begin_expand)(struct ra887x_hw *hw, const struct ra887x_place *to, u32 paper,
			       u32 ink);
	void (*wait_for_room)(struct ra887x_hw *hw);
	void (*begin_read)(struct ra887x_hw *hw, const struct ra887x_place *from);
	void (*fill)(struct ra887x_hw *hw, const struct ra887x_place *to, u32 colour);
	void (*copy)(struct ra887x_hw *hw, const struct ra887x_place *to,
		     const struct ra887x_place *from);
	void (*finish)(struct ra887x_hw *hw, u32 expect_us);

	void (*show_page)(struct ra887x_hw *hw, u32 address);
	void (*clear_vsync)(struct ra887x_hw *hw);
	bool (*saw_vsync)(struct ra887x_hw *hw);

	bool (*read_touch)(struct ra887x_hw *hw, struct ra887x_sample *sample);
	void (*stop_touch)(struct ra887x_hw *hw);
};

/**
 * struct ra887x_chip - one chip
 * @name: for messages
 * @family: its register map
 * @solve: computes @setup without touching the chip. For a board that the chip cannot
 *	drive, it returns -EINVAL and puts the reason into @why.
 * @start_plls: RA8876 family only: make the PLLs use their new register values
 * @reset_mclk: RA8876 family only: registers 0x07 and 0x08 after a reset
 */
struct ra887x_chip {
	const char *name;
	const struct ra887x_family *family;
	int (*solve)(const struct ra887x_board *board, struct ra887x_setup *setup,
		     char why[RA887X_WHY_SIZE]);
	void (*start_plls)(struct ra887x_hw *hw);
	u16 reset_mclk;
};

extern const struct ra887x_chip ra887x_chip_lt768x;
extern const struct ra887x_chip ra887x_chip_ra8876;
extern const struct ra887x_chip ra887x_chip_ra8875;
extern const struct ra887x_family ra8876_family;
extern const struct ra887x_family ra8875_family;

static inline u32 ra887x_page_address(const struct ra887x_hw *hw, unsigned int page)
{
	return (page + hw->page_offset) % hw->setup.pages * hw->setup.page_size;
}

/* The tests may draw on this many pages, from page 0 on. A boot loader's picture follows. */
static inline unsigned int ra887x_free_pages(const struct ra887x_hw *hw)
{
	return hw->setup.pages - hw->page_offset;
}

/* limits.c */
struct ra887x_limit {
	const char *name;
	u64 value;
	u32 min;
	u32 max;
	u32 multiple;	/* 0 for any */
};

/* How far the pixel clock may be from the one asked for */
#define RA887X_CLOCK_PERCENT	5
/* It may be this much slower, with a warning: a 60 Hz panel then runs at 45 Hz. */
#define RA887X_SLOWER_PERCENT	25

int ra887x_check_limits(const struct ra887x_limit *limits, unsigned int count, char *why);
bool ra887x_clock_is_close(u32 found_hz, unsigned long wanted_hz);
bool ra887x_clock_is_usable(u32 found_hz, unsigned long wanted_hz);
u32 ra887x_fastest_close_hz(u32 wanted_hz, u32 max_hz);
u32 ra887x_round_to_8(u32 pixels);

/* registers.c */
__printf(3, 4) void ra887x_fail(struct ra887x_hw *hw, int error, const char *format, ...);
void ra887x_forget(struct ra887x_hw *hw);
void ra887x_queue_writes(struct ra887x_hw *hw);
void ra887x_send_queued(struct ra887x_hw *hw);
void ra887x_flush_writes(struct ra887x_hw *hw);
void ra887x_select(struct ra887x_hw *hw, u8 reg);
void ra887x_write(struct ra887x_hw *hw, u8 reg, u8 value);
void ra887x_write16(struct ra887x_hw *hw, u8 reg, u16 value);
void ra887x_set(struct ra887x_hw *hw, u8 reg, u8 value);
void ra887x_set_bytes(struct ra887x_hw *hw, u8 reg, const u8 *values, unsigned int count);
void ra887x_set16(struct ra887x_hw *hw, u8 reg, u16 value);
void ra887x_set32(struct ra887x_hw *hw, u8 reg, u32 value);
void ra887x_add_setting(struct ra887x_settings *settings, u8 reg, u8 value, u8 mask);
void ra887x_add_settings(struct ra887x_settings *settings, u8 reg, const u8 *values,
			 unsigned int count);
void ra887x_write_settings(struct ra887x_hw *hw, const struct ra887x_settings *settings);
u16 ra887x_read_data(struct ra887x_hw *hw);
u8 ra887x_read(struct ra887x_hw *hw, u8 reg);
u8 ra887x_status(struct ra887x_hw *hw);
void ra887x_stream(struct ra887x_hw *hw, size_t len);
bool ra887x_poll_status(struct ra887x_hw *hw, u8 mask, u8 wanted, u32 expect_us);
void ra887x_wait_idle(struct ra887x_hw *hw, u8 mask, u8 wanted, u32 expect_us);
void ra887x_wait_if_write_only(struct ra887x_hw *hw, u32 us);
u32 ra887x_cycle_ns(u32 clock_hz);
void ra887x_go_slow(struct ra887x_hw *hw);
void ra887x_go_fast(struct ra887x_hw *hw);
u32 ra887x_write_hz(const struct ra887x_hw *hw);

/* ra8875-touch.c */
bool ra8875_read_touch(struct ra887x_hw *hw, struct ra887x_sample *sample);
void ra8875_stop_touch(struct ra887x_hw *hw);

/* identify.c */
void ra887x_detect(struct ra887x_hw *hw, bool was_reset);
bool ra887x_detect_again(struct ra887x_hw *hw);
void ra887x_diagnose(struct ra887x_hw *hw);
void ra887x_identify(struct ra887x_hw *hw, bool chip_is_a_guess);
void ra887x_identify_running(struct ra887x_hw *hw);
bool ra887x_is_set_up(struct ra887x_hw *hw);
void ra887x_test_batching(struct ra887x_hw *hw);

/* handover.c */
bool ra887x_display_is_on(struct ra887x_hw *hw);
void ra887x_check_settings(struct ra887x_hw *hw);
void ra887x_leave_token(struct ra887x_hw *hw);
bool ra887x_finds_token(struct ra887x_hw *hw);

/* draw.c */
u64 ra887x_engine_ns(const struct ra887x_hw *hw, enum ra887x_op_kind kind, u32 pixels);
void ra887x_draw(struct ra887x_hw *hw, const struct ra887x_frame *frame, u32 rotation,
		 const struct ra887x_op *op, u32 address);
void ra887x_complete_expansion(struct ra887x_hw *hw);

/* self-test.c */
u32 ra887x_test_memory(struct ra887x_hw *hw, u32 wanted);
const char *ra887x_test_op(struct ra887x_hw *hw, enum ra887x_op_kind kind);

/* wire-test.c */
bool ra887x_wires_carry_pixels(struct ra887x_hw *hw, const struct ra887x_speed *speed);
bool ra887x_wires_carry_registers(struct ra887x_hw *hw, const struct ra887x_speed *speed);
void ra887x_send_burst(struct ra887x_hw *hw, size_t len);
bool ra887x_wires_carry_bursts(struct ra887x_hw *hw, const struct ra887x_speed *speed);

/* measure.c */
void ra887x_measure_bus(struct ra887x_hw *hw, struct ra887x_pace *pace, struct ra887x_costs *costs);
void ra887x_measure_engine(struct ra887x_hw *hw, enum ra887x_op_kind kind,
			   const struct ra887x_pace *pace, struct ra887x_costs *costs);
u32 ra887x_ns_to_cost(const struct ra887x_pace *pace, u64 ns);

#endif
