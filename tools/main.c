// SPDX-License-Identifier: GPL-2.0
/* The panelkit command, which helps to bring up a module. This file parses the options. */

#include <getopt.h>

#include "panelkit.h"

static const char usage[] =
	"Usage: panelkit COMMAND [OPTION]...\n"
	"\n"
	"Commands:\n"
	"  doctor      name the first broken step from devicetree to picture, and its fix\n"
	"  pattern     show a picture that reveals wrong colours, edges and orientation\n"
	"  touch       draw each finger\n"
	"  calibrate   ask for four taps, and print the devicetree lines that fit them\n"
	"\n"
	"Options:\n"
	"  --seconds N     how long to run; for doctor, how long to wait for a touch\n"
	"  --json          doctor: report as JSON\n"
	"  --card PATH     the DRM device (default: one with an LVDS, SPI or DPI panel)\n"
	"  --input PATH    the event device (default: the devicetree's touch screen)\n"
	"  --output FILE   pattern: write a PPM file instead of showing it\n"
	"  --size WxH      pattern: the size of that file (default: 1024x600)\n"
	"  --help, --version\n"
	"\n"
	"Exit status: 0 all is well, 1 a fault or unusable taps, 2 bad usage,\n"
	"3 a device or a permission is lacking.\n";

static const struct command {
	const char *name;
	int (*run)(const struct options *options);
	const char *takes;	/* allowed options, as their letters in long_options[] */
} commands[] = {
	{ "doctor", doctor_main, "sj" },
	{ "pattern", pattern_main, "scoz" },
	{ "touch", touch_main, "sci" },
	{ "calibrate", calibrate_main, "sci" },
};

static const struct option long_options[] = {
	{ "card", required_argument, NULL, 'c' },
	{ "help", no_argument, NULL, 'h' },
	{ "input", required_argument, NULL, 'i' },
	{ "json", no_argument, NULL, 'j' },
	{ "output", required_argument, NULL, 'o' },
	{ "seconds", required_argument, NULL, 's' },
	{ "size", required_argument, NULL, 'z' },
	{ "version", no_argument, NULL, 'V' },
	{ }
};

static int parse_number(const char *option, const char *digits, int min, int max)
{
	char *end;
	long value = strtol(digits, &end, 10);

	if (end == digits || *end || value < min || value > max)
		quit(EXIT_USAGE, "%s is \"%s\", allowed %d to %d", option, digits, min, max);
	return value;
}

static void parse_option(struct options *options, int letter)
{
	switch (letter) {
	case 'c':
		options->card = optarg;
		break;
	case 'i':
		options->input = optarg;
		break;
	case 'j':
		options->json = true;
		break;
	case 'o':
		options->output = optarg;
		break;
	case 's':
		options->seconds = parse_number("--seconds", optarg, 0, 86400);
		break;
	case 'z':
		options->width =
			parse_number("the width in --size", strsep(&optarg, "x"), 16, 4096);
		options->height = parse_number("the height in --size", optarg ?: "", 16, 4096);
		break;
	case 'h':
		fputs(usage, stdout);
		exit(EXIT_OK);
	case 'V':
		puts("panelkit " VERSION);
		exit(EXIT_OK);
	default:
		quit(EXIT_USAGE, "try \"panelkit --help\"");
	}
}

int main(int argc, char **argv)
{
	struct options options = { .width = 1024, .height = 600, .seconds = -1 };
	const struct command *command = commands;
	bool given[ARRAY_SIZE(long_options)] = {};
	int letter, which = 0;

	while ((letter = getopt_long(argc, argv, "h", long_options, &which)) != -1) {
		parse_option(&options, letter);
		given[which] = true;
	}
	if (optind != argc - 1) {
		fputs(usage, stderr);
		return EXIT_USAGE;
	}

	while (strcmp(command->name, argv[optind]))
		if (++command == commands + ARRAY_SIZE(commands))
			quit(EXIT_USAGE, "no command \"%s\"; try \"panelkit --help\"",
			     argv[optind]);

	for (size_t i = 0; i < ARRAY_SIZE(given); i++)
		if (given[i] && !strchr(command->takes, long_options[i].val))
			quit(EXIT_USAGE, "%s does not take --%s", command->name,
			     long_options[i].name);

	return command->run(&options);
}
