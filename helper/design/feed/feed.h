/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Filters for feeds that are not speaker signals: arrays, and Ambisonics. */
#ifndef PINNA_DESIGN_FEED_FEED_H
#define PINNA_DESIGN_FEED_FEED_H

#include "design/motion/motion.h"
#include "design/profile/profile.h"

/**
 * feed_design() - fit a feed's channels to the profile's head
 * @matrix: zeroed; receives the finished filter, headphone correction included
 * @motion: points to NULL and receives the means to turn the head; or is NULL
 * @profile: one for which profile_feed_channels() is not 0
 * @rate: in Hz
 *
 * Return: 0 or a negative errno; the message lacks the source's name.
 */
int feed_design(struct matrix *matrix, struct motion **motion,
		const struct profile *profile, u32 rate);

/**
 * array_keep() - drop the least useful microphones, refitting after each
 * @profile: with a head and an array, whose receivers and channel list shrink
 * @count: how many stay, at least 1; if it has no more, nothing changes
 *
 * Return: 0 or a negative errno.
 */
int array_keep(struct profile *profile, u32 count);

#endif
