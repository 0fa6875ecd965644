// SPDX-License-Identifier: GPL-2.0
/*
 * Follows each finger from scan to scan, and assigns it an input slot.
 *
 * Most controllers keep a finger's ID while it is down. Others renumber their
 * records when a finger lifts, or give all of them the same ID. So records are
 * matched to fingers by ID while the set of IDs stays the same, and also by
 * distance when it changes.
 *
 * For example, ID 0 is at 100,100 and ID 1 at 500,300. The next scan has only ID 0,
 * at 502,301. This means that the first finger has lifted, and that the second has
 * moved and is now called 0.
 *
 * A record that matches no finger starts a new one, unless it looks like noise.
 * Noise stays fixed or jumps far, while a real finger moves a little. So a suspect
 * record is accepted only after it has changed slightly.
 */

#include <kunit/visibility.h>
#include <linux/export.h>
#include <linux/limits.h>
#include <linux/minmax.h>
#include <linux/string.h>

#include "decode.h"

/* A position up to 1/32 of the range beyond the edge is reported on the edge. */
#define CTP_EDGE_FRACTION	32
/* Between two scans, a finger moves at most 1/10 of the width plus the height. */
#define CTP_NEAR_FRACTION	10
/* A controller interrupts once at start-up. A second interrupt shows that it is scanning. */
#define CTP_SCANNING_IRQS	2
#define CTP_NO_MATCH		U32_MAX

/**
 * struct ctp_pass - working state of one call of ctp_track()
 * @tracker: state from earlier scans
 * @sensor: range and number of slots
 * @scan: the new scan
 * @flags: CTP_SCAN_* flags
 * @report: the result
 * @records: mask of records that may be fingers and have no slot yet
 * @slots: mask of fingers that have no record yet
 * @lifted: mask of fingers whose ID has a lift record
 * @noisy: a record is out of range, or two records have the same ID
 * @renumbered: the IDs may have changed since the last scan
 */
struct ctp_pass {
	struct ctp_tracker *tracker;
	const struct ctp_sensor *sensor;
	const struct ctp_scan *scan;
	unsigned int flags;
	struct ctp_report *report;
	u32 records;
	u32 slots;
	u32 lifted;
	bool noisy;
	bool renumbered;
};

static u32 ctp_distance(const struct ctp_record *a, const struct ctp_record *b)
{
	return max(a->at.x, b->at.x) - min(a->at.x, b->at.x) +
	       max(a->at.y, b->at.y) - min(a->at.y, b->at.y);
}

static bool ctp_is_near(const struct ctp_sensor *sensor, const struct ctp_record *a,
			const struct ctp_record *b)
{
	return ctp_distance(a, b) <= (sensor->max.x + sensor->max.y) / CTP_NEAR_FRACTION;
}

static bool ctp_is_in_range(const struct ctp_sensor *sensor, const struct ctp_record *record)
{
	return record->at.x <= sensor->max.x + sensor->max.x / CTP_EDGE_FRACTION &&
	       record->at.y <= sensor->max.y + sensor->max.y / CTP_EDGE_FRACTION;
}

/* Returns true if @scan has a record with the same ID, event and position. */
bool ctp_scan_has(const struct ctp_scan *scan, const struct ctp_record *record)
{
	const struct ctp_record *other;

	for (other = scan->records; other < scan->records + scan->count; other++)
		if (other->id == record->id && other->event == record->event &&
		    !ctp_distance(other, record))
			return true;
	return false;
}

/* Returns the bits of @mask whose records have @id. */
static u32 ctp_mask_by_id(const struct ctp_record *records, u32 mask, u8 id)
{
	unsigned int i;

	for (i = 0; i < CTP_MAX_CONTACTS; i++)
		if (mask & BIT(i) && records[i].id != id)
			mask &= ~BIT(i);
	return mask;
}

/* Fills pass->records with the records that may be fingers. */
static void ctp_filter_records(struct ctp_pass *pass)
{
	const struct ctp_scan *scan = pass->scan;
	struct ctp_report *report = pass->report;
	unsigned int i;

	for (i = 0; i < scan->count; i++) {
		const struct ctp_record *record = &scan->records[i];

		if (record->event == CTP_LIFT || record->event == CTP_UNCOUNTED)
			continue;

		if (!ctp_is_in_range(pass->sensor, record)) {
			pass->noisy = true;
			report->rejected++;
			report->out_of_range++;
			report->outlier = record->at;
			continue;
		}

		if (ctp_mask_by_id(scan->records, pass->records, record->id)) {
			pass->noisy = true;
			pass->renumbered = true;
		}
		pass->records |= BIT(i);
	}
}

/* Sets pass->lifted, and sets pass->renumbered if the set of IDs has changed. */
static void ctp_compare_ids(struct ctp_pass *pass)
{
	const struct ctp_scan *scan = pass->scan;
	unsigned int slot, i;

	for (i = 0; i < scan->count; i++)
		if (pass->records & BIT(i) &&
		    !ctp_mask_by_id(pass->tracker->fingers, pass->slots, scan->records[i].id))
			pass->renumbered = true;

	for (slot = 0; slot < CTP_MAX_CONTACTS; slot++) {
		const struct ctp_record *finger = &pass->tracker->fingers[slot];
		bool listed = ctp_mask_by_id(scan->records, pass->records, finger->id);

		if (!(pass->slots & BIT(slot)))
			continue;

		pass->renumbered |= !listed;
		for (i = 0; i < scan->count; i++) {
			const struct ctp_record *record = &scan->records[i];

			if (record->id != finger->id)
				continue;
			if (record->event == CTP_LIFT && !listed)
				pass->lifted |= BIT(slot);
			if (record->event == CTP_PUT_DOWN && finger->event != CTP_PUT_DOWN)
				pass->renumbered = true;
		}
	}
}

/*
 * Returns the cost of treating @record as the new position of @finger; lower is
 * better. The cost is the distance, doubled if the IDs differ.
 */
static u32 ctp_match_cost(const struct ctp_pass *pass, const struct ctp_record *record,
			  const struct ctp_record *finger)
{
	bool near = ctp_is_near(pass->sensor, record, finger);
	bool new_down = record->event == CTP_PUT_DOWN && finger->event != CTP_PUT_DOWN;

	/*
	 * A second put-down event means a missed lift and a new finger, unless it
	 * has the same ID, is near, and comes too soon for a new tap.
	 */
	if (new_down && !(near && record->id == finger->id && pass->flags & CTP_SCAN_NO_GAP))
		return CTP_NO_MATCH;
	if (record->event == CTP_NO_EVENT && !near)
		return CTP_NO_MATCH;
	if (record->id == finger->id)
		return ctp_distance(record, finger);
	if (pass->renumbered && near)
		return 2 * ctp_distance(record, finger) + 1;
	return CTP_NO_MATCH;
}

static void ctp_accept(struct ctp_pass *pass, unsigned int index, unsigned int slot)
{
	const struct ctp_record *record = &pass->scan->records[index];
	struct ctp_report *report = pass->report;

	pass->records &= ~BIT(index);
	pass->slots &= ~BIT(slot);
	pass->tracker->fingers[slot] = *record;
	report->down |= BIT(slot);
	report->at[slot].x = min(record->at.x, pass->sensor->max.x);
	report->at[slot].y = min(record->at.y, pass->sensor->max.y);
}

/* Matches the record and the finger with the lowest cost. Returns false if no pair is left. */
static bool ctp_match_one(struct ctp_pass *pass)
{
	unsigned int i, slot, best_index = 0, best_slot = 0;
	u32 cost, best_cost = CTP_NO_MATCH;

	for (i = 0; i < pass->scan->count; i++) {
		for (slot = 0; pass->records & BIT(i) && slot < CTP_MAX_CONTACTS; slot++) {
			if (!(pass->slots & BIT(slot)))
				continue;

			cost = ctp_match_cost(pass, &pass->scan->records[i],
					      &pass->tracker->fingers[slot]);
			if (cost < best_cost) {
				best_cost = cost;
				best_index = i;
				best_slot = slot;
			}
		}
	}
	if (best_cost == CTP_NO_MATCH)
		return false;

	ctp_accept(pass, best_index, best_slot);
	return true;
}

/* Returns true if the scan has a record for @finger, but its position cannot be used. */
static bool ctp_has_unusable_record(const struct ctp_pass *pass, const struct ctp_record *finger)
{
	const struct ctp_scan *scan = pass->scan;
	const struct ctp_record *record;

	for (record = scan->records; record < scan->records + scan->count; record++) {
		if (record->id != finger->id || record->event == CTP_LIFT)
			continue;

		if (record->event == CTP_NO_EVENT)
			return true;
		if (record->event != CTP_UNCOUNTED && !ctp_is_in_range(pass->sensor, record))
			return true;

		/* An uncounted record that has moved is not stale. */
		if (record->event == CTP_UNCOUNTED && ctp_distance(record, finger) &&
		    ctp_is_near(pass->sensor, record, finger))
			return true;
	}
	return false;
}

/*
 * A finger without a record has normally lifted. If damage to the scan may hide its
 * record, mark it as unconfirmed instead.
 */
static void ctp_hold_unmatched(struct ctp_pass *pass)
{
	unsigned int slot, absent = 0;

	/*
	 * Apply lift records only after the matching. If the fingers were
	 * renumbered, the ID in a lift record may be the old ID of a finger that is
	 * still down.
	 */
	pass->slots &= ~pass->lifted;

	for (slot = 0; slot < CTP_MAX_CONTACTS; slot++) {
		if (!(pass->slots & BIT(slot)))
			continue;
		if (ctp_has_unusable_record(pass, &pass->tracker->fingers[slot]))
			pass->report->unconfirmed |= BIT(slot);
		else
			absent++;
	}
	if (absent <= pass->scan->missing)
		pass->report->unconfirmed |= pass->slots;
}

/* Returns true if the last scan had this ID nearby, but with another position or event. */
static bool ctp_changed_slightly(const struct ctp_pass *pass, const struct ctp_record *record)
{
	const struct ctp_scan *last = &pass->tracker->last;
	const struct ctp_record *old;

	if (ctp_scan_has(last, record))
		return false;

	for (old = last->records; old < last->records + last->count; old++)
		if (ctp_record_is_down(old) && old->id == record->id &&
		    ctp_is_near(pass->sensor, old, record))
			return true;
	return false;
}

/* Returns true if @record may start a new finger. */
static bool ctp_may_add(const struct ctp_pass *pass, const struct ctp_record *record)
{
	if (!ctp_record_is_down(record) || ctp_scan_has(&pass->tracker->at_start, record))
		return false;
	if (pass->noisy || record->suspect)
		return ctp_changed_slightly(pass, record);
	return true;
}

/* Returns slot @id if it is free, otherwise the first free slot, or -1 if all are in use. */
static int ctp_find_free_slot(const struct ctp_pass *pass, u8 id)
{
	u32 used = pass->report->down | pass->report->unconfirmed;
	unsigned int slot;

	if (id < pass->sensor->contacts && !(used & BIT(id)))
		return id;

	for (slot = 0; slot < pass->sensor->contacts; slot++)
		if (!(used & BIT(slot)))
			return slot;
	return -1;
}

/* Starts a new finger for each remaining record that does not look like noise. */
static void ctp_add_unmatched(struct ctp_pass *pass)
{
	struct ctp_report *report = pass->report;
	unsigned int i;
	int slot;

	for (i = 0; i < pass->scan->count; i++) {
		const struct ctp_record *record = &pass->scan->records[i];

		if (!(pass->records & BIT(i)))
			continue;

		if (!ctp_may_add(pass, record)) {
			report->rejected++;
			report->pending += ctp_record_is_down(record);
			continue;
		}

		slot = ctp_find_free_slot(pass, record->id);
		if (slot >= 0) {
			ctp_accept(pass, i, slot);
			report->added |= BIT(slot);
		}
	}
}

/* Updates @tracker with @scan, and fills in @report. @flags are CTP_SCAN_* flags. */
void ctp_track(struct ctp_tracker *tracker, const struct ctp_sensor *sensor,
	       const struct ctp_scan *scan, unsigned int flags, struct ctp_report *report)
{
	struct ctp_pass pass = { tracker, sensor, scan, flags, report, .slots = tracker->down };

	memset(report, 0, sizeof(*report));
	if (tracker->starting)
		tracker->at_start = *scan;
	tracker->starting = false;
	if (flags & CTP_SCAN_FROM_IRQ && ++tracker->irqs >= CTP_SCANNING_IRQS)
		tracker->at_start.count = 0;

	ctp_filter_records(&pass);
	ctp_compare_ids(&pass);
	while (ctp_match_one(&pass))
		;
	ctp_hold_unmatched(&pass);
	ctp_add_unmatched(&pass);

	if (report->down && !report->rejected)
		tracker->at_start.count = 0;
	tracker->down = report->down | report->unconfirmed;
	tracker->last = *scan;
}
EXPORT_SYMBOL_IF_KUNIT(ctp_track);
