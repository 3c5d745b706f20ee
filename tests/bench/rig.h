/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The engine's convolver, with dense random filters and noise at its inputs. */
#ifndef PINNA_BENCH_RIG_H
#define PINNA_BENCH_RIG_H

#include "bench.h"
#include "dsp/convolver.h"
#include "dsp/isa.h"

struct rig {
	struct pinna_filter filter;
	struct pinna_convolver convolver;
	s32 *taps;
	s32 *noise;
	s64 out[PINNA_EARS][PINNA_MAX_BLOCK];
};

struct rig *rig_create(const struct pinna_isa *isa, u32 inputs, u32 taps,
		       u32 block);
void rig_free(struct rig *rig);

/* One round: the process's CPU time per frame. */
double rig_time_ns(struct rig *rig);

/* The costliest position in the partition schedule, as a median over repeats. */
double rig_worst_call_ns(struct rig *rig);

#endif
