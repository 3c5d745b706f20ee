// SPDX-License-Identifier: GPL-2.0-or-later
#include <stdio.h>

#include "base/clock.h"
#include "cli/progress.h"

/* Work that is over sooner than this shows nothing. */
#define INTERVAL_MS 250

#define ERASE_LINE "\r\033[K"

void progress_show(struct progress *progress, double done_s, double total_s)
{
	bool is_first = !progress->next_ms;
	u64 now = (u64)(1000 * clock_now_s());

	if (now < progress->next_ms)
		return;
	progress->next_ms = now + INTERVAL_MS;
	if (is_first || !isatty(STDERR_FILENO))
		return;
	fprintf(stderr, ERASE_LINE "%.0f s", done_s);
	if (total_s > 0)
		fprintf(stderr, " of %.0f s (%.0f%%)", total_s,
			100 * done_s / total_s);
	progress->drawn = true;
}

void progress_erase(struct progress *progress)
{
	if (progress->drawn)
		fputs(ERASE_LINE, stderr);
	progress->drawn = false;
}
