# SPDX-License-Identifier: GPL-2.0
# The build outside a kernel tree. Kconfig does not run there, so this file
# switches on each driver that the kernel has the options for.

# $(call offer,SYMBOL,OPTIONS): build SYMBOL unless the command line says CONFIG_SYMBOL=n
lacking = $(strip $(foreach option,$1,$(if $(filter y m,$(CONFIG_$(option))),,CONFIG_$(option))))
define offer
ifneq ($$(call lacking,$2),)
  $$(if $$(need-builtin)$$(need-modorder),$$(warning not building $1: the kernel lacks $$(call lacking,$2)))
  override CONFIG_$1 := n
else
  CONFIG_$1 := m
endif
export CONFIG_$1
endef

lvds-needs := OF DRM DRM_PANEL DRM_KMS_HELPER VIDEOMODE_HELPERS BACKLIGHT_CLASS_DEVICE
$(eval $(call offer,DRM_PANEL_LVDS_SEQUENCER,$(lvds-needs)))
$(eval $(call offer,DRM_PANEL_JUTOUCH_JT070TM023,DRM_PANEL_LVDS_SEQUENCER))
$(eval $(call offer,DRM_PANEL_PTEC_PT804870G,DRM_PANEL_LVDS_SEQUENCER))
$(eval $(call offer,TOUCHSCREEN_PANELKIT,I2C INPUT INPUT_TOUCHSCREEN))

ra887x-needs := OF DRM DRM_KMS_HELPER DRM_GEM_SHMEM_HELPER VIDEOMODE_HELPERS BACKLIGHT_CLASS_DEVICE
$(eval $(call offer,DRM_RA887X,$(ra887x-needs)))
$(eval $(call offer,DRM_RA887X_SPI,DRM_RA887X SPI_MASTER))
$(eval $(call offer,DRM_RA887X_PARALLEL,DRM_RA887X GPIOLIB))

include $(src)/drivers/compat/features.mk

obj-y += drivers/

# The virtual board's own build sets this.
ifdef PANELKIT_BOARD
  export CONFIG_PANELKIT_KUNIT_TEST := m
  obj-y += kunit/ sim/ tests/hooked/
endif
