// SPDX-License-Identifier: GPL-2.0
/* Reading a FocalTech controller with the fewest bytes. Nothing is ever written to it. */

#include <linux/interrupt.h>

#include "touch.h"

#define FT5X06_MAX_FRAME	FT5X06_FRAME_SIZE(PKT_MAX_CONTACTS)
/* Some hosts fail at 32 bytes, and do not declare it. */
#define FT5X06_SAFE_READ	31
#define FT5X06_LONG_READ_TRIES	3
#define FT5X06_REREADS		3

static_assert(FT5X06_MAX_FRAME <= sizeof_field(struct pkt, frame));

struct ft5x06 {
	size_t max_read;
	bool no_repeated_start;
	unsigned int long_read_failures;
	unsigned int last_count;
	u32 last_down;
};

static int ft5x06_transfer(struct i2c_client *client, struct i2c_msg *msgs, int count)
{
	int ret = i2c_transfer(client->adapter, msgs, count);

	return ret == count ? 0 : ret < 0 ? ret : -EIO;
}

static int ft5x06_read_pieces(struct pkt *ts, size_t len, size_t piece)
{
	struct ft5x06 *ft = ts->protocol_state;
	struct i2c_client *client = ts->client;
	size_t done;
	int error = 0;

	for (done = 0; done < len && !error; done += piece) {
		u8 reg = FT5X06_REG_TD_STATUS + done;
		struct i2c_msg msgs[] = {
			{ .addr = client->addr, .len = 1, .buf = &reg },
			{ .addr = client->addr, .flags = I2C_M_RD, .len = min(piece, len - done),
			  .buf = &ts->frame[done] },
		};

		if (ft->no_repeated_start)
			error = ft5x06_transfer(client, &msgs[0], 1) ?:
				ft5x06_transfer(client, &msgs[1], 1);
		else
			error = ft5x06_transfer(client, msgs, ARRAY_SIZE(msgs));
	}

	ts->frame_len = error ? 0 : len;
	return error;
}

/* Returns the size of the pieces that the frame came in, or an error. */
static int ft5x06_fetch(struct pkt *ts, size_t len)
{
	struct ft5x06 *ft = ts->protocol_state;
	size_t piece = min(len, ft->max_read);
	int error;

	error = ft5x06_read_pieces(ts, len, piece);
	if (piece <= FT5X06_SAFE_READ)
		return error ?: piece;

	if (!error) {
		ft->long_read_failures = 0;
		return piece;
	}

	error = ft5x06_read_pieces(ts, len, FT5X06_SAFE_READ);
	if (!error && ++ft->long_read_failures == FT5X06_LONG_READ_TRIES) {
		dev_info(&ts->client->dev, "the I2C host fails long reads; keeping to %d bytes\n",
			 FT5X06_SAFE_READ);
		ft->max_read = FT5X06_SAFE_READ;
	}
	return error ?: FT5X06_SAFE_READ;
}

/* In pieces, a hung controller echoes the address of each; make that one echo. */
static void ft5x06_join_echo(u8 *frame, size_t len, size_t piece)
{
	size_t i;

	for (i = 0; i < len; i++)
		if (frame[i] != FT5X06_REG_TD_STATUS + i - i % piece)
			return;
	memset(frame, FT5X06_REG_TD_STATUS, len);
}

/*
 * Guess that the count is what it was. If it has grown, read it all again:
 * the controller does not promise to hold a frame from one transfer to the next.
 */
static int ft5x06_read_frame(struct pkt *ts, struct pkt_report *report, bool *whole)
{
	struct ft5x06 *ft = ts->protocol_state;
	unsigned int records;
	int piece;

	do {
		records = max(ft->last_count, 1U);
		piece = ft5x06_fetch(ts, FT5X06_FRAME_SIZE(records));
		if (piece < 0)
			return piece;
		ft->last_count = ft5x06_count(&ts->sensor, ts->frame[0]);
	} while (ft->last_count > records);

	*whole = piece >= ts->frame_len;
	if (!*whole)
		ft5x06_join_echo(ts->frame, ts->frame_len, piece);
	return ft5x06_decode(&ts->sensor, ts->frame, ts->frame_len, report);
}

static int ft5x06_read(struct pkt *ts, struct pkt_report *report)
{
	struct ft5x06 *ft = ts->protocol_state;
	unsigned int tries;
	bool whole;
	int frame;

	for (tries = 0; tries <= FT5X06_REREADS; tries++) {
		u32 expected = ft->last_down;

		frame = ft5x06_read_frame(ts, report, &whole);
		if (frame != PKT_FRAME_REPORT)
			return frame;

		/* Records that move between two pieces look like fingers that come and go. */
		ft->last_down = report->down;
		if (whole || (report->down == expected && !report->repeated))
			return frame;
	}
	return PKT_FRAME_GARBLED;
}

/* Any frame will do: firmwares fill the ID registers as they please, and PT has none. */
static int ft5x06_greet(struct pkt *ts)
{
	struct pkt_report report;
	int frame;

	guard(mutex)(&ts->lock);
	frame = ft5x06_read(ts, &report);
	return frame == PKT_FRAME_HUNG ? PKT_HUNG : min(frame, 0);
}

static int ft5x06_init(struct pkt *ts)
{
	const struct i2c_adapter_quirks *quirks = ts->client->adapter->quirks;
	struct ft5x06 *ft = ts->protocol_state;

	ft->max_read = FT5X06_MAX_FRAME;
	if (!quirks)
		return 0;

	ft->no_repeated_start = quirks->max_num_msgs == 1 || quirks->flags & I2C_AQ_NO_REP_START;
	ft->max_read = min_not_zero(ft->max_read, (size_t)quirks->max_read_len);
	ft->max_read = min_not_zero(ft->max_read, (size_t)quirks->max_comb_2nd_msg_len);
	return 0;
}

const struct pkt_protocol ft5x06_protocol = {
	.state_size = sizeof(struct ft5x06),
	.reset_ms = 5 + 1,	/* Tris, then Tvdr */
	.ready_ms = 200,	/* Tpon and Trsi */
	.irq_trigger = IRQF_TRIGGER_FALLING,
	.check_ms = 100,
	.init = ft5x06_init,
	.greet = ft5x06_greet,
	.read = ft5x06_read,
};
