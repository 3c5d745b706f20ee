/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The directions of a fit, and an array's responses to them. */
#ifndef PINNA_DESIGN_FEED_FIELD_H
#define PINNA_DESIGN_FEED_FIELD_H

#include "design/source/source.h"
#include "signal/fit.h"
#include "signal/spectrum.h"
#include "signal/vector.h"

/**
 * struct field - where the sound of a fit comes from
 * @count: of directions
 * @direction: unit vectors
 * @index: of each among the array's measurements
 * @scale: the root of each one's weight; the weights add up to 1
 */
struct field {
	u32 count;
	struct vector direction[FIT_MAX_DIRECTIONS];
	u32 index[FIT_MAX_DIRECTIONS];
	double scale[FIT_MAX_DIRECTIONS];
};

/* Fills a zeroed @field from @array's grid, or evenly for NULL. Returns 0 or -ENOMEM. */
int field_choose(struct field *field, const struct source *array);

/* The mean time at which sound reaches a head's or an array's receivers. */
double field_arrival_s(const struct source *source);

/*
 * Finds the factor on @head's responses that @array imitates: 1, unless that would
 * take a dangerous gain; then the one that leaves the feed at its own level.
 * Returns 0 or -ENOMEM.
 */
int field_scale(double *scale, const struct source *array,
		const struct source *head);

/**
 * field_response() - a microphone's response, at any rate's frequencies
 * @response: overwritten, with time zero at @arrival_s
 * @array: the measurements
 * @index: which
 * @receiver: the microphone
 * @arrival_s: from field_arrival_s(); only the sound around it counts
 *
 * Return: 0 or -ENOMEM.
 */
int field_response(struct spectrum *response, const struct source *array,
		   u32 index, u32 receiver, double arrival_s);

#endif
