/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The panels that show a filter. Those that return int give 0 or -ENOMEM. */
#ifndef PINNA_PLOT_PANELS_H
#define PINNA_PLOT_PANELS_H

#include <math.h>

#include "design/loudspeakers/loudspeakers.h"
#include "design/metrics.h"
#include "design/source/speakers.h"
#include "plot/chart.h"

/* The colour that a speaker has in every panel. */
u32 panel_colour(u8 slot);

/* The speakers around the head, from above. */
void panel_speakers(cairo_t *cr, struct box box, const struct layout *layout);

/* The first milliseconds of each input, at both ears. */
void panel_impulses(cairo_t *cr, struct box box, const struct matrix *matrix,
		    const struct metrics *metrics, bool loudspeakers);

/* The energy that is still to come, over the whole length. */
void panel_decay(cairo_t *cr, struct box box, const struct matrix *matrix);

/* Every input's gain to @ear, in a @chart of which only @cr and @box are set. */
int panel_magnitudes(struct chart *chart, const struct matrix *matrix,
		     const struct metrics *metrics, u32 ear, bool loudspeakers);

/* Marks where @ear's bands are split, in a @chart that shows its gains. */
void panel_splits(const struct chart *chart, const struct pinna_drc *drc,
		  u32 ear);

/* For loudspeakers: separation by frequency and by head angle, and the notches. */
void panel_separation(cairo_t *cr, struct box box,
		      const struct separation *separation);
void panel_turns(cairo_t *cr, struct box box,
		 const struct separation *separation);
void panel_notches(cairo_t *cr, struct box box, const struct loudspeakers *plan,
		   const struct matrix *matrix);

#endif
