/* SPDX-License-Identifier: GPL-2.0 */
/* The two kinds of parallel bus. Each function returns a managed bus, or an error pointer. */
#ifndef RA887X_PARALLEL_H
#define RA887X_PARALLEL_H

#include <linux/platform_device.h>

#include "bus.h"

struct ra887x_bus *ra887x_gpio_bus(struct platform_device *pdev);
struct ra887x_bus *ra887x_mmio_bus(struct platform_device *pdev);

#endif
