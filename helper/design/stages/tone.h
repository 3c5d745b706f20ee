/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * The overall tone. What all directions have in common (the ear canal, the
 * loudspeaker, the microphone) is no cue, and the listener's own ears and
 * headphones supply it again. Functions return 0 or a negative errno.
 */
#ifndef PINNA_DESIGN_STAGES_TONE_H
#define PINNA_DESIGN_STAGES_TONE_H

#include "signal/matrix.h"
#include "signal/spectrum.h"

/* Passes every path through the magnitudes in @gain, with minimum phase. */
int tone_shape(struct matrix *matrix, const struct spectrum *gain);

/* Divides every path by @diffuse, as far as that was measured or the ear begins. */
int tone_equalise(struct matrix *matrix, const struct spectrum *diffuse,
		  bool keep_ear_gain);

/* Divides every path by the shape of @magnitude from @low_hz up, by @max_change at most. */
int tone_invert(struct matrix *matrix, const struct spectrum *magnitude,
		double low_hz, double max_change);

/* Below @limit_hz, turns each equalised path into a plain delay. */
int tone_restore_bass(struct matrix *matrix, double limit_hz);

/* Takes out what is left of any large tilt in the mean of the speakers in use. */
int tone_balance(struct matrix *matrix);

/* Takes a little treble off a filter that is too bright to be matched in loudness. */
int tone_temper(struct matrix *matrix);

#endif
