/* SPDX-License-Identifier: GPL-2.0 */
/* The virtual board's wiring, for its devicetree, its models and the tests. */
#ifndef SIM_PINS_H
#define SIM_PINS_H

#define PIN_LCD_VDD		0
#define PIN_VLED		1
#define PIN_LED_EN		2
#define PIN_LVDS_RUN		3	/* high while the transmitter drives the link */
#define PIN_CTP_VDD		4
#define PIN_CTP_RST		5
#define PIN_CTP_INT		6
#define PIN_LCD_RST		7
#define PIN_LCD_INT		8
#define PIN_LCD_CS		9
#define PIN_LCD_RS		10
#define PIN_LCD_WR		11	/* R/W# on a 6800 bus */
#define PIN_LCD_RD		12	/* E on a 6800 bus */
#define PIN_LCD_WAIT		13
#define PIN_LCD_D0		16	/* to D15 */
#define PIN_COUNT		32

#endif
