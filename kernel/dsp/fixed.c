// SPDX-License-Identifier: GPL-2.0-or-later
/* Transcendental functions by series and fits, so that no table is needed. */
#include "fixed.h"

#define Q32_ONE (1ULL << 32)
#define QUARTER_TURN (1U << 30)

/* pi/2 in Q32, and ln 2 in Q32. */
#define HALF_PI 6746518852ULL
#define LN_2 2977044472ULL

/*
 * 1 - x^2 / (n (n + 1)) * (1 - ...), from the inside out and down to n = @last:
 * the cosine for 1, and sin(x) / x for 2. All is Q32, and x is at most pi/4.
 */
static u64 alternating_series(u64 x, int last)
{
	u64 square = x * x >> 32;
	u64 sum = Q32_ONE;
	int n;

	for (n = last + 10; n >= last; n -= 2)
		sum = Q32_ONE - (u32)(square * sum >> 32) / (n * (n + 1));
	return sum;
}

/* For the first quadrant, whose upper half is the cosine of the remainder. */
static u64 quadrant_sin(u32 angle)
{
	u64 x = min_t(u32, angle, QUARTER_TURN - angle) * HALF_PI >> 30;

	if (angle > QUARTER_TURN / 2)
		return alternating_series(x, 1);
	return x * alternating_series(x, 2) >> 32;
}

s64 pinna_sin(u32 angle)
{
	u32 within = angle % QUARTER_TURN;
	u32 quadrant = angle / QUARTER_TURN;
	s64 sine = (s64)quadrant_sin(quadrant % 2 ? QUARTER_TURN - within :
						    within);

	return quadrant < 2 ? sine : -sine;
}

s32 pinna_exp2(s32 power, int frac_bits)
{
	u64 x = (power & ((1 << PINNA_LOG_BITS) - 1)) * LN_2 >> PINNA_LOG_BITS;
	int shift = (power >> PINNA_LOG_BITS) + frac_bits - 31;
	u64 sum = 1U << 31;
	u32 n;

	/* e^x for x in Q32 below ln 2; the sum is below 2, hence Q31. */
	for (n = 10; n; n--)
		sum = (1U << 31) + (u32)(x * sum >> 32) / n;
	return (s32)pinna_shift((s64)sum, max_t(int, shift, -62));
}

#define FIT_TERMS 5

/* A polynomial with no constant, from its highest power down. All is Q30. */
static s64 fit(const s32 term[FIT_TERMS], s64 x)
{
	s64 sum = 0;
	int i;

	for (i = 0; i < FIT_TERMS; i++)
		sum = (sum + term[i]) * x >> 30;
	return sum;
}

s64 pinna_quick_exp2(s32 power)
{
	/* 2^x - 1, for x from 0 to 1. */
	static const s32 term[FIT_TERMS] = { 2016025, 9652230, 59943044,
					     257862975, 744267452 };
	s64 x = (s64)(power & ((1 << PINNA_LOG_BITS) - 1))
		<< (30 - PINNA_LOG_BITS);

	return pinna_shift(PINNA_Q30_ONE + fit(term, x),
			   max_t(int, (power >> PINNA_LOG_BITS) - 2, -62));
}

s32 pinna_log2(u32 value)
{
	/* log2(1 + x), for x from 0 to 1. */
	static const s32 term[FIT_TERMS] = { 49791019, -210742986, 448390076,
					     -761995059, 1548298773 };
	int whole = fls64(value | 1) - 1;
	s64 x = (s64)((u64)value << 30 >> whole) - PINNA_Q30_ONE;

	return (whole << PINNA_LOG_BITS) +
	       (s32)(fit(term, x) >> (30 - PINNA_LOG_BITS));
}
