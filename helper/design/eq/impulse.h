/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What a correction does to an impulse. */
#ifndef PINNA_DESIGN_EQ_IMPULSE_H
#define PINNA_DESIGN_EQ_IMPULSE_H

#include "design/eq/eq.h"
#include "signal/resample.h"

/**
 * eq_impulse() - find one ear's impulse response
 * @out: zeroed samples to fill; their number is a power of two
 * @eq: the chain
 * @ear: EQ_LEFT or EQ_RIGHT
 *
 * Return: 0 or a negative errno.
 */
int eq_impulse(const struct signal *out, const struct eq *eq, u32 ear);

/* The gain of @step, a curve of @eq, which is flat outside its points. */
double eq_curve_db(const struct eq *eq, const struct eq_step *step, double hz);

/* Tells of biquads that @rate cannot hold; fails if one would pass nothing. */
int eq_check_rate(const struct eq *eq, u32 rate);

#endif
