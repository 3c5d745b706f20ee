/* SPDX-License-Identifier: GPL-2.0-or-later */
/* SHA-256, as FIPS 180-4 defines it. */
#ifndef PINNA_BASE_SHA256_H
#define PINNA_BASE_SHA256_H

#include "base/types.h"

struct sha256 {
	char hex[65];
};

/* The digest, in lower-case hexadecimal. */
struct sha256 sha256_of(const u8 *data, size_t size);

#endif
