// SPDX-License-Identifier: GPL-2.0
/* The backlight: on the chip's PWM pin, or a device of the host's that the devicetree names. */

#include <linux/backlight.h>

#include "../ra887x.h"

static int ra887x_backlight_update(struct backlight_device *backlight)
{
	struct ra887x *ra = bl_get_data(backlight);

	guard(mutex)(&ra->turn);
	guard(mutex)(&ra->lock);
	/*
	 * Ignore fbdev's blank state, which would stay set after a KMS client has
	 * unblanked. The CRTC switches the light off anyway.
	 */
	ra->brightness = backlight->props.power ? 0 : backlight->props.brightness;
	if (ra->lit && !ra->hw.error) {
		ra->hw.chip->family->set_backlight(&ra->hw, ra->brightness);
		ra887x_check_error(ra);
	}
	return 0;
}

static const struct backlight_ops ra887x_backlight_ops = {
	.update_status = ra887x_backlight_update,
};

/*
 * Call this from the sending thread, or with the queue empty. Do not hold ra->lock: the
 * backlight core's lock must be taken first.
 */
void ra887x_switch_host_backlight(struct ra887x *ra, bool on)
{
	int ret;

	if (on == ra->host_backlight_on)
		return;

	ret = on ? backlight_enable(ra->host_backlight) : backlight_disable(ra->host_backlight);
	if (ret)
		dev_err_ratelimited(ra->drm.dev, "cannot switch the backlight %s: %pe\n",
				    on ? "on" : "off", ERR_PTR(ret));
	else
		ra->host_backlight_on = on;
}

/* Call this before touching the chip: it defers the probe until the backlight has a driver. */
int ra887x_find_host_backlight(struct ra887x *ra)
{
	struct backlight_device *backlight = devm_of_find_backlight(ra->drm.dev);

	if (IS_ERR(backlight))
		return dev_err_probe(ra->drm.dev, PTR_ERR(backlight), "cannot get backlight\n");

	ra->host_backlight = backlight;
	/* Assume that it is on, so that the first request to switch it off is carried out. */
	ra->host_backlight_on = true;
	return 0;
}

/* Registers the chip's PWM as a backlight. With a host backlight, the pin is just on or off. */
int ra887x_backlight_init(struct ra887x *ra)
{
	const struct backlight_properties properties = {
		.type = BACKLIGHT_RAW,
		.scale = BACKLIGHT_SCALE_LINEAR,
		.brightness = ra->brightness,
		.max_brightness = RA887X_MAX_BRIGHTNESS,
	};
	struct backlight_device *backlight;
	struct device *dev = ra->drm.dev;

	if (ra->host_backlight)
		return 0;

	backlight = devm_backlight_device_register(dev, dev_name(dev), dev, ra,
						   &ra887x_backlight_ops, &properties);
	if (IS_ERR(backlight))
		return dev_err_probe(dev, PTR_ERR(backlight), "cannot register the backlight\n");
	return 0;
}
