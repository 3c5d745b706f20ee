/* SPDX-License-Identifier: GPL-2.0-or-later */
/* How well an array's filter imitates the head. */
#ifndef PINNA_DESIGN_FEED_RESIDUAL_H
#define PINNA_DESIGN_FEED_RESIDUAL_H

#include "design/profile/profile.h"
#include "design/source/pose.h"
#include "signal/matrix.h"

/**
 * struct residual - what is heard through the array, over what the head hears
 * @bins: frequencies; bin i is at i times @bin_hz, up to 0.45 of the lowest rate
 * @bin_hz: their step, at most 47 Hz
 * @directions: how many
 * @position: [@directions]: those of the array that the fit uses
 * @db: [@directions][PINNA_EARS][@bins]
 * @noise_db: [PINNA_EARS][@bins]: the gain for noise that is independent in each
 *	microphone, over the gain for sound from all those directions
 */
struct residual {
	u32 bins;
	double bin_hz;
	u32 directions;
	struct position *position;
	float *db;
	float *noise_db;
};

static inline float *residual_db(const struct residual *residual, u32 direction,
				 u32 ear)
{
	return residual->db +
	       ((size_t)direction * PINNA_EARS + ear) * residual->bins;
}

/**
 * feed_residual() - measure a finished filter's taps against the head
 * @residual: zeroed; receives the figures
 * @profile: with an array
 * @matrix: from design_matrix(); any equalising or correction counts as error
 * @pose: that it was made for
 *
 * The head is taken at the level that the design aims for, see field_scale().
 *
 * Return: 0 or a negative errno.
 */
int feed_residual(struct residual *residual, const struct profile *profile,
		  const struct matrix *matrix, struct pose pose);

static inline void residual_release(struct residual *residual)
{
	free(residual->position);
	free(residual->db);
	free(residual->noise_db);
	*residual = (struct residual){ 0 };
}

DEFINE_FREE(residual, struct residual, residual_release(&_T))

#endif
