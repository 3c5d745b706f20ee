/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * At one frequency, the weights for some channels whose sum has a wanted response
 * by direction: regularised least squares, factorised once for any number of targets.
 */
#ifndef PINNA_SIGNAL_FIT_H
#define PINNA_SIGNAL_FIT_H

#include <complex.h>

#include "base/types.h"

#define FIT_MAX_DIRECTIONS 448

struct fit_quad;

/**
 * struct fit - the equations; whoever fills them in weights the directions
 * @channels: how many
 * @quads: the directions, in fours
 * @response: [@channels][@quads]
 * @factor: Cholesky's lower triangle of the normal equations, by columns
 */
struct fit {
	u32 channels;
	u32 quads;
	struct fit_quad *response;
	double complex *factor;
};

/* Functions that return int give 0 or a negative errno. */
int fit_init(struct fit *fit, u32 channels, u32 directions);
void fit_set(struct fit *fit, u32 channel, u32 direction, double complex value);

/* The mean over channels of the sum over directions. */
double fit_power(const struct fit *fit);

/* @penalty, which is positive, is the cost of a weight of 1. */
int fit_factorise(struct fit *fit, double penalty);

/**
 * struct fit_target - what a fit aims at
 * @value: FIT_MAX_DIRECTIONS of them, of which those not in use are zero
 * @rounds: how often to fit again, to their magnitudes with the phase of the fit
 *	before; the result stays a continuous function of them
 * @care: NULL for a new fit. Else the rounds go on from the weights as they are, and
 *	see only this share of each direction's error, from 0 to under 2.
 */
struct fit_target {
	const float complex *value;
	u32 rounds;
	const float *care;
};

/* Finds a weight for each channel of a factorised @fit. */
void fit_solve(const struct fit *fit, double complex *weights,
	       const struct fit_target *target);

/* Adds the power that @weights give in each direction to @power, of FIT_MAX_DIRECTIONS. */
void fit_add_power(const struct fit *fit, const double complex *weights,
		   double *power);

/* Factorises any such equations in place. */
int fit_cholesky(double complex *normal, int size);

/* These fill in all of the normal equations, or of their inverse, by columns. */
void fit_normal(const struct fit *fit, double complex *normal);
void fit_invert(const struct fit *fit, double complex *inverse);

void fit_release(struct fit *fit);

#endif
