/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Audio files, through libsndfile. Functions return 0 or a negative errno. */
#ifndef PINNA_IO_AUDIO_AUDIO_H
#define PINNA_IO_AUDIO_AUDIO_H

#include <sndfile.h>

#include "base/output.h"
#include "dsp/sample.h"

/**
 * struct audio_reader - a file being read
 * @path: its name in messages; NULL until it is opened
 * @fd: its descriptor
 * @file: libsndfile's handle
 * @info: its rate, channels and format
 * @frames: its length, or 0 if that is not known
 * @position: frames read so far
 */
struct audio_reader {
	const char *path;
	int fd;
	SNDFILE *file;
	SF_INFO info;
	u64 frames;
	u64 position;
};

/* "-" is standard input. Fails with -EMEDIUMTYPE if the file is not audio. */
int audio_reader_open(struct audio_reader *reader, const char *path);

/* The same for a file that is read whole, which must be a regular one. */
int audio_reader_open_file(struct audio_reader *reader, const char *path);

/**
 * audio_reader_read() - read the next frames
 * @reader: the file
 * @samples: receives them, interleaved; full scale is 1, and integers are exact
 * @frames: how many; fewer come only at the end
 *
 * Return: the number read, or a negative errno if the file is damaged.
 */
int audio_reader_read(struct audio_reader *reader, double *samples, u32 frames);

/* Reads the rest, of known length, into [channels][frames] at @planes. */
int audio_reader_read_planes(struct audio_reader *reader, float *planes);

/* Fails for a WAV that is cut short, which libsndfile takes for a shorter one. */
int audio_reader_check_whole(const struct audio_reader *reader);

/* Finds each channel's &enum pinna_slot, by the file's map or else by count. */
int audio_reader_slots(const struct audio_reader *reader, u8 *slot);

/* Whether that is a guess: the file states no order, and has none by custom. */
bool audio_reader_order_is_unsure(const struct audio_reader *reader);

/* Its SF_FORMAT_WAV or the like. */
static inline int audio_reader_container(const struct audio_reader *reader)
{
	return reader->info.format & SF_FORMAT_TYPEMASK;
}

void audio_reader_release(struct audio_reader *reader);
DEFINE_FREE(audio_reader, struct audio_reader, audio_reader_release(&_T))

/* In the place of a number of bits. */
#define AUDIO_FLOAT 0

/**
 * struct audio_format - what to write
 * @rate: in Hz
 * @channels: how many
 * @bits: 16, 24, 32 or AUDIO_FLOAT
 * @frames: the length to expect, or 0; past 4 GiB a WAV must start as RF64
 */
struct audio_format {
	u32 rate;
	u32 channels;
	u32 bits;
	u64 frames;
};

/**
 * struct audio_writer - a file being written, whole or not at all
 * @output: the file
 * @file: libsndfile's handle
 * @bits: of a sample
 * @dither: for 16 bits
 */
struct audio_writer {
	struct output output;
	SNDFILE *file;
	u32 bits;
	struct pinna_dither dither;
};

/* FLAC if @path ends in .flac, or else WAV. */
int audio_writer_open(struct audio_writer *writer, const char *path,
		      const struct audio_format *format);

int audio_writer_write_float(struct audio_writer *writer, const float *samples,
			     u32 frames);

/**
 * audio_writer_write_q31() - write the engine's output as the card would pack it
 * @writer: a stereo file of integers
 * @samples: interleaved, Q31
 * @frames: at most PINNA_CHUNK_FRAMES
 * @skip_frames: how many of them only advance the dither
 *
 * Return: 0 or a negative errno.
 */
int audio_writer_write_q31(struct audio_writer *writer, const s32 *samples,
			   u32 frames, u32 skip_frames);

int audio_writer_commit(struct audio_writer *writer);

void audio_writer_release(struct audio_writer *writer);
DEFINE_FREE(audio_writer, struct audio_writer, audio_writer_release(&_T))

#endif
