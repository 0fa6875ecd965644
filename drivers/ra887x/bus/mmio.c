// SPDX-License-Identifier: GPL-2.0
/*
 * An external bus controller, such as WEIM, FMC or GPMC, with RS on an address line. The
 * controller makes the strobes and handles WAIT#.
 */

#include <linux/delay.h>
#include <linux/io.h>
#include <linux/property.h>
#include <linux/sched.h>

#include "parallel.h"

struct ra887x_mmio {
	struct ra887x_bus bus;
	void __iomem *port[2];	/* by the level of RS */
};

static void __iomem *ra887x_mmio_port(struct ra887x_bus *bus, bool rs)
{
	return container_of(bus, struct ra887x_mmio, bus)->port[rs];
}

/* The controller's timing suits a chip whose PLL runs. Until then, add a delay. */
static void ra887x_mmio_end_cycle(struct ra887x_bus *bus)
{
	if (bus->speed.slow)
		ndelay(bus->speed.cycle_ns);
	bus->bytes += 1 + bus->wide;
}

static int ra887x_mmio_write(struct ra887x_bus *bus, bool rs, u8 value)
{
	if (bus->wide)
		iowrite16(value, ra887x_mmio_port(bus, rs));
	else
		iowrite8(value, ra887x_mmio_port(bus, rs));
	ra887x_mmio_end_cycle(bus);
	return 0;
}

static int ra887x_mmio_read(struct ra887x_bus *bus, bool rs, bool is_status, u16 *value)
{
	*value = bus->wide ? ioread16(ra887x_mmio_port(bus, rs)) :
			     ioread8(ra887x_mmio_port(bus, rs));
	ra887x_mmio_end_cycle(bus);
	return 0;
}

static int ra887x_mmio_stream(struct ra887x_bus *bus, bool rs, size_t len)
{
	if (bus->wide)
		iowrite16_rep(ra887x_mmio_port(bus, rs), bus->buffer, len / 2);
	else
		iowrite8_rep(ra887x_mmio_port(bus, rs), bus->buffer, len);
	bus->bytes += len;

	/* The CPU makes every cycle, for up to 100 ms in a whole frame. */
	cond_resched();
	return 0;
}

static const struct ra887x_bus_ops ra887x_mmio_ops = {
	.write = ra887x_mmio_write,
	.read = ra887x_mmio_read,
	.stream = ra887x_mmio_stream,
};

struct ra887x_bus *ra887x_mmio_bus(struct platform_device *pdev)
{
	struct device *dev = &pdev->dev;
	struct ra887x_mmio *mmio;
	unsigned int rs;
	u32 width = 1;

	device_property_read_u32(dev, "reg-io-width", &width);
	if (width != 1 && width != 2)
		return ERR_PTR(dev_err_probe(dev, -EINVAL, "reg-io-width is %u, allowed 1 and 2\n",
					     width));

	mmio = devm_kzalloc(dev, sizeof(*mmio), GFP_KERNEL);
	if (!mmio)
		return ERR_PTR(-ENOMEM);

	for (rs = 0; rs < ARRAY_SIZE(mmio->port); rs++) {
		struct resource *res = platform_get_resource(pdev, IORESOURCE_MEM, rs);

		if (!res || resource_size(res) < width || !IS_ALIGNED(res->start, width)) {
			dev_err(dev, "needs data-gpios, or two aligned addresses in reg: RS low, then RS high\n");
			return ERR_PTR(-EINVAL);
		}

		mmio->port[rs] = devm_ioremap_resource(dev, res);
		if (IS_ERR(mmio->port[rs]))
			return ERR_CAST((void __force *)mmio->port[rs]);
	}

	mmio->bus.ops = &ra887x_mmio_ops;
	mmio->bus.wide = width == 2;
	return &mmio->bus;
}
