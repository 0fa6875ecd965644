/* SPDX-License-Identifier: GPL-2.0 */
/* The virtual board, as its buses and the models of its parts see it. */
#ifndef SIM_H
#define SIM_H

#include <linux/debugfs.h>
#include <linux/device.h>
#include <linux/hrtimer.h>
#include <linux/spinlock.h>

#include "pins.h"

/* Held around every model hook, and by the models' timers and files. */
extern spinlock_t sim_lock;

/**
 * struct sim_cycle - one access to a display controller, on whichever bus
 * @rs: level of the register select line, A0
 * @read: the chip drives the data
 * @wide: all 16 data lines are wired
 * @spi_hz: the clock rate on SPI, 0 on a parallel bus
 * @heeds_wait: WAIT# is wired to the host
 * @blind: the host cannot read the status, so it must wait for a fixed time
 */
struct sim_cycle {
	bool rs;
	bool read;
	bool wide;
	u32 spi_hz;
	bool heeds_wait;
	bool blind;
};

/**
 * struct sim_part - the model of something that plugs into the board
 * @name: what to write to the socket's file
 * @variant: the model's own description of this part
 * @plug: start afresh and create the model's files in @dir; may sleep
 * @unplug: stop the model's timers; may sleep
 * @pin_changed: the host has changed a line
 * @pwm_changed: the host has changed the backlight PWM; a stopped one has no duty
 * @is_active: still lit or powered in a way that a shutdown must not leave
 * @i2c_address: where a touch controller answers
 * @i2c_write: one write message; returns 0, or -ENXIO for no acknowledge
 * @i2c_read: one read message; returns the same
 * @i2c_stop: the transfer has left the wire
 * @cycle: one bus cycle; returns false if the chip does not answer
 * @status_rs: the level of RS at which a read gives the status
 * @takes_pairs: on SPI, a new prefix follows an index under the same chip select
 * @holds_wait: optional: WAIT# is low for the engine, which still takes its data
 * @min_cycle_ns: shortest parallel cycle for a host that ignores WAIT#
 */
struct sim_part {
	const char *name;
	const void *variant;
	int (*plug)(const struct sim_part *part, struct dentry *dir);
	void (*unplug)(void);
	void (*pin_changed)(unsigned int pin, bool level);
	void (*pwm_changed)(u64 period_ns, u64 duty_ns);
	bool (*is_active)(void);

	u16 i2c_address;
	int (*i2c_write)(const u8 *data, unsigned int len);
	int (*i2c_read)(u8 *data, unsigned int len);
	void (*i2c_stop)(void);

	bool (*cycle)(const struct sim_cycle *cycle, u16 *data);
	bool status_rs;
	bool takes_pairs;
	bool (*holds_wait)(void);
	u32 (*min_cycle_ns)(void);
};

/* What is in the two sockets; NULL while one is empty. */
extern const struct sim_part *sim_display, *sim_touch;

extern const struct sim_part sim_jt_panel, sim_pt_panel;
extern const struct sim_part sim_lt768x, sim_ra8876, sim_ra8875, sim_dbi;
extern const struct sim_part sim_jt_touch, sim_pt_touch, sim_wks_touch, sim_x_first_touch;
extern const struct sim_part sim_goodix;

/* clock.c. Between the first two, sim_lock is held and no time passes. */
unsigned long sim_stop_clock(void);
void sim_start_clock(unsigned long flags);
void sim_keep_cpu_busy(u32 ns);
int sim_clock_init(struct device *dev, struct dentry *dir);

/* habits.c. A habit is a quirk of a real bus host that the board's host can imitate. */
enum sim_habit {
	/* A native chip select drops after each transfer. */
	HABIT_SPI_DW,
	/* DMA from 64 bytes, in the largest burst of up to 32 that divides the length */
	HABIT_SPI_IMX,
	/* Its native chip select drops after each transfer too, and in DMA after each byte. */
	HABIT_SPI_IMX_NATIVE,
	/* The same in Linux 7.3, or without DMA: it drops after each 512 bytes. */
	HABIT_SPI_IMX_BURSTS,
	/* The clock is 250 MHz divided by an even number. */
	HABIT_SPI_BCM2835,
	/* The clock is 200 MHz divided by a power of two, and is not reported. */
	HABIT_SPI_STM32,
	/* No acknowledge is -EREMOTEIO. */
	HABIT_I2C_BCM2835,
	/* It reads 12 bytes at once, and writes 11. */
	HABIT_I2C_QCOM_CCI,
	/* It maps the caller's own buffer for DMA, from 22 bytes. */
	HABIT_I2C_STM32F7,
	/* A low level is latched while masked, and interrupts once more. */
	HABIT_GPIO_MXC,
	/* An expander that latches nothing, and makes a low level from falling edges */
	HABIT_GPIO_PCA953X,
	/* An expander that latches edges, and interrupts for as long as a level lasts */
	HABIT_GPIO_MCP23S08,
};

bool sim_has_habit(enum sim_habit habit);
void sim_habits_clear(void);
int sim_habits_init(struct device *dev, struct dentry *dir);

/* judge.c. A model calls sim_broken() for each datasheet rule that a driver breaks. */
bool sim_is_dma_safe(const void *buffer);
__printf(1, 2) void sim_broken(const char *format, ...);
unsigned int sim_rules_broken(void);
void sim_judge_init(struct dentry *dir);

/* pins.c */
bool sim_pin(unsigned int pin);
u32 sim_pin_levels(void);
u32 sim_pin_outputs(void);
bool sim_pin_is_tied(unsigned int pin);
void sim_pin_drive(unsigned int pin, bool level);
void sim_pins_drive(u32 lines, u32 new_levels);
void sim_pins_preset(u32 lines, u32 new_levels);
void sim_pins_release(void);
int sim_pins_init(struct device *dev, struct dentry *dir);

/* irqs.c */
struct gpio_chip;
void sim_irqs_lines_changed(u32 lines);
void sim_irqs_habits_changed(void);
void sim_irqs_clear(void);
void sim_irqs_init(struct gpio_chip *pins, struct dentry *dir);

int sim_i2c_init(struct device *dev, struct dentry *dir);
void sim_i2c_clear(void);
void sim_i2c_habits_changed(void);
int sim_spi_init(struct device *dev, struct dentry *dir);
void sim_spi_clear(void);
int sim_parallel_init(struct device *dev, struct dentry *dir);
void sim_parallel_clear(void);
void sim_parallel_changed(u32 lines);
void sim_parallel_chip_reset(void);
void sim_parallel_sampled(u32 lines);
int sim_power_init(struct device *dev, struct dentry *dir);
void sim_pwm_set(u64 period_ns, u64 duty_ns);
int sim_pwm_suspend(struct device *dev);
void sim_pwm_clear(void);
int sim_lvds_output_init(struct device *dev, struct dentry *dir);
void sim_lvds_output_clear(void);
int sim_lvds_loader_init(struct device *dev, struct dentry *dir);
void sim_lvds_loader_clear(void);
int sim_panel_device_init(struct device *dev, struct dentry *dir);
void sim_overlay_init(struct dentry *dir);
void sim_host_init(struct dentry *dir);

/* A file whose writes go to a handler as one terminated string. */
typedef int sim_command_t(char *text);
void sim_command_file(const char *name, struct dentry *dir, sim_command_t *handler);

#endif
