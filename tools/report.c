// SPDX-License-Identifier: GPL-2.0
/* Prints the doctor's results, as text for a bug report or as JSON. */

#include <sys/utsname.h>

#include "doctor.h"

static bool as_json;
static unsigned int parts, steps, faults, unchecked;

/*
 * Replaces control characters and escapes for JSON. Devicetree and log text may
 * hold any byte.
 */
static char *printable(const char *raw)
{
	char *safe = text("%*s", (int)strlen(raw) * 2, ""), *out = safe;

	for (; *raw; raw++) {
		if (as_json && (*raw == '"' || *raw == '\\'))
			*out++ = '\\';
		if (*raw == '\t' || *raw == '\n')
			*out++ = ' ';
		else
			*out++ = *raw >= ' ' && *raw <= '~' ? *raw : '?';
	}
	*out = '\0';
	return safe;
}

void report_begin(bool json)
{
	char *board = read_text("/sys/firmware/devicetree/base/model", NULL) ?: "no devicetree";
	struct utsname system = {};

	as_json = json;
	uname(&system);
	printf(json ? "{\"version\": \"%s\", \"kernel\": \"%s\", \"board\": \"%s\", \"parts\": [" :
		      "panelkit %s, Linux %s, %s\n",
	       VERSION, printable(system.release), printable(board));
}

void report_part(const char *name, const char *node, const char *compatible)
{
	if (as_json)
		printf("%s\n {\"part\": \"%s\", \"node\": \"%s\", \"compatible\": \"%s\", "
		       "\"steps\": [",
		       parts ? "]}," : "", name, printable(node), compatible);
	else
		printf("\n%s%s%s %s\n", name, *node ? ": " : "", printable(node), compatible);
	parts++;
	steps = 0;
}

static void report_step(const char *step, const char *status, const char *detail)
{
	if (as_json)
		printf("%s\n  {\"step\": \"%s\", \"status\": \"%s\", \"detail\": \"%s\"",
		       steps ? "," : "", step, status, printable(detail));
	else
		printf("  %-8s %-11s %s\n", status, step, printable(detail));
	steps++;
}

bool step_ok(const char *step, const char *detail)
{
	report_step(step, "ok", detail);
	fputs(as_json ? "}" : "", stdout);
	return true;
}

bool step_skipped(const char *step, const char *detail)
{
	report_step(step, "skipped", detail);
	fputs(as_json ? "}" : "", stdout);
	return true;
}

bool step_unchecked(const char *step, const char *detail)
{
	unchecked++;
	return step_skipped(step, detail);
}

bool step_fault(const char *step, const char *code, const char *detail, const char *fix)
{
	report_step(step, "fault", detail);
	if (as_json)
		printf(", \"fault\": \"%s\", \"fix\": \"%s\"}", code, printable(fix));
	else
		printf("  %-8s %-11s %s [%s]\n", "", "fix", printable(fix), code);
	faults++;
	return false;
}

enum exit_code report_end(void)
{
	if (as_json)
		printf("%s], \"unchecked\": %u, \"faults\": %u}\n", parts ? "]}" : "", unchecked,
		       faults);
	else if (faults)
		puts("\nFix what is marked, and run this again.");
	else
		puts(unchecked ? "\nNot every step could be checked." : "\nNo fault found.");
	return faults ? EXIT_FAULT : unchecked ? EXIT_UNABLE : EXIT_OK;
}
