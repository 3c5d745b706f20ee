/* SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef PINNA_STRESS_RAW_PCM_H
#define PINNA_STRESS_RAW_PCM_H

struct raw_pcm_shape {
	unsigned int channels;
	unsigned int period_frames;
	unsigned int periods;
};

/* The descriptor of a prepared, non-blocking PCM of S32_LE samples, or -1. */
int raw_pcm_open(const char *path, const struct raw_pcm_shape *shape);

#endif
