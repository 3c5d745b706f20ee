// SPDX-License-Identifier: GPL-2.0-or-later
#include "base/bytes.h"

#define CRC32_POLYNOMIAL 0xedb88320U

/* Row n gives what a byte adds to the remainder once n more bytes have followed. */
static u32 table[8][256];

static __attribute__((__constructor__)) void fill_table(void)
{
	for (u32 byte = 0; byte < ARRAY_SIZE(table[0]); byte++) {
		u32 entry = byte;

		for (u32 row = 0; row < ARRAY_SIZE(table); row++) {
			for (int bit = 0; bit < 8; bit++)
				entry = entry >> 1 ^
					(entry & 1 ? CRC32_POLYNOMIAL : 0);
			table[row][byte] = entry;
		}
	}
}

static inline u32 share_of(u32 word, u32 later_bytes)
{
	return table[later_bytes + 3][word & 0xff] ^
	       table[later_bytes + 2][word >> 8 & 0xff] ^
	       table[later_bytes + 1][word >> 16 & 0xff] ^
	       table[later_bytes][word >> 24];
}

/* Eight bytes a step, or the largest profile would take a second. */
u32 bytes_crc32(const void *data, size_t size)
{
	const u8 *at = data;
	u32 crc = ~0U;

	for (; size >= 8; size -= 8, at += 8)
		crc = share_of(crc ^ get_le32(at), 4) ^
		      share_of(get_le32(at + 4), 0);
	for (; size; size--)
		crc = crc >> 8 ^ table[0][(crc ^ *at++) & 0xff];
	return ~crc;
}
