// SPDX-License-Identifier: GPL-2.0
/*
 * The board's SPI host, 8 bits a word, and the chips' framing: WKS70WSV016-WCT, section 9.2.
 *
 * A transfer takes the time of its bits. As on most hosts, the CPU polls through a
 * short one and sleeps through a long one. The SPI core drives the chip select.
 */

#include <linux/dma-mapping.h>
#include <linux/kernel_stat.h>
#include <linux/log2.h>
#include <linux/math64.h>
#include <linux/of.h>
#include <linux/spi/spi.h>
#include <linux/tick.h>

#include "../sim.h"

#define SHORTEST_SLEEPING_TRANSFER	96
#define IMX_DMA_BYTES			64
#define IMX_FRAME_BYTES			512
#define IMX_MAX_BURST			32
#define BCM2835_CLOCK_HZ		250000000
#define STM32_CLOCK_HZ			200000000
#define BYTES_PER_ERROR			97
#define DBI_WRITE_MEMORY		0x2c

enum { CS_CHANGE_WORKS, CS_CHANGE_IGNORED, CS_CHANGE_REFUSED };

static struct {
	u32 bytes;
	u32 messages;
	u32 dbi_updates;
	u32 longest_message;
	u32 fastest_hz;
	u32 narrow_bursts;	/* DMA transfers at less than half the best burst */
	u32 max_transfer;
	u32 max_message;
	u32 fail_after;		/* the transfer that carries this many more bytes stops there */
	u32 failures;		/* this many messages fail at once; -1 is for ever */
	u32 reads_fail;		/* each transfer that receives fails, after it has run */
	u32 miso_stuck;		/* 1 low, 2 high */
	u32 no_miso;		/* it is not wired, so a read breaks a rule */
	u32 only_mode;		/* 1 + the only SPI mode in which the chip works */
	u32 wire_hz;		/* above this, some bytes have a bit wrong */
	u32 read_hz;		/* above this, some bytes that are read have a bit wrong */
	u32 three_wire;		/* how the chip is strapped */
	u32 no_pairs;		/* a chip that takes every byte after 00 for an index */
	u32 cs_change;
	u32 message_ns;		/* extra CPU time for each message */
} bus;

/* The cycle type from the prefix byte; valid while the chip is selected */
static struct {
	bool open;
	struct sim_cycle cycle;
} frame;

static u8 exchange(u8 mosi)
{
	u16 data = mosi;

	if (!frame.open) {
		if (mosi & 0x3f)
			sim_broken("SPI prefix %02x has more than A0 and RW#", mosi);
		frame.open = true;
		frame.cycle.rs = mosi & 0x80;
		frame.cycle.read = mosi & 0x40;
		return 0xff;
	}

	if (!frame.cycle.rs && !frame.cycle.read && sim_display->takes_pairs && !bus.no_pairs)
		frame.open = false;
	return sim_display->cycle(&frame.cycle, &data) ? data : 0xff;
}

static void judge_transfer(struct spi_device *spi, const struct spi_transfer *transfer)
{
	if (!sim_is_dma_safe(transfer->tx_buf) || !sim_is_dma_safe(transfer->rx_buf) ||
	    !IS_ALIGNED((unsigned long)transfer->rx_buf, dma_get_cache_alignment()))
		sim_broken("SPI buffer is not safe for DMA");
	if (!(spi->mode & SPI_CPOL) != !(spi->mode & SPI_CPHA))
		sim_broken("SPI mode is neither 0 nor 3");
}

static u8 over_the_wire(u8 byte, u32 hz, u32 limit_hz)
{
	static unsigned int count;

	if (limit_hz && hz > limit_hz && ++count % BYTES_PER_ERROR == 0)
		return byte ^ BIT(count % 8);
	return byte;
}

static unsigned int imx_burst(unsigned int len)
{
	unsigned int burst = IMX_MAX_BURST;

	while (len % burst)
		burst--;
	return burst;
}

static u32 real_clock(u32 wanted_hz)
{
	if (sim_has_habit(HABIT_SPI_BCM2835))
		return BCM2835_CLOCK_HZ / round_up(DIV_ROUND_UP(BCM2835_CLOCK_HZ, wanted_hz), 2);
	if (sim_has_habit(HABIT_SPI_STM32))
		return STM32_CLOCK_HZ >> order_base_2(DIV_ROUND_UP(STM32_CLOCK_HZ, wanted_hz));
	return wanted_hz;
}

static void deliver(struct spi_device *spi, struct spi_transfer *transfer, unsigned int len)
{
	u32 hz = real_clock(transfer->speed_hz);
	bool heard = sim_display && sim_display->cycle;
	const u8 *tx = transfer->tx_buf;
	u8 *rx = transfer->rx_buf;
	unsigned int i;

	if (heard)
		judge_transfer(spi, transfer);
	/* Three-wire and four-wire SPI answer on different data lines. */
	heard &= !(spi->mode & SPI_3WIRE) == !bus.three_wire;
	heard &= !bus.only_mode || bus.only_mode == 1 + (spi->mode & SPI_MODE_X_MASK);
	if (rx && bus.no_miso)
		sim_broken("a read, though MISO is not wired");

	frame.cycle.spi_hz = hz;
	frame.cycle.blind = bus.no_miso;
	for (i = 0; i < len && (heard || rx); i++) {
		u8 mosi = over_the_wire(tx ? tx[i] : 0, hz, bus.wire_hz);
		u8 miso = heard ? exchange(mosi) : 0xff;

		if (rx)
			miso = over_the_wire(miso, hz, bus.read_hz);
		if (rx)
			rx[i] = !bus.miso_stuck ? miso : bus.miso_stuck == 1 ? 0x00 : 0xff;
		if (len >= IMX_DMA_BYTES && sim_has_habit(HABIT_SPI_IMX_NATIVE))
			frame.open = false;
		if ((i + 1) % IMX_FRAME_BYTES == 0 && sim_has_habit(HABIT_SPI_IMX_BURSTS))
			frame.open = false;
	}

	if (sim_has_habit(HABIT_SPI_DW) || sim_has_habit(HABIT_SPI_IMX_NATIVE))
		frame.open = false;
	if (len >= IMX_DMA_BYTES && sim_has_habit(HABIT_SPI_IMX))
		bus.narrow_bursts += imx_burst(len) < IMX_MAX_BURST / 2;

	bus.dbi_updates += sim_display == &sim_dbi && len == 1 && tx && *tx == DBI_WRITE_MEMORY;
	bus.fastest_hz = max(bus.fastest_hz, hz);
	transfer->effective_speed_hz = sim_has_habit(HABIT_SPI_STM32) ? 0 : hz;
	bus.bytes += len;
	if (bus.fail_after)
		bus.fail_after -= len;
}

static void take_wire_time(unsigned int len, u32 wanted_hz)
{
	unsigned long flags = sim_stop_clock();
	ktime_t ns = div_u64(8ULL * len * NSEC_PER_SEC, real_clock(wanted_hz));

	sim_start_clock(flags);
	if (len < SHORTEST_SLEEPING_TRANSFER) {
		sim_keep_cpu_busy(ns);
		return;
	}

	set_current_state(TASK_UNINTERRUPTIBLE);
	schedule_hrtimeout(&ns, HRTIMER_MODE_REL);
}

static int sim_spi_transfer(struct spi_controller *host, struct spi_device *spi,
			    struct spi_transfer *transfer)
{
	bool fails = bus.fail_after && bus.fail_after <= transfer->len;
	unsigned int len = fails ? bus.fail_after : transfer->len;
	unsigned long flags;

	if (bus.max_transfer && transfer->len > bus.max_transfer)
		return -EMSGSIZE;

	take_wire_time(len, transfer->speed_hz);
	flags = sim_stop_clock();
	deliver(spi, transfer, len);
	sim_start_clock(flags);
	return fails || (transfer->rx_buf && bus.reads_fail) ? -EIO : 0;
}

static void sim_spi_set_cs(struct spi_device *spi, bool level)
{
	if (level && bus.cs_change != CS_CHANGE_IGNORED)
		frame.open = false;
}

static int sim_spi_prepare(struct spi_controller *host, struct spi_message *message)
{
	struct spi_transfer *first = list_first_entry(&message->transfers, struct spi_transfer,
						      transfer_list);

	if (bus.failures) {
		bus.failures -= bus.failures != U32_MAX;
		return -EIO;
	}
	if (bus.max_message && message->frame_length > bus.max_message)
		return -EMSGSIZE;
	if (bus.cs_change == CS_CHANGE_REFUSED && first->cs_change)
		return -EINVAL;
	if (bus.cs_change == CS_CHANGE_IGNORED)
		frame.open = false;

	bus.messages++;
	bus.longest_message = max(bus.longest_message, message->frame_length);
	sim_keep_cpu_busy(bus.message_ns);
	return 0;
}

/* Most hosts have this hook. Here it always says no, as the models get each byte from the CPU. */
static bool sim_spi_can_dma(struct spi_controller *host, struct spi_device *spi,
			    struct spi_transfer *transfer)
{
	return false;
}

static size_t sim_spi_max_transfer(struct spi_device *spi)
{
	return bus.max_transfer ?: SIZE_MAX;
}

static size_t sim_spi_max_message(struct spi_device *spi)
{
	return bus.max_message ?: SIZE_MAX;
}

/* QEMU's -icount shift=1 makes an instruction 2 ns. Idling and the models do not count. */
static int instructions_get(void *unused, u64 *value)
{
	*value = (ktime_get_ns() - get_cpu_idle_time_us(0, NULL) * NSEC_PER_USEC) / 2;
	return 0;
}
DEFINE_DEBUGFS_ATTRIBUTE(instructions_fops, instructions_get, NULL, "%llu\n");

static int dbi_plug(const struct sim_part *part, struct dentry *dir)
{
	return 0;
}

/* A MIPI DBI panel, for the benchmark: it takes any bytes, and the host counts them. */
const struct sim_part sim_dbi = { .name = "dbi", .plug = dbi_plug };

void sim_spi_clear(void)
{
	memset(&bus, 0, sizeof(bus));
}

int sim_spi_init(struct device *dev, struct dentry *dir)
{
	struct spi_controller *host = devm_spi_alloc_host(dev, 0);

	if (!host)
		return -ENOMEM;

	debugfs_create_file_unsafe("instructions", 0444, dir, NULL, &instructions_fops);
	dir = debugfs_create_dir("spi", dir);
	debugfs_create_u32("bytes", 0644, dir, &bus.bytes);
	debugfs_create_u32("messages", 0644, dir, &bus.messages);
	debugfs_create_u32("dbi_updates", 0644, dir, &bus.dbi_updates);
	debugfs_create_u32("longest_message", 0644, dir, &bus.longest_message);
	debugfs_create_u32("fastest_hz", 0644, dir, &bus.fastest_hz);
	debugfs_create_u32("narrow_bursts", 0644, dir, &bus.narrow_bursts);
	debugfs_create_u32("max_transfer", 0644, dir, &bus.max_transfer);
	debugfs_create_u32("max_message", 0644, dir, &bus.max_message);
	debugfs_create_u32("fail_after", 0644, dir, &bus.fail_after);
	debugfs_create_u32("failures", 0644, dir, &bus.failures);
	debugfs_create_u32("reads_fail", 0644, dir, &bus.reads_fail);
	debugfs_create_u32("miso_stuck", 0644, dir, &bus.miso_stuck);
	debugfs_create_u32("no_miso", 0644, dir, &bus.no_miso);
	debugfs_create_u32("only_mode", 0644, dir, &bus.only_mode);
	debugfs_create_u32("wire_hz", 0644, dir, &bus.wire_hz);
	debugfs_create_u32("read_hz", 0644, dir, &bus.read_hz);
	debugfs_create_u32("three_wire", 0644, dir, &bus.three_wire);
	debugfs_create_u32("no_pairs", 0644, dir, &bus.no_pairs);
	debugfs_create_u32("cs_change", 0644, dir, &bus.cs_change);
	debugfs_create_u32("message_ns", 0644, dir, &bus.message_ns);

	device_set_node(&host->dev, of_fwnode_handle(of_get_child_by_name(dev->of_node, "spi")));
	host->bus_num = 0;
	host->num_chipselect = 1;
	host->mode_bits = SPI_CPOL | SPI_CPHA | SPI_3WIRE;
	host->bits_per_word_mask = SPI_BPW_MASK(8);
	host->prepare_message = sim_spi_prepare;
	host->can_dma = sim_spi_can_dma;
	host->set_cs = sim_spi_set_cs;
	host->transfer_one = sim_spi_transfer;
	host->max_transfer_size = sim_spi_max_transfer;
	host->max_message_size = sim_spi_max_message;
	return devm_spi_register_controller(dev, host);
}
