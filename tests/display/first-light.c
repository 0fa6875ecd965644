// SPDX-License-Identifier: GPL-2.0
/*
 * A benchmark: the time from the probe, an unblank or a resume until the light is on.
 *
 * Each time is compared with the least that the hardware allows: the waits that the
 * chip needs, and the bytes of the first frame. The client's own drawing is left out.
 */

#include "../lib/display.h"

#define LIMIT_PERCENT	125

struct first_light {
	const char *chip;
	int spi_mhz;
	int start_us;	/* the supply, the reset pulse, the chip's wake-up, PLLs and SDRAM */
};

/* No datasheet has a figure for the supply, so it is the driver's. The rest are the models'. */
static const struct first_light chips[] = {
	{ "lt768x", 50, 20000 + 26 + 5000 + 500 + 300 },
	{ "ra8876", 50, 20000 + 26 + 5000 + 2000 + 1000 + 300 },
	{ "ra8875", 20, 20000 + 52 + 1000 + 3 * 100 },
};

static long long frame_us(void)
{
	return field(SCAN, "period_ns") / 1000;
}

static long long wire_us(const struct first_light *chip, long long bytes)
{
	return 8 * bytes / chip->spi_mhz;
}

static long long frame_bytes(void)
{
	return driver_count("upload_bytes") + driver_count("fill_bytes") +
	       driver_count("expand_bytes") + driver_count("copy_bytes");
}

/* Returns the time as a percentage of the least. */
static int report(const struct first_light *chip, const char *what, long long us,
		  long long waits_us, long long bytes)
{
	long long least_us = waits_us + wire_us(chip, bytes);

	printf("| %s | %s | %.1f | %.1f | %.1f | %.2f |\n", chip->chip, what, waits_us / 1000.0,
	       wire_us(chip, bytes) / 1000.0, us / 1000.0, (double)us / least_us);
	return 100 * us / least_us;
}

static long long time_probe(void)
{
	long long start;

	unbind(SPI_DEVICE);
	sleep_ms(100);
	start = now_us();
	write_file("/sys/bus/spi/drivers_probe", "spi0.0", 6);
	return now_us() - start;
}

/* The screen is dark, and the buffer is ready. */
static long long time_commit(struct display *display)
{
	long long start = now_us();

	if (display->kms.active)
		kms_set_active(&display->kms, true);
	else
		kms_commit(&display->kms, &display->buffer, NULL, 0);
	CHECK_PICTURE(display);
	return sim_get("display/lit_at_us") - start;
}

static struct display prepare_client(bool photo)
{
	struct display display = { .kms = kms_open(), .bits = RGB565_BITS };
	struct picture *drawn = &display.drawn;

	display.buffer = kms_buffer(&display.kms, DRM_FORMAT_XRGB8888);
	*drawn = picture_new(display.kms.mode.hdisplay, display.kms.mode.vdisplay);
	paint_photo(drawn, photo ? whole(drawn) : (struct rect) { 272, 160, 256, 160 });
	kms_draw(&display.buffer, drawn, whole(drawn));
	return display;
}

static int time_cold_start(const struct first_light *chip, bool photo, struct display *display)
{
	long long probe_us = time_probe(), us;

	*display = prepare_client(photo);
	us = probe_us + time_commit(display);
	return report(chip, photo ? "cold probe, a photo" : "cold probe, a logo on black", us,
		      chip->start_us + frame_us(), frame_bytes());
}

static int time_unblank(const struct first_light *chip, struct display *display, bool keeps_power)
{
	long long bytes = frame_bytes(), us;

	kms_set_active(&display->kms, false);
	sleep_ms(100);
	us = time_commit(display);
	bytes = frame_bytes() - bytes;
	if (keeps_power)
		return report(chip, "unblank, supply stays on", us, 2 * frame_us(), bytes);
	return report(chip, "unblank, supply was off", us, chip->start_us + 2 * frame_us(), bytes);
}

static void describe(const struct first_light *chip, const char *supply)
{
	display_describe(text("%s %s %s", supply, compatible(chip->chip), usual_panel(chip->chip)));
}

static void note(int *worst, int percent)
{
	if (percent > *worst)
		*worst = percent;
}

TEST(bench_start, first_light)
{
	int worst = 0;

	switch_console_off();
	printf("| Chip | Case | Waits, ms | Bytes, ms | Measured, ms | Ratio |\n");
	printf("|---|---|--:|--:|--:|--:|\n");

	for (size_t i = 0; i < ARRAY_SIZE(chips); i++) {
		const struct first_light *chip = &chips[i];
		struct display display;

		sim_write("plug_display", "%s", chip->chip);
		describe(chip, "");
		/* It has few bytes, so the probe's tests take most of its time. */
		time_cold_start(chip, false, &display);
		kms_close(&display.kms);

		note(&worst, time_cold_start(chip, true, &display));
		note(&worst, time_unblank(chip, &display, false));
		display_stop(&display);

		sim_set("tied_high", 1 << PIN_LCD_VDD);
		describe(chip, NO_SUPPLY);
		display = prepare_client(true);
		time_commit(&display);
		note(&worst, time_unblank(chip, &display, true));
		display_stop(&display);
		sim_set("tied_high", 0);
	}
	CHECK_IN(worst, 100, LIMIT_PERCENT - 1);
}
