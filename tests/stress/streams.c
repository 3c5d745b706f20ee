// SPDX-License-Identifier: GPL-2.0-or-later
/* Programs that do everything to their streams and controls, in any order. */
#include <pthread.h>
#include <sys/ioctl.h>

#include "stress.h"

#define MAX_FRAMES 2048

/* The ioctls without an argument, from HW_FREE to XRUN. */
#define BARE_IOCTLS                                                    \
	HW_FREE, _IO('A', 0x22), _IO('A', 0x40), _IO('A', 0x41),       \
		_IO('A', 0x42), _IO('A', 0x43), DRAIN, _IO('A', 0x47), \
		_IO('A', 0x48)

static int32_t samples[MAX_FRAMES * PINNA_MAX_INPUTS];

/*
 * Keeps HW_FREE out of a transfer. With any driver, ALSA's core warns under CONFIG_SND_DEBUG
 * if the buffer goes between its own two checks of the stream.
 */
static pthread_mutex_t buffer_lock = PTHREAD_MUTEX_INITIALIZER;

snd_pcm_t *stream_open_any(const char *device, snd_pcm_stream_t direction,
			   unsigned int rate)
{
	bool plays = direction == SND_PCM_STREAM_PLAYBACK;
	snd_pcm_uframes_t period = PICK(32, 441, 1024, 4096);
	unsigned int channels = PICK(1, 2, 2, 6, 8, 64), periods = 2 + below(8);
	snd_pcm_hw_params_t *params;
	snd_pcm_t *pcm;

	if (snd_pcm_open(&pcm, device, direction, SND_PCM_NONBLOCK))
		return NULL;
	snd_pcm_hw_params_alloca(&params);
	snd_pcm_hw_params_any(pcm, params);
	snd_pcm_hw_params_set_access(pcm, params,
				     SND_PCM_ACCESS_RW_INTERLEAVED);
	snd_pcm_hw_params_set_format(pcm, params,
				     plays ? PICK(SND_PCM_FORMAT_S16_LE,
						  SND_PCM_FORMAT_S24_3LE,
						  SND_PCM_FORMAT_S32_LE) :
					     SND_PCM_FORMAT_S32_LE);
	snd_pcm_hw_params_set_rate_near(pcm, params, &rate, NULL);
	snd_pcm_hw_params_set_channels_near(pcm, params, &channels);
	snd_pcm_hw_params_set_period_size_near(pcm, params, &period, NULL);
	snd_pcm_hw_params_set_periods_near(pcm, params, &periods, NULL);
	if (!snd_pcm_hw_params(pcm, params))
		return pcm;
	snd_pcm_close(pcm);
	return NULL;
}

static void transfer(snd_pcm_t *pcm)
{
	long frames = 1 + below(MAX_FRAMES);

	if (snd_pcm_stream(pcm) == SND_PCM_STREAM_PLAYBACK) {
		snd_pcm_writei(pcm, samples, frames);
		return;
	}
	frames = snd_pcm_readi(pcm, samples, frames);
	for (long i = 0; i < frames * PINNA_EARS; i++)
		if (labs(samples[i]) > (long)CEILING)
			_exit(EXIT_TOO_LOUD);
}

static void act(snd_pcm_t *pcm)
{
	snd_pcm_sframes_t delay;

	switch (below(24)) {
	case 0:
		snd_pcm_pause(pcm, below(2));
		break;
	case 1:
		snd_pcm_drain(pcm);
		break;
	case 2:
		snd_pcm_rewind(pcm, below(MAX_FRAMES));
		break;
	case 3:
		snd_pcm_forward(pcm, below(MAX_FRAMES));
		break;
	case 4:
		snd_pcm_delay(pcm, &delay);
		break;
	case 5 ... 8:
		if (snd_pcm_state(pcm) != SND_PCM_STATE_RUNNING)
			snd_pcm_prepare(pcm);
		break;
	default:
		pthread_mutex_lock(&buffer_lock);
		transfer(pcm);
		pthread_mutex_unlock(&buffer_lock);
		snd_pcm_wait(pcm, (int)below(30));
	}
}

/* A second thread, behind alsa-lib's back. */
static void *meddle(void *fd)
{
	for (int i = 0; i < 4; i++) {
		unsigned long request = PICK(BARE_IOCTLS);

		usleep(below(100000));
		if (request == HW_FREE)
			pthread_mutex_lock(&buffer_lock);
		ioctl(*(int *)fd, request, 0);
		if (request == HW_FREE)
			pthread_mutex_unlock(&buffer_lock);
	}
	return NULL;
}

static void abuse(const char *device, snd_pcm_stream_t direction)
{
	snd_pcm_t *pcm = stream_open_any(device, direction, RATE);
	bool meddles = !below(3);
	struct pollfd poller;
	pthread_t meddler;

	if (!pcm)
		return;
	snd_pcm_poll_descriptors(pcm, &poller, 1);
	meddles = meddles &&
		  !pthread_create(&meddler, NULL, meddle, &poller.fd);
	for (long steps = below(80); steps; steps--)
		act(pcm);
	if (meddles)
		pthread_join(meddler, NULL);
	snd_pcm_close(pcm);
}

void abuse_player(void)
{
	for (size_t i = samples[0] ? sizeof(samples) : 0;
	     i < sizeof(samples) / sizeof(*samples); i++)
		samples[i] = (int32_t)(random() << 1 | 1);
	abuse(below(5) ? any_card() : "hw:Pinna,1", SND_PCM_STREAM_PLAYBACK);
}

void abuse_recorder(void)
{
	abuse(any_card(), SND_PCM_STREAM_CAPTURE);
}

/* Controls are numbered from 1; the channel maps are among them. */
void abuse_controls(void)
{
	snd_ctl_elem_value_t *value;
	snd_ctl_t *ctl;

	if (snd_ctl_open(&ctl, any_card(), 0))
		return;
	snd_ctl_elem_value_alloca(&value);
	for (int i = 0; i < 10; i++) {
		snd_ctl_elem_value_set_numid(value, 1 + below(24));
		for (int channel = 0; channel < 8; channel++)
			snd_ctl_elem_value_set_integer(
				value, channel,
				PICK(0, 1, 1, 3 + channel, 120, 180, 1005000,
				     -1, random()));
		snd_ctl_elem_write(ctl, value);
	}
	snd_ctl_close(ctl);
}
