// SPDX-License-Identifier: GPL-2.0-or-later
/* An output's stored correction, whose name and credit must come back as clean text. */
#include <stdio.h>
#include <sys/mman.h>

#include "base/output.h"
#include "base/text.h"
#include "chunked.h"
#include "io/profile/correction_file.h"

int LLVMFuzzerTestOneInput(const u8 *data, size_t size)
{
	struct correction correction __free(correction) = { 0 };
	int fd __free(close) = memfd_create("correction", 0);
	char path[32], clean[sizeof(correction.credit)];

	snprintf(path, sizeof(path), "/proc/self/fd/%d", fd);
	require(!output_write_all(path, fd, data, size));
	if (correction_read(&correction, path))
		return 0;
	text_copy_clean(clean, sizeof(clean), correction.name);
	require(!strcmp(clean, correction.name));
	text_copy_clean(clean, sizeof(clean), correction.credit);
	require(!strcmp(clean, correction.credit));
	return 0;
}
