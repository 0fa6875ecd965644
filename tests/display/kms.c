// SPDX-License-Identifier: GPL-2.0
/* What toolkits ask of a KMS driver beyond a full-screen flip. */

#include <errno.h>
#include <poll.h>
#include <unistd.h>

#include "../lib/display.h"

#define HALF_A_FRAME_US 9000

struct vblank {
	unsigned int sequence;
	long long us;
};

static struct vblank wait_for_vblank(const struct display *display)
{
	drmVBlank request = { .request = { DRM_VBLANK_RELATIVE, 1 } };

	CHECK(!drmWaitVBlank(display->kms.fd, &request));
	return (struct vblank) { request.reply.sequence,
				 request.reply.tval_sec * 1000000LL + request.reply.tval_usec };
}

static struct vblank flip(struct display *display)
{
	struct pollfd wait = { .fd = display->kms.fd, .events = POLLIN };
	struct drm_event_vblank event;

	CHECK(!drmModePageFlip(wait.fd, display->kms.crtc, display->buffer.fb,
			       DRM_MODE_PAGE_FLIP_EVENT, NULL));
	CHECK(poll(&wait, 1, 1000) == 1 && read(wait.fd, &event, sizeof(event)) == sizeof(event));
	return (struct vblank) { event.sequence, event.tv_sec * 1000000LL + event.tv_usec };
}

/* How far @vblank is from the nearest vsync of the model */
static int us_off_the_beat(struct vblank vblank)
{
	long long period = field(SCAN, "period_ns");

	return ((vblank.us * 1000 - field(SCAN, "since_ns") + period / 2) % period - period / 2) /
	       1000;
}

static void check_frames_between(struct vblank first, struct vblank last)
{
	long long period = field(SCAN, "period_ns");

	CHECK_EQ(last.sequence - first.sequence,
		 ((last.us - first.us) * 1000 + period / 2) / period);
}

/* A timer that did not follow the chip would be over 2 ms off within the 600 frames. */
TEST_EACH(kms, vblanks_follow_the_chip, "interrupt gpio-mxc polled ra8875")
{
	bool has_vsync = !is(variant, "ra8875");
	struct vblank first, last, next;
	struct display display;

	if (is(variant, "gpio-mxc"))
		sim_write("add_habits", "%s", variant);
	sim_write("plug_display", "%s", has_vsync ? "lt768x" : variant);
	sim_set("display/fast_ppm", has_vsync ? 200 : 0);
	display_describe(text("%s %s %s", compatible(has_vsync ? "lt768x" : variant),
			      is(variant, "polled") ? NO_INTERRUPT : "", small_panel(160, 96)));
	display = display_open(DRM_FORMAT_XRGB8888);

	first = wait_for_vblank(&display);
	last = first;
	for (int i = 0; i < 600; i++, last = next) {
		next = wait_for_vblank(&display);
		CHECK_IN(now_us() - next.us, 0, HALF_A_FRAME_US);
		CHECK_IN(next.sequence - last.sequence, 1, 2);
		if (has_vsync)
			CHECK_IN(us_off_the_beat(next), -300, 1500);
	}
	check_frames_between(first, last);

	/* The counter goes on while nobody waits, with only the watchdog on the bus. */
	sleep_ms(100);
	sim_set("spi/bytes", 0);
	sleep_ms(20000);
	CHECK_IN(sim_get("spi/bytes"), 0, 20 * 2 * 4);
	wait_for_vblank(&display);
	sleep_ms(50);
	next = wait_for_vblank(&display);
	check_frames_between(last, next);
	if (has_vsync)
		CHECK_IN(us_off_the_beat(next), -300, 1500);
}

TEST(kms, flip_events_carry_the_next_vblank)
{
	struct display display = display_start("lt768x", small_panel(160, 96));
	uint64_t sequence, ns;

	/* The rate of a client's own mode does not count. */
	display.kms.mode.clock *= 2;
	display.kms.active = false;
	display_flip(&display);

	for (int i = 0; i < 20; i++) {
		struct vblank before = wait_for_vblank(&display), event = flip(&display);

		CHECK_IN(event.sequence - before.sequence, 1, 2);
		check_frames_between(before, event);
		CHECK(!drmCrtcGetSequence(display.kms.fd, display.kms.crtc, &sequence, &ns));
		CHECK_EQ(sequence, event.sequence);
		CHECK_IN((long long)ns / 1000 - event.us, -1, 1);
	}

	kms_set_active(&display.kms, false);
	CHECK(drmCrtcGetSequence(display.kms.fd, display.kms.crtc, &sequence, &ns));
}

TEST_EACH(kms, formats_that_toolkits_ask_for, "16 24")
{
	static const uint32_t formats[] = { DRM_FORMAT_ARGB8888, DRM_FORMAT_XBGR8888,
					    DRM_FORMAT_ABGR8888 };
	struct display display;

	display = display_start("lt768x", text("raio,bits-per-pixel = <%s>; %s", variant,
					       small_panel(164, 96)));
	display.bits = is(variant, "24") ? RGB888_BITS : RGB565_BITS;
	for (size_t i = 0; i < ARRAY_SIZE(formats); i++) {
		display.buffer = kms_buffer(&display.kms, formats[i]);
		display_exercise(&display);
	}
	CHECK_HAS(shell("modetest -M ra887x -p"), "AB24:  LINEAR");
}

/* What the screen shows with @picture at @x, @y on black */
static void place(struct display *display, const struct picture *picture, int x, int y)
{
	struct picture *drawn = &display->drawn;

	for (int row = 0; row < drawn->height; row++) {
		for (int column = 0; column < drawn->width; column++) {
			bool inside = column >= x && column < x + picture->width && row >= y &&
				      row < y + picture->height;

			*pixel(drawn, column, row) =
				inside ? *pixel(picture, column - x, row - y) : 0;
		}
	}
}

TEST(kms, small_plane_moves_on_black)
{
	static const int places[][2] = { { 0, 0 }, { 31, 17 }, { -20, -9 }, { 140, 80 },
					 { 500, 0 }, { 60, 30 } };
	struct display display = display_start("lt768x", small_panel(160, 96));
	struct picture picture = picture_new(50, 40);
	drmModeClip clip = { 25, 12, 35, 22 };
	struct buffer buffer;

	buffer = kms_buffer_as(&display.kms,
			       (struct layout) { DRM_FORMAT_ARGB8888, .width = 50, .height = 40 });
	paint_noise(&picture, whole(&picture));
	kms_draw(&buffer, &picture, whole(&picture));
	for (size_t i = 0; i < ARRAY_SIZE(places); i++) {
		int x = places[i][0], y = places[i][1];

		CHECK(!drmModeSetPlane(display.kms.fd, display.kms.plane, display.kms.crtc,
				       buffer.fb, 0, x, y, 50, 40, 0, 0, 50 << 16, 40 << 16));
		place(&display, &picture, x, y);
		CHECK_PICTURE(&display);

		paint_noise(&picture, (struct rect) { 25, 12, 10, 10 });
		kms_draw(&buffer, &picture, whole(&picture));
		CHECK(!drmModeDirtyFB(display.kms.fd, buffer.fb, &clip, 1));
		place(&display, &picture, x, y);
		CHECK_PICTURE(&display);
	}

	/* A client that is refused a scaled plane tries again without. */
	CHECK_EQ(drmModeSetPlane(display.kms.fd, display.kms.plane, display.kms.crtc, buffer.fb, 0,
				 0, 0, 100, 80, 0, 0, 50 << 16, 40 << 16), -ERANGE);
}

/* IGT's kms_vblank does this. */
TEST(kms, plane_keeps_its_buffer_while_the_crtc_is_disabled)
{
	struct display display = display_start("lt768x", small_panel(160, 96));

	paint_noise(&display.drawn, whole(&display.drawn));
	display_flip(&display);
	kms_set_enabled(&display.kms, false);
	CHECK(!sim_flag("display/lit"));

	paint_noise(&display.drawn, whole(&display.drawn));
	kms_draw(&display.buffer, &display.drawn, whole(&display.drawn));
	kms_set_enabled(&display.kms, true);
	CHECK_PICTURE(&display);
}

TEST_EACH(kms, gamma_is_applied, "xrgb rgb565")
{
	struct display display = display_start("lt768x", small_panel(160, 96));
	struct picture *drawn = &display.drawn;
	uint16_t same[256], inverted[256], none[256] = {};
	uint32_t too_short;

	for (int level = 0; level < 256; level++) {
		same[level] = level * 257;
		inverted[level] = 65535 - same[level];
	}
	if (is(variant, "rgb565"))
		display.buffer = kms_buffer(&display.kms, DRM_FORMAT_RGB565);
	paint_noise(drawn, whole(drawn));
	display_flip(&display);

	CHECK(!drmModeCrtcSetGamma(display.kms.fd, display.kms.crtc, 256, same, same, same));
	CHECK_PICTURE(&display);

	CHECK(!drmModeCrtcSetGamma(display.kms.fd, display.kms.crtc, 256, inverted, same, none));
	for (int i = 0; i < drawn->width * drawn->height; i++)
		drawn->pixels[i] = (drawn->pixels[i] ^ 0xff0000) & 0xffff00;
	CHECK_PICTURE(&display);
	kms_set_active(&display.kms, false);
	kms_set_active(&display.kms, true);
	CHECK_PICTURE(&display);

	CHECK(!drmModeCreatePropertyBlob(display.kms.fd, same, 16 * 8, &too_short));
	CHECK_EQ(kms_set_crtc_property(&display.kms, "GAMMA_LUT", too_short), -EINVAL);
}
