/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Fixed-point arithmetic, and the Q formats that the engine's parts share. */
#ifndef PINNA_DSP_FIXED_H
#define PINNA_DSP_FIXED_H

#include "port.h"

/*
 * Before the filter, audio is Q27 in an s32 and stays within +-8: eight streams
 * at full scale fit, and the bit left over is for the FFT, which turns two
 * samples into one complex number.
 */
#define PINNA_BUS_BITS 27
#define PINNA_BUS_MAX ((1 << 30) - 1)

/*
 * After the filter it is Q31 in an s64. PINNA_MAX_TAP_SUM keeps it under 2^50,
 * so nothing clips before the limiter has seen it.
 */
#define PINNA_WIDE_BITS 31

#define PINNA_Q30_ONE (1 << 30)

/* Base-2 logarithms of levels are Q24: one unit is 6.02 dB. */
#define PINNA_LOG_BITS 24

static inline s32 pinna_bus_saturate(s64 sample)
{
	return (s32)clamp_t(s64, sample, -PINNA_BUS_MAX, PINNA_BUS_MAX);
}

static inline u64 pinna_magnitude(s64 value)
{
	return value < 0 ? -(u64)value : (u64)value;
}

/* @value times 2^@shift, to the nearest. The result must fit; |@shift| < 63. */
static inline s64 pinna_shift(s64 value, int shift)
{
	if (shift >= 0)
		return (s64)((u64)value << shift);
	return (value + ((s64)1 << (-shift - 1))) >> -shift;
}

/* A wide sample times a Q30 gain, in two halves as the product has 80 bits. */
static inline s64 pinna_wide_scale(s64 sample, s32 gain)
{
	return (sample >> 30) * gain +
	       pinna_shift((sample & (PINNA_Q30_ONE - 1)) * gain, -30);
}

/**
 * pinna_fade_in() - a fade with no corner at either end, 3x^2 - 2x^3
 * @position: frames since the fade began; may lie before or after it
 * @length_bits: the fade lasts 2 to this power frames
 *
 * Return: Q30, from 0 to 1. The matching fade-out is 1 minus this.
 */
static inline s32 pinna_fade_in(s64 position, u32 length_bits)
{
	s64 x = clamp_t(s64, position, 0, 1 << length_bits)
		<< (30 - length_bits);

	return (s32)(((x * x >> 30) * (3LL * PINNA_Q30_ONE - 2 * x)) >> 30);
}

/**
 * pinna_sin() - the sine
 * @angle: a whole turn is 2^32
 *
 * Return: Q32, good to a few units.
 */
s64 pinna_sin(u32 angle);

static inline s64 pinna_cos(u32 angle)
{
	return pinna_sin(angle + (1U << 30));
}

/**
 * pinna_exp2() - two to a power
 * @power: Q24
 * @frac_bits: the Q format of the result, which must fit an s32
 *
 * Return: the result; exact for whole powers.
 */
s32 pinna_exp2(s32 power, int frac_bits);

/* Two to a Q24 power under 5, as Q28. Good to 1e-6, and exact for whole powers. */
s64 pinna_quick_exp2(s32 power);

/* The Q24 base-2 logarithm of an integer above 0, good to 0.0001 dB. */
s32 pinna_log2(u32 value);

/* Hundredths of a dB, within +-300 dB, as a Q24 base-2 logarithm. */
static inline s32 pinna_log_from_cdb(s32 gain_cdb)
{
	/* 2^24 / 602.06, in Q16. */
	return (s32)pinna_shift(gain_cdb * 1826249283LL, -16);
}

/* The way back, to the nearest. */
static inline s32 pinna_log_to_cdb(s32 level)
{
	/* 602.06, in Q16. */
	return (s32)pinna_shift(level * 39456604LL, -16 - PINNA_LOG_BITS);
}

#endif
