// SPDX-License-Identifier: GPL-2.0
/*
 * Decodes the 66-byte frames of EETI controllers.
 *
 * A scan lists every finger that is down, and any that has just lifted. A frame
 * holds five records, so a larger scan takes two frames. For example, seven fingers
 * come as a frame with a count of 7 and five records, and then a frame with a count
 * of 0, the same scan time and the other two records.
 */

#include <kunit/visibility.h>
#include <linux/build_bug.h>
#include <linux/export.h>
#include <linux/string.h>

#include "decode.h"

#define EXC81W32_REPORT_12_BIT	0x06
#define EXC81W32_REPORT_TOUCH	0x18
#define EXC81W32_12_BIT_MAX	4095
#define EXC81W32_TOUCHING	BIT(0)

static_assert(sizeof(struct exc81w32_frame) == EXC81W32_FRAME_SIZE);

/* Returns one coordinate. Those of a 12-bit report are scaled to the range 0 to @max. */
static unsigned int exc81w32_position(const struct exc81w32_frame *frame, __le16 raw, u32 max)
{
	unsigned int position = le16_to_cpu(raw);

	if (frame->report_id == EXC81W32_REPORT_12_BIT)
		return (position * max + EXC81W32_12_BIT_MAX / 2) / EXC81W32_12_BIT_MAX;
	return position;
}

static void exc81w32_add_records(const struct ctp_sensor *sensor,
				 const struct exc81w32_frame *frame, unsigned int count,
				 struct ctp_scan *scan)
{
	const struct exc81w32_record *record;

	for (record = frame->records; count--; record++)
		scan->records[scan->count++] = (struct ctp_record) {
			.at.x = exc81w32_position(frame, record->x, sensor->max.x),
			.at.y = exc81w32_position(frame, record->y, sensor->max.y),
			.event = record->flags & EXC81W32_TOUCHING ? CTP_CONTACT : CTP_LIFT,
			.id = record->id,
		};
}

enum ctp_frame exc81w32_decode(struct exc81w32_decoder *decoder, const struct ctp_sensor *sensor,
			       const struct exc81w32_frame *frame, struct ctp_scan *scan)
{
	const struct exc81w32_frame *first = &decoder->first_half;
	unsigned int length = le16_to_cpu(frame->length);
	bool waiting = decoder->waiting;

	memset(scan, 0, sizeof(*scan));

	/* A reply or an empty frame may come between the two halves of a scan. */
	if (length == EXC81W32_FRAME_SIZE && frame->report_id == EXC81W32_REPORT_VENDOR)
		return CTP_FRAME_REPLY;
	if (length == EXC81W32_NO_FRAME)
		return CTP_FRAME_INVALID;
	decoder->waiting = false;

	/* A length of 0 announces a reset, after which no finger is down. */
	if (!length)
		return CTP_FRAME_SCAN;

	if (length != EXC81W32_FRAME_SIZE || frame->count > CTP_MAX_CONTACTS ||
	    (frame->report_id != EXC81W32_REPORT_TOUCH &&
	     frame->report_id != EXC81W32_REPORT_12_BIT))
		return CTP_FRAME_INVALID;

	if (frame->count > EXC81W32_FRAME_RECORDS) {
		decoder->first_half = *frame;
		decoder->waiting = true;
		return CTP_FRAME_PARTIAL;
	}

	if (frame->count) {
		exc81w32_add_records(sensor, frame, frame->count, scan);
		return CTP_FRAME_SCAN;
	}

	/* A count of 0 marks a second half, which must match the first. */
	if (!waiting || frame->scan_time != first->scan_time ||
	    frame->report_id != first->report_id)
		return CTP_FRAME_INVALID;

	exc81w32_add_records(sensor, first, EXC81W32_FRAME_RECORDS, scan);
	exc81w32_add_records(sensor, frame, first->count - EXC81W32_FRAME_RECORDS, scan);
	return CTP_FRAME_SCAN;
}
EXPORT_SYMBOL_IF_KUNIT(exc81w32_decode);

/*
 * Copies the text of a reply as one line of printable ASCII. The frame's count
 * includes the command byte that comes before the text.
 */
void exc81w32_reply_text(const struct exc81w32_frame *frame, char text[EXC81W32_TEXT_SIZE])
{
	unsigned int i;

	for (i = 0; i < sizeof(frame->text) && i + 1 < frame->count && frame->text[i]; i++)
		text[i] = frame->text[i] >= ' ' && frame->text[i] <= '~' ? frame->text[i] : '?';
	text[i] = '\0';
}
EXPORT_SYMBOL_IF_KUNIT(exc81w32_reply_text);
