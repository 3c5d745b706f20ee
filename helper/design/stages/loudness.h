/* SPDX-License-Identifier: GPL-2.0-or-later */
/* How loud a filter plays, by ITU-R BS.1770. */
#ifndef PINNA_DESIGN_STAGES_LOUDNESS_H
#define PINNA_DESIGN_STAGES_LOUDNESS_H

#include "signal/matrix.h"

/**
 * loudness_match() - make a filter as loud as the card's downmix
 * @matrix: the filter; all paths are scaled alike
 *
 * Return: 0 or a negative errno.
 */
int loudness_match(struct matrix *matrix);

/* Sets @gain to what makes a stereo filter as loud as the downmix. Likewise. */
int loudness_of_stereo(const struct matrix *matrix, double *gain);

/* Makes pink noise through a filter of one input as loud as it is in one ear without. Likewise. */
int loudness_match_speaker(struct matrix *matrix);

/* Turns a stereo filter down if pink noise would be louder through it than without it. */
int loudness_keep_to_stereo(struct matrix *matrix);

/* By how much more the front pair raises pink noise than a voice. Likewise. */
int loudness_spread(const struct matrix *matrix, double *spread_db);

#endif
