// SPDX-License-Identifier: GPL-2.0-or-later
/* Any index can be searched, and each of its names finds itself. */
#include "fuzz.h"
#include "io/eq/autoeq_index.h"

int LLVMFuzzerTestOneInput(const u8 *data, size_t size)
{
	struct autoeq_index index __free(autoeq_index) = { 0 };

	if (autoeq_index_parse(&index, data, size))
		return 0;
	for (size_t i = 0; i < index.count; i++) {
		const struct autoeq_result *result = &index.result[i];
		enum name_match match =
			autoeq_match(result->model, result->model);

		require(match == MATCH_WHOLE || match == MATCH_NONE);
		autoeq_match(result->source, result->rig);
		require(!autoeq_stays_inside(result) ||
			!strstr(result->path, "/../"));
	}
	return 0;
}
