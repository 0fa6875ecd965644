// SPDX-License-Identifier: GPL-2.0
/*
 * Tests whether the SPI wires work at a given write clock and read clock.
 *
 * A bit error in a register's index would write to some other register. So only the test
 * data is sent at the rates under test, and the registers that prepare it are written
 * slowly.
 */

#include "chip.h"

/* The smallest panel is this wide and high. */
#define TEST_SIDE	16
#define TEST_REGISTER_BYTES 128
/* The last byte of a burst. It starts nothing, even if it reaches the wrong register. */
#define TEST_BURST_END	0x02

/* A mix of byte values. Every fourth is one of those that stress the wires most. */
static u8 ra887x_wire_pattern(unsigned int n)
{
	static const u8 extremes[] = { 0x55, 0xff, 0xaa, 0x00 };

	return n % 4 ? n * 167 + n / 256 : extremes[n / 4 % ARRAY_SIZE(extremes)];
}

/* All bytes of a pixel are equal, so the order in which they read back does not matter. */
static bool ra887x_pixels_read_back(struct ra887x_hw *hw, const struct ra887x_speed *speed)
{
	const struct ra887x_place place = {
		.address = ra887x_page_address(hw, 0),
		.rect = { 0, 0, TEST_SIDE, TEST_SIDE },
		.wraps = true,
	};
	const struct ra887x_family *family = hw->chip->family;
	unsigned int size = hw->board.bits_per_pixel / 8, len = TEST_SIDE * TEST_SIDE * size, i;
	u8 byte;

	ra887x_go_slow(hw);
	family->begin_upload(hw, &place);
	/* The window is filled twice, so that the transfer outlasts an i.MX burst of 512 bytes. */
	for (i = 0; i < len; i++) {
		hw->bus->buffer[len + i] = ra887x_wire_pattern(i / size);
		hw->bus->buffer[i] = ~hw->bus->buffer[len + i];
	}
	hw->bus->speed = *speed;
	ra887x_stream(hw, 2 * len);

	ra887x_go_slow(hw);
	family->finish(hw, 0);
	family->begin_read(hw, &place);
	ra887x_read_data(hw);

	/* If the chip sends a second dummy, each byte arrives one read later. */
	hw->bus->speed = *speed;
	for (i = 1; i < len; i++) {
		byte = ra887x_read_data(hw);
		if (byte != ra887x_wire_pattern(i / size) &&
		    byte != ra887x_wire_pattern((i - 1) / size))
			return false;
	}
	return true;
}

/* After a failure of this test or the next, the chip's registers may be wrong. */
bool ra887x_wires_carry_pixels(struct ra887x_hw *hw, const struct ra887x_speed *speed)
{
	bool good = ra887x_pixels_read_back(hw, speed);

	ra887x_go_fast(hw);
	return good && !hw->error;
}

/* For a chip whose memory cannot be read back, or must not be written. */
bool ra887x_wires_carry_registers(struct ra887x_hw *hw, const struct ra887x_speed *speed)
{
	u8 reg = hw->chip->family->scratch_reg;
	unsigned int i;
	bool good = true;

	ra887x_go_slow(hw);
	ra887x_select(hw, reg);
	hw->bus->speed = *speed;
	for (i = 0; i < TEST_REGISTER_BYTES && good; i++) {
		ra887x_write(hw, reg, ra887x_wire_pattern(i));
		good = ra887x_read(hw, reg) == ra887x_wire_pattern(i);
	}
	ra887x_go_fast(hw);
	return good && !hw->error;
}

/*
 * Sends @len bytes as an upload does, but to the scratch register, so no pixel changes.
 * The bytes equal the SPI prefix for an index. If the chip select drops, the chip takes
 * the next byte as a prefix and selects another register, and the last byte goes there.
 */
void ra887x_send_burst(struct ra887x_hw *hw, size_t len)
{
	u8 reg = hw->chip->family->scratch_reg;

	memset(hw->bus->buffer, hw->chip->family->data_rs ? 0x00 : 0x80, len);
	hw->bus->buffer[len - 1] = TEST_BURST_END;
	ra887x_select(hw, reg);
	ra887x_stream(hw, len);
	__clear_bit(reg, hw->known);
	hw->index = -1;
}

/* For a chip whose memory is all on show. The burst's last byte must reach the register. */
bool ra887x_wires_carry_bursts(struct ra887x_hw *hw, const struct ra887x_speed *speed)
{
	bool good;

	if (!ra887x_wires_carry_registers(hw, speed))
		return false;

	hw->bus->speed = *speed;
	ra887x_send_burst(hw, RA887X_BUFFER_SIZE);
	good = ra887x_read(hw, hw->chip->family->scratch_reg) == TEST_BURST_END;
	ra887x_go_fast(hw);
	return good && !hw->error;
}
