/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Giving a card the filter of a job. */
#ifndef PINNA_CLI_UPLOAD_H
#define PINNA_CLI_UPLOAD_H

#include "card/card.h"
#include "cli/job.h"

/* What the card's status will call the filter. */
void upload_name(char name[PINNA_NAME_BYTES], const struct job *job);

/* Whether the card that gave @status plays this very filter. */
bool upload_is_running(const struct pinna_status *status, const struct job *job,
		       u32 rate);

/* Loads the filter, made for @rate, and says so. Returns 0 or a negative errno. */
int upload(const struct card *card, const struct job *job, u32 rate);

#endif
