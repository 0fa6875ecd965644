// SPDX-License-Identifier: GPL-2.0
/* The RA8875's four-wire touch controller in auto mode, and the resistive plate on it. */

#include <linux/prandom.h>

#include "controller.h"

#define CONTROL_0	0x70
#define CONTROL_1	0x71
#define X_HIGH		0x72
#define Y_HIGH		0x73
#define LOW_BITS	0x74
#define INT_ENABLE	0xf0
#define INT_FLAGS	0xf1
#define TOUCH_BIT	BIT(2)

#define MAX_ADC_HZ	10000000
#define FULL_SCALE	1023
/* No source gives these. While the pressure builds up or fades, a sample is far off. */
#define SAMPLE_US	500
#define LOOSE_US	3000
#define LOOSE_COUNTS	300

static struct {
	bool pressed, flag;
	u32 x, y;
	u64 changed_at_ns;
	struct hrtimer timer;
	struct rnd_state random;

	u32 overwrites;		/* a sample replaces one whose flag is still set */
	u32 jitter;		/* of every sample, in counts each way */
} plate;

static bool is_converting(void)
{
	return lcd.regs[CONTROL_0] & BIT(7) && !(lcd.regs[CONTROL_1] & BIT(6));
}

static bool is_loose(void)
{
	return ktime_get_ns() - plate.changed_at_ns < LOOSE_US * NSEC_PER_USEC;
}

static void update_int(void)
{
	lcd.regs[INT_FLAGS] = plate.flag ? TOUCH_BIT : 0;
	sim_pin_drive(PIN_LCD_INT, !plate.flag);
}

static u32 convert(u32 position)
{
	u32 error = is_loose() ? LOOSE_COUNTS : plate.jitter;

	return clamp_t(int, position + prandom_u32_state(&plate.random) % (2 * error + 1) - error,
		       0, FULL_SCALE);
}

static enum hrtimer_restart take_sample(struct hrtimer *timer)
{
	u32 x, y;

	guard(spinlock_irqsave)(&sim_lock);
	if (!plate.pressed && !is_loose())
		return HRTIMER_NORESTART;

	if (is_converting() && (!plate.flag || plate.overwrites)) {
		x = convert(plate.x);
		y = convert(plate.y);
		lcd.regs[X_HIGH] = x >> 2;
		lcd.regs[Y_HIGH] = y >> 2;
		lcd.regs[LOW_BITS] = (y & 3) << 2 | (x & 3);
		plate.flag |= !!(lcd.regs[INT_ENABLE] & TOUCH_BIT);
		update_int();
	}
	hrtimer_start(timer, SAMPLE_US * NSEC_PER_USEC, HRTIMER_MODE_REL);
	return HRTIMER_NORESTART;
}

/* After the register has taken @value */
void ra8875_touch_written(u8 reg, u8 value, u32 system_hz)
{
	if (reg == CONTROL_0 && value & BIT(7))
		controller_limit("the touch ADC's clock", system_hz >> (value & 7), 1, MAX_ADC_HZ);

	if (reg == INT_FLAGS) {
		plate.flag &= !(value & TOUCH_BIT);
		update_int();
	}
}

void ra8875_touch_reset(void)
{
	plate.flag = false;
	update_int();
}

/* "X Y" in the ADC's counts, or nothing for a lift */
static int set_stylus(char *text)
{
	bool pressed = *text;

	guard(spinlock_irqsave)(&sim_lock);
	if (pressed && sscanf(text, "%u %u", &plate.x, &plate.y) != 2)
		return -EINVAL;

	if (pressed != plate.pressed) {
		plate.pressed = pressed;
		plate.changed_at_ns = ktime_get_ns();
		hrtimer_start(&plate.timer, SAMPLE_US * NSEC_PER_USEC, HRTIMER_MODE_REL);
	}
	return 0;
}

void ra8875_touch_plug(struct dentry *dir)
{
	memset(&plate, 0, sizeof(plate));
	prandom_seed_state(&plate.random, 8875);
	hrtimer_setup(&plate.timer, take_sample, CLOCK_MONOTONIC, HRTIMER_MODE_REL);

	sim_command_file("stylus", dir, set_stylus);
	debugfs_create_u64("stylus_changed_at_ns", 0444, dir, &plate.changed_at_ns);
	debugfs_create_u32("touch_overwrites", 0644, dir, &plate.overwrites);
	debugfs_create_u32("touch_jitter", 0644, dir, &plate.jitter);
}

void ra8875_touch_unplug(void)
{
	hrtimer_cancel(&plate.timer);
}
