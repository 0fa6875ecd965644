// SPDX-License-Identifier: GPL-2.0
/*
 * Runs flips, dimming, touches, faults, suspends and rebinds on the WKS module at once,
 * each in its own process. Single actions may fail during the race. The kernel must not
 * warn or crash, and everything must work again afterwards.
 */

#include <fcntl.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

#include "../lib/display.h"
#include "../lib/fingers.h"

/* Long, because the machine that runs QEMU may be busy. */
#define PATIENCE_MS	120000
#define BIND_TRIES	8

static struct screen screen;

/* The picture is drawn once, as what is tested is the commit. */
static void flip_and_blank(const char *unused)
{
	struct display display = display_open_bare(DRM_FORMAT_RGB565);
	struct rect area = { random_below(800), random_below(400), 200, 200 };
	struct buffer other = kms_buffer(&display.kms, DRM_FORMAT_RGB565);

	paint_text(&display.drawn, area, 0xffffff, 0x204080);
	kms_draw(&other, &display.drawn, area);
	if (!fork()) {
		sleep_ms(random_below(200));
		kms_set_active(&display.kms, false);
		kms_set_active(&display.kms, true);
		exit(0);
	}
	for (int i = 0; i < 12; i++)
		kms_flip(&display.kms, i % 2 ? &display.buffer : &other);
	wait(NULL);
}

static void dim(const char *unused)
{
	char *level = text("%u", random_below(256));

	write_file("/sys/class/backlight/spi0.0/brightness", level, strlen(level));
}

static void touch(const char *unused)
{
	screen_open(&screen);
	spread_fingers(random_below(screen.points + 1), random_below(40));
	screen_read(&screen);
}

static void fail(const char *unused)
{
	static const char *const knobs[] = { "spi/failures", "i2c/failures", "i2c/lost_reads",
					     "display/zap", "display/stuck_busy" };

	sim_set(knobs[random_below(ARRAY_SIZE(knobs))], 1 + random_below(4));
}

/* The alarm may fire before the suspend. Writing wakeup_count makes that abort the suspend. */
static void suspend(const char *unused)
{
	char *count = read_file("/sys/power/wakeup_count", NULL);

	write_file("/sys/power/wakeup_count", count, strlen(count));
	suspend_until_woken(1);
}

/* Each injected bus failure can fail one probe. Retry, or the other racers have no device. */
static void bind_with_retries(const char *device)
{
	for (int tries = 0; tries < BIND_TRIES && !is_bound(device); tries++)
		rebind(device);
	CHECK(is_bound(device));
}

static void cycle(const char *device)
{
	if (is_bound(device))
		unbind(device);
	bind_with_retries(device);
}

static void rebind_display(const char *unused)
{
	cycle(SPI_DEVICE);
}

static void rebind_touch(const char *unused)
{
	cycle(screen.device);
}

static const struct {
	void (*act)(const char *unused);
	unsigned int pause_ms, successes;
} racers[] = {
	{ flip_and_blank, 20, 6 }, { dim, 40, 40 }, { touch, 60, 20 }, { fail, 2500, 6 },
	{ suspend, 9000, 2 }, { rebind_display, 7000, 3 }, { rebind_touch, 3000, 4 },
};

static struct {
	bool stop;
	unsigned int successes[ARRAY_SIZE(racers)];
} *race;

static void run_racer(size_t n, uint64_t seed)
{
	CHECK(freopen("/dev/null", "w", stdout));
	while (!__atomic_load_n(&race->stop, __ATOMIC_RELAXED)) {
		random_seed(seed += ARRAY_SIZE(racers));
		sleep_ms(random_below(racers[n].pause_ms));
		race->successes[n] += in_child(racers[n].act, NULL);
	}
	exit(0);
}

static bool all_racers_are_done(void)
{
	for (size_t n = 0; n < ARRAY_SIZE(racers); n++)
		if (__atomic_load_n(&race->successes[n], __ATOMIC_RELAXED) <
		    racers[n].successes * atoi(getenv("ROUNDS") ?: "1"))
			return false;
	return true;
}

TEST(stress, everything_at_once)
{
	struct display display;
	char *wanted;

	screen = screen_of_module("wks");
	race = mmap(NULL, sizeof(*race), PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
	for (size_t n = 0; n < ARRAY_SIZE(racers); n++)
		if (!fork())
			run_racer(n, 1000 * atoll(getenv("SEED") ?: "1") + n);

	WAIT_FOR(all_racers_are_done(), PATIENCE_MS * atoi(getenv("ROUNDS") ?: "1"));
	race->stop = true;
	while (wait(NULL) > 0)
		;

	sim_set("spi/failures", 0);
	sim_set("i2c/failures", 0);
	sim_set("i2c/lost_reads", 0);
	/* A fault may have failed the last probe. */
	shell("settle");
	bind_with_retries(SPI_DEVICE);
	bind_with_retries(screen.device);
	shell("echo 255 >/sys/class/backlight/spi0.0/brightness");

	display = display_open_bare(DRM_FORMAT_XRGB8888);
	paint_noise(&display.drawn, whole(&display.drawn));
	display_flip(&display);
	WAIT_FOR(display_is_right(&display, false), PATIENCE_MS);

	screen_open(&screen);
	wanted = spread_fingers(2, 7);
	WAIT_FOR(screen_has(&screen, wanted), PATIENCE_MS);
	spread_fingers(0, 0);
	WAIT_FOR(screen_has(&screen, ""), PATIENCE_MS);

	/* Ignore rules broken by bytes that were sent before a driver could notice a fault. */
	forgive();
}
