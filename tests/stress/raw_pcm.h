/* SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef PINNA_STRESS_RAW_PCM_H
#define PINNA_STRESS_RAW_PCM_H

/* The descriptor of a prepared stereo PCM of four periods, or -1. */
int raw_pcm_open(const char *path, unsigned int period_frames);

#endif
