/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The direct sound of a response, apart from its reflections. */
#ifndef PINNA_MATCH_DIRECT_H
#define PINNA_MATCH_DIRECT_H

#include "match/contour.h"

/**
 * struct direct - 8 ms of a response, from at most 2 ms before its onset
 * @start: where they begin in it
 * @count: how many frames; fewer if the response ends sooner
 * @taps: those frames; the last 2 ms fade out
 * @spectrum: their transform, with room for as much again
 */
struct direct {
	u32 start;
	u32 count;
	float *taps;
	struct spectrum spectrum;
};

/* Fills a zeroed @direct. Returns 0 or -ENOMEM. */
int direct_cut(struct direct *direct, const float *response, u32 taps,
	       u32 rate);

/* As contour_of_spectrum(), for the direct sound of @response. */
int direct_contour(struct contour *contour, const float *response, u32 taps,
		   u32 rate, double sigma_octaves);

void direct_release(struct direct *direct);
DEFINE_FREE(direct, struct direct, direct_release(&_T))

#endif
