// SPDX-License-Identifier: GPL-2.0-or-later
/* Angles here are fractions of a turn in a u32, where they are all exact. */
#include "fixed.h"
#include "twiddle.h"

#define QUARTER_TURN (1U << 30)
#define HALF_TURN (1U << 31)

/* No angle that occurs is a whole turn, so even Q31 holds every cosine. */
static struct pinna_complex phasor(u32 angle, int frac_bits)
{
	return (struct pinna_complex){
		.re = (s32)pinna_shift(pinna_cos(angle), frac_bits - 32),
		.im = (s32)pinna_shift(pinna_sin(angle), frac_bits - 32),
	};
}

/* The angle of c for a block that is a polynomial modulo x^m - c. */
static u32 block_angle(u32 block, u32 blocks)
{
	u32 angle = QUARTER_TURN;

	if (__ffs64(blocks) % 2) {
		blocks /= 2;
		angle = angle / 2 + block / blocks * HALF_TURN;
	}
	while (blocks > 1) {
		blocks /= 4;
		angle = angle / 4 + block / blocks % 4 * QUARTER_TURN;
	}
	return angle;
}

static void fill_radix4(struct pinna_complex *factor, size_t stride, u32 angle)
{
	u32 power;

	for (power = 1; power <= PINNA_RADIX4_TWIDDLES; power++)
		factor[(power - 1) * stride] = phasor(angle / 4 * power, 30);
}

static void fill_radix8(struct pinna_complex *factor, size_t stride, u32 angle)
{
	factor[0] = phasor(angle / 2, 31);
	fill_radix4(factor + stride, stride, angle / 2);
	fill_radix4(factor + 4 * stride, stride, angle / 2 + HALF_TURN);
}

void pinna_twiddles_init(struct pinna_twiddles *twiddles,
			 struct pinna_complex *storage, u32 points)
{
	struct pinna_complex *factor = storage;
	u32 last_blocks = points / 8;
	u32 blocks = 1;
	u32 block;

	/* The early passes have one factor fewer than the last has blocks. */
	twiddles->points = points;
	twiddles->early = storage;
	twiddles->last = storage + last_blocks;

	if (pinna_twiddles_open_with_8(points)) {
		fill_radix8(factor, 1, QUARTER_TURN);
		factor += PINNA_RADIX8_TWIDDLES;
		blocks = 8;
	}
	for (; blocks < last_blocks; blocks *= 4) {
		for (block = 0; block < blocks; block++) {
			fill_radix4(factor, 1, block_angle(block, blocks));
			factor += PINNA_RADIX4_TWIDDLES;
		}
	}
	for (block = 0; block < last_blocks; block++)
		fill_radix8(twiddles->last + block, last_blocks,
			    block_angle(block, last_blocks));
}
