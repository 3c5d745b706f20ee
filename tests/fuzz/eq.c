// SPDX-License-Identifier: GPL-2.0-or-later
#include "fuzz.h"
#include "io/eq_file.h"

int LLVMFuzzerTestOneInput(const u8 *data, size_t size)
{
	struct eq eq __free(eq) = { 0 };

	eq_text_parse(&eq, data, size);
	return 0;
}
