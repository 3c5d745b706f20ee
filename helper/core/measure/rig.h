/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The devices of a measurement at work. Functions return 0 or a negative errno. */
#ifndef PINNA_CORE_MEASURE_RIG_H
#define PINNA_CORE_MEASURE_RIG_H

#include "card/float_pcm.h"
#include "measure/plan.h"

/* Where the level check begins, and the least that it ever chooses. */
#define RIG_START_DB (-50)

/**
 * struct rig - something that plays, and the microphones
 * @out: the loudspeakers or the headphones
 * @in: the microphones
 * @mic_channel: of each ear in @in, from 0
 * @max_level_db: the cap
 * @level_db: the peak of what is played, under full scale; the cap comes first
 */
struct rig {
	struct float_pcm out;
	struct float_pcm in;
	u32 mic_channel[PINNA_EARS];
	double max_level_db;
	double level_db;
};

/**
 * rig_take() - play, record and analyse a step; lost samples make it start over
 * @rig: with both devices open
 * @analysis: receives the analysis in place of what it held
 * @recording: likewise
 * @step: what to play
 * @signal: with what
 *
 * Return: 0, -EBADMSG for a bad take, -EPIPE if samples were lost time after
 * time, or another negative errno.
 */
int rig_take(const struct rig *rig, struct analysis *analysis,
	     struct recording *recording, const struct step *step,
	     const struct excitation *signal);

/**
 * rig_find_level() - rise from a whisper until the microphones hear enough
 * @rig: receives the level
 * @step: what to play
 * @spec: the signal that the level is for
 * @wanted_db: the level of earlier takes, to be reached if it is safe; or NAN
 *
 * Return: as rig_take().
 */
int rig_find_level(struct rig *rig, const struct step *step,
		   const struct excitation_spec *spec, double wanted_db);

void rig_close(struct rig *rig);
DEFINE_FREE(rig, struct rig, rig_close(&_T))

#endif
