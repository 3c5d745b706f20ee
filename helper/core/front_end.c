// SPDX-License-Identifier: GPL-2.0-or-later
#include <poll.h>
#include <stdarg.h>

#include "core/front_end.h"

#define GLANCE_MS 100

static struct front_end nobody;
_Thread_local struct front_end *front_end = &nobody;

void say(const char *format, ...)
{
	char line[8192];
	va_list values;

	va_start(values, format);
	vsnprintf(line, sizeof(line), format, values);
	va_end(values);
	if (front_end->say)
		front_end->say(line);
}

int pause_or_stop(u32 seconds)
{
	for (u32 left = seconds * 1000 / GLANCE_MS; !front_end->cancelled;
	     left--) {
		if (!left)
			return 0;
		poll(NULL, 0, GLANCE_MS);
	}
	return failure(ECANCELED, "stopped; run the same command to go on");
}
