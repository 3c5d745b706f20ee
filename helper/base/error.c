// SPDX-License-Identifier: GPL-2.0-or-later
#include <limits.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "base/error.h"
#include "base/text.h"

/* The longest path leaves room for the cause and the cure. */
#define LINE_BYTES (PATH_MAX + 512)

static _Thread_local char message[LINE_BYTES];
static void (*notice_handler)(const char *line);

/* Goes by way of a copy, so that an argument may be @line itself. */
static __printf(2, 0) void format_line(char *line, const char *format,
				       va_list args)
{
	char raw[LINE_BYTES];
	int saved = errno;

	vsnprintf(raw, sizeof(raw), format, args);
	text_copy_clean(line, LINE_BYTES, raw);
	errno = saved;
}

void error_set(const char *format, ...)
{
	va_list args;

	va_start(args, format);
	format_line(message, format, args);
	va_end(args);
}

static const char *cure_for(int code)
{
	switch (code) {
	case ENOENT:
	case ENOTDIR:
	case ELOOP:
	case ENAMETOOLONG:
		return "check the path";
	case EACCES:
	case EPERM:
		return "check its permissions and its folder's";
	case EISDIR:
		return "name a file";
	case ENOSPC:
	case EDQUOT:
	case EFBIG:
		return "free some space or write elsewhere";
	case EROFS:
		return "write elsewhere";
	case ENOMEM:
		return "close other programs";
	case EPIPE:
		return "check the program that reads it";
	default:
		return "check the device and try again";
	}
}

void error_set_errno(const char *subject, const char *action)
{
	int code = errno;

	error_set("%s: cannot %s: %s; %s", subject, action, strerror(code),
		  cure_for(code));
	errno = code;
}

void error_add_subject(const char *subject)
{
	error_set("%s: %s", subject, message);
}

const char *failure_message(void)
{
	return message;
}

void notice(const char *format, ...)
{
	char line[LINE_BYTES];
	va_list args;

	if (!notice_handler)
		return;
	va_start(args, format);
	format_line(line, format, args);
	va_end(args);
	notice_handler(line);
}

void notice_set_handler(void (*handler)(const char *line))
{
	notice_handler = handler;
}
