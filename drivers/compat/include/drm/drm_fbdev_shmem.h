/* SPDX-License-Identifier: GPL-2.0 */
#ifdef HAVE_DRM_FBDEV_GENERIC_H
#include <drm/drm_fbdev_generic.h>
#else
#include <drm/drm_fb_helper.h>
#endif

#define drm_fbdev_shmem_setup drm_fbdev_generic_setup
