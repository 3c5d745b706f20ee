/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * Finding out, from the sound alone, that what is sent out comes back in.
 *
 * Sound that repeats what went before, twice running at one lag, is suspect. But
 * music repeats too, so a trial follows: a window of the output is inverted, and
 * only through a loop does the repeat come back inverted. During a trial the
 * output cannot grow. Outside one, it is the input bit for bit.
 */
#ifndef PINNA_DESIGN_ECHO_H
#define PINNA_DESIGN_ECHO_H

#include "base/cleanup.h"
#include "base/types.h"

struct echo;

/* For a sound that takes about @latency_frames to get out. Returns NULL on failure. */
struct echo *echo_new(u32 rate, u32 latency_frames);
void echo_free(struct echo *echo);
DEFINE_FREE(echo, struct echo *, echo_free(_T))

/**
 * echo_pass() - watch sound on its way out
 * @echo: the watcher
 * @samples: interleaved stereo, Q31; changed during a trial
 * @frames: how many
 *
 * Return: whether a loop has been proved; then the samples must not be sent.
 */
bool echo_pass(struct echo *echo, s32 *samples, size_t frames);

#endif
