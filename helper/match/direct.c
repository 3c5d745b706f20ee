// SPDX-License-Identifier: GPL-2.0-or-later
#include "base/alloc.h"
#include "match/direct.h"
#include "signal/samples.h"

#define LENGTH_MS 8
#define EDGE_MS 2

int direct_cut(struct direct *direct, const float *response, u32 taps, u32 rate)
{
	u32 length = rate * LENGTH_MS / 1000, edge = rate * EDGE_MS / 1000;
	u32 onset = onset_of(response, taps);

	direct->start = onset > edge ? onset - edge : 0;
	direct->count = min_t(u32, length, taps - direct->start);
	direct->taps = alloc_array(float, length);
	if (!direct->taps)
		return -ENOMEM;
	memcpy(direct->taps, response + direct->start,
	       direct->count * sizeof(float));
	fade_out(direct->taps + length - edge, edge);
	return spectrum_transform(&direct->spectrum, direct->taps, length,
				  spectrum_size_for(2ULL * length), rate);
}

int direct_contour(struct contour *contour, const float *response, u32 taps,
		   u32 rate, double sigma_octaves)
{
	struct direct direct __free(direct) = { 0 };
	int err = direct_cut(&direct, response, taps, rate);

	return err ? err :
		     contour_of_spectrum(contour, &direct.spectrum,
					 sigma_octaves);
}

void direct_release(struct direct *direct)
{
	free(direct->taps);
	spectrum_release(&direct->spectrum);
}
