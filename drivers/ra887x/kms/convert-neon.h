/* SPDX-License-Identifier: GPL-2.0 */
/* XRGB8888 to RGB565 with NEON. Only for 32-bit Arm, where the CPU is the bottleneck. */
#ifndef RA887X_CONVERT_NEON_H
#define RA887X_CONVERT_NEON_H

#include <linux/math.h>
#include <linux/types.h>

#if defined(CONFIG_ARM) && defined(CONFIG_KERNEL_MODE_NEON) && !defined(CONFIG_CPU_BIG_ENDIAN)

#include <asm/neon.h>

#define RA887X_NEON_PIXELS	16
/* For fewer pixels, kernel_neon_begin() costs more than NEON saves. */
#define RA887X_NEON_MIN_PIXELS	64

/* Converts the start of a row, and returns how many pixels that was. */
static inline unsigned int ra887x_neon_to_rgb565(u16 *to, const u8 *from, unsigned int width)
{
	unsigned int rounds = width / RA887X_NEON_PIXELS;

	if (width < RA887X_NEON_MIN_PIXELS || !cpu_has_neon())
		return 0;

	/* Blue is loaded into q0, green into q1 and red into q2. */
	kernel_neon_begin();
	asm volatile(".fpu neon\n"
		     "1: vld4.8 {d0, d2, d4, d6}, [%[from]]!\n"
		     "vld4.8 {d1, d3, d5, d7}, [%[from]]!\n"
		     "vsri.8 q2, q1, #5\n"	/* the high bytes: red, and the top of green */
		     "vshl.i8 q1, q1, #3\n"
		     "vsri.8 q1, q0, #3\n"	/* the low bytes: the rest of green, and blue */
		     "vst2.8 {q1, q2}, [%[to]]!\n"
		     "subs %[rounds], %[rounds], #1\n"
		     "bne 1b"
		     : [to] "+r" (to), [from] "+r" (from), [rounds] "+r" (rounds)
		     : : "cc", "memory");
	kernel_neon_end();

	return round_down(width, RA887X_NEON_PIXELS);
}

#else

static inline unsigned int ra887x_neon_to_rgb565(u16 *to, const u8 *from, unsigned int width)
{
	return 0;
}

#endif
#endif
