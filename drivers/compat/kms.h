/* SPDX-License-Identifier: GPL-2.0 */
/* The newest kernel's KMS interfaces, on older kernels. */
#ifndef PANELKIT_COMPAT_KMS_H
#define PANELKIT_COMPAT_KMS_H

#include <linux/kthread.h>
#include <linux/spi/spi.h>

#include <drm/drm_atomic.h>
#include <drm/drm_atomic_helper.h>
#include <drm/drm_fbdev_shmem.h>

#include "core.h"
#include "fbdev.h"

#ifndef HAVE_DRM_ATOMIC_COMMIT
/* A function had this name while the struct had another; no driver here calls it. */
#define drm_atomic_commit drm_atomic_state
#endif

#ifndef DRM_FBDEV_SHMEM_DRIVER_OPS
#define PANELKIT_COMPAT_OWN_CLIENT_SETUP
/* The oldest kernels warn of a driver without a date, so it takes the empty place. */
#ifdef HAVE_DRM_DRIVER_DATE
#define DRM_FBDEV_SHMEM_DRIVER_OPS .date = "0"
#else
#define DRM_FBDEV_SHMEM_DRIVER_OPS .patchlevel = 0
#endif
#endif

#ifndef kthread_run_worker
#define kthread_run_worker kthread_create_worker
#endif

#ifndef HAVE_SPI_GET_CSGPIOD
static inline struct gpio_desc *spi_get_csgpiod(const struct spi_device *spi, u8 index)
{
	return spi->cs_gpiod;
}
#endif

#ifndef HAVE_DRM_CRTC_HELPER_ATOMIC_CHECK
static inline int drm_crtc_helper_atomic_check(struct drm_crtc *crtc,
					       struct drm_atomic_commit *state)
{
	return drm_atomic_helper_check_crtc_state(drm_atomic_get_new_crtc_state(state, crtc),
						  false);
}
#endif

#endif
