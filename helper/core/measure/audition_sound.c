// SPDX-License-Identifier: GPL-2.0-or-later
#include <math.h>

#include "base/alloc.h"
#include "base/error.h"
#include "core/measure/audition_sound.h"
#include "core/speaker_test.h"
#include "design/source/speakers.h"
#include "io/audio/audio.h"
#include "io/audio/voice.h"

#define EXCERPT_S 15

int programme_of_voices(struct programme *programme,
			const struct source *source, u32 rate)
{
	for (size_t i = 0; i < TEST_SPEAKERS; i++) {
		const struct test_speaker *speaker = &test_speakers[i];
		u32 channel = programme->channels;
		int err;

		if (!speaker->recording || speaker->slot > PINNA_SLOT_SR)
			continue;
		if (source->shape.kind != SOURCE_HEAD &&
		    slots_find(source->slot, source->shape.count,
			       speaker->slot) < 0)
			continue;
		programme->channels++;
		programme->slot[channel] = speaker->slot;
		programme->start[channel] = programme->frames;
		programme->track[channel].rate = rate;
		err = voice_make(&programme->track[channel],
				 speaker->recording);
		if (err)
			return err;
		programme->frames += programme->track[channel].frames;
	}
	return 0;
}

/* Converts one of the @channels in @samples, which have the length and rate of @shape. */
static int add_track(struct programme *programme, const double *samples,
		     struct signal shape, u32 channels, u32 rate)
{
	struct signal stored __free(signal) = shape;
	u32 channel = programme->channels++;
	struct signal *track = &programme->track[channel];

	programme->frames = resample_length(shape.frames, shape.rate, rate);
	*track = (struct signal){ alloc_array(float, programme->frames),
				  programme->frames, rate };
	stored.data = alloc_array(float, stored.frames);
	if (!track->data || !stored.data)
		return -ENOMEM;
	for (size_t i = 0; i < stored.frames; i++) {
		double sample = samples[i * channels + channel];

		stored.data[i] = isfinite(sample) ?
					 (float)clamp_t(double, sample, -1, 1) :
					 0;
	}
	return resample_signal(track, &stored);
}

int programme_of_file(struct programme *programme, const char *path, u32 rate)
{
	struct audio_reader reader __free(audio_reader) = { 0 };
	double *samples __free(free) = NULL;
	int got, err = audio_reader_open(&reader, path);
	struct signal shape = { .rate = reader.info.samplerate };
	u32 channels = reader.info.channels;

	if (!err)
		err = audio_reader_slots(&reader, programme->slot);
	if (err)
		return err;
	if (shape.rate < SOURCE_MIN_RATE || shape.rate > SOURCE_MAX_RATE)
		return failure(ERANGE, "%s: has a rate of %u Hz; resample it",
			       path, shape.rate);
	samples = alloc_zeroed((size_t)EXCERPT_S * shape.rate * channels,
			       sizeof(*samples));
	got = samples ? audio_reader_read(&reader, samples,
					  EXCERPT_S * shape.rate) :
			-ENOMEM;
	if (!got)
		return failure(ENODATA, "%s: holds no audio; check the file",
			       path);
	err = min_t(int, got, 0);
	shape.frames = got;
	while (!err && programme->channels < channels)
		err = add_track(programme, samples, shape, channels, rate);
	return err;
}

void programme_read(const struct programme *programme, double *samples,
		    size_t first, u32 frames)
{
	for (size_t frame = first; frame < first + frames; frame++)
		for (u32 i = 0; i < programme->channels; i++) {
			const struct signal *track = &programme->track[i];
			/* Before the start this wraps round, to past the end. */
			size_t at = frame - programme->start[i];

			*samples++ = at < track->frames ? track->data[at] : 0;
		}
}

void programme_release(struct programme *programme)
{
	for (u32 i = 0; i < programme->channels; i++)
		cleanup_signal(&programme->track[i]);
}
