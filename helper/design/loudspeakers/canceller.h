/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * Crosstalk cancellation. With G the paths from loudspeakers to ears, h what the ears
 * should hear and p a plain panning, the loudspeakers get the x that minimises
 * |Gx - h|^2 + beta |x - p|^2. So what cannot be cancelled is panned, and not lost.
 * Functions that return int give 0 or a negative errno.
 */
#ifndef PINNA_DESIGN_LOUDSPEAKERS_CANCELLER_H
#define PINNA_DESIGN_LOUDSPEAKERS_CANCELLER_H

#include "signal/matrix.h"
#include "signal/spectrum.h"

/* The band in which separation and levels are judged. */
#define CANCELLER_LOW_HZ 300
#define CANCELLER_HIGH_HZ 8000

/* A spectrum for each ear, or for each loudspeaker. */
struct duo {
	struct spectrum side[PINNA_EARS];
};

/**
 * struct canceller - an inverse of G
 * @rate: in Hz
 * @size: of its transforms
 * @from: G, by loudspeaker
 * @boost: the most that any path may gain, as a factor
 * @bass_hz: below this G is taken to be a plain delay; 0 if it is believed
 * @arrival: the frame at which G begins, for that
 * @beta: by bin
 * @raise: by bin, the factor on @beta that canceller_limit() has asked for
 */
struct canceller {
	u32 rate;
	u32 size;
	struct duo from[PINNA_EARS];
	double boost;
	double bass_hz;
	double arrival;
	double *beta;
	double *raise;
};

/* Both paths of @input, moved earlier by @early frames. @duo is zeroed. */
int duo_of(struct duo *duo, const struct matrix *matrix, u32 input, u32 size,
	   double early);
void duo_release(struct duo *duo);
DEFINE_FREE(duo, struct duo, duo_release(&_T))

/* For a zeroed @canceller with @size and @boost set; @early is as for duo_of(). */
int canceller_init(struct canceller *canceller, const struct matrix *paths,
		   double early);

/* Shows it each target in turn, and then settles on a beta that limits them all. */
void canceller_limit(struct canceller *canceller, const struct duo *target,
		     const double pan[PINNA_EARS]);
int canceller_settle(struct canceller *canceller);

/* Turns what the ears should hear into what the loudspeakers play. @pan may be zero. */
void canceller_solve(const struct canceller *canceller, struct duo *duo,
		     const double pan[PINNA_EARS]);

/* Delays @gain by @delay frames, and adds @count taps of it, with soft ends, to @sum. */
int canceller_add_taps(float *sum, u32 count, const struct spectrum *gain,
		       double delay, u32 rate);

/* How long before its main tap a filter starts, and how long it rings after. */
#define CANCELLER_DELAY_S 0.003
#define CANCELLER_RING_S 0.012

void canceller_release(struct canceller *canceller);

#endif
