// SPDX-License-Identifier: GPL-2.0-or-later
/* Everyone in a database that is accepted can be found by name. */
#include "chunked.h"
#include "io/database_file.h"

int LLVMFuzzerTestOneInput(const u8 *data, size_t size)
{
	struct database database __free(database) = { 0 };

	if (database_parse(&database, data, size))
		return 0;
	for (u32 i = 0; i < database.count; i++)
		require(database_find(&database, database.person[i].name) ==
			&database.person[i]);
	return 0;
}
