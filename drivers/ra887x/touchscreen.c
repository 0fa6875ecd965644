// SPDX-License-Identifier: GPL-2.0
/*
 * The input device for the RA8875's resistive touch screen. update/touch.c samples
 * the screen and sends the events.
 */

#include <linux/input/mt.h>
#include <linux/property.h>

#include "ra887x.h"

static int ra887x_touchscreen_open(struct input_dev *input)
{
	struct ra887x *ra = input_get_drvdata(input);

	/* Programs still run during a shutdown, and must not start the chip again. */
	ra887x_screen_use_touch(ra, !ra->touch.suspended);
	return 0;
}

static void ra887x_touchscreen_close(struct input_dev *input)
{
	ra887x_screen_use_touch(input_get_drvdata(input), false);
}

/* A touch cannot wake the system, so stop using the touch screen during suspend. */
void ra887x_touchscreen_set_suspended(struct ra887x *ra, bool suspended)
{
	struct input_dev *input = ra->touch.input;

	if (!IS_REACHABLE(CONFIG_INPUT) || !input)
		return;

	guard(mutex)(&input->mutex);
	ra->touch.suspended = suspended;
	ra887x_screen_use_touch(ra, !suspended && input_device_enabled(input));
}

/*
 * Sets up one axis from the devicetree. The screen covers only part of the ADC's
 * range. A calibration may also put the screen's edge beyond that range, so allow
 * up to twice its size.
 */
static int ra887x_touchscreen_axis(struct input_dev *input, unsigned int axis, u16 *min, u16 *max)
{
	bool is_x = axis == ABS_MT_POSITION_X;
	const char *size_name = is_x ? "touchscreen-size-x" : "touchscreen-size-y";
	const char *min_name = is_x ? "touchscreen-min-x" : "touchscreen-min-y";
	u32 size = RA887X_TOUCH_RANGE, first = 0, mm = 0;
	struct device *dev = input->dev.parent;

	device_property_read_u32(dev, size_name, &size);
	if (size < 2 || size > 2 * RA887X_TOUCH_RANGE)
		return dev_err_probe(dev, -EINVAL, "%s is %u, allowed 2 to %u\n", size_name, size,
				     2 * RA887X_TOUCH_RANGE);

	device_property_read_u32(dev, min_name, &first);
	if (first > size - 2)
		return dev_err_probe(dev, -EINVAL, "%s is %u, allowed 0 to %u\n", min_name, first,
				     size - 2);

	*min = first;
	*max = size - 1;
	input_set_abs_params(input, axis, *min, *max, 0, 0);

	device_property_read_u32(dev, is_x ? "touchscreen-x-mm" : "touchscreen-y-mm", &mm);
	if (mm)
		input_abs_set_res(input, axis, DIV_ROUND_CLOSEST(size - first, mm));
	return 0;
}

static int ra887x_touchscreen_register(struct ra887x *ra)
{
	struct ra887x_touch *touch = &ra->touch;
	struct input_dev *input;
	int ret;

	input = devm_input_allocate_device(ra->drm.dev);
	if (!input)
		return -ENOMEM;

	input->name = "RA8875 Resistive Touchscreen";
	input->id.bustype = ra->hw.bus->serial ? BUS_SPI : BUS_HOST;
	input->open = ra887x_touchscreen_open;
	input->close = ra887x_touchscreen_close;
	input_set_drvdata(input, ra);

	ret = ra887x_touchscreen_axis(input, ABS_MT_POSITION_X, &touch->min.x, &touch->max.x);
	if (ret)
		return ret;

	ret = ra887x_touchscreen_axis(input, ABS_MT_POSITION_Y, &touch->min.y, &touch->max.y);
	if (ret)
		return ret;

	/* Use one multitouch slot, so that clients treat it like any other touch screen. */
	touchscreen_parse_properties(input, true, &touch->properties);
	ret = input_mt_init_slots(input, 1, INPUT_MT_DIRECT);
	if (ret)
		return ret;

	ret = ra887x_touch_init(ra);
	if (ret)
		return ret;

	touch->input = input;
	ret = input_register_device(input);
	if (ret)
		return dev_err_probe(ra->drm.dev, ret, "cannot register the input device\n");

	return 0;
}

int ra887x_touchscreen_init(struct ra887x *ra)
{
	struct device *dev = ra->drm.dev;

	if (!device_property_read_bool(dev, "raio,resistive-touch"))
		return 0;

	if (!ra->hw.chip->family->read_touch)
		return dev_err_probe(dev, -EINVAL,
				     "raio,resistive-touch: the %s has no touch controller\n",
				     ra->hw.chip->name);
	if (ra->hw.board.write_only)
		return dev_err_probe(dev, -EINVAL,
				     "raio,resistive-touch needs a bus that can read\n");
	if (!IS_REACHABLE(CONFIG_INPUT))
		return dev_err_probe(dev, -EINVAL, "raio,resistive-touch needs CONFIG_INPUT\n");

	return ra887x_touchscreen_register(ra);
}
