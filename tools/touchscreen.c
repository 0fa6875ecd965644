// SPDX-License-Identifier: GPL-2.0
/* Finds and reads the touch screen, through libevdev. */

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <unistd.h>

#include "screen.h"

#define POLL_MS 50

/* Opens @path. The result's evdev is NULL if that is not a multitouch screen. */
static struct touchscreen try_device(const char *path)
{
	int fd = open(path, O_RDONLY | O_NONBLOCK | O_CLOEXEC);
	struct libevdev *evdev = NULL;

	if (fd < 0) {
		fprintf(stderr, "panelkit: %s: %m\n", path);
		return (struct touchscreen) {};
	}
	if (!libevdev_new_from_fd(fd, &evdev) && libevdev_has_property(evdev, INPUT_PROP_DIRECT) &&
	    libevdev_get_num_slots(evdev) > 0)
		return (struct touchscreen) {
			evdev, text("/sys/class/input/%s/device/device", link_name(path)),
		};

	libevdev_free(evdev);
	close(fd);
	return (struct touchscreen) {};
}

bool touchscreen_has_node(const struct touchscreen *touchscreen)
{
	return exists(text("%s/of_node", touchscreen->device));
}

/* Prefers a touch screen with a devicetree node to any other, such as a USB monitor's. */
struct touchscreen touchscreen_open(const char *wanted)
{
	char *only[] = { (char *)wanted, NULL }, *chosen_path = NULL;
	struct touchscreen chosen = {};

	for (char **path = wanted ? only : find_paths("/dev/input/event*"); *path; path++) {
		struct touchscreen found = try_device(*path);

		if (found.evdev && (!chosen.evdev || (touchscreen_has_node(&found) &&
						      !touchscreen_has_node(&chosen)))) {
			chosen = found;
			chosen_path = *path;
		}
	}
	if (!chosen.evdev)
		quit(EXIT_UNABLE, "no touch screen at %s; try \"panelkit doctor\"",
		     wanted ?: "/dev/input");

	fprintf(stderr, "Using %s\n", chosen_path);
	return chosen;
}

bool touchscreen_read(struct touchscreen *touchscreen)
{
	struct pollfd wait = { .fd = libevdev_get_fd(touchscreen->evdev), .events = POLLIN };
	struct input_event event;
	int status;

	if (!libevdev_has_event_pending(touchscreen->evdev) && poll(&wait, 1, POLL_MS) <= 0)
		return false;

	/* After a buffer overflow, libevdev resynchronises at the next read. */
	do {
		status = libevdev_next_event(touchscreen->evdev, LIBEVDEV_READ_FLAG_NORMAL, &event);
		if (status < 0 && status != -EAGAIN)
			quit(EXIT_UNABLE, "the touch screen has gone: %s", strerror(-status));
	} while (status >= 0 && !libevdev_event_is_code(&event, EV_SYN, SYN_REPORT));
	return true;
}

bool touchscreen_finger(const struct touchscreen *touchscreen, int slot, int position[2])
{
	if (libevdev_get_slot_value(touchscreen->evdev, slot, ABS_MT_TRACKING_ID) < 0)
		return false;

	position[0] = libevdev_get_slot_value(touchscreen->evdev, slot, ABS_MT_POSITION_X);
	position[1] = libevdev_get_slot_value(touchscreen->evdev, slot, ABS_MT_POSITION_Y);
	return true;
}
