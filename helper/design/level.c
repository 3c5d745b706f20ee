// SPDX-License-Identifier: GPL-2.0-or-later
#include <math.h>

#include "base/error.h"
#include "design/level.h"
#include "design/spectrum.h"
#include "dsp/layout.h"

/* The band that carries loudness and that every measurement covers. */
#define LOW_HZ 200
#define HIGH_HZ 8000

/* However weak the front pair is, no speaker ends over 12 dB above the downmix. */
#define MAX_POWER_RATIO 16

/* Adds the power that reaches both ears from @input. */
static int add_power(const struct matrix *matrix, u32 input, double *power)
{
	for (u32 ear = 0; ear < PINNA_EARS; ear++) {
		struct spectrum spectrum __free(spectrum) = { 0 };
		int err = spectrum_of(&spectrum,
				      matrix_path(matrix,
						  input * PINNA_EARS + ear),
				      matrix->taps, matrix->rate);

		if (err)
			return err;
		*power += spectrum_pink_power(&spectrum, LOW_HZ, HIGH_HZ);
	}
	return 0;
}

int level_match_downmix(struct matrix *matrix)
{
	double front = 0, loudest = 0, reference;

	for (u32 input = 0; input < matrix->inputs; input++) {
		u8 slot = matrix->slot[input];
		double power = 0;
		int err = add_power(matrix, input, &power);

		if (err)
			return err;
		if (slot == PINNA_SLOT_FL || slot == PINNA_SLOT_FR)
			front += power / 2;
		loudest = fmax(loudest, power);
	}
	reference = fmax(front, loudest / MAX_POWER_RATIO);
	if (reference <= 0)
		return failure(
			ENODATA,
			"is silent in the speakers' directions; use another file");
	matrix_scale(matrix,
		     ldexp(1 / sqrt(reference), -PINNA_DOWNMIX_HEADROOM_BITS));
	return 0;
}
