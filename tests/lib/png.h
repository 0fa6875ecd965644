/* SPDX-License-Identifier: GPL-2.0 */
#ifndef TESTS_PNG_H
#define TESTS_PNG_H

#include "picture.h"

void write_png(const char *path, const struct picture *picture);

#endif
