/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The low-frequency effects channel. */
#ifndef PINNA_DESIGN_STAGES_LFE_H
#define PINNA_DESIGN_STAGES_LFE_H

#include "signal/matrix.h"

/**
 * lfe_shape() - low-pass LFE, if there is one, and keep the rest in time with it
 * @matrix: the filter
 * @gain_db: of LFE
 *
 * Return: 0 or -ENOMEM.
 */
int lfe_shape(struct matrix *matrix, double gain_db);

#endif
