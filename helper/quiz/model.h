/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * Predicts whether someone with a given head hears a sound in front or behind. It follows the
 * sagittal-plane model of Baumgartner, Majdak and Laback (JASA 136, 2014): the sound seems to come
 * from where, on its cone, the listener's own ears give the most similar rises of the spectrum.
 */
#ifndef PINNA_QUIZ_MODEL_H
#define PINNA_QUIZ_MODEL_H

#include "design/source/source.h"
#include "quiz/directions.h"
#include "signal/spectrum.h"

#define MODEL_RISES 27

/* Around a cone: from 30 degrees below the front, over the top, to 30 below the back. */
#define MODEL_PLACES 25

/* A power spectrum is kept in this many steps up to 24 kHz. */
#define MODEL_BINS 512

/* The power that reaches each ear from one direction. */
struct model_power {
	float bin[PINNA_EARS][MODEL_BINS];
};

/* The rise in dB from each auditory band to the next, or 0 where it falls. */
struct model_cues {
	float rise[PINNA_EARS][MODEL_RISES];
};

/* A head's powers and cues at each place. */
struct model_head {
	struct model_power power[QUIZ_CONES][MODEL_PLACES];
};

struct model_listener {
	struct model_cues cues[QUIZ_CONES][MODEL_PLACES];
};

/* The weights of the auditory bands, for spectra that are scaled in frequency. */
struct model_bands {
	float weight[MODEL_RISES + 1][MODEL_BINS];
};

void model_bands_init(struct model_bands *bands, double ear_scale);

/* Of the direct sound in two responses of @taps. These two return 0 or -ENOMEM. */
int model_power_of(struct model_power *power, const float *left,
		   const float *right, u32 taps, u32 rate);

/* Without what all of its directions have in common, which the listener is used to. */
int model_head_of(struct model_head *head, const struct source *source);

void model_cues_of(struct model_cues *cues, const struct model_power *power,
		   const struct model_bands *bands);
void model_listener_of(struct model_listener *listener,
		       const struct model_head *head,
		       const struct model_bands *bands);

/* The chance of a wrong answer, for a sound with @cues that is meant to come from @direction. */
double model_confusion(const struct model_listener *listener,
		       const struct model_cues *cues, u32 direction);

#endif
