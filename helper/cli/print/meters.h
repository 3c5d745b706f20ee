/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The picture of pinna status --watch. It depends on nothing but its arguments. */
#ifndef PINNA_CLI_PRINT_METERS_H
#define PINNA_CLI_PRINT_METERS_H

#include <stdio.h>

#include "base/types.h"

/**
 * struct meters_view - where and how to draw
 * @title: the card's name
 * @columns: no line has more characters
 * @rows: there are no more lines; the least important are left out
 * @speakers: a bit for each slot to show, besides those of status_speakers()
 * @unicode: whether block characters may be used
 * @colour: whether colours may be
 * @line_break: what stands between two lines
 */
struct meters_view {
	const char *title;
	u32 columns;
	u32 rows;
	u64 speakers;
	bool unicode;
	bool colour;
	const char *line_break;
};

void meters_draw(FILE *out, const struct pinna_status *status,
		 const struct meters_view *view);

#endif
