// SPDX-License-Identifier: GPL-2.0-or-later
#include "base/bytes.h"
#include "base/file.h"
#include "base/text.h"
#include "cli/upload.h"
#include "design/speakers.h"

void upload_name(char name[PINNA_NAME_BYTES], const struct job *job)
{
	text_copy_clean(name, PINNA_NAME_BYTES, file_base_name(job->name));
}

bool upload_is_running(const struct pinna_status *status, const struct job *job,
		       u32 rate)
{
	const struct pinna_filter *filter = &job->filter;
	char name[PINNA_NAME_BYTES];

	upload_name(name, job);
	return (status->flags & PINNA_STATUS_LOADED) && status->rate == rate &&
	       status->block_frames == filter->block_frames &&
	       status->inputs == filter->inputs &&
	       !memcmp(status->slot, filter->slot, filter->inputs) &&
	       !strcmp(status->name, name) &&
	       status->cookie ==
		       bytes_crc32(filter->data, quantised_bytes(filter));
}

int upload(const struct card *card, const struct job *job, u32 rate)
{
	const struct pinna_filter *filter = &job->filter;
	char name[PINNA_NAME_BYTES];
	int err;

	upload_name(name, job);
	err = card_load(card, filter, rate, name);
	if (!err)
		printf("Loaded %s into %s: %s, %u taps at %u Hz\n", name,
		       card->device,
		       layout_name_of_slots(filter->slot, filter->inputs),
		       filter->taps, rate);
	return err;
}
