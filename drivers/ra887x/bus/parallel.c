// SPDX-License-Identifier: GPL-2.0
/* One platform driver for both kinds of parallel bus, as they share their compatibles. */

#include <linux/module.h>
#include <linux/property.h>

#include "parallel.h"

static int ra887x_parallel_probe(struct platform_device *pdev)
{
	struct device *dev = &pdev->dev;
	struct ra887x_bus *bus;

	bus = device_property_present(dev, "data-gpios") ? ra887x_gpio_bus(pdev) :
							   ra887x_mmio_bus(pdev);
	if (IS_ERR(bus))
		return PTR_ERR(bus);

	bus->dev = dev;
	bus->irq = platform_get_irq_optional(pdev, 0);
	if (bus->irq < 0 && bus->irq != -ENXIO)
		return dev_err_probe(dev, bus->irq, "cannot get the interrupt\n");

	bus->buffer = devm_kzalloc(dev, RA887X_BUFFER_SIZE, GFP_KERNEL);
	if (!bus->buffer)
		return -ENOMEM;

	return ra887x_probe(bus);
}

static void ra887x_parallel_shutdown(struct platform_device *pdev)
{
	ra887x_shutdown(&pdev->dev);
}

static const struct of_device_id ra887x_parallel_of_match[] = {
	{ .compatible = "levetop,lt7683", .data = &ra887x_lt7683 },
	{ .compatible = "raio,ra8875", .data = &ra887x_ra8875 },
	{ .compatible = "raio,ra8876", .data = &ra887x_ra8876 },
	{ .compatible = "wks,wks70wsv016", .data = &ra887x_wks70wsv016 },
	{ }
};
MODULE_DEVICE_TABLE(of, ra887x_parallel_of_match);

static struct platform_driver ra887x_parallel_driver = {
	.driver = {
		.name = "ra887x-parallel",
		.of_match_table = ra887x_parallel_of_match,
		.pm = pm_sleep_ptr(&ra887x_pm_ops),
		.probe_type = PROBE_PREFER_ASYNCHRONOUS,
	},
	.probe = ra887x_parallel_probe,
	.shutdown = ra887x_parallel_shutdown,
};
module_platform_driver(ra887x_parallel_driver);

MODULE_DESCRIPTION("LT768x, RA8876 and RA8875 display controllers on a parallel bus");
MODULE_LICENSE("GPL");
