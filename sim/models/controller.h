/* SPDX-License-Identifier: GPL-2.0 */
/* What the display controller models share: supply, reset, memory, and the panel's view. */
#ifndef SIM_CONTROLLER_H
#define SIM_CONTROLLER_H

#include <linux/bitmap.h>
#include <linux/math64.h>

#include "../sim.h"

/* The scan-out that the registers describe. The timings are in clocks and lines. */
struct scan {
	bool on;
	ktime_t since;		/* a vsync began then */
	u32 pixel_hz;
	u32 width, hfront, hsync, hback;
	u32 height, vfront, vsync, vback;
	u32 address, stride, pixel_size;
	u32 duty_permille;
	u32 pwm_hz;
};

/* Bits for wrong_ops and stalled_ops */
enum { ENGINE_FILL = 1, ENGINE_EXPAND = 2, ENGINE_COPY = 4 };

struct controller_chip {
	u32 memory_size;
	u32 crystal_hz;
	u32 pwm_channel;
	u32 reset_crystal_clocks;
	u32 wake_us;
	void (*reset)(void);
	void (*get_scan)(struct scan *scan);
};

struct controller {
	const struct controller_chip *chip;
	bool alive;
	ktime_t awake_at, reset_since;
	u8 regs[256];
	DECLARE_BITMAP(written, 256);
	u8 index;
	u8 *memory;
	bool lit;

	/* The board */
	u32 crystal_hz;
	u32 pwm_channel;
	u32 host_backlight;	/* a jumper gives the light to the host's PWM */
	bool host_pwm_on;

	/* Traits of real boards */
	u32 start_ms;		/* if set, the chip takes this long to wake from a reset */
	u32 starts_silent;	/* until then it does not even give its status */
	u32 fast_ppm;		/* how much faster its crystal is than the host's */
	u32 engine_percent;	/* the engine's speed, as a share of the most possible */

	/* Faults */
	u32 stuck_busy;		/* until any reset */
	u32 wrong_ops;		/* these operations get one pixel wrong */
	u32 stalled_ops;	/* these operations never end */
	u32 stall_pixels;	/* unless they have no more pixels than this */
	u32 no_sideways;	/* a copy ignores its source's X */
	u32 unreadable;		/* memory does not read back */

	/* Observations */
	u32 darkenings;		/* the light went off, other than by a reset */
	u32 early_light;	/* lit before there was a picture */
	u32 seen_writes;	/* pixels written while on show */
	u32 idle_writes;	/* register writes that changed nothing */
	u32 resets;		/* by the pin, the supply or a register */
	u32 flickers;		/* changes of the mode, the clocks or the duty while lit */
	u64 lit_at_us;		/* when the light last came on */
	u32 steady_us;		/* how long the picture had been unchanged by then */

	/* For those observations */
	struct scan last_scan;
	bool shown_page_written;
	ktime_t picture_changed_at;
};

extern struct controller lcd;

static inline u32 reg16(u8 reg)
{
	return lcd.regs[reg] | lcd.regs[reg + 1] << 8;
}

static inline u32 reg32(u8 reg)
{
	return reg16(reg) | reg16(reg + 2) << 16;
}

static inline void set_reg16(u8 reg, u16 value)
{
	lcd.regs[reg] = value;
	lcd.regs[reg + 1] = value >> 8;
}

static inline u32 scan_htotal(const struct scan *scan)
{
	return scan->width + scan->hfront + scan->hsync + scan->hback;
}

static inline u32 scan_vtotal(const struct scan *scan)
{
	return scan->height + scan->vfront + scan->vsync + scan->vback;
}

static inline u32 scan_period_ns(const struct scan *scan)
{
	return div_u64((u64)scan_htotal(scan) * scan_vtotal(scan) * NSEC_PER_SEC,
		       scan->pixel_hz) ?: 1;
}

struct scan controller_scan(void);
int controller_plug(const struct controller_chip *chip, struct dentry *dir);
void controller_unplug(void);
void controller_pin_changed(unsigned int pin, bool level);
void controller_pwm_changed(u64 period_ns, u64 duty_ns);
bool controller_is_active(void);
bool controller_is_silent(void);
u16 controller_dummy(void);
void controller_update_light(void);
void controller_observe(void);
void controller_note_shown_writes(u32 pixels);
void controller_need_written(const char *what, u8 first, u8 last);
void controller_limit(const char *what, u32 value, u32 min, u32 max);

void ra8875_touch_plug(struct dentry *dir);
void ra8875_touch_unplug(void);
void ra8875_touch_reset(void);
void ra8875_touch_written(u8 reg, u8 value, u32 system_hz);

void witness_plug(struct dentry *dir);
void witness_unplug(void);

#endif
