// SPDX-License-Identifier: GPL-2.0
/* The user's own build of IGT, on our driver and on panel-mipi-dbi. */

#include "../lib/display.h"
#include "../lib/toolkits.h"

#define PROGRAMS	"core_auth core_getversion kms_prop_blob kms_properties dumb_buffer " \
			"fbdev kms_addfb_basic kms_atomic kms_rmfb kms_vblank kms_setmode kms_flip"
#define IGT		"/tmp/igt"
#define EXPECTED	"/desktop/igt-failures.txt"
#define LIMIT_S		3600

struct counts {
	int passed, failed, skipped;
	int surprises;		/* results that the list of expected failures does not foretell */
};

/* The log stays in the suite's folder on the host. */
static char *run_subtests(const char *driver, const char *program, const char *subtests)
{
	shell("rm -f /tmp/ended; (in-toolkits 'cd " IGT " && IGT_FORCE_DRIVER=%s build/tests/%s "
	      "--run-subtest %s' >/tmp/igt.log 2>&1; cat /tmp/igt.log >>/host/%s-%s.log; "
	      "touch /tmp/ended) >/dev/null 2>&1 &", driver, program, subtests, driver, program);
	for (int s = 0; !exists("/tmp/ended"); s++) {
		CHECK_IN(s, 0, LIMIT_S);
		printf("@alive\n");
		sleep_ms(1000);
	}
	return read_file("/tmp/igt.log", NULL);
}

/* The subtests' names, with a comma after each */
static char *list_subtests(const char *program)
{
	toolkits_prepare();
	shell("mkdir -p " IGT "; [ -d /toolkits" IGT "/build ] || "
	      "mount -t 9p -o trans=virtio,ro,cache=loose igt /toolkits" IGT);
	return in_toolkits(IGT "/build/tests/%s --list-subtests | tr '\\n' ,", program);
}

/* A subtest that ends the program has failed, and the rest get a new run. */
static struct counts count_results(const char *driver, const char *program, const char *expected)
{
	char *rest = list_subtests(program), *log = NULL;
	struct counts counts = {};

	CHECK(*rest);
	while (*rest) {
		bool passed, skipped, failed;
		char *name;

		if (!log)
			log = run_subtests(driver, program, strndup(rest, strlen(rest) - 1));
		name = strsep(&rest, ",");
		passed = strstr(log, text("Subtest %s: SUCCESS", name));
		skipped = strstr(log, text("Subtest %s: SKIP", name));
		failed = !passed && !skipped;
		if (!strstr(log, text("Subtest %s: ", name)) ||
		    strstr(log, text("Subtest %s: CRASH", name)))
			log = NULL;

		counts.passed += passed;
		counts.skipped += skipped;
		counts.failed += failed;
		if (expected && failed != !!strstr(expected, text("\n%s@%s\n", program, name))) {
			printf("# %s@%s %s\n", program, name, failed ? "fails" : "no longer fails");
			counts.surprises++;
		}
	}

	printf("# %s, %s: %d pass, %d fail, %d skip\n", driver, program, counts.passed,
	       counts.failed, counts.skipped);
	return counts;
}

/* kms_flip flips for many minutes, which QEMU manages in time only on a small panel. */
TEST_EACH(igt, ra887x, PROGRAMS)
{
	sim_write("plug_display", "lt768x");
	display_describe(is(variant, "kms_flip") ? small_panel(160, 96) : "");
	WAIT_FOR(sim_flag("display/lit"), 10000);
	CHECK_EQ(count_results("ra887x", variant, read_file(EXPECTED, NULL)).surprises, 0);
}

TEST_EACH(igt, peer, PROGRAMS)
{
	mipi_dbi_start("wks-spi");
	count_results("panel-mipi-dbi", variant, NULL);
	board_forgive_and_clean_up(NULL);
}
