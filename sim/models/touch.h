/* SPDX-License-Identifier: GPL-2.0 */
/* What the touch controller models share: the fingers, the supply and the reset line. */
#ifndef SIM_TOUCH_H
#define SIM_TOUCH_H

#include "../sim.h"

#define FINGER_IDS	32
#define RAW_MAX		66

/* Positions are in pixels of the display, in landscape. */
struct fingers {
	u32 down;	/* one bit for each ID */
	struct {
		u16 x, y;
	} at[FINGER_IDS];
};

/**
 * struct touch_chip - what the shared code needs to know about a controller
 * @reset_before_power_us: reset low before VDD rises
 * @reset_after_power_us: reset still low after VDD is switched on
 * @reset_pulse_us: shortest reset
 * @off_time_us: shortest time without VDD
 * @reset_before_power_off: reset must be low when VDD falls
 * @boot_ms: from reset to the first acknowledge
 * @scan_us: time between reports while a finger is down
 * @stop: lose all state
 * @start: start-up is complete
 * @scan: report the fingers that are down
 * @raw: report exactly these bytes
 */
struct touch_chip {
	u32 reset_before_power_us;
	u32 reset_after_power_us;
	u32 reset_pulse_us;
	u32 off_time_us;
	bool reset_before_power_off;
	u32 boot_ms;
	u32 scan_us;

	void (*stop)(void);
	void (*start)(void);
	void (*scan)(const struct fingers *fingers);
	void (*raw)(const u8 *bytes, unsigned int len);
};

void touch_plug(const struct touch_chip *chip, struct dentry *dir);
void touch_unplug(void);
void touch_pin_changed(unsigned int pin, bool level);
bool touch_is_active(void);
bool touch_acknowledges(void);

#endif
