// SPDX-License-Identifier: GPL-2.0
/*
 * Converts a client's buffer into the planner's frame.
 *
 * DRM's format helpers are not used. They lack half of these conversions, and they
 * allocate a line buffer and copy each line twice, even for a frame that has not changed.
 */

#include <linux/iosys-map.h>
#include <linux/unaligned.h>

#include <drm/drm_color_mgmt.h>
#include <drm/drm_fourcc.h>
#include <drm/drm_framebuffer.h>
#include <drm/drm_gem.h>
#include <drm/drm_gem_atomic_helper.h>

#include "../ra887x.h"
#include "convert-neon.h"

#define RA887X_BOUNCE_PIXELS	128

/* Red and blue share one mask. Each shift drops the other colour off one end of the result. */
static __always_inline u16 ra887x_to_rgb565(u32 rgb)
{
	u32 red_and_blue = rgb & 0xf800f8;

	return red_and_blue >> 8 | (rgb & 0x00fc00) >> 5 | red_and_blue >> 3;
}

static __always_inline void ra887x_four_to_rgb565(u16 *to, const u8 *xrgb)
{
	to[0] = ra887x_to_rgb565(get_unaligned_le32(xrgb));
	to[1] = ra887x_to_rgb565(get_unaligned_le32(xrgb + 4));
	to[2] = ra887x_to_rgb565(get_unaligned_le32(xrgb + 8));
	to[3] = ra887x_to_rgb565(get_unaligned_le32(xrgb + 12));
}

/* Each colour's top bits fill its low ones, so that white stays white. */
static u32 ra887x_from_rgb565(u32 pixel)
{
	u32 rgb = (pixel & 0xf800) << 8 | (pixel & 0x07e0) << 5 | (pixel & 0x001f) << 3;

	return rgb | (rgb >> 5 & 0x070007) | (rgb >> 6 & 0x000300);
}

static void ra887x_row_to_16(u16 *to, const u8 *from, unsigned int cpp, unsigned int width)
{
	const u16 *end = to + width;

	if (cpp == 4) {
		unsigned int done = ra887x_neon_to_rgb565(to, from, width);

		to += done;
		from += done * cpp;
		for (; end - to >= 8; to += 8, from += 32) {
			ra887x_four_to_rgb565(to, from);
			ra887x_four_to_rgb565(to + 4, from + 16);
		}
	} else if (cpp == 2 && !IS_ENABLED(CONFIG_CPU_BIG_ENDIAN)) {
		memcpy(to, from, width * cpp);
		return;
	}

	for (; to < end; from += cpp)
		*to++ = cpp == 2 ? get_unaligned_le16(from) :
				   ra887x_to_rgb565(get_unaligned_le24(from));
}

static void ra887x_row_to_24(u32 *to, const u8 *from, unsigned int cpp, unsigned int width)
{
	for (; width--; from += cpp)
		*to++ = cpp == 2 ? ra887x_from_rgb565(get_unaligned_le16(from)) :
				   get_unaligned_le24(from);
}

static void ra887x_convert_row(const struct ra887x_frame *frame, int x, int y, const u8 *from,
			       unsigned int cpp, unsigned int width)
{
	if (frame->deep)
		ra887x_row_to_24(ra887x_pixel_address(frame, x, y), from, cpp, width);
	else
		ra887x_row_to_16(ra887x_pixel_address(frame, x, y), from, cpp, width);
}

/* X and many compositors load an identity table. That is detected, and then skipped. */
void ra887x_load_gamma(struct ra887x_gamma *gamma, const struct drm_property_blob *lut)
{
	const struct drm_color_lut *entries = lut ? lut->data : NULL;
	unsigned int level, channel;

	gamma->in_use = false;
	for (level = 0; entries && level < RA887X_GAMMA_SIZE; level++) {
		gamma->table[0][level] = entries[level].red >> 8;
		gamma->table[1][level] = entries[level].green >> 8;
		gamma->table[2][level] = entries[level].blue >> 8;
		for (channel = 0; channel < ARRAY_SIZE(gamma->table); channel++)
			gamma->in_use |= gamma->table[channel][level] != level;
	}
}

static bool ra887x_has_red_first(const struct drm_format_info *format)
{
	return format->format == DRM_FORMAT_XBGR8888 || format->format == DRM_FORMAT_ABGR8888;
}

/*
 * Converts @count pixels to XRGB8888 in place, and applies @gamma. It works backwards,
 * because a pixel may grow.
 */
static void ra887x_recolour(u8 *pixels, unsigned int count, const struct drm_format_info *format,
			    const struct ra887x_gamma *gamma)
{
	bool red_first = ra887x_has_red_first(format);
	unsigned int cpp = format->cpp[0];
	__le32 *to = (__le32 *)pixels;
	u32 rgb;

	while (count--) {
		rgb = cpp == 2 ? ra887x_from_rgb565(get_unaligned_le16(pixels + count * cpp)) :
				 get_unaligned_le24(pixels + count * cpp);
		if (red_first)
			rgb = swab32(rgb) >> 8;
		if (gamma->in_use)
			rgb = gamma->table[0][rgb >> 16] << 16 |
			      gamma->table[1][rgb >> 8 & 0xff] << 8 | gamma->table[2][rgb & 0xff];
		to[count] = cpu_to_le32(rgb);
	}
}

/* @rect lies within the plane. Alpha is ignored: it is premultiplied, and black lies below. */
static void ra887x_convert_plane(const struct ra887x_frame *frame, const struct drm_rect *rect,
				 struct drm_plane_state *plane, const struct ra887x_gamma *gamma)
{
	const struct iosys_map *map = &to_drm_shadow_plane_state(plane)->data[0];
	int source_x = (plane->src.x1 >> 16) + rect->x1 - plane->dst.x1;
	int source_y = (plane->src.y1 >> 16) + rect->y1 - plane->dst.y1;
	const struct drm_framebuffer *fb = plane->fb;
	unsigned int cpp = fb->format->cpp[0], width;
	size_t row = (size_t)source_y * fb->pitches[0] + source_x * cpp;
	u8 bounce[RA887X_BOUNCE_PIXELS * sizeof(u32)] __aligned(sizeof(u64));
	bool recolour = gamma->in_use || ra887x_has_red_first(fb->format);
	/* Most GPUs export write-combined memory, where each load is a trip to the DRAM. */
	bool uncached = map->is_iomem || fb->obj[0]->import_attach;
	int x, y;

	for (y = rect->y1; y < rect->y2; y++, row += fb->pitches[0]) {
		if (!uncached && !recolour) {
			ra887x_convert_row(frame, rect->x1, y, map->vaddr + row, cpp,
					   drm_rect_width(rect));
			continue;
		}

		/* Copy to a cached buffer first: memcpy() uses the widest loads. */
		for (x = rect->x1; x < rect->x2; x += width) {
			width = min(rect->x2 - x, RA887X_BOUNCE_PIXELS);
			iosys_map_memcpy_from(bounce, map, row + (x - rect->x1) * cpp, width * cpp);
			if (recolour)
				ra887x_recolour(bounce, width, fb->format, gamma);
			ra887x_convert_row(frame, x, y, bounce, recolour ? 4 : cpp, width);
		}
	}
}

/* Writes all of @rect: the plane where that covers it, and black elsewhere. */
void ra887x_convert(const struct ra887x_frame *frame, struct drm_rect rect,
		    struct drm_plane_state *plane, const struct ra887x_gamma *gamma)
{
	int y;

	if (!plane->visible || !ra887x_rect_contains(&plane->dst, &rect))
		for (y = rect.y1; y < rect.y2; y++)
			memset(ra887x_pixel_address(frame, rect.x1, y), 0,
			       drm_rect_width(&rect) * ra887x_pixel_size(frame));

	if (plane->visible && drm_rect_intersect(&rect, &plane->dst))
		ra887x_convert_plane(frame, &rect, plane, gamma);
}
