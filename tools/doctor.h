/* SPDX-License-Identifier: GPL-2.0 */
/* Definitions that the files of "panelkit doctor" share. */
#ifndef DOCTOR_H
#define DOCTOR_H

#include "panelkit.h"

#define NEEDS_DEBUGFS "debugfs cannot be read; mount it, and run this as root"

enum part_kind { LVDS_PANEL, CONTROLLER, TOUCH };

/**
 * struct part_info - a device that the doctor knows
 * @compatible: its compatible string
 * @kind: the type of device
 * @driver: name of its driver and module; NULL if that depends on the bus
 * @mode: LVDS only: the name of its DRM mode
 * @min_khz: LVDS only: the lowest pixel clock
 * @max_khz: LVDS only: the highest pixel clock
 * @max_htotal: LVDS only: the longest line, in clocks
 */
struct part_info {
	const char *compatible;
	enum part_kind kind;
	const char *driver;
	const char *mode;
	int min_khz, max_khz;
	int max_htotal;
};

/* One such device on this board */
struct part {
	const struct part_info *info;
	const char *node;	/* in the live devicetree */
	const char *device;	/* in sysfs */
};

/*
 * report.c. Each check reports its result with one step_*() call. Only step_fault()
 * returns false, which ends the checks of that part.
 */
void report_begin(bool json);
void report_part(const char *name, const char *node, const char *compatible);
bool step_ok(const char *step, const char *detail);
bool step_skipped(const char *step, const char *detail);
/* The check lacked a permission, so it may have missed a fault. */
bool step_unchecked(const char *step, const char *detail);
bool step_fault(const char *step, const char *code, const char *detail, const char *fix);
enum exit_code report_end(void);

/* doctor-lvds.c */
void examine_lvds_host(const struct part *part, const char *connector);

/* doctor-display.c and doctor-touch.c, for a part whose driver is bound */
void examine_display(const struct part *part);
void examine_touch(const struct part *part, int seconds);

#endif
