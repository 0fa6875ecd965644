// SPDX-License-Identifier: GPL-2.0
/*
 * A stand-in boot loader for the LVDS modules. It follows the steps in docs/lvds.md,
 * with figures from the datasheets, and stops in the state that a test asks for.
 *
 * It writes to the pins, the PWM and the PL111 directly, so no kernel driver knows what
 * it has done. The panel's model judges it like any driver.
 */

#include <linux/delay.h>
#include <linux/dma-mapping.h>
#include <linux/io.h>
#include <linux/of_address.h>

#include "sim.h"

#define PL111_TIMING0		0x00
#define PL111_TIMING1		0x04
#define PL111_BASE_ADDRESS	0x10
#define PL111_CONTROL		0x18
/* Enabled, 24 bits a pixel, TFT, blue in the low byte, powered */
#define PL111_CONTROL_XRGB	(BIT(0) | 5 << 1 | BIT(5) | BIT(8) | BIT(11))

#define PWM_PERIOD_NS		1000000
#define PWM_DUTY_NS		600000

#define LOGO_COLOUR		0xff8000
#define BACKGROUND_COLOUR	0x003060

/* In the order in which the boot loader reaches them */
enum state { OFF, VDD_ALONE, DARK, LIT };

static const char *const state_names[] = { "off", "vdd", "dark", "lit" };

struct module_figures {
	unsigned int width, height;
	unsigned int off_ms, rise_ms, link_to_light_ms;
	unsigned int converter_gap_ms;	/* 0 if the module has no backlight converter */
};

/* MACHJT070TM023-V1, section 5.4: T7 + T4, T1, T5, and T8 and T9 */
static const struct module_figures jt = { 1024, 600, 300 + 500, 10, 200, 10 };
/* PT804870G-TLMWD-EMC22, section 10.5: T6, T1 and T3 */
static const struct module_figures pt = { 800, 480, 1000, 10, 500 };

static struct device *board;
static void __iomem *pl111;

static struct {
	u32 *pixels;
	dma_addr_t address;
	size_t size;
} logo;

static void wait_ms(unsigned int ms)
{
	usleep_range(ms * USEC_PER_MSEC, ms * USEC_PER_MSEC + 100);
}

static void raise_pin(unsigned int pin)
{
	sim_pins_preset(BIT(pin), BIT(pin));
}

/* The logo is a rectangle in the middle, half as wide and half as high as the screen. */
static int start_scanout(const struct module_figures *module)
{
	unsigned int width = module->width, height = module->height, y;

	logo.size = width * height * sizeof(u32);
	logo.pixels = dma_alloc_wc(board, logo.size, &logo.address, GFP_KERNEL);
	if (!logo.pixels)
		return -ENOMEM;

	memset32(logo.pixels, BACKGROUND_COLOUR, width * height);
	for (y = height / 4; y < height * 3 / 4; y++)
		memset32(logo.pixels + y * width + width / 4, LOGO_COLOUR, width / 2);

	/* QEMU ignores the porches and the clock. */
	writel((width / 16 - 1) << 2, pl111 + PL111_TIMING0);
	writel(height - 1, pl111 + PL111_TIMING1);
	writel(logo.address, pl111 + PL111_BASE_ADDRESS);
	writel(PL111_CONTROL_XRGB, pl111 + PL111_CONTROL);
	return 0;
}

static void light_backlight(const struct module_figures *module)
{
	wait_ms(module->link_to_light_ms);
	if (module->converter_gap_ms) {
		raise_pin(PIN_VLED);
		wait_ms(module->converter_gap_ms);
	}
	sim_pwm_set(PWM_PERIOD_NS, PWM_DUTY_NS);
	wait_ms(module->converter_gap_ms);
	raise_pin(PIN_LED_EN);
}

static int run_loader(char *name)
{
	const struct module_figures *module = sim_display == &sim_jt_panel ? &jt : &pt;
	int state = match_string(state_names, ARRAY_SIZE(state_names), name);
	int ret;

	if (state < 0)
		return state;
	if (sim_display != &sim_jt_panel && sim_display != &sim_pt_panel)
		return -ENODEV;
	if (logo.pixels)
		return -EBUSY;

	sim_pins_preset(BIT(PIN_LCD_VDD) | BIT(PIN_LVDS_RUN) | BIT(PIN_VLED) | BIT(PIN_LED_EN), 0);
	if (state == OFF)
		return 0;

	ret = start_scanout(module);
	if (ret)
		return ret;

	/* A boot loader cannot know how long the board was off. */
	wait_ms(module->off_ms);
	raise_pin(PIN_LCD_VDD);
	if (state == VDD_ALONE)
		return 0;

	wait_ms(module->rise_ms);
	raise_pin(PIN_LVDS_RUN);
	if (state == LIT)
		light_backlight(module);
	return 0;
}

void sim_lvds_loader_clear(void)
{
	if (!logo.pixels)
		return;

	writel(0, pl111 + PL111_CONTROL);
	dma_free_wc(board, logo.size, logo.pixels, logo.address);
	logo.pixels = NULL;
}

int sim_lvds_loader_init(struct device *dev, struct dentry *dir)
{
	struct device_node *node = of_find_compatible_node(NULL, NULL, "arm,pl111");

	/* The arm64 board has no LVDS host. */
	if (!node)
		return 0;

	board = dev;
	pl111 = of_iomap(node, 0);
	of_node_put(node);
	if (!pl111)
		return -ENOMEM;

	sim_command_file("lvds_loader", dir, run_loader);
	return 0;
}
