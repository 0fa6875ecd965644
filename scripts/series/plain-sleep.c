// SPDX-License-Identifier: GPL-2.0
/* A precise sleep, for the waits that must end at a vsync. */

#include <linux/delay.h>
#include <linux/math.h>

#include "../ra887x.h"

#define RA887X_SLEEP_SLACK_US	20

/* @ns may be negative, for a time that has passed. */
void ra887x_sleep(struct ra887x *ra, s64 ns)
{
	unsigned long us;

	if (ns <= 0)
		return;

	us = DIV_ROUND_UP_ULL(ns, NSEC_PER_USEC);
	usleep_range(us, us + RA887X_SLEEP_SLACK_US);
}
