// SPDX-License-Identifier: GPL-2.0-or-later
/* A profile that is accepted can be written, and is then accepted again. */
#include "fuzz.h"
#include "io/profile_file.h"

int LLVMFuzzerTestOneInput(const u8 *data, size_t size)
{
	struct chunk_writer writer __free(chunk_writer) = { 0 };
	struct profile profile __free(profile) = { 0 };
	struct profile again __free(profile) = { 0 };
	u8 *sealed __free(free) = fuzz_seal(data, size);

	if (!profile_parse(&profile, sealed, size) &&
	    (profile_serialise(&profile, &writer) ||
	     profile_parse(&again, writer.data, writer.size)))
		abort();
	return 0;
}
