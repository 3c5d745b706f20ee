/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * The inputs for two-channel programs. Each side of stereo is fed to some of the speakers
 * through a short filter, and so becomes a mix of their paths. Those filters are kept as a
 * matrix whose inputs are speakers, and whose two outputs are the sides and not the ears.
 *
 * Functions return 0 or a negative errno.
 */
#ifndef PINNA_DESIGN_STAGES_STEREO_H
#define PINNA_DESIGN_STAGES_STEREO_H

#include "signal/matrix.h"

/* Whether a filter with these @count inputs has the speakers for stereo, or for its @upmix. */
bool stereo_has_speakers(const u8 *slot, u32 count, bool upmix);

/* Fills zeroed @feeds: each side goes to its front speaker, or with @upmix all round. */
int stereo_route(struct matrix *feeds, u32 rate, bool upmix);

/* Equalises @feeds, so that through @speakers both the middle and the sides are nearly flat. */
int stereo_flatten(struct matrix *feeds, const struct matrix *speakers);

/* Fills a zeroed @pair with the first @taps of the two sides' paths, as inputs FL and FR. */
int stereo_mix(struct matrix *pair, const struct matrix *feeds,
	       const struct matrix *speakers, u32 taps);

/* Turns @count samples of two sides into their mean and half their difference; or back. */
void stereo_to_mid_side(float *left, float *right, size_t count);
void stereo_from_mid_side(float *mid, float *side, size_t count,
			  double mid_gain);

/* Puts @pair behind the inputs of @matrix as its stereo inputs, or with @alone in their place. */
int stereo_join(struct matrix *matrix, const struct matrix *pair, bool alone);

#endif
