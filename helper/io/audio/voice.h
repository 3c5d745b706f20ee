/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The sound that announces a speaker. */
#ifndef PINNA_IO_AUDIO_VOICE_H
#define PINNA_IO_AUDIO_VOICE_H

#include "base/cleanup.h"
#include "signal/resample.h"

/**
 * voice_make() - get a spoken name, or else a gentle burst of noise
 * @voice: zeroed but for its rate; receives the sound, peaking at -12 dBFS
 * @name: a recording of alsa-utils, such as "Front_Left"; NULL for a low rumble
 *
 * Return: 0 or a negative errno.
 */
int voice_make(struct signal *voice, const char *name);

DEFINE_FREE(signal, struct signal, free(_T.data))

#endif
