// SPDX-License-Identifier: GPL-2.0
/*
 * EETI's EXC81W32. The module's datasheet gives only the chip's name, so this
 * model follows bus captures and report descriptors of other EETI chips.
 */

#include <linux/hex.h>
#include <linux/unaligned.h>

#include "touch.h"

#define FRAME_SIZE	66
#define QUEUE_DEPTH	8
#define PANEL_WIDTH	1024
#define PANEL_HEIGHT	600

static struct {
	u8 queue[QUEUE_DEPTH][FRAME_SIZE];
	unsigned int queued;
	bool pointer_set, frame_taken, in_gap;
	struct hrtimer gap_timer;
	struct fingers reported, wanted;
	bool scan_waits;
	u8 text[FRAME_SIZE];

	u32 range_x, range_y;
	u32 hung;	/* until reset: acknowledges, and keeps INT high */
} exc;

static void update_int(void)
{
	sim_pin_drive(PIN_CTP_INT, !exc.queued || exc.in_gap || exc.hung);
}

static u8 *new_frame(u8 report)
{
	u8 *frame = exc.queue[min(exc.queued, QUEUE_DEPTH - 1U)];

	exc.queued += exc.queued < QUEUE_DEPTH;
	memset(frame, 0, FRAME_SIZE);
	frame[0] = FRAME_SIZE;
	frame[2] = report;
	return frame;
}

/* The middle of the pixel, in the controller's units */
static u16 to_units(u32 pixel, u32 pixels, u32 range)
{
	return (2 * pixel + 1) * range / (2 * pixels);
}

/* In the order of their IDs. A finger that has lifted is listed once more, and counted. */
static void queue_report(void)
{
	u32 lifted = exc.reported.down & ~exc.wanted.down;
	u32 scan_time = div_u64(ktime_get_ns(), 100 * NSEC_PER_USEC);
	unsigned int id, listed = 0;
	u32 down = exc.wanted.down;
	u8 *frame = NULL;

	/* A report has room for ten; new fingers wait for the next report. */
	exc.scan_waits = hweight32(down | lifted) > 10;
	if (exc.scan_waits)
		down &= exc.reported.down;

	for (id = 0; id < FINGER_IDS; id++) {
		const struct fingers *from = down & BIT(id) ? &exc.wanted : &exc.reported;
		u8 *record;

		if (!((down | lifted) & BIT(id)))
			continue;
		if (listed % 5 == 0) {
			frame = new_frame(0x18);
			frame[3] = listed ? 0 : hweight32(down | lifted);
			put_unaligned_le32(scan_time, &frame[54]);
		}
		record = &frame[4 + 10 * (listed++ % 5)];
		record[0] = !!(down & BIT(id));
		record[1] = id;
		put_unaligned_le16(to_units(from->at[id].x, PANEL_WIDTH, exc.range_x), &record[2]);
		put_unaligned_le16(to_units(from->at[id].y, PANEL_HEIGHT, exc.range_y), &record[4]);
		put_unaligned_le32(0x01230456, &record[6]);	/* padding, but not zero */
	}

	exc.reported = exc.wanted;
	exc.reported.down = down;
}

static void exc_scan(const struct fingers *fingers)
{
	exc.wanted = *fingers;
	exc.scan_waits = true;
	if (!exc.queued)
		queue_report();
	update_int();
}

/* The last byte fills the rest of the frame. */
static void exc_raw(const u8 *bytes, unsigned int len)
{
	u8 *frame = new_frame(0);

	memset(frame, bytes[len - 1], FRAME_SIZE);
	memcpy(frame, bytes, len);
	exc.scan_waits = false;
	update_int();
}

static enum hrtimer_restart end_gap(struct hrtimer *timer)
{
	guard(spinlock_irqsave)(&sim_lock);
	exc.in_gap = false;
	if (!exc.queued && exc.scan_waits)
		queue_report();
	update_int();
	return HRTIMER_NORESTART;
}

static void exc_stop(void)
{
	exc.queued = 0;
	exc.reported.down = 0;
	exc.scan_waits = false;
	exc.pointer_set = false;
	exc.frame_taken = false;
	exc.hung = 0;
	update_int();
}

/* A length of 0 announces the reset. */
static void exc_start(void)
{
	new_frame(0)[0] = 0;
	update_int();
}

static void answer_query(u8 command)
{
	const char *text = command == 'E' ? "Orion_0183_1019" : command == 'D' ? "8001280G" :
			   command == 'F' ? "PCAP81X32 Series" : "\x02";
	u8 *frame = new_frame(0x03);

	/* The text has no terminator, and the bytes after it are not zero. */
	if (command != 0x39)
		memset(&frame[4], '#', FRAME_SIZE - 4);
	frame[3] = 1 + strlen(text);
	frame[4] = command;
	memcpy(&frame[5], text, strlen(text));

	if (command == 'E' && exc.text[0])
		memcpy(&frame[3], exc.text, FRAME_SIZE - 3);
}

static int exc_write(const u8 *data, unsigned int len)
{
	static const u8 query[] = { 0x67, 0x00, 0x42, 0x00, 0x03 };

	if (!touch_acknowledges())
		return -ENXIO;

	if (len == 2 && data[0] == 0x27 && data[1] == 0x00)
		exc.pointer_set = true;
	else if (len == 68 && !memcmp(data, query, sizeof(query)) && data[5])
		answer_query(data[6]);
	else
		sim_broken("touch: unknown write of %u bytes", len);
	return 0;
}

static int exc_read(u8 *data, unsigned int len)
{
	if (!touch_acknowledges())
		return -ENXIO;

	if (len != FRAME_SIZE)
		sim_broken("touch: read of %u bytes, not a whole frame", len);
	if (!exc.pointer_set)
		sim_broken("touch: read without 27 00 before it");
	if (sim_pin(PIN_CTP_INT))
		sim_broken("touch: read while INT is high");
	exc.pointer_set = false;

	memset(data, 0xff, len);
	if (!exc.queued || exc.in_gap || exc.hung)
		return 0;

	memcpy(data, exc.queue[0], min_t(unsigned int, len, FRAME_SIZE));
	exc.frame_taken = true;
	return 0;
}

/* INT rises after each frame, and stays high for 320 us before the next. */
static void exc_bus_stop(void)
{
	if (exc.frame_taken) {
		exc.frame_taken = false;
		memmove(exc.queue[0], exc.queue[1], --exc.queued * FRAME_SIZE);
		exc.in_gap = true;
		hrtimer_start(&exc.gap_timer, 320 * NSEC_PER_USEC, HRTIMER_MODE_REL);
	}
	update_int();
}

/* Hex bytes that replace the reply to the model query, from its length byte on */
static int set_model_reply(char *text)
{
	return hex2bin(exc.text, text, min(strlen(text) / 2, sizeof(exc.text)));
}

static const struct touch_chip exc_chip = {
	.reset_after_power_us = 10000,
	.reset_pulse_us = 10000,
	.boot_ms = 100,
	.scan_us = 10000,
	.stop = exc_stop,
	.start = exc_start,
	.scan = exc_scan,
	.raw = exc_raw,
};

static int exc_plug(const struct sim_part *part, struct dentry *dir)
{
	memset(&exc, 0, sizeof(exc));
	exc.range_x = 16384;
	exc.range_y = 16384;
	hrtimer_setup(&exc.gap_timer, end_gap, CLOCK_MONOTONIC, HRTIMER_MODE_REL);
	touch_plug(&exc_chip, dir);

	debugfs_create_u32("hung", 0644, dir, &exc.hung);
	debugfs_create_u32("range_x", 0644, dir, &exc.range_x);
	debugfs_create_u32("range_y", 0644, dir, &exc.range_y);
	sim_command_file("model_reply", dir, set_model_reply);
	return 0;
}

static void exc_unplug(void)
{
	touch_unplug();
	hrtimer_cancel(&exc.gap_timer);
}

const struct sim_part sim_jt_touch = {
	.name = "jt",
	.plug = exc_plug,
	.unplug = exc_unplug,
	.pin_changed = touch_pin_changed,
	.is_active = touch_is_active,
	.i2c_address = 0x2a,
	.i2c_write = exc_write,
	.i2c_read = exc_read,
	.i2c_stop = exc_bus_stop,
};
