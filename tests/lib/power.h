/* SPDX-License-Identifier: GPL-2.0 */
#ifndef TESTS_POWER_H
#define TESTS_POWER_H

/*
 * Checks that the LVDS panel's model has measured each interval at least @cycles times,
 * and that VDD to light took at most 1.15 times the datasheet's waits.
 */
void check_power_cycles(const char *module, unsigned int cycles);
/* When the model last saw an edge such as "VDD 1", on the clock of now_us(); 0 if never */
long long last_edge_us(const char *edge);

#endif
