/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The decoders and the tracker. They access no hardware, and accept any bytes.
 *
 * A "frame" is the bytes of one read from the controller. A decoder turns it into a
 * "scan": a list of "records", each of which describes one finger. The tracker
 * compares the scan with earlier ones and produces a "report": which input slots
 * have a finger, and where.
 */
#ifndef PANELKIT_TOUCH_DECODE_H
#define PANELKIT_TOUCH_DECODE_H

#include <linux/bits.h>
#include <linux/compiler.h>
#include <linux/types.h>

#define CTP_MAX_CONTACTS	10

struct ctp_point {
	u32 x;
	u32 y;
};

/**
 * struct ctp_sensor - what a controller can legitimately report
 * @max: the largest coordinates, at most U16_MAX
 * @contacts: the largest number of fingers
 * @y_first: FocalTech only: each record has Y before X
 */
struct ctp_sensor {
	struct ctp_point max;
	unsigned int contacts;
	bool y_first;
};

enum ctp_event {
	CTP_CONTACT,	/* the finger is down */
	CTP_PUT_DOWN,	/* the finger has just touched down */
	CTP_LIFT,	/* the finger has lifted; the position is invalid */
	CTP_NO_EVENT,	/* counted, but not marked as down: may only continue a finger */
	CTP_UNCOUNTED,	/* marked as down, but not counted: usually a stale record */
};

/**
 * struct ctp_record - the controller's data for one finger
 * @at: position, which may be out of range
 * @event: state of the finger
 * @id: the controller's number for the finger
 * @suspect: the decoder thinks that this record may be noise
 */
struct ctp_record {
	struct ctp_point at;
	enum ctp_event event;
	u8 id;
	bool suspect;
};

/**
 * struct ctp_scan - one scan of the sensor, as the controller sent it
 * @count: number of @records
 * @missing: number of fingers that the controller counted but sent no record for
 * @records: the records, in the controller's order
 */
struct ctp_scan {
	unsigned int count;
	unsigned int missing;
	struct ctp_record records[CTP_MAX_CONTACTS];
};

static inline bool ctp_record_is_down(const struct ctp_record *record)
{
	return record->event == CTP_CONTACT || record->event == CTP_PUT_DOWN;
}

/* What a frame turned out to contain */
enum ctp_frame {
	CTP_FRAME_SCAN,		/* a complete scan */
	CTP_FRAME_PARTIAL,	/* the first half of a scan */
	CTP_FRAME_REPLY,	/* the answer to a query */
	CTP_FRAME_INVALID,	/* damaged data; the state of the fingers is unknown */
	CTP_FRAME_HUNG,		/* the pattern that hung firmware sends */
	CTP_FRAME_NONE,		/* no frame was waiting, so nothing was read */
};

/* track.c */

/**
 * struct ctp_report - the fingers after a scan. The masks have one bit for each slot.
 * @down: mask of fingers that have a position in @at
 * @added: mask of those fingers in @down that are new
 * @unconfirmed: mask of fingers that the scan neither confirms nor ends; never in @down
 * @pending: number of records that look like noise, but become fingers if they change
 * @rejected: number of records that were ignored, @pending included
 * @out_of_range: number of rejected records whose position was out of range
 * @outlier: position of the last such record
 * @at: position for each slot
 */
struct ctp_report {
	u32 down;
	u32 added;
	u32 unconfirmed;
	unsigned int pending;
	unsigned int rejected;
	unsigned int out_of_range;
	struct ctp_point outlier;
	struct ctp_point at[CTP_MAX_CONTACTS];
};

/**
 * struct ctp_tracker - state kept from earlier scans. Zero it before the first.
 * @down: mask of the entries of @fingers that are in use
 * @fingers: last accepted record for each slot
 * @last: the previous scan
 * @starting: set by the caller if the next scan is the first after a reset
 * @at_start: that first scan. Its records are ignored until the controller is seen to
 *	scan.
 * @irqs: number of scans that came with an interrupt
 */
struct ctp_tracker {
	u32 down;
	struct ctp_record fingers[CTP_MAX_CONTACTS];
	struct ctp_scan last;
	bool starting;
	struct ctp_scan at_start;
	unsigned int irqs;
};

/* Flags for ctp_track() */
#define CTP_SCAN_FROM_IRQ	BIT(0)	/* an interrupt announced this scan */
#define CTP_SCAN_NO_GAP		BIT(1)	/* too soon after the last for a lift and a tap */

bool ctp_scan_has(const struct ctp_scan *scan, const struct ctp_record *record);
void ctp_track(struct ctp_tracker *tracker, const struct ctp_sensor *sensor,
	       const struct ctp_scan *scan, unsigned int flags, struct ctp_report *report);

/* ft5x06-decode.c: a frame is the registers from TD_STATUS on. */

#define FT5X06_REG_TD_STATUS	0x02
#define FT5X06_COUNT		GENMASK(3, 0)
#define FT5X06_RECORD_SIZE	6
/* The last two bytes of a record, its weight and area, are not read. */
#define FT5X06_RECORD_USED	4
#define FT5X06_FRAME_SIZE(records) (1 + ((records) - 1) * FT5X06_RECORD_SIZE + FT5X06_RECORD_USED)

unsigned int ft5x06_records_needed(const struct ctp_sensor *sensor, const u8 *frame, size_t len);
enum ctp_frame ft5x06_decode(const struct ctp_sensor *sensor, const u8 *frame, size_t len,
			     struct ctp_scan *scan);

/* exc81w32-decode.c */

#define EXC81W32_FRAME_SIZE	66
#define EXC81W32_FRAME_RECORDS	5
/* The length field of a frame that was read while the queue was empty */
#define EXC81W32_NO_FRAME	0xffff
#define EXC81W32_REPORT_VENDOR	0x03
/* Size of the longest text in a reply, with its NUL */
#define EXC81W32_TEXT_SIZE	62

struct exc81w32_record {
	u8 flags;
	u8 id;
	__le16 x;
	__le16 y;
	u8 padding[4];
} __packed;

struct exc81w32_frame {
	__le16 length;
	u8 report_id;
	u8 count;
	union {
		struct {
			struct exc81w32_record records[EXC81W32_FRAME_RECORDS];
			__le32 scan_time;
		} __packed;
		struct {
			u8 command;
			u8 text[EXC81W32_TEXT_SIZE - 1];
		} __packed;
	};
} __packed;

/* Holds the first frame of a two-frame scan. Zero it before the first frame. */
struct exc81w32_decoder {
	struct exc81w32_frame first_half;
	bool waiting;
};

enum ctp_frame exc81w32_decode(struct exc81w32_decoder *decoder, const struct ctp_sensor *sensor,
			       const struct exc81w32_frame *frame, struct ctp_scan *scan);
void exc81w32_reply_text(const struct exc81w32_frame *frame, char text[EXC81W32_TEXT_SIZE]);

#endif
