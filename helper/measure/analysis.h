/* SPDX-License-Identifier: GPL-2.0-or-later */
/* From a recording to its responses, and a verdict on it. */
#ifndef PINNA_MEASURE_ANALYSIS_H
#define PINNA_MEASURE_ANALYSIS_H

#include "measure/recording.h"

/**
 * recording_analyse() - find the responses in a recording, and judge it
 * @analysis: zeroed; receives them, with the gain from @signal to the recording
 * @recording: at any rate
 * @signal: what was played, at any level
 * @plan: by whom
 *
 * Return: 0; -EBADMSG for any verdict but VERDICT_GOOD, with a message that has the
 * cause and the cure but not the take's name; or another negative errno.
 */
int recording_analyse(struct analysis *analysis,
		      const struct recording *recording,
		      const struct excitation *signal,
		      const struct recording_plan *plan);

#endif
