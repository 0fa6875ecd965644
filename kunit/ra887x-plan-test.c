// SPDX-License-Identifier: GPL-2.0
/* Tests the update planner against a model that executes its plans. */

#include <kunit/test.h>
#include <linux/vmalloc.h>

#include "plan-session.h"
#include "random.h"

#define WIDTH	195
#define HEIGHT	118
#define PAGES	6

struct desk {
	struct ra887x_costs costs;
	struct plan_chip chip;
	struct ra887x_planner *planner;
	struct rnd_state random;
	u32 picture[HEIGHT][WIDTH];
	u32 saved[HEIGHT][WIDTH];
	u32 memory[PAGES + 1][HEIGHT][WIDTH];
};

static const struct drm_rect everything = { 0, 0, WIDTH, HEIGHT };

static void paint(struct desk *desk, struct drm_rect rect, u32 first, u32 colours)
{
	int x, y;

	for (y = rect.y1; y < rect.y2; y++)
		for (x = rect.x1; x < rect.x2; x++)
			desk->picture[y][x] = first + below(&desk->random, colours);
}

static void paint_noise(struct desk *desk, struct drm_rect rect)
{
	paint(desk, rect, 100, 60000);
}

static void save(struct desk *desk)
{
	memcpy(desk->saved, desk->picture, sizeof(desk->saved));
}

/* Fills @rect with what the saved picture has @dx to the right and @dy below. */
static void restore(struct desk *desk, struct drm_rect rect, int dx, int dy)
{
	int x, y;

	for (y = rect.y1; y < rect.y2; y++)
		for (x = rect.x1; x < rect.x2; x++)
			desk->picture[y][x] = desk->saved[y + dy][x + dx];
}

static const struct ra887x_plan *show_part(struct kunit *test, struct desk *desk,
					   struct drm_rect damage)
{
	const struct ra887x_plan *plan = plan_picture(desk->planner, desk->picture[0], &damage, 1);

	KUNIT_ASSERT_TRUE(test, plan_chip_run(&desk->chip, plan, desk->picture[0]));
	return plan;
}

static const struct ra887x_plan *show(struct kunit *test, struct desk *desk)
{
	return show_part(test, desk, everything);
}

static u32 pixels_of(const struct ra887x_plan *plan, enum ra887x_op_kind kind)
{
	unsigned int i;
	u32 pixels = 0;

	for (i = 0; i < plan->count; i++)
		if (plan->ops[i].kind == kind)
			pixels += ra887x_area(&plan->ops[i].rect);
	return pixels;
}

/* Shows noise, and saves that. */
static struct desk *new_desk(struct kunit *test, unsigned int pages)
{
	struct desk *desk = kunit_kzalloc(test, sizeof(*desk), GFP_KERNEL);
	const struct ra887x_geometry geometry = { WIDTH, HEIGHT, false, pages };
	void *memory = kunit_kzalloc(test, ra887x_planner_size(&geometry), GFP_KERNEL);

	KUNIT_ASSERT_TRUE(test, desk && memory);
	desk->random = seeded(6);
	desk->costs = plan_chip_usual_costs;
	desk->chip = (struct plan_chip) { geometry, &desk->costs, desk->memory[0][0] };
	desk->planner = ra887x_planner_init(memory, &geometry, &desk->costs);
	plan_chip_reset(&desk->chip);

	paint_noise(desk, everything);
	KUNIT_ASSERT_EQ(test, pixels_of(show(test, desk), RA887X_UPLOAD), WIDTH * HEIGHT);
	save(desk);
	return desk;
}

static void expect_op(struct kunit *test, const struct ra887x_plan *plan, enum ra887x_op_kind kind,
		      struct drm_rect rect)
{
	unsigned int i, found = 0;

	for (i = 0; i < plan->count; i++)
		found += plan->ops[i].kind == kind && drm_rect_equals(&plan->ops[i].rect, &rect);
	KUNIT_EXPECT_EQ_MSG(test, found, 1, "kind %d at " DRM_RECT_FMT, kind, DRM_RECT_ARG(&rect));
}

static void finds_just_what_has_changed(struct kunit *test)
{
	const struct drm_rect solid = { 3, 1, 44, 22 }, bits = { 71, 47, 130, 69 };
	const struct drm_rect dot = { 1, 117, 5, 118 };
	struct desk *desk = new_desk(test, 1);
	const struct ra887x_plan *plan;

	KUNIT_EXPECT_EQ(test, show(test, desk)->count, 0);

	paint(desk, solid, 1, 1);
	paint(desk, bits, 2, 2);
	paint_noise(desk, dot);
	plan = show(test, desk);
	KUNIT_EXPECT_EQ(test, plan->count, 3);
	expect_op(test, plan, RA887X_FILL, solid);
	expect_op(test, plan, RA887X_EXPAND, bits);
	expect_op(test, plan, RA887X_UPLOAD, dot);
}

static void slow_messages_make_fewer_operations(struct kunit *test)
{
	unsigned int counts[2], slow;
	int x;

	for (slow = 0; slow <= 1; slow++) {
		struct desk *desk = new_desk(test, 1);

		desk->costs.of[RA887X_UPLOAD].setup = slow ? 1000 : 30;
		for (x = 0; x < 4 * 48; x += 48)
			paint_noise(desk, (struct drm_rect) { x, 0, x + 8, 8 });
		counts[slow] = show(test, desk)->count;
	}
	KUNIT_EXPECT_EQ(test, counts[0], 4);
	KUNIT_EXPECT_EQ(test, counts[1], 1);
}

static void finds_a_move_in_any_direction_to_the_pixel(struct kunit *test)
{
	static const int moves[][2] = { { 0, 6 }, { 0, -1 }, { 9, 0 }, { -16, 0 }, { 7, -11 } };
	const struct drm_rect pane = { 17, 13, 172, 101 };
	unsigned int i, pages;

	for (pages = 1; pages <= PAGES; pages += PAGES - 1) {
		struct desk *desk = new_desk(test, pages);

		for (i = 0; i < ARRAY_SIZE(moves); i++) {
			const struct ra887x_plan *plan;

			save(desk);
			restore(desk, pane, moves[i][0], moves[i][1]);
			plan = show(test, desk);
			KUNIT_EXPECT_EQ(test, pixels_of(plan, RA887X_UPLOAD), 0);
			if (pages == 1)
				expect_op(test, plan, RA887X_COPY, pane);
		}
	}
}

static void finds_two_moves_in_one_frame(struct kunit *test)
{
	struct desk *desk = new_desk(test, PAGES);

	restore(desk, (struct drm_rect) { 0, 0, 90, 110 }, 3, 8);
	restore(desk, (struct drm_rect) { 100, 5, 195, 118 }, -7, -5);
	KUNIT_EXPECT_EQ(test, pixels_of(show(test, desk), RA887X_UPLOAD), 0);
}

static void a_scroll_copies_each_pixel_once(struct kunit *test)
{
	struct desk *desk = new_desk(test, PAGES);
	const struct ra887x_plan *plan;

	restore(desk, (struct drm_rect) { 0, 0, WIDTH, HEIGHT - 10 }, 0, 10);
	paint_noise(desk, (struct drm_rect) { 0, HEIGHT - 10, WIDTH, HEIGHT });
	plan = show(test, desk);
	KUNIT_EXPECT_EQ(test, pixels_of(plan, RA887X_COPY), WIDTH * (HEIGHT - 10));
	KUNIT_EXPECT_EQ(test, pixels_of(plan, RA887X_UPLOAD), WIDTH * 10);

	/* The chip can make that copy while the upload is being planned. */
	KUNIT_EXPECT_EQ(test, plan->early, 1);
}

static void finds_a_scroll_of_repeating_content(struct kunit *test)
{
	struct desk *desk = new_desk(test, PAGES);
	int x, y;

	for (y = 0; y < HEIGHT; y++)
		for (x = 0; x < WIDTH; x++)
			desk->picture[y][x] = y % 7 * 3 + x % 3;
	show(test, desk);

	save(desk);
	restore(desk, (struct drm_rect) { 0, 0, WIDTH, HEIGHT - 2 }, 0, 2);
	KUNIT_EXPECT_LE(test, pixels_of(show(test, desk), RA887X_UPLOAD), 16 * WIDTH);
}

/* After another screen, whose many steps of scrolling must not push it out */
static void a_screen_that_returns_is_not_sent_again(struct kunit *test)
{
	struct desk *desk = new_desk(test, PAGES);
	int i;

	for (i = 0; i < 20; i++) {
		memmove(desk->picture[0], desk->picture[4], (HEIGHT - 4) * sizeof(*desk->picture));
		paint_noise(desk, (struct drm_rect) { 0, i ? HEIGHT - 4 : 0, WIDTH, HEIGHT });
		show(test, desk);
	}

	restore(desk, everything, 0, 0);
	KUNIT_EXPECT_EQ(test, pixels_of(show(test, desk), RA887X_UPLOAD), 0);
}

/* The fill for a new background reaches over the icon's tiles, which have not changed. */
static void what_the_base_paints_over_is_not_trusted(struct kunit *test)
{
	const struct drm_rect panel = { 0, 40, WIDTH, 90 }, footer = { 0, 96, WIDTH, HEIGHT };
	struct desk *desk = new_desk(test, RA887X_WORKING_PAGES);
	int i;

	for (i = 0; i < 6; i++) {
		paint(desk, panel, 1 + i, 1);
		restore(desk, (struct drm_rect) { 62, 20, 102, 48 }, 0, 0);
		show_part(test, desk, panel);
		paint(desk, footer, 11 + i, 1);
		show_part(test, desk, footer);
	}
}

/* Thue and Morse's sequence and its complement collide in any polynomial hash of 32 bits. */
static void equal_hashes_prove_nothing(struct kunit *test)
{
	struct desk *desk = new_desk(test, PAGES);
	int round, x, y;

	for (round = 0; round < 4; round++) {
		for (y = 0; y < HEIGHT; y++)
			for (x = 0; x < WIDTH; x++)
				desk->picture[y][x] = desk->saved[y][x] % 256 +
					(hweight8(x % 16 | y % 16 << 4) + round) % 2 * 0x8000;
		if (round < 2)
			KUNIT_EXPECT_GT(test, pixels_of(show(test, desk), RA887X_UPLOAD), 0);
		else
			show(test, desk);
	}
}

static void without_the_cache_it_holds_four_frames(struct kunit *test)
{
	const struct ra887x_geometry geometry = { 1024, 600, false, RA887X_WORKING_PAGES };

	/* And a little more, for the padding of rows, and for tiles and lists */
	KUNIT_EXPECT_LT(test, ra887x_planner_size(&geometry), 4 * 1024 * 600 * 2 * 115 / 100);
}

/* Bands of one row, each with tiles that cannot merge, overflow the list. */
static void paint_too_many_fills(struct desk *desk)
{
	int x, y;

	desk->costs.of[RA887X_FILL].setup = 1;
	for (y = 0; y < HEIGHT; y++)
		for (x = 0; x < WIDTH; x++)
			desk->picture[y][x] = 2 * y + x / 16 % 2;
}

static void a_plan_with_no_room_is_still_exact(struct kunit *test)
{
	struct desk *desk = new_desk(test, 1);

	paint_too_many_fills(desk);
	KUNIT_EXPECT_EQ(test, show(test, desk)->count, 1);
}

/* The same bands, above and below a scroll. One upload of both would undo its early copy. */
static void a_cover_with_no_room_keeps_the_base(struct kunit *test)
{
	struct desk *desk = new_desk(test, PAGES);
	const struct ra887x_plan *plan;

	paint_too_many_fills(desk);
	restore(desk, (struct drm_rect) { 0, 16, WIDTH, 96 }, 0, 3);

	plan = show(test, desk);
	KUNIT_EXPECT_GT(test, plan->early, 0);
	KUNIT_EXPECT_EQ(test, pixels_of(plan, RA887X_UPLOAD), WIDTH * (HEIGHT - 80));
}

/* There are more dots than the list holds, and each is over a tile from the next. */
static void scattered_dots_do_not_overflow_the_plan(struct kunit *test)
{
	struct desk *desk = new_desk(test, 1);
	int x, y;

	for (y = 0; y < HEIGHT; y += 4)
		for (x = y / 4 % 2 * 10; x < WIDTH; x += 20)
			desk->picture[y][x] ^= 1;
	KUNIT_EXPECT_LT(test, pixels_of(show(test, desk), RA887X_UPLOAD), WIDTH * HEIGHT * 2 / 3);
}

struct seeded_session {
	struct session session;
	struct rnd_state random;
};

static u32 choose_at_random(struct session *session, u32 limit)
{
	return below(&container_of(session, struct seeded_session, session)->random, limit);
}

static void random_plans_are_exact_and_never_slower(struct kunit *test)
{
	struct seeded_session *seeded_session = kunit_kzalloc(test, sizeof(*seeded_session),
							      GFP_KERNEL);
	struct session *session = &seeded_session->session;
	unsigned int seed, kind, ops[RA887X_OP_KINDS] = {}, early_ops = 0;
	const char *fault = NULL;
	void *memory;

	KUNIT_ASSERT_NOT_NULL(test, seeded_session);
	for (seed = 1; seed <= 16; seed++) {
		memset(session, 0, sizeof(*session));
		seeded_session->random = seeded(seed);
		session->choose = choose_at_random;
		session_choose_board(session);

		memory = vzalloc(ra887x_planner_size(&session->chip.geometry));
		KUNIT_ASSERT_NOT_NULL(test, memory);
		session->planner = ra887x_planner_init(memory, &session->chip.geometry,
						       &session->costs);
		while (session->frames < 20 && !fault)
			fault = session_step(session);
		vfree(memory);
		KUNIT_ASSERT_FALSE_MSG(test, fault, "seed %u, frame %u: %s", seed, session->frames,
				       fault);

		for (kind = 0; kind < RA887X_OP_KINDS; kind++)
			ops[kind] += session->ops[kind];
		early_ops += session->early_ops;
	}

	for (kind = 0; kind < RA887X_OP_KINDS; kind++)
		KUNIT_EXPECT_GT(test, ops[kind], 20);
	KUNIT_EXPECT_GT(test, early_ops, 10);
}

static struct kunit_case plan_cases[] = {
	KUNIT_CASE(finds_just_what_has_changed),
	KUNIT_CASE(slow_messages_make_fewer_operations),
	KUNIT_CASE(finds_a_move_in_any_direction_to_the_pixel),
	KUNIT_CASE(finds_two_moves_in_one_frame),
	KUNIT_CASE(a_scroll_copies_each_pixel_once),
	KUNIT_CASE(finds_a_scroll_of_repeating_content),
	KUNIT_CASE(a_screen_that_returns_is_not_sent_again),
	KUNIT_CASE(what_the_base_paints_over_is_not_trusted),
	KUNIT_CASE(equal_hashes_prove_nothing),
	KUNIT_CASE(without_the_cache_it_holds_four_frames),
	KUNIT_CASE(a_plan_with_no_room_is_still_exact),
	KUNIT_CASE(a_cover_with_no_room_keeps_the_base),
	KUNIT_CASE(scattered_dots_do_not_overflow_the_plan),
	KUNIT_CASE(random_plans_are_exact_and_never_slower),
	{ }
};

static struct kunit_suite plan_suite = {
	.name = "panelkit-ra887x-planner",
	.test_cases = plan_cases,
};

kunit_test_suite(plan_suite);
