// SPDX-License-Identifier: GPL-2.0
/* Just enough of a Goodix GT911 to be found where a FocalTech controller is expected. */

#include "touch.h"

static void goodix_idle(void)
{
}

static int goodix_write(const u8 *data, unsigned int len)
{
	sim_broken("touch: write to a chip that the driver does not know");
	return 0;
}

static int goodix_read(u8 *data, unsigned int len)
{
	memset(data, 0, len);
	return touch_acknowledges() ? 0 : -ENXIO;
}

static void goodix_scan(const struct fingers *fingers)
{
}

static void goodix_raw(const u8 *bytes, unsigned int len)
{
}

static const struct touch_chip goodix_chip = {
	.boot_ms = 50,
	.scan_us = 10000,
	.stop = goodix_idle,
	.start = goodix_idle,
	.scan = goodix_scan,
	.raw = goodix_raw,
};

static int goodix_plug(const struct sim_part *part, struct dentry *dir)
{
	touch_plug(&goodix_chip, dir);
	return 0;
}

const struct sim_part sim_goodix = {
	.name = "goodix",
	.plug = goodix_plug,
	.unplug = touch_unplug,
	.pin_changed = touch_pin_changed,
	.is_active = touch_is_active,
	/* INT is pulled up as reset ends, which picks this address and not 0x5d. */
	.i2c_address = 0x14,
	.i2c_write = goodix_write,
	.i2c_read = goodix_read,
};
