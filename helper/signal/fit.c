// SPDX-License-Identifier: GPL-2.0-or-later
#include <lapacke.h>
#include <math.h>

#include "base/alloc.h"
#include "base/error.h"
#include "signal/fit.h"

#define LANES 4
#define MAX_QUADS (FIT_MAX_DIRECTIONS / LANES)

typedef float lanes __attribute__((vector_size(LANES * sizeof(float))));

struct fit_quad {
	lanes re, im;
};

/* The magnitudes of a &struct fit_target, and its care. */
struct aim {
	lanes size[MAX_QUADS], care[MAX_QUADS];
};

static struct fit_quad *row(const struct fit *fit, u32 channel)
{
	return fit->response + (size_t)channel * fit->quads;
}

int fit_init(struct fit *fit, u32 channels, u32 directions)
{
	fit->channels = channels;
	fit->quads = (directions + LANES - 1) / LANES;
	fit->response =
		alloc_array(struct fit_quad, (size_t)channels * fit->quads);
	fit->factor = alloc_array(double complex, (size_t)channels *channels);
	return fit->response && fit->factor ? 0 : -ENOMEM;
}

static void put(struct fit_quad *quads, u32 direction, float complex value)
{
	quads[direction / LANES].re[direction % LANES] = crealf(value);
	quads[direction / LANES].im[direction % LANES] = cimagf(value);
}

void fit_set(struct fit *fit, u32 channel, u32 direction, double complex value)
{
	put(row(fit, channel), direction, (float complex)value);
}

/* The sum of conj(@a) times @b. */
static double complex dot(const struct fit_quad *a, const struct fit_quad *b,
			  u32 quads)
{
	lanes re = { 0 }, im = { 0 };

	for (u32 i = 0; i < quads; i++) {
		re += a[i].re * b[i].re + a[i].im * b[i].im;
		im += a[i].re * b[i].im - a[i].im * b[i].re;
	}
	return re[0] + re[1] + re[2] + re[3] +
	       I * (im[0] + im[1] + im[2] + im[3]);
}

double fit_power(const struct fit *fit)
{
	return creal(dot(fit->response, fit->response,
			 fit->channels * fit->quads)) /
	       fit->channels;
}

int fit_cholesky(double complex *normal, int size)
{
	if (LAPACKE_zpotrf(LAPACK_COL_MAJOR, 'L', size, normal, size))
		return failure(
			EDOM,
			"the array's responses cannot be fitted; check their levels, or use another file");
	return 0;
}

int fit_factorise(struct fit *fit, double penalty)
{
	int size = (int)fit->channels;

	for (int column = 0; column < size; column++) {
		double complex *entry = fit->factor + (size_t)column * size;

		for (int i = column; i < size; i++)
			entry[i] =
				dot(row(fit, i), row(fit, column), fit->quads);
		entry[column] += penalty;
	}
	return fit_cholesky(fit->factor, size);
}

static void project(const struct fit *fit, double complex *weights,
		    const struct fit_quad *wanted)
{
	int size = (int)fit->channels;

	for (int i = 0; i < size; i++)
		weights[i] = dot(row(fit, i), wanted, fit->quads);
	LAPACKE_zpotrs_work(LAPACK_COL_MAJOR, 'L', size, 1, fit->factor, size,
			    weights, size);
}

/* Adds the response of @weights to @sum. */
static void respond(const struct fit *fit, const double complex *weights,
		    struct fit_quad *sum)
{
	for (u32 channel = 0; channel < fit->channels; channel++) {
		const struct fit_quad *response = row(fit, channel);
		float re = (float)creal(weights[channel]);
		float im = (float)cimag(weights[channel]);

		for (u32 i = 0; i < fit->quads; i++) {
			sum[i].re += re * response[i].re - im * response[i].im;
			sum[i].im += re * response[i].im + im * response[i].re;
		}
	}
}

void fit_add_power(const struct fit *fit, const double complex *weights,
		   double *power)
{
	struct fit_quad sum[MAX_QUADS] = { 0 };

	respond(fit, weights, sum);
	for (u32 i = 0; i < fit->quads; i++) {
		lanes got = sum[i].re * sum[i].re + sum[i].im * sum[i].im;

		for (u32 j = 0; j < LANES; j++)
			power[i * LANES + j] += got[j];
	}
}

/* Sets @wanted to what @weights achieve, with its magnitude moved towards @aim's. */
static void adopt_phase(const struct fit *fit, const double complex *weights,
			const struct aim *aim, struct fit_quad *wanted)
{
	struct fit_quad sum[MAX_QUADS] = { 0 };

	respond(fit, weights, sum);
	for (u32 i = 0; i < fit->quads; i++) {
		lanes got = sum[i].re * sum[i].re + sum[i].im * sum[i].im;
		lanes gain;

		for (int j = 0; j < LANES; j++)
			gain[j] = got[j] > 0 ? aim->size[i][j] / sqrtf(got[j]) :
					       0;
		gain = gain * aim->care[i] + (1 - aim->care[i]);
		wanted[i].re = gain * sum[i].re;
		wanted[i].im = gain * sum[i].im;
	}
}

void fit_solve(const struct fit *fit, double complex *weights,
	       const struct fit_target *target)
{
	struct fit_quad wanted[MAX_QUADS] = { 0 };
	struct aim aim = { 0 };

	for (u32 i = 0; i < fit->quads * LANES; i++) {
		float complex value = target->value[i];

		put(wanted, i, value);
		aim.size[i / LANES][i % LANES] =
			sqrtf(crealf(value) * crealf(value) +
			      cimagf(value) * cimagf(value));
		aim.care[i / LANES][i % LANES] =
			target->care ? target->care[i] : 1;
	}
	if (!target->care)
		project(fit, weights, wanted);
	for (u32 round = 0; round < target->rounds; round++) {
		adopt_phase(fit, weights, &aim, wanted);
		project(fit, weights, wanted);
	}
}

void fit_normal(const struct fit *fit, double complex *normal)
{
	size_t size = fit->channels;

	for (size_t at = 0; at < size * size; at++) {
		normal[at] = 0;
		for (size_t k = 0; k < size; k++)
			normal[at] += fit->factor[k * size + at % size] *
				      conj(fit->factor[k * size + at / size]);
	}
}

void fit_invert(const struct fit *fit, double complex *inverse)
{
	int size = (int)fit->channels;

	for (int i = 0; i < size * size; i++)
		inverse[i] = i % (size + 1) == 0;
	LAPACKE_zpotrs_work(LAPACK_COL_MAJOR, 'L', size, size, fit->factor,
			    size, inverse, size);
}

void fit_release(struct fit *fit)
{
	free(fit->response);
	free(fit->factor);
}
