// SPDX-License-Identifier: GPL-2.0
/* What the panel needs to know about the LVDS transmitter and the display controller. */

#include <linux/device.h>
#include <linux/of.h>
#include <linux/of_graph.h>
#include <linux/property.h>

#include "lvds-internal.h"

/* An SN65DSI8x asks for burst mode, in which STM32's DSI host runs at this speed. */
#define LVDS_STM32_DSI_PERCENT	120

/* Returns the device with a reference, or NULL. */
struct device *lvds_get_transmitter(struct device *dev)
{
	struct device_node *node = of_graph_get_remote_node(dev->of_node, 0, -1);
	struct device *transmitter;

	/* On i.MX6 the port belongs to a channel node below the device's own. */
	while (node && !of_fwnode_handle(node)->dev)
		node = of_get_next_parent(node);
	if (!node)
		return NULL;

	transmitter = get_device(of_fwnode_handle(node)->dev);
	of_node_put(node);
	return transmitter;
}

static bool lvds_is_sn65dsi8x(const struct device_node *node)
{
	return of_device_is_compatible(node, "ti,sn65dsi83") ||
	       of_device_is_compatible(node, "ti,sn65dsi84");
}

/* The drivers of these transmitters claim their GPIO in the "off" state when they probe. */
bool lvds_transmitter_probe_stops_link(struct device *transmitter)
{
	if (lvds_is_sn65dsi8x(transmitter->of_node))
		return device_property_present(transmitter, "enable-gpios");

	return of_device_is_compatible(transmitter->of_node, "lvds-encoder") &&
	       device_property_present(transmitter, "powerdown-gpios");
}

/*
 * The display controller and the transmitter keep pointers to the panel, and only
 * they can stop the link. Device links make the driver core unbind them before the
 * panel, display controller first, and probe them again when the panel returns.
 *
 * The core refuses a link that would form a loop. That is no error: the panel then
 * behaves like any other DRM panel.
 */
void lvds_link_consumers(struct device *dev, struct device *host)
{
	struct device *transmitter = lvds_get_transmitter(dev);

	device_link_add(host, dev, DL_FLAG_AUTOPROBE_CONSUMER);
	if (!transmitter)
		return;

	device_link_add(transmitter, dev, DL_FLAG_AUTOPROBE_CONSUMER);
	/* The newest consumer suspends first, and that must be the display controller. */
	device_link_add(host, transmitter, DL_FLAG_AUTOPROBE_CONSUMER);
	put_device(transmitter);
}

/*
 * Makes sure that the transmitter probes again after the panel was unbound.
 *
 * DL_FLAG_AUTOPROBE_CONSUMER should do that. But on i.MX6 and TI's DSS, fw_devlink has
 * made the link already, and device_link_add() does not add the flag to it. So probe
 * the transmitter before the panel is added: it defers, and the core retries it later.
 */
void lvds_requeue_transmitter(struct device *dev)
{
	struct device *transmitter = lvds_get_transmitter(dev);

	if (transmitter && transmitter != dev->parent && device_attach(transmitter) < 0)
		dev_dbg(dev, "%s is not registered yet\n", dev_name(transmitter));
	put_device(transmitter);
}

/* An SN65DSI8x takes its LVDS clock from the DSI lanes, and pads each line to match. */
static bool lvds_host_stretches_lines(struct device *dev)
{
	struct device_node *bridge = of_graph_get_remote_node(dev->of_node, 0, -1), *dsi = NULL;
	bool stretches;

	if (lvds_is_sn65dsi8x(bridge))
		dsi = of_graph_get_remote_node(bridge, 0, -1);
	stretches = of_device_is_compatible(dsi, "st,stm32-dsi");

	of_node_put(dsi);
	of_node_put(bridge);
	return stretches;
}

/* Only warns about a line that is too long: the panel may work, and JT has no shorter timing. */
void lvds_check_host(struct device *dev, const struct lvds_panel_desc *desc,
		     struct videomode timing)
{
	u32 htotal = timing.hactive + timing.hfront_porch + timing.hsync_len + timing.hback_porch;
	char why[LVDS_WHY_SIZE];

	if (!lvds_host_stretches_lines(dev))
		return;

	timing.pixelclock = timing.pixelclock / 100 * LVDS_STM32_DSI_PERCENT;
	timing.hfront_porch += htotal * LVDS_STM32_DSI_PERCENT / 100 - htotal;
	if (lvds_check_timing(desc, &timing, why, sizeof(why)))
		dev_warn(dev, "the DSI host runs 20%% fast, which is outside the datasheet: %s\n",
			 why);
}
