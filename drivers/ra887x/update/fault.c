// SPDX-License-Identifier: GPL-2.0
/* Schedules the watchdog, and disables engine operations that keep stalling. */

#include "../ra887x.h"

#define RA887X_CHECK_MS		500
#define RA887X_MIN_RETRY_MS	20U
#define RA887X_MAX_RETRY_MS	1000U
/* An operation is disabled after this many stalls, each within this time of the last. */
#define RA887X_MAX_STALLS	3
#define RA887X_STALL_MEMORY_MS	60000

/*
 * Call after any access to the chip. On an error it schedules a recovery, with a delay
 * that doubles at each retry. It logs one line for each outage.
 */
void ra887x_check_error(struct ra887x *ra)
{
	if (!ra->hw.error || ra->recovery_due)
		return;

	if (!ra->retry_ms)
		dev_err(ra->drm.dev, "%s (%pe); restarting the display\n", ra->hw.why,
			ERR_PTR(ra->hw.error));
	ra->recovery_due = true;
	ra->retry_ms = clamp(2 * ra->retry_ms, RA887X_MIN_RETRY_MS, RA887X_MAX_RETRY_MS);
	mod_delayed_work(system_long_wq, &ra->watchdog, msecs_to_jiffies(ra->retry_ms));
}

/* Call after starting or checking the chip. Schedules the next check, or a recovery. */
void ra887x_watch(struct ra887x *ra)
{
	ra->recovery_due = false;
	if (ra->hw.error)
		ra887x_check_error(ra);
	else
		mod_delayed_work(system_long_wq, &ra->watchdog, msecs_to_jiffies(RA887X_CHECK_MS));
}

void ra887x_disable_op(struct ra887x *ra, enum ra887x_op_kind kind, const char *fault)
{
	static const char *const names[] = {
		[RA887X_FILL] = "fill", [RA887X_EXPAND] = "expansion", [RA887X_COPY] = "copy",
	};

	dev_warn(ra->drm.dev, "the engine's %s %s; using uploads instead\n", names[kind], fault);
	ra->costs.of[kind].setup = 0;
}

/* If an operation of the engine has caused the fault, counts that against its kind. */
void ra887x_count_stall(struct ra887x *ra)
{
	enum ra887x_op_kind kind = ra->stalled_kind;
	struct ra887x_stalls *stalls = &ra->stalls[kind];

	lockdep_assert_held(&ra->plan_lock);

	if (kind == RA887X_UPLOAD)
		return;
	ra->stalled_kind = RA887X_UPLOAD;

	if (time_after(jiffies, stalls->forgotten_at))
		stalls->count = 0;
	stalls->forgotten_at = jiffies + msecs_to_jiffies(RA887X_STALL_MEMORY_MS);
	if (++stalls->count == RA887X_MAX_STALLS)
		ra887x_disable_op(ra, kind, "keeps stalling");
}
