# SPDX-License-Identifier: GPL-2.0

# Buildroot refuses an empty site, even while the package is off.
PANELKIT_SITE = $(or $(call qstrip,$(BR2_PACKAGE_PANELKIT_SOURCE_DIR)),/no-panelkit-source-dir)
PANELKIT_SITE_METHOD = local
PANELKIT_LICENSE = GPL-2.0
PANELKIT_LICENSE_FILES = LICENSE
PANELKIT_DEPENDENCIES = host-pkgconf libdrm libevdev

# The last two are there for the helpers that they select, which have no prompt.
# Built in, vkms would be the first display, and take the console.
define PANELKIT_LINUX_CONFIG_FIXUPS
	$(foreach option,OF I2C SPI GPIOLIB INPUT INPUT_EVDEV INPUT_TOUCHSCREEN DRM \
		BACKLIGHT_CLASS_DEVICE, \
		$(call KCONFIG_ENABLE_OPT,CONFIG_$(option))$(sep))
	$(call KCONFIG_SET_OPT,CONFIG_DRM_PANEL_LVDS,m)
	$(call KCONFIG_SET_OPT,CONFIG_DRM_VKMS,m)
endef

# The checkout may hold a binary that was built for the host.
define PANELKIT_BUILD_CMDS
	$(TARGET_MAKE_ENV) $(TARGET_CONFIGURE_OPTS) $(MAKE) -B -C $(@D)/tools
endef

define PANELKIT_INSTALL_TARGET_CMDS
	$(TARGET_MAKE_ENV) $(MAKE) -C $(@D)/tools install DESTDIR=$(TARGET_DIR) PREFIX=/usr
	$(TARGET_MAKE_ENV) $(MAKE) -C $(@D)/packaging/desktop install DESTDIR=$(TARGET_DIR) PREFIX=/usr
endef

$(eval $(kernel-module))
$(eval $(generic-package))
