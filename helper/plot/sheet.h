/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The picture of a filter that pinna show draws. */
#ifndef PINNA_PLOT_SHEET_H
#define PINNA_PLOT_SHEET_H

#include "design/loudspeakers/loudspeakers.h"
#include "design/metrics.h"
#include "design/source/speakers.h"

/**
 * struct sheet - what is in the picture
 * @title: any text
 * @subtitle: likewise
 * @layout: the speakers whose places are known
 * @matrix: the filter
 * @metrics: its figures
 * @drc: its compressor
 * @loudspeakers: what plays it, or NULL for headphones
 */
struct sheet {
	const char *title;
	const char *subtitle;
	const struct layout *layout;
	const struct matrix *matrix;
	const struct metrics *metrics;
	const struct pinna_drc *drc;
	const struct loudspeakers *loudspeakers;
};

/* Writes a PNG or an SVG, as @path ends. Returns 0 or a negative errno. */
int sheet_write(const struct sheet *sheet, const char *path);

#endif
