// SPDX-License-Identifier: GPL-2.0

#include <fcntl.h>
#include <glob.h>
#include <stdarg.h>
#include <sys/ioctl.h>
#include <time.h>
#include <unistd.h>

#include "fingers.h"

#define REPORT_MS 25

struct screen screen_of_module(const char *module)
{
	const char *name = is(module, "jt") ? "0-002a" : "0-0038";

	return (struct screen) {
		.device = text("/sys/bus/i2c/devices/%s", name),
		.status = text("/sys/kernel/debug/panelkit-touch/%s", name),
		.points = is(module, "wks") ? 5 : 10,
		.width = is(module, "pt") ? 800 : 1024,
		.height = is(module, "pt") ? 480 : 600,
	};
}

struct screen screen_of_resistive(void)
{
	return (struct screen) {
		.device = "/sys/bus/spi/devices/spi0.0", .points = 1, .width = 1024, .height = 1024,
	};
}

struct screen screen_plug(const char *module)
{
	sim_write("plug_touch", "%s", module);
	return screen_of_module(module);
}

static int slot_value(const struct screen *screen, int slot, int code, int if_no_such_slot)
{
	int32_t request[1 + MAX_SLOTS] = { code };

	request[1 + slot] = if_no_such_slot;
	CHECK(!ioctl(screen->fd, EVIOCGMTSLOTS(sizeof(request)), request));
	return request[1 + slot];
}

void screen_open(struct screen *screen)
{
	struct input_absinfo slot;
	glob_t nodes;

	if (glob(text("%s/input/input*/event*", screen->device), 0, NULL, &nodes))
		FAIL("no input device:\n%s", kernel_log());
	screen->fd = open(text("/dev/input%s", strrchr(nodes.gl_pathv[0], '/')),
			  O_RDONLY | O_NONBLOCK | O_CLOEXEC);
	CHECK(!ioctl(screen->fd, EVIOCSCLOCKID, &(int) { CLOCK_BOOTTIME }));
	CHECK(!ioctl(screen->fd, EVIOCGABS(ABS_MT_POSITION_X), &screen->x));
	CHECK(!ioctl(screen->fd, EVIOCGABS(ABS_MT_POSITION_Y), &screen->y));

	/* Fingers may be down already. */
	for (int i = 0; i < MAX_SLOTS; i++)
		screen->contacts[i] = (struct contact) {
			slot_value(screen, i, ABS_MT_TRACKING_ID, -1),
			slot_value(screen, i, ABS_MT_POSITION_X, 0),
			slot_value(screen, i, ABS_MT_POSITION_Y, 0),
		};
	CHECK(!ioctl(screen->fd, EVIOCGABS(ABS_MT_SLOT), &slot));
	screen->slot = slot.value;
	sleep_ms(2 * REPORT_MS);
}

struct screen screen_start(const char *module, const char *properties)
{
	struct screen screen = screen_plug(module);

	board_describe(text("%s-touch", module), text("&touch { %s };", properties));
	screen_open(&screen);
	return screen;
}

/* The board powers the controller for them: their supply order is not what is compared. */
void describe_for_mainline(const char *module)
{
	struct screen screen = screen_of_module(module);
	const char *node;

	/* Every kernel that we run on knows the EXC80H84, whose frames are the same. */
	if (is(module, "jt"))
		node = "compatible = \"eeti,exc81w32\", \"eeti,exc80h84\";";
	else
		node = text("compatible = \"%s\"; touchscreen-size-x = <%d>; "
			    "touchscreen-size-y = <%d>;",
			    screen.points == 5 ? "edt,edt-ft5406" : "evervision,ev-ft5726",
			    screen.width, screen.height);

	sim_set("tied_high", 1 << PIN_CTP_VDD);
	sleep_ms(250);
	board_describe(text("%s-touch", module),
		       text("&touch { %s /delete-property/ vdd-supply; };", node));
}

static void take_event(struct screen *screen, const struct input_event *event)
{
	struct contact *contact = &screen->contacts[screen->slot];

	if (event->type == EV_SYN) {
		CHECK_EQ(event->code, SYN_REPORT);
		screen->reports++;
		screen->stamp_us = event->input_event_sec * 1000000LL + event->input_event_usec;
	} else if (event->type == EV_KEY) {
		screen->touching = event->value;
	} else if (event->code == ABS_MT_SLOT) {
		CHECK_IN(event->value, 0, MAX_SLOTS - 1);
		screen->slot = event->value;
	} else if (event->code == ABS_MT_TRACKING_ID) {
		contact->tracking_id = event->value;
		screen->landings += event->value >= 0;
	} else if (event->code == ABS_MT_POSITION_X) {
		contact->x = event->value;
		screen->moves++;
	} else if (event->code == ABS_MT_POSITION_Y) {
		contact->y = event->value;
		screen->moves++;
	}
}

void screen_read(struct screen *screen)
{
	struct input_event events[64];
	ssize_t size;

	while ((size = read(screen->fd, events, sizeof(events))) > 0)
		for (size_t i = 0; i < size / sizeof(*events); i++)
			take_event(screen, &events[i]);
}

int screen_count(struct screen *screen)
{
	int count = 0;

	screen_read(screen);
	for (int i = 0; i < MAX_SLOTS; i++)
		count += screen->contacts[i].tracking_id >= 0;
	return count;
}

static int by_position(const void *a, const void *b)
{
	const struct contact *left = a, *right = b;

	return left->x - right->x ?: left->y - right->y;
}

/* As a compositor would: by the range that the device declares */
static int to_pixel(int value, const struct input_absinfo *axis, int pixels)
{
	return (2LL * (value - axis->minimum) + 1) * pixels /
	       (2 * (axis->maximum - axis->minimum + 1));
}

char *screen_contacts(struct screen *screen)
{
	struct contact sorted[MAX_SLOTS];
	char *list = "";

	screen_read(screen);
	memcpy(sorted, screen->contacts, sizeof(sorted));
	qsort(sorted, MAX_SLOTS, sizeof(*sorted), by_position);
	for (int i = 0; i < MAX_SLOTS; i++)
		if (sorted[i].tracking_id >= 0)
			list = text("%s%s%d,%d", list, *list ? " " : "",
				    to_pixel(sorted[i].x, &screen->x, screen->width),
				    to_pixel(sorted[i].y, &screen->y, screen->height));
	return list;
}

bool screen_has(struct screen *screen, const char *contacts)
{
	return is(screen_contacts(screen), contacts);
}

void check_contacts(const char *file, int line, struct screen *screen, const char *wanted)
{
	if (!screen_has(screen, wanted))
		fail_at(file, line, "contacts [%s], wanted [%s]", screen_contacts(screen), wanted);
}

static void tell_controller(const char *file, const char *format, va_list args)
{
	char line[512];

	vsnprintf(line, sizeof(line), format, args);
	sim_write(file, "%s", line);
	sleep_ms(REPORT_MS);
}

void fingers(const char *format, ...)
{
	va_list args;

	va_start(args, format);
	tell_controller("touch/fingers", format, args);
	va_end(args);
}

void raw_frame(const char *format, ...)
{
	va_list args;

	va_start(args, format);
	tell_controller("touch/raw", format, args);
	va_end(args);
}

char *spread_fingers(int count, int step)
{
	char *positions = "", *contacts = "";

	for (int id = 0; id < count; id++) {
		int x = 30 + 70 * id + step, y = 400 - 35 * id + step % 50;

		positions = text("%s %d %d %d", positions, id, x, y);
		contacts = text("%s%s%d,%d", contacts, id ? " " : "", x, y);
	}
	fingers("%s", positions);
	return contacts;
}
