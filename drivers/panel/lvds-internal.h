/* SPDX-License-Identifier: GPL-2.0 */
/* What the sequencer's own files share. */
#ifndef LVDS_INTERNAL_H
#define LVDS_INTERNAL_H

#include <linux/mutex.h>
#include <linux/notifier.h>

#include <drm/drm_connector.h>
#include <drm/drm_modes.h>
#include <drm/drm_panel.h>

#include "lvds-sequencer.h"

/**
 * struct lvds_supply - a regulator that the panel switches
 * @property: its name in the devicetree
 * @regulator: NULL for an optional supply that is absent
 * @enabled: this driver holds an enable count on it
 */
struct lvds_supply {
	const char *property;
	struct regulator *regulator;
	bool enabled;
};

/**
 * struct lvds_handover - a panel that was already powered at probe
 * @lock: taken by the notifier and by the DRM hooks, which can run at the same time
 * @pending: no host has prepared the panel yet
 * @transmitter: the LVDS transmitter, if its probe stops the link; otherwise NULL
 * @notifier: reports the start and the end of that probe
 */
struct lvds_handover {
	struct mutex lock; /* protects pending, and the power state while it is set */
	bool pending;
	struct device *transmitter;
	struct notifier_block notifier;
};

/**
 * struct lvds_sequencer - one panel
 * @panel: the DRM panel
 * @desc: the datasheet's figures
 * @mode: the only mode
 * @orientation: how the panel is mounted
 * @bus_format: the LVDS mapping, as a media bus code
 * @vdd: the panel's logic supply
 * @vled: the backlight converter's supply
 * @enable_gpio: optional; high while VDD is on
 * @powered: VDD is on
 * @backlight_on: VLED is on, and the backlight is allowed to light
 * @vdd_changed_at: when VDD last went on or off, or a later time if that is not known
 * @backlight_off_at: the same, for the last backlight line going off
 * @handover: the state of the takeover from the boot loader
 *
 * The times are on the boot-time clock, so that time spent suspended counts.
 */
struct lvds_sequencer {
	struct drm_panel panel;
	const struct lvds_panel_desc *desc;
	struct drm_display_mode mode;
	enum drm_panel_orientation orientation;
	u32 bus_format;

	struct lvds_supply vdd;
	struct lvds_supply vled;
	struct gpio_desc *enable_gpio;

	bool powered;
	bool backlight_on;
	ktime_t vdd_changed_at;
	ktime_t backlight_off_at;

	struct lvds_handover handover;
};

/* lvds-handover.c */
int lvds_handover_start(struct lvds_sequencer *seq);
void lvds_handover_before_modeset(struct lvds_sequencer *seq);
void lvds_handover_backlight_off(struct lvds_sequencer *seq);
void lvds_handover_finish(struct lvds_sequencer *seq);
bool lvds_handover_cancel(struct lvds_sequencer *seq);

/* lvds-backlight.c */
int lvds_get_backlight(struct lvds_sequencer *seq);

/* lvds-power.c */
int lvds_get_supplies(struct lvds_sequencer *seq);
int lvds_switch_supply(struct lvds_sequencer *seq, struct lvds_supply *supply, bool on);
int lvds_claim_gpio(struct gpio_desc *gpio);
void lvds_wait(unsigned int wait_ms);
void lvds_wait_off_time(struct lvds_sequencer *seq);
int lvds_vdd_on(struct lvds_sequencer *seq);
int lvds_vled_on(struct lvds_sequencer *seq);
void lvds_backlight_off(struct lvds_sequencer *seq);
void lvds_backlight_off_and_wait(struct lvds_sequencer *seq);
void lvds_vdd_off(struct lvds_sequencer *seq);

/* lvds-host.c */
struct device *lvds_get_transmitter(struct device *dev);
bool lvds_transmitter_probe_stops_link(struct device *transmitter);
void lvds_link_consumers(struct device *dev, struct device *host);
void lvds_requeue_transmitter(struct device *dev);
void lvds_check_host(struct device *dev, const struct lvds_panel_desc *desc,
		     struct videomode timing);

#endif
