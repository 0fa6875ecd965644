// SPDX-License-Identifier: GPL-2.0
/* An 8080 or 6800 bus on GPIO lines: WKS70WSV016-WCT, section 9.3. */

#include <linux/delay.h>
#include <linux/gpio/consumer.h>
#include <linux/iopoll.h>
#include <linux/ktime.h>
#include <linux/property.h>
#include <linux/sched.h>
#include <linux/unaligned.h>

#include "parallel.h"

/* The strobe's width, which is also the data's set-up and access time */
#define RA887X_STROBE_NS	20
/* The whole cycle. The time after the strobe covers the hold times and the bus release. */
#define RA887X_CYCLE_NS		50
/* With frequency scaling, the CPU may later run this many times as fast as at probe. */
#define RA887X_SPEED_MARGIN	4
#define RA887X_TIMED_WRITES	256
#define RA887X_TIMED_RUNS	4
#define RA887X_WAIT_POLL_US	10
#define RA887X_WAIT_TIMEOUT_US	(100 * USEC_PER_MSEC)

struct ra887x_gpio {
	struct ra887x_bus bus;
	struct gpio_descs *data;
	struct gpio_desc *cs;
	struct gpio_desc *rs;
	struct gpio_desc *wait;
	/* WR and RD on an 8080 bus. On a 6800 bus both are E, and rw gives the direction. */
	struct gpio_desc *write_strobe;
	struct gpio_desc *read_strobe;
	struct gpio_desc *rw;
	bool driving;
	u32 write_ns;	/* the least time that a write to a line takes */
};

static struct ra887x_gpio *to_ra887x_gpio(struct ra887x_bus *bus)
{
	return container_of(bus, struct ra887x_gpio, bus);
}

static int ra887x_gpio_set_direction(struct ra887x_gpio *gpio, bool write)
{
	unsigned int i;
	int ret;

	for (i = 0; i < gpio->data->ndescs; i++) {
		if (write)
			ret = gpiod_direction_output(gpio->data->desc[i], 0);
		else
			ret = gpiod_direction_input(gpio->data->desc[i]);
		if (ret)
			return ret;
	}
	gpio->driving = write;
	return 0;
}

static int ra887x_gpio_select(struct ra887x_gpio *gpio, bool rs, bool write)
{
	int ret;

	if (gpio->driving != write) {
		ret = ra887x_gpio_set_direction(gpio, write);
		if (ret)
			return ret;
	}

	gpiod_set_value_cansleep(gpio->rw, !write);
	gpiod_set_value_cansleep(gpio->rs, rs);
	gpiod_set_value_cansleep(gpio->cs, 1);
	return 0;
}

static int ra887x_gpio_ready(struct ra887x_gpio *gpio)
{
	int waiting, ret;

	if (!gpio->wait || !gpio->bus.speed.heed_wait || !gpiod_get_value_cansleep(gpio->wait))
		return 0;

	ret = read_poll_timeout(gpiod_get_value_cansleep, waiting, waiting <= 0,
				RA887X_WAIT_POLL_US, RA887X_WAIT_TIMEOUT_US, false, gpio->wait);
	if (ret)
		return ret;

	/* It is negative if the line could not be read. */
	return waiting;
}

/*
 * Sets @strobe, and holds it for @ns. ndelay() cannot do this: it takes at least 1 us on
 * 32-bit Arm, and on arm64 it returns at once for less than a timer tick. So a short time
 * is filled by writing the same level again.
 */
static void ra887x_gpio_hold(struct ra887x_gpio *gpio, struct gpio_desc *strobe, bool active,
			     u32 ns)
{
	u32 held_ns = 0;

	if (gpio->bus.speed.slow) {
		gpiod_set_value_cansleep(strobe, active);
		udelay(DIV_ROUND_UP(ns, NSEC_PER_USEC));
		return;
	}

	do {
		gpiod_set_value_cansleep(strobe, active);
		held_ns += gpio->write_ns;
	} while (held_ns < ns);
}

/* Times one GPIO write. If the clock is too coarse the result is 1 ns: slow, but safe. */
static u32 ra887x_gpio_time_write(struct gpio_desc *strobe)
{
	u64 best_ns = U32_MAX, start;
	unsigned int run, i;

	for (run = 0; run < RA887X_TIMED_RUNS; run++) {
		start = ktime_get_ns();
		for (i = 0; i < RA887X_TIMED_WRITES; i++)
			gpiod_set_value_cansleep(strobe, 0);
		best_ns = min(best_ns, ktime_get_ns() - start);
	}
	return max((u32)best_ns / RA887X_TIMED_WRITES / RA887X_SPEED_MARGIN, 1U);
}

static void ra887x_gpio_end_cycle(struct ra887x_gpio *gpio, struct gpio_desc *strobe)
{
	u32 cycle_ns = max_t(u32, gpio->bus.speed.cycle_ns, RA887X_CYCLE_NS);

	ra887x_gpio_hold(gpio, strobe, false, cycle_ns - RA887X_STROBE_NS);
	gpio->bus.bytes += gpio->data->ndescs / 8;
}

static int ra887x_gpio_put(struct ra887x_gpio *gpio, unsigned long value)
{
	struct gpio_descs *data = gpio->data;
	int ret;

	ret = ra887x_gpio_ready(gpio);
	if (ret)
		return ret;

	ret = gpiod_set_array_value_cansleep(data->ndescs, data->desc, data->info, &value);
	if (ret)
		return ret;

	ra887x_gpio_hold(gpio, gpio->write_strobe, true, RA887X_STROBE_NS);
	ra887x_gpio_end_cycle(gpio, gpio->write_strobe);
	return 0;
}

static int ra887x_gpio_write(struct ra887x_bus *bus, bool rs, u8 value)
{
	struct ra887x_gpio *gpio = to_ra887x_gpio(bus);
	int ret;

	ret = ra887x_gpio_select(gpio, rs, true);
	if (!ret)
		ret = ra887x_gpio_put(gpio, value);
	gpiod_set_value_cansleep(gpio->cs, 0);
	return ret;
}

static int ra887x_gpio_stream(struct ra887x_bus *bus, bool rs, size_t len)
{
	struct ra887x_gpio *gpio = to_ra887x_gpio(bus);
	size_t i;
	int ret;

	ret = ra887x_gpio_select(gpio, rs, true);
	for (i = 0; i < len && !ret; i += 1 + bus->wide)
		ret = ra887x_gpio_put(gpio, bus->wide ? get_unaligned_le16(&bus->buffer[i]) :
							bus->buffer[i]);
	gpiod_set_value_cansleep(gpio->cs, 0);

	/* The CPU makes every edge, so a whole frame can keep it busy for most of a second. */
	cond_resched();
	return ret;
}

static int ra887x_gpio_read(struct ra887x_bus *bus, bool rs, bool is_status, u16 *value)
{
	struct ra887x_gpio *gpio = to_ra887x_gpio(bus);
	struct gpio_descs *data = gpio->data;
	unsigned long lines = 0;
	int ret;

	ret = ra887x_gpio_select(gpio, rs, false);
	if (!ret && !is_status)
		ret = ra887x_gpio_ready(gpio);
	if (!ret) {
		/* Hold for one write longer, as the edge may come at the end of the first. */
		ra887x_gpio_hold(gpio, gpio->read_strobe, true, RA887X_STROBE_NS + gpio->write_ns);
		ret = gpiod_get_array_value_cansleep(data->ndescs, data->desc, data->info, &lines);
		ra887x_gpio_end_cycle(gpio, gpio->read_strobe);
	}
	gpiod_set_value_cansleep(gpio->cs, 0);

	*value = lines;
	return ret;
}

static const struct ra887x_bus_ops ra887x_gpio_ops = {
	.write = ra887x_gpio_write,
	.read = ra887x_gpio_read,
	.stream = ra887x_gpio_stream,
};

static int ra887x_gpio_get(struct device *dev, struct gpio_desc **line, const char *name,
			   enum gpiod_flags flags, bool required)
{
	*line = required ? devm_gpiod_get(dev, name, flags) :
			   devm_gpiod_get_optional(dev, name, flags);
	if (IS_ERR(*line))
		return dev_err_probe(dev, PTR_ERR(*line), "cannot get %s-gpios\n", name);
	return 0;
}

/* A 6800 bus has one strobe for both directions. */
static int ra887x_gpio_get_controls(struct device *dev, struct ra887x_gpio *gpio)
{
	bool is_6800 = device_property_present(dev, "e-gpios");
	int ret;

	ret = ra887x_gpio_get(dev, &gpio->cs, "cs", GPIOD_OUT_LOW, false);
	if (ret)
		return ret;

	ret = ra887x_gpio_get(dev, &gpio->rs, "rs", GPIOD_OUT_LOW, true);
	if (ret)
		return ret;

	ret = ra887x_gpio_get(dev, &gpio->wait, "wait", GPIOD_IN, false);
	if (ret)
		return ret;

	ret = ra887x_gpio_get(dev, &gpio->write_strobe, is_6800 ? "e" : "wr", GPIOD_OUT_LOW, true);
	if (ret)
		return ret;

	if (!is_6800)
		return ra887x_gpio_get(dev, &gpio->read_strobe, "rd", GPIOD_OUT_LOW, true);

	gpio->read_strobe = gpio->write_strobe;
	return ra887x_gpio_get(dev, &gpio->rw, "rw", GPIOD_OUT_HIGH, true);
}

struct ra887x_bus *ra887x_gpio_bus(struct platform_device *pdev)
{
	struct device *dev = &pdev->dev;
	struct ra887x_gpio *gpio;
	int ret;

	gpio = devm_kzalloc(dev, sizeof(*gpio), GFP_KERNEL);
	if (!gpio)
		return ERR_PTR(-ENOMEM);

	ret = ra887x_gpio_get_controls(dev, gpio);
	if (ret)
		return ERR_PTR(ret);

	gpio->data = devm_gpiod_get_array(dev, "data", GPIOD_IN);
	if (IS_ERR(gpio->data))
		return ERR_PTR(dev_err_probe(dev, PTR_ERR(gpio->data), "cannot get data-gpios\n"));
	if (gpio->data->ndescs != 8 && gpio->data->ndescs != 16)
		return ERR_PTR(dev_err_probe(dev, -EINVAL,
					     "data-gpios has %u lines, allowed 8 and 16\n",
					     gpio->data->ndescs));

	gpio->write_ns = min(ra887x_gpio_time_write(gpio->write_strobe),
			     ra887x_gpio_time_write(gpio->read_strobe));
	gpio->bus.ops = &ra887x_gpio_ops;
	gpio->bus.wide = gpio->data->ndescs == 16;
	gpio->bus.has_wait = gpio->wait;
	return &gpio->bus;
}
