// SPDX-License-Identifier: GPL-2.0-or-later
#include <math.h>
#include <stdio.h>

#include "base/sha256.h"

#define BLOCK_BYTES 64
#define ROUNDS 64
#define WORDS 8

/* The standard's constants are the fractions of roots of the first primes. */
static void make_constants(u32 start[WORDS], u32 round[ROUNDS])
{
	for (u32 number = 2, found = 0; found < ROUNDS; number++) {
		u32 divisor = 2;

		while (number % divisor)
			divisor++;
		if (divisor < number)
			continue;
		if (found < WORDS)
			start[found] = (u32)ldexp(fmod(sqrt(number), 1), 32);
		round[found++] = (u32)ldexp(fmod(cbrt(number), 1), 32);
	}
}

static u32 rotate(u32 word, int bits)
{
	return word >> bits | word << (32 - bits);
}

static void expand(u32 word[ROUNDS], const u8 *block)
{
	for (int i = 0; i < BLOCK_BYTES; i++)
		word[i / 4] = word[i / 4] << 8 | block[i];
	for (int i = BLOCK_BYTES / 4; i < ROUNDS; i++) {
		u32 far = word[i - 15], near = word[i - 2];

		word[i] = word[i - 16] + word[i - 7] +
			  (rotate(far, 7) ^ rotate(far, 18) ^ far >> 3) +
			  (rotate(near, 17) ^ rotate(near, 19) ^ near >> 10);
	}
}

static void add_block(u32 state[WORDS], const u32 round[ROUNDS],
		      const u8 *block)
{
	u32 word[ROUNDS] = { 0 }, v[WORDS];

	expand(word, block);
	memcpy(v, state, sizeof(v));
	for (int i = 0; i < ROUNDS; i++) {
		u32 one = v[7] +
			  (rotate(v[4], 6) ^ rotate(v[4], 11) ^
			   rotate(v[4], 25)) +
			  ((v[4] & v[5]) ^ (~v[4] & v[6])) + round[i] + word[i];
		u32 two = (rotate(v[0], 2) ^ rotate(v[0], 13) ^
			   rotate(v[0], 22)) +
			  ((v[0] & v[1]) ^ (v[0] & v[2]) ^ (v[1] & v[2]));

		for (int j = WORDS - 1; j; j--)
			v[j] = v[j - 1];
		v[4] += one;
		v[0] = one + two;
	}
	for (int i = 0; i < WORDS; i++)
		state[i] += v[i];
}

struct sha256 sha256_of(const u8 *data, size_t size)
{
	size_t rest = size % BLOCK_BYTES;
	size_t end = rest + sizeof(u64) < BLOCK_BYTES ? BLOCK_BYTES :
							2 * BLOCK_BYTES;
	u8 last[2 * BLOCK_BYTES] = { 0 };
	u32 state[WORDS], round[ROUNDS];
	struct sha256 digest;

	make_constants(state, round);
	for (size_t at = 0; at < size - rest; at += BLOCK_BYTES)
		add_block(state, round, data + at);
	if (rest)
		memcpy(last, data + size - rest, rest);
	last[rest] = 0x80;
	for (size_t i = 0; i < sizeof(u64); i++)
		last[end - 1 - i] = (u8)((u64)size * 8 >> 8 * i);
	for (size_t at = 0; at < end; at += BLOCK_BYTES)
		add_block(state, round, last + at);
	for (size_t i = 0; i < WORDS; i++)
		snprintf(digest.hex + 8 * i, 9, "%08x", state[i]);
	return digest;
}
