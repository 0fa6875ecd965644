// SPDX-License-Identifier: GPL-2.0
/* Runs every chip on every bus and compares pixels. Also checks that the models catch errors. */

#include <fcntl.h>
#include <linux/spi/spidev.h>
#include <sys/ioctl.h>
#include <sys/param.h>
#include <unistd.h>

#include "../lib/display.h"

#define CHIPS		"lt768x ra8876 ra8875"
#define PANEL		small_panel(96, 64)

static void describe_parallel(const char *chip, const char *properties, const char *module)
{
	sim_write("plug_display", "%s", chip);
	board_describe_only("wks-parallel", text("&display { %s %s %s };", compatible(chip),
						 properties, PANEL));
	load(module);
}

static void exercise(uint32_t bits)
{
	struct display display = display_open(DRM_FORMAT_XRGB8888);

	display.bits = bits;
	sim_set("parallel/delays", 0);
	display_exercise(&display);
	/* Only the watchdog's slow read may use a busy-wait delay. */
	CHECK_IN(sim_get("parallel/delays"), 0, 100);
	CHECK(driver_count("fill_usable") && driver_count("copy_usable"));
	CHECK_EQ(driver_count("recoveries"), 0);
	display_stop(&display);
	CHECK(is(sim_read("broken"), ""));
	sim_write("clear", "1");
}

TEST_EACH(display_buses, spi, CHIPS)
{
	static const char *const modes[] = { "", "spi-cpol; spi-cpha;", "spi-3wire;" };

	for (size_t i = 0; i < ARRAY_SIZE(modes); i++) {
		sim_write("plug_display", "%s", variant);
		if (i == 2)
			strap_three_wires();
		sim_set("spi/max_transfer", i == 1 ? 64 : 0);
		sim_set("spi/max_message", i == 2 ? 200 : 0);
		display_describe(text("%s %s %s", compatible(variant), modes[i], PANEL));
		WAIT_FOR(sim_flag("display/lit"), 2000);
		/* No message keeps the bus for longer than 4 KiB takes. */
		CHECK_IN(sim_get("spi/longest_message"), 2, 4096);
		exercise(RGB565_BITS);
	}
}

static int messages_of_glyph(struct display *display)
{
	struct rect glyph = { 37, 21, 8, 16 };
	int fewest = 1000;

	/* The watchdog sometimes adds messages of its own, so take the fewest of three. */
	for (int i = 0; i < 3; i++, glyph.x += 9, glyph.y++) {
		paint_noise(&display->drawn, glyph);
		sim_set("spi/messages", 0);
		display_update(display, glyph);
		fewest = MIN(fewest, sim_get("spi/messages"));
	}
	return fewest;
}

TEST_EACH(display_buses, spi_registers_share_a_message, "usual no_pairs ignored refused")
{
	bool batches = is(variant, "usual") || is(variant, "no_pairs");
	struct display display;

	/* A chip select that drops after each transfer needs no cs_change. */
	if (is(variant, "ignored") && board_has_habit("spi-dw"))
		batches = true;

	sim_set("spi/no_pairs", is(variant, "no_pairs"));
	sim_set("spi/cs_change", is(variant, "ignored") ? 1 : is(variant, "refused") ? 2 : 0);
	display = display_start("lt768x", text(NO_INTERRUPT " %s", PANEL));

	CHECK_EQ(driver_count("pairs"), !is(variant, "no_pairs"));
	CHECK_EQ(driver_count("batches"), batches);
	CHECK_IN(messages_of_glyph(&display), batches ? 1 : 6, batches ? 1 : 14);
	display_exercise(&display);
	CHECK_EQ(driver_count("recoveries"), 0);
}

/* The pins see only the delays that the driver declares, as on an endlessly fast host. */
static void check_gpio_buses(const char *chip, int type)
{
	for (int width = 8; width <= 16; width += 8) {
		/* Over the two types, each width is tried with WAIT# and without. */
		bool wait = (width == 8) == (type == 8080);

		describe_parallel(chip, wire_gpio_bus(type, width, wait), "ra887x-parallel-hooked");
		CHECK_EQ(driver_count("expand_usable"), 1);
		CHECK_EQ(sim_get("parallel/waits") > 0, wait);
		exercise(RGB565_BITS);
	}
}

TEST_EACH(display_buses, gpio_8080, CHIPS)
{
	check_gpio_buses(variant, 8080);
}

TEST_EACH(display_buses, gpio_6800, CHIPS)
{
	check_gpio_buses(variant, 6800);
}

TEST(display_buses, gpio_as_shipped_at_24_bits)
{
	sim_write("plug_display", "lt768x");
	board_describe("wks-parallel", text("&display { raio,bits-per-pixel = <24>; %s %s };",
					    wire_gpio_bus(8080, 16, true), PANEL));
	exercise(RGB888_BITS);
}

TEST_EACH(display_buses, memory_mapped, CHIPS)
{
	for (int bytes = 1; bytes <= 2; bytes++) {
		sim_set("parallel/width", 8 * bytes);
		describe_parallel(variant, text(EXTERNAL_BUS " reg-io-width = <%d>;", bytes),
				  "ra887x-parallel-hooked");
		exercise(RGB565_BITS);
	}
}

TEST(display_buses, bad_buses_are_refused_by_name)
{
	const struct {
		const char *properties, *message;
	} cases[] = {
		/* Plain memory, through the driver as it is shipped */
		{ EXTERNAL_BUS, "wrote 5a a5, read back a5 a5" },
		{ EXTERNAL_BUS " reg-io-width = <4>;", "reg-io-width is 4, allowed 1 and 2" },
		{ "reg = <0x4c000000 2>;", "two aligned addresses in reg" },
		{ wire_gpio_bus(8080, 9, false), "data-gpios has 9 lines" },
		{ "data-gpios = <&gpio 16 0>;", "cannot get rs-gpios" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		describe_parallel("lt768x", cases[i].properties, "ra887x-parallel");
		CHECK_HAS(kernel_log(), cases[i].message);
		CHECK(!exists("/sys/class/graphics/fb0") && !sim_pin(PIN_LCD_VDD));
		board_forget();
	}

	sim_set("parallel/wait_stuck", 1);
	describe_parallel("lt768x", wire_gpio_bus(8080, 8, true), "ra887x-parallel");
	CHECK_HAS(kernel_log(), "WAIT# stays low");
	CHECK(!exists("/sys/class/graphics/fb0") && !sim_pin(PIN_LCD_VDD));
}

TEST(display_buses, judge_catches_a_host_that_ignores_wait)
{
	char *wiring = wire_gpio_bus(8080, 8, false);

	sim_set("parallel/wait_wired", 1);
	describe_parallel("lt768x", wiring, "ra887x-parallel");
	board_forget();
	CHECK_HAS(forgive(), "a cycle began while WAIT# was low");
}

/* Not write(): in Linux 6.18.2 it takes spidev's two locks in the other order than ioctl(). */
static void send_cycle(int spi, uint32_t hz, uint8_t prefix, uint8_t value)
{
	const uint8_t bytes[] = { prefix, value };
	struct spi_ioc_transfer transfer = { .tx_buf = (uintptr_t)bytes, .len = 2, .speed_hz = hz };

	CHECK_EQ(ioctl(spi, SPI_IOC_MESSAGE(1), &transfer), 2);
}

/* "REGISTER=VALUE ...", at 1 MHz unless a word "@MHZ" says otherwise */
static void misbehave(const char *chip, const char *script, const char *rule)
{
	uint8_t index_prefix = is(chip, "ra8875") ? 0x80 : 0x00;
	char *rest = strdup(script), *word;
	int spi = open("/dev/spidev0.0", O_RDWR);
	uint32_t hz = 1000000;

	/* A host's divider would lower the clock that is meant to be too fast. */
	sim_write("drop_habits", "1");
	sim_set("tied_high", 0);
	sim_write("plug_display", "%s", chip);
	sim_set("tied_high", 1 << PIN_LCD_VDD);
	sleep_ms(10);

	while ((word = strsep(&rest, " "))) {
		unsigned int reg, value;

		if (sscanf(word, "%x=%x", &reg, &value) != 2) {
			hz = atoi(word + 1) * 1000000;
			continue;
		}
		send_cycle(spi, hz, index_prefix, reg);
		send_cycle(spi, hz, index_prefix ^ 0x80, value);
		sleep_ms(2);
	}
	close(spi);
	CHECK_HAS(forgive(), rule);
}

#define LT_PLLS "05=8a 06=32 07=8a 08=64 09=8a 0a=64 00=80 "

TEST(display_buses, judge_catches_a_misbehaving_driver)
{
	board_describe_only("wks-spi",
			    "&display { compatible = \"rohm,dh2228fv\"; }; &lcd_vdd { status = \"disabled\"; };");
	load("spidev");

	misbehave("lt768x", "@20 d2=00", "SCLK before the PLLs");
	misbehave("lt768x", "05=8a 06=32 07=8a 08=84 09=8a 0a=84 00=80", "CCLK is 132000000");
	misbehave("lt768x", "05=8a 06=50 07=8a 08=64 09=8a 0a=64 00=80", "CCLK, against PCLK");
	misbehave("lt768x", "e0=29 e1=03 e2=0b e3=03 e4=01", "before the PLLs were set");
	misbehave("lt768x", LT_PLLS "e0=29 e1=03 e2=00 e3=00 e4=01", "refresh interval is 0");
	misbehave("lt768x", LT_PLLS "e0=29 e1=03 e2=1b e3=06 e4=01", "refresh interval is 1563");
	misbehave("lt768x", LT_PLLS "12=40", "before the SDRAM was seen ready");
	misbehave("lt768x", LT_PLLS "04=00 d2=00", "before the write FIFO was seen empty");
	misbehave("lt768x", "00=01 d2=00", "a write is lost");
	misbehave("ra8876", "05=06 06=0f 01=00 01=80", "PLL VCO is 160000000");
	misbehave("ra8875", "@8 30=00", "SCLK in a write");
	misbehave("ra8875", "88=0b 89=01", "the system clock is 120000000");
	misbehave("ra8875", "5c=01 5e=01 51=0c 50=80 30=00", "while the engine may be busy");
}
