// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * What the project reads of sound itself. libsndfile is not the project's, so it only ever
 * gets good files.
 */
#include <math.h>

#include "choice.h"
#include "dsp/filter.h"
#include "dsp/sample.h"
#include "io/audio/audio.h"
#include "io/source_file.h"

static SNDFILE *create(const char *path, int rate, int channels)
{
	SF_INFO info = { .samplerate = rate,
			 .channels = channels,
			 .format = SF_FORMAT_WAV | SF_FORMAT_FLOAT };
	SNDFILE *file = sf_open(path, SFM_WRITE, &info);

	require(file);
	return file;
}

/* The input takes the place of a good file of that @format, once that has been opened. */
static void peek_as(const struct input *input, int format)
{
	struct audio_reader reader __free(audio_reader) = { 0 };
	int channels = 1 + (int)(input->size % 12);
	u8 slot[PINNA_MAX_INPUTS];

	sf_close(create(input->path, 48000, channels));
	require(!audio_reader_open_file(&reader, input->path));
	put_file(input);
	reader.info.format = format;
	audio_reader_check_whole(&reader);
	audio_reader_order_is_unsure(&reader);
	if (audio_reader_slots(&reader, slot))
		return;
	for (int i = 0; i < channels; i++)
		require(slot[i] < PINNA_SLOT_SPEAKERS ||
			pinna_slot_is_stereo(slot[i]));
}

static void flac_tags(const struct input *input)
{
	peek_as(input, SF_FORMAT_FLAC);
}

static void opus_header(const struct input *input)
{
	peek_as(input, SF_FORMAT_OGG);
}

static void wav_chunks(const struct input *input)
{
	peek_as(input, SF_FORMAT_WAV);
}

/* A byte for the tracks and one for the rate, and then any floats at all. */
static void filter_tracks(const struct input *input)
{
	struct profile profile __free(profile) = { 0 };
	struct design_options options;
	float samples[1024];
	size_t count, tracks;
	SNDFILE *file;

	if (input->size < 2)
		return;
	tracks = 1 + input->data[0] % 32;
	count = min_t(size_t, (input->size - 2) / sizeof(float),
		      ARRAY_SIZE(samples));
	memcpy(samples, input->data + 2, count * sizeof(float));
	file = create(input->path, 1 + 1000 * input->data[1], (int)tracks);
	sf_writef_float(file, samples, (sf_count_t)(count / tracks));
	sf_close(file);
	design_options_init(&options);
	if (source_file_read(&profile, input->path, &options))
		return;
	for (size_t i = 0; i < source_samples(&profile.source.shape); i++)
		require(isfinite(profile.source.samples[i]));
}

/* The guard lets no more through in one call than it does frame by frame. */
static void bitstream(const struct input *input)
{
	struct pinna_bitstream whole = { 0 }, parts = { 0 };
	u32 frames = (u32)input->size / 4, played = 0;

	while (played < frames &&
	       pinna_bitstream_scan(&parts, input->data + (size_t)4 * played,
				    PINNA_FORMAT_S16, 2, 1))
		played++;
	require(pinna_bitstream_scan(&whole, input->data, PINNA_FORMAT_S16, 2,
				     frames) <= played);
}

static const struct parser parsers[] = {
	{ flac_tags, "sound" },	 { opus_header, "sound" },
	{ wav_chunks, "sound" }, { filter_tracks, "filter.wav" },
	{ bitstream, NULL },
};

int LLVMFuzzerTestOneInput(const u8 *data, size_t size)
{
	return run_one_of(parsers, ARRAY_SIZE(parsers), data, size);
}
