// SPDX-License-Identifier: GPL-2.0-or-later
#include <sys/stat.h>

#include "base/error.h"
#include "cli/destination.h"
#include "io/profile_file.h"

int destination_require(const struct destination *to)
{
	if (destination_is_given(to))
		return 0;
	return failure(
		EUSAGE,
		"--output is missing; give -o PROFILE.pinna or --name NAME");
}

bool destination_is_stdout(const struct destination *to)
{
	struct stat file, out;

	if (!to->output)
		return false;
	if (!strcmp(to->output, "-"))
		return true;
	/* It has other names, such as /dev/stdout; but /dev/null has room for all. */
	return !stat(to->output, &file) && !fstat(STDOUT_FILENO, &out) &&
	       !S_ISCHR(file.st_mode) && file.st_dev == out.st_dev &&
	       file.st_ino == out.st_ino;
}

int destination_store(const struct destination *to,
		      const struct profile *profile)
{
	int err = to->output ? profile_write(profile, to->output) : 0;

	return err || !to->name ? err : library_store(profile, to->name);
}
