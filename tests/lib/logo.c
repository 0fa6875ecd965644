// SPDX-License-Identifier: GPL-2.0
/*
 * Follows the steps in docs/controllers.md, "For the boot loader's author".
 * Its numbers come from the chips' register descriptions, and none from drivers/.
 */

#include <fcntl.h>
#include <unistd.h>

#include "logo.h"

/* The flags of the model's bus file */
enum { BUS_RS = 1, BUS_WIDE = 2, BUS_SPI = 4 };

static bool is_ra8875(const struct logo_loader *loader)
{
	return is(loader->chip, "ra8875");
}

struct logo_loader logo_loader(const char *chip, enum logo_panel panel)
{
	static const struct logo_loader panels[] = {
		[LOGO_LARGE_PANEL] = { NULL, 51, { 1024, 160, 16, 140 }, { 600, 12, 3, 20 } },
		[LOGO_SMALL_PANEL] = { NULL, 30, { 160, 200, 200, 200 }, { 96, 200, 40, 360 } },
		[LOGO_ONE_LAYER_PANEL] = { NULL, 30, { 488, 200, 200, 200 }, { 96, 200, 40, 160 } },
	};
	const struct logo_loader wvga = { NULL, 30, { 800, 32, 96, 36 }, { 480, 23, 2, 32 } };
	struct logo_loader loader = panels[panel];

	if (is(chip, "ra8875") && panel == LOGO_LARGE_PANEL)
		loader = wvga;
	/* The lowest that its PLL makes without the extra divider is 31.25 MHz. */
	if (is(chip, "ra8876") && panel != LOGO_LARGE_PANEL)
		loader.pixel_mhz = 35;

	loader.chip = chip;
	loader.bits_per_pixel = 16;
	loader.pwm_channel = !is(chip, "ra8876");
	loader.brightness = 100;
	loader.drives_reset = true;
	return loader;
}

static char *axis_text(struct logo_timing axis)
{
	return text("%d/%d/%d/%d", axis.active, axis.front, axis.sync, axis.back);
}

char *logo_timing_node(const struct logo_loader *loader)
{
	return timing_node(loader->pixel_mhz * 1000000, axis_text(loader->h), axis_text(loader->v),
			   "");
}

/* On an RA8875, RS is low for data. On the others it is high. */
static int bus_flags(const struct logo_loader *loader, bool is_data)
{
	return (is_data != is_ra8875(loader) ? BUS_RS : 0) |
	       (loader->parallel_width == 16 ? BUS_WIDE : 0) |
	       (loader->parallel_width ? 0 : BUS_SPI);
}

static void write_cycles(const struct logo_loader *loader, bool is_data, const uint8_t *bytes,
			 size_t count)
{
	int bus = open(SIM "display/bus", O_WRONLY);

	for (ssize_t done; count; count -= done, bytes += done) {
		done = pwrite(bus, bytes, count, bus_flags(loader, is_data));
		CHECK(done > 0);
	}
	close(bus);
}

static void write_cycle(const struct logo_loader *loader, bool is_data, uint8_t value)
{
	write_cycles(loader, is_data, (uint8_t []) { value, 0 },
		     loader->parallel_width == 16 ? 2 : 1);
}

static uint8_t read_cycle(const struct logo_loader *loader, bool is_data)
{
	int bus = open(SIM "display/bus", O_RDONLY);
	uint8_t value;

	CHECK(pread(bus, &value, 1, bus_flags(loader, is_data)) == 1);
	close(bus);
	return value;
}

static uint8_t read_status(const struct logo_loader *loader)
{
	return read_cycle(loader, false);
}

void logo_write(const struct logo_loader *loader, uint8_t reg, uint8_t value)
{
	write_cycle(loader, false, reg);
	write_cycle(loader, true, value);
}

uint8_t logo_read(const struct logo_loader *loader, uint8_t reg)
{
	write_cycle(loader, false, reg);
	return read_cycle(loader, true);
}

/* A value of @size bytes, from the lowest register up */
static void write_wide(const struct logo_loader *loader, uint8_t reg, uint32_t value, int size)
{
	for (int i = 0; i < size; i++)
		logo_write(loader, reg + i, value >> 8 * i);
}

void logo_power_on(const struct logo_loader *loader)
{
	if (loader->drives_reset)
		loader_drive_pin(PIN_LCD_RST, false);
	loader_drive_pin(PIN_LCD_VDD, true);
	sleep_ms(22);
	if (loader->drives_reset)
		loader_drive_pin(PIN_LCD_RST, true);
	sleep_ms(1);
	if (!is_ra8875(loader))
		WAIT_FOR(!(read_status(loader) & 0x02), 1000);
}

/* With a 10 MHz crystal. The core, the memory and the pixels run as fast as is allowed. */
static void start_plls(const struct logo_loader *loader)
{
	int mhz = loader->pixel_mhz;

	if (is(loader->chip, "lt768x")) {
		/* 8A gives N MHz, and CA gives half of that. The VCO needs 100 MHz. */
		write_wide(loader, 0x05, mhz >= 50 ? 0x8a | mhz << 8 : 0xca | 2 * mhz << 8, 2);
		write_wide(loader, 0x07, 0x8a | 133 << 8, 2);
		write_wide(loader, 0x09, 0x8a | 100 << 8, 2);
		logo_write(loader, 0x00, 0x80);
	} else {
		/* 10 MHz * (N + 1), divided by 8 for the pixels, and by 2 and 4 for the others */
		write_wide(loader, 0x05, 0x06 | ((8 * mhz + 5) / 10 - 1) << 8, 2);
		write_wide(loader, 0x07, 0x02 | 32 << 8, 2);
		write_wide(loader, 0x09, 0x04 | 47 << 8, 2);
		logo_write(loader, 0x01, 0x00);
		sleep_ms(2);
		logo_write(loader, 0x01, 0x80);
	}
	sleep_ms(2);
	CHECK(logo_read(loader, 0x01) & 0x80);
}

static void set_up_ra8876_family(const struct logo_loader *loader)
{
	struct logo_timing h = loader->h, v = loader->v;
	int depth = loader->bits_per_pixel == 24 ? 2 : 1;

	start_plls(loader);
	logo_write(loader, 0x01, 0x80 | (loader->parallel_width == 16));

	logo_write(loader, 0xe0, 0x29);
	logo_write(loader, 0xe1, 0x03);
	write_wide(loader, 0xe2, 0x030b, 2);
	logo_write(loader, 0xe4, 0x01);
	WAIT_FOR(read_status(loader) & 0x04, 100);

	logo_write(loader, 0x10, depth << 2);
	logo_write(loader, 0x13, 0x00);
	write_wide(loader, 0x14, (h.active / 8 - 1) | h.active % 8 << 8, 2);
	write_wide(loader, 0x16, (h.back / 8 - 1) | h.back % 8 << 8, 2);
	logo_write(loader, 0x18, h.front / 8 - 1);
	logo_write(loader, 0x19, h.sync / 8 - 1);
	write_wide(loader, 0x1a, v.active - 1, 2);
	write_wide(loader, 0x1c, v.back - 1, 2);
	logo_write(loader, 0x1e, v.front - 1);
	logo_write(loader, 0x1f, v.sync - 1);
	write_wide(loader, 0x20, 0, 4);
	write_wide(loader, 0x24, h.active, 2);
	write_wide(loader, 0x26, 0, 4);

	/* The canvas, a window over all of it, and the write position */
	write_wide(loader, 0x50, 0, 4);
	write_wide(loader, 0x54, h.active, 2);
	write_wide(loader, 0x56, 0, 4);
	write_wide(loader, 0x5a, h.active | v.active << 16, 4);
	logo_write(loader, 0x5e, depth);
	write_wide(loader, 0x5f, 0, 4);
	write_cycle(loader, false, 0x04);
}

static void set_up_ra8875(const struct logo_loader *loader)
{
	struct logo_timing h = loader->h, v = loader->v;

	/* A 20 MHz crystal * 12 / 4 for the system, and half of that for the pixels */
	CHECK_EQ(loader->pixel_mhz, 30);
	logo_write(loader, 0x88, 0x0b);
	sleep_ms(1);
	logo_write(loader, 0x89, 0x02);
	sleep_ms(1);
	logo_write(loader, 0x04, 0x81);
	logo_write(loader, 0x10, loader->parallel_width == 16 ? 0x0f : 0x0c);

	logo_write(loader, 0x14, h.active / 8 - 1);
	logo_write(loader, 0x15, (h.back - 4) % 8);
	logo_write(loader, 0x16, (h.back - 4) / 8 - 1);
	logo_write(loader, 0x17, h.front / 8 - 1);
	logo_write(loader, 0x18, h.sync / 8 - 1);
	write_wide(loader, 0x19, v.active - 1, 2);
	write_wide(loader, 0x1b, v.back - 1, 2);
	write_wide(loader, 0x1d, v.front - 1, 2);
	logo_write(loader, 0x1f, v.sync - 1);
	logo_write(loader, 0x20, h.active <= 480 && v.active <= 400 ? 0x80 : 0x00);

	write_wide(loader, 0x30, 0, 4);
	write_wide(loader, 0x34, (h.active - 1) | (v.active - 1) << 16, 4);
	write_wide(loader, 0x46, 0, 4);
	write_cycle(loader, false, 0x02);
}

/* The logo has no flat areas, so that a stray fill or copy changes it. */
static struct picture draw_logo(const struct logo_loader *loader)
{
	struct picture logo = picture_new(loader->h.active, loader->v.active);
	bool high_byte_first = is_ra8875(loader) && loader->parallel_width != 16;
	uint8_t *bytes = malloc(3 * logo.width * logo.height), *out = bytes;

	paint_photo(&logo, whole(&logo));
	for (int i = 0; i < logo.width * logo.height; i++) {
		uint32_t value = logo.pixels[i];

		if (loader->bits_per_pixel == 16)
			value = (value >> 8 & 0xf800) | (value >> 5 & 0x07e0) | (value >> 3 & 0x1f);
		if (high_byte_first)
			value = __builtin_bswap16(value);
		for (int bit = 0; bit < loader->bits_per_pixel; bit += 8)
			*out++ = value >> bit;
	}

	write_cycles(loader, true, bytes, out - bytes);
	free(bytes);
	if (!is_ra8875(loader))
		WAIT_FOR(read_status(loader) & 0x40, 100);
	return logo;
}

static void light_ra8876_family(const struct logo_loader *loader)
{
	int n = loader->pwm_channel;

	logo_write(loader, 0x84, 19);
	write_wide(loader, 0x8a + 4 * n, 254, 2);
	write_wide(loader, 0x88 + 4 * n, loader->brightness - 1, 2);
	logo_write(loader, 0x86, 0x03 << 4 * n);
	logo_write(loader, 0x85, 0x02 << 2 * n);
}

static void light_ra8875(const struct logo_loader *loader)
{
	int control = 0x8a + 2 * (loader->pwm_channel - 1);

	logo_write(loader, control + 1, loader->brightness);
	logo_write(loader, control, 0x88);
}

struct picture logo_show(const struct logo_loader *loader)
{
	struct picture logo;

	logo_power_on(loader);
	if (is_ra8875(loader)) {
		set_up_ra8875(loader);
		logo = draw_logo(loader);
		logo_write(loader, 0x01, 0x80);
		logo_write(loader, 0xc7, 0x01);
	} else {
		set_up_ra8876_family(loader);
		logo = draw_logo(loader);
		logo_write(loader, 0x12, 0xc0);
	}

	sleep_ms(40);
	if (loader->brightness && is_ra8875(loader))
		light_ra8875(loader);
	else if (loader->brightness)
		light_ra8876_family(loader);
	return logo;
}
