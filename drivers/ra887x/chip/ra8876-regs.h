/* SPDX-License-Identifier: GPL-2.0 */
/* The register map that the RA8876 and the LT768x share. Wide values are little-endian. */
#ifndef RA8876_REGS_H
#define RA8876_REGS_H

#include <linux/bitfield.h>
#include <linux/bits.h>

#include "chip.h"

#define RA8876_STATUS_FIFO_EMPTY	BIT(6)
#define RA8876_STATUS_BUSY		BIT(3)
#define RA8876_STATUS_SDRAM_READY	BIT(2)
#define RA8876_STATUS_INHIBITED		BIT(1)

#define RA8876_RESET			0x00
#define  RA8876_RESET_SOFT		BIT(0)
#define RA8876_CONFIG			0x01
#define  RA8876_CONFIG_PLL		BIT(7)
#define  RA8876_CONFIG_WAIT_ON_CS	BIT(6)
#define  RA8876_CONFIG_PANEL_WIDTH	GENMASK(4, 3)	/* 0: 24 bits */
#define  RA8876_CONFIG_HOST_16_BIT	BIT(0)
#define RA8876_ACCESS			0x02	/* 0: packed pixels, in reading order */
#define RA8876_INPUT			0x03	/* 0: graphics to SDRAM, INT active low */
#define RA8876_MEMORY			0x04
#define RA8876_PLL_PCLK			0x05
#define RA8876_PLL_MCLK			0x07
#define RA8876_PLL_CCLK			0x09
#define  RA8876_PLL_MORE_K		GENMASK(5, 4)	/* the pixel clock's, once K is 3 */
#define  RA8876_PLL_K			GENMASK(2, 1)	/* not on the LT768x */
#define  RA8876_PLL_M			BIT(0)
#define RA8876_INT_ENABLE		0x0b
#define RA8876_INT_FLAGS		0x0c
#define RA8876_INT_MASK			0x0d
#define  RA8876_INT_VSYNC		BIT(4)
#define RA8876_MAIN			0x10
#define  RA8876_MAIN_SELECT_PIP		BIT(4)
#define  RA8876_MAIN_DEPTH		GENMASK(3, 2)
#define RA8876_DISPLAY			0x12
#define  RA8876_DISPLAY_FALLING_EDGE	BIT(7)
#define  RA8876_DISPLAY_ON		BIT(6)
#define RA8876_POLARITY			0x13
#define  RA8876_POLARITY_HSYNC_HIGH	BIT(7)
#define  RA8876_POLARITY_VSYNC_HIGH	BIT(6)
#define  RA8876_POLARITY_DE_LOW		BIT(5)
#define  RA8876_POLARITY_IDLE_LEVELS	GENMASK(4, 0)
#define RA8876_TIMING			0x14
#define RA8876_MAIN_ADDRESS		0x20
#define RA8876_MAIN_STRIDE		0x24
#define RA8876_MAIN_ORIGIN		0x26
#define RA8876_CURSOR			0x3c
#define  RA8876_CURSOR_SLOTS		(GENMASK(6, 5) | GENMASK(3, 2))	/* which one to load */
#define RA8876_CANVAS_ADDRESS		0x50
#define RA8876_CANVAS_STRIDE		0x54
#define RA8876_WINDOW_X			0x56
#define RA8876_WINDOW_Y			0x58
#define RA8876_WINDOW_WIDTH		0x5a
#define RA8876_WINDOW_HEIGHT		0x5c
#define RA8876_CANVAS_DEPTH		0x5e
#define RA8876_POSITION_X		0x5f
#define RA8876_POSITION_Y		0x61

#define RA8876_PWM_PRESCALER		0x84
#define RA8876_PWM_ROUTE		0x85
#define  RA8876_PWM_ROUTE_MASK(n)	(3 << 2 * (n))
#define  RA8876_PWM_ROUTE_TIMER(n)	(2 << 2 * (n))
#define RA8876_PWM_CONTROL		0x86
#define  RA8876_PWM_INVERT(n)		(BIT(2) << 4 * (n))
#define  RA8876_PWM_RUN(n)		(GENMASK(1, 0) << 4 * (n))
#define RA8876_PWM_COMPARE(n)		(0x88 + 4 * (n))
#define RA8876_PWM_COUNT(n)		(0x8a + 4 * (n))

#define RA8876_BTE_CONTROL		0x90
#define  RA8876_BTE_START		BIT(4)
#define RA8876_BTE_OPERATION		0x91
#define  RA8876_BTE_ARGUMENT		GENMASK(7, 4)	/* the ROP, or the first bit to expand */
#define  RA8876_BTE_ROP_SOURCE_0	0xc
#define  RA8876_BTE_COPY		0x2
#define  RA8876_BTE_EXPAND		0x8
#define  RA8876_BTE_FILL		0xc
#define RA8876_BTE_DEPTHS		0x92
#define  RA8876_BTE_SOURCE_0_DEPTH	GENMASK(6, 5)
#define  RA8876_BTE_SOURCE_1_DEPTH	GENMASK(4, 2)
#define  RA8876_BTE_TARGET_DEPTH	GENMASK(1, 0)
#define RA8876_BTE_SOURCE_0		0x93
#define RA8876_BTE_SOURCE_1		0x9d
#define RA8876_BTE_TARGET		0xa7
#define  RA8876_SURFACE_ADDRESS		0	/* from each of the three above */
#define  RA8876_SURFACE_STRIDE		4
#define  RA8876_SURFACE_X		6
#define  RA8876_SURFACE_Y		8
#define RA8876_BTE_WIDTH		0xb1
#define RA8876_BTE_HEIGHT		0xb3
#define RA8876_FOREGROUND		0xd2
#define RA8876_BACKGROUND		0xd5

#define RA8876_SDRAM_TYPE		0xe0
#define  RA8876_SDRAM_SELF_REFRESH	BIT(7)		/* only in power save */
#define  RA8876_SDRAM_ROWS		GENMASK(4, 3)	/* 2048 << n */
#define RA8876_SDRAM_LATENCY		0xe1
#define RA8876_SDRAM_REFRESH		0xe2
#define RA8876_SDRAM_CONTROL		0xe4
#define  RA8876_SDRAM_STATE		GENMASK(2, 0)
#define  RA8876_SDRAM_START		BIT(0)
#define RA8876_ID			0xff

/* For lt768x.c and ra8876.c. The caller has already chosen the clocks and the SDRAM type. */
int ra8876_family_solve(const struct ra887x_board *board, struct ra887x_setup *setup, char *why);
void ra8876_stop_plls(struct ra887x_hw *hw);

#endif
