/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The guided measurement, from choosing the devices to the audition. */
#ifndef PINNA_CLI_MEASURE_LIVE_H
#define PINNA_CLI_MEASURE_LIVE_H

#include "design/profile.h"

/* As MEASURE_LIVE_OPTIONS() describes them. */
struct measure_live_args {
	const char *takes;
	const char *speaker_device;
	bool yes;
};

/* clang-format off */
#define LIVE_OPTION(args, member, field, option, kind, ...)             \
	{ .name = (option), .type = (kind),                             \
	  .offset = offsetof(args, member) +                            \
		    offsetof(struct measure_live_args, field), __VA_ARGS__ }

/* Rows for the &struct measure_live_args called @member in the structure @args. */
#define MEASURE_LIVE_OPTIONS(args, member)                                     \
	LIVE_OPTION(args, member, takes, "takes", OPTION_TEXT,                 \
		    .argument = "DIR",                                         \
		    .help = "keep the recordings here, and resume from them"), \
	LIVE_OPTION(args, member, speaker_device, "speaker-device",            \
		    OPTION_TEXT, .argument = "PCM",                            \
		    .help = "the ALSA device of the loudspeakers"),            \
	LIVE_OPTION(args, member, yes, "yes", OPTION_FLAG, .letter = 'y',      \
		    .help = "ask nothing, and keep the result")
/* clang-format on */

/**
 * struct measure_live_request - what a measurement is for
 * @args: the command line's choices
 * @design: its design options; the layout says which speakers to measure
 * @folder: for the takes, unless @args names one; it is made if need be
 * @build: fills a zeroed profile from a folder of takes, as it is to be heard
 *	and kept; returns 0 or a negative errno
 * @context: for @build
 */
struct measure_live_request {
	const struct measure_live_args *args;
	const struct design_options *design;
	const char *folder;
	int (*build)(struct profile *profile, const char *folder,
		     const void *context);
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

#endif
