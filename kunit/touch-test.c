// SPDX-License-Identifier: GPL-2.0
/* The two touch decoders, and the tracker behind them. */

#include <kunit/test.h>
#include <linux/module.h>
#include <linux/slab.h>
#include <linux/unaligned.h>

#include "../drivers/touch/decode.h"
#include "random.h"

#define ROUNDS 3000

static const struct ctp_sensor pt = { .max = { 799, 479 }, .contacts = 10, .y_first = true };
static const struct ctp_sensor x_first = { .max = { 1023, 599 }, .contacts = 5 };
static const struct ctp_sensor jt = { .max = { 16383, 16383 }, .contacts = 10 };

/* Returns in @report the result of @scan when no finger was down before it. */
static noinline void track_first(const struct ctp_sensor *sensor, const struct ctp_scan *scan,
				 struct ctp_report *report)
{
	struct ctp_tracker tracker = {};

	ctp_track(&tracker, sensor, scan, CTP_SCAN_FROM_IRQ, report);
}

static enum ctp_frame ft_decode(const struct ctp_sensor *sensor, const u8 *bytes, size_t len,
				struct ctp_report *report)
{
	struct ctp_scan scan;
	enum ctp_frame frame = ft5x06_decode(sensor, bytes, len, &scan);

	track_first(sensor, &scan, report);
	return frame;
}

#define DECODE_FT(sensor, report, ...) ({			\
	const u8 bytes_[] = { __VA_ARGS__ };			\
	ft_decode(sensor, bytes_, sizeof(bytes_), report);	\
})

static void expect_at(struct kunit *test, const struct ctp_report *report, unsigned int id, u16 x,
		      u16 y)
{
	KUNIT_ASSERT_TRUE(test, report->down & BIT(id));
	KUNIT_ASSERT_EQ(test, report->at[id].x, x);
	KUNIT_ASSERT_EQ(test, report->at[id].y, y);
}

static void expect_same(struct kunit *test, const struct ctp_report *found,
			const struct ctp_report *wanted)
{
	unsigned long down = wanted->down;
	unsigned int id;

	KUNIT_ASSERT_EQ(test, found->down, wanted->down);
	KUNIT_ASSERT_EQ(test, found->unconfirmed | found->rejected, 0);
	for_each_set_bit(id, &down, CTP_MAX_CONTACTS)
		expect_at(test, found, id, wanted->at[id].x, wanted->at[id].y);
}

static void expect_sane(struct kunit *test, const struct ctp_report *report,
			const struct ctp_sensor *sensor)
{
	unsigned long down = report->down;
	unsigned int id;

	KUNIT_ASSERT_LE(test, hweight32(report->down), sensor->contacts);
	KUNIT_ASSERT_FALSE(test, report->down & report->unconfirmed);
	for_each_set_bit(id, &down, CTP_MAX_CONTACTS) {
		KUNIT_ASSERT_LE(test, report->at[id].x, sensor->max.x);
		KUNIT_ASSERT_LE(test, report->at[id].y, sensor->max.y);
	}
}

/* Adds a finger with an unused ID, and returns that ID. */
static unsigned int add_finger(struct rnd_state *random, struct ctp_report *gesture,
			       const struct ctp_sensor *sensor)
{
	unsigned int id = below(random, sensor->contacts);

	while (gesture->down & BIT(id))
		id = (id + 1) % sensor->contacts;
	gesture->down |= BIT(id);
	gesture->at[id].x = between(random, 0, sensor->max.x);
	gesture->at[id].y = between(random, 0, sensor->max.y);
	return id;
}

/* Mostly small values, so that many records look valid */
static void fill_with_noise(struct rnd_state *random, u8 *bytes, size_t len)
{
	while (len--)
		*bytes++ = below(random, below(random, 3) ? 3 : 256);
}

static void ft_axis_order_follows_the_module(struct kunit *test)
{
	struct ctp_report report;

	KUNIT_EXPECT_EQ(test, DECODE_FT(&pt, &report, 1, 0x81, 0x23, 0x32, 0x45), CTP_FRAME_SCAN);
	expect_at(test, &report, 3, 0x245, 0x123);

	/* The count's high bits and the record's reserved bits must be ignored. */
	DECODE_FT(&x_first, &report, 0x71, 0x31, 0x23, 0x32, 0x45);
	expect_at(test, &report, 3, 0x123, 0x245);
}

static void ft_filler_and_lifts_are_no_fingers(struct kunit *test)
{
	struct ctp_report report;

	DECODE_FT(&pt, &report, 0, 0x80, 0x10, 0x00, 0x10);
	KUNIT_EXPECT_EQ(test, report.down, 0);
	DECODE_FT(&pt, &report, 3, 0, 0, 0, 0, 0, 0, 0xff, 0xff, 0xff, 0xff, 0xff, 0xff,
		  0x40, 0x10, 0x10, 0x10);
	KUNIT_EXPECT_EQ(test, report.down | report.unconfirmed, 0);

	KUNIT_EXPECT_EQ(test, DECODE_FT(&pt, &report, 0xff, 0xff, 0xff), CTP_FRAME_INVALID);
	KUNIT_EXPECT_EQ(test, DECODE_FT(&pt, &report, 2, 0x80, 1, 0, 1), CTP_FRAME_INVALID);
}

static void ft_noise_is_rejected(struct kunit *test)
{
	struct ctp_report report;

	DECODE_FT(&pt, &report, 1, 0x0c, 0x10, 0x7b, 0xb8);
	KUNIT_EXPECT_EQ(test, report.down, 0);
	KUNIT_EXPECT_EQ(test, report.out_of_range, 1);

	DECODE_FT(&x_first, &report, 1, 0x80, 1, 0xa0, 1);
	KUNIT_EXPECT_EQ(test, report.down, 0);
	KUNIT_EXPECT_EQ(test, report.rejected, 1);

	/* An ID that appears three times is rejected, like one that appears twice. */
	DECODE_FT(&pt, &report, 3, 0x80, 1, 0x20, 1, 0, 0, 0x80, 2, 0x20, 2, 0, 0, 0x80, 3, 0x20,
		  3);
	KUNIT_EXPECT_EQ(test, report.down, 0);
	KUNIT_EXPECT_EQ(test, report.pending, 3);

	DECODE_FT(&pt, &report, 1, 0x81, 0xe4, 0x03, 0x25);
	expect_at(test, &report, 0, 799, 479);
}

static void ft_echo_is_a_hang(struct kunit *test)
{
	struct ctp_report report;

	KUNIT_EXPECT_EQ(test, DECODE_FT(&x_first, &report, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2),
			CTP_FRAME_HUNG);
	KUNIT_EXPECT_EQ(test, DECODE_FT(&x_first, &report, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12),
			CTP_FRAME_HUNG);
	DECODE_FT(&x_first, &report, 2, 2, 2, 2, 2, 2, 2, 2, 2, 0x12, 2);
	expect_at(test, &report, 0, 514, 514);
}

static void ft_gestures_survive_encoding(struct kunit *test)
{
	struct rnd_state random = seeded(2);
	unsigned int round, i;

	for (round = 0; round < ROUNDS; round++) {
		const struct ctp_sensor *sensor = round % 2 ? &pt : &x_first;
		struct ctp_report gesture = {}, report;
		u8 frame[61];

		prandom_bytes_state(&random, frame, sizeof(frame));
		frame[0] = between(&random, 0, sensor->contacts);
		for (i = 0; i < frame[0]; i++) {
			unsigned int id = add_finger(&random, &gesture, sensor);
			struct ctp_point at = gesture.at[id];

			put_unaligned_be16(0x8000 | (round % 2 ? at.y : at.x), &frame[1 + 6 * i]);
			put_unaligned_be16(id << 12 | (round % 2 ? at.x : at.y), &frame[3 + 6 * i]);
		}

		KUNIT_ASSERT_EQ(test, ft_decode(sensor, frame, sizeof(frame), &report),
				CTP_FRAME_SCAN);
		expect_same(test, &report, &gesture);
	}
}

static void ft_random_bytes_stay_in_range(struct kunit *test)
{
	struct rnd_state random = seeded(3);
	unsigned int round, contacts = 0;
	struct ctp_report report;

	for (round = 0; round < ROUNDS; round++) {
		size_t len = between(&random, 1, 63);
		/* Of the exact size, for KASAN to see any read past it */
		u8 *frame = kmalloc(len, GFP_KERNEL);

		KUNIT_ASSERT_NOT_NULL(test, frame);
		fill_with_noise(&random, frame, len);
		ft_decode(&pt, frame, len, &report);
		kfree(frame);

		expect_sane(test, &report, &pt);
		KUNIT_ASSERT_LT(test, report.down, BIT(10));
		contacts += !!report.down;
	}
	KUNIT_EXPECT_GT(test, contacts, ROUNDS / 20);
}

/* Frames are built byte by byte, so that the layout of the decoder's structs is tested too. */
struct eeti_bytes {
	u8 at[66];
};

static struct eeti_bytes eeti_frame(u8 report_id, u8 count, u8 scan_time)
{
	return (struct eeti_bytes) { { 0x42, 0, report_id, count, [54] = scan_time } };
}

static void eeti_put(struct eeti_bytes *frame, unsigned int index, u8 flags, u8 id, u16 x, u16 y)
{
	u8 *record = &frame->at[4 + 10 * index];

	record[0] = flags;
	record[1] = id;
	put_unaligned_le16(x, &record[2]);
	put_unaligned_le16(y, &record[4]);
}

static noinline enum ctp_frame eeti_decode(struct exc81w32_decoder *decoder,
					   struct eeti_bytes frame, struct ctp_report *report)
{
	struct ctp_scan scan;
	enum ctp_frame kind = exc81w32_decode(decoder, &jt, (const void *)&frame, &scan);

	track_first(&jt, &scan, report);
	return kind;
}

static void eeti_lifts_are_counted_but_not_down(struct kunit *test)
{
	struct eeti_bytes frame = eeti_frame(0x18, 3, 0);
	struct exc81w32_decoder decoder = {};
	struct ctp_report report;

	eeti_put(&frame, 0, 1, 0, 0x1234, 0x2345);
	eeti_put(&frame, 1, 0, 1, 1, 1);
	eeti_put(&frame, 2, 0, 2, 1, 1);
	eeti_put(&frame, 3, 1, 3, 1, 1);
	KUNIT_EXPECT_EQ(test, eeti_decode(&decoder, frame, &report), CTP_FRAME_SCAN);
	KUNIT_EXPECT_EQ(test, report.down, BIT(0));
	expect_at(test, &report, 0, 0x1234, 0x2345);
}

static void eeti_12_bit_reports_are_scaled(struct kunit *test)
{
	struct eeti_bytes frame = eeti_frame(0x06, 1, 0);
	struct exc81w32_decoder decoder = {};
	struct ctp_report report;

	eeti_put(&frame, 0, 1, 0, 0, 4095);
	eeti_decode(&decoder, frame, &report);
	KUNIT_EXPECT_EQ(test, report.down, BIT(0));
	expect_at(test, &report, 0, 0, 16383);
}

static void eeti_halves_must_belong_together(struct kunit *test)
{
	static const struct {
		u8 report_id, count, scan_time;
		enum ctp_frame wanted;
	} steps[] = {
		{ 0x18, 0, 0, CTP_FRAME_INVALID },
		{ 0x18, 6, 1, CTP_FRAME_PARTIAL }, { 0x18, 0, 2, CTP_FRAME_INVALID },
		{ 0x18, 0, 1, CTP_FRAME_INVALID },
		{ 0x18, 6, 3, CTP_FRAME_PARTIAL }, { 0x06, 0, 3, CTP_FRAME_INVALID },
		{ 0x18, 6, 4, CTP_FRAME_PARTIAL }, { 0x03, 2, 0, CTP_FRAME_REPLY },
		{ 0x18, 0, 4, CTP_FRAME_SCAN }, { 0x18, 0, 4, CTP_FRAME_INVALID },
		{ 0x18, 11, 5, CTP_FRAME_INVALID }, { 0x01, 1, 6, CTP_FRAME_INVALID },
	};
	struct exc81w32_decoder decoder = {};
	struct ctp_report report;
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(steps); i++) {
		struct eeti_bytes frame = eeti_frame(steps[i].report_id, steps[i].count,
						     steps[i].scan_time);

		KUNIT_EXPECT_EQ_MSG(test, eeti_decode(&decoder, frame, &report), steps[i].wanted,
				    "step %u", i);
	}
}

static void eeti_empty_read_may_come_between_halves(struct kunit *test)
{
	struct exc81w32_decoder decoder = {};
	struct ctp_report report;
	struct eeti_bytes empty;

	memset(&empty, 0xff, sizeof(empty));
	eeti_decode(&decoder, eeti_frame(0x18, 6, 1), &report);
	KUNIT_EXPECT_EQ(test, eeti_decode(&decoder, empty, &report), CTP_FRAME_INVALID);
	KUNIT_EXPECT_EQ(test, eeti_decode(&decoder, eeti_frame(0x18, 0, 1), &report),
			CTP_FRAME_SCAN);
}

static void eeti_texts_are_bounded_and_printable(struct kunit *test)
{
	struct eeti_bytes frame = eeti_frame(0x03, 4, 0);
	char text[EXC81W32_TEXT_SIZE];

	memset(&frame.at[4], 'E', 62);
	frame.at[6] = '\n';
	exc81w32_reply_text((const void *)&frame, text);
	KUNIT_EXPECT_STREQ(test, text, "E?E");

	frame.at[3] = 255;
	exc81w32_reply_text((const void *)&frame, text);
	KUNIT_EXPECT_EQ(test, strnlen(text, sizeof(text)), 61);

	frame.at[3] = 0;
	exc81w32_reply_text((const void *)&frame, text);
	KUNIT_EXPECT_STREQ(test, text, "");
}

static void eeti_gestures_survive_any_noise_before_them(struct kunit *test)
{
	struct rnd_state random = seeded(4);
	struct exc81w32_decoder decoder = {};
	unsigned int round, i;

	for (round = 0; round < ROUNDS; round++) {
		unsigned int count = between(&random, 1, 10);
		struct eeti_bytes frames[2];
		struct ctp_report gesture = {}, report;

		for (i = below(&random, 4); i; i--) {
			frames[0] = eeti_frame(i % 2 ? 0x18 : 0x06, below(&random, 12), round);
			fill_with_noise(&random, &frames[0].at[4], 50);
			if (!below(&random, 8))
				fill_with_noise(&random, frames[0].at, 66);
			eeti_decode(&decoder, frames[0], &report);
			expect_sane(test, &report, &jt);
		}

		frames[0] = eeti_frame(0x18, count, round);
		frames[1] = eeti_frame(0x18, 0, round);
		for (i = 0; i < count; i++) {
			unsigned int id = add_finger(&random, &gesture, &jt);

			eeti_put(&frames[i / 5], i % 5, 1, id, gesture.at[id].x, gesture.at[id].y);
		}

		if (count > 5)
			KUNIT_ASSERT_EQ(test, eeti_decode(&decoder, frames[0], &report),
					CTP_FRAME_PARTIAL);
		KUNIT_ASSERT_EQ(test, eeti_decode(&decoder, frames[count > 5], &report),
				CTP_FRAME_SCAN);
		expect_same(test, &report, &gesture);
	}
}

#define TRACK(tracker, report, flags, ...) ({					\
	const struct ctp_record records_[] = { __VA_ARGS__ };			\
	track(tracker, records_, ARRAY_SIZE(records_), flags, report);		\
})

static void track(struct ctp_tracker *tracker, const struct ctp_record *records, size_t count,
		  unsigned int flags, struct ctp_report *report)
{
	struct ctp_scan scan = { .count = count };

	memcpy(scan.records, records, count * sizeof(*records));
	ctp_track(tracker, &pt, &scan, flags, report);
}

static void start_up_records_must_change_first(struct kunit *test)
{
	struct ctp_tracker tracker = { .starting = true };
	struct ctp_report report;
	int i;

	for (i = 0; i < 3; i++) {
		TRACK(&tracker, &report, 0, { { 300, 200 } });
		KUNIT_EXPECT_EQ(test, report.down, 0);
	}
	TRACK(&tracker, &report, 0, { { 301, 200 } });
	expect_at(test, &report, 0, 301, 200);
}

static void second_put_down_after_a_gap_is_a_new_finger(struct kunit *test)
{
	struct ctp_tracker tracker = {};
	struct ctp_report report;

	TRACK(&tracker, &report, 0, { { 100, 100 } });
	TRACK(&tracker, &report, CTP_SCAN_NO_GAP, { { 102, 100 }, CTP_PUT_DOWN });
	KUNIT_EXPECT_EQ(test, report.added, 0);

	TRACK(&tracker, &report, 0, { { 104, 100 } });
	TRACK(&tracker, &report, 0, { { 106, 100 }, CTP_PUT_DOWN });
	KUNIT_EXPECT_EQ(test, report.added, BIT(0));
}

/* Five fingers, far apart, that come and go. Each must keep its slot under any numbering. */
static void fingers_keep_their_slots(struct kunit *test)
{
	struct rnd_state random = seeded(5);
	unsigned int round, finger, slot, numbering = 0, down = 0;
	struct ctp_tracker *tracker = kunit_kzalloc(test, sizeof(*tracker), GFP_KERNEL);
	struct ctp_report report;
	int slots[5];

	KUNIT_ASSERT_NOT_NULL(test, tracker);
	for (round = 0; round < ROUNDS; round++) {
		struct ctp_scan scan = {};
		u32 seen = 0;

		if (round % 100 == 0) {
			memset(tracker, 0, sizeof(*tracker));
			memset(slots, -1, sizeof(slots));
			numbering = below(&random, 4);
		}
		if (round % 4 == 0)
			down ^= BIT(below(&random, 5));

		for (finger = 0; finger < 5; finger++) {
			const u8 ids[] = { finger, finger + 7, scan.count, 0 };

			if (down & BIT(finger))
				scan.records[scan.count++] = (struct ctp_record) {
					.at = { 160 * finger + round % 9, 200 + below(&random, 9) },
					.id = ids[numbering],
				};
		}
		ctp_track(tracker, &pt, &scan, CTP_SCAN_FROM_IRQ | CTP_SCAN_NO_GAP, &report);
		expect_sane(test, &report, &pt);

		for (slot = 0; slot < CTP_MAX_CONTACTS; slot++) {
			if (!(report.down & BIT(slot)))
				continue;
			finger = report.at[slot].x / 160;
			if (slots[finger] >= 0)
				KUNIT_ASSERT_EQ(test, slots[finger], slot);
			KUNIT_ASSERT_EQ(test, !!(report.added & BIT(slot)), slots[finger] < 0);
			slots[finger] = slot;
			seen |= BIT(finger);
		}
		for (finger = 0; finger < 5; finger++)
			if (!(down & BIT(finger)))
				slots[finger] = -1;
		if (round % 4)
			KUNIT_ASSERT_EQ(test, seen, down);
	}
}

static struct kunit_case touch_cases[] = {
	KUNIT_CASE(ft_axis_order_follows_the_module),
	KUNIT_CASE(ft_filler_and_lifts_are_no_fingers),
	KUNIT_CASE(ft_noise_is_rejected),
	KUNIT_CASE(ft_echo_is_a_hang),
	KUNIT_CASE(ft_gestures_survive_encoding),
	KUNIT_CASE(ft_random_bytes_stay_in_range),
	KUNIT_CASE(eeti_lifts_are_counted_but_not_down),
	KUNIT_CASE(eeti_12_bit_reports_are_scaled),
	KUNIT_CASE(eeti_halves_must_belong_together),
	KUNIT_CASE(eeti_empty_read_may_come_between_halves),
	KUNIT_CASE(eeti_texts_are_bounded_and_printable),
	KUNIT_CASE(eeti_gestures_survive_any_noise_before_them),
	KUNIT_CASE(start_up_records_must_change_first),
	KUNIT_CASE(second_put_down_after_a_gap_is_a_new_finger),
	KUNIT_CASE(fingers_keep_their_slots),
	{ }
};

static struct kunit_suite touch_suite = {
	.name = "panelkit-touch",
	.test_cases = touch_cases,
};

kunit_test_suite(touch_suite);

MODULE_DESCRIPTION("KUnit tests of the touch decoders");
MODULE_IMPORT_NS("EXPORTED_FOR_KUNIT_TESTING");
MODULE_LICENSE("GPL");
