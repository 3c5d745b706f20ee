// SPDX-License-Identifier: GPL-2.0-or-later
#include "branch.h"
#include "fixed.h"

static void branch_free_garbage(struct pinna_garbage *garbage)
{
	pinna_branch_free(container_of(garbage, struct pinna_branch, garbage));
}

struct pinna_branch *pinna_branch_create(const struct pinna_filter *room,
					 const struct pinna_ops *ops)
{
	struct pinna_branch *branch;

	branch = pinna_zalloc(sizeof(*branch) +
			      room->inputs * sizeof(branch->mixed[0]));
	if (!branch)
		return NULL;
	branch->garbage.free = branch_free_garbage;
	memcpy(branch->slot, room->slot, room->inputs);
	branch->sends =
		pinna_layout_fold(branch->send, room->slot, room->inputs);
	if (pinna_convolver_init(&branch->convolver, room, ops)) {
		pinna_branch_free(branch);
		return NULL;
	}
	return branch;
}

void pinna_branch_free(struct pinna_branch *branch)
{
	if (!branch)
		return;
	pinna_convolver_release(&branch->convolver);
	pinna_free(branch);
}

bool pinna_branch_fits(const struct pinna_branch *branch,
		       const struct pinna_filter *filter)
{
	const struct pinna_convolver *convolver = &branch->convolver;

	return filter->block_frames == convolver->block_frames &&
	       filter->taps <= convolver->plan.max_taps &&
	       filter->inputs == convolver->ring.inputs &&
	       !memcmp(filter->slot, branch->slot, filter->inputs);
}

static void branch_send(struct pinna_branch *branch,
			const struct pinna_send *send, const s32 *samples,
			u32 frames)
{
	const s32 *so_far = branch->in[send->input];
	s32 *mixed = branch->mixed[send->input];
	u32 i;

	if (!so_far && send->gain == PINNA_Q30_ONE) {
		branch->in[send->input] = samples;
		return;
	}
	for (i = 0; i < frames; i++)
		mixed[i] = pinna_bus_saturate(
			(so_far ? so_far[i] : 0) +
			pinna_shift((s64)samples[i] * send->gain, -30));
	branch->in[send->input] = mixed;
}

void pinna_branch_fetch(struct pinna_branch *branch,
			const struct pinna_bus *bus, u32 frames)
{
	u32 i;

	for (i = 0; i < branch->convolver.ring.inputs; i++)
		branch->in[i] = NULL;
	for (i = 0; i < branch->sends; i++) {
		const s32 *samples = pinna_bus_read(bus, branch->send[i].slot);

		if (samples)
			branch_send(branch, &branch->send[i], samples, frames);
	}
}

void pinna_branch_fade(struct pinna_branch *branch, bool in, u32 position,
		       u32 frames)
{
	u32 input, i;

	for (input = 0; input < branch->convolver.ring.inputs; input++) {
		const s32 *samples = branch->in[input];
		s32 *mixed = branch->mixed[input];

		if (!samples)
			continue;
		for (i = 0; i < frames; i++) {
			s64 weight =
				pinna_fade_in(position + i, PINNA_FADE_BITS);
			s32 share = (s32)pinna_shift(samples[i] * weight, -30);

			mixed[i] = in ? share : samples[i] - share;
		}
		branch->in[input] = mixed;
	}
}
