/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Other programs' filter WAVs. Functions return 0 or a negative errno. */
#ifndef PINNA_IO_WAV_FILTER_WAV_H
#define PINNA_IO_WAV_FILTER_WAV_H

#include "design/source/source.h"
#include "io/audio/audio.h"
#include "signal/matrix.h"

/**
 * filter_wav_read() - read the speakers of a filter WAV
 * @source: zeroed; receives those that are not silent
 * @reader: the file
 * @map: a format's name or a list of tracks; NULL to go by the data
 *
 * Return: 0 or a negative errno.
 */
int filter_wav_read(struct source *source, struct audio_reader *reader,
		    const char *map);

/* Writes the 14 tracks of a @matrix that has all of 7.1. */
int filter_wav_write_hesuvi(const char *path, const struct matrix *matrix,
			    const struct origin *origin);

#endif
