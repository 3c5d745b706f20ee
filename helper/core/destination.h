/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Where a command puts the profile that it makes: a file, a name, or both. */
#ifndef PINNA_CLI_DESTINATION_H
#define PINNA_CLI_DESTINATION_H

#include <stdio.h>

#include "cli/library.h"

struct destination {
	const char *output;
	const char *name;
};

/* Rows for the &struct destination called "to" in the structure @args. */
/* clang-format off */
#define DESTINATION_OPTIONS(args)                                              \
	TEXT_OPTION(args, "output", to.output, "FILE", "the profile to write", \
		    .letter = 'o'),                                            \
	NAME_OPTION(args, to.name)
/* clang-format on */

#define DESTINATION_USAGE "-o PROFILE.pinna|--name NAME"

static inline bool destination_is_given(const struct destination *to)
{
	return to->output || to->name;
}

/* Returns 0 if it is given, or else -EUSAGE. */
int destination_require(const struct destination *to);

/* Whether the profile goes to standard output, which then has no room for words. */
bool destination_is_stdout(const struct destination *to);

/* Where a report on the profile can go. */
static inline FILE *destination_report_stream(const struct destination *to)
{
	return destination_is_stdout(to) ? stderr : stdout;
}

/* Returns 0 or a negative errno. */
int destination_store(const struct destination *to,
		      const struct profile *profile);

#endif
