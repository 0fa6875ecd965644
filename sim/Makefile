# SPDX-License-Identifier: GPL-2.0
ccflags-y += $(PANELKIT_COMPAT)/board.h
ccflags-remove-y += $(CFLAGS_GCOV)

obj-m += panelkit-sim.o
panelkit-sim-y := board.o host.o judge.o overlay.o pins.o power.o
panelkit-sim-y += lvds-panel.o
panelkit-sim-y += i2c.o touch.o ft5x06.o exc81w32.o goodix.o
panelkit-sim-y += spi.o parallel.o controller.o ra8876.o ra8876-engine.o ra8875.o
