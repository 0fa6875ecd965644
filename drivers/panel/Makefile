# SPDX-License-Identifier: GPL-2.0
ccflags-y += $(PANELKIT_COMPAT)/panel.h

obj-$(CONFIG_DRM_PANEL_LVDS_SEQUENCER) += panel-lvds-sequencer.o
panel-lvds-sequencer-y := lvds-sequencer.o lvds-power.o lvds-handover.o lvds-backlight.o
panel-lvds-sequencer-y += lvds-host.o lvds-limits.o

obj-$(CONFIG_DRM_PANEL_JUTOUCH_JT070TM023) += panel-jutouch-jt070tm023.o
obj-$(CONFIG_DRM_PANEL_PTEC_PT804870G) += panel-ptec-pt804870g.o
