/* SPDX-License-Identifier: GPL-2.0 */
/* Puts the virtual board into the state in which a boot loader would hand it to Linux. */
#ifndef TESTS_LOADER_H
#define TESTS_LOADER_H

#include "board.h"

/*
 * Makes a pin an output at this level, without the kernel's GPIO core. The models
 * see the edge. The pin stays so until a driver sets it, or the test ends.
 *
 * Call it after plugging the model in and before board_describe(). If the pin
 * switches a regulator-fixed, give that node BOOT_ON: without it, the regulator's
 * own probe drives the pin low.
 */
void loader_drive_pin(unsigned int pin, bool level);

#define BOOT_ON(label) "&" label " { regulator-boot-on; }; "

#endif
