# SPDX-License-Identifier: GPL-2.0
obj-y += panel/
obj-y += touch/
obj-y += ra887x/
