/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Relaxed listening. Both do nothing at 0, and return 0 or a negative errno. */
#ifndef PINNA_DESIGN_STAGES_RELAX_H
#define PINNA_DESIGN_STAGES_RELAX_H

#include "signal/matrix.h"

/* Gives every path a low-pass that is 3 dB down at @hz. */
int relax_soften(struct matrix *matrix, u32 hz);

/* Lets @count ever fainter copies follow each speaker's direct sound. */
int relax_add_echoes(struct matrix *matrix, u32 count);

#endif
