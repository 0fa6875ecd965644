// SPDX-License-Identifier: GPL-2.0
/* panelkit doctor: checks a touch screen's bus, interrupt and frames, through debugfs. */

#include <fcntl.h>
#include <unistd.h>

#include "doctor.h"

/* About half a second of dragging */
#define ENOUGH_FRAMES 30

struct counts {
	long interrupts, touches, rejected, out_of_range;
};

static long counter(const struct part *part, const char *name)
{
	return atol(touch_status(part->device, name) ?: "0");
}

static struct counts counts_since(const struct part *part, struct counts start)
{
	return (struct counts) {
		counter(part, "interrupts") - start.interrupts,
		counter(part, "touch_reports") - start.touches,
		counter(part, "rejected_records") + counter(part, "bad_frames") - start.rejected,
		counter(part, "out_of_range") - start.out_of_range,
	};
}

/* Asks the user to drag a finger, and returns how much the counters have changed. */
static struct counts wait_for_drag(const struct part *part, int seconds)
{
	char *node = *find_paths("%s/input/input*/event*", part->device);
	struct counts none = {}, start = counts_since(part, none), seen = none;
	int64_t deadline = deadline_after(seconds);

	/* Without an interrupt, the driver polls only while the device is open. */
	if (node)
		open(text("/dev/input/%s", basename(node)), O_RDONLY | O_CLOEXEC);
	fflush(stdout);
	fprintf(stderr, "Drag a finger from corner to corner within %d seconds.\n", seconds);

	while (!time_is_up(deadline)) {
		long before = seen.touches + seen.rejected;

		usleep(500000);
		seen = counts_since(part, start);
		if (before >= ENOUGH_FRAMES && before == seen.touches + seen.rejected)
			break;
	}
	return seen;
}

/* The probe accepts a silent chip if it cannot reset it, because the chip may be asleep. */
static bool check_answer(const struct part *part, bool asked)
{
	if (strcmp(touch_status(part->device, "answered") ?: "1", "0"))
		return true;

	return step_fault("bus", "touch-silent",
			  asked ? "the controller has never answered, even when touched" :
				  "the controller has never answered; if it dozes, a touch wakes it",
			  "check the cable, the supply, the address and the I2C pull-ups");
}

static bool check_interrupt(const struct part *part, struct counts seen, bool asked)
{
	if (!node_has(part->node, "interrupts") && !node_has(part->node, "interrupts-extended"))
		return step_ok("interrupt", "the node has none, so the driver polls");
	if (counter(part, "polled") || (asked && !seen.interrupts))
		return step_fault("interrupt", "interrupt-silent",
				  asked ? "none came, if you did touch" : "none came at start-up",
				  "check the INT wire, its pull-up, its pin's mux and the interrupts property");
	if (!seen.interrupts)
		return step_skipped("interrupt",
				    "none so far; use --seconds, and touch the screen");
	return step_ok("interrupt", text("%ld so far", seen.interrupts));
}

static const char *fix_for_frames(const struct part *part, struct counts seen)
{
	if (node_is_resistive(part->node))
		return "the samples jump about: check the four wires to the touch screen";
	if (seen.out_of_range * 2 >= seen.rejected)
		return "wrong axis order or range: run \"panelkit calibrate\"";
	if (strstr(part->info->compatible, "jt070tm023") && !node_has(part->node, "irq-gpios"))
		return "the host may interrupt twice a frame: name the INT pin in irq-gpios too";
	return "check the compatible and the I2C pull-ups, and try a slower bus";
}

static bool check_frames(const struct part *part, struct counts seen, bool asked)
{
	char *detail = text("%ld with a finger, %ld rejected", seen.touches, seen.rejected);

	/* Some noise is normal, especially between a reset and the first touch. */
	if (seen.rejected > 3 + seen.touches / 10 && (asked || seen.touches))
		return step_fault("frames", "frames-rejected",
				  text("%s; out of range: %s; last frame: %s", detail,
				       touch_status(part->device, "out_of_range"),
				       touch_status(part->device, "last_frame") ?: "none"),
				  fix_for_frames(part, seen));
	if (!seen.touches)
		return step_skipped("frames", "no finger so far");
	return step_ok("frames", detail);
}

void examine_touch(const struct part *part, int seconds)
{
	struct counts seen;

	if (part->info->kind == TOUCH && strcmp(part->info->driver, "panelkit-touch")) {
		step_skipped("frames", "this driver keeps no count; try \"panelkit touch\"");
		return;
	}
	if (!touch_status(part->device, "running")) {
		step_unchecked("frames", NEEDS_DEBUGFS);
		return;
	}
	if (!counter(part, "running")) {
		step_fault("bus", "touch-lost",
			   last_kernel_warning(part->device) ?: "the controller is lost",
			   "check the cable, the supply and the I2C pull-ups");
		return;
	}

	seen = seconds ? wait_for_drag(part, seconds) : counts_since(part, (struct counts) {});
	if (check_answer(part, seconds) && check_interrupt(part, seen, seconds))
		check_frames(part, seen, seconds);
}
