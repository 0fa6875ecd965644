# SPDX-License-Identifier: GPL-2.0
ccflags-y += $(PANELKIT_COMPAT)/board.h
ccflags-remove-y += $(CFLAGS_GCOV)

obj-m += panelkit-sim.o extras/
panelkit-sim-y := board.o lvds-loader.o
panelkit-sim-y += $(addprefix core/,clock.o controls.o judge.o overlay.o panel-device.o)
panelkit-sim-y += $(addprefix hosts/,habits.o host.o i2c.o irqs.o parallel.o pins.o power.o spi.o)
panelkit-sim-y += hosts/lvds-output.o
panelkit-sim-y += $(addprefix models/,lvds-panel.o touch.o ft5x06.o exc81w32.o goodix.o)
panelkit-sim-y += $(addprefix models/,controller.o ra8876.o ra8876-engine.o witness.o)
panelkit-sim-y += $(addprefix models/,ra8875.o ra8875-touch.o)

# These run for every byte and pixel, and get no memory of a driver's. KASAN only slows them down.
unchecked := --param asan-instrument-reads=0 --param asan-instrument-writes=0
$(foreach model,controller ra8875 ra8876 ra8876-engine witness, \
	$(eval CFLAGS_models/$(model).o += $(if $(CONFIG_KASAN),$(unchecked))))
