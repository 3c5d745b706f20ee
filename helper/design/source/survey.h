/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What a source's data say about it, whatever its file claims. */
#ifndef PINNA_DESIGN_SOURCE_SURVEY_H
#define PINNA_DESIGN_SOURCE_SURVEY_H

#include "design/source/source.h"
#include "signal/spectrum.h"
#include "signal/vector.h"

/* The measurement nearest to the unit vector @target; LFE has no direction. */
u32 survey_nearest(const struct source *source, const struct vector *directions,
		   struct vector target);

/* Each measurement's direction, for survey_nearest(); to be freed, or NULL. */
struct vector *survey_directions(const struct source *source);

/* Whether next to nothing follows the direct sound. */
bool survey_is_anechoic(const struct source *source);

/**
 * survey_diffuse_field() - the response to sound from everywhere at once
 * @diffuse: zeroed; receives magnitudes, in third octaves
 * @source: a head, or speakers
 *
 * Return: 0 or a negative errno.
 */
int survey_diffuse_field(struct spectrum *diffuse, const struct source *source);

/* Whether @diffuse still has the resonance of an ear canal in it. */
bool survey_is_unequalised(const struct spectrum *diffuse);

/* The frequency under which @diffuse is no longer to be believed. */
double survey_bass_limit_hz(const struct spectrum *diffuse);

#endif
