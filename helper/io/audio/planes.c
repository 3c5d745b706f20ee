// SPDX-License-Identifier: GPL-2.0-or-later
#include "base/alloc.h"
#include "base/error.h"
#include "base/file.h"
#include "design/source/source.h"
#include "io/audio/audio.h"
#include "io/audio/planes.h"

#define BLOCK_FRAMES 4096

static int open_planes(struct planes *audio, struct audio_reader *reader,
		       const char *path)
{
	int err = audio_reader_open_file(reader, path);

	if (err)
		return err;
	audio->rate = reader->info.samplerate;
	audio->channels = reader->info.channels;
	if (audio->rate < SOURCE_MIN_RATE || audio->rate > SOURCE_MAX_RATE)
		return failure(EINVAL, "%s: is at %u Hz; use %d to %d", path,
			       audio->rate, SOURCE_MIN_RATE, SOURCE_MAX_RATE);
	if (reader->frames > SOURCE_MAX_SAMPLES / audio->channels)
		return failure(
			EFBIG, "%s: is longer than the limit of %u s; cut it",
			path,
			SOURCE_MAX_SAMPLES / audio->channels / audio->rate);
	if (!reader->frames)
		return failure(
			ENODATA,
			"%s: is too short, or does not state its length; save it again as WAV",
			path);
	audio->frames = (u32)reader->frames;
	return 0;
}

int planes_read_shape(struct planes *audio, const char *path)
{
	struct audio_reader reader __free(audio_reader) = { 0 };

	return open_planes(audio, &reader, path);
}

int planes_read(struct planes *audio, const char *path)
{
	struct audio_reader reader __free(audio_reader) = { 0 };
	int err = open_planes(audio, &reader, path);

	if (err)
		return err;
	audio->samples =
		alloc_array(float, (size_t)audio->channels * audio->frames);
	if (!audio->samples)
		return -ENOMEM;
	return audio_reader_read_planes(&reader, audio->samples);
}

static int write_blocks(struct audio_writer *writer, const struct planes *audio)
{
	float *block __free(free) =
		alloc_array(float, (size_t)BLOCK_FRAMES * audio->channels);
	int err = block ? 0 : -ENOMEM;

	for (u32 at = 0; !err && at < audio->frames; at += BLOCK_FRAMES) {
		u32 frames = min_t(u32, BLOCK_FRAMES, audio->frames - at);
		float *next = block;

		for (u32 i = at; i < at + frames; i++)
			for (size_t plane = 0; plane < audio->channels; plane++)
				*next++ = audio->samples[plane * audio->frames +
							 i];
		err = audio_writer_write_float(writer, block, frames);
	}
	return err;
}

int planes_write(const struct planes *audio, const char *folder,
		 const char *name)
{
	const struct audio_format format = { audio->rate, audio->channels,
					     AUDIO_FLOAT, audio->frames };
	char *path __free(free) = alloc_printf("%s/%s", folder, name);
	struct audio_writer writer __free(audio_writer) = { 0 };
	int err = path ? file_make_folders(path, PLANES_FOLDER_MODE) : -ENOMEM;

	if (!err)
		err = audio_writer_open(&writer, path, &format);
	if (!err)
		err = write_blocks(&writer, audio);
	return err ? err : audio_writer_commit(&writer);
}
