/* SPDX-License-Identifier: GPL-2.0 */
/* The newest kernel's panel interfaces, on older kernels. */
#ifndef PANELKIT_COMPAT_PANEL_H
#define PANELKIT_COMPAT_PANEL_H

#include <linux/device.h>
#include <linux/of.h>
#include <linux/pwm.h>

#include <drm/drm_connector.h>
#include <drm/drm_panel.h>

#include "core.h"

#ifndef HAVE_DRM_OF_GET_PANEL_ORIENTATION
#define drm_of_get_panel_orientation of_drm_get_panel_orientation
#endif

#ifndef HAVE_OF_PROPERTY_PRESENT
#define of_property_present of_property_read_bool
#endif

#ifndef HAVE_PWM_APPLY_MIGHT_SLEEP
#define pwm_apply_might_sleep pwm_apply_state
#endif

#ifndef devm_drm_panel_alloc
static inline void *compat_panel_alloc(struct device *dev, size_t size, size_t offset,
				       const struct drm_panel_funcs *funcs, int connector_type)
{
	void *container = devm_kzalloc(dev, size, GFP_KERNEL);

	if (!container)
		return ERR_PTR(-ENOMEM);

	drm_panel_init(container + offset, dev, funcs, connector_type);
	return container;
}

#define devm_drm_panel_alloc(dev, type, member, funcs, connector_type) \
	compat_panel_alloc(dev, sizeof(type), offsetof(type, member), funcs, connector_type)
#endif

#ifndef HAVE_DEVM_DRM_PANEL_ADD
static inline void compat_panel_remove(void *panel)
{
	drm_panel_remove(panel);
}

static inline int devm_drm_panel_add(struct device *dev, struct drm_panel *panel)
{
	drm_panel_add(panel);
	return devm_add_action_or_reset(dev, compat_panel_remove, panel);
}
#endif

#endif
