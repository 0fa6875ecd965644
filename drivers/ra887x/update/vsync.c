// SPDX-License-Identifier: GPL-2.0
/*
 * Waits for the next vsync. It uses the interrupt if that works, or else polls the chip's
 * flag. If the chip has no flag, it uses the host's clock.
 */

#include <linux/delay.h>
#include <linux/interrupt.h>
#include <linux/math64.h>

#include "../ra887x.h"

/* A usual panel has 600 us from the start of a vsync to its first line. */
#define RA887X_VSYNC_POLL_US	200
/* A wait starts this long before the vsync is due, plus what the two clocks may have drifted. */
#define RA887X_VSYNC_LEAD_US	100
/* An idle CPU may need this long to wake up. */
#define RA887X_WAKE_UP_US	200
/* Polling costs bus time, so it never starts earlier than this. */
#define RA887X_VSYNC_MAX_POLL_US 2000
#define RA887X_VSYNC_TIMEOUT_FRAMES 3
/* A busy host is late now and then. Only this many misses in a row mean a dead line. */
#define RA887X_VSYNC_MAX_MISSES	4

/* INT stays low until the flag is cleared over the bus, so the handler disables the line. */
static irqreturn_t ra887x_vsync_irq(int irq, void *data)
{
	struct ra887x *ra = data;

	if (atomic_xchg(&ra->vsync.armed, 0))
		disable_irq_nosync(irq);
	ra->vsync.came_at = ktime_get();
	complete(&ra->vsync.came);
	return IRQ_HANDLED;
}

/*
 * Disables the line before it clears @armed. In the other order, the handler could find
 * @armed clear and the line enabled, and would then be called for ever.
 */
static void ra887x_vsync_disarm(struct ra887x *ra)
{
	disable_irq(ra->hw.bus->irq);
	if (!atomic_xchg(&ra->vsync.armed, 0))
		enable_irq(ra->hw.bus->irq);
}

static void ra887x_vsync_arm(struct ra887x *ra)
{
	reinit_completion(&ra->vsync.came);
	atomic_set(&ra->vsync.armed, 1);
	enable_irq(ra->hw.bus->irq);
}

/* Call before the chip is reset or switched off, as that may pull INT low. */
void ra887x_vsync_stop(struct ra887x *ra)
{
	if (ra->vsync.has_irq)
		ra887x_vsync_disarm(ra);
	reinit_completion(&ra->vsync.came);
}

static bool ra887x_wait_for_irq(struct ra887x *ra, u32 timeout_us)
{
	struct ra887x_vsync *vsync = &ra->vsync;
	bool came;

	ra887x_vsync_arm(ra);
	came = wait_for_completion_timeout(&vsync->came, usecs_to_jiffies(timeout_us) + 1);
	if (!came)
		ra887x_vsync_disarm(ra);

	vsync->irq_misses = came ? 0 : vsync->irq_misses + 1;
	if (vsync->irq_misses == RA887X_VSYNC_MAX_MISSES) {
		dev_warn_ratelimited(ra->drm.dev,
				     "no interrupt at vsync: check the INT line; polling until one comes\n");
		vsync->use_irq = false;
	}
	return came;
}

/* A polled wait also arms the interrupt. If it has fired since, go back to using it. */
static void ra887x_recheck_irq(struct ra887x *ra)
{
	struct ra887x_vsync *vsync = &ra->vsync;

	if (!vsync->has_irq || vsync->use_irq)
		return;

	ra887x_vsync_disarm(ra);
	if (!completion_done(&vsync->came))
		return;

	dev_info_ratelimited(ra->drm.dev, "the INT line works again\n");
	vsync->use_irq = true;
	vsync->irq_misses = 0;
}

/* Returns the time to the next vsync, in whole periods from the last one seen. */
u32 ra887x_ns_to_vsync(const struct ra887x_vsync *vsync, ktime_t now)
{
	u32 into_frame_ns;

	div_u64_rem(ktime_to_ns(ktime_sub(now, vsync->last)), vsync->period_ns, &into_frame_ns);
	return vsync->period_ns - into_frame_ns;
}

/* How long the caller may draw, or sleep if it is @idle, before it must wait for the vsync */
u32 ra887x_ns_to_vsync_wait(const struct ra887x_vsync *vsync, bool idle)
{
	ktime_t now = ktime_get();
	u32 due_ns = ra887x_ns_to_vsync(vsync, now);
	u64 lead_ns = RA887X_VSYNC_LEAD_US * NSEC_PER_USEC + vsync->message_ns;

	if (idle)
		lead_ns += RA887X_WAKE_UP_US * NSEC_PER_USEC;
	if (vsync->use_flag)
		lead_ns += div_u64(ktime_to_ns(ktime_sub(now, vsync->last)), RA887X_MAX_DRIFT);
	if (vsync->use_flag && !vsync->use_irq) {
		/* The last vsync was noticed up to one round of polling late. */
		lead_ns += RA887X_VSYNC_POLL_US * NSEC_PER_USEC + 2 * vsync->message_ns;
		lead_ns = min_t(u64, lead_ns, RA887X_VSYNC_MAX_POLL_US * NSEC_PER_USEC);
	}
	return due_ns > lead_ns ? due_ns - lead_ns : 0;
}

static bool ra887x_poll_flag(struct ra887x_hw *hw, u32 timeout_us)
{
	ktime_t deadline = ktime_add_us(ktime_get(), timeout_us);
	bool late;

	for (;;) {
		late = ktime_after(ktime_get(), deadline);
		if (hw->chip->family->saw_vsync(hw))
			return true;
		if (late || hw->error)
			return false;
		usleep_range(RA887X_VSYNC_POLL_US, RA887X_VSYNC_POLL_US + 20);
	}
}

static void ra887x_note_vsync(struct ra887x_vsync *vsync, bool by_irq)
{
	s64 one_poll_ns = RA887X_VSYNC_POLL_US * NSEC_PER_USEC + vsync->message_ns;

	vsync->last = ktime_get();

	/* The interrupt's timestamp is more exact, unless the host had latched an old one. */
	if (by_irq && ktime_to_ns(ktime_sub(vsync->last, vsync->came_at)) < one_poll_ns)
		vsync->last = vsync->came_at;
	ra887x_phase_observe(vsync, vsync->last);
}

static void ra887x_wait_for_flag(struct ra887x *ra)
{
	struct ra887x_vsync *vsync = &ra->vsync;
	u32 timeout_us = vsync->period_ns / NSEC_PER_USEC * RA887X_VSYNC_TIMEOUT_FRAMES;
	struct ra887x_hw *hw = &ra->hw;
	bool by_irq;

	hw->chip->family->clear_vsync(hw);
	if (hw->error)
		return;

	/* After a missed interrupt the flag has been set for a while. Wait for a new one. */
	by_irq = vsync->use_irq;
	if (by_irq && !ra887x_wait_for_irq(ra, timeout_us)) {
		by_irq = false;
		hw->chip->family->clear_vsync(hw);
	}
	if (vsync->has_irq && !vsync->use_irq)
		ra887x_vsync_arm(ra);

	/* An interrupt may be an old edge, so the flag is read in any case. */
	if (ra887x_poll_flag(hw, timeout_us)) {
		ra887x_note_vsync(vsync, by_irq);
	} else if (ra887x_is_set_up(hw)) {
		dev_warn(ra->drm.dev, "the chip signals no vsync; pacing by the clock\n");
		vsync->use_flag = false;
		vsync->use_irq = false;
	}
}

/*
 * Waits for the next vsync. Without @exactly, a wait by the host's clock is good enough,
 * and is used if the alternative is polling. Only a page flip needs the exact moment.
 */
void ra887x_wait_for_vsync(struct ra887x *ra, bool exactly)
{
	struct ra887x_vsync *vsync = &ra->vsync;

	if (!ra->lit || ra->hw.error || !vsync->use_flag || (!exactly && !vsync->use_irq)) {
		ra887x_sleep(ra, ra887x_ns_to_vsync(vsync, ktime_get()));
		return;
	}

	ra887x_recheck_irq(ra);
	/* Polling takes bus and CPU time, so start only shortly before the vsync is due. */
	if (!vsync->use_irq)
		ra887x_sleep(ra, ra887x_ns_to_vsync_wait(vsync, true));
	ra887x_wait_for_flag(ra);
}

/* The scan-out has been restarted. Waits for its next vsync, to learn the new phase. */
void ra887x_vsync_restart(struct ra887x *ra)
{
	ra887x_phase_forget(&ra->vsync);
	if (!ra->vsync.use_flag || ra->hw.error)
		return;

	ra887x_recheck_irq(ra);
	ra887x_wait_for_flag(ra);
}

int ra887x_vsync_init(struct ra887x *ra)
{
	struct ra887x_vsync *vsync = &ra->vsync;
	int ret;

	vsync->period_ns = div_u64((u64)ra->mode.htotal * ra->mode.vtotal * NSEC_PER_SEC,
				   ra->hw.setup.timing.pixelclock);
	vsync->use_flag = ra->hw.chip->family->saw_vsync && !ra->hw.board.write_only;
	init_completion(&vsync->came);
	spin_lock_init(&vsync->phase.lock);
	if (!vsync->use_flag || ra->hw.bus->irq <= 0)
		return 0;

	ret = ra887x_request_irq(ra, ra887x_vsync_irq, ra);
	if (ret < 0)
		return ret;

	/* A GPIO expander's interrupt may be lost, or come after the blanking. Poll instead. */
	vsync->has_irq = ret != IRQC_IS_NESTED;
	vsync->use_irq = vsync->has_irq;
	return 0;
}
