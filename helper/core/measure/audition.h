/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Hearing a profile against the plain downmix, through the engine but with no card. */
#ifndef PINNA_CORE_MEASURE_AUDITION_H
#define PINNA_CORE_MEASURE_AUDITION_H

#include "card/float_pcm.h"
#include "design/profile/profile.h"

/**
 * struct audition_setup - what to play, and where
 * @device: the headphones
 * @file: a sound whose start is played, or NULL for each speaker's name
 * @level_db: the peak at first, under full scale
 * @max_level_db: the most that the listener can raise it to
 */
struct audition_setup {
	struct float_pcm_setup device;
	const char *file;
	double level_db;
	double max_level_db;
};

/* Fails if @file, which may be NULL, would not serve. */
int audition_check_file(const char *file);

/**
 * audition_run() - play either version as often as asked, until the listener decides
 * @accepted: receives whether the profile is to be kept
 * @profile: with a source
 * @setup: the rest
 *
 * It needs a front end that can ask.
 *
 * Return: 0, -ECANCELED if the listener stopped, or another negative errno.
 */
int audition_run(bool *accepted, const struct profile *profile,
		 const struct audition_setup *setup);

#endif
