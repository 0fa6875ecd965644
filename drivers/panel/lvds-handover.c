// SPDX-License-Identifier: GPL-2.0
/*
 * Takes the panel over from the boot loader.
 *
 * The probe reads the state of VDD and the backlight, and keeps it. The DRM core still
 * believes that the panel is off, so it gives no warning before the host stops the boot
 * loader's link. This file switches the backlight off in time for that. There are two cases.
 *
 * 1. The transmitter has a GPIO, and its probe stops the link. The link is then known to
 *    be off, so the panel goes through the whole sequence. For JT:
 *
 *	backlight off, 200 ms, transmitter probes, VDD off, 800 ms, VDD on, link, ...
 *
 * 2. Any other host restarts the link during the first modeset. The panel cannot see when
 *    the link is off, and cutting VDD under a running link can damage it. So VDD stays on:
 *
 *	backlight off, 200 ms, link stops and starts, 200 ms, backlight on
 */

#include <linux/backlight.h>
#include <linux/gpio/consumer.h>
#include <linux/moduleparam.h>
#include <linux/of.h>
#include <linux/regulator/consumer.h>
#include <linux/timekeeping.h>

#include "lvds-internal.h"

/* This describes the host's driver and not the hardware, so it is no devicetree property. */
static bool host_keeps_link;
module_param(host_keeps_link, bool, 0644);
MODULE_PARM_DESC(host_keeps_link,
		 "keep the backlight on, as the first modeset does not stop the boot loader's link");

/* Returns the regulator's node with a reference, or NULL. */
static struct device_node *lvds_supply_node(struct lvds_sequencer *seq,
					    const struct lvds_supply *supply)
{
	return of_parse_phandle(seq->panel.dev->of_node, supply->property, 0);
}

static bool lvds_supply_has(struct lvds_sequencer *seq, const struct lvds_supply *supply,
			    const char *property)
{
	struct device_node *node = lvds_supply_node(seq, supply);
	bool present = of_property_present(node, property);

	of_node_put(node);
	return present;
}

/*
 * A regulator-fixed may have cut VDD at its own probe, and only the regulator core knows
 * when that was. With off-on-delay-us, the core counts the off time from that moment.
 */
static bool lvds_regulator_keeps_off_time(struct lvds_sequencer *seq)
{
	struct device_node *node = lvds_supply_node(seq, &seq->vdd);
	u32 delay_us = 0;

	if (of_device_is_compatible(node, "regulator-fixed"))
		of_property_read_u32(node, "off-on-delay-us", &delay_us);
	of_node_put(node);

	/* The core's first time stamp leaves out time spent suspended, and is too early then. */
	if (ktime_mono_to_any(0, TK_OFFS_BOOT))
		return false;

	return delay_us >= seq->desc->delays.off_time * USEC_PER_MSEC;
}

/* For a panel that is off at probe: returns the time from which to count the off time. */
static ktime_t lvds_off_since(struct lvds_sequencer *seq)
{
	/*
	 * The regulator is on, so enable-gpios is the switch. It has been low since the kernel
	 * started, unless it is on an expander, whose driver may have reset it just now.
	 */
	if (seq->vdd.enabled)
		return gpiod_cansleep(seq->enable_gpio) ? ktime_get_boottime() : 0;

	return lvds_regulator_keeps_off_time(seq) ? 0 : ktime_get_boottime();
}

/*
 * A regulator-fixed without a GPIO always reads as on, even if its parent is off. Enabling
 * it would then switch the parent on. So believe it only if the core has enabled it.
 */
static bool lvds_supply_is_on(struct lvds_sequencer *seq, const struct lvds_supply *supply)
{
	struct device_node *node;
	bool only_passes_parent_on;

	if (!supply->regulator || regulator_is_enabled(supply->regulator) <= 0)
		return false;

	node = lvds_supply_node(seq, supply);
	only_passes_parent_on = of_device_is_compatible(node, "regulator-fixed") &&
				of_property_present(node, "vin-supply") &&
				!of_property_present(node, "gpio") &&
				!of_property_present(node, "gpios");
	of_node_put(node);

	return !only_passes_parent_on || lvds_supply_has(seq, supply, "regulator-boot-on") ||
	       lvds_supply_has(seq, supply, "regulator-always-on");
}

static bool lvds_backlight_is_lit(struct lvds_sequencer *seq)
{
	if (seq->vled.regulator && !seq->vled.enabled)
		return false;

	return seq->panel.backlight && backlight_get_brightness(seq->panel.backlight);
}

static void lvds_transmitter_has_stopped_link(struct lvds_sequencer *seq)
{
	lvds_backlight_off(seq);
	lvds_vdd_off(seq);
	seq->handover.pending = false;
}

static int lvds_transmitter_event(struct notifier_block *notifier, unsigned long event, void *dev)
{
	struct lvds_sequencer *seq = container_of(notifier, struct lvds_sequencer,
						  handover.notifier);

	if (dev != seq->handover.transmitter)
		return NOTIFY_DONE;

	guard(mutex)(&seq->handover.lock);
	if (!seq->handover.pending)
		return NOTIFY_DONE;

	/* A probe that fails may have left the link running, so only success cuts VDD. */
	if (event == BUS_NOTIFY_BIND_DRIVER)
		lvds_backlight_off_and_wait(seq);
	else if (event == BUS_NOTIFY_BOUND_DRIVER)
		lvds_transmitter_has_stopped_link(seq);
	return NOTIFY_OK;
}

static void lvds_watch_transmitter(struct lvds_sequencer *seq)
{
	struct device *transmitter = lvds_get_transmitter(seq->panel.dev);
	struct lvds_handover *handover = &seq->handover;

	if (transmitter && transmitter->bus && lvds_transmitter_probe_stops_link(transmitter)) {
		handover->transmitter = transmitter;
		handover->notifier.notifier_call = lvds_transmitter_event;
		if (!bus_register_notifier(transmitter->bus, &handover->notifier))
			return;
		handover->transmitter = NULL;
	}
	put_device(transmitter);
}

/* Reads the state that the panel is in. It changes a pin only if that state is not valid. */
int lvds_handover_start(struct lvds_sequencer *seq)
{
	struct device *dev = seq->panel.dev;
	int gpio_level, ret;
	bool vdd_on;

	mutex_init(&seq->handover.lock);

	seq->enable_gpio = devm_gpiod_get_optional(dev, "enable", GPIOD_ASIS);
	if (IS_ERR(seq->enable_gpio))
		return dev_err_probe(dev, PTR_ERR(seq->enable_gpio), "cannot get enable-gpios\n");

	gpio_level = lvds_claim_gpio(seq->enable_gpio);
	if (gpio_level < 0)
		return dev_err_probe(dev, gpio_level, "cannot drive enable-gpios\n");

	/* Enabling a supply that is on changes nothing, but the core will not cut it as unused. */
	vdd_on = gpio_level ? regulator_is_enabled(seq->vdd.regulator) > 0 :
			      lvds_supply_is_on(seq, &seq->vdd);
	ret = lvds_switch_supply(seq, &seq->vdd, vdd_on);
	if (ret)
		return ret;
	/* If this fails, VLED counts as off, and the backlight is switched off below. */
	lvds_switch_supply(seq, &seq->vled, lvds_supply_is_on(seq, &seq->vled));

	seq->powered = seq->vdd.enabled && (gpio_level || !seq->enable_gpio);
	seq->backlight_on = seq->powered && lvds_backlight_is_lit(seq);
	if (!seq->backlight_on)
		backlight_disable(seq->panel.backlight);

	if (!seq->powered) {
		lvds_backlight_off(seq);
		gpiod_set_value_cansleep(seq->enable_gpio, 0);
		/* If the GPIO was high, it may have been switching VDD until now. */
		seq->vdd_changed_at = gpio_level ? ktime_get_boottime() : lvds_off_since(seq);
		return 0;
	}

	/* A backlight driver's probe may have switched off the boot loader's light just now. */
	seq->vdd_changed_at = ktime_get_boottime();
	if (gpio_level || lvds_supply_has(seq, &seq->vdd, "regulator-boot-on"))
		seq->backlight_off_at = seq->vdd_changed_at;

	dev_dbg(dev, "found powered, and %s\n", seq->backlight_on ? "lit" : "dark");
	seq->handover.pending = true;
	lvds_watch_transmitter(seq);
	return 0;
}

/*
 * A host may reset its CRTC, and so the link, before it calls prepare. The last hook
 * before that is the one in which a client asks for the modes.
 */
void lvds_handover_before_modeset(struct lvds_sequencer *seq)
{
	struct device *transmitter;

	guard(mutex)(&seq->handover.lock);
	if (!seq->handover.pending)
		return;

	/* A transmitter on I2C may have appeared after our probe, too late to be watched. */
	transmitter = lvds_get_transmitter(seq->panel.dev);
	if (transmitter && lvds_transmitter_probe_stops_link(transmitter))
		lvds_transmitter_has_stopped_link(seq);
	else if (!host_keeps_link)
		lvds_backlight_off_and_wait(seq);
	put_device(transmitter);
}

/* Does nothing once a host has claimed the panel. */
void lvds_handover_backlight_off(struct lvds_sequencer *seq)
{
	guard(mutex)(&seq->handover.lock);
	if (seq->handover.pending)
		lvds_backlight_off_and_wait(seq);
}

/* From here on, the host switches the panel through the DRM hooks. */
void lvds_handover_finish(struct lvds_sequencer *seq)
{
	/* A client can set a mode without having asked for the modes. */
	lvds_handover_before_modeset(seq);

	guard(mutex)(&seq->handover.lock);
	seq->handover.pending = false;
}

/* Call this once, at unbind. Returns true if no host has claimed the boot loader's panel. */
bool lvds_handover_cancel(struct lvds_sequencer *seq)
{
	struct lvds_handover *handover = &seq->handover;

	if (handover->transmitter) {
		bus_unregister_notifier(handover->transmitter->bus, &handover->notifier);
		put_device(handover->transmitter);
	}

	guard(mutex)(&handover->lock);
	return handover->pending;
}
