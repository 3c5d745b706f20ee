/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Microphones on a rigid sphere, as a model of an array that nobody has measured. */
#ifndef PINNA_DESIGN_FEED_SPHERE_H
#define PINNA_DESIGN_FEED_SPHERE_H

#include "design/source/source.h"
#include "signal/vector.h"

/**
 * struct directions - unit vectors; a function that fills them takes them zeroed
 * @count: how many
 * @toward: each
 */
struct directions {
	u32 count;
	struct vector *toward;
};

DEFINE_FREE(directions, struct directions, free(_T.toward))

/* Spreads them evenly, in pairs of left and right. Returns 0 or -ENOMEM. */
int sphere_spread(struct directions *microphones, u32 count);

/*
 * The horizon, @step_deg apart, and unless @horizontal the rest of the sphere,
 * twice as far apart. Returns 0 or -ENOMEM.
 */
int sphere_grid(struct directions *waves, double step_deg, bool horizontal);

/**
 * sphere_responses() - the pressure at each microphone, for each plane wave
 * @source: zeroed; receives a receiver for each microphone
 * @microphones: where they are, seen from the centre
 * @waves: where those come from
 * @radius_m: of the sphere
 * @rate: in Hz
 *
 * The gain is relative to the free field, and falls to nothing in the top sixth
 * of the band. One delay, common to all, makes the responses causal.
 *
 * Return: 0 or a negative errno.
 */
int sphere_responses(struct source *source,
		     const struct directions *microphones,
		     const struct directions *waves, double radius_m, u32 rate);

#endif
