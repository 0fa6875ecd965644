/* SPDX-License-Identifier: GPL-2.0 */
/* An atomic KMS client for a card with one connector. */
#ifndef TESTS_KMS_H
#define TESTS_KMS_H

#include <drm_fourcc.h>
#include <xf86drm.h>
#include <xf86drmMode.h>

#include "picture.h"

struct kms {
	int fd;
	drmModeConnector *connector;
	drmModeModeInfo mode;
	uint32_t crtc, plane;
	bool active;
};

struct buffer {
	uint32_t fb, format, pitch;
	uint8_t *memory;
	/* Where in a larger framebuffer the screen lies */
	int x, y;
};

struct layout {
	uint32_t format;
	uint32_t extra_pitch, offset;
	int x, y;
	bool imported;
	int width, height;	/* 0 for the screen's */
};

struct kms kms_open(void);
void kms_close(struct kms *kms);
/* "kHz display/sync-start/sync-end/total", then the same for the vertical */
char *kms_mode_text(const drmModeModeInfo *mode);
uint64_t kms_connector_property(const struct kms *kms, const char *name);
struct buffer kms_buffer_as(const struct kms *kms, struct layout layout);
struct buffer kms_buffer(const struct kms *kms, uint32_t format);
void kms_draw(struct buffer *buffer, const struct picture *picture, struct rect area);

/* Blocks until the buffer is shown; switches the screen on if need be. Returns 0 or -errno. */
int kms_try_commit(struct kms *kms, const struct buffer *buffer, const struct rect *damage,
		   int clips);
void kms_commit(struct kms *kms, const struct buffer *buffer, const struct rect *damage, int clips);
/* Draws all of the picture into the buffer, and commits it with no damage. */
void kms_show(struct kms *kms, struct buffer *buffer, const struct picture *picture);
/* Returns 0 or -errno. */
int kms_set_crtc_property(struct kms *kms, const char *name, uint64_t value);
void kms_set_active(struct kms *kms, bool active);
/* Takes the mode away from the CRTC, or gives it back. The plane keeps its buffer. */
void kms_set_enabled(struct kms *kms, bool enabled);
/* A legacy page flip. Returns the time in its event, in microseconds, or -1. */
long long kms_flip(struct kms *kms, const struct buffer *buffer);
/* The same through a commit that does not block, which can carry damage */
long long kms_atomic_flip(struct kms *kms, const struct buffer *buffer, const struct rect *damage,
			  int clips);

#endif
