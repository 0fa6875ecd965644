// SPDX-License-Identifier: GPL-2.0
/* What each compatible stands for, and what the devicetree makes of it. */

#include <linux/clk.h>
#include <linux/export.h>
#include <linux/property.h>

#include <video/of_display_timing.h>

#include "ra887x.h"

/* The datasheet states none of this. It is what the maker's programs use on siblings. */
const struct ra887x_variant ra887x_wks70wsv016 = {
	.chip = &ra887x_chip_lt768x,
	.chip_is_a_guess = true,
	.board = {
		.timing = {
			.pixelclock = 51000000,
			.hactive = 1024, .hfront_porch = 160, .hsync_len = 16, .hback_porch = 140,
			.vactive = 600, .vfront_porch = 12, .vsync_len = 3, .vback_porch = 20,
		},
		.crystal_hz = 10000000,
		.sdram_mbit = 128,
		.pwm_channel = 1,
	},
	.width_mm = 154,
	.height_mm = 86,
};
EXPORT_SYMBOL_GPL(ra887x_wks70wsv016);

const struct ra887x_variant ra887x_lt7683 = {
	.chip = &ra887x_chip_lt768x,
	.board = { .crystal_hz = 10000000, .sdram_mbit = 128, .pwm_channel = 1 },
};
EXPORT_SYMBOL_GPL(ra887x_lt7683);

const struct ra887x_variant ra887x_ra8876 = {
	.chip = &ra887x_chip_ra8876,
	.board = { .crystal_hz = 10000000, .sdram_mbit = 128, .pwm_channel = 0 },
};
EXPORT_SYMBOL_GPL(ra887x_ra8876);

const struct ra887x_variant ra887x_ra8875 = {
	.chip = &ra887x_chip_ra8875,
	.board = { .crystal_hz = 20000000, .pwm_channel = 1 },
};
EXPORT_SYMBOL_GPL(ra887x_ra8875);

static int ra887x_read_timing(struct device *dev, struct videomode *timing)
{
	struct display_timing given;
	int ret;

	ret = of_get_display_timing(dev->of_node, "panel-timing", &given);
	if (ret == -ENOENT && timing->pixelclock)
		return 0;
	if (ret)
		return dev_err_probe(dev, -EINVAL, "panel-timing is %s\n",
				     ret == -ENOENT ? "required" : "incomplete");

	videomode_from_timing(&given, timing);
	if (timing->flags & (DISPLAY_FLAGS_INTERLACED | DISPLAY_FLAGS_DOUBLESCAN |
			     DISPLAY_FLAGS_DOUBLECLK))
		return dev_err_probe(dev, -EINVAL,
				     "panel-timing: interlaced, doublescan and doubleclk are not allowed\n");
	return 0;
}

/* The clock stays enabled while the driver is bound, so it runs during each reset. */
static int ra887x_read_crystal(struct device *dev, u32 *hz)
{
	struct clk *crystal;

	if (!device_property_present(dev, "clocks"))
		return 0;

	if (device_property_present(dev, "raio,crystal-hz"))
		return dev_err_probe(dev, -EINVAL,
				     "clocks and raio,crystal-hz are both set, allowed only one\n");

	crystal = devm_clk_get_enabled(dev, NULL);
	if (IS_ERR(crystal))
		return dev_err_probe(dev, PTR_ERR(crystal), "cannot get the crystal from clocks\n");

	*hz = min_t(unsigned long, clk_get_rate(crystal), U32_MAX);
	return 0;
}

int ra887x_read_board(struct ra887x *ra, const struct ra887x_variant *variant)
{
	struct ra887x_board *board = &ra->hw.board;
	struct device *dev = ra->drm.dev;
	const struct {
		const char *name;
		u32 *value;
	} properties[] = {
		{ "raio,crystal-hz", &board->crystal_hz },
		{ "raio,sdram-mbit", &board->sdram_mbit },
		{ "raio,sdram-max-hz", &board->sdram_max_hz },
		{ "raio,pwm-channel", &board->pwm_channel },
		{ "raio,bits-per-pixel", &board->bits_per_pixel },
		{ "rotation", &ra->rotation },
		{ "width-mm", &ra->width_mm },
		{ "height-mm", &ra->height_mm },
	};
	unsigned int i;
	int ret;

	*board = variant->board;
	board->bits_per_pixel = 16;
	board->sdram_max_hz = U32_MAX;
	board->write_only = ra->hw.bus->cannot_read || device_property_read_bool(dev, "write-only");
	ra->hw.chip = variant->chip;
	ra->width_mm = variant->width_mm;
	ra->height_mm = variant->height_mm;

	for (i = 0; i < ARRAY_SIZE(properties); i++)
		if (device_property_present(dev, properties[i].name) &&
		    device_property_read_u32(dev, properties[i].name, properties[i].value))
			return dev_err_probe(dev, -EINVAL, "%s is not a number\n",
					     properties[i].name);

	if (ra->rotation % 90 || ra->rotation > 270)
		return dev_err_probe(dev, -EINVAL, "rotation is %u, allowed 0, 90, 180 and 270\n",
				     ra->rotation);

	ret = ra887x_read_crystal(dev, &board->crystal_hz);
	if (ret)
		return ret;

	return ra887x_read_timing(dev, &board->timing);
}

/* Clients draw upright, so a panel on its side has its two axes exchanged. */
static void ra887x_make_mode(struct ra887x *ra)
{
	struct videomode timing = ra->hw.setup.timing;
	struct drm_display_mode *mode = &ra->mode;

	if (!(timing.flags & DISPLAY_FLAGS_HSYNC_HIGH))
		timing.flags |= DISPLAY_FLAGS_HSYNC_LOW;
	if (!(timing.flags & DISPLAY_FLAGS_VSYNC_HIGH))
		timing.flags |= DISPLAY_FLAGS_VSYNC_LOW;

	if (ra->rotation % 180) {
		swap(timing.hactive, timing.vactive);
		swap(timing.hfront_porch, timing.vfront_porch);
		swap(timing.hsync_len, timing.vsync_len);
		swap(timing.hback_porch, timing.vback_porch);
		swap(ra->width_mm, ra->height_mm);
	}

	drm_display_mode_from_videomode(&timing, mode);
	mode->type = DRM_MODE_TYPE_DRIVER;
	mode->width_mm = ra->width_mm;
	mode->height_mm = ra->height_mm;
}

/* Once the chip is known */
int ra887x_solve_board(struct ra887x *ra)
{
	struct ra887x_hw *hw = &ra->hw;
	unsigned long wanted_hz = hw->board.timing.pixelclock, found_hz;
	struct device *dev = ra->drm.dev;
	char why[RA887X_WHY_SIZE];
	int ret;

	ret = hw->chip->solve(&hw->board, &hw->setup, why);
	if (ret)
		return dev_err_probe(dev, ret, "%s: %s\n", hw->chip->name, why);

	found_hz = hw->setup.timing.pixelclock;
	if (!ra887x_clock_is_usable(found_hz, wanted_hz))
		return dev_err_probe(dev, -EINVAL,
				     "%s: clock-frequency is %lu, and the nearest from this crystal is %lu\n",
				     hw->chip->name, wanted_hz, found_hz);
	if (!ra887x_clock_is_close(found_hz, wanted_hz))
		dev_warn(dev, "%s: cannot make a clock-frequency of %lu; using %lu\n",
			 hw->chip->name, wanted_hz, found_hz);

	ra887x_make_mode(ra);
	return 0;
}
