// SPDX-License-Identifier: GPL-2.0
/*
 * The input device and its multitouch slots.
 *
 * Each finger has a timeout. It is released if the controller has not confirmed it
 * for 700 ms, or for 150 ms after a bad frame. So a single bad frame does not
 * interrupt a drag, and no fault leaves a finger down.
 */

#include <linux/input/mt.h>
#include <linux/jiffies.h>
#include <linux/math64.h>
#include <linux/property.h>

#include "touch.h"

/* Several times a protocol's watchdog_ms, so that a busy host does not drop fingers */
#define CTP_CONTACT_TIMEOUT_MS		700
#define CTP_UNCONFIRMED_TIMEOUT_MS	150

static void ctp_slot_release(struct ctp_slots *slots, struct ctp_slot *slot)
{
	input_mt_slot(slots->input, slot - slots->slot);
	input_mt_report_slot_inactive(slots->input);
	slot->active = false;
}

/* Shortens the timeout of one finger. */
static void ctp_slot_mark_unconfirmed(struct ctp_slot *slot)
{
	unsigned long soon = jiffies + msecs_to_jiffies(CTP_UNCONFIRMED_TIMEOUT_MS);

	slot->unconfirmed = true;
	if (time_before(soon, slot->expires))
		slot->expires = soon;
}

/*
 * Ends an input report. @when may be the time of an interrupt that came before the
 * timer's last events, so keep the timestamps from going backwards.
 */
static void ctp_slots_sync(struct ctp_slots *slots, ktime_t when)
{
	slots->timestamp = max(slots->timestamp, when);
	input_set_timestamp(slots->input, slots->timestamp);
	input_mt_sync_frame(slots->input);
	input_sync(slots->input);
}

/* Sets the timer for the finger that expires first. */
static void ctp_slots_arm_timer(struct ctp_slots *slots)
{
	const struct ctp_slot *first = NULL;
	unsigned int i;

	for (i = 0; i < slots->count; i++)
		if (slots->slot[i].active &&
		    (!first || time_before(slots->slot[i].expires, first->expires)))
			first = &slots->slot[i];

	if (first)
		mod_timer(&slots->timer, first->expires);
	else
		timer_delete(&slots->timer);
}

static void ctp_slots_expire(struct timer_list *timer)
{
	struct ctp_slots *slots = timer_container_of(slots, timer, timer);
	unsigned int i;

	guard(spinlock_irqsave)(&slots->lock);
	for (i = 0; i < slots->count; i++) {
		if (slots->slot[i].active && time_after_eq(jiffies, slots->slot[i].expires)) {
			ctp_slot_release(slots, &slots->slot[i]);
			slots->expired++;
		}
	}
	ctp_slots_sync(slots, ktime_get());
	ctp_slots_arm_timer(slots);
}

/* Releases the fingers that have lifted or been replaced. Returns a mask of their slots. */
static u32 ctp_slots_release_lifted(struct ctp_slots *slots, const struct ctp_report *report)
{
	u32 continued = report->down & ~report->added, released = 0;
	unsigned int i;

	for (i = 0; i < slots->count; i++) {
		struct ctp_slot *slot = &slots->slot[i];

		if (!slot->active || continued & BIT(i))
			continue;

		if (report->unconfirmed & BIT(i)) {
			ctp_slot_mark_unconfirmed(slot);
		} else {
			ctp_slot_release(slots, slot);
			released |= BIT(i);
		}
	}

	return released;
}

/* Sends the events for @report. Returns true if any finger is new, has moved or has lifted. */
bool ctp_slots_report(struct ctp_slots *slots, const struct ctp_report *report, ktime_t when)
{
	unsigned long down = report->down;
	unsigned int i;
	bool changed;
	u32 released;

	guard(spinlock_irqsave)(&slots->lock);
	released = ctp_slots_release_lifted(slots, report);
	changed = released;

	/* One input report cannot end a contact and begin another in the same slot. */
	if (released & report->down)
		ctp_slots_sync(slots, when);

	for_each_set_bit(i, &down, slots->count) {
		const struct ctp_point *at = &report->at[i];
		struct ctp_slot *slot = &slots->slot[i];

		changed |= !slot->active || slot->at.x != at->x || slot->at.y != at->y;
		*slot = (struct ctp_slot) {
			.active = true,
			.at = *at,
			.expires = jiffies + msecs_to_jiffies(CTP_CONTACT_TIMEOUT_MS),
		};

		input_mt_slot(slots->input, i);
		input_mt_report_slot_state(slots->input, MT_TOOL_FINGER, true);
		touchscreen_report_pos(slots->input, &slots->properties, max(at->x, slots->min.x),
				       max(at->y, slots->min.y), true);
	}

	ctp_slots_sync(slots, when);
	ctp_slots_arm_timer(slots);
	return changed;
}

/*
 * Restarts the timeouts, because the controller has answered and has no change to
 * report. Unconfirmed fingers still expire: their lift may have been lost.
 */
void ctp_slots_refresh(struct ctp_slots *slots)
{
	unsigned int i;

	guard(spinlock_irqsave)(&slots->lock);
	for (i = 0; i < slots->count; i++)
		if (!slots->slot[i].unconfirmed)
			slots->slot[i].expires = jiffies + msecs_to_jiffies(CTP_CONTACT_TIMEOUT_MS);
	ctp_slots_arm_timer(slots);
}

/* Shortens all timeouts after a lost frame, which may have contained a lift. */
void ctp_slots_mark_unconfirmed(struct ctp_slots *slots)
{
	unsigned int i;

	guard(spinlock_irqsave)(&slots->lock);
	for (i = 0; i < slots->count; i++)
		ctp_slot_mark_unconfirmed(&slots->slot[i]);
	ctp_slots_arm_timer(slots);
}

void ctp_slots_release(struct ctp_slots *slots)
{
	static const struct ctp_report no_fingers;

	ctp_slots_report(slots, &no_fingers, ktime_get());
}

bool ctp_slots_any_active(struct ctp_slots *slots)
{
	unsigned int i;

	guard(spinlock_irqsave)(&slots->lock);
	for (i = 0; i < slots->count; i++)
		if (slots->slot[i].active)
			return true;
	return false;
}

/*
 * Reads the range of one axis from the devicetree. On entry, @max is the default.
 * The decoders need the range in the controller's own axes, before any swap.
 */
static int ctp_parse_axis(struct device *dev, char axis, u32 *min, u32 *max)
{
	char size_name[] = "touchscreen-size-?", min_name[] = "touchscreen-min-?";
	u32 size = *max ? *max + 1 : 0, first = 0;

	size_name[sizeof(size_name) - 2] = axis;
	min_name[sizeof(min_name) - 2] = axis;

	if (device_property_read_u32(dev, size_name, &size) && !size)
		return dev_err_probe(dev, -EINVAL, "%s is required\n", size_name);
	if (size < 2 || size > U16_MAX + 1)
		return dev_err_probe(dev, -EINVAL, "%s is %u, allowed 2 to %u\n", size_name, size,
				     U16_MAX + 1);

	device_property_read_u32(dev, min_name, &first);
	if (first > size - 2)
		return dev_err_probe(dev, -EINVAL, "%s is %u, allowed 0 to %u\n", min_name, first,
				     size - 2);

	*min = first;
	*max = size - 1;
	return 0;
}

static void ctp_set_axis(struct input_dev *input, unsigned int axis, u32 min, u32 max, u32 um,
			 const char *mm_property)
{
	u64 length_um = um;
	u32 mm;

	if (!device_property_read_u32(input->dev.parent, mm_property, &mm))
		length_um = mm * 1000ULL;

	input_set_abs_params(input, axis, min, max, 0, 0);
	if (length_um)
		input_abs_set_res(input, axis,
				  DIV64_U64_ROUND_CLOSEST((max - min + 1) * 1000ULL, length_um));
}

static void ctp_slots_stop(void *timer)
{
	timer_shutdown_sync(timer);
}

int ctp_slots_init(struct ctp *ts)
{
	u32 width_um = ts->module->width_um, height_um = ts->module->height_um;
	struct ctp_point *max = &ts->sensor.max;
	struct device *dev = &ts->client->dev;
	struct ctp_slots *slots = &ts->slots;
	struct input_dev *input;
	int error;

	error = ctp_parse_axis(dev, 'x', &slots->min.x, &max->x);
	if (error)
		return error;

	error = ctp_parse_axis(dev, 'y', &slots->min.y, &max->y);
	if (error)
		return error;

	/* If the devicetree exchanges the two default ranges, exchange the sizes too. */
	if (max->x == ts->module->sensor.max.y && max->y == ts->module->sensor.max.x &&
	    max->x != max->y)
		swap(width_um, height_um);

	input = devm_input_allocate_device(dev);
	if (!input)
		return -ENOMEM;

	input->name = ts->module->name;
	input->id.bustype = BUS_I2C;
	ctp_set_axis(input, ABS_MT_POSITION_X, slots->min.x, max->x, width_um, "touchscreen-x-mm");
	ctp_set_axis(input, ABS_MT_POSITION_Y, slots->min.y, max->y, height_um, "touchscreen-y-mm");
	touchscreen_parse_properties(input, true, &slots->properties);

	error = input_mt_init_slots(input, ts->sensor.contacts, INPUT_MT_DIRECT);
	if (error)
		return error;

	slots->input = input;
	slots->count = ts->sensor.contacts;
	spin_lock_init(&slots->lock);
	timer_setup(&slots->timer, ctp_slots_expire, 0);
	return devm_add_action_or_reset(dev, ctp_slots_stop, &slots->timer);
}
