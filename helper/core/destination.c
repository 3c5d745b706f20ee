// SPDX-License-Identifier: GPL-2.0-or-later
#include "base/error.h"
#include "base/file.h"
#include "core/destination.h"
#include "io/profile/profile_file.h"

int destination_require(const struct destination *to)
{
	if (destination_is_given(to))
		return 0;
	return failure(
		EUSAGE,
		"--output is missing; give -o PROFILE.pinna or --name NAME");
}

int destination_store(const struct destination *to,
		      const struct profile *profile)
{
	int err = to->output ? profile_write(profile, to->output) : 0;

	return err || !to->name ? err : library_store(profile, to->name);
}

int protect_input(const char *input, const char *output)
{
	if (input && file_is_same(input, output))
		return failure(
			EEXIST,
			"%s: is also an input, and would be lost; write to another file",
			output);
	return 0;
}

int protect_sources(const char *source, const struct design_options *options,
		    const char *output)
{
	int err = protect_input(source, output);

	if (!err)
		err = protect_input(options->headphones, output);
	if (!err)
		err = protect_input(options->speakers.measured, output);
	for (u32 i = 0; !err && i < options->eq.count; i++)
		err = protect_input(options->eq.text[i], output);
	return err;
}
