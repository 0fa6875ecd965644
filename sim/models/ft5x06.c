// SPDX-License-Identifier: GPL-2.0
/* A FocalTech controller: PT804870G-TLMWD-EMC22, sections 11.4 and 11.5. */

#include "touch.h"

#define COUNT		0x02
#define RECORDS		0x03
#define RECORD_SIZE	6
#define MAX_RECORDS	10
#define LAST_DOCUMENTED	0x3e
#define THRESHOLD	0x80
#define AWAKE_AT_START_MS 100

enum { PUT_DOWN, LIFT, CONTACT };

enum signalling {
	PULSE_EACH_SCAN,
	LOW_WHILE_TOUCHED,	/* register A4 = 0 */
	PULSE_AT_LANDING,
};

enum numbering {
	FROM_ZERO,
	FROM_ONE,
	COUNTING_UP,	/* each new finger takes the next ID, up to 14 */
	BY_RECORD,	/* a finger gets a new ID when an earlier one lifts */
	ALL_ZERO,
};

struct ft_module {
	unsigned int points;
	bool y_first;
	bool nothing_above_the_frame;
};

static struct {
	const struct ft_module *module;
	u8 regs[256];
	u8 pointer;
	struct fingers reported;
	u8 counted_ids[MAX_RECORDS], next_id;
	ktime_t active_at;
	struct hrtimer pulse_timer;

	/* Traits of real chips */
	u32 signalling;
	u32 numbering;
	u32 fixed_records;	/* a finger keeps its record, and the unused ones lie between */
	u32 no_lifts;		/* a finger disappears without a lift event */
	u32 start_garbage;	/* until the first scan: 1 says "contact", 2 says "put down" */
	u32 read_clears_count;	/* FT5336 */
	u32 doze_us;		/* when idle for this long, it does not acknowledge */
	u32 imitation;		/* a clone: reads work only for the count, or 4 bytes of a record */

	/* Faults */
	u32 hung;		/* until reset: 1 echoes the address, 2 counts up from it */
	u32 scan_per_read;	/* the records rotate between any two transfers */

	u32 writes;
} ft;

static void pulse_int(void)
{
	sim_pin_drive(PIN_CTP_INT, false);
	if (ft.signalling == LOW_WHILE_TOUCHED && ft.reported.down)
		hrtimer_try_to_cancel(&ft.pulse_timer);
	else
		hrtimer_start(&ft.pulse_timer, 100 * NSEC_PER_USEC, HRTIMER_MODE_REL);
}

static enum hrtimer_restart end_pulse(struct hrtimer *timer)
{
	guard(spinlock_irqsave)(&sim_lock);
	sim_pin_drive(PIN_CTP_INT, true);
	return HRTIMER_NORESTART;
}

static void put_record(unsigned int index, unsigned int event, unsigned int id, u16 x, u16 y)
{
	u8 *record = &ft.regs[RECORDS + index * RECORD_SIZE];
	u16 first = ft.module->y_first ? y : x, second = ft.module->y_first ? x : y;

	*record++ = event << 6 | (first >> 8 & 0x0f);
	*record++ = first;
	*record++ = id << 4 | (second >> 8 & 0x0f);
	*record++ = second;
	*record++ = 0;
	*record++ = 0;
}

static u8 next_free_id(void)
{
	do
		ft.next_id = (ft.next_id + 1) % 15;
	while (memchr(ft.counted_ids, ft.next_id, sizeof(ft.counted_ids)));
	return ft.next_id;
}

static void put_finger(unsigned int index, unsigned int event, unsigned int finger,
		       const struct fingers *fingers)
{
	unsigned int ids[] = {
		[FROM_ZERO] = finger, [FROM_ONE] = finger + 1, [BY_RECORD] = index, [ALL_ZERO] = 0,
	};

	if (event == PUT_DOWN)
		ft.counted_ids[finger] = next_free_id();
	ids[COUNTING_UP] = ft.counted_ids[finger];
	put_record(ft.fixed_records ? finger : index, event, ids[ft.numbering % ARRAY_SIZE(ids)],
		   fingers->at[finger].x, fingers->at[finger].y);
}

/* The fingers that are down come first and are counted; those that lifted follow. */
static void ft_scan(const struct fingers *fingers)
{
	u32 down = fingers->down & GENMASK(ft.module->points - 1, 0), was_down = ft.reported.down;
	unsigned int finger, index = 0;

	memset(&ft.regs[RECORDS], 0xff, RECORD_SIZE * MAX_RECORDS);
	ft.regs[0] = 0;
	ft.regs[1] = 0;
	ft.regs[COUNT] = hweight32(down);

	for (finger = 0; finger < ft.module->points; finger++)
		if (down & BIT(finger))
			put_finger(index++, was_down & BIT(finger) ? CONTACT : PUT_DOWN, finger,
				   fingers);
	for (finger = 0; finger < ft.module->points && !ft.no_lifts; finger++)
		if (was_down & ~down & BIT(finger))
			put_finger(index++, LIFT, finger, &ft.reported);

	ft.reported = *fingers;
	ft.reported.down = down;
	ft.active_at = ktime_get();
	if (ft.signalling != PULSE_AT_LANDING || (down && !was_down))
		pulse_int();
}

/* From register 0; the last byte fills the rest of the frame. */
static void ft_raw(const u8 *bytes, unsigned int len)
{
	memset(ft.regs, bytes[len - 1], LAST_DOCUMENTED + 1);
	memcpy(ft.regs, bytes, len);
	pulse_int();
}

static void ft_stop(void)
{
	ft.hung = 0;
	ft.reported.down = 0;
	sim_pin_drive(PIN_CTP_INT, true);
}

static void ft_start(void)
{
	memset(ft.regs, 0, sizeof(ft.regs));
	memset(&ft.regs[RECORDS], 0xff, RECORD_SIZE * MAX_RECORDS);
	ft.regs[THRESHOLD] = 0x2d;
	/* The maker's ID by which mainline knows a Y-first module. */
	if (ft.module->y_first)
		ft.regs[0xa8] = 0x59;

	if (ft.start_garbage) {
		ft.regs[COUNT] = 2;
		put_record(0, CONTACT, 0, 3000, 3088);
		put_record(1, ft.start_garbage == 1 ? CONTACT : PUT_DOWN, 1, 300, 200);
	}
	ft.active_at = ktime_add_ms(ktime_get(), AWAKE_AT_START_MS);
	pulse_int();
}

static bool ft_acknowledges(void)
{
	return touch_acknowledges() && (!ft.doze_us || ft.reported.down ||
					ktime_us_delta(ktime_get(), ft.active_at) < ft.doze_us);
}

static int ft_write(const u8 *data, unsigned int len)
{
	if (!ft_acknowledges())
		return -ENXIO;

	if (len)
		ft.pointer = data[0];
	if (len > 1) {
		ft.writes++;
		if (ft.pointer + len - 2 > LAST_DOCUMENTED && ft.module->nothing_above_the_frame)
			sim_broken("touch: write to the undocumented register %02x", ft.pointer);
		else if (ft.pointer && ft.pointer <= LAST_DOCUMENTED)
			sim_broken("touch: write to the read-only register %02x", ft.pointer);
		if (ft.pointer == THRESHOLD)
			ft.regs[THRESHOLD] = data[1];
	}
	return 0;
}

static bool imitation_knows(unsigned int len)
{
	if (ft.pointer == COUNT)
		return len == 1;
	return ft.pointer % RECORD_SIZE == RECORDS && len <= 4;
}

static int ft_read(u8 *data, unsigned int len)
{
	unsigned int i;

	if (!ft_acknowledges())
		return -ENXIO;

	if (ft.imitation && !imitation_knows(len)) {
		memset(data, 0xff, len);
		return 0;
	}

	for (i = 0; i < len; i++) {
		data[i] = ft.hung ? ft.pointer : ft.regs[ft.pointer];
		if (ft.read_clears_count && ft.pointer == COUNT)
			ft.regs[COUNT] = 0;
		if (ft.hung != 1 && ft.pointer != 0xff)
			ft.pointer++;
	}
	return 0;
}

static void ft_bus_stop(void)
{
	unsigned int count = ft.regs[2];
	u8 first[6];

	if (!ft.scan_per_read || count < 2 || count > 10)
		return;

	ft.scan_per_read--;
	memcpy(first, &ft.regs[3], 6);
	memmove(&ft.regs[3], &ft.regs[9], 6 * (count - 1));
	memcpy(&ft.regs[3 + 6 * (count - 1)], first, 6);
}

static const struct touch_chip ft_chip = {
	.reset_before_power_us = 100,		/* Trtp */
	.reset_after_power_us = 5000 + 1000,	/* Tris, then Tvdr */
	.reset_pulse_us = 1000,			/* Trst */
	.off_time_us = 5000,			/* Tpdt */
	.reset_before_power_off = true,
	.boot_ms = 200,				/* Tpon and Trsi */
	.scan_us = 16667,
	.stop = ft_stop,
	.start = ft_start,
	.scan = ft_scan,
	.raw = ft_raw,
};

static int ft_plug(const struct sim_part *part, struct dentry *dir)
{
	memset(&ft, 0, sizeof(ft));
	ft.module = part->variant;
	hrtimer_setup(&ft.pulse_timer, end_pulse, CLOCK_MONOTONIC, HRTIMER_MODE_REL);
	touch_plug(&ft_chip, dir);

	debugfs_create_u32("signalling", 0644, dir, &ft.signalling);
	debugfs_create_u32("numbering", 0644, dir, &ft.numbering);
	debugfs_create_u32("fixed_records", 0644, dir, &ft.fixed_records);
	debugfs_create_u32("no_lifts", 0644, dir, &ft.no_lifts);
	debugfs_create_u32("start_garbage", 0644, dir, &ft.start_garbage);
	debugfs_create_u32("read_clears_count", 0644, dir, &ft.read_clears_count);
	debugfs_create_u32("doze_us", 0644, dir, &ft.doze_us);
	debugfs_create_u32("imitation", 0644, dir, &ft.imitation);
	debugfs_create_u32("hung", 0644, dir, &ft.hung);
	debugfs_create_u32("scan_per_read", 0644, dir, &ft.scan_per_read);
	debugfs_create_u32("writes", 0444, dir, &ft.writes);
	debugfs_create_u8("threshold", 0444, dir, &ft.regs[THRESHOLD]);
	return 0;
}

static void ft_unplug(void)
{
	touch_unplug();
	hrtimer_cancel(&ft.pulse_timer);
}

#define FT_PART(part_name, ...) {				\
	.name = part_name,					\
	.variant = &(const struct ft_module) { __VA_ARGS__ },	\
	.plug = ft_plug,					\
	.unplug = ft_unplug,					\
	.pin_changed = touch_pin_changed,			\
	.is_active = touch_is_active,				\
	.i2c_address = 0x38,					\
	.i2c_write = ft_write,					\
	.i2c_read = ft_read,					\
	.i2c_stop = ft_bus_stop,				\
}

const struct sim_part sim_pt_touch =
	FT_PART("pt", .points = 10, .y_first = true, .nothing_above_the_frame = true);
const struct sim_part sim_wks_touch = FT_PART("wks", .points = 5, .y_first = true);
const struct sim_part sim_x_first_touch = FT_PART("x-first", .points = 10);
