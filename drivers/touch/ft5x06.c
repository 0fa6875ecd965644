// SPDX-License-Identifier: GPL-2.0
/*
 * I2C access to FocalTech controllers. A frame is a finger count, followed by a
 * 6-byte record for each finger. This file adapts to two differences between chips.
 *
 * Long reads. Some clones return wrong data in a long read, and some I2C hosts
 * limit the length. All can read 4 bytes, so the driver starts with such pieces.
 * When a frame first needs a longer read, the driver reads it both ways, and uses
 * the longer read from then on if the records are equal. For example, the first
 * touch is read as 1 + 4 bytes, and again as 5 bytes. If they agree, each further
 * report of that drag takes one 5-byte transfer.
 *
 * Read-to-clear. On some chips a read clears the count until the next scan. The
 * driver detects this by reading the first frame of a touch twice. On such a chip a
 * count of 0 means "no new scan", so the driver uses the previous count and lets
 * the records show whether the fingers are still down.
 */

#include <linux/bitfield.h>
#include <linux/interrupt.h>
#include <linux/property.h>

#include "touch.h"

#define FT5X06_REG_THRESHOLD	0x80
#define FT5X06_THRESHOLD_TRIES	3
#define FT5X06_MAX_FRAME	FT5X06_FRAME_SIZE(CTP_MAX_CONTACTS)
#define FT5X06_LONG_READ_TRIES	3
#define FT5X06_REREADS		3
/*
 * Limit of read_clear_score. A scan or a lift can happen between two reads, so one
 * test is not enough.
 */
#define FT5X06_MAX_SCORE	3
/* How long the previous count stays valid when a new one is overdue */
#define FT5X06_NO_COUNT_MS	300

static_assert(CTP_MAX_FRAME_SIZE >= FT5X06_MAX_FRAME);

/**
 * struct ft5x06 - what the driver has learned about the chip and the I2C host
 * @no_repeated_start: the host needs a stop between the register address and the read
 * @max_read: length of the longest read that may still be tried
 * @verified_read: length of the longest read that has returned correct data
 * @long_read_failures: failures in a row of a read longer than @verified_read
 * @records: number of records that the last frame needed
 * @count: the previous count, or 0 if its fingers have lifted
 * @counted: the last read found a count above 0
 * @counted_at: when the first read of a scan last found a count above 0
 * @read_clear_score: goes up when a second read finds the count cleared, and down when it
 *	does not. Above 0, the chip is treated as read-to-clear.
 * @recounts: the chip has set the count again for a finger that did not move
 * @scans_without_irq: the chip has set the count without an interrupt
 * @marks_lifts: the chip has changed its records when a finger lifted
 * @irq_without_count: since @counted_at, an interrupt has come with a count of 0
 * @last: the previous scan
 * @threshold: touch threshold from the devicetree, or -1
 * @threshold_tries: attempts left to write @threshold
 */
struct ft5x06 {
	bool no_repeated_start;
	size_t max_read;
	size_t verified_read;
	unsigned int long_read_failures;

	unsigned int records;
	unsigned int count;
	bool counted;
	ktime_t counted_at;
	int read_clear_score;
	bool recounts;
	bool scans_without_irq;
	bool marks_lifts;
	bool irq_without_count;
	struct ctp_scan last;

	int threshold;
	unsigned int threshold_tries;
};

static int ft5x06_transfer(struct i2c_client *client, struct i2c_msg *msgs, int count)
{
	int ret = i2c_transfer(client->adapter, msgs, count);

	if (ret < 0)
		return ret;
	return ret == count ? 0 : -EIO;
}

static int ft5x06_read_at(struct ctp *ts, size_t offset, size_t len)
{
	struct ft5x06 *ft = ts->protocol_state;
	struct i2c_client *client = ts->client;
	u8 reg = FT5X06_REG_TD_STATUS + offset;
	struct i2c_msg msgs[] = {
		{ .addr = client->addr, .len = 1, .buf = &reg },
		{ .addr = client->addr, .flags = I2C_M_RD, .len = len, .buf = &ts->frame[offset] },
	};
	int error;

	if (!ft->no_repeated_start)
		return ft5x06_transfer(client, msgs, ARRAY_SIZE(msgs));

	error = ft5x06_transfer(client, &msgs[0], 1);
	if (error)
		return error;

	return ft5x06_transfer(client, &msgs[1], 1);
}

/*
 * Reads @records records into ts->frame, in transfers of at most @max_piece bytes.
 * @start is 0 to include the count, or 1 to skip it. No transfer ends inside a
 * record, because a position could then get its halves from two scans.
 */
static int ft5x06_read_pieces(struct ctp *ts, size_t start, unsigned int records, size_t max_piece)
{
	size_t len = records ? FT5X06_FRAME_SIZE(records) : 1, end, next;
	int error;

	ts->frame_len = 0;
	for (; start < len; start = next) {
		/* Take the count if it is due, and then as many records as fit. */
		end = start ?: 1;
		for (next = end; next < len && next + FT5X06_RECORD_USED - start <= max_piece;
		     next += FT5X06_RECORD_SIZE)
			end = next + FT5X06_RECORD_USED;

		error = ft5x06_read_at(ts, start, end - start);
		if (error)
			return error;
	}
	ts->frame_len = len;
	return 0;
}

/*
 * Reads and decodes one frame. It first reads as many records as the last frame
 * had, and reads them again if there are more now. If the chip's count is 0,
 * @cached_count is used instead. Sets @one_transfer if one transfer was enough.
 *
 * Returns an enum ctp_frame or a negative errno.
 */
static int ft5x06_fetch(struct ctp *ts, size_t max_piece, unsigned int cached_count,
			struct ctp_scan *scan, bool *one_transfer)
{
	struct ft5x06 *ft = ts->protocol_state;
	unsigned int min_records = max_piece > FT5X06_RECORD_USED ? 1 : 0;
	unsigned int records = max3(ft->records, cached_count, min_records);
	int ret;

	ret = ft5x06_read_pieces(ts, 0, records, max_piece);
	if (ret)
		return ret;

	*one_transfer = ts->frame_len <= max_piece;
	ft->counted = FIELD_GET(FT5X06_COUNT, ts->frame[0]);
	if (!ft->counted && cached_count) {
		ts->frame[0] = cached_count;
		ret = ft5x06_decode(&ts->sensor, ts->frame, ts->frame_len, scan);
		scan->missing = 0;
		return ret;
	}

	for (;;) {
		ft->records = ft5x06_records_needed(&ts->sensor, ts->frame, ts->frame_len);
		if (ft->records <= records)
			return ft5x06_decode(&ts->sensor, ts->frame, ts->frame_len, scan);

		*one_transfer = false;
		records = ft->records;
		ret = ft5x06_read_pieces(ts, 1, records, max_piece);
		if (ret)
			return ret;
	}
}

/* Returns the IDs that are down, as a 4-bit counter for each ID. 0 means no finger. */
static u64 ft5x06_id_set(const struct ctp_scan *scan)
{
	unsigned int i;
	u64 ids = 0;

	for (i = 0; i < scan->count; i++)
		if (ctp_record_is_down(&scan->records[i]))
			ids += BIT_ULL(4 * scan->records[i].id);
	return ids;
}

/* Returns true if both scans have the same fingers down, at the same positions. */
static bool ft5x06_same_fingers(const struct ctp_scan *a, const struct ctp_scan *b)
{
	unsigned int i;

	for (i = 0; i < a->count; i++)
		if (ctp_record_is_down(&a->records[i]) && !ctp_scan_has(b, &a->records[i]))
			return false;
	return ft5x06_id_set(a) == ft5x06_id_set(b);
}

/* Returns the length of a longer read to verify with this frame, or 0 for none. */
static size_t ft5x06_trial_length(const struct ctp *ts, const struct ctp_scan *scan)
{
	const struct ft5x06 *ft = ts->protocol_state;
	unsigned int i, down = 0;
	size_t len;

	/* The last bytes can be verified only if they belong to a finger that is down. */
	for (i = 0; i < scan->count; i++)
		down += ctp_record_is_down(&scan->records[i]);
	if (!down || !ft->records || down != FIELD_GET(FT5X06_COUNT, ts->frame[0]))
		return 0;

	len = min_t(size_t, FT5X06_FRAME_SIZE(ft->records), ft->max_read);
	return len > ft->verified_read ? len : 0;
}

/* Halves the longest read to try after several failures in a row. */
static void ft5x06_long_read_failed(struct ctp *ts, size_t len)
{
	struct ft5x06 *ft = ts->protocol_state;

	if (++ft->long_read_failures < FT5X06_LONG_READ_TRIES)
		return;

	dev_info(&ts->client->dev, "a read of %zu bytes fails or is wrong; using shorter ones\n",
		 len);
	ft->max_read = max(len / 2, ft->verified_read);
	ft->long_read_failures = 0;
}

/* Reads the frame of @scan again into @again, and verifies a longer read if one is due. */
static int ft5x06_fetch_again(struct ctp *ts, unsigned int count, const struct ctp_scan *scan,
			      struct ctp_scan *again)
{
	struct ft5x06 *ft = ts->protocol_state;
	size_t len = ft5x06_trial_length(ts, scan);
	unsigned int records = ft->records;
	bool one_transfer;
	int frame;

	if (len) {
		frame = ft5x06_fetch(ts, len, count, again, &one_transfer);
		if (frame == CTP_FRAME_SCAN && ft5x06_same_fingers(again, scan)) {
			ft->verified_read = len;
			ft->long_read_failures = 0;
			return frame;
		}
		ft->records = records;
	}

	/* Blame the long read only if short reads show that the fingers did not move. */
	frame = ft5x06_fetch(ts, ft->verified_read, count, again, &one_transfer);
	if (len && frame == CTP_FRAME_SCAN && ft5x06_same_fingers(again, scan))
		ft5x06_long_read_failed(ts, len);
	return frame;
}

/*
 * Reads until two reads in a row have the same IDs, and updates read_clear_score.
 * The chip may reorder its records between two transfers, which would look like
 * fingers that lift and touch down.
 */
static int ft5x06_read_until_stable(struct ctp *ts, struct ctp_scan *scan)
{
	struct ft5x06 *ft = ts->protocol_state;
	struct ctp_scan before;
	unsigned int tries;
	int frame;

	for (tries = 0; tries < FT5X06_REREADS; tries++) {
		bool was_counted = ft->counted;

		before = *scan;
		frame = ft5x06_fetch_again(ts, FIELD_GET(FT5X06_COUNT, ts->frame[0]), &before,
					   scan);
		if (frame != CTP_FRAME_SCAN)
			return frame;

		if (was_counted && ft5x06_id_set(scan) && ft5x06_same_fingers(scan, &before))
			ft->read_clear_score = clamp(ft->read_clear_score + (ft->counted ? -1 : 1),
						     -FT5X06_MAX_SCORE, FT5X06_MAX_SCORE);
		if (ft5x06_id_set(scan) == ft5x06_id_set(&before))
			return frame;
	}
	return CTP_FRAME_INVALID;
}

static bool ft5x06_needs_second_read(const struct ctp *ts, const struct ctp_scan *scan,
				     bool one_transfer)
{
	const struct ft5x06 *ft = ts->protocol_state;
	u64 ids = ft5x06_id_set(scan), last_ids = ft5x06_id_set(&ft->last);

	if (!FIELD_GET(FT5X06_COUNT, ts->frame[0]))
		return false;
	/* A touch has begun, and it is not yet certain whether a read clears the count. */
	if (ids && !last_ids && abs(ft->read_clear_score) < FT5X06_MAX_SCORE)
		return true;
	if (ft5x06_trial_length(ts, scan))
		return true;
	/* The IDs have changed, but the pieces may come from different scans. */
	return !one_transfer && ids != last_ids;
}

/*
 * Returns the count to use if the chip's is 0: the previous one on a read-to-clear
 * chip, otherwise 0. Some chips leave their records unchanged at a lift, so the
 * previous count expires if the chip should have set a new one by now.
 */
static unsigned int ft5x06_cached_count(const struct ft5x06 *ft)
{
	bool count_is_due = ft->recounts || ft->irq_without_count;
	bool lift_may_hide = ft->scans_without_irq && !ft->marks_lifts;

	if (ft->read_clear_score <= 0)
		return 0;
	if ((count_is_due || lift_may_hide) &&
	    ktime_ms_delta(ktime_get(), ft->counted_at) > FT5X06_NO_COUNT_MS)
		return 0;
	return ft->count;
}

/* Records when this chip sets its count, for ft5x06_cached_count(). */
static void ft5x06_learn_from_count(struct ctp *ts, const struct ctp_scan *scan)
{
	struct ft5x06 *ft = ts->protocol_state;

	if (!ft->counted) {
		ft->irq_without_count |= !!ts->scan_irq_time;
		ft->marks_lifts |= !ft5x06_id_set(scan) && ft5x06_cached_count(ft);
		return;
	}

	ft->counted_at = ktime_get();
	ft->irq_without_count = false;
	ft->scans_without_irq |= !ts->scan_irq_time && ft->count;
	ft->recounts |= ft5x06_id_set(scan) && ft5x06_same_fingers(scan, &ft->last);
}

/* Called after a start and after a failed read, because the chip may have reset itself. */
static void ft5x06_request_threshold(struct ft5x06 *ft)
{
	ft->threshold_tries = ft->threshold < 0 ? 0 : FT5X06_THRESHOLD_TRIES;
}

/*
 * Called just after a read, when even a chip that sleeps is awake. This is the only
 * register that the driver writes.
 */
static void ft5x06_write_threshold(struct ctp *ts)
{
	struct ft5x06 *ft = ts->protocol_state;
	int error;

	if (!ft->threshold_tries)
		return;

	error = i2c_smbus_write_byte_data(ts->client, FT5X06_REG_THRESHOLD, ft->threshold);
	if (!error)
		ft->threshold_tries = 0;
	else if (!--ft->threshold_tries)
		dev_warn_ratelimited(&ts->client->dev, "cannot write threshold: %pe\n",
				     ERR_PTR(error));
}

static int ft5x06_read(struct ctp *ts, struct ctp_scan *scan)
{
	struct ft5x06 *ft = ts->protocol_state;
	bool one_transfer;
	int frame;

	frame = ft5x06_fetch(ts, ft->verified_read, ft5x06_cached_count(ft), scan, &one_transfer);
	if (frame == CTP_FRAME_SCAN) {
		ft5x06_learn_from_count(ts, scan);
		if (ft5x06_needs_second_read(ts, scan, one_transfer))
			frame = ft5x06_read_until_stable(ts, scan);
	}

	if (frame == CTP_FRAME_SCAN) {
		ft->last = *scan;
		ft->count = ft5x06_id_set(scan) ? FIELD_GET(FT5X06_COUNT, ts->frame[0]) : 0;
	}
	if (frame == CTP_FRAME_SCAN || frame == CTP_FRAME_INVALID)
		ft5x06_write_threshold(ts);
	else
		ft5x06_request_threshold(ft);
	return frame;
}

/*
 * Does not check the ID registers: their values depend on the firmware, and the
 * PT804870G has none. The first read of a frame shows that the chip is there.
 */
static int ft5x06_start(struct ctp *ts)
{
	struct ft5x06 *ft = ts->protocol_state;

	guard(mutex)(&ts->lock);
	ft5x06_request_threshold(ft);
	return 0;
}

static int ft5x06_parse_threshold(struct ctp *ts)
{
	struct ft5x06 *ft = ts->protocol_state;
	struct device *dev = &ts->client->dev;
	u32 threshold;

	ft->threshold = -1;
	if (!device_property_present(dev, "threshold"))
		return 0;

	if (device_property_read_u32(dev, "threshold", &threshold))
		return dev_err_probe(dev, -EINVAL, "threshold is not a number\n");
	if (threshold > U8_MAX)
		return dev_err_probe(dev, -EINVAL, "threshold is %u, allowed 0 to %u\n", threshold,
				     U8_MAX);

	ft->threshold = threshold;
	return 0;
}

static int ft5x06_init(struct ctp *ts)
{
	const struct i2c_adapter_quirks *quirks = ts->client->adapter->quirks;
	struct ft5x06 *ft = ts->protocol_state;

	/* A pulse on INT may end before the GPIO expander has been read. */
	ts->may_miss_irqs = ts->irq_is_nested;

	ft->verified_read = FT5X06_RECORD_USED;
	ft->max_read = FT5X06_MAX_FRAME;
	if (quirks) {
		ft->no_repeated_start = quirks->max_num_msgs == 1 ||
					quirks->flags & I2C_AQ_NO_REP_START;
		ft->max_read = min_not_zero(ft->max_read, (size_t)quirks->max_read_len);
		ft->max_read = min_not_zero(ft->max_read, (size_t)quirks->max_comb_2nd_msg_len);
	}
	if (ft->max_read < FT5X06_RECORD_USED)
		return dev_err_probe(&ts->client->dev, -EOPNOTSUPP,
				     "the I2C host reads %zu bytes at once, needed %d\n",
				     ft->max_read, FT5X06_RECORD_USED);

	return ft5x06_parse_threshold(ts);
}

const struct ctp_protocol ft5x06_protocol = {
	.state_size = sizeof(struct ft5x06),
	.reset_ms = 5 + 1,	/* Tris, then Tvdr */
	.ready_ms = 200,	/* Tpon and Trsi */
	.irq_trigger = IRQF_TRIGGER_FALLING,
	.poll_ms = 16,
	.watchdog_ms = 100,
	.naks_when_idle = true,
	.init = ft5x06_init,
	.start = ft5x06_start,
	.read = ft5x06_read,
};
