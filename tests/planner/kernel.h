/* SPDX-License-Identifier: GPL-2.0 */
/* What the planner uses of the kernel, beyond what the touch decoders do. */
#ifndef PLANNER_KERNEL_H
#define PLANNER_KERNEL_H

#include <stddef.h>
#include <stdlib.h>

#include "../fuzz/kernel.h"

#define u64 uint64_t
#define s64 int64_t
#define U16_MAX UINT16_MAX
#define U64_MAX UINT64_MAX
#define swap(a, b) ({ typeof(a) *a_ = &(a), *b_ = &(b), was_ = *a_; *a_ = *b_; *b_ = was_; })

#define ARRAY_SIZE(array) (sizeof(array) / sizeof(*(array)))
#define DIV_ROUND_UP(n, d) ({ typeof(d) d_ = (d); ((n) + d_ - 1) / d_; })
#define round_up(n, to) ((((n) - 1) | (typeof(n))((to) - 1)) + 1)
#define round_down(n, to) ((n) & ~(typeof(n))((to) - 1))
#define ALIGN round_up
#define IS_ALIGNED(n, to) (!((n) % (to)))
#define READ_ONCE(value) (value)
#define noinline __attribute__((__noinline__))
#define clamp(n, low, high) min(max(n, low), high)
#define __ffs(word) __builtin_ctz(word)
#define fls(word) (32 - __builtin_clz(word))
#define order_base_2(n) fls((n) - 1)

#define get_unaligned(address) ({ \
	const __auto_type from_ = (address); \
	((const struct { typeof(*from_) value; } __attribute__((packed)) *)from_)->value; \
})

static inline void memset16(u16 *words, u16 value, size_t count)
{
	while (count)
		words[--count] = value;
}

static inline void memset32(u32 *words, u32 value, size_t count)
{
	while (count)
		words[--count] = value;
}

static inline u32 hash_32(u32 value, unsigned int bits)
{
	return value * 0x61c88647 >> (32 - bits);
}

static inline unsigned long gcd(unsigned long a, unsigned long b)
{
	return b ? gcd(b, a % b) : a;
}

struct drm_rect {
	int x1, y1, x2, y2;
};

static inline int drm_rect_width(const struct drm_rect *rect)
{
	return rect->x2 - rect->x1;
}

static inline int drm_rect_height(const struct drm_rect *rect)
{
	return rect->y2 - rect->y1;
}

static inline bool drm_rect_visible(const struct drm_rect *rect)
{
	return rect->x1 < rect->x2 && rect->y1 < rect->y2;
}

static inline void drm_rect_translate(struct drm_rect *rect, int dx, int dy)
{
	*rect = (struct drm_rect) { rect->x1 + dx, rect->y1 + dy, rect->x2 + dx, rect->y2 + dy };
}

static inline bool drm_rect_intersect(struct drm_rect *rect, const struct drm_rect *clip)
{
	*rect = (struct drm_rect) {
		max(rect->x1, clip->x1), max(rect->y1, clip->y1),
		min(rect->x2, clip->x2), min(rect->y2, clip->y2),
	};
	return drm_rect_visible(rect);
}

#endif
