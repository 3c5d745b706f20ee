// SPDX-License-Identifier: GPL-2.0-or-later
/* A correction that is accepted as text is accepted from a profile too. */
#include "fuzz.h"
#include "io/eq/eq_file.h"
#include "io/profile/eq_chunks.h"

int LLVMFuzzerTestOneInput(const u8 *data, size_t size)
{
	static const struct eq_tags tags = { "EQST", "EQVL" };
	struct chunk_writer writer __free(chunk_writer) = { 0 };
	struct eq eq __free(eq) = { 0 };
	struct eq again __free(eq) = { 0 };
	struct chunk_reader reader;

	if (eq_text_parse(&eq, data, size))
		return 0;
	eq_chunks_put(&eq, &writer, &tags);
	require(!chunk_writer_finish(&writer));
	require(!chunk_reader_open(&reader, &chunk_profile_format, writer.data,
				   writer.size));
	require(!eq_chunks_take(&again, &reader, &tags));
	require(again.count == eq.count && again.size == eq.size);
	return 0;
}
