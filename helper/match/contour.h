/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * A magnitude response in decibels, on one logarithmic axis from 99 Hz to 20 kHz,
 * so that measurements at any rate can be compared and mixed. A plain mean over its
 * points is a mean over linear frequency weighted by 1/f.
 */
#ifndef PINNA_MATCH_CONTOUR_H
#define PINNA_MATCH_CONTOUR_H

#include "design/source/source.h"
#include "signal/spectrum.h"

#define CONTOUR_PER_OCTAVE 48
#define CONTOUR_POINTS 369

struct contour {
	float db[CONTOUR_POINTS];
};

/**
 * struct span - a band of the axis
 * @first: its first point
 * @end: the one after its last
 */
struct span {
	u32 first;
	u32 end;
};

/* The points from @low_hz to @high_hz, which are on the axis. */
struct span contour_span(double low_hz, double high_hz);

/* Where the ear's shape decides the sound: 1 to 15 kHz. */
struct span contour_cues(void);

/* Where it does not, so that levels can be compared: 200 Hz to 1 kHz. */
struct span contour_reference(void);

double contour_hz(u32 point);

/* Between points, a straight line; beyond the axis, the value at its end. */
double contour_at(const struct contour *contour, double hz);

/**
 * contour_of_spectrum() - smooth a response's power with a Gaussian
 * @contour: receives it; past half the rate it keeps its last value
 * @spectrum: the response; used up
 * @sigma_octaves: at most 1/6
 *
 * Return: 0 or -ENOMEM.
 */
int contour_of_spectrum(struct contour *contour, struct spectrum *spectrum,
			double sigma_octaves);

/* The same, of the mean power of all the measurements of one ear. */
int contour_of_source(struct contour *contour, const struct source *source,
		      u32 ear, double sigma_octaves);

double contour_mean(const struct contour *contour, struct span span);

/* The mean magnitude over linear frequency in the reference band, in decibels. */
double contour_level(const struct contour *contour);

void contour_shift(struct contour *contour, double db);

/* Adds @weight times @other. */
void contour_add(struct contour *sum, const struct contour *other,
		 double weight);

/* The root of the mean squared difference. */
double contour_distance(const struct contour *one, const struct contour *other,
			struct span span);

/* Pearson's coefficient; 0 if either is flat. */
double contour_correlation(const struct contour *one,
			   const struct contour *other, struct span span);

#endif
