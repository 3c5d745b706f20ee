/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Little-endian words at any alignment, and a checksum. */
#ifndef PINNA_BASE_BYTES_H
#define PINNA_BASE_BYTES_H

#include "base/types.h"

static inline u32 get_le32(const u8 *at)
{
	return at[0] | (u32)at[1] << 8 | (u32)at[2] << 16 | (u32)at[3] << 24;
}

static inline void put_le32(u8 *at, u32 word)
{
	for (int i = 0; i < 4; i++)
		at[i] = (u8)(word >> 8 * i);
}

/* The CRC-32 of zlib and PNG. */
u32 bytes_crc32(const void *data, size_t size);

#endif
