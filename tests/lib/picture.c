// SPDX-License-Identifier: GPL-2.0

#include "board.h"
#include "picture.h"

struct picture picture_new(int width, int height)
{
	return (struct picture) { width, height, calloc(width * height, sizeof(uint32_t)) };
}

struct rect whole(const struct picture *picture)
{
	return (struct rect) { 0, 0, picture->width, picture->height };
}

void paint_solid(struct picture *picture, struct rect area, uint32_t colour)
{
	for (int y = 0; y < area.height; y++)
		for (int x = 0; x < area.width; x++)
			*pixel(picture, area.x + x, area.y + y) = colour;
}

void paint_noise(struct picture *picture, struct rect area)
{
	for (int y = 0; y < area.height; y++)
		for (int x = 0; x < area.width; x++)
			*pixel(picture, area.x + x, area.y + y) = random_below(1 << 24);
}

void paint_photo(struct picture *picture, struct rect area)
{
	uint32_t shift = random_below(256);

	for (int y = 0; y < area.height; y++) {
		for (int x = 0; x < area.width; x++) {
			uint32_t red = (x + shift) / 5 & 0x7f, green = (y + shift) / 4 & 0x7f;
			uint32_t smooth = red << 16 | green << 8 | ((x + y) / 9 & 0x7f);

			*pixel(picture, area.x + x, area.y + y) =
				smooth + (random_below(1 << 24) & 0x0f0f0f);
		}
	}
}

void paint_text(struct picture *picture, struct rect area, uint32_t ink, uint32_t paper)
{
	static uint8_t font[96][16];
	int glyph[1 + area.width / 8];

	/* Glyph 0 is the space. All keep a margin, as a real font does. */
	if (!font[1][2])
		for (int i = 16; i < 96 * 16; i++)
			if (i % 16 >= 2 && i % 16 < 13)
				font[i / 16][i % 16] = 1 + random_below(127);

	for (int y = 0; y < area.height; y++) {
		if (y % 16 == 0)
			for (int i = 0; i <= area.width / 8; i++)
				glyph[i] = i && !random_below(6) ? 0 : 1 + random_below(95);
		for (int x = 0; x < area.width; x++)
			*pixel(picture, area.x + x, area.y + y) =
				font[glyph[x / 8]][y % 16] >> x % 8 & 1 ? ink : paper;
	}
}

struct rect scroll(struct picture *picture, struct rect area, int rows)
{
	int gap = abs(rows);

	for (int i = 0; i < area.height - gap; i++) {
		int y = area.y + (rows < 0 ? i : area.height - 1 - i);

		memcpy(pixel(picture, area.x, y), pixel(picture, area.x, y - rows), area.width * 4);
	}
	return (struct rect){ area.x, area.y + (rows < 0 ? area.height - gap : 0), area.width,
			      gap };
}

struct picture read_ppm(const char *path)
{
	struct picture picture;
	int width, height, start;
	const uint8_t *rgb;
	size_t size;
	char *data;

	data = read_file(path, &size);
	CHECK(sscanf(text("%.30s", data), "P6 %d %d 255%n", &width, &height, &start) == 2);
	CHECK_EQ(size, start + 1 + width * height * 3);

	picture = picture_new(width, height);
	rgb = (const uint8_t *)data + start + 1;
	for (int i = 0; i < width * height; i++, rgb += 3)
		picture.pixels[i] = rgb[0] << 16 | rgb[1] << 8 | rgb[2];
	free(data);
	return picture;
}

struct picture picture_shown(void)
{
	if (exists(SIM "display/picture"))
		return scanout();

	shell("screenshot screen");
	return read_ppm("/host/screen.ppm");
}

struct picture scanout(void)
{
	return read_ppm(SIM "display/picture");
}

bool pictures_match(const struct picture *shown, const struct picture *drawn, uint32_t bits,
		    int rotation, bool complain)
{
	bool sideways = rotation % 180;

	if ((sideways ? shown->height : shown->width) != drawn->width ||
	    (sideways ? shown->width : shown->height) != drawn->height) {
		if (complain)
			printf("# the screen is %dx%d\n", shown->width, shown->height);
		return false;
	}

	for (int y = 0; y < drawn->height; y++) {
		for (int x = 0; x < drawn->width; x++) {
			int right = shown->width - 1, bottom = shown->height - 1;
			uint32_t found = rotation == 90 ? *pixel(shown, right - y, x) :
					 rotation == 180 ? *pixel(shown, right - x, bottom - y) :
					 rotation == 270 ? *pixel(shown, y, bottom - x) :
					 *pixel(shown, x, y);

			if (!((found ^ *pixel(drawn, x, y)) & bits))
				continue;
			if (complain)
				printf("# at %d,%d the screen has %06x, drawn was %06x\n", x, y,
				       found, *pixel(drawn, x, y));
			return false;
		}
	}
	return true;
}
