// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * A PCM without alsa-lib, whose own system calls would take injected faults, and
 * which the guests of tests/vector lack.
 */
#include <fcntl.h>
#include <limits.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <sound/asound.h>

#include "raw_pcm.h"

#define COUNT(array) (sizeof(array) / sizeof(*(array)))

static void choose(struct snd_pcm_hw_params *params, int name,
		   unsigned int value)
{
	struct snd_interval *range =
		&params->intervals[name - SNDRV_PCM_HW_PARAM_FIRST_INTERVAL];

	range->min = value;
	range->max = value;
}

int raw_pcm_open(const char *path, const struct raw_pcm_shape *shape)
{
	struct snd_pcm_hw_params params = { .rmask = UINT_MAX };
	int fd = open(path, O_RDWR | O_NONBLOCK);

	memset(params.masks, 0xff, sizeof(params.masks));
	params.masks[SNDRV_PCM_HW_PARAM_ACCESS].bits[0] =
		1U << SNDRV_PCM_ACCESS_RW_INTERLEAVED;
	params.masks[SNDRV_PCM_HW_PARAM_FORMAT].bits[0] =
		1U << SNDRV_PCM_FORMAT_S32_LE;
	for (size_t i = 0; i < COUNT(params.intervals); i++)
		params.intervals[i].max = UINT_MAX;
	choose(&params, SNDRV_PCM_HW_PARAM_CHANNELS, shape->channels);
	choose(&params, SNDRV_PCM_HW_PARAM_PERIOD_SIZE, shape->period_frames);
	choose(&params, SNDRV_PCM_HW_PARAM_PERIODS, shape->periods);

	if (fd < 0 || (!ioctl(fd, SNDRV_PCM_IOCTL_HW_PARAMS, &params) &&
		       !ioctl(fd, SNDRV_PCM_IOCTL_PREPARE)))
		return fd;
	close(fd);
	return -1;
}
