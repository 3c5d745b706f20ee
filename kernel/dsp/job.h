/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The steps of a tier's job. The tier decides what is rendered, and when. */
#ifndef PINNA_DSP_JOB_H
#define PINNA_DSP_JOB_H

#include "tier_state.h"

/* Start on the input that is in now, with no voices yet. */
void pinna_job_begin(struct pinna_tier *tier);

/* Add a voice, unless it would be silent. */
void pinna_job_add_voice(struct pinna_tier *tier, struct pinna_voice voice);

/* Take steps until @spent of the job's cost is done. */
void pinna_job_advance(struct pinna_tier *tier, u32 spent,
		       struct pinna_section *section);

#endif
