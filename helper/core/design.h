/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The one path from SOURCE and options to the engine's taps. */
#ifndef PINNA_CLI_JOB_H
#define PINNA_CLI_JOB_H

#include "cli/library.h"
#include "design/design.h"
#include "design/pose.h"
#include "design/quantise.h"

/**
 * struct job - a filter and what it was made from
 * @name: what the user calls the source
 * @library: the names, if the source could be one
 * @profile: the source, with the options in force
 * @matrix: the taps
 * @filter: the quantised taps
 * @motion: moves the speakers, or NULL if they stay
 * @turned: the taps that job_turn() gave last
 */
struct job {
	const char *name;
	struct library library;
	struct profile profile;
	struct matrix matrix;
	struct pinna_filter filter;
	struct motion *motion;
	s32 *turned;
};

/**
 * job_design() - read a source and design a filter
 * @job: zeroed; receives both
 * @source: a file, a name, or NULL for the default head; with a slash it is
 *	never a name, so restoring does not depend on anyone's profiles
 * @options: from the command line; those given override a profile's
 * @target: what the filter is for
 *
 * Return: 0 or a negative errno.
 */
int job_design(struct job *job, const char *source,
	       const struct design_options *options,
	       const struct design_target *target);

/* The same for a @job that has its name and its profile already. */
int job_finish(struct job *job, const struct design_options *options,
	       const struct design_target *target);

/**
 * job_complete() - finish a profile that was made in memory, and prove that it loads
 * @profile: takes on @options and the files that they name
 * @name: for messages
 * @options: from the command line
 *
 * Return: 0 or a negative errno.
 */
int job_complete(struct profile *profile, const char *name,
		 const struct design_options *options);

/**
 * job_turn() - the first taps of the filter, for a turned head
 * @job: designed for a tracked target
 * @pose: of the head
 * @patch: receives taps that last until the next call
 *
 * Return: 0 or a negative errno.
 */
int job_turn(struct job *job, struct pose pose, struct pinna_patch *patch);

/* Its name without any folders, as clean text; never empty, which would mean no filter. */
void job_short_name(char *name, size_t size, const struct job *job);

/* Fails if writing @output would destroy @input, which may be NULL. */
int job_protect_input(const char *input, const char *output);

/* The same for a source and the files that @options name. */
int job_protect_sources(const char *source,
			const struct design_options *options,
			const char *output);

void job_release(struct job *job);
DEFINE_FREE(job, struct job, job_release(&_T))

#endif
