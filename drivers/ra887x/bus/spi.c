// SPDX-License-Identifier: GPL-2.0
/*
 * 4-wire and 3-wire SPI: WKS70WSV016-WCT, sections 9.1 and 9.2.
 *
 * Each bus cycle is a prefix byte and a data byte under one chip select. Starting an SPI
 * message takes a host as long as sending dozens of bytes, so cycles are queued as
 * transfers of one message. A small upload is then a single message with its registers,
 * its pixels and a status read.
 */

#include <linux/delay.h>
#include <linux/module.h>
#include <linux/spi/spi.h>

#include "bus.h"

/* The byte that opens each chip select */
#define RA887X_SPI_RS	BIT(7)
#define RA887X_SPI_READ	BIT(6)

/* Other devices get the bus between two messages. */
#define RA887X_SPI_MAX_MESSAGE		4096
#define RA887X_SPI_MAX_TRANSFERS	32
#define RA887X_SPI_CYCLE		2
#define RA887X_SPI_PAIR			(2 * RA887X_SPI_CYCLE)
/*
 * Some hosts need a DMA burst size that divides the transfer's length. On i.MX a burst is
 * at most 32 bytes. A prefix plus whole pixels is an odd length, so 31 is the largest that
 * can fit.
 */
#define RA887X_SPI_DMA_BURST		31

struct ra887x_spi {
	struct ra887x_bus bus;
	struct spi_device *spi;
	size_t max_message;
	bool half_duplex;
	bool has_dma;

	struct spi_transfer transfers[RA887X_SPI_MAX_TRANSFERS];
	unsigned int count;
	size_t length;
	/* The last transfer is a write with RS low, which the next write may join. */
	bool pair_open;

	/* These are allocated separately, as the host may map them for DMA. */
	u8 (*cycles)[RA887X_SPI_PAIR];
	u8 *reply;
	u8 *tail;
};

static struct ra887x_spi *to_ra887x_spi(struct ra887x_bus *bus)
{
	return container_of(bus, struct ra887x_spi, bus);
}

static int ra887x_spi_flush(struct ra887x_bus *bus)
{
	struct ra887x_spi *rspi = to_ra887x_spi(bus);
	int ret;

	if (!rspi->count)
		return 0;

	/* On the last transfer, cs_change would keep the chip selected. */
	rspi->transfers[rspi->count - 1].cs_change = false;
	ret = spi_sync_transfer(rspi->spi, rspi->transfers, rspi->count);
	ndelay(bus->speed.cycle_ns);

	bus->real_hz = rspi->transfers[rspi->count - 1].effective_speed_hz;
	bus->bytes += rspi->length;
	rspi->count = 0;
	rspi->length = 0;
	rspi->pair_open = false;
	return ret;
}

/* Flushes the message if it has no room for @len more bytes in up to two transfers. */
static int ra887x_spi_make_room(struct ra887x_spi *rspi, size_t len)
{
	if (rspi->bus.batches && rspi->count + 2 <= RA887X_SPI_MAX_TRANSFERS &&
	    rspi->length + len <= rspi->max_message)
		return 0;
	return ra887x_spi_flush(&rspi->bus);
}

static struct spi_transfer *ra887x_spi_add(struct ra887x_spi *rspi, const void *data, size_t len,
					   u32 limit_hz)
{
	struct spi_transfer *transfer = &rspi->transfers[rspi->count++];

	*transfer = (struct spi_transfer) {
		.tx_buf = data,
		.len = len,
		.speed_hz = min_not_zero(rspi->bus.max_hz, limit_hz),
		.cs_change = true,
		/* The SPI core's default is 10 us. */
		.cs_change_delay = { rspi->bus.speed.cycle_ns, SPI_DELAY_UNIT_NSECS },
	};
	rspi->length += len;
	rspi->pair_open = false;
	return transfer;
}

static int ra887x_spi_write(struct ra887x_bus *bus, bool rs, u8 value)
{
	struct ra887x_spi *rspi = to_ra887x_spi(bus);
	u8 *cycle;
	int ret;

	if (rs && rspi->pair_open) {
		cycle = rspi->cycles[rspi->count - 1] + RA887X_SPI_CYCLE;
		rspi->transfers[rspi->count - 1].len = RA887X_SPI_PAIR;
		rspi->length += RA887X_SPI_CYCLE;
	} else {
		ret = ra887x_spi_make_room(rspi, RA887X_SPI_PAIR);
		if (ret)
			return ret;

		cycle = rspi->cycles[rspi->count];
		ra887x_spi_add(rspi, cycle, RA887X_SPI_CYCLE, bus->speed.write_hz);
	}

	cycle[0] = rs ? RA887X_SPI_RS : 0;
	cycle[1] = value;
	rspi->pair_open = !rs && bus->pairs && bus->max_transfer >= RA887X_SPI_PAIR;
	return bus->queueing ? 0 : ra887x_spi_flush(bus);
}

static int ra887x_spi_read(struct ra887x_bus *bus, bool rs, bool is_status, u16 *value)
{
	struct ra887x_spi *rspi = to_ra887x_spi(bus);
	u32 hz = bus->speed.read_hz;
	u8 *cycle;
	int ret;

	ret = ra887x_spi_make_room(rspi, RA887X_SPI_CYCLE);
	if (ret)
		return ret;

	cycle = rspi->cycles[rspi->count];
	cycle[0] = RA887X_SPI_READ | (rs ? RA887X_SPI_RS : 0);
	cycle[1] = 0;
	if (rspi->half_duplex) {
		ra887x_spi_add(rspi, cycle, 1, hz)->cs_change = false;
		ra887x_spi_add(rspi, NULL, 1, hz)->rx_buf = rspi->reply;
	} else {
		ra887x_spi_add(rspi, cycle, RA887X_SPI_CYCLE, hz)->rx_buf = rspi->reply;
	}

	ret = ra887x_spi_flush(bus);
	*value = rspi->reply[rspi->half_duplex ? 0 : 1];
	return ret;
}

/*
 * Queues @len bytes, of which the first is the prefix. On a host with DMA, the bytes after
 * the last whole burst go into a second transfer.
 */
static int ra887x_spi_add_piece(struct ra887x_spi *rspi, const u8 *piece, size_t len)
{
	u32 hz = rspi->bus.speed.write_hz;
	size_t over = 0;
	int ret;

	if (rspi->has_dma && len > 2 * RA887X_SPI_DMA_BURST + 1)
		over = (len - RA887X_SPI_DMA_BURST) % (2 * RA887X_SPI_DMA_BURST);

	ret = ra887x_spi_make_room(rspi, len + !!over);
	if (ret)
		return ret;

	ra887x_spi_add(rspi, piece, len - over, hz);
	if (!over)
		return 0;

	rspi->tail[0] = piece[0];
	memcpy(rspi->tail + 1, piece + len - over, over);
	ret = ra887x_spi_make_room(rspi, 1 + over);
	if (!ret)
		ra887x_spi_add(rspi, rspi->tail, 1 + over, hz);
	return ret;
}

/*
 * Splits the buffer into pieces that the host can send. Each piece needs a prefix. To
 * avoid a copy, that overwrites the last byte of the previous piece, which has been sent
 * by then.
 */
static int ra887x_spi_stream(struct ra887x_bus *bus, bool rs, size_t len)
{
	struct ra887x_spi *rspi = to_ra887x_spi(bus);
	/* Keep pieces even: the RA8875 is not documented to accept half a pixel. */
	size_t max_piece = round_down(bus->max_transfer - 1, 2), done, piece;
	int ret;

	for (done = 0; done < len; done += piece) {
		u8 *prefix = bus->buffer + done - 1;

		if (done) {
			ret = ra887x_spi_flush(bus);
			if (ret)
				return ret;
		}

		piece = min(len - done, max_piece);
		*prefix = rs ? RA887X_SPI_RS : 0;
		ret = ra887x_spi_add_piece(rspi, prefix, 1 + piece);
		if (ret)
			return ret;
	}
	return bus->queueing ? 0 : ra887x_spi_flush(bus);
}

static int ra887x_spi_swap_mode(struct ra887x_bus *bus)
{
	struct spi_device *spi = to_ra887x_spi(bus)->spi;
	int ret;

	if ((spi->controller->mode_bits & SPI_MODE_3) != SPI_MODE_3)
		return -EOPNOTSUPP;

	spi->mode ^= SPI_MODE_3;
	ret = spi_setup(spi);
	if (ret) {
		spi->mode ^= SPI_MODE_3;
		return ret;
	}
	return spi->mode & SPI_MODE_X_MASK;
}

static const struct ra887x_bus_ops ra887x_spi_ops = {
	.write = ra887x_spi_write,
	.read = ra887x_spi_read,
	.stream = ra887x_spi_stream,
	.flush = ra887x_spi_flush,
	.swap_mode = ra887x_spi_swap_mode,
};

static int ra887x_spi_probe(struct spi_device *spi)
{
	size_t max_transfer = min_t(size_t, spi_max_transfer_size(spi), 1 + RA887X_BUFFER_SIZE);
	struct device *dev = &spi->dev;
	struct ra887x_spi *rspi;
	u8 *prefix_and_buffer;

	if (max_transfer < 3)
		return dev_err_probe(dev, -EINVAL, "the host sends %zu bytes at once, needed 3\n",
				     max_transfer);
	if (!(spi->mode & SPI_CPOL) != !(spi->mode & SPI_CPHA))
		return dev_err_probe(dev, -EINVAL, "the SPI mode is %lu, allowed 0 and 3\n",
				     spi->mode & SPI_MODE_X_MASK);

	rspi = devm_kzalloc(dev, sizeof(*rspi), GFP_KERNEL);
	if (!rspi)
		return -ENOMEM;

	rspi->cycles = devm_kcalloc(dev, RA887X_SPI_MAX_TRANSFERS, RA887X_SPI_PAIR, GFP_KERNEL);
	rspi->reply = devm_kzalloc(dev, RA887X_SPI_CYCLE, GFP_KERNEL);
	prefix_and_buffer = devm_kzalloc(dev, 1 + RA887X_BUFFER_SIZE, GFP_KERNEL);
	rspi->tail = devm_kzalloc(dev, 2 * RA887X_SPI_DMA_BURST, GFP_KERNEL);
	if (!rspi->cycles || !rspi->reply || !rspi->tail || !prefix_and_buffer)
		return -ENOMEM;

	rspi->spi = spi;
	rspi->has_dma = spi->controller->can_dma;
	rspi->max_message = min_t(size_t, spi_max_message_size(spi), RA887X_SPI_MAX_MESSAGE);
	rspi->half_duplex = spi->mode & SPI_3WIRE ||
			    spi->controller->flags & SPI_CONTROLLER_HALF_DUPLEX;
	rspi->bus = (struct ra887x_bus) {
		.dev = dev,
		.ops = &ra887x_spi_ops,
		.irq = spi->irq,
		.serial = true,
		.cannot_read = spi->mode & SPI_NO_RX ||
			       spi->controller->flags & SPI_CONTROLLER_NO_RX,
		.native_cs = !spi_get_csgpiod(spi, 0),
		.max_hz = spi->max_speed_hz,
		.max_transfer = max_transfer,
		.buffer = prefix_and_buffer + 1,
	};
	return ra887x_probe(&rspi->bus);
}

static void ra887x_spi_shutdown(struct spi_device *spi)
{
	ra887x_shutdown(&spi->dev);
}

static const struct of_device_id ra887x_spi_of_match[] = {
	{ .compatible = "levetop,lt7680", .data = &ra887x_lt7683 },
	{ .compatible = "levetop,lt7683", .data = &ra887x_lt7683 },
	{ .compatible = "raio,ra8875", .data = &ra887x_ra8875 },
	{ .compatible = "raio,ra8876", .data = &ra887x_ra8876 },
	{ .compatible = "wks,wks70wsv016", .data = &ra887x_wks70wsv016 },
	{ }
};
MODULE_DEVICE_TABLE(of, ra887x_spi_of_match);

/* An SPI device's alias comes from this table. */
static const struct spi_device_id ra887x_spi_ids[] = {
	{ .name = "lt7680" },
	{ .name = "lt7683" },
	{ .name = "ra8875" },
	{ .name = "ra8876" },
	{ .name = "wks70wsv016" },
	{ }
};
MODULE_DEVICE_TABLE(spi, ra887x_spi_ids);

static struct spi_driver ra887x_spi_driver = {
	.driver = {
		.name = "ra887x-spi",
		.of_match_table = ra887x_spi_of_match,
		.pm = pm_sleep_ptr(&ra887x_pm_ops),
		.probe_type = PROBE_PREFER_ASYNCHRONOUS,
	},
	.id_table = ra887x_spi_ids,
	.probe = ra887x_spi_probe,
	.shutdown = ra887x_spi_shutdown,
};
module_spi_driver(ra887x_spi_driver);

MODULE_DESCRIPTION("LT768x, RA8876 and RA8875 display controllers on SPI");
MODULE_LICENSE("GPL");
