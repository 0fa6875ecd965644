// SPDX-License-Identifier: GPL-2.0
/*
 * Models of the two LVDS modules. They check every edge on VDD, the link and the backlight
 * lines against the datasheet's power sequence. QEMU handles the pixels.
 *
 * Where a datasheet can be read in two ways, the limit is the stricter one.
 */

#include <linux/math64.h>
#include <linux/seq_file.h>

#include "../sim.h"

#define NO_LIMIT	U32_MAX
#define TRACE_LENGTH	64

enum signal { VDD, LINK, VLED, PWM, EN, SIGNALS };

static const char *const signal_names[] = { "VDD", "link", "VLED", "PWM", "EN" };

enum interval {
	OFF_TIME, VDD_TO_LINK, LINK_TO_LIGHT, VLED_TO_PWM, PWM_TO_EN, VDD_TO_LIGHT,
	EN_TO_PWM_OFF, PWM_TO_VLED_OFF, DARK_TO_LINK_OFF, LINK_TO_VDD_OFF, INTERVALS
};

static const char *const interval_names[] = {
	"VDD off to VDD on", "VDD on to link", "link to backlight", "VLED on to PWM",
	"PWM on to EN", "VDD on to light", "EN off to PWM off", "PWM off to VLED off",
	"backlight off to link off", "link off to VDD off",
};

struct limit {
	const char *symbol;	/* NULL if the panel has no such interval */
	u32 min_ms;
	u32 max_ms;
};

struct panel_sheet {
	struct limit limits[INTERVALS];
	/* VLED, PWM and EN are the module's own pins, not those of a driver on the board. */
	bool has_converter;
};

/* MACHJT070TM023-V1, section 5.4 */
static const struct panel_sheet jt_sheet = {
	.limits = {
		[OFF_TIME] = { "T7+T4", 300 + 500, NO_LIMIT },
		[VDD_TO_LINK] = { "T1,T2", 10, 50 },
		[LINK_TO_LIGHT] = { "T5", 200, NO_LIMIT },
		[VLED_TO_PWM] = { "T8", 10, NO_LIMIT },
		[PWM_TO_EN] = { "T9", 10, NO_LIMIT },
		[VDD_TO_LIGHT] = { "sum", 230, NO_LIMIT },
		[EN_TO_PWM_OFF] = { "T9", 10, NO_LIMIT },
		[PWM_TO_VLED_OFF] = { "T8", 10, NO_LIMIT },
		[DARK_TO_LINK_OFF] = { "T6/T5", 200, NO_LIMIT },
		[LINK_TO_VDD_OFF] = { "T3", 0, 50 },
	},
	.has_converter = true,
};

/* PT804870G-TLMWD-EMC22, section 10.5 */
static const struct panel_sheet pt_sheet = {
	.limits = {
		[OFF_TIME] = { "T6", 1000, NO_LIMIT },
		[VDD_TO_LINK] = { "T1,T2", 10, 50 },
		[LINK_TO_LIGHT] = { "T3", 500, NO_LIMIT },
		[VDD_TO_LIGHT] = { "sum", 510, NO_LIMIT },
		[DARK_TO_LINK_OFF] = { "T4", 500, NO_LIMIT },
		[LINK_TO_VDD_OFF] = { "T5", 0, 50 },
	},
};

static struct {
	const struct panel_sheet *sheet;
	bool on[SIGNALS];
	ktime_t since[SIGNALS];
	ktime_t dark_since;
	bool linked_since_vdd, lit_since_vdd;
	bool lit;
	u32 duty_permille;
	struct hrtimer linkless;

	struct {
		u32 count;
		s64 min_us, max_us;
	} seen[INTERVALS];

	struct {
		ktime_t time;
		enum signal signal;
		bool on;
	} trace[TRACE_LENGTH];
	unsigned int edges;
} panel;

static void measure(enum interval interval, ktime_t since)
{
	const struct limit *limit = &panel.sheet->limits[interval];
	s64 us = ktime_us_delta(ktime_get_boottime(), since);

	if (!limit->symbol)
		return;

	if (!panel.seen[interval].count++ || us < panel.seen[interval].min_us)
		panel.seen[interval].min_us = us;
	panel.seen[interval].max_us = max(panel.seen[interval].max_us, us);

	if (us < limit->min_ms * 1000LL)
		sim_broken("%s (%s): %lld us, at least %u ms", interval_names[interval],
			   limit->symbol, us, limit->min_ms);
	if (us > limit->max_ms * 1000LL)
		sim_broken("%s (%s): %lld us, at most %u ms", interval_names[interval],
			   limit->symbol, us, limit->max_ms);
}

static bool is_lit(void)
{
	return panel.on[PWM] && panel.on[EN] && (panel.on[VLED] || !panel.sheet->has_converter);
}

/* With a converter, any of VLED, PWM and EN counts. Bare LEDs count only when lit. */
static bool backlight_is_live(void)
{
	if (panel.sheet->has_converter)
		return panel.on[VLED] || panel.on[PWM] || panel.on[EN];
	return is_lit();
}

static void judge_order(enum signal inner, enum signal outer)
{
	if (panel.on[inner] && !panel.on[outer])
		sim_broken("%s is on without %s", signal_names[inner], signal_names[outer]);
}

static void judge_converter(enum signal signal, bool on)
{
	judge_order(PWM, VLED);
	judge_order(EN, PWM);

	if (on && signal == PWM && panel.on[VLED])
		measure(VLED_TO_PWM, panel.since[VLED]);
	if (on && signal == EN && panel.on[PWM])
		measure(PWM_TO_EN, panel.since[PWM]);
	if (!on && signal == PWM && !panel.on[EN])
		measure(EN_TO_PWM_OFF, panel.since[EN]);
	if (!on && signal == VLED && !panel.on[PWM])
		measure(PWM_TO_VLED_OFF, panel.since[PWM]);
}

static void judge_vdd_and_link(enum signal signal, bool on)
{
	judge_order(LINK, VDD);

	if (signal == VDD && on) {
		measure(OFF_TIME, panel.since[VDD]);
		panel.linked_since_vdd = false;
		panel.lit_since_vdd = false;
	} else if (signal == VDD && !panel.on[LINK] && panel.linked_since_vdd) {
		measure(LINK_TO_VDD_OFF, panel.since[LINK]);
	} else if (signal == LINK && on && panel.on[VDD]) {
		if (!panel.linked_since_vdd)
			measure(VDD_TO_LINK, panel.since[VDD]);
		panel.linked_since_vdd = true;
	} else if (signal == LINK && !on && !backlight_is_live()) {
		measure(DARK_TO_LINK_OFF, panel.dark_since);
	}

	/* A timer catches the case in which the next edge never comes. */
	if (panel.on[VDD] && !panel.on[LINK])
		hrtimer_start(&panel.linkless, ms_to_ktime(50), HRTIMER_MODE_REL);
	else
		hrtimer_try_to_cancel(&panel.linkless);
}

static enum hrtimer_restart linkless_expired(struct hrtimer *timer)
{
	guard(spinlock_irqsave)(&sim_lock);
	sim_broken("VDD is on for over 50 ms without a link");
	return HRTIMER_NORESTART;
}

static void signal_changed(enum signal signal, bool on)
{
	bool was_live = backlight_is_live();
	ktime_t now = ktime_get_boottime();

	if (panel.on[signal] == on)
		return;
	panel.on[signal] = on;
	panel.lit = is_lit();

	if (signal == VDD || signal == LINK)
		judge_vdd_and_link(signal, on);
	else if (panel.sheet->has_converter)
		judge_converter(signal, on);

	if (backlight_is_live() && !(panel.on[VDD] && panel.on[LINK]))
		sim_broken("the backlight is on without VDD and a link");
	else if (backlight_is_live() && !was_live)
		measure(LINK_TO_LIGHT, panel.since[LINK]);
	if (was_live && !backlight_is_live())
		panel.dark_since = now;

	if (panel.lit && panel.on[VDD] && !panel.lit_since_vdd) {
		panel.lit_since_vdd = true;
		measure(VDD_TO_LIGHT, panel.since[VDD]);
	}

	panel.since[signal] = now;
	panel.trace[panel.edges % TRACE_LENGTH].time = now;
	panel.trace[panel.edges % TRACE_LENGTH].signal = signal;
	panel.trace[panel.edges++ % TRACE_LENGTH].on = on;
}

static void panel_pin_changed(unsigned int pin, bool level)
{
	if (pin == PIN_LCD_VDD)
		signal_changed(VDD, level);
	else if (pin == PIN_LVDS_RUN)
		signal_changed(LINK, level);
	else if (pin == PIN_VLED)
		signal_changed(VLED, level);
	else if (pin == PIN_LED_EN)
		signal_changed(EN, level);
}

static void panel_pwm_changed(u64 period_ns, u64 duty_ns)
{
	panel.duty_permille = duty_ns ? div64_u64(duty_ns * 1000, period_ns) : 0;

	/* MACHJT070TM023-V1, section 5.3 */
	if (duty_ns && panel.sheet->has_converter) {
		if (period_ns < NSEC_PER_SEC / 20000 || period_ns > NSEC_PER_SEC / 100)
			sim_broken("PWM period: %llu ns, outside 100 Hz to 20 kHz", period_ns);
		if (panel.duty_permille < 50)
			sim_broken("PWM duty: %u in 1000, at least 5 %%", panel.duty_permille);
	}

	signal_changed(PWM, duty_ns);
}

static bool panel_is_active(void)
{
	return memchr_inv(panel.on, 0, sizeof(panel.on));
}

/* name|symbol|minimum, ms|maximum, ms or -1|times seen|shortest, us|longest, us */
static int intervals_show(struct seq_file *file, void *unused)
{
	unsigned int i;

	guard(spinlock_irqsave)(&sim_lock);
	for (i = 0; i < INTERVALS; i++) {
		const struct limit *limit = &panel.sheet->limits[i];

		if (limit->symbol)
			seq_printf(file, "%s|%s|%u|%d|%u|%lld|%lld\n", interval_names[i],
				   limit->symbol, limit->min_ms, limit->max_ms, panel.seen[i].count,
				   panel.seen[i].min_us, panel.seen[i].max_us);
	}
	return 0;
}
DEFINE_SHOW_ATTRIBUTE(intervals);

/* The latest edges: time in us, signal, level */
static int trace_show(struct seq_file *file, void *unused)
{
	unsigned int i;

	guard(spinlock_irqsave)(&sim_lock);
	for (i = panel.edges - min_t(u32, panel.edges, TRACE_LENGTH); i < panel.edges; i++)
		seq_printf(file, "%lld %s %d\n", ktime_to_us(panel.trace[i % TRACE_LENGTH].time),
			   signal_names[panel.trace[i % TRACE_LENGTH].signal],
			   panel.trace[i % TRACE_LENGTH].on);
	return 0;
}
DEFINE_SHOW_ATTRIBUTE(trace);

static int panel_plug(const struct sim_part *part, struct dentry *dir)
{
	memset(&panel, 0, sizeof(panel));
	panel.sheet = part->variant;
	/* The worst case: the board was running until a moment ago. */
	panel.since[VDD] = ktime_get_boottime();
	hrtimer_setup(&panel.linkless, linkless_expired, CLOCK_MONOTONIC, HRTIMER_MODE_REL);

	debugfs_create_file("intervals", 0444, dir, NULL, &intervals_fops);
	debugfs_create_file("trace", 0444, dir, NULL, &trace_fops);
	debugfs_create_bool("lit", 0444, dir, &panel.lit);
	debugfs_create_u32("duty_permille", 0444, dir, &panel.duty_permille);
	return 0;
}

static void panel_unplug(void)
{
	hrtimer_cancel(&panel.linkless);
}

#define LVDS_PANEL(part_name, sheet) {		\
	.name = part_name,			\
	.variant = &(sheet),			\
	.plug = panel_plug,			\
	.unplug = panel_unplug,			\
	.pin_changed = panel_pin_changed,	\
	.pwm_changed = panel_pwm_changed,	\
	.is_active = panel_is_active,		\
}

const struct sim_part sim_jt_panel = LVDS_PANEL("jt", jt_sheet);
const struct sim_part sim_pt_panel = LVDS_PANEL("pt", pt_sheet);
