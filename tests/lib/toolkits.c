// SPDX-License-Identifier: GPL-2.0

#include <fcntl.h>
#include <linux/kd.h>
#include <linux/random.h>
#include <stdarg.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "png.h"
#include "toolkits.h"

#define APPS		"/tmp/apps/"
#define CLIENT_LOG	"/tmp/client.log"
#define THEME		"/usr/share/plymouth/themes/picture"
#define LOOK_EVERY_MS	2000

/*
 * X, seatd and Plymouth leave the test's process group, and a client may leave its VT frozen.
 * The last test's logs stay in the suite's folder.
 */
void toolkits_stop(void)
{
	shell("for signal in TERM KILL; do for process in /proc/[0-9]*; do "
	      "[ $process/root -ef /toolkits ] && kill -$signal ${process#/proc/}; "
	      "done; sleep 3; done; true");
	shell("cp /tmp/*.log /toolkits/var/log/*.log /host/; true");
	ioctl(open("/dev/tty0", O_RDWR), KDSETMODE, KD_TEXT);
	shell("timeout 5 chvt 1");
}

/* The board has no source of entropy, and toolkits would wait minutes for their first seed. */
static void seed_kernel(void)
{
	CHECK(!ioctl(open("/dev/random", O_RDWR), RNDADDENTROPY, (int [10]) { 256, 32 }));
}

void toolkits_prepare(void)
{
	seed_kernel();
	in_toolkits("rm -rf /run/udev /run/panelkit /run/seatd.sock /run/user/* /dev/panelkit "
		    "/tmp/.X*-lock " CLIENT_LOG);
	atexit(toolkits_stop);
}

char *in_toolkits(const char *format, ...)
{
	char *command;
	va_list args;

	va_start(args, format);
	CHECK(vasprintf(&command, format, args) >= 0);
	va_end(args);
	setenv("COMMAND", command, 1);
	return shell("in-toolkits \"$COMMAND\"");
}

char *manual_lines(const char *title)
{
	char *page = read_file("/desktop/toolkits.md", NULL), *comment = text("\n# %s\n", title);
	char *lines, *gap;

	CHECK_HAS(page, comment);
	lines = strstr(page, comment);
	*strstr(lines, "\n```") = '\0';
	gap = strstr(lines, "\n\n");
	if (gap)
		*gap = '\0';
	return lines;
}

void client_start(const char *title)
{
	in_toolkits("(%s\necho \"Ended with status $?\") >" CLIENT_LOG " 2>&1 &",
		    manual_lines(title));
}

char *client_log(void)
{
	return exists(CLIENT_LOG) ? read_file(CLIENT_LOG, NULL) : "";
}

/* Each colour is one that RGB565 holds exactly, so that no client's rounding changes it. */
static struct picture make_picture(int width, int height)
{
	struct picture picture = picture_new(width, height);

	paint_photo(&picture, whole(&picture));
	paint_text(&picture, (struct rect) { 0, height / 2, width, height / 2 }, 0xffe0a0,
		   0x3050f0);
	for (int i = 0; i < width * height; i++) {
		uint32_t colour = picture.pixels[i] & RGB565_BITS;

		picture.pixels[i] = colour | (colour >> 5 & 0x070007) | (colour >> 6 & 0x000300);
	}
	write_png(APPS "picture.png", &picture);
	return picture;
}

static char *module_of(const char *variant)
{
	return strndup(variant, strcspn(variant, "+"));
}

/*
 * While the board waits for the host's files, QEMU skips to the next timer. That could be
 * a program's timeout, unless another timer is always near. This ends with the test.
 */
static void keep_a_timer_near(void)
{
	if (fork())
		return;
	for (;;)
		sleep_ms(2);
}

struct desk desk_plug(const char *variant)
{
	char *module = module_of(variant);
	struct desk desk = { .screen = screen_plug(module), .monitor = strstr(variant, "+hdmi") };

	keep_a_timer_near();
	toolkits_prepare();
	desk.picture = make_picture(desk.screen.width, desk.screen.height);
	sim_write("plug_display", "%s", is(module, "wks") ? "lt768x" : module);
	if (desk.monitor)
		load("panelkit-sim-hdmi console=1");
	return desk;
}

void toolkits_start_udev(void)
{
	in_toolkits("/usr/lib/systemd/systemd-udevd -N never >/tmp/udev.log 2>&1 &");
	WAIT_FOR(exists("/run/udev/control"), 30000);
	in_toolkits("udevadm trigger -c add -s input -s drm -s graphics; udevadm settle");
}

/* udev runs first, so that it sees the devices come one by one, as at boot. */
void desk_describe(const char *variant)
{
	char *module = module_of(variant);

	toolkits_start_udev();
	board_describe(text("%s-touch %s-%s", module, module, is(module, "wks") ? "spi" : "panel"),
		       "");
	in_toolkits("udevadm settle");
}

struct desk desk_start(const char *variant)
{
	struct desk desk = desk_plug(variant);

	desk_describe(variant);
	if (!desk.monitor)
		WAIT_FOR(sim_flag("display/lit"), 10000);
	return desk;
}

void plymouth_use_picture(void)
{
	in_toolkits("mkdir -p " THEME " && cp picture.* " THEME " && "
		    "printf '[Daemon]\\nTheme=picture\\nShowDelay=0\\n' >/etc/plymouth/plymouthd.conf");
}

void wait_for_screen(bool (*is_right)(const struct picture *shown), int limit_ms)
{
	long long end = now_us() + limit_ms * 1000LL;

	while (now_us() < end && !strstr(client_log(), "Ended with status 1")) {
		if (sim_flag("display/lit")) {
			struct picture shown = picture_shown();
			bool right = is_right(&shown);

			free(shown.pixels);
			if (right)
				return;
		}
		/* The host takes a long silence for a hang. */
		printf("@alive\n");
		sleep_ms(LOOK_EVERY_MS);
	}
	if (sim_flag("display/lit"))
		shell("screenshot failed-%lld", now_us() / 1000000);
	FAIL("the panel is %s; the client says:\n%s", sim_flag("display/lit") ? "wrong" : "dark",
	     client_log());
}

static const struct picture *awaited;

static bool is_awaited(const struct picture *shown)
{
	return pictures_match(shown, awaited, RGB565_BITS, 0, false);
}

void wait_for_picture(const struct picture *wanted, int limit_ms)
{
	awaited = wanted;
	wait_for_screen(is_awaited, limit_ms);
}

void tap(int x, int y)
{
	fingers("0 %d %d", x, y);
	sleep_ms(100);
	fingers("");
}
