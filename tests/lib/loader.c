// SPDX-License-Identifier: GPL-2.0

#include "loader.h"

void loader_drive_pin(unsigned int pin, bool level)
{
	sim_write("preset_pins", "%u %u", 1U << pin, (unsigned int)level << pin);
}
