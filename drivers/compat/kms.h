/* SPDX-License-Identifier: GPL-2.0 */
/* The newest kernel's KMS interfaces, on older kernels. */
#ifndef PANELKIT_COMPAT_KMS_H
#define PANELKIT_COMPAT_KMS_H

#include <drm/drm_fbdev_shmem.h>

#include "core.h"

#ifndef HAVE_DRM_ATOMIC_COMMIT
/* A function had this name while the struct had another; no driver here calls it. */
#include <drm/drm_atomic.h>
#define drm_atomic_commit drm_atomic_state
#endif

#ifndef DRM_FBDEV_SHMEM_DRIVER_OPS
#define DRM_FBDEV_SHMEM_DRIVER_OPS .patchlevel = 0
#define PANELKIT_COMPAT_OWN_CLIENT_SETUP
#endif

#endif
