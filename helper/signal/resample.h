/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Changing the rate of signals and of filters. */
#ifndef PINNA_SIGNAL_RESAMPLE_H
#define PINNA_SIGNAL_RESAMPLE_H

#include "signal/matrix.h"

/**
 * struct signal - samples of one channel
 * @data: the samples
 * @frames: how many
 * @rate: in Hz
 */
struct signal {
	float *data;
	size_t frames;
	u32 rate;
};

/* How many frames at @to Hz last as long as @frames at @from Hz, rounded up. */
static inline u64 resample_length(u64 frames, u32 from, u32 to)
{
	return (frames * to + from - 1) / from;
}

/**
 * resample_signal() - convert a signal, keeping its level and its timing
 * @out: zeroed samples to fill, with their number and rate
 * @in: the signal
 *
 * Return: 0 or a negative errno.
 */
int resample_signal(const struct signal *out, const struct signal *in);

/**
 * resample_matrix() - convert a filter, keeping its gain
 * @matrix: the filter; its padding grows to hold the converter's ringing
 * @rate: in Hz; if the filter has it already, nothing changes
 *
 * Return: 0 or a negative errno.
 */
int resample_matrix(struct matrix *matrix, u32 rate);

#endif
