// SPDX-License-Identifier: GPL-2.0
/* The LVDS panels' figures, timing windows and deadlines. */

#include <kunit/test.h>
#include <linux/module.h>

#include "../drivers/panel/lvds-sequencer.h"
#include "random.h"

static const char *verdict(struct kunit *test, const struct lvds_panel_desc *desc,
			   const struct videomode *timing)
{
	char *why = kunit_kzalloc(test, 96, GFP_KERNEL);

	KUNIT_ASSERT_NOT_NULL(test, why);
	return lvds_check_timing(desc, timing, why, 96) ? why : "good";
}

static void check_default(struct kunit *test, const struct lvds_panel_desc *desc, u32 htotal,
			  u32 vtotal)
{
	const struct videomode *t = &desc->timing;

	KUNIT_EXPECT_STREQ(test, verdict(test, desc, t), "good");
	KUNIT_EXPECT_EQ(test, t->hactive + t->hfront_porch + t->hsync_len + t->hback_porch, htotal);
	KUNIT_EXPECT_EQ(test, t->vactive + t->vfront_porch + t->vsync_len + t->vback_porch, vtotal);
	KUNIT_EXPECT_EQ(test, t->pixelclock / (htotal * vtotal / 10), 599UL);
}

static void defaults_are_the_typical_timings(struct kunit *test)
{
	check_default(test, &jt070tm023_desc, 1344, 635);
	check_default(test, &pt804870g_desc, 1056, 525);
}

#define EXPECT_WITH(desc, member, value, wanted) do {			\
	const struct lvds_panel_desc *desc_ = &(desc);			\
	struct videomode timing_ = desc_->timing;			\
									\
	timing_.member = (value);					\
	KUNIT_EXPECT_STREQ(test, verdict(test, desc_, &timing_), wanted);	\
} while (0)

static void jt_window_has_the_datasheets_edges(struct kunit *test)
{
	EXPECT_WITH(jt070tm023_desc, pixelclock, 44900000, "good");
	EXPECT_WITH(jt070tm023_desc, pixelclock, 63000000, "good");
	EXPECT_WITH(jt070tm023_desc, pixelclock, 44899999,
		    "clock-frequency is 44899999, allowed 44900000 to 63000000");
	EXPECT_WITH(jt070tm023_desc, hactive, 1023, "hactive is 1023, allowed 1024 to 1024");
	EXPECT_WITH(jt070tm023_desc, hfront_porch, 16, "good");
	EXPECT_WITH(jt070tm023_desc, hfront_porch, 216, "good");
	EXPECT_WITH(jt070tm023_desc, hfront_porch, 217, "hfront-porch is 217, allowed 16 to 216");
	EXPECT_WITH(jt070tm023_desc, hsync_len, 0, "hsync-len is 0, allowed 1 to 140");
	EXPECT_WITH(jt070tm023_desc, hback_porch, 160,
		    "hsync-len + hback-porch is 180, allowed 160 to 160");
	EXPECT_WITH(jt070tm023_desc, vfront_porch, 127, "good");
	EXPECT_WITH(jt070tm023_desc, vfront_porch, 0, "vfront-porch is 0, allowed 1 to 127");
	EXPECT_WITH(jt070tm023_desc, vsync_len, 21, "vsync-len is 21, allowed 1 to 20");
	EXPECT_WITH(jt070tm023_desc, vback_porch, 23,
		    "vsync-len + vback-porch is 26, allowed 23 to 23");
	EXPECT_WITH(jt070tm023_desc, flags, DISPLAY_FLAGS_DE_LOW, "de-active is 0, allowed 1");
	EXPECT_WITH(jt070tm023_desc, flags, DISPLAY_FLAGS_INTERLACED,
		    "interlaced, doublescan and doubleclk are not allowed");
}

static void a_total_cannot_wrap_into_the_window(struct kunit *test)
{
	EXPECT_WITH(pt804870g_desc, hfront_porch, U32_MAX,
		    "the horizontal total is 4294968311, allowed 1000 to 1200");
}

static void pt_takes_just_the_timings_with_legal_totals(struct kunit *test)
{
	struct rnd_state random = seeded(1);
	unsigned int round, good = 0;
	char why[96];

	for (round = 0; round < 5000; round++) {
		struct videomode t = pt804870g_desc.timing;
		u32 hblank, vblank;
		bool legal;

		t.pixelclock = between(&random, 25000000, 45000000);
		t.hfront_porch = below(&random, 200);
		t.hback_porch = below(&random, 200);
		t.vfront_porch = below(&random, 80);
		t.vback_porch = below(&random, 80);
		hblank = t.hfront_porch + t.hsync_len + t.hback_porch;
		vblank = t.vfront_porch + t.vsync_len + t.vback_porch;
		legal = hblank >= 200 && hblank <= 400 && vblank >= 10 && vblank <= 110 &&
			t.pixelclock >= 29400000 && t.pixelclock <= 42500000;

		KUNIT_ASSERT_EQ(test, !lvds_check_timing(&pt804870g_desc, &t, why, sizeof(why)),
				legal);
		good += legal;
	}
	KUNIT_EXPECT_GT(test, good, 1000);
}

static void delays_add_up_to_the_required_waits(struct kunit *test)
{
	const struct lvds_delays *jt = &jt070tm023_desc.delays, *pt = &pt804870g_desc.delays;

	/* The backlight node has the last 10 ms of JT's 230. */
	KUNIT_EXPECT_EQ(test, jt->vdd_to_link + jt->link_to_light + jt->backlight_gap, 220);
	KUNIT_EXPECT_EQ(test, pt->vdd_to_link + pt->link_to_light + pt->backlight_gap, 510);
	KUNIT_EXPECT_EQ(test, jt->off_time, 800);
	KUNIT_EXPECT_EQ(test, pt->off_time, 1000);
}

static void a_deadline_leaves_only_its_remainder(struct kunit *test)
{
	const ktime_t off = ktime_set(1000, 0);

	KUNIT_EXPECT_EQ(test, lvds_remaining_us(off, 800, off), 800000);
	KUNIT_EXPECT_EQ(test, lvds_remaining_us(off, 800, ktime_add_ms(off, 300)), 500000);
	KUNIT_EXPECT_EQ(test, lvds_remaining_us(off, 800, ktime_add_ns(off, 799999999)), 1);
	KUNIT_EXPECT_EQ(test, lvds_remaining_us(off, 800, ktime_add_ms(off, 800)), 0);
	KUNIT_EXPECT_EQ(test, lvds_remaining_us(off, 800, ktime_set(1000 + 86400 * 365, 0)), 0);
}

static struct kunit_case lvds_cases[] = {
	KUNIT_CASE(defaults_are_the_typical_timings),
	KUNIT_CASE(jt_window_has_the_datasheets_edges),
	KUNIT_CASE(a_total_cannot_wrap_into_the_window),
	KUNIT_CASE(pt_takes_just_the_timings_with_legal_totals),
	KUNIT_CASE(delays_add_up_to_the_required_waits),
	KUNIT_CASE(a_deadline_leaves_only_its_remainder),
	{ }
};

static struct kunit_suite lvds_suite = {
	.name = "panelkit-lvds",
	.test_cases = lvds_cases,
};

kunit_test_suite(lvds_suite);

MODULE_DESCRIPTION("KUnit tests of the LVDS panel drivers");
MODULE_IMPORT_NS("EXPORTED_FOR_KUNIT_TESTING");
MODULE_LICENSE("GPL");
