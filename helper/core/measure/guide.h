/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The guided measurement, from choosing the devices to the audition. */
#ifndef PINNA_CORE_MEASURE_GUIDE_H
#define PINNA_CORE_MEASURE_GUIDE_H

#include "core/measure/stage.h"
#include "design/profile/profile.h"

/**
 * struct measure_live_request - what a measurement is for
 * @args: the choices
 * @options: the design options; the layout says which speakers to measure
 * @folder: for the takes, unless @args names one; it is made if need be
 * @build: fills a zeroed profile from a folder of takes, as it is to be heard
 *	and kept; returns 0 or a negative errno
 * @context: for @build
 */
struct measure_live_request {
	const struct measure_live_args *args;
	const struct design_options *options;
	const char *folder;
	int (*build)(struct profile *profile, const char *folder,
		     const struct measure_live_request *request);
	const void *context;
};

/**
 * measure_live() - guide a listener through the takes that are still missing
 * @profile: zeroed; receives the result that the listener kept
 * @request: what to measure
 *
 * Return: 0, -ECANCELED if the listener stopped, or another negative errno.
 * Finished takes stay in the folder whatever happens.
 */
int measure_live(struct profile *profile,
		 const struct measure_live_request *request);

/*
 * Adds the command line's choices to what was measured in @folder, and proves that
 * the result will load. Returns 0 or a negative errno.
 */
int measure_complete(struct profile *profile, const char *folder,
		     const struct design_options *options);

/* The audition alone. Returns 0 if it was accepted, or a negative errno. */
int measure_audition(const struct profile *profile,
		     const struct measure_live_args *args);

#endif
