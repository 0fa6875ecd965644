/* SPDX-License-Identifier: GPL-2.0 */
/* Debian's own Weston, with the pixman renderer, on whatever card there is. */
#ifndef TESTS_WESTON_H
#define TESTS_WESTON_H

/* @settings is the text of weston.ini. */
void weston_start(const char *shell_name, const char *settings);
/* Starts a client, with its output in /tmp/client.log. */
void weston_run(const char *command);
void weston_stop(void);

#endif
