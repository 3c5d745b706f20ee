/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Speech that is louder without being more reverberant. */
#ifndef PINNA_DESIGN_STAGES_DIALOGUE_H
#define PINNA_DESIGN_STAGES_DIALOGUE_H

#include "signal/matrix.h"

/**
 * dialogue_shape() - change the centre's level, and shorten it if that is high
 * @matrix: a finished filter; only the centre's paths change, if it has one
 * @gain_db: the change; 0 does nothing
 *
 * Return: 0 or a negative errno.
 */
int dialogue_shape(struct matrix *matrix, double gain_db);

/* The same for what the two sides of a stereo @pair have in common. */
int dialogue_shape_stereo(struct matrix *pair, double gain_db);

#endif
