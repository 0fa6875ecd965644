// SPDX-License-Identifier: GPL-2.0

#include <fcntl.h>
#include <glob.h>
#include <linux/dma-heap.h>
#include <poll.h>
#include <sys/mman.h>
#include <unistd.h>

#include "kms.h"

#define MAX_CLIPS 64

/* A mapping keeps the card open, so kms_close() has to unmap them all. */
static struct {
	void *memory;
	size_t size;
} mappings[128];
static unsigned int mapping_count;

struct kms kms_open(void)
{
	struct kms kms = {};
	glob_t cards;

	CHECK(!glob("/dev/dri/card*", 0, NULL, &cards));
	kms.fd = open(cards.gl_pathv[0], O_RDWR | O_CLOEXEC);
	CHECK(!drmSetClientCap(kms.fd, DRM_CLIENT_CAP_ATOMIC, 1));

	kms.connector = drmModeGetConnector(kms.fd, drmModeGetResources(kms.fd)->connectors[0]);
	CHECK_EQ(kms.connector->count_modes, 1);
	kms.mode = kms.connector->modes[0];
	kms.crtc = drmModeGetResources(kms.fd)->crtcs[0];
	kms.plane = drmModeGetPlaneResources(kms.fd)->planes[0];
	return kms;
}

void kms_close(struct kms *kms)
{
	for (; mapping_count; mapping_count--)
		munmap(mappings[mapping_count - 1].memory, mappings[mapping_count - 1].size);
	close(kms->fd);
}

char *kms_mode_text(const drmModeModeInfo *m)
{
	return text("%u %u/%u/%u/%u %u/%u/%u/%u", m->clock, m->hdisplay, m->hsync_start,
		    m->hsync_end, m->htotal, m->vdisplay, m->vsync_start, m->vsync_end, m->vtotal);
}

static uint32_t find_property(const struct kms *kms, uint32_t object, const char *name,
			      uint64_t *value)
{
	drmModeObjectProperties *all;

	all = drmModeObjectGetProperties(kms->fd, object, DRM_MODE_OBJECT_ANY);
	for (uint32_t i = 0; all && i < all->count_props; i++) {
		if (is(drmModeGetProperty(kms->fd, all->props[i])->name, name)) {
			*value = all->prop_values[i];
			return all->props[i];
		}
	}
	FAIL("no property %s", name);
}

uint64_t kms_connector_property(const struct kms *kms, const char *name)
{
	uint64_t value;

	find_property(kms, kms->connector->connector_id, name, &value);
	return value;
}

/* Caches property IDs: a look-up takes longer than a small commit, and would skew benchmarks. */
static void set(const struct kms *kms, drmModeAtomicReq *request, uint32_t object, const char *name,
		uint64_t value)
{
	static struct {
		const char *name;
		uint32_t id;
	} known[32];
	unsigned int i = 0;
	uint64_t unused;

	while (known[i].name && !is(known[i].name, name))
		i++;
	if (!known[i].name) {
		known[i].name = name;
		known[i].id = find_property(kms, object, name, &unused);
	}
	CHECK(drmModeAtomicAddProperty(request, object, known[i].id, value) > 0);
}

static int bytes_per_pixel(uint32_t format)
{
	return format == DRM_FORMAT_RGB565 ? 2 : format == DRM_FORMAT_RGB888 ? 3 : 4;
}

static uint8_t *allocate_dumb(const struct kms *kms, size_t size, uint32_t *handle)
{
	struct drm_mode_create_dumb create = { .width = 1024, .height = size / 4096, .bpp = 32 };
	struct drm_mode_map_dumb map = {};

	CHECK(!drmIoctl(kms->fd, DRM_IOCTL_MODE_CREATE_DUMB, &create));
	*handle = create.handle;
	map.handle = create.handle;
	CHECK(!drmIoctl(kms->fd, DRM_IOCTL_MODE_MAP_DUMB, &map));
	return mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_SHARED, kms->fd, map.offset);
}

static uint8_t *import_dma_buf(const struct kms *kms, size_t size, uint32_t *handle)
{
	struct dma_heap_allocation_data dma_buf = { .len = size, .fd_flags = O_RDWR };
	int heap = open("/dev/dma_heap/system", O_RDONLY | O_CLOEXEC);

	CHECK(!drmIoctl(heap, DMA_HEAP_IOCTL_ALLOC, &dma_buf));
	CHECK(!drmPrimeFDToHandle(kms->fd, dma_buf.fd, handle));
	return mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_SHARED, dma_buf.fd, 0);
}

struct buffer kms_buffer_as(const struct kms *kms, struct layout layout)
{
	uint32_t width = (layout.width ?: kms->mode.hdisplay) + layout.x;
	uint32_t height = (layout.height ?: kms->mode.vdisplay) + layout.y;
	uint32_t pitches[4] = { width * bytes_per_pixel(layout.format) + layout.extra_pitch };
	uint32_t offsets[4] = { layout.offset }, handles[4] = {};
	size_t size = (layout.offset + pitches[0] * height + 4095) & ~4095;
	struct buffer buffer = {
		.format = layout.format, .pitch = pitches[0], .x = layout.x, .y = layout.y,
	};

	buffer.memory = (layout.imported ? import_dma_buf : allocate_dumb)(kms, size, handles);
	CHECK(buffer.memory != MAP_FAILED && mapping_count < ARRAY_SIZE(mappings));
	mappings[mapping_count].memory = buffer.memory;
	mappings[mapping_count++].size = size;
	buffer.memory += layout.offset;
	CHECK(!drmModeAddFB2(kms->fd, width, height, layout.format, handles, pitches, offsets,
			     &buffer.fb, 0));
	return buffer;
}

struct buffer kms_buffer(const struct kms *kms, uint32_t format)
{
	return kms_buffer_as(kms, (struct layout) { .format = format });
}

void kms_draw(struct buffer *buffer, const struct picture *picture, struct rect area)
{
	bool red_first = buffer->format == DRM_FORMAT_XBGR8888 ||
			 buffer->format == DRM_FORMAT_ABGR8888;
	int size = bytes_per_pixel(buffer->format);

	for (int y = area.y; y < area.y + area.height; y++) {
		uint8_t *out = buffer->memory + (buffer->y + y) * buffer->pitch +
			       (buffer->x + area.x) * size;

		for (int x = area.x; x < area.x + area.width; x++) {
			uint32_t value = *pixel(picture, x, y);

			if (red_first)
				value = __builtin_bswap32(value) >> 8;
			if (size == 2)
				value = (value >> 8 & 0xf800) | (value >> 5 & 0x07e0) |
					(value >> 3 & 0x001f);
			*out++ = value;
			*out++ = value >> 8;
			if (size > 2)
				*out++ = value >> 16;
			if (size > 3)
				*out++ = x;	/* the unused byte must not matter */
		}
	}
}

static int commit(struct kms *kms, drmModeAtomicReq *request, uint32_t flags)
{
	int ret = drmModeAtomicCommit(kms->fd, request, flags, NULL);

	drmModeAtomicFree(request);
	return ret;
}

static int commit_buffer(struct kms *kms, const struct buffer *buffer, const struct rect *damage,
			 int clips, uint32_t flags)
{
	drmModeAtomicReq *request = drmModeAtomicAlloc();
	struct drm_mode_rect rects[MAX_CLIPS];
	uint32_t mode = 0, blob = 0;
	int ret;

	if (!kms->active) {
		CHECK(!drmModeCreatePropertyBlob(kms->fd, &kms->mode, sizeof(kms->mode), &mode));
		set(kms, request, kms->connector->connector_id, "CRTC_ID", kms->crtc);
		set(kms, request, kms->crtc, "MODE_ID", mode);
		set(kms, request, kms->crtc, "ACTIVE", 1);
		set(kms, request, kms->plane, "CRTC_ID", kms->crtc);
		set(kms, request, kms->plane, "CRTC_W", kms->mode.hdisplay);
		set(kms, request, kms->plane, "CRTC_H", kms->mode.vdisplay);
		set(kms, request, kms->plane, "SRC_W", kms->mode.hdisplay << 16);
		set(kms, request, kms->plane, "SRC_H", kms->mode.vdisplay << 16);
		kms->active = true;
	}
	set(kms, request, kms->plane, "FB_ID", buffer->fb);
	set(kms, request, kms->plane, "SRC_X", buffer->x << 16);
	set(kms, request, kms->plane, "SRC_Y", buffer->y << 16);

	CHECK(clips <= MAX_CLIPS);
	for (int i = 0; i < clips; i++) {
		rects[i].x1 = buffer->x + damage[i].x;
		rects[i].y1 = buffer->y + damage[i].y;
		rects[i].x2 = rects[i].x1 + damage[i].width;
		rects[i].y2 = rects[i].y1 + damage[i].height;
	}
	if (clips && !drmModeCreatePropertyBlob(kms->fd, rects, clips * sizeof(*rects), &blob))
		set(kms, request, kms->plane, "FB_DAMAGE_CLIPS", blob);

	ret = commit(kms, request, flags);
	if (blob)
		drmModeDestroyPropertyBlob(kms->fd, blob);
	return ret;
}

int kms_try_commit(struct kms *kms, const struct buffer *buffer, const struct rect *damage,
		   int clips)
{
	return commit_buffer(kms, buffer, damage, clips, DRM_MODE_ATOMIC_ALLOW_MODESET);
}

void kms_commit(struct kms *kms, const struct buffer *buffer, const struct rect *damage, int clips)
{
	CHECK_EQ(kms_try_commit(kms, buffer, damage, clips), 0);
}

void kms_show(struct kms *kms, struct buffer *buffer, const struct picture *picture)
{
	kms_draw(buffer, picture, whole(picture));
	kms_commit(kms, buffer, NULL, 0);
}

int kms_set_crtc_property(struct kms *kms, const char *name, uint64_t value)
{
	drmModeAtomicReq *request = drmModeAtomicAlloc();

	set(kms, request, kms->crtc, name, value);
	return commit(kms, request, DRM_MODE_ATOMIC_ALLOW_MODESET);
}

void kms_set_enabled(struct kms *kms, bool enabled)
{
	drmModeAtomicReq *request = drmModeAtomicAlloc();
	uint32_t mode = 0;

	if (enabled)
		CHECK(!drmModeCreatePropertyBlob(kms->fd, &kms->mode, sizeof(kms->mode), &mode));
	set(kms, request, kms->connector->connector_id, "CRTC_ID", enabled ? kms->crtc : 0);
	set(kms, request, kms->crtc, "MODE_ID", mode);
	set(kms, request, kms->crtc, "ACTIVE", enabled);
	CHECK_EQ(commit(kms, request, DRM_MODE_ATOMIC_ALLOW_MODESET), 0);
}

void kms_set_active(struct kms *kms, bool active)
{
	CHECK_EQ(kms_set_crtc_property(kms, "ACTIVE", active), 0);
}

static long long wait_for_event(struct kms *kms)
{
	struct pollfd wait = { .fd = kms->fd, .events = POLLIN };
	struct drm_event_vblank event;

	CHECK(poll(&wait, 1, 5000) == 1);
	if (read(kms->fd, &event, sizeof(event)) != sizeof(event))
		return -1;
	return event.tv_sec * 1000000LL + event.tv_usec;
}

long long kms_flip(struct kms *kms, const struct buffer *buffer)
{
	if (drmModePageFlip(kms->fd, kms->crtc, buffer->fb, DRM_MODE_PAGE_FLIP_EVENT, NULL))
		return -1;
	return wait_for_event(kms);
}

long long kms_atomic_flip(struct kms *kms, const struct buffer *buffer, const struct rect *damage,
			  int clips)
{
	CHECK_EQ(commit_buffer(kms, buffer, damage, clips,
			       DRM_MODE_ATOMIC_NONBLOCK | DRM_MODE_PAGE_FLIP_EVENT), 0);
	return wait_for_event(kms);
}
