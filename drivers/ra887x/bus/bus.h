/* SPDX-License-Identifier: GPL-2.0 */
/* The interface between the core and the bus drivers. A bus driver knows no chip's registers. */
#ifndef RA887X_BUS_H
#define RA887X_BUS_H

#include <linux/mod_devicetable.h>
#include <linux/pm.h>
#include <linux/types.h>

/*
 * A buffer and its registers fit into an SPI message of 4 KiB. With its prefix, it is a
 * whole number of the DMA bursts in spi.c, and so needs only one transfer.
 */
#define RA887X_BUFFER_SIZE	3936

struct ra887x_bus;

/**
 * struct ra887x_bus_ops - the cycles of a bus; @rs is the level of the RS (A0) line
 * @write: one cycle, on the low eight data lines
 * @read: one cycle; @is_status says that it must not wait for the chip to be ready
 * @stream: write the first @len bytes of the buffer, which it may change; on a
 *	wide bus, two a cycle and the first on the low lines
 * @flush: optional: send the writes that wait because of &ra887x_bus.queueing
 * @swap_mode: optional: change between SPI modes 0 and 3; returns the new one
 */
struct ra887x_bus_ops {
	int (*write)(struct ra887x_bus *bus, bool rs, u8 value);
	int (*read)(struct ra887x_bus *bus, bool rs, bool is_status, u16 *value);
	int (*stream)(struct ra887x_bus *bus, bool rs, size_t len);
	int (*flush)(struct ra887x_bus *bus);
	int (*swap_mode)(struct ra887x_bus *bus);
};

/**
 * struct ra887x_speed - the bus speeds that the chip can take in its present state
 * @write_hz: fastest SPI clock for writes
 * @read_hz: fastest SPI clock for reads
 * @cycle_ns: shortest parallel cycle, and shortest rest between two SPI frames
 * @slow: the chip may have no PLL running
 * @heed_wait: obey WAIT#; false until the chip has answered, as the line may be low
 */
struct ra887x_speed {
	u32 write_hz;
	u32 read_hz;
	u32 cycle_ns;
	bool slow;
	bool heed_wait;
};

/**
 * struct ra887x_bus - embedded in each bus driver's own state
 * @dev: the device; its driver data belongs to the core
 * @ops: the cycles
 * @irq: the chip's INT line, if above 0
 * @serial: SPI, where each cycle costs a prefix
 * @wide: 16 data lines
 * @has_wait: the bus is known to heed the chip's WAIT# line
 * @cannot_read: the host has no way to receive
 * @native_cs: the SPI host drives the chip select itself, with no GPIO
 * @max_hz: the board's fastest SPI clock, or 0; the core may lower it
 * @real_hz: the SPI clock that the last transfer really had, or 0 if the host does not say
 * @max_transfer: the most bytes under one SPI chip select; the core may lower it
 * @buffer: RA887X_BUFFER_SIZE bytes for the core to fill
 * @speed: set by the core
 * @queueing: set by the core: the bus may hold writes and streams back until the next
 *	read or flush. The core must not change @buffer until then.
 * @pairs: set by the core: a register's index and its value may share one chip select
 * @batches: set by the core: one message may hold several chip selects
 * @bytes: counts every byte that the bus has carried
 */
struct ra887x_bus {
	struct device *dev;
	const struct ra887x_bus_ops *ops;
	int irq;
	bool serial;
	bool wide;
	bool has_wait;
	bool cannot_read;
	bool native_cs;
	u32 max_hz;
	u32 real_hz;
	size_t max_transfer;
	u8 *buffer;
	struct ra887x_speed speed;
	bool queueing;
	bool pairs;
	bool batches;
	u64 bytes;
};

/* The match data of each compatible */
struct ra887x_variant;
extern const struct ra887x_variant ra887x_wks70wsv016;
extern const struct ra887x_variant ra887x_lt7683;
extern const struct ra887x_variant ra887x_ra8876;
extern const struct ra887x_variant ra887x_ra8875;

/* Everything that this sets up is device-managed, so a bus driver needs no remove hook. */
int ra887x_probe(struct ra887x_bus *bus);
void ra887x_shutdown(struct device *dev);
extern const struct dev_pm_ops ra887x_pm_ops;

#endif
