// SPDX-License-Identifier: GPL-2.0-or-later
/* Setting hardware up and routing to it, for the selftests. */
#include "guest.h"

int hardware_configure(snd_pcm_t *pcm, snd_pcm_format_t format, int channels,
		       long rate, long buffer)
{
	snd_pcm_hw_params_t *hw;

	snd_pcm_hw_params_alloca(&hw);
	snd_pcm_hw_params_any(pcm, hw);
	snd_pcm_hw_params_set_access(pcm, hw, SND_PCM_ACCESS_RW_INTERLEAVED);
	snd_pcm_hw_params_set_format(pcm, hw, format);
	snd_pcm_hw_params_set_channels(pcm, hw, channels);
	snd_pcm_hw_params_set_rate(pcm, hw, rate, 0);
	snd_pcm_hw_params_set_period_size(pcm, hw, buffer / 4, 0);
	snd_pcm_hw_params_set_buffer_size(pcm, hw, buffer);
	return snd_pcm_hw_params(pcm, hw);
}

int hardware_fd(snd_pcm_t *pcm)
{
	struct pollfd poll_fd;

	MUST(snd_pcm_poll_descriptors(pcm, &poll_fd, 1));
	return poll_fd.fd;
}

int route_to(int fd)
{
	struct pinna_route route = { .size = sizeof(route), .fd = fd };

	return card_ioctl(PINNA_IOCTL_ROUTE, &route);
}
