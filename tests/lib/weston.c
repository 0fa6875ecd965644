// SPDX-License-Identifier: GPL-2.0

#include "board.h"
#include "weston.h"

void weston_start(const char *shell_name, const char *settings)
{
	setenv("XDG_RUNTIME_DIR", "/run/wayland", 1);
	setenv("WAYLAND_DISPLAY", "board", 1);
	shell("rm -rf /run/wayland; mkdir -m 700 /run/wayland");
	write_file("/tmp/weston.ini", settings, strlen(settings));
	/* With our udev rules, which must not cost Weston its touch screen */
	shell("cp -a /desktop/usr /");
	start_udev();

	shell("weston --backend=drm-backend.so --use-pixman --tty=2 --idle-time=0 "
	      "--drm-device=$(ls /dev/dri | grep card | tail -n 1) --socket=board "
	      "--config=/tmp/weston.ini --shell=%s >/tmp/weston.log 2>&1 &", shell_name);
	for (int tries = 0; !exists("/run/wayland/board"); tries++) {
		if (tries == 100)
			FAIL("Weston did not start:\n%s", read_file("/tmp/weston.log", NULL));
		sleep_ms(200);
	}
}

void weston_run(const char *command)
{
	shell("%s >/tmp/client.log 2>&1 &", command);
}

void weston_stop(void)
{
	shell("killall weston");
	WAIT_FOR(!exists("/run/wayland/board"), 10000);
}
