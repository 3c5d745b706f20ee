// SPDX-License-Identifier: GPL-2.0-or-later
/* Playing and recording, for the selftests. */
#include "guest.h"

#define STEADY_FRAMES 2000
#define COUNT_STEP (1 << 16)

static void pcm_set_thresholds(snd_pcm_t *pcm, bool never_stop)
{
	snd_pcm_sw_params_t *sw;
	snd_pcm_uframes_t never;

	snd_pcm_sw_params_alloca(&sw);
	MUST(snd_pcm_sw_params_current(pcm, sw));
	MUST(snd_pcm_sw_params_get_boundary(sw, &never));
	MUST(snd_pcm_sw_params_set_start_threshold(pcm, sw, never));
	if (never_stop)
		MUST(snd_pcm_sw_params_set_stop_threshold(pcm, sw, never));
	MUST(snd_pcm_sw_params(pcm, sw));
}

snd_pcm_t *pcm_open(snd_pcm_stream_t stream, int channels, long period,
		    long ring)
{
	snd_pcm_hw_params_t *hw;
	snd_pcm_t *pcm;

	snd_pcm_hw_params_alloca(&hw);
	MUST(snd_pcm_open(&pcm, card_device(), stream, 0));
	MUST(snd_pcm_hw_params_any(pcm, hw));
	MUST(snd_pcm_hw_params_set_access(pcm, hw,
					  SND_PCM_ACCESS_MMAP_INTERLEAVED));
	MUST(snd_pcm_hw_params_set_format(pcm, hw, SND_PCM_FORMAT_S32_LE));
	MUST(snd_pcm_hw_params_set_channels(pcm, hw, channels));
	MUST(snd_pcm_hw_params_set_period_size(pcm, hw, period, 0));
	MUST(snd_pcm_hw_params_set_buffer_size(pcm, hw, ring));
	MUST(snd_pcm_hw_params(pcm, hw));
	pcm_set_thresholds(pcm, false);
	return pcm;
}

snd_pcm_t *player_open(int channels)
{
	return pcm_open(SND_PCM_STREAM_PLAYBACK, channels, PERIOD,
			channels > 8 ? RING / 8 :
			channels > 2 ? RING / 4 :
				       RING);
}

void player_never_stop(snd_pcm_t *pcm)
{
	pcm_set_thresholds(pcm, true);
}

void player_drain(snd_pcm_t *pcm)
{
	MUST(snd_pcm_drain(pcm));
}

void pcm_wait_state(snd_pcm_t *pcm, snd_pcm_state_t state)
{
	while (snd_pcm_state(pcm) != state)
		usleep(10000);
}

int32_t count_sample(long frame)
{
	return (1 + frame % 8191) * COUNT_STEP;
}

void player_count(snd_pcm_t *pcm, long first, long frames)
{
	struct frame *data = calloc(frames, sizeof(*data));

	for (long i = 0; i < frames; i++) {
		data[i].ear[0] = count_sample(first + i);
		data[i].ear[1] = -data[i].ear[0];
	}
	MUST(snd_pcm_mmap_writei(pcm, data, frames));
	free(data);
}

snd_pcm_t *recorder_start(void)
{
	snd_pcm_t *pcm =
		pcm_open(SND_PCM_STREAM_CAPTURE, PINNA_EARS, PERIOD, RING);

	MUST(snd_pcm_start(pcm));
	return pcm;
}

bool sample_near(long a, long b)
{
	return labs(a - b) < 1 << 12;
}

static bool frame_is_silent(const struct frame *frame)
{
	return sample_near(frame->ear[0], 0) && sample_near(frame->ear[1], 0);
}

struct take recorder_finish(snd_pcm_t *pcm, long tail_frames)
{
	struct take take = {};

	/* No filter of these tests has a longer latency. */
	card_wait_frames(tail_frames + 2L * PINNA_DEFAULT_BLOCK);
	take.count = MUST(snd_pcm_avail(pcm));
	take.frames = calloc(take.count, sizeof(*take.frames));
	MUST(snd_pcm_mmap_readi(pcm, take.frames, take.count));
	snd_pcm_close(pcm);

	while (take.onset < take.count &&
	       frame_is_silent(&take.frames[take.onset]))
		take.onset++;
	take.end = take.count;
	while (take.end > take.onset &&
	       frame_is_silent(&take.frames[take.end - 1]))
		take.end--;
	return take;
}

struct frame play_steady(snd_pcm_t *pcm, const int32_t *values, int channels)
{
	int32_t *data = calloc(STEADY_FRAMES, channels * sizeof(*data));
	snd_pcm_t *recorder = recorder_start();
	struct frame middle = {};
	struct take take;

	for (int i = 0; i < STEADY_FRAMES * channels; i++)
		data[i] = values[i % channels];
	MUST(snd_pcm_prepare(pcm));
	MUST(snd_pcm_mmap_writei(pcm, data, STEADY_FRAMES));
	player_drain(pcm);
	take = recorder_finish(recorder, 0);
	if (take.onset < take.count)
		middle = take.frames[(take.onset + take.end) / 2];
	free(take.frames);
	free(data);
	return middle;
}

long take_counts(const struct take *take, long at, long first)
{
	long n = 0;

	while (at + n < take->count &&
	       labs((long)take->frames[at + n].ear[0] -
		    count_sample(first + n)) < COUNT_STEP / 2)
		n++;
	return n;
}

bool card_plays_every_frame(void)
{
	snd_pcm_t *player, *recorder;
	struct take take;

	card_reset();
	player = player_open(2);
	recorder = recorder_start();
	player_count(player, 0, PERIOD);
	player_drain(player);
	snd_pcm_close(player);
	take = recorder_finish(recorder, 0);
	return take_counts(&take, take.onset, 0) == PERIOD;
}

long pcm_delay(snd_pcm_t *pcm)
{
	snd_pcm_sframes_t delay;

	MUST(snd_pcm_delay(pcm, &delay));
	return delay;
}

long now_frames(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);
	return now.tv_sec * RATE + now.tv_nsec * RATE / 1000000000;
}
