/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * A filter as a float WAV: track 2i + e leads from input i to ear e. Its comment
 * marks it, and names the inputs and the length:
 *
 *	Pinna matrix 1: 512 taps: FL FR FC LFE SL SR
 */
#ifndef PINNA_IO_WAV_MATRIX_WAV_H
#define PINNA_IO_WAV_MATRIX_WAV_H

#include "design/source/source.h"
#include "dsp/filter.h"
#include "io/audio/audio.h"

/* Writes the exact value of every tap. Returns 0 or a negative errno. */
int matrix_wav_write(const char *path, const struct pinna_filter *filter,
		     u32 rate, const struct origin *origin);

bool matrix_wav_is_marked(const struct audio_reader *reader);

/* Reads a marked file into a zeroed source. Returns 0 or a negative errno. */
int matrix_wav_read(struct source *source, struct audio_reader *reader);

/* Any filter WAV keeps its origin in its title and copyright strings. */
void wav_write_origin(struct audio_writer *writer, const struct origin *origin);
void wav_read_origin(struct origin *origin, const struct audio_reader *reader);

#endif
