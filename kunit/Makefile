# SPDX-License-Identifier: GPL-2.0
ccflags-y += $(PANELKIT_COMPAT)/core.h

obj-$(CONFIG_PANELKIT_KUNIT_TEST) += panelkit-lvds-test.o panelkit-touch-test.o
obj-$(CONFIG_PANELKIT_KUNIT_TEST) += panelkit-ra887x-test.o
panelkit-lvds-test-y := lvds-test.o
panelkit-touch-test-y := touch-test.o
panelkit-ra887x-test-y := ra887x-clock-test.o ra887x-plan-test.o ra887x-throttle-test.o
panelkit-ra887x-test-y += ra887x-touch-test.o
