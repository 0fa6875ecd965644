// SPDX-License-Identifier: GPL-2.0
/* The board's I2C host. A test can make it fail in the ways that real hosts do. */

#include <linux/delay.h>
#include <linux/i2c.h>
#include <linux/module.h>
#include <linux/of.h>

#include "../sim.h"

#define BYTE_CLOCKS	9
#define USUAL_KHZ	400
#define STM32_DMA_BYTES	22

static struct i2c_adapter_quirks quirks;

static struct {
	u32 khz;		/* 0 for the default speed */
	u32 bytes;		/* on the wire, address bytes included */
	u32 transfers;
	u32 failures;		/* this many transfers get no acknowledge; -1 is for ever */
	u32 lost_reads;		/* this many reads reach the chip, and then fail */
	u32 stall_ms;		/* how long a failure takes */
	u32 hidden_max_read;	/* longer reads fail, though the host does not say so */
} bus;

static int run_message(struct i2c_msg *msg)
{
	bool read = msg->flags & I2C_M_RD;
	int ret;

	if (sim_has_habit(HABIT_I2C_STM32F7) && msg->len >= STM32_DMA_BYTES &&
	    !sim_is_dma_safe(msg->buf))
		sim_broken("I2C buffer is not safe for DMA");

	bus.bytes++;
	if (bus.failures) {
		bus.failures -= bus.failures != U32_MAX;
		return -ENXIO;
	}
	if (!sim_touch || msg->addr != sim_touch->i2c_address)
		return -ENXIO;
	if (read && bus.hidden_max_read && msg->len > bus.hidden_max_read)
		return -EIO;

	ret = read ? sim_touch->i2c_read(msg->buf, msg->len) :
		     sim_touch->i2c_write(msg->buf, msg->len);
	if (ret)
		return ret;
	bus.bytes += msg->len;

	if (read && bus.lost_reads) {
		bus.lost_reads--;
		memset(msg->buf, 0x5a, msg->len);
		return -EIO;
	}
	return 0;
}

static int sim_i2c_xfer(struct i2c_adapter *adapter, struct i2c_msg *msgs, int count)
{
	u32 wire_us, bytes_before = bus.bytes;
	int i, ret = 0;

	scoped_guard(spinlock_irqsave, &sim_lock) {
		bus.transfers++;
		for (i = 0; i < count && !ret; i++)
			ret = run_message(&msgs[i]);
		wire_us = (bus.bytes - bytes_before) * BYTE_CLOCKS * 1000 / (bus.khz ?: USUAL_KHZ);
	}

	usleep_range(wire_us, wire_us + 1);
	if (ret && bus.stall_ms)
		msleep(bus.stall_ms);

	guard(spinlock_irqsave)(&sim_lock);
	if (sim_touch && sim_touch->i2c_stop)
		sim_touch->i2c_stop();
	if (ret == -ENXIO && sim_has_habit(HABIT_I2C_BCM2835))
		return -EREMOTEIO;
	return ret ?: count;
}

static u32 sim_i2c_functionality(struct i2c_adapter *adapter)
{
	return I2C_FUNC_I2C | I2C_FUNC_SMBUS_EMUL;
}

static const struct i2c_algorithm sim_i2c_algorithm = {
	.master_xfer = sim_i2c_xfer,
	.functionality = sim_i2c_functionality,
};

static struct i2c_adapter adapter = {
	.owner = THIS_MODULE,
	.name = "sim-i2c",
	.algo = &sim_i2c_algorithm,
	.quirks = &quirks,
};

void sim_i2c_habits_changed(void)
{
	if (!sim_has_habit(HABIT_I2C_QCOM_CCI))
		memset(&quirks, 0, sizeof(quirks));
	else
		quirks = (struct i2c_adapter_quirks) { .max_read_len = 12, .max_write_len = 11 };
}

void sim_i2c_clear(void)
{
	memset(&bus, 0, sizeof(bus));
}

int sim_i2c_init(struct device *dev, struct dentry *dir)
{
	dir = debugfs_create_dir("i2c", dir);
	debugfs_create_u32("khz", 0644, dir, &bus.khz);
	debugfs_create_u32("bytes", 0644, dir, &bus.bytes);
	debugfs_create_u32("transfers", 0644, dir, &bus.transfers);
	debugfs_create_u32("failures", 0644, dir, &bus.failures);
	debugfs_create_u32("lost_reads", 0644, dir, &bus.lost_reads);
	debugfs_create_u32("stall_ms", 0644, dir, &bus.stall_ms);
	debugfs_create_u32("hidden_max_read", 0644, dir, &bus.hidden_max_read);
	debugfs_create_u16("max_read", 0644, dir, &quirks.max_read_len);

	adapter.dev.parent = dev;
	adapter.dev.of_node = of_get_child_by_name(dev->of_node, "i2c");
	return devm_i2c_add_adapter(dev, &adapter);
}
