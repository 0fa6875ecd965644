/* SPDX-License-Identifier: GPL-2.0 */
/* The RA887x driver's core. Calls run one way: kms -> update -> plan and chip -> bus. */
#ifndef RA887X_H
#define RA887X_H

#include <linux/completion.h>
#include <linux/hrtimer.h>
#include <linux/input.h>
#include <linux/input/touchscreen.h>
#include <linux/interrupt.h>
#include <linux/kthread.h>
#include <linux/mutex.h>
#include <linux/spinlock.h>
#include <linux/wait.h>
#include <linux/workqueue.h>

#include <drm/drm_connector.h>
#include <drm/drm_crtc.h>
#include <drm/drm_device.h>
#include <drm/drm_encoder.h>
#include <drm/drm_modes.h>
#include <drm/drm_plane.h>

#include "chip/chip.h"
#include "plan/plan.h"
#include "update/throttle.h"
#include "update/touch-filter.h"

/* If a commit has more damage clips than this, their bounding box is used. */
#define RA887X_MAX_CLIPS	64
#define RA887X_GAMMA_SIZE	256
/*
 * The chip's clock drifts from the host's by at most one part in this many, or 500 ppm.
 * A crystal is usually within 50.
 */
#define RA887X_MAX_DRIFT	2000

struct backlight_device;
struct drm_driver;

/**
 * struct ra887x_variant - what a compatible stands for
 * @chip: the controller
 * @chip_is_a_guess: the module may have an LT768x or an RA8876, so the probe must ask
 * @board: the defaults. If they have no pixel clock, panel-timing is required.
 * @width_mm: the width of the active area, or 0 if unknown
 * @height_mm: its height, or 0
 */
struct ra887x_variant {
	const struct ra887x_chip *chip;
	bool chip_is_a_guess;
	struct ra887x_board board;
	u32 width_mm;
	u32 height_mm;
};

/**
 * struct ra887x_phase - a filtered estimate of when the vsyncs happen
 * @lock: protects the other members
 * @origin: the estimated time of one past vsync
 * @seen_at: when a vsync was last observed; 0 if none since the scan-out started
 * @left_ns: the part of that observation's error that was not corrected
 */
struct ra887x_phase {
	spinlock_t lock;	/* see above */
	ktime_t origin;
	ktime_t seen_at;
	s64 left_ns;
};

struct ra887x_vblank {
	struct hrtimer timer;
	struct work_struct resync;
	bool enabled;
	bool counting;		/* the current commit holds a vblank reference */
	u64 begun_at;		/* the vblank count when that commit began */
};

/* One table each for red, green and blue */
struct ra887x_gamma {
	bool in_use;
	u8 table[3][RA887X_GAMMA_SIZE];
};

struct ra887x_vsync {
	u32 period_ns;
	u32 message_ns;		/* see &struct ra887x_pace */
	ktime_t last;		/* when a vsync was last observed */
	struct ra887x_phase phase;
	bool use_flag;		/* the chip's vsync flag works */
	bool has_irq;		/* the INT line is wired to the SoC */
	bool use_irq;		/* and it works */
	unsigned int irq_misses;
	/* These three are shared with the interrupt handler, which takes no lock. */
	atomic_t armed;
	struct completion came;
	ktime_t came_at;
};

enum ra887x_stage { RA887X_UNPLANNED, RA887X_PARTLY_PLANNED, RA887X_PLANNED };

/* The operations of a plan that may be drawn so far, and the time that they take */
struct ra887x_work {
	const struct ra887x_plan *plan;
	unsigned int count;
	s64 ns;
};

/**
 * struct ra887x_queue - the frames between a commit and the panel
 * @changed: woken when @work, @queued or @shown changes
 * @lock: protects the members below
 * @work: that of the last two frames that were begun
 * @begun: counts the frames that have @work; one more than @queued while a plan is incomplete
 * @queued: counts the frames whose plans are complete
 * @shown: counts those that have reached the panel
 * @throttle: decides when a commit ends
 */
struct ra887x_queue {
	wait_queue_head_t changed;
	spinlock_t lock;	/* see above */
	struct ra887x_work work[2];
	unsigned int begun;
	unsigned int queued;
	unsigned int shown;
	struct ra887x_throttle throttle;
};

/**
 * struct ra887x_pages - which of the chip's pages the panel may be reading
 * @shown: the page that is being scanned out
 * @drawn: the page of the last frame that was drawn, which is to be shown next
 * @due: if @drawn is @shown, the vsync at which that frame counts as shown
 * @retired: the page that was shown before the last flip
 * @settled_at: one frame after the last flip
 * @hold_frames: a frame has been drawn since the chip was last started
 */
struct ra887x_pages {
	unsigned int shown;
	unsigned int drawn;
	ktime_t due;
	unsigned int retired;
	ktime_t settled_at;
	bool hold_frames;
};

/* How far the work has been carried out: whole operations, and rows of the next */
struct ra887x_progress {
	struct ra887x_work work;
	unsigned int ops;
	int rows;
};

/**
 * struct ra887x_touch - the RA8875's resistive touch screen
 * @input: NULL if there is none
 * @properties: its inversions and swap
 * @min: the lowest valid X and Y, in the controller's own axes
 * @max: the highest
 * @suspended: the system sleeps or shuts down; input->mutex protects this
 * @timer: expires when the next poll is due
 * @worker: the real-time thread that runs @work
 * @work: polls while no frame is being sent
 * @signalled: the interrupt has fired, and is now disabled; set without the lock
 * @interrupts: counts the interrupts
 * @sampling: the input device is open. ra->lock protects this and the members below.
 * @irq_works: INT reported the last touch
 * @polled_at: when the chip was last polled
 * @sampled_at: when it last had a sample
 * @filter: the recent samples; empty between touches
 * @reports: counts the positions reported
 * @rejected: counts the samples that the filter rejected
 * @strays: counts the positions outside the range, which are reported at its edge
 * @last_stray: the last of those, which helps with calibration
 */
struct ra887x_touch {
	struct input_dev *input;
	struct touchscreen_properties properties;
	struct ra887x_sample min;
	struct ra887x_sample max;
	bool suspended;
	struct hrtimer timer;
	struct kthread_worker *worker;
	struct kthread_work work;
	unsigned int signalled;
	u32 interrupts;

	bool sampling;
	bool irq_works;
	ktime_t polled_at;
	ktime_t sampled_at;
	struct ra887x_touch_filter filter;
	u32 reports;
	u32 rejected;
	u32 strays;
	struct ra887x_sample last_stray;
};

/* When the engine's self-test is due: see trial.c */
enum ra887x_engine_test {
	RA887X_TEST_DONE,
	RA887X_TEST_AFTER_FIRST_FRAME,
	RA887X_TEST_IN_THE_DARK,
};

struct ra887x_stalls {
	unsigned int count;
	unsigned long forgotten_at;
};

struct ra887x_counters {
	u64 updates;
	u64 ops[RA887X_OP_KINDS];
	u64 op_bytes[RA887X_OP_KINDS];
	u64 page_flips;
	u64 recoveries;
};

struct ra887x {
	struct drm_device drm;
	struct drm_plane plane;
	struct drm_crtc crtc;
	struct drm_encoder encoder;
	struct drm_connector connector;
	struct ra887x_vblank vblank;
	bool frame_missed;	/* the last commit's buffer could not be read */
	struct drm_display_mode mode;	/* as clients see it, rotated */
	u32 rotation;
	u32 width_mm;
	u32 height_mm;

	struct regulator *supply;
	struct gpio_desc *reset_gpio;
	struct backlight_device *host_backlight;
	bool host_backlight_on;
	u32 lowered_hz;		/* the SPI clock, if the devicetree's was too fast */

	struct ra887x_pace pace;
	struct ra887x_geometry geometry;
	struct ra887x_queue queue;

	struct mutex plan_lock;	/* protects the next three; take it before @turn and @lock */
	struct ra887x_planner *planner;
	struct drm_rect damage[RA887X_MAX_CLIPS];
	struct ra887x_gamma gamma;
	struct ra887x_costs costs;	/* changed under both locks */

	/*
	 * Take this before @lock to get the bus while frames are being sent. The sending
	 * thread waits for it between frames. On PREEMPT_RT, that thread would otherwise
	 * win @lock every time.
	 */
	struct mutex turn;
	struct mutex lock;	/* protects the bus and all members below */
	struct ra887x_hw hw;

	/* The state of the chip */
	bool found_powered;	/* at probe, the supply was on and reset was not asserted */
	bool powered;		/* we hold a reference on the supply */
	ktime_t supply_stable_at;
	bool configured;	/* it has our settings, unless it has lost power unnoticed */
	bool scanning;		/* it sends a picture to the panel */
	ktime_t scan_started_at;
	bool lit;		/* a client's or a boot loader's picture is visible */
	bool backlight_may_be_on;	/* no write is known to have switched it off */
	enum ra887x_engine_test engine_test;	/* changed under both locks */
	struct ra887x_price untested_expansion;

	/* What is wanted of it */
	bool enabled;		/* the CRTC is active */
	bool awaits_first_commit;	/* the probe has left it running */
	unsigned long first_commit_by;	/* in jiffies; a dark chip is switched off then */
	unsigned int brightness;

	struct ra887x_pages pages;
	struct ra887x_vsync vsync;
	struct ra887x_touch touch;

	struct delayed_work watchdog;
	bool recovery_due;
	unsigned int retry_ms;
	enum ra887x_op_kind stalled_kind;	/* RA887X_UPLOAD if none */
	struct ra887x_stalls stalls[RA887X_OP_KINDS];
	struct ra887x_counters counters;
};

static inline struct ra887x *to_ra887x(struct drm_device *drm)
{
	return container_of(drm, struct ra887x, drm);
}

/* board.c */
int ra887x_read_board(struct ra887x *ra, const struct ra887x_variant *variant);
int ra887x_solve_board(struct ra887x *ra);

/* trial.c: call with ra->lock held */
int ra887x_try_chip(struct ra887x *ra);
void ra887x_try_engine(struct ra887x *ra);
void ra887x_try_engine_behind_frame(struct ra887x *ra);

/* connect.c: the last needs ra->lock held */
void ra887x_take_over(struct ra887x *ra, const struct ra887x_variant *variant);
int ra887x_find_chip(struct ra887x *ra, const struct ra887x_variant *variant);
void ra887x_try_wires(struct ra887x *ra);

/* touchscreen.c */
int ra887x_touchscreen_init(struct ra887x *ra);
void ra887x_touchscreen_set_suspended(struct ra887x *ra, bool suspended);

/* power.c: all but the first two need ra->lock held */
int ra887x_power_init(struct ra887x *ra);
int ra887x_request_irq(struct ra887x *ra, irq_handler_t handler, void *data);
bool ra887x_keep_power(struct ra887x *ra);
void ra887x_reset(struct ra887x *ra);
void ra887x_configure(struct ra887x *ra);
void ra887x_start(struct ra887x *ra);
bool ra887x_reuse_chip(struct ra887x *ra);
void ra887x_set_scan_out(struct ra887x *ra, bool on);
void ra887x_darken(struct ra887x *ra);
void ra887x_power_off(struct ra887x *ra);

/* debugfs.c */
void ra887x_debugfs_init(struct drm_minor *minor);

/* kms/kms.c */
extern const struct drm_driver ra887x_drm_driver;
int ra887x_kms_init(struct ra887x *ra);

/* kms/plane.c */
int ra887x_plane_init(struct ra887x *ra);

/* kms/vblank.c */
int ra887x_vblank_init(struct ra887x *ra);
int ra887x_enable_vblank(struct drm_crtc *crtc);
void ra887x_disable_vblank(struct drm_crtc *crtc);
bool ra887x_get_vblank_timestamp(struct drm_crtc *crtc, int *max_error, ktime_t *vblank_time,
				 bool in_vblank_irq);
void ra887x_vblank_begin_commit(struct ra887x *ra, const struct drm_crtc_state *state);
void ra887x_vblank_end_commit(struct ra887x *ra, struct drm_crtc_state *state);

/* kms/convert.c */
void ra887x_load_gamma(struct ra887x_gamma *gamma, const struct drm_property_blob *lut);
void ra887x_convert(const struct ra887x_frame *frame, struct drm_rect rect,
		    struct drm_plane_state *plane, const struct ra887x_gamma *gamma);

/* update/screen.c. Each file of that folder calls only those listed after it. */
int ra887x_screen_init(struct ra887x *ra);
void ra887x_screen_enable(struct ra887x *ra);
void ra887x_screen_disable(struct ra887x *ra);
void ra887x_screen_finish_tests(struct ra887x *ra);
void ra887x_screen_use_touch(struct ra887x *ra, bool use);

/* update/thread.c */
int ra887x_thread_init(struct ra887x *ra);

/* update/queue.c */
void ra887x_queue_init(struct ra887x *ra);
enum ra887x_stage ra887x_queue_peek(struct ra887x_queue *queue, unsigned int number,
				    struct ra887x_progress *progress);
void ra887x_queue_report(struct ra887x *ra, unsigned int number,
			 const struct ra887x_progress *progress);
void ra887x_queue_frame(struct ra887x *ra, unsigned int clips, ktime_t taken_at);
unsigned int ra887x_queue_length(struct ra887x_queue *queue);
void ra887x_queue_restart(struct ra887x *ra);
void ra887x_queue_throttle(struct ra887x *ra);
void ra887x_queue_drain(struct ra887x *ra);

/* update/send.c: call with ra->lock held */
void ra887x_draw_ahead(struct ra887x *ra, struct ra887x_progress *progress);
void ra887x_draw_work(struct ra887x *ra, struct ra887x_progress *progress);
void ra887x_draw_rest(struct ra887x *ra, struct ra887x_progress *progress);
u32 ra887x_ns_to_present(struct ra887x *ra, bool idle);
void ra887x_present(struct ra887x *ra);

/* update/backlight.c */
int ra887x_find_host_backlight(struct ra887x *ra);
int ra887x_backlight_init(struct ra887x *ra);
void ra887x_switch_host_backlight(struct ra887x *ra, bool on);

/* update/vsync.c: all but the first need ra->lock held */
int ra887x_vsync_init(struct ra887x *ra);
u32 ra887x_ns_to_vsync(const struct ra887x_vsync *vsync, ktime_t now);
u32 ra887x_ns_to_vsync_wait(const struct ra887x_vsync *vsync, bool idle);
void ra887x_wait_for_vsync(struct ra887x *ra, bool exactly);
void ra887x_vsync_restart(struct ra887x *ra);
void ra887x_vsync_stop(struct ra887x *ra);

/* update/phase.c */
ktime_t ra887x_last_vsync(struct ra887x_vsync *vsync);
s64 ra887x_phase_age_ms(struct ra887x_vsync *vsync);
void ra887x_phase_observe(struct ra887x_vsync *vsync, ktime_t seen_at);
void ra887x_phase_forget(struct ra887x_vsync *vsync);

/* update/touch.c: all but the first need ra->lock held */
int ra887x_touch_init(struct ra887x *ra);
void ra887x_touch_restart(struct ra887x *ra);
void ra887x_touch_stop(struct ra887x *ra);
u32 ra887x_touch_serve(struct ra887x *ra);
void ra887x_sleep(struct ra887x *ra, s64 ns);

/* update/fault.c: call with ra->lock held */
void ra887x_watch(struct ra887x *ra);
void ra887x_check_error(struct ra887x *ra);
void ra887x_count_stall(struct ra887x *ra);
void ra887x_disable_op(struct ra887x *ra, enum ra887x_op_kind kind, const char *fault);

#endif
