// SPDX-License-Identifier: GPL-2.0-or-later
#include <fcntl.h>

#include "base/cleanup.h"
#include "base/hush.h"

int hush_begin(void)
{
	int flags = fcntl(STDERR_FILENO, F_GETFD);
	int null __free(close) = -1;
	int saved;

	/* If the program began without standard error, one of its own files has the number. */
	if (flags < 0 || flags & FD_CLOEXEC)
		return -1;
	null = open("/dev/null", O_WRONLY | O_CLOEXEC);
	if (null < 0)
		return -1;
	saved = fcntl(STDERR_FILENO, F_DUPFD_CLOEXEC, STDERR_FILENO);
	if (saved >= 0)
		dup2(null, STDERR_FILENO);
	return saved;
}

void hush_end(int hushed)
{
	if (hushed < 0)
		return;
	dup2(hushed, STDERR_FILENO);
	close(hushed);
}
