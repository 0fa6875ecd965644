# SPDX-License-Identifier: GPL-2.0
# What Kconfig does in a kernel tree, for the build outside one: switch on each
# driver that the kernel has the options for. CONFIG_<SYMBOL>=n leaves one out.
# Sets panelkit-modules, and panelkit-left-out for a message.

lacking = $(strip $(foreach option,$1,$(if $(filter y m,$(CONFIG_$(option))),,CONFIG_$(option))))

# $(call offer,SYMBOL,FOLDER/MODULE,OPTIONS)
define offer
ifneq ($$(call lacking,$3),)
  panelkit-left-out += $(notdir $2):$$(subst $$(eval) ,:,$$(call lacking,$3))
  override CONFIG_$1 := n
else
  CONFIG_$1 := m
endif
export CONFIG_$1
panelkit-modules += $$(if $$(filter m,$$(CONFIG_$1)),$2)
endef

drm := OF DRM DRM_KMS_HELPER VIDEOMODE_HELPERS BACKLIGHT_CLASS_DEVICE
lvds := DRM_PANEL_LVDS_SEQUENCER

$(eval $(call offer,$(lvds),panel/panel-lvds-sequencer,$(drm) DRM_PANEL))
$(eval $(call offer,DRM_PANEL_JUTOUCH_JT070TM023,panel/panel-jutouch-jt070tm023,$(lvds)))
$(eval $(call offer,DRM_PANEL_PTEC_PT804870G,panel/panel-ptec-pt804870g,$(lvds)))
$(eval $(call offer,DRM_RA887X,ra887x/ra887x,$(drm) DRM_GEM_SHMEM_HELPER))
$(eval $(call offer,DRM_RA887X_SPI,ra887x/ra887x-spi,DRM_RA887X SPI_MASTER))
$(eval $(call offer,DRM_RA887X_PARALLEL,ra887x/ra887x-parallel,DRM_RA887X GPIOLIB))
$(eval $(call offer,TOUCHSCREEN_PANELKIT,touch/panelkit-touch,I2C INPUT INPUT_TOUCHSCREEN))
