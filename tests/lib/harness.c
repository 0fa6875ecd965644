// SPDX-License-Identifier: GPL-2.0
/* Runs one suite and reports it as TAP. Usage: e2e SUITE [PART-OF-A-NAME...] */

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdarg.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

#include "board.h"

#define MAX_TESTS 1024

static struct test {
	const char *suite;
	char *name;
	void (*run)(const char *variant);
	const char *variant;
} tests[MAX_TESTS];
static unsigned int test_count;

void test_add(const char *suite, const char *name, void (*run)(const char *variant),
	      const char *variants)
{
	char *rest = strdup(variants), *variant;

	while ((variant = strsep(&rest, " "))) {
		CHECK(test_count < MAX_TESTS);
		tests[test_count++] = (struct test) {
			.suite = suite,
			.name = is(variant, "-") ? strdup(name) : text("%s:%s", name, variant),
			.run = run,
			.variant = variant,
		};
	}
}

void fail_at(const char *file, int line, const char *format, ...)
{
	va_list args;

	printf("# %s:%d: ", file, line);
	va_start(args, format);
	vprintf(format, args);
	va_end(args);
	printf("\n");
	exit(1);
}

void skip(const char *kernel_bug)
{
	printf("# SKIP for a kernel bug: %s\n", kernel_bug);
	exit(0);
}

void check_range(const char *file, int line, const char *what, long long value, long long min,
		 long long max)
{
	if (value < min || value > max)
		fail_at(file, line, "%s is %lld, wanted %lld to %lld", what, value, min, max);
}

void check_text(const char *file, int line, const char *found, const char *wanted)
{
	if (!strstr(found, wanted))
		fail_at(file, line, "no \"%s\" in:\n%s", wanted, found);
}

char *text(const char *format, ...)
{
	va_list args;
	char *result;

	va_start(args, format);
	CHECK(vasprintf(&result, format, args) >= 0);
	va_end(args);
	return result;
}

static char *read_all(int fd, size_t *size)
{
	size_t used = 0, room = 1024;
	char *data = malloc(room + 1);
	ssize_t got;

	while ((got = read(fd, data + used, room - used)) > 0) {
		used += got;
		if (used == room) {
			room *= 4;
			data = realloc(data, room + 1);
		}
	}
	CHECK(got == 0);
	data[used] = '\0';
	if (size)
		*size = used;
	return data;
}

char *shell(const char *format, ...)
{
	char *command, *output;
	va_list args;
	FILE *pipe;

	va_start(args, format);
	CHECK(vasprintf(&command, format, args) >= 0);
	va_end(args);

	pipe = popen(text("exec 2>&1; %s", command), "r");
	CHECK(pipe);
	output = read_all(fileno(pipe), NULL);
	if (pclose(pipe))
		FAIL("failed: %s\n%s", command, output);
	return output;
}

char *read_file(const char *path, size_t *size)
{
	int fd = open(path, O_RDONLY);
	char *data;

	if (fd < 0)
		FAIL("%s: %s", path, strerror(errno));
	data = read_all(fd, size);
	close(fd);
	return data;
}

void write_file(const char *path, const void *data, size_t size)
{
	int fd = open(path, O_WRONLY | O_CREAT | O_TRUNC, 0644);

	if (fd < 0 || write(fd, data, size) != (ssize_t)size)
		FAIL("%s: %s", path, strerror(errno));
	close(fd);
}

bool exists(const char *path)
{
	return !access(path, F_OK);
}

bool is_linux_6_1(void)
{
	return !strncmp(shell("uname -r"), "6.1.", 4);
}

bool is(const char *variant, const char *name)
{
	return !strcmp(variant, name);
}

long long now_us(void)
{
	struct timespec now;

	clock_gettime(CLOCK_BOOTTIME, &now);
	return now.tv_sec * 1000000LL + now.tv_nsec / 1000;
}

void sleep_ms(unsigned int ms)
{
	usleep(ms * 1000);
}

static uint64_t state = 7;

void random_seed(uint64_t seed)
{
	state = seed;
}

uint32_t random_below(uint32_t limit)
{
	state = state * 6364136223846793005ULL + 1442695040888963407ULL;
	return (state >> 32) * limit >> 32;
}

bool in_child(void (*step)(const char *variant), const char *variant)
{
	pid_t child = fork();
	int status;

	if (!child) {
		setpgid(0, 0);
		step(variant);
		exit(0);
	}
	waitpid(child, &status, 0);
	kill(-child, SIGKILL);
	while (waitpid(-child, NULL, 0) > 0)
		;
	if (WIFSIGNALED(status))
		printf("# killed by signal %d\n", WTERMSIG(status));
	return status == 0;
}

static bool has_all(const char *name, char **parts)
{
	while (*parts && strstr(name, *parts))
		parts++;
	return !*parts;
}

int main(int argc, char **argv)
{
	unsigned int i, count = 0;

	CHECK(argc > 1);
	setlinebuf(stdout);
	prctl(PR_SET_CHILD_SUBREAPER, 1);

	for (i = 0; i < test_count; i++)
		if (is(tests[i].suite, argv[1]) && has_all(tests[i].name, argv + 2))
			tests[count++] = tests[i];

	printf("1..%u\n", count);
	for (i = 0; i < count; i++) {
		bool passed = in_child(tests[i].run, tests[i].variant);

		passed &= in_child(board_clean_up, NULL);
		printf("%sok %u %s\n", passed ? "" : "not ", i + 1, tests[i].name);
	}
	return 0;
}
