/* SPDX-License-Identifier: GPL-2.0 */
/* The newest kernel's GPIO and PWM provider interfaces, for the virtual board. */
#ifndef PANELKIT_COMPAT_BOARD_H
#define PANELKIT_COMPAT_BOARD_H

#include <linux/gpio/driver.h>
#include <linux/pwm.h>

#include "core.h"

typedef int compat_gpio_set_t(struct gpio_chip *, unsigned int, int);
typedef int compat_gpio_set_multiple_t(struct gpio_chip *, unsigned long *, unsigned long *);

/* The setters once returned nothing. On ARM it does no harm that ours still do. */
static inline void gpio_chip_set_setters(struct gpio_chip *chip, compat_gpio_set_t *set,
					 compat_gpio_set_multiple_t *set_multiple)
{
	chip->set = (void *)set;
	chip->set_multiple = (void *)set_multiple;
}

#endif
