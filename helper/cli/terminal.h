/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The terminal as the core's front end: words, questions, progress and signals. */
#ifndef PINNA_CLI_TERMINAL_H
#define PINNA_CLI_TERMINAL_H

#include "core/front_end.h"

/* Becomes the front end, and prints what the core says on @stream. */
void terminal_attach(FILE *stream);
void terminal_erase_progress(void);

/*
 * Reads a line of standard input, without the space around it and cut to fit. Returns false
 * at the end of the input, or once the work is cancelled.
 */
bool terminal_read_line(char *line, size_t size);

/*
 * Gives SIGINT, SIGTERM and SIGHUP to @handler, unless they were inherited as ignored.
 * With @always that spares only SIGHUP, which is what nohup relies on.
 */
void terminal_catch_stop(void (*handler)(int number), bool always);

/* The handler that cancels the core's work. */
void terminal_cancel(int number);

#endif
