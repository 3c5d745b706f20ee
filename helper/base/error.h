/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * The one way to report an error: whoever finds it records a one-line message
 * (the file or device, the cause, the cure) and returns a negative errno.
 * Callers pass the number up, and the program prints the message once.
 */
#ifndef PINNA_BASE_ERROR_H
#define PINNA_BASE_ERROR_H

#include <errno.h>

#define __printf(format, first) \
	__attribute__((__format__(printf, format, first)))

/* Not the system's: the command line is wrong, and the exit status is 2. */
#define EUSAGE 4096

/* Records a message, and evaluates to -@code. */
#define failure(code, ...) (error_set(__VA_ARGS__), -(code))

/* After a failed system call: records "@subject: cannot @action: why; cure". */
#define failure_errno(subject, action) \
	(error_set_errno(subject, action), error_from_errno())

/* Puts "@subject: " before the message of @err, and evaluates to @err. */
#define failure_in(subject, err) (error_add_subject(subject), (err))

/* These three leave errno as it is. */
void error_set(const char *format, ...) __printf(1, 2);
void error_set_errno(const char *subject, const char *action);
void error_add_subject(const char *subject);

static inline int error_from_errno(void)
{
	int err = -errno;

	return err < 0 ? err : -EIO;
}

/**
 * failure_message() - this thread's last message
 *
 * Return: one line of valid UTF-8 without control characters.
 */
const char *failure_message(void);

/**
 * notice() - tell the user of something that does not stop the work
 * @format: as for printf(); one line
 */
void notice(const char *format, ...) __printf(1, 2);

/**
 * notice_set_handler() - say where notices go; at first they go nowhere
 * @handler: gets each line, cleaned like an error's; or NULL
 */
void notice_set_handler(void (*handler)(const char *line));

#endif
