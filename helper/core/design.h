/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The one path from SOURCE and options to the engine's taps. */
#ifndef PINNA_CORE_DESIGN_H
#define PINNA_CORE_DESIGN_H

#include "core/library.h"
#include "core/output_mode.h"
#include "design/pipeline.h"
#include "design/source/pose.h"
#include "signal/quantise.h"

/**
 * struct design - a filter and what it was made from
 * @name: what the user calls the source
 * @library: the names, if the source could be one
 * @profile: the source, with the options in force
 * @mode: what the output asks for; the caller fills it in first, or leaves it zeroed
 * @played: @profile as that output gets it; it borrows everything
 * @scaled: what scaling the head of @played has made
 * @plain: that is plain stereo
 * @matrix: the taps
 * @filter: the quantised taps
 * @motion: moves the speakers, or NULL if they stay
 * @turned: the taps that design_turn() gave last
 */
struct design {
	const char *name;
	struct library library;
	struct profile profile;
	struct output_mode mode;
	struct profile played;
	float *scaled;
	bool plain;
	struct matrix matrix;
	struct pinna_filter filter;
	struct motion *motion;
	s32 *turned;
};

/**
 * design_make() - read a source and design a filter
 * @design: zeroed; receives both
 * @source: a file, a name, or NULL for the default head; with a slash it is
 *	never a name, so restoring does not depend on anyone's profiles
 * @options: from the command line; those given override a profile's
 * @target: what the filter is for
 *
 * Return: 0 or a negative errno.
 */
int design_make(struct design *design, const char *source,
		const struct design_options *options,
		const struct design_target *target);

/* Only the first half: gives a zeroed @design its name and its profile. */
int design_read(struct design *design, const char *source,
		const struct design_options *options);

/* Only the second half, for a @design that has those. */
int design_finish(struct design *design, const struct design_options *options,
		  const struct design_target *target);

/**
 * design_complete() - finish a profile that was made in memory, and prove that it loads
 * @profile: takes on @options and the files that they name
 * @name: for messages
 * @options: from the command line
 *
 * Return: 0 or a negative errno.
 */
int design_complete(struct profile *profile, const char *name,
		    const struct design_options *options);

/**
 * design_turn() - the first taps of the filter, for a turned head
 * @design: designed for a tracked target
 * @pose: of the head
 * @patch: receives taps that last until the next call
 *
 * Return: 0 or a negative errno.
 */
int design_turn(struct design *design, struct pose pose,
		struct pinna_patch *patch);

/* Whether the profile corrects headphones itself, so that an output's correction is left out. */
static inline bool design_has_own_correction(const struct design *design)
{
	return !design->plain &&
	       (design->profile.eq.count || design->profile.headphones.count);
}

/* Keeps a copy of @name. Returns 0 or -ENOMEM. */
int design_rename(struct design *design, const char *name);

/* Its name without any folders, as clean text; never empty, which would mean no filter. */
void design_short_name(char *name, size_t size, const struct design *design);

void design_release(struct design *design);
DEFINE_FREE(design, struct design, design_release(&_T))

#endif
