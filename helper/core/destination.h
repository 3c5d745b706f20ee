/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Where a command puts the profile that it makes: a file, a name, or both. */
#ifndef PINNA_CORE_DESTINATION_H
#define PINNA_CORE_DESTINATION_H

#include "core/library.h"

struct destination {
	const char *output;
	const char *name;
};

static inline bool destination_is_given(const struct destination *to)
{
	return to->output || to->name;
}

/* Returns 0 if it is given, or else -EUSAGE. */
int destination_require(const struct destination *to);

/* Returns 0 or a negative errno. */
int destination_store(const struct destination *to,
		      const struct profile *profile);

/* Fails if writing @output would destroy @input, which may be NULL. */
int protect_input(const char *input, const char *output);

/* The same for a source and the files that @options name. */
int protect_sources(const char *source, const struct design_options *options,
		    const char *output);

#endif
