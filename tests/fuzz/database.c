// SPDX-License-Identifier: GPL-2.0-or-later
#include "fuzz.h"
#include "io/database_file.h"

int LLVMFuzzerTestOneInput(const u8 *data, size_t size)
{
	struct database database __free(database) = { 0 };
	u8 *sealed __free(free) = fuzz_seal(data, size);

	database_parse(&database, sealed, size);
	return 0;
}
