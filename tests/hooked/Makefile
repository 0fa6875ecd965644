# SPDX-License-Identifier: GPL-2.0
ccflags-y += $(PANELKIT_COMPAT)/core.h

obj-m += ra887x-parallel-hooked.o
