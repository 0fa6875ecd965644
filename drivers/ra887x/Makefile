# SPDX-License-Identifier: GPL-2.0
ccflags-y += $(PANELKIT_COMPAT)/kms.h

obj-$(CONFIG_DRM_RA887X) += ra887x.o
ra887x-y := board.o connect.o debugfs.o driver.o power.o touchscreen.o trial.o
ra887x-y += kms/convert.o kms/kms.o kms/plane.o kms/vblank.o
ra887x-y += update/backlight.o update/fault.o update/phase.o update/queue.o update/screen.o
ra887x-y += update/send.o update/thread.o update/throttle.o update/touch.o
ra887x-y += update/touch-filter.o update/vsync.o
ra887x-y += plan/base.o plan/cache.o plan/cost.o plan/cover.o plan/fallback.o plan/motion.o
ra887x-y += plan/paint.o plan/plan.o plan/sources.o plan/tiles.o
ra887x-y += chip/draw.o chip/handover.o chip/identify.o chip/limits.o chip/measure.o
ra887x-y += chip/registers.o chip/self-test.o chip/wire-test.o
ra887x-y += chip/lt768x.o chip/ra8875.o chip/ra8875-touch.o chip/ra8876.o chip/ra8876-family.o

obj-$(CONFIG_DRM_RA887X_SPI) += ra887x-spi.o
ra887x-spi-y := bus/spi.o

obj-$(CONFIG_DRM_RA887X_PARALLEL) += ra887x-parallel.o
ra887x-parallel-y := bus/gpio.o bus/mmio.o bus/parallel.o
