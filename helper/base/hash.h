/* SPDX-License-Identifier: GPL-2.0-or-later */
/* FNV-1a, to tell contents apart; it is no defence against a forger. */
#ifndef PINNA_BASE_HASH_H
#define PINNA_BASE_HASH_H

#include "base/types.h"

#define HASH_START 0xcbf29ce484222325ULL

static inline u64 hash_add(u64 hash, const void *data, size_t size)
{
	for (size_t i = 0; i < size; i++)
		hash = (hash ^ ((const u8 *)data)[i]) * 0x100000001b3ULL;
	return hash;
}

#endif
