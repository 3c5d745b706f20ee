// SPDX-License-Identifier: GPL-2.0-or-later
#include "signal/samples.h"
#include "signal/trim.h"

/* Of an input's energy: -40 dB, as its noise precedes a measurement; and -55 dB. */
#define LEADING_SHARE 1e-4
#define TRAILING_SHARE 3e-6

/* Kept before the sound, for its first rise; and faded at the end. */
#define LEAD_IN_S 0.0002
#define FADE_S 0.002

/* How many taps from @first on, by @step, hold under @share of an input's energy. */
static u32 count_quiet(const struct matrix *matrix, u32 first, int step,
		       double share)
{
	u32 quiet = matrix->taps - 1;

	for (u32 input = 0; input < matrix->inputs; input++) {
		const float *left = matrix_path(matrix, input * PINNA_EARS);
		double allowed = share * energy_of(left, (size_t)PINNA_EARS *
								 matrix->taps);

		for (u32 i = 0; i < quiet; i++) {
			const float *tap = left + first + (ptrdiff_t)i * step;

			allowed -= energy_of(tap, 1) +
				   energy_of(tap + matrix->taps, 1);
			if (allowed < 0)
				quiet = i;
		}
	}
	return quiet;
}

void trim_silence(struct matrix *matrix)
{
	u32 front = count_quiet(matrix, 0, 1, LEADING_SHARE);
	u32 back = count_quiet(matrix, matrix->taps - 1, -1, TRAILING_SHARE);
	u32 fade = min_t(u32, back, FADE_S * matrix->rate);

	if (front + back >= matrix->taps)
		return;
	front -= min_t(u32, front, LEAD_IN_S * matrix->rate);
	matrix_cut(matrix, front, back - fade);
	for (u32 path = 0; path < matrix_paths(matrix); path++)
		fade_out(matrix_path(matrix, path) + matrix->taps - fade, fade);
	/* What is left of the padding has been judged already. */
	matrix->pad_front = 0;
	matrix->pad_back = 0;
}
