// SPDX-License-Identifier: GPL-2.0-or-later
#include <math.h>

#include "design/loudspeakers/auxiliary.h"
#include "signal/samples.h"
#include "signal/units.h"

/* Half the width of a notch's band, as a ratio; and the width of a band's slopes. */
#define NOTCH_REACH 1.06
#define SLOPE_HZ 600
#define TOP_HZ 16000

/* 1 inside a band; the slopes lie outside it. */
static void open_band(struct spectrum *band, double low_hz, double high_hz)
{
	for (u32 i = 0; i < band->bins; i++) {
		double hz = i * band->bin_hz;
		double out = fmax(low_hz - hz, hz - high_hz) / SLOPE_HZ;

		band->value[i] = fmax(creal(band->value[i]), hann_fall(out));
	}
}

static int make_band(struct spectrum *band, const struct matrix *paths,
		     const char *text)
{
	double hz[2];

	if (loudspeakers_band(text, hz)) {
		open_band(band, hz[0], hz[1]);
		return 0;
	}
	for (u32 path = 0; path < matrix_paths(paths); path++) {
		struct notches found;
		int err = notches_find(&found, paths, path);

		if (err)
			return err;
		for (u32 i = 0; i < NOTCHES && found.hz[i] > 0; i++)
			open_band(band, found.hz[i] / NOTCH_REACH,
				  found.hz[i] * NOTCH_REACH);
	}
	return 0;
}

int auxiliary_make(struct spectrum *aux, const struct spectrum *quiet,
		   const struct notches *cut, const struct matrix *paths,
		   const struct loudspeaker_options *options, double lead)
{
	u32 size = spectrum_size(quiet);
	double own = 0, shared = 0, wanted = 0, gain;
	int err = spectrum_init(aux, size, paths->rate);

	if (!err)
		err = make_band(aux, paths, options->aux_band);
	for (u32 i = 0; !err && i < aux->bins; i++) {
		bool inside = creal(aux->value[i]) >= 1 &&
			      i * aux->bin_hz <= TOP_HZ;
		double complex notched =
			notches_cut(cut, i * aux->bin_hz, paths->rate);

		/* Twice: once for the input, and once for the far ear's own dips. */
		aux->value[i] *= notched * notched;
		if (!inside)
			continue;
		own += spectrum_power(aux, i);
		shared += creal(aux->value[i] * conj(quiet->value[i]) *
				cexp(2 * M_PI * I * lead * i / size));
		wanted += spectrum_power(quiet, i);
	}
	if (err)
		return err;

	/* The smaller root of: own gain^2 + 2 shared gain = the power to be added. */
	wanted *= db_to_power(options->aux_level_db) - 1;
	gain = own > 0 ?
		       (copysign(sqrt(shared * shared + own * wanted), shared) -
			shared) /
			       own :
		       0;
	gain = fmin(fmax(gain, -1), 1);
	for (u32 i = 0; i < aux->bins; i++)
		aux->value[i] *= gain;
	return 0;
}
