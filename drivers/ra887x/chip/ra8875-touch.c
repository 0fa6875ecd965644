// SPDX-License-Identifier: GPL-2.0
/* The RA8875's four-wire touch controller, which samples by itself while the plate is pressed. */

#include <linux/bitfield.h>

#include "chip.h"

#define RA8875_TOUCH_CONTROL		0x70
#define  RA8875_TOUCH_ON		BIT(7)
#define  RA8875_TOUCH_SETTLE		GENMASK(6, 4)	/* 512 << n system clocks */
#define  RA8875_TOUCH_SETTLE_4096	3
#define  RA8875_TOUCH_ADC_CLOCK		GENMASK(2, 0)	/* the system clock >> n; 10 MHz at most */
#define  RA8875_TOUCH_ADC_BY_16		4
#define RA8875_TOUCH_MODE		0x71		/* 0: auto, with the internal reference */
#define  RA8875_TOUCH_DEBOUNCE		BIT(2)
#define RA8875_TOUCH_X_HIGH		0x72
#define RA8875_TOUCH_Y_HIGH		0x73
#define RA8875_TOUCH_LOW		0x74
#define  RA8875_TOUCH_X_LOW		GENMASK(1, 0)
#define  RA8875_TOUCH_Y_LOW		GENMASK(3, 2)
#define RA8875_INT_ENABLE		0xf0
#define RA8875_INT_FLAGS		0xf1
#define  RA8875_INT_TOUCH		BIT(2)		/* in both */

/* Sends nothing if the touch controller is already running. */
static void ra8875_start_touch(struct ra887x_hw *hw)
{
	ra887x_set(hw, RA8875_TOUCH_MODE, RA8875_TOUCH_DEBOUNCE);
	ra887x_set(hw, RA8875_INT_ENABLE, RA8875_INT_TOUCH);
	ra887x_set(hw, RA8875_TOUCH_CONTROL, RA8875_TOUCH_ON |
		   FIELD_PREP(RA8875_TOUCH_SETTLE, RA8875_TOUCH_SETTLE_4096) |
		   FIELD_PREP(RA8875_TOUCH_ADC_CLOCK, RA8875_TOUCH_ADC_BY_16));
}

static void ra8875_read_sample(struct ra887x_hw *hw, struct ra887x_sample *sample)
{
	u8 x = ra887x_read(hw, RA8875_TOUCH_X_HIGH);
	u8 y = ra887x_read(hw, RA8875_TOUCH_Y_HIGH);
	u8 low = ra887x_read(hw, RA8875_TOUCH_LOW);

	sample->x = x << 2 | FIELD_GET(RA8875_TOUCH_X_LOW, low);
	sample->y = y << 2 | FIELD_GET(RA8875_TOUCH_Y_LOW, low);
	ra887x_write(hw, RA8875_INT_FLAGS, RA8875_INT_TOUCH);
}

bool ra8875_read_touch(struct ra887x_hw *hw, struct ra887x_sample *sample)
{
	bool touched;
	u8 flags;

	ra887x_queue_writes(hw);
	ra8875_start_touch(hw);
	flags = ra887x_read(hw, RA8875_INT_FLAGS);
	/* The top bits are never set, so 0xff means that the chip is not answering. */
	touched = flags & RA8875_INT_TOUCH && flags != U8_MAX;
	if (touched)
		ra8875_read_sample(hw, sample);
	ra887x_flush_writes(hw);
	return touched && !hw->error;
}

void ra8875_stop_touch(struct ra887x_hw *hw)
{
	ra887x_set(hw, RA8875_TOUCH_CONTROL, 0);
	ra887x_set(hw, RA8875_INT_ENABLE, 0);
	ra887x_write(hw, RA8875_INT_FLAGS, RA8875_INT_TOUCH);
}
