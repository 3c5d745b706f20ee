/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * Finding out, from the sound alone, that what is sent out comes back in.
 *
 * Sound that repeats what went before, twice running at one lag, is suspect. But
 * music repeats too, so a trial follows: a window of the output is inverted, and
 * only through a loop does the repeat come back inverted. During a trial the
 * output cannot grow. Outside one, it is the input bit for bit.
 */
#ifndef PINNA_BRIDGE_FEEDBACK_GUARD_H
#define PINNA_BRIDGE_FEEDBACK_GUARD_H

#include "base/cleanup.h"
#include "base/types.h"

struct feedback_guard;

/* For a sound that takes about @latency_frames to get out. Returns NULL on failure. */
struct feedback_guard *feedback_guard_new(u32 rate, u32 latency_frames);
void feedback_guard_free(struct feedback_guard *guard);
DEFINE_FREE(feedback_guard, struct feedback_guard *, feedback_guard_free(_T))

/**
 * feedback_guard_pass() - watch sound on its way out
 * @guard: the watcher
 * @samples: interleaved stereo, Q31; changed during a trial
 * @frames: how many
 *
 * Return: whether a loop has been proved; then the samples must not be sent.
 */
bool feedback_guard_pass(struct feedback_guard *guard, s32 *samples,
			 size_t frames);

#endif
