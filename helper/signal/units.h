/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Decibels, and the constants of the acoustics. */
#ifndef PINNA_SIGNAL_UNITS_H
#define PINNA_SIGNAL_UNITS_H

#include <math.h>

#define SOUND_M_PER_S 343.0

/* Added to a power, so that silence has a level: -300 dB. */
#define POWER_FLOOR 1e-30

/* A gain is a ratio of amplitudes, and a power is its square. */
static inline double db_to_gain(double db)
{
	return pow(10, db / 20);
}

static inline double db_to_power(double db)
{
	return pow(10, db / 10);
}

static inline double gain_to_db(double gain)
{
	return 20 * log10(gain);
}

static inline double power_to_db(double power)
{
	return 10 * log10(power);
}

#endif
