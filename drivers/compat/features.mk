# SPDX-License-Identifier: GPL-2.0
# Finds out what the kernel offers by looking in its headers. Version numbers
# would mislead: stable and vendor trees backport.

compat-dir := $(patsubst %/,%,$(dir $(lastword $(MAKEFILE_LIST))))

# $(call has,NAME,HEADER,WORDS): defines HAVE_NAME if the header holds these whole words
has = $(shell grep -qsw -e '$3' $(srctree)/include/$2 && echo -DHAVE_$1)

compat-features := \
	$(call has,DEVM_DRM_PANEL_ADD,drm/drm_panel.h,devm_drm_panel_add) \
	$(call has,DRM_OF_GET_PANEL_ORIENTATION,drm/drm_of.h,drm_of_get_panel_orientation) \
	$(call has,DRM_ATOMIC_COMMIT,drm/drm_atomic.h,struct drm_atomic_commit) \
	$(call has,HRTIMER_SETUP,linux/hrtimer.h,hrtimer_setup) \
	$(call has,STRING_NAMESPACES,linux/module.h,import_ns. ns)

# A Makefile adds the name of one header in this folder: $(PANELKIT_COMPAT)/panel.h
export PANELKIT_COMPAT := $(strip $(compat-features)) -idirafter $(compat-dir)/include \
	-include $(compat-dir)
