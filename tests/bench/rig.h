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
	u32 busy_inputs;
	s64 out[PINNA_EARS][PINNA_MAX_BLOCK];
};

/* The filter and the noise, and then the convolver, loaded and settled. */
struct rig *rig_alloc(u32 inputs, u32 taps, u32 block);
void rig_start(struct rig *rig, const struct pinna_isa *isa);

/* Both at once. */
struct rig *rig_create(const struct pinna_isa *isa, u32 inputs, u32 taps,
		       u32 block);
void rig_free(struct rig *rig);

/* Offers the filter; if it has it already, it fades to the copy. */
void rig_load(struct rig *rig);

/* One block, with the part of the noise that is due. */
void rig_call(struct rig *rig);

/* Runs for the filter's length, since only partitions with sound cost time. */
void rig_settle(struct rig *rig);

/* One round: the process's CPU time per frame. */
double rig_time_ns(struct rig *rig);

/* The costliest position in the partition schedule, as a median over repeats. */
double rig_worst_call_ns(struct rig *rig, double *mean_ns);

#endif
