/* SPDX-License-Identifier: GPL-2.0 */
/* What the board offers to code that QEMU cannot run as it is; see tests/hooked. */
#ifndef SIM_HOOKS_H
#define SIM_HOOKS_H

#include <linux/types.h>

/* After the first call, the pin timing checks count only the time declared here. */
void sim_declare_time(unsigned long ns);
void sim_declare_delay(unsigned long ns);
/* Writes @count items of @data to the external bus; reads one if NULL. Address bit 4 is RS. */
u16 sim_external_access(unsigned long address, unsigned int bytes, const u8 *data, size_t count);

#endif
