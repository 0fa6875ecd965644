// SPDX-License-Identifier: GPL-2.0
/* PNG with no compression, since Plymouth reads no other format and the guest has no zlib. */

#include <endian.h>

#include "png.h"

#define ADLER_MODULUS	65521
#define CRC_POLYNOMIAL	0xedb88320

static void put_be32(FILE *file, uint32_t value)
{
	value = htobe32(value);
	fwrite(&value, sizeof(value), 1, file);
}

/* @chunk begins with its four-letter type. */
static void put_chunk(FILE *file, const void *chunk, size_t size)
{
	uint32_t table[256], crc = ~0U;

	for (int i = 0; i < 256; i++) {
		table[i] = i;
		for (int bit = 0; bit < 8; bit++)
			table[i] = table[i] >> 1 ^ (table[i] & 1 ? CRC_POLYNOMIAL : 0);
	}
	for (size_t i = 0; i < size; i++)
		crc = crc >> 8 ^ table[(crc ^ ((const uint8_t *)chunk)[i]) & 0xff];

	put_be32(file, size - 4);
	fwrite(chunk, size, 1, file);
	put_be32(file, ~crc);
}

/* A zlib stream with one stored block for each row */
static void put_pixels(FILE *file, const struct picture *picture)
{
	uint16_t length = 1 + 3 * picture->width;
	uint8_t *row = calloc(1, length);
	uint64_t sum = 1, sum_of_sums = 0;
	size_t size;
	char *chunk;
	FILE *data;

	data = open_memstream(&chunk, &size);
	fputs("IDAT\x78\x01", data);
	for (int y = 0; y < picture->height; y++) {
		for (int i = 0; i < 3 * picture->width; i++)
			row[1 + i] = *pixel(picture, i / 3, y) >> (16 - i % 3 * 8);
		for (int i = 0; i < length; i++) {
			sum += row[i];
			sum_of_sums += sum;
		}
		fputc(y == picture->height - 1, data);
		fwrite((uint16_t []) { htole16(length), htole16(~length) }, 2, 2, data);
		fwrite(row, length, 1, data);
	}
	put_be32(data, sum_of_sums % ADLER_MODULUS << 16 | sum % ADLER_MODULUS);
	fclose(data);
	put_chunk(file, chunk, size);
}

void write_png(const char *path, const struct picture *picture)
{
	uint8_t header[17] = { 'I', 'H', 'D', 'R', [12] = 8 /* bits */, 2 /* RGB */ };
	FILE *file = fopen(path, "w");

	CHECK(file);
	memcpy(header + 4, (uint32_t []) { htobe32(picture->width), htobe32(picture->height) }, 8);
	fputs("\x89PNG\r\n\x1a\n", file);
	put_chunk(file, header, sizeof(header));
	put_pixels(file, picture);
	put_chunk(file, "IEND", 4);
	CHECK(!fclose(file));
}
