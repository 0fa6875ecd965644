// SPDX-License-Identifier: GPL-2.0
/*
 * What else a real board has: a display controller with a monitor on one of its two
 * CRTCs, and that monitor's touch screen. With panel=1 it has a DPI panel too, and with
 * console=1 an fbdev console.
 */

#include <linux/input.h>
#include <linux/input/mt.h>
#include <linux/module.h>
#include <linux/platform_device.h>

#include <drm/clients/drm_client_setup.h>
#include <drm/drm_atomic_helper.h>
#include <drm/drm_drv.h>
#include <drm/drm_edid.h>
#include <drm/drm_fourcc.h>
#include <drm/drm_gem_framebuffer_helper.h>
#include <drm/drm_gem_shmem_helper.h>
#include <drm/drm_managed.h>
#include <drm/drm_modeset_helper_vtables.h>
#include <drm/drm_probe_helper.h>

#define HEADS	2
#define WIDTH	640
#define HEIGHT	480
/* X puts all outputs into one framebuffer. */
#define MAX_FRAMEBUFFER	4096

static bool panel;
module_param(panel, bool, 0);
MODULE_PARM_DESC(panel, "add a DPI connector, which either CRTC can drive");

static bool console;
module_param(console, bool, 0);
MODULE_PARM_DESC(console, "add an fbdev device, which takes the console if it is the first");

static char *name = "sim-hdmi";
module_param(name, charp, 0);
MODULE_PARM_DESC(name, "the device's name, by which programs sort the cards");

struct card {
	struct drm_device drm;
	struct drm_plane planes[HEADS];
	struct drm_crtc crtcs[HEADS];
	struct drm_encoder encoders[HEADS];
	struct drm_connector connectors[HEADS];
};

static void plane_update(struct drm_plane *plane, struct drm_atomic_commit *state)
{
}

static const struct drm_plane_helper_funcs plane_helpers = { .atomic_update = plane_update };

static const struct drm_plane_funcs plane_funcs = {
	.update_plane = drm_atomic_helper_update_plane,
	.disable_plane = drm_atomic_helper_disable_plane,
	.destroy = drm_plane_cleanup,
	.reset = drm_atomic_helper_plane_reset,
	.atomic_duplicate_state = drm_atomic_helper_plane_duplicate_state,
	.atomic_destroy_state = drm_atomic_helper_plane_destroy_state,
};

static const struct drm_crtc_helper_funcs crtc_helpers;

static const struct drm_crtc_funcs crtc_funcs = {
	.reset = drm_atomic_helper_crtc_reset,
	.destroy = drm_crtc_cleanup,
	.set_config = drm_atomic_helper_set_config,
	.page_flip = drm_atomic_helper_page_flip,
	.atomic_duplicate_state = drm_atomic_helper_crtc_duplicate_state,
	.atomic_destroy_state = drm_atomic_helper_crtc_destroy_state,
};

static int get_modes(struct drm_connector *connector)
{
	return drm_add_modes_noedid(connector, WIDTH, HEIGHT);
}

static const struct drm_connector_helper_funcs connector_helpers = { .get_modes = get_modes };

static const struct drm_connector_funcs connector_funcs = {
	.reset = drm_atomic_helper_connector_reset,
	.fill_modes = drm_helper_probe_single_connector_modes,
	.atomic_duplicate_state = drm_atomic_helper_connector_duplicate_state,
	.atomic_destroy_state = drm_atomic_helper_connector_destroy_state,
};

static const struct drm_mode_config_funcs mode_config_funcs = {
	.fb_create = drm_gem_fb_create_with_dirty,
	.atomic_check = drm_atomic_helper_check,
	.atomic_commit = drm_atomic_helper_commit,
};

DEFINE_DRM_GEM_FOPS(card_fops);

static const struct drm_driver card_driver = {
	DRM_GEM_SHMEM_DRIVER_OPS,
	DRM_FBDEV_SHMEM_DRIVER_OPS,
	.driver_features = DRIVER_ATOMIC | DRIVER_GEM | DRIVER_MODESET,
	.fops = &card_fops,
	.name = "sim-hdmi",
	.desc = "A second display",
	.major = 1,
};

static int add_crtc(struct card *card, unsigned int n)
{
	static const u32 format = DRM_FORMAT_XRGB8888;
	int ret;

	ret = drm_universal_plane_init(&card->drm, &card->planes[n], 0, &plane_funcs, &format, 1,
				       NULL, DRM_PLANE_TYPE_PRIMARY, NULL);
	if (ret)
		return ret;

	drm_plane_helper_add(&card->planes[n], &plane_helpers);
	ret = drm_crtc_init_with_planes(&card->drm, &card->crtcs[n], &card->planes[n], NULL,
					&crtc_funcs, NULL);
	drm_crtc_helper_add(&card->crtcs[n], &crtc_helpers);
	return ret;
}

static int add_output(struct card *card, unsigned int n, int type)
{
	int ret;

	ret = drmm_encoder_init(&card->drm, &card->encoders[n], NULL, DRM_MODE_ENCODER_NONE, NULL);
	if (ret)
		return ret;
	card->encoders[n].possible_crtcs = GENMASK(HEADS - 1, 0);

	ret = drmm_connector_init(&card->drm, &card->connectors[n], &connector_funcs, type, NULL);
	if (ret)
		return ret;

	drm_connector_helper_add(&card->connectors[n], &connector_helpers);
	return drm_connector_attach_encoder(&card->connectors[n], &card->encoders[n]);
}

static void unplug_card(void *drm)
{
	drm_dev_unplug(drm);
	drm_atomic_helper_shutdown(drm);
}

static int add_card(struct device *dev)
{
	struct card *card = devm_drm_dev_alloc(dev, &card_driver, struct card, drm);
	unsigned int n;
	int ret;

	if (IS_ERR(card))
		return PTR_ERR(card);

	ret = drmm_mode_config_init(&card->drm);
	card->drm.mode_config.max_width = MAX_FRAMEBUFFER;
	card->drm.mode_config.max_height = MAX_FRAMEBUFFER;
	card->drm.mode_config.funcs = &mode_config_funcs;
	for (n = 0; n < HEADS && !ret; n++)
		ret = add_crtc(card, n);
	for (n = 0; n <= panel && !ret; n++)
		ret = add_output(card, n, n ? DRM_MODE_CONNECTOR_DPI : DRM_MODE_CONNECTOR_HDMIA);
	if (ret)
		return ret;

	drm_mode_config_reset(&card->drm);
	ret = drm_dev_register(&card->drm, 0);
	if (ret)
		return ret;

	if (console)
		drm_client_setup(&card->drm, NULL);
	return devm_add_action_or_reset(dev, unplug_card, &card->drm);
}

static int add_touch_screen(struct device *dev)
{
	struct input_dev *input = devm_input_allocate_device(dev);
	int ret;

	if (!input)
		return -ENOMEM;

	input->name = "A monitor's touch screen";
	input_set_abs_params(input, ABS_MT_POSITION_X, 0, WIDTH - 1, 0, 0);
	input_set_abs_params(input, ABS_MT_POSITION_Y, 0, HEIGHT - 1, 0, 0);
	ret = input_mt_init_slots(input, 2, INPUT_MT_DIRECT);
	if (ret)
		return ret;

	return input_register_device(input);
}

static int hdmi_probe(struct platform_device *pdev)
{
	int ret = add_card(&pdev->dev);

	if (ret)
		return ret;

	return add_touch_screen(&pdev->dev);
}

static struct platform_driver hdmi_driver;
static struct platform_device *hdmi_device;

static int __init hdmi_init(void)
{
	hdmi_driver.driver.name = name;
	hdmi_device = platform_create_bundle(&hdmi_driver, hdmi_probe, NULL, 0, NULL, 0);
	return PTR_ERR_OR_ZERO(hdmi_device);
}
module_init(hdmi_init);

static void __exit hdmi_exit(void)
{
	platform_device_unregister(hdmi_device);
	platform_driver_unregister(&hdmi_driver);
}
module_exit(hdmi_exit);

MODULE_DESCRIPTION("A second display and touch screen for the panelkit virtual board");
MODULE_LICENSE("GPL");
