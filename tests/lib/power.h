/* SPDX-License-Identifier: GPL-2.0 */
#ifndef TESTS_POWER_H
#define TESTS_POWER_H

/* The LVDS judge has seen each interval at least @cycles times, and the light came promptly. */
void check_power_cycles(const char *module, unsigned int cycles);

#endif
