/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Silencing a card's sound without a click. It is safe in a real-time thread. */
#ifndef PINNA_BRIDGE_GATE_H
#define PINNA_BRIDGE_GATE_H

#include "base/types.h"

/* A gate is a count from 0, which is shut, to this; it moves by one in each frame. */
#define GATE_OPEN 512

/* Scales stereo @samples in place, while @gate moves towards being @open or shut. */
static inline void gate_run(u32 *gate, bool open, s32 *samples, size_t frames)
{
	for (size_t i = 0; i < frames && !(open && *gate == GATE_OPEN); i++) {
		*gate = open ? *gate + 1 : *gate - !!*gate;
		for (u32 ear = 0; ear < PINNA_EARS; ear++, samples++)
			*samples = (s32)((s64)*samples * *gate / GATE_OPEN);
	}
}

#endif
