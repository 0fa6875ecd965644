// SPDX-License-Identifier: GPL-2.0
/*
 * Decodes the FT5x06 register map: PT804870G-TLMWD-EMC22 datasheet, section 11.4.4.
 *
 * TD_STATUS counts the fingers that are down. Their records usually come first, but
 * lift records and unused records may lie between them, and stale records may
 * follow. So the fingers are the first records that are marked as down, up to the
 * count.
 *
 * For example, with a count of 2 and the records "down, lift, down, down", the
 * first and the third are fingers, and the fourth is stale.
 */

#include <kunit/visibility.h>
#include <linux/bitfield.h>
#include <linux/export.h>
#include <linux/minmax.h>
#include <linux/string.h>

#include "decode.h"

#define FT5X06_EVENT		GENMASK(15, 14)	/* in the first word */
#define FT5X06_ID		GENMASK(15, 12)	/* in the second word */
#define FT5X06_ID_NONE		15
#define FT5X06_POSITION		GENMASK(11, 0)

struct ft5x06_record {
	__be16 first;
	__be16 second;
} __packed;

static const u8 *ft5x06_record_at(const u8 *frame, unsigned int index)
{
	return &frame[1 + index * FT5X06_RECORD_SIZE];
}

/* Returns the number of complete records in a frame of @len bytes. */
static unsigned int ft5x06_records_in(size_t len)
{
	return min_t(size_t, (len - 1 + FT5X06_RECORD_SIZE - FT5X06_RECORD_USED) /
			     FT5X06_RECORD_SIZE, CTP_MAX_CONTACTS);
}

/* Parses record @index. Returns false if it is unused. */
static bool ft5x06_parse(const struct ctp_sensor *sensor, const u8 *frame, unsigned int index,
			 struct ctp_record *record)
{
	static const enum ctp_event events[] = { CTP_PUT_DOWN, CTP_LIFT, CTP_CONTACT,
						 CTP_NO_EVENT };
	const struct ft5x06_record *raw = (const void *)ft5x06_record_at(frame, index);
	u16 first = be16_to_cpu(raw->first), second = be16_to_cpu(raw->second);

	*record = (struct ctp_record) {
		.at.x = FIELD_GET(FT5X06_POSITION, sensor->y_first ? second : first),
		.at.y = FIELD_GET(FT5X06_POSITION, sensor->y_first ? first : second),
		.event = events[FIELD_GET(FT5X06_EVENT, first)],
		.id = FIELD_GET(FT5X06_ID, second),
	};

	/*
	 * Some chips fill unused records with zeros, which would mean a put-down of
	 * ID 0 at 0,0. A real finger there is seen one frame later, as a contact.
	 */
	return record->id != FT5X06_ID_NONE && (first | second);
}

/*
 * Returns how many records must be read to get all fingers, judging by the first
 * @len bytes. @len must not be 0.
 */
unsigned int ft5x06_records_needed(const struct ctp_sensor *sensor, const u8 *frame, size_t len)
{
	unsigned int count = FIELD_GET(FT5X06_COUNT, frame[0]), found = 0, i;
	struct ctp_record record;

	if (count > CTP_MAX_CONTACTS)
		return 0;
	if (count > ft5x06_records_in(len))
		return count;

	for (i = 0; found < count && i < ft5x06_records_in(len); i++)
		found += ft5x06_parse(sensor, frame, i, &record) && ctp_record_is_down(&record);
	return found == count ? i : max(count, sensor->contacts);
}
EXPORT_SYMBOL_IF_KUNIT(ft5x06_records_needed);

/*
 * Detects hung firmware. It returns the register address at which a read began,
 * either in every byte or counting up: 02 02 02 ... or 02 03 04 ... That would
 * decode as a count of 2 and two put-down records for ID 0.
 */
static bool ft5x06_is_echo(const u8 *frame, size_t len)
{
	unsigned int index, i, step;

	if (frame[0] != FT5X06_REG_TD_STATUS || ft5x06_records_in(len) < 2)
		return false;

	for (index = 0; index < 2; index++) {
		const u8 *record = ft5x06_record_at(frame, index);

		if (record[0] < frame[0] || record[0] > frame[0] + (record - frame))
			return false;

		step = record[1] != record[0];
		for (i = 1; i < FT5X06_RECORD_USED; i++)
			if (record[i] != record[0] + i * step)
				return false;
	}
	return true;
}

enum ctp_frame ft5x06_decode(const struct ctp_sensor *sensor, const u8 *frame, size_t len,
			     struct ctp_scan *scan)
{
	unsigned int count, remaining, lifts = 0, i;
	struct ctp_record record;

	memset(scan, 0, sizeof(*scan));
	if (!len)
		return CTP_FRAME_INVALID;
	if (ft5x06_is_echo(frame, len))
		return CTP_FRAME_HUNG;

	count = FIELD_GET(FT5X06_COUNT, frame[0]);
	if (count > ft5x06_records_in(len))
		return CTP_FRAME_INVALID;

	for (i = 0, remaining = count; i < ft5x06_records_in(len); i++) {
		if (!ft5x06_parse(sensor, frame, i, &record) || record.event == CTP_NO_EVENT)
			continue;

		if (record.event == CTP_LIFT)
			lifts += i < count;
		else if (remaining)
			remaining--;
		else
			record.event = CTP_UNCOUNTED;

		/*
		 * A new finger should begin with a put-down event. A contact beyond
		 * the count or with a high ID may be real, as some chips use IDs up
		 * to 14, but the noise after a reset looks the same.
		 */
		record.suspect = record.event == CTP_CONTACT &&
				 (i >= count || record.id >= CTP_MAX_CONTACTS);
		scan->records[scan->count++] = record;
	}

	/* If too few records are marked as down, use those that have no event. */
	for (i = 0; remaining && i < count; i++) {
		if (ft5x06_parse(sensor, frame, i, &record) && record.event == CTP_NO_EVENT) {
			scan->records[scan->count++] = record;
			remaining--;
		}
	}

	/* Some chips include a lifting finger in the count, so it is not missing. */
	scan->missing = remaining - min(remaining, lifts);
	return CTP_FRAME_SCAN;
}
EXPORT_SYMBOL_IF_KUNIT(ft5x06_decode);
