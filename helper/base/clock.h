/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Time, for measuring how much of it has passed. */
#ifndef PINNA_BASE_CLOCK_H
#define PINNA_BASE_CLOCK_H

#include <time.h>

static inline double clock_now_s(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);
	return (double)now.tv_sec + (double)now.tv_nsec / 1e9;
}

#endif
