// SPDX-License-Identifier: GPL-2.0

#include <fcntl.h>
#include <glob.h>
#include <sys/mman.h>

#include "display.h"

char *small_panel(int width, int height)
{
	return timing_node(33000000, text("%d/200/200/200", width),
			   text("%d/200/40/%d", height, height < 400 ? 500 - height : 40), "");
}

char *one_layer_panel(void)
{
	return timing_node(30000000, "488/200/200/200", "96/200/40/160", "");
}

char *on_slow_bus(int width, int height)
{
	return text("spi-max-frequency = <1000000>; %s", small_panel(width, height));
}

char *compatible(const char *chip)
{
	return text("compatible = \"%s\";", is(chip, "lt768x") ? "levetop,lt7683" :
					    text("raio,%s", chip));
}

char *usual_panel(const char *chip)
{
	if (is(chip, "ra8875"))
		return timing_node(30000000, "800/32/96/36", "480/23/2/32", "");
	return timing_node(50000000, "1024/160/16/140", "600/12/3/20", "");
}

static char *line(const char *name, int pin, bool active_low)
{
	return text("%s-gpios = <&gpio %d %d>;", name, pin, active_low);
}

void strap_three_wires(void)
{
	/* spi-dw has no SPI_3WIRE, so a 3-wire board cannot have that host. */
	if (board_has_habit("spi-dw"))
		sim_write("drop_habits", "1");
	sim_set("spi/three_wire", 1);
}

void wire_int_to_the_soc(void)
{
	if (board_has_expander())
		sim_write("drop_habits", "1");
}

char *wire_gpio_bus(int type, int width, bool wait)
{
	char *data = "";

	sim_set("parallel/type", type);
	sim_set("parallel/width", width);
	sim_set("parallel/wait_wired", wait);

	for (int i = 0; i < width; i++)
		data = text("%s%s<&gpio %d 0>", data, i ? ", " : "", PIN_LCD_D0 + i);
	return text("data-gpios = %s; %s %s %s %s %s", data, line("cs", PIN_LCD_CS, true),
		    line("rs", PIN_LCD_RS, false), wait ? line("wait", PIN_LCD_WAIT, true) : "",
		    line(type == 8080 ? "wr" : "rw", PIN_LCD_WR, type == 8080),
		    line(type == 8080 ? "rd" : "e", PIN_LCD_RD, type == 8080));
}

void display_describe(const char *properties)
{
	board_describe("wks-spi", text("&display { %s };", properties));
}

struct display display_open_bare(uint32_t format)
{
	struct display display = { .kms = kms_open(), .bits = RGB565_BITS };

	display.buffer = kms_buffer(&display.kms, format);
	display.drawn = picture_new(display.kms.mode.hdisplay, display.kms.mode.vdisplay);
	kms_commit(&display.kms, &display.buffer, NULL, 0);
	return display;
}

struct display display_open(uint32_t format)
{
	if (!exists("/sys/class/graphics/fb0"))
		FAIL("no display:\n%s", kernel_log());
	/* Only the benchmark's peer has no light. */
	if (exists(SCAN))
		WAIT_FOR(sim_flag("display/lit"), 10000);
	return display_open_bare(format);
}

struct display display_start(const char *chip, const char *properties)
{
	sim_write("plug_display", "%s", chip);
	display_describe(text("%s %s", compatible(chip), properties));
	return display_open(DRM_FORMAT_XRGB8888);
}

void display_stop(struct display *display)
{
	kms_close(&display->kms);
	board_forget();
}

void display_update(struct display *display, struct rect area)
{
	kms_draw(&display->buffer, &display->drawn, area);
	kms_commit(&display->kms, &display->buffer, &area, 1);
}

void display_flip(struct display *display)
{
	kms_show(&display->kms, &display->buffer, &display->drawn);
}

bool display_is_right(const struct display *display, bool complain)
{
	struct picture shown = scanout();
	bool right = pictures_match(&shown, &display->drawn, display->bits, display->rotation,
				    complain);

	free(shown.pixels);
	return right && sim_flag("display/lit");
}

int bytes_of(struct display *display, struct rect damage)
{
	kms_draw(&display->buffer, &display->drawn, damage.width ? damage : whole(&display->drawn));
	sim_set("spi/bytes", 0);
	kms_commit(&display->kms, &display->buffer, &damage, !!damage.width);
	return sim_get("spi/bytes");
}

int bytes_of_flip(struct display *display)
{
	int bytes = bytes_of(display, (struct rect) {});

	CHECK_PICTURE(display);
	return bytes;
}

void display_exercise(struct display *display)
{
	struct picture *drawn = &display->drawn;
	struct rect pane = { 5, 3, drawn->width - 12, drawn->height - 8 };
	struct rect corner = { drawn->width - 3, drawn->height - 5, 3, 5 };

	paint_noise(drawn, whole(drawn));
	display_flip(display);
	CHECK_PICTURE(display);

	for (int rows = -7; rows <= 7; rows += 14) {
		paint_noise(drawn, scroll(drawn, pane, rows));
		display_flip(display);
		CHECK_PICTURE(display);
	}

	paint_noise(drawn, corner);
	display_update(display, corner);
	paint_text(drawn, (struct rect) { 9, 7, 53, 35 }, 0xe0c080, 0x102848);
	paint_solid(drawn, (struct rect) { 3, 50, 41, 13 }, 0x5aa5c3);
	display_flip(display);
	CHECK_PICTURE(display);
}

char *driver_says(const char *name)
{
	glob_t files;

	CHECK(!glob("/sys/kernel/debug/dri/*/ra887x", 0, NULL, &files));
	return field_text(files.gl_pathv[0], name);
}

long long driver_count(const char *name)
{
	return atoll(driver_says(name));
}

/* That driver handles no supply and no GPIOX, and needs a dc-gpios that it never uses. */
void fb_ra8875_start(void)
{
	sim_write("plug_display", "ra8875");
	sim_set("display/needs_gpiox", 0);
	sim_set("tied_high", 1 << PIN_LCD_VDD);
	board_describe_only("wks-spi",
			    text("&display { compatible = \"raio,ra8875\"; "
				 "spi-max-frequency = <20000000>; width = <800>; height = <480>; "
				 "buswidth = <8>; dc-gpios = <&gpio %d 0>; };",
				 PIN_LCD_RS));
	load("fb_ra8875");
}

struct buffer fb_ra8875_buffer(void)
{
	struct buffer buffer = { .format = DRM_FORMAT_RGB565, .pitch = 1600 };

	buffer.memory = mmap(NULL, 800 * 480 * 2, PROT_WRITE, MAP_SHARED,
			     open("/dev/fb0", O_RDWR), 0);
	CHECK(buffer.memory != MAP_FAILED);
	return buffer;
}

void mipi_dbi_start(const char *fragments)
{
	/* The format's magic and version, and no command. */
	shell("mkdir -p /lib/firmware");
	write_file("/lib/firmware/panelkit,dbi.bin", "MIPI DBI\0\0\0\0\0\0\0\1\0\1\0", 19);
	sim_write("plug_display", "dbi");
	board_describe_only(fragments,
			    text("&display { compatible = \"panelkit,dbi\", "
				 "\"panel-mipi-dbi-spi\"; dc-gpios = <&gpio %d 0>; write-only; "
				 "width-mm = <154>; height-mm = <86>; %s };",
				 PIN_LCD_RS, timing_node(0, "1024/0/0/0", "600/0/0/0", "")));
	load("panel-mipi-dbi");
	shell("coldplug");
}
