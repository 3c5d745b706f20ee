/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The picture of an array's residual that pinna array design draws. */
#ifndef PINNA_PLOT_RESIDUAL_SHEET_H
#define PINNA_PLOT_RESIDUAL_SHEET_H

#include "design/feed/residual.h"

/* Writes a PNG or an SVG, as @path ends. Returns 0 or a negative errno. */
int residual_sheet_write(const struct residual *residual, const char *title,
			 const char *subtitle, const char *path);

#endif
