/* SPDX-License-Identifier: GPL-2.0 */
/* What both fuzz targets share. */
#ifndef FUZZ_SENSOR_H
#define FUZZ_SENSOR_H

#include "../../drivers/touch/decode.h"

#define SENSOR_BYTES 5

int LLVMFuzzerTestOneInput(const u8 *data, size_t size);

/* The devicetree is untrusted too, so the input chooses the range. */
static inline struct ctp_sensor take_sensor(const u8 *data)
{
	return (struct ctp_sensor) {
		.max = { data[0] << 8 | data[1], data[2] << 8 | data[3] },
		.contacts = data[4] & 1 ? 10 : 5,
		.y_first = data[4] & 2,
	};
}

/* @flags are from the input too. */
static inline void track_and_check(struct ctp_tracker *tracker, const struct ctp_sensor *sensor,
				   const struct ctp_scan *scan, enum ctp_frame kind,
				   unsigned int flags)
{
	struct ctp_report report;

	assert(scan->count <= (kind == CTP_FRAME_SCAN ? CTP_MAX_CONTACTS : 0));
	ctp_track(tracker, sensor, scan, flags, &report);
	assert((report.down | report.unconfirmed) < BIT(sensor->contacts));
	assert(!(report.down & report.unconfirmed) && !(report.added & ~report.down));
	for (int slot = 0; slot < CTP_MAX_CONTACTS; slot++)
		assert(report.at[slot].x <= sensor->max.x && report.at[slot].y <= sensor->max.y);
}

#endif
