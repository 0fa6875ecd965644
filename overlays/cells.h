/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The few devicetree constants that these overlays use, so that they build
 * without a kernel tree. "make lint" holds them to the kernel's own.
 */
#define GPIO_ACTIVE_HIGH		0
#define GPIO_ACTIVE_LOW			1
#define IRQ_TYPE_EDGE_FALLING		2
#define IRQ_TYPE_LEVEL_LOW		8

#define BCM2835_FSEL_GPIO_IN		0
#define BCM2835_FSEL_ALT0		4
#define BCM2835_PUD_UP			2

#define IMX6QDL_CLK_LDB_DI0_SEL		33
#define IMX6QDL_CLK_LDB_DI1_SEL		34
#define IMX6QDL_CLK_PLL5_VIDEO_DIV	195

#define IMX8MP_VIDEO_PLL1		20
#define IMX8MP_CLK_MEDIA_LDB		174
#define MX8MP_IOMUXC_ECSPI1_SCLK__GPIO5_IO06 0x1E0 0x440 0x000 0x5 0x0
#define MX8MP_IOMUXC_ECSPI1_MOSI__GPIO5_IO07 0x1E4 0x444 0x000 0x5 0x0
