// SPDX-License-Identifier: GPL-2.0-or-later
#include "base/bytes.h"

#define CRC32_POLYNOMIAL 0xedb88320U

u32 bytes_crc32(const void *data, size_t size)
{
	const u8 *bytes = data;
	u32 table[256];
	u32 crc = ~0U;

	for (u32 i = 0; i < ARRAY_SIZE(table); i++) {
		u32 entry = i;

		for (int bit = 0; bit < 8; bit++)
			entry = entry >> 1 ^ (entry & 1 ? CRC32_POLYNOMIAL : 0);
		table[i] = entry;
	}
	for (size_t i = 0; i < size; i++)
		crc = crc >> 8 ^ table[(crc ^ bytes[i]) & 0xff];
	return ~crc;
}
