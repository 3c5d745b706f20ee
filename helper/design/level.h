/* SPDX-License-Identifier: GPL-2.0-or-later */
/* How loud a filter plays. */
#ifndef PINNA_DESIGN_LEVEL_H
#define PINNA_DESIGN_LEVEL_H

#include "design/matrix.h"

/**
 * level_match_downmix() - make the front pair as loud as in the card's downmix
 * @matrix: the filter; all paths are scaled alike
 *
 * Return: 0 or a negative errno.
 */
int level_match_downmix(struct matrix *matrix);

#endif
