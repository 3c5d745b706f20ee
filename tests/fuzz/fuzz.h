/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What the libFuzzer targets share; each other file here is one. */
#ifndef PINNA_FUZZ_H
#define PINNA_FUZZ_H

#include "base/bytes.h"
#include "base/cleanup.h"

int LLVMFuzzerTestOneInput(const u8 *data, size_t size);

/* A copy, to be freed, of a chunked file whose size and checksum have been put right. */
static inline u8 *fuzz_seal(const u8 *data, size_t size)
{
	u8 *copy = malloc(size + !size);

	memcpy(copy, data, size);
	if (size >= 20) {
		put_le32(copy + 12, size);
		put_le32(copy + size - 4, bytes_crc32(copy, size - 4));
	}
	return copy;
}

#endif
