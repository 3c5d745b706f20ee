/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The profile that a card is playing; the module itself has only its taps. */
#ifndef PINNA_CLI_RUNNING_H
#define PINNA_CLI_RUNNING_H

#include "card/card.h"
#include "cli/job.h"

/**
 * running_design() - as job_design(), with the card's present profile as SOURCE
 * @job: zeroed; receives it, under the name that the card shows
 * @card: the card; without a filter, its profile is the default head
 * @options: those given override the profile's
 * @target: what the filter is for
 *
 * Return: 0 or a negative errno, also if that profile cannot be found.
 */
int running_design(struct job *job, const struct card *card,
		   const struct design_options *options,
		   const struct design_target *target);

#endif
