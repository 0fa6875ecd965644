// SPDX-License-Identifier: GPL-2.0

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <linux/kd.h>
#include <stdarg.h>
#include <sys/ioctl.h>
#include <sys/klog.h>
#include <sys/mount.h>
#include <unistd.h>

#include "board.h"

#define KLOG_READ_CLEAR 4
#define KLOG_CLEAR	5

#define APPLIED		"/tmp/overlay.dtbo"
#define FBTFT_DEVICE	"/sys/bus/spi/drivers/fb_ra8875/spi0.0"

static void write_text(const char *path, const char *value)
{
	write_file(path, value, strlen(value));
}

char *sim_read(const char *name)
{
	char path[PATH_MAX];

	snprintf(path, sizeof(path), SIM "%s", name);
	return read_file(path, NULL);
}

long long sim_get(const char *name)
{
	char *value = sim_read(name);
	long long number = strtoll(value, NULL, 0);

	free(value);
	return number;
}

bool sim_flag(const char *name)
{
	return sim_read(name)[0] == 'Y';
}

void sim_write(const char *name, const char *format, ...)
{
	char path[PATH_MAX], value[1024];
	va_list args;

	va_start(args, format);
	vsnprintf(value, sizeof(value) - 1, format, args);
	va_end(args);
	snprintf(path, sizeof(path), SIM "%s", name);
	write_text(path, strcat(value, "\n"));
}

void sim_set(const char *name, long long value)
{
	sim_write(name, "%u", (unsigned int)value);
}

bool sim_pin(unsigned int pin)
{
	return sim_get("levels") >> pin & 1;
}

bool board_has_habit(const char *name)
{
	const char *habits = strstr(read_file("/proc/cmdline", NULL), "panelkit_sim.habits=");

	return habits && strstr(strndup(habits, strcspn(habits, " ")), name);
}

bool board_has_expander(void)
{
	return board_has_habit("pca953x") || board_has_habit("mcp23s08");
}

void board_describe_only(const char *fragments, const char *changes)
{
	char *source = "/dts-v1/;\n/plugin/;\n", *rest = strdup(fragments), *fragment, *blob;
	size_t size;

	while ((fragment = strsep(&rest, " ")))
		source = text("%s/include/ \"/board/%s.dtsi\"\n", source, fragment);
	/* The docs require irq-gpios with each of these interrupt controllers. */
	if (strstr(fragments, "jt-touch") && board_has_habit("gpio-"))
		source = text("%s&touch { %s };\n", source, IRQ_GPIOS);
	write_text("/tmp/overlay.dts", text("%s%s\n", source, changes));
	shell("dtc -q -o " APPLIED " /tmp/overlay.dts");

	blob = read_file(APPLIED, &size);
	write_file(SIM "overlay", blob, size);
	shell("settle");
}

void board_describe(const char *fragments, const char *changes)
{
	board_describe_only(fragments, changes);
	shell("coldplug");
}

static char *timing_axis(char axis, const char *figures)
{
	unsigned int active, front, sync, back;

	CHECK(sscanf(figures, "%u/%u/%u/%u", &active, &front, &sync, &back) == 4);
	return text("%cactive = <%u>; %cfront-porch = <%u>; %csync-len = <%u>; "
		    "%cback-porch = <%u>;",
		    axis, active, axis, front, axis, sync, axis, back);
}

char *timing_node(unsigned int clock, const char *h, const char *v, const char *more)
{
	return text("panel-timing { clock-frequency = <%u>; %s %s %s };", clock,
		    timing_axis('h', h), timing_axis('v', v), more);
}

/* In Linux 7.3, fbtft frees its buffer under an update that is still running. */
static void unbind_fbtft_at_rest(void)
{
	int tty = open("/dev/tty1", O_RDWR);

	CHECK(!ioctl(tty, KDSETMODE, KD_GRAPHICS));
	sleep_ms(2000);
	unbind(FBTFT_DEVICE);
	CHECK(!ioctl(tty, KDSETMODE, KD_TEXT));
	close(tty);
}

void board_forget(void)
{
	if (!exists(APPLIED))
		return;

	if (exists(FBTFT_DEVICE))
		unbind_fbtft_at_rest();

	/* These keep pointers to the panel. Mainline's panel drivers do not unbind them first. */
	if (is_bound("/sys/bus/amba/devices/10020000.display-controller"))
		unbind("/sys/bus/amba/devices/10020000.display-controller");
	if (is_bound("/sys/bus/platform/devices/lvds-encoder"))
		unbind("/sys/bus/platform/devices/lvds-encoder");
	sim_write("remove_overlay", "1");
	sim_write("forget_irqs", "1");
	unlink(APPLIED);
}

void board_clean_up(const char *unused)
{
	/* If the board booted with a module's overlay, keep its drivers and models. */
	bool booted = strstr(read_file("/proc/cmdline", NULL), "panelkit_sim.display");
	char *broken;

	board_forget();
	broken = forgive();
	if (!booted) {
		/* Not earlier: Linux 6.18 oopses if this changes while a card is open. */
		shell("echo 1 | tee /sys/module/*/parameters/fbdev_emulation");
		shell("unload-drivers");
		sim_write("clear", "1");
	}
	klogctl(KLOG_CLEAR, NULL, 0);
	if (*broken)
		FAIL("rules broken:\n%s", broken);
}

void board_forgive_and_clean_up(const char *unused)
{
	board_forget();
	forgive();
	board_clean_up(NULL);
}

void switch_console_off(void)
{
	shell("echo 0 | tee /sys/module/*/parameters/fbdev_emulation");
}

void load(const char *module)
{
	shell("modprobe %s && settle", module);
}

void unload(const char *module)
{
	shell("rmmod %s", module);
}

bool is_bound(const char *device)
{
	return exists(text("%s/driver", device));
}

void unbind(const char *device)
{
	write_text(text("%s/driver/unbind", device), strrchr(device, '/') + 1);
}

void rebind(const char *device)
{
	write_text(text("%s/subsystem/drivers_probe", device), strrchr(device, '/') + 1);
	/* A probe that was deferred runs again in another thread. */
	sim_write("wait_for_probes", "1");
}

/* A write to drivers_probe runs even an asynchronous driver's probe in this thread. */
unsigned int rebind_short_of_memory(const char *device, unsigned int nth)
{
	int probe = open(text("%s/subsystem/drivers_probe", device), O_WRONLY);
	int countdown = open("/proc/thread-self/fail-nth", O_RDWR);
	const char *name = strrchr(device, '/') + 1;
	char left[16] = "";

	write_text("/sys/kernel/debug/failslab/ignore-gfp-wait", "0");
	write_text("/sys/kernel/debug/failslab/verbose", "0");
	CHECK(probe >= 0 && dprintf(countdown, "%u", nth) > 0);
	(void)!write(probe, name, strlen(name));
	CHECK(pread(countdown, left, sizeof(left) - 1, 0) > 0 && dprintf(countdown, "0") > 0);
	close(countdown);
	close(probe);
	return nth - atoi(left);
}

char *forgive(void)
{
	char *broken = sim_read("broken");

	sim_write("forgive", "1");
	return broken;
}

char *kernel_log(void)
{
	char *log = calloc(1, 65536);

	CHECK(klogctl(KLOG_READ_CLEAR, log, 65535) >= 0);
	return log;
}

unsigned int count_lines_with(const char *lines, const char *part)
{
	unsigned int count = 0;

	for (; (lines = strstr(lines, part)); count++) {
		lines = strchrnul(lines, '\n');
		lines += !!*lines;
	}
	return count;
}

char *field_text(const char *path, const char *name)
{
	char *lines = text("\n%s", read_file(path, NULL)), *key = text("\n%s: ", name);

	CHECK_HAS(lines, key);
	return strtok(strstr(lines, key) + strlen(key), "\n");
}

long long field(const char *path, const char *name)
{
	return atoll(field_text(path, name));
}

int suspend_until_woken(unsigned int seconds)
{
	long long start = now_us();

	write_text("/sys/class/rtc/rtc0/wakealarm", "0");
	write_text("/sys/class/rtc/rtc0/wakealarm", text("+%u", seconds));
	/* The shared folder does not survive a suspend. mount-host mounts it again. */
	umount("/host");
	/* EBUSY means that a wake-up event aborted the suspend. */
	CHECK(write(open("/sys/power/state", O_WRONLY), "freeze", 6) == 6 || errno == EBUSY);
	return (now_us() - start) / 1000;
}

#define SUSPEND_FAILURES "/sys/power/suspend_stats/fail"

int suspend_for(unsigned int seconds)
{
	char *failures = read_file(SUSPEND_FAILURES, NULL);
	int ms = suspend_until_woken(seconds);

	CHECK(is(read_file(SUSPEND_FAILURES, NULL), failures));
	/* The clock counts whole seconds. */
	CHECK(ms >= (seconds - 1) * 1000LL);
	return ms;
}

void start_udev(void)
{
	shell("rm -rf /run/udev; ln -sf udevadm /bin/systemd-udevd");
	shell("systemd-udevd -N never >/tmp/udev.log 2>&1 &");
	WAIT_FOR(exists("/run/udev/control"), 5000);
	shell("udevadm trigger -c add -s input -s drm && udevadm settle");
}

/* An object is reported once it is five seconds old and two scans have found it unchanged. */
void check_no_leak(void)
{
	char *leaks;

	sleep_ms(6000);
	write_text("/sys/kernel/debug/kmemleak", "scan");
	write_text("/sys/kernel/debug/kmemleak", "scan");
	leaks = read_file("/sys/kernel/debug/kmemleak", NULL);
	write_text("/sys/kernel/debug/kmemleak", "clear");
	if (*leaks)
		FAIL("leaked:\n%.3000s", leaks);
}
