# SPDX-License-Identifier: GPL-2.0
# Finds out what the kernel offers by looking in its headers. Version numbers
# would mislead: stable and vendor trees backport.

ifeq ($(shell expr $(VERSION) \* 1000 + $(PATCHLEVEL) \< 6001),1)
$(error Linux $(VERSION).$(PATCHLEVEL) is too old: panelkit needs 6.1 or later)
endif

compat-dir := $(abspath $(dir $(lastword $(MAKEFILE_LIST))))

# $(call has,NAME,HEADER,WORDS): defines HAVE_NAME if the header holds these whole words
has = $(shell grep -qsw -e '$3' $(srctree)/include/$2 && echo -DHAVE_$1)

compat-features := \
	$(call has,DEVM_DRM_PANEL_ADD,drm/drm_panel.h,devm_drm_panel_add) \
	$(call has,DEVM_MUTEX_INIT,linux/mutex.h,devm_mutex_init) \
	$(call has,DEVM_PWMCHIP_ALLOC,linux/pwm.h,devm_pwmchip_alloc) \
	$(call has,DEVM_SPI_ALLOC_HOST,linux/spi/spi.h,devm_spi_alloc_host) \
	$(call has,DRM_ATOMIC_COMMIT,drm/drm_atomic.h,struct drm_atomic_commit) \
	$(call has,DRM_CRTC_HELPER_ATOMIC_CHECK,drm/drm_crtc_helper.h,drm_crtc_helper_atomic_check) \
	$(call has,DRM_DRIVER_DATE,drm/drm_drv.h,char .date) \
	$(call has,DRM_FBDEV_GENERIC_H,drm/drm_fbdev_generic.h,drm_fbdev_generic_setup) \
	$(call has,DRM_FBDEV_SHMEM_H,drm/drm_fbdev_shmem.h,DRM_FBDEV_SHMEM_H) \
	$(call has,DRM_FB_HELPER_DAMAGE_AREA,drm/drm_fb_helper.h,drm_fb_helper_damage_area) \
	$(call has,DRM_OF_GET_PANEL_ORIENTATION,drm/drm_of.h,drm_of_get_panel_orientation) \
	$(call has,HRTIMER_SETUP,linux/hrtimer.h,hrtimer_setup) \
	$(call has,I2C_GET_MATCH_DATA,linux/i2c.h,i2c_get_match_data) \
	$(call has,I2C_PROBE_NEW,linux/i2c.h,probe_new) \
	$(call has,MAPPING_WRPROTECT_RANGE,linux/rmap.h,mapping_wrprotect_range) \
	$(call has,OF_PROPERTY_PRESENT,linux/of.h,of_property_present) \
	$(call has,OVERLAY_BASE,linux/of.h,struct device_node .target_base) \
	$(call has,PWM_APPLY_MIGHT_SLEEP,linux/pwm.h,pwm_apply_might_sleep) \
	$(call has,SPI_GET_CSGPIOD,linux/spi/spi.h,spi_get_csgpiod) \
	$(call has,STRING_NAMESPACES,linux/module.h,import_ns. ns) \
	$(call has,TIMER_DELETE,linux/timer.h,timer_delete) \
	$(call has,TIMER_SHUTDOWN_SYNC,linux/timer.h,timer_shutdown_sync)

# A Makefile adds the name of one header in this folder: $(PANELKIT_COMPAT)/panel.h
# Those under include/ are found only where the kernel has none of that name.
export PANELKIT_COMPAT := $(strip $(compat-features)) -idirafter $(compat-dir)/include \
	-include $(compat-dir)
