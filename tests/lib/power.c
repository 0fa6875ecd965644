// SPDX-License-Identifier: GPL-2.0

#include "board.h"
#include "power.h"

void check_power_cycles(const char *module, unsigned int cycles)
{
	int required_us = is(module, "jt") ? 230000 : 510000, intervals = 0;
	char *rest = sim_read("display/intervals"), *line;

	while ((line = strsep(&rest, "\n")) && *line) {
		long long shortest, longest;
		unsigned int seen;
		char name[64];

		CHECK(sscanf(line, "%63[^|]|%*[^|]|%*d|%*d|%u|%lld|%lld", name, &seen, &shortest,
			     &longest) == 4);
		if (seen < cycles)
			FAIL("%s was seen %u times, wanted %u", name, seen, cycles);
		if (is(name, "VDD on to light"))
			CHECK_IN(longest, required_us, required_us * 115 / 100);
		intervals++;
	}
	CHECK_EQ(intervals, is(module, "jt") ? 10 : 6);
}

long long last_edge_us(const char *edge)
{
	char *rest = sim_read("display/trace"), *line;
	long long time = 0;

	while ((line = strsep(&rest, "\n")))
		if (strstr(line, edge))
			time = atoll(line);
	return time;
}
