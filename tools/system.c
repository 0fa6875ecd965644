// SPDX-License-Identifier: GPL-2.0
/* Helpers for strings, time, sysfs, debugfs and the kernel log. */

#include <errno.h>
#include <fcntl.h>
#include <glob.h>
#include <signal.h>
#include <stdarg.h>
#include <sys/stat.h>
#include <syslog.h>
#include <time.h>
#include <unistd.h>

#include "panelkit.h"

#define MAX_FILE_SIZE 65536

static sig_atomic_t interrupted;

void quit(enum exit_code code, const char *format, ...)
{
	va_list args;

	va_start(args, format);
	fputs("panelkit: ", stderr);
	vfprintf(stderr, format, args);
	fputc('\n', stderr);
	va_end(args);
	exit(code);
}

static __printf(1, 0) char *format_text(const char *format, va_list args)
{
	char *result;

	if (vasprintf(&result, format, args) < 0)
		quit(EXIT_UNABLE, "out of memory");
	return result;
}

char *text(const char *format, ...)
{
	va_list args;
	char *result;

	va_start(args, format);
	result = format_text(format, args);
	va_end(args);
	return result;
}

char *read_text(const char *path, size_t *size)
{
	static char buffer[MAX_FILE_SIZE];
	FILE *file = fopen(path, "re");
	char *copy;
	size_t got;

	if (!file)
		return NULL;
	got = fread(buffer, 1, sizeof(buffer), file);
	fclose(file);

	if (size)
		*size = got;
	else if (got && buffer[got - 1] == '\n')
		got--;

	copy = calloc(1, got + 1);
	if (!copy)
		quit(EXIT_UNABLE, "out of memory");
	return memcpy(copy, buffer, got);
}

long read_number(const char *path, long fallback)
{
	char *value = read_text(path, NULL);

	return value ? strtol(value, NULL, 10) : fallback;
}

bool exists(const char *path)
{
	return !access(path, F_OK);
}

char **find_paths(const char *format, ...)
{
	static char *nothing[1];
	glob_t found;
	va_list args;
	int failed;

	va_start(args, format);
	failed = glob(format_text(format, args), 0, NULL, &found);
	va_end(args);
	return failed ? nothing : found.gl_pathv;
}

bool same_file(const char *a, const char *b)
{
	struct stat first, second;

	return !stat(a, &first) && !stat(b, &second) && first.st_dev == second.st_dev &&
	       first.st_ino == second.st_ino;
}

char *link_name(const char *path)
{
	char *target = realpath(path, NULL);

	return target ? basename(target) : NULL;
}

char *line_after(const char *lines, const char *key)
{
	for (; lines && *lines; lines = strchr(lines, '\n'), lines += !!lines)
		if (!strncmp(lines, key, strlen(key)))
			return text("%.*s", (int)strcspn(lines + strlen(key), "\n"),
				    lines + strlen(key));
	return NULL;
}

char *last_kernel_warning(const char *device)
{
	int log = open("/dev/kmsg", O_RDONLY | O_NONBLOCK | O_CLOEXEC);
	char *name = text(" %s: ", link_name(device) ?: ""), *last = NULL, record[8192];
	ssize_t size;

	/* EPIPE means only that old records have been overwritten. */
	while (log >= 0 && ((size = read(log, record, sizeof(record) - 1)) > 0 || errno == EPIPE)) {
		char *message;

		record[size > 0 ? size : 0] = '\0';
		record[strcspn(record, "\n")] = '\0';
		message = strstr(record, name);
		/* The driver core's own line only repeats the error number. */
		if (message && LOG_PRI(atoi(record)) <= LOG_WARNING &&
		    !strstr(message, "failed with error"))
			last = text("%s", message + strlen(name));
	}
	close(log);
	return last;
}

char *touch_status(const char *device, const char *name)
{
	char *path = text("/sys/kernel/debug/panelkit-touch/%s", link_name(device) ?: "");
	char *card = *find_paths("%s/drm/card*", device);

	/* A resistive touch screen is part of its display controller. */
	if (card)
		path = text("/sys/kernel/debug/dri/%s/touch", link_name(card) + strlen("card"));
	return line_after(read_text(path, NULL), text("%s: ", name));
}

int64_t now_ms(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);
	return now.tv_sec * 1000LL + now.tv_nsec / 1000000;
}

static void handle_signal(int number)
{
	interrupted = number;
}

int64_t deadline_after(int seconds)
{
	const struct sigaction action = { .sa_handler = handle_signal };

	sigaction(SIGINT, &action, NULL);
	sigaction(SIGTERM, &action, NULL);
	return seconds < 0 ? INT64_MAX : now_ms() + seconds * 1000LL;
}

bool time_is_up(int64_t deadline)
{
	return __atomic_load_n(&interrupted, __ATOMIC_RELAXED) || now_ms() >= deadline;
}
