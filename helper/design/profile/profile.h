/* SPDX-License-Identifier: GPL-2.0-or-later */
/* A profile: all that is needed to design a filter at any rate. */
#ifndef PINNA_DESIGN_PROFILE_PROFILE_H
#define PINNA_DESIGN_PROFILE_PROFILE_H

#include "design/eq/eq.h"
#include "design/profile/options.h"
#include "design/source/array.h"
#include "design/source/scale.h"
#include "design/source/speakers.h"

/**
 * struct profile - a source and what to do with it
 * @source: the measurements
 * @array: the microphones whose feed is played, if any
 * @loudspeakers: FL and FR as measured at the ears, if they are what plays
 * @headphones: the inverse of measured headphones
 * @eq: the user's own correction
 * @options: the choices
 */
struct profile {
	struct source source;
	struct array array;
	struct source loudspeakers;
	struct eq headphones;
	struct eq eq;
	struct design_options options;
};

static inline void profile_release(struct profile *profile)
{
	source_release(&profile->source);
	source_release(&profile->array.source);
	source_release(&profile->loudspeakers);
	eq_release(&profile->headphones);
	eq_release(&profile->eq);
}

/* The channels of the feed that it plays, or 0 for speakers. A --layout overrides an array. */
static inline u32 profile_feed_channels(const struct profile *profile)
{
	u32 order = layout_ambix_order(profile->options.layout);

	if (order)
		return (order + 1) * (order + 1);
	return profile->options.layout == LAYOUT_AUTO ?
		       profile->array.channels :
		       0;
}

/*
 * The inverse of measured headphones takes the ear's own gain out. So the source
 * must keep it, and only its loudspeaker's lower range is evened out.
 */
static inline bool profile_keeps_ear_gain(const struct profile *profile)
{
	return profile->headphones.count &&
	       profile->options.equalise == EQUALISE_AUTO;
}

static inline bool profile_has_loudspeakers(const struct profile *profile)
{
	double deg[2];

	return profile->loudspeakers.shape.count ||
	       loudspeakers_angles(profile->options.speakers.angles, deg);
}

/* Larger ears than the default head's suit most people; see docs/reference/sound.md. */
#define DEFAULT_HEAD_EAR_SCALE 0.875

/* The factor on the head's frequencies. Unasked, only virtual speakers on headphones get one. */
static inline double profile_ear_scale(const struct profile *profile)
{
	const struct design_options *options = &profile->options;

	if (!profile->source.origin.is_default || options->raw ||
	    design_options_name_given(options, "ear-scale") ||
	    profile_feed_channels(profile) || profile_has_loudspeakers(profile))
		return options->ear_scale;
	return DEFAULT_HEAD_EAR_SCALE;
}

static inline struct head_fit profile_fit(const struct profile *profile)
{
	return (struct head_fit){ profile_ear_scale(profile),
				  profile->options.back_scale,
				  profile->options.head_width };
}

/* Folds both corrections into every path. Returns 0 or a negative errno. */
static inline int profile_correct(const struct profile *profile,
				  struct matrix *matrix)
{
	int err = eq_apply(matrix, &profile->headphones);

	return err ? err : eq_apply(matrix, &profile->eq);
}

DEFINE_FREE(profile, struct profile, profile_release(&_T))

#endif
