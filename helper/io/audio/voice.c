// SPDX-License-Identifier: GPL-2.0-or-later
#include <math.h>

#include "base/alloc.h"
#include "base/error.h"
#include "base/file.h"
#include "design/source/source.h"
#include "io/audio/audio.h"
#include "io/audio/voice.h"
#include "signal/samples.h"

#define PEAK 0.25F
#define MAX_RECORDING_S 10
#define NOISE_CORNER_HZ 2000
#define RUMBLE_CORNER_HZ 80

static int read_recording(struct signal *voice, const char *path)
{
	struct audio_reader reader __free(audio_reader) = { 0 };
	struct signal stored __free(signal) = { 0 };
	int err = audio_reader_open_file(&reader, path);

	if (err)
		return err;
	stored.rate = reader.info.samplerate;
	stored.frames = reader.frames;
	if (reader.info.channels != 1 || stored.rate < SOURCE_MIN_RATE ||
	    stored.rate > SOURCE_MAX_RATE ||
	    reader.frames > (u64)MAX_RECORDING_S * stored.rate)
		return failure(
			EINVAL,
			"%s: not a short mono recording; reinstall alsa-utils",
			path);
	voice->frames =
		resample_length(stored.frames, stored.rate, voice->rate);
	voice->data = alloc_array(float, voice->frames);
	stored.data = alloc_array(float, stored.frames);
	if (!voice->data || !stored.data)
		return -ENOMEM;
	err = audio_reader_read_planes(&reader, stored.data);
	return err ? err : resample_signal(voice, &stored);
}

/* One second of white noise through two low-pass poles, swelling and fading. */
static int make_noise(struct signal *voice, double corner_hz)
{
	double share = 1 - exp(-2 * M_PI * corner_hz / voice->rate);
	unsigned short seed[3] = { 1, 2, 3 };
	double first = 0, second = 0;

	voice->frames = voice->rate;
	voice->data = alloc_array(float, voice->frames);
	if (!voice->data)
		return -ENOMEM;
	for (u32 i = 0; i < voice->rate; i++) {
		double swell = sin(M_PI * i / voice->rate);

		first += share * (erand48(seed) - 0.5 - first);
		second += share * (first - second);
		voice->data[i] = (float)(second * swell * swell);
	}
	return 0;
}

static void set_peak(struct signal *voice)
{
	float peak = peak_of(voice->data, voice->frames);
	bool usable = peak > 0 && isfinite(peak);

	for (size_t i = 0; i < voice->frames; i++)
		voice->data[i] = usable ? voice->data[i] / peak * PEAK : 0;
}

int voice_make(struct signal *voice, const char *name)
{
	char *file __free(free) =
		name ? alloc_printf("sounds/alsa/%s.wav", name) : NULL;
	char *path __free(free) = file ? file_find_shared(file) : NULL;
	int err;

	if (path)
		err = read_recording(voice, path);
	else
		err = make_noise(voice,
				 name ? NOISE_CORNER_HZ : RUMBLE_CORNER_HZ);
	if (!err)
		set_peak(voice);
	return err;
}
