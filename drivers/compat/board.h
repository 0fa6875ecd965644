/* SPDX-License-Identifier: GPL-2.0 */
/* The newest kernel's interfaces that only the virtual board uses, on older kernels. */
#ifndef PANELKIT_COMPAT_BOARD_H
#define PANELKIT_COMPAT_BOARD_H

#include <linux/device.h>
#include <linux/gpio/driver.h>
#include <linux/of.h>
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

/* This operation once returned nothing, too. */
#define pwm_get_state_op(function) ((void *)(function))

#ifndef HAVE_DEVM_PWMCHIP_ALLOC
static inline struct pwm_chip *devm_pwmchip_alloc(struct device *dev, unsigned int npwm,
						  size_t private_size)
{
	struct pwm_chip *chip = devm_kzalloc(dev, sizeof(*chip), GFP_KERNEL);

	if (!chip)
		return ERR_PTR(-ENOMEM);

	chip->dev = dev;
	chip->npwm = npwm;
	return chip;
}
#endif

#ifndef HAVE_OVERLAY_BASE
#define of_overlay_fdt_apply(blob, size, id, base) \
	((void)(base), of_overlay_fdt_apply(blob, size, id))
#endif

#ifndef HAVE_DEVM_SPI_ALLOC_HOST
#define devm_spi_alloc_host devm_spi_alloc_master
#endif

#endif
