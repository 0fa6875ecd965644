// SPDX-License-Identifier: GPL-2.0
/*
 * I2C access to the EETI EXC81W32.
 *
 * The controller queues its frames, and holds INT low while one is waiting. A read
 * while INT is high can hang it. So the driver reads only when it knows that a
 * frame is waiting, and always reads the whole frame.
 *
 * The level interrupt normally gives that knowledge. But a GPIO expander can lose
 * an interrupt, and INT then stays low for ever. With irq-gpios, the driver sees
 * this on the pin. Without, it sends a query every 200 ms. If no interrupt has
 * delivered the reply after 190 ms, the reply must be in the queue, so it is safe
 * to read.
 */

#include <linux/delay.h>
#include <linux/gpio/consumer.h>
#include <linux/interrupt.h>
#include <linux/irq.h>
#include <linux/sysfs.h>

#include "touch.h"

#define EXC81W32_REG_INPUT	0x0027
#define EXC81W32_REG_OUTPUT	0x0067
#define EXC81W32_QUERY_FIRMWARE	'D'
#define EXC81W32_QUERY_MODEL	'E'
#define EXC81W32_QUERY_TYPE	'F'
#define EXC81W32_REPLY_MS	1000
/* A reply that has not been delivered after this time must be waiting in the queue. */
#define EXC81W32_OVERDUE_MS	190
/* The controller is lost after this many unanswered pings, before the fingers time out. */
#define EXC81W32_MAX_PINGS	2
#define EXC81W32_MAX_DRAIN	16
/* INT is high for about 320 us between two frames. */
#define EXC81W32_GAP_US		1000

struct exc81w32_query {
	__le16 reg;
	struct exc81w32_frame frame;
} __packed;

/**
 * struct exc81w32 - private state of the protocol
 * @decoder: state of the decoder
 * @query: buffer for queries; allocated separately because some I2C hosts map it for DMA
 * @irq_gpio: the INT pin, or NULL
 * @replied: completed when the reply to @wanted_reply has been read
 * @wanted_reply: command that exc81w32_query_text() is waiting for, or 0
 * @unanswered_pings: pings sent since the last frame was received
 * @pings: counter that chooses the command of the next ping
 * @last_query: command of the last query
 * @query_time: when @last_query was sent, or 0 if no reply is outstanding
 * @frame_unread: a read failed before it removed its frame from the queue
 * @model: text for sysfs
 * @firmware: text for sysfs
 */
struct exc81w32 {
	struct exc81w32_decoder decoder;
	struct exc81w32_query *query;
	struct gpio_desc *irq_gpio;
	struct completion replied;
	u8 wanted_reply;
	unsigned int unanswered_pings;
	unsigned int pings;
	u8 last_query;
	ktime_t query_time;
	bool frame_unread;
	char model[EXC81W32_TEXT_SIZE];
	char firmware[EXC81W32_TEXT_SIZE];
};

static int exc81w32_send(struct ctp *ts, const void *data, int len)
{
	int ret = i2c_master_send(ts->client, data, len);

	if (ret < 0)
		return ret;
	return ret == len ? 0 : -EIO;
}

static int exc81w32_send_query(struct ctp *ts, u8 command)
{
	struct exc81w32 *exc = ts->protocol_state;
	int error;

	*exc->query = (struct exc81w32_query) {
		.reg = cpu_to_le16(EXC81W32_REG_OUTPUT),
		.frame = {
			.length = cpu_to_le16(EXC81W32_FRAME_SIZE),
			.report_id = EXC81W32_REPORT_VENDOR,
			.count = 1,
			.command = command,
		},
	};

	error = exc81w32_send(ts, exc->query, sizeof(*exc->query));
	if (error)
		return error;

	exc->last_query = command;
	exc->query_time = ktime_get();
	return 0;
}

static void exc81w32_handle_reply(struct exc81w32 *exc, const struct exc81w32_frame *frame)
{
	if (frame->command == exc->last_query)
		exc->query_time = 0;
	if (!exc->wanted_reply || frame->command != exc->wanted_reply)
		return;

	exc81w32_reply_text(frame, exc->wanted_reply == EXC81W32_QUERY_MODEL ? exc->model :
									  exc->firmware);
	exc->wanted_reply = 0;
	complete(&exc->replied);
}

static int exc81w32_has_frame(struct ctp *ts)
{
	struct exc81w32 *exc = ts->protocol_state;

	if (exc->irq_gpio)
		return gpiod_get_value_cansleep(exc->irq_gpio);
	if (!ts->may_miss_irqs)
		return false;
	if (exc->frame_unread)
		return true;
	return exc->query_time &&
	       ktime_ms_delta(ktime_get(), exc->query_time) >= EXC81W32_OVERDUE_MS;
}

static int exc81w32_fetch(struct ctp *ts)
{
	const __le16 reg = cpu_to_le16(EXC81W32_REG_INPUT);
	struct exc81w32 *exc = ts->protocol_state;
	int ret;

	ts->frame_len = 0;
	ret = exc81w32_send(ts, &reg, sizeof(reg));
	exc->frame_unread = ret;
	if (ret)
		return ret;

	ret = i2c_master_recv(ts->client, ts->frame, EXC81W32_FRAME_SIZE);
	if (ret != EXC81W32_FRAME_SIZE) {
		/* The failed read may have removed the reply from the queue. */
		exc->query_time = 0;
		return ret < 0 ? ret : -EIO;
	}

	ts->frame_len = EXC81W32_FRAME_SIZE;
	return 0;
}

static int exc81w32_read(struct ctp *ts, struct ctp_scan *scan)
{
	const struct exc81w32_frame *frame = (const void *)ts->frame;
	struct exc81w32 *exc = ts->protocol_state;
	int ret;

	/*
	 * Check the pin if possible. Some hosts latch the level while the interrupt
	 * is masked, and so interrupt once too often.
	 */
	if (exc->irq_gpio) {
		ret = exc81w32_has_frame(ts);
		if (ret < 0)
			return ret;
		if (!ret)
			return CTP_FRAME_NONE;
	}

	ret = exc81w32_fetch(ts);
	if (ret)
		return ret;

	if (le16_to_cpu(frame->length) == EXC81W32_NO_FRAME)
		exc->query_time = 0;
	else
		exc->unanswered_pings = 0;

	ret = exc81w32_decode(&exc->decoder, &ts->sensor, frame, scan);
	if (ret == CTP_FRAME_REPLY)
		exc81w32_handle_reply(exc, frame);
	return ret;
}

/* Reads waiting frames that will cause no interrupt, such as the reset announcement. */
static void exc81w32_drain_frames(struct ctp *ts)
{
	unsigned int i;

	guard(mutex)(&ts->lock);
	for (i = 0; i < EXC81W32_MAX_DRAIN && exc81w32_has_frame(ts) > 0; i++) {
		if (ctp_read(ts) < 0)
			break;
		fsleep(EXC81W32_GAP_US);
	}
}

/*
 * Sends a query and waits for its reply. Touch frames may be queued before the
 * reply, so the interrupt thread does the reading. Returns a status.
 */
static int exc81w32_query_text(struct ctp *ts, u8 command)
{
	unsigned long slice = msecs_to_jiffies(EXC81W32_OVERDUE_MS) + 1;
	struct exc81w32 *exc = ts->protocol_state;
	unsigned int ms;
	int error;

	scoped_guard(mutex, &ts->lock) {
		reinit_completion(&exc->replied);
		exc->wanted_reply = command;
		error = exc81w32_send_query(ts, command);
	}
	if (error)
		return error;

	for (ms = 0; ms < EXC81W32_REPLY_MS; ms += jiffies_to_msecs(slice)) {
		if (wait_for_completion_timeout(&exc->replied, slice))
			return 0;
		if (ts->irq_is_nested)
			exc81w32_drain_frames(ts);
	}
	return completion_done(&exc->replied) ? 0 : CTP_FAULT_NO_IRQ;
}

static int exc81w32_start(struct ctp *ts)
{
	struct exc81w32 *exc = ts->protocol_state;
	int status;

	scoped_guard(mutex, &ts->lock) {
		exc->query_time = 0;
		exc->frame_unread = false;
	}
	exc81w32_drain_frames(ts);
	status = exc81w32_query_text(ts, EXC81W32_QUERY_MODEL);
	if (status)
		return status;

	/* Ignore a failure: a controller in its boot loader does not answer this. */
	exc81w32_query_text(ts, EXC81W32_QUERY_FIRMWARE);
	return 0;
}

/* A finger that does not move causes no frames, so check that the controller is alive. */
static int exc81w32_ping(struct ctp *ts)
{
	struct exc81w32 *exc = ts->protocol_state;
	u8 command = EXC81W32_QUERY_MODEL;
	int error;

	if (exc->unanswered_pings >= EXC81W32_MAX_PINGS)
		return CTP_FAULT_NO_IRQ;

	/*
	 * After a bus fault, old replies may be queued before the new one. If one
	 * of them were taken for the new reply, the driver would stop reading too
	 * early. To tell them apart, mix two commands in an order that never
	 * repeats: the parity of a counter.
	 */
	if (ts->may_miss_irqs && hweight32(++exc->pings) % 2)
		command = EXC81W32_QUERY_TYPE;

	error = exc81w32_send_query(ts, command);
	if (!error)
		exc->unanswered_pings++;
	return error;
}

static bool exc81w32_host_fits_frames(const struct i2c_adapter_quirks *quirks)
{
	if (!quirks)
		return true;
	if (quirks->max_read_len && quirks->max_read_len < EXC81W32_FRAME_SIZE)
		return false;
	return !quirks->max_write_len || quirks->max_write_len >= sizeof(struct exc81w32_query);
}

static int exc81w32_init(struct ctp *ts)
{
	struct exc81w32 *exc = ts->protocol_state;
	struct device *dev = &ts->client->dev;

	init_completion(&exc->replied);
	exc->query = devm_kzalloc(dev, sizeof(*exc->query), GFP_KERNEL);
	if (!exc->query)
		return -ENOMEM;

	if (ts->client->irq <= 0)
		return dev_err_probe(dev, -EINVAL,
				     "interrupts is required: polling can hang an EXC81W32\n");

	if (irq_get_trigger_type(ts->client->irq) & IRQ_TYPE_EDGE_BOTH)
		return dev_err_probe(dev, -EINVAL,
				     "the interrupt is edge-triggered, an EXC81W32 needs IRQ_TYPE_LEVEL_LOW\n");

	if (!exc81w32_host_fits_frames(ts->client->adapter->quirks))
		return dev_err_probe(dev, -EOPNOTSUPP,
				     "the I2C host cannot read %d bytes and write %zu at once, as an EXC81W32 needs; use i2c-gpio or USB\n",
				     EXC81W32_FRAME_SIZE, sizeof(struct exc81w32_query));

	exc->irq_gpio = devm_gpiod_get_optional(dev, "irq", GPIOD_IN);
	if (IS_ERR(exc->irq_gpio))
		return dev_err_probe(dev, PTR_ERR(exc->irq_gpio), "cannot get irq-gpios\n");

	ts->may_miss_irqs = ts->irq_is_nested && !exc->irq_gpio;
	if (ts->may_miss_irqs)
		dev_warn(dev, "the interrupt is on a GPIO expander, so touches may come late: add irq-gpios\n");
	return 0;
}

/* No datasheet gives the reset times. They are those of EETI's own driver. */
const struct ctp_protocol exc81w32_protocol = {
	.state_size = sizeof(struct exc81w32),
	.reset_ms = 10,
	.ready_ms = 100,
	.irq_trigger = IRQF_TRIGGER_LOW,
	.poll_ms = 2,
	.watchdog_ms = 200,
	.init = exc81w32_init,
	.start = exc81w32_start,
	.read = exc81w32_read,
	.has_frame = exc81w32_has_frame,
	.ping = exc81w32_ping,
};

static ssize_t model_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct ctp *ts = dev_get_drvdata(dev);
	struct exc81w32 *exc = ts->protocol_state;

	guard(mutex)(&ts->lock);
	return sysfs_emit(buf, "%s\n", exc->model);
}
static DEVICE_ATTR_RO(model);

static ssize_t fw_version_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct ctp *ts = dev_get_drvdata(dev);
	struct exc81w32 *exc = ts->protocol_state;

	guard(mutex)(&ts->lock);
	return sysfs_emit(buf, "%s\n", exc->firmware);
}
static DEVICE_ATTR_RO(fw_version);

static struct attribute *exc81w32_attrs[] = {
	&dev_attr_model.attr,
	&dev_attr_fw_version.attr,
	NULL
};

static umode_t exc81w32_attr_mode(struct kobject *kobj, struct attribute *attr, int index)
{
	struct ctp *ts = dev_get_drvdata(kobj_to_dev(kobj));

	return ts->protocol == &exc81w32_protocol ? attr->mode : 0;
}

const struct attribute_group exc81w32_group = {
	.attrs = exc81w32_attrs,
	.is_visible = exc81w32_attr_mode,
};
