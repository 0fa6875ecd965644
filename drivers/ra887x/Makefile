# SPDX-License-Identifier: GPL-2.0
ccflags-y += $(PANELKIT_COMPAT)/kms.h

obj-$(CONFIG_DRM_RA887X) += ra887x.o
ra887x-y := board.o convert.o draw.o driver.o engine-test.o kms.o power.o screen.o vsync.o
ra887x-y += debugfs.o plan.o plan-cover.o plan-scroll.o
ra887x-y += identify.o limits.o registers.o
ra887x-y += ra8876-family.o chip-lt768x.o chip-ra8876.o chip-ra8875.o

obj-$(CONFIG_DRM_RA887X_SPI) += ra887x-spi.o
ra887x-spi-y := bus-spi.o

obj-$(CONFIG_DRM_RA887X_PARALLEL) += ra887x-parallel.o
ra887x-parallel-y := parallel.o bus-gpio.o bus-mmio.o
