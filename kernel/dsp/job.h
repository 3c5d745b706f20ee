/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The steps of a tier's job. The tier decides what is rendered, and when. */
#ifndef PINNA_DSP_JOB_H
#define PINNA_DSP_JOB_H

#include "tier_state.h"

/* Start on the input that is in now, for those of @voices that will not be silent. */
void pinna_job_begin(struct pinna_tier *tier, const struct pinna_voice *voices,
		     u32 count);

/* Start on the next job's older terms. They are wasted unless @voice is its first. */
void pinna_job_begin_head_start(struct pinna_tier *tier,
				const struct pinna_voice *voice);

/* Take steps until @spent of the job's cost is done. */
void pinna_job_advance(struct pinna_tier *tier, u32 spent,
		       struct pinna_section *section);

#endif
