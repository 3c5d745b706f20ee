/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The guided measurement, from choosing the devices to the audition. */
#ifndef PINNA_CLI_MEASURE_LIVE_H
#define PINNA_CLI_MEASURE_LIVE_H

#include "cli/measure_plan.h"
#include "design/profile.h"

#define MEASURE_MAX_INPUT 64

/**
 * struct measure_live_args - the choices; a device that is NULL is asked for
 * @takes: the folder, or NULL for the caller's
 * @again: count no take in it as done
 * @speakers: an &enum speaker_set
 * @speaker_device: alsa-lib's name for theirs
 * @headphone_device: and for the headphones'
 * @mic_device: and for the microphones'
 * @mic_channel: of each ear, from 1
 * @signal: what to play, unless the folder's takes used another
 * @seatings: how often the headphones are put on
 * @max_level_db: the highest peak ever played, under full scale
 * @pause_s: between an instruction and its sound
 * @buffer_ms: of each device
 * @audition: a file to listen to, or NULL for the speakers' names
 * @yes: ask nothing
 */
struct measure_live_args {
	const char *takes;
	bool again;
	u32 speakers;
	const char *speaker_device;
	const char *headphone_device;
	const char *mic_device;
	u32 mic_channel[PINNA_EARS];
	struct excitation_spec signal;
	u32 seatings;
	double max_level_db;
	u32 pause_s;
	u32 buffer_ms;
	const char *audition;
	bool yes;
};

/* clang-format off */
#define LIVE_OPTION(args, member, field, option, kind, ...)                    \
	{ .name = (option), .type = (kind),                                    \
	  .offset = offsetof(args, member) +                                   \
		    offsetof(struct measure_live_args, field), __VA_ARGS__ }

/* Rows for the &struct measure_live_args called @member in the structure @args. */
#define MEASURE_LIVE_OPTIONS(args, member)                                     \
	LIVE_OPTION(args, member, takes, "takes",                              \
		    OPTION_TEXT, .argument = "DIR",                            \
		    .help = "keep the recordings here, and resume from them"), \
	LIVE_OPTION(args, member, again, "again",                              \
		    OPTION_FLAG,                                               \
		    .help = "record anew the takes that are there"),           \
	LIVE_OPTION(args, member, speakers, "speakers",                        \
		    OPTION_CHOICE, .argument = "N",                            \
		    .choices = speaker_set_names, .fallback = "2",             \
		    .help = "the real loudspeakers"),                          \
	LIVE_OPTION(args, member, speaker_device, "speaker-device",            \
		    OPTION_TEXT, .argument = "PCM",                            \
		    .help = "their ALSA device"),                              \
	LIVE_OPTION(args, member, headphone_device, "headphone-device",        \
		    OPTION_TEXT, .argument = "PCM",                            \
		    .help = "the headphones' device"),                         \
	LIVE_OPTION(args, member, mic_device, "mic-device",                    \
		    OPTION_TEXT, .argument = "PCM",                            \
		    .help = "the microphones' device"),                        \
	LIVE_OPTION(args, member, mic_channel[0], "left-input",                \
		    OPTION_INTEGER, .argument = "N",                           \
		    .min = 1, .max = MEASURE_MAX_INPUT, .fallback = "1",       \
		    .help = "the left microphone"),                            \
	LIVE_OPTION(args, member, mic_channel[1], "right-input",               \
		    OPTION_INTEGER, .argument = "N",                           \
		    .min = 1, .max = MEASURE_MAX_INPUT, .fallback = "2",       \
		    .help = "the right microphone"),                           \
	LIVE_OPTION(args, member, signal.kind, "signal",                       \
		    OPTION_CHOICE, .argument = "KIND",                         \
		    .choices = excitation_names, .fallback = "sweep",          \
		    .help = "what to play"),                                   \
	LIVE_OPTION(args, member, signal.seconds, "seconds",                   \
		    OPTION_NUMBER, .argument = "S",                            \
		    .min = EXCITATION_MIN_SECONDS,                             \
		    .max = EXCITATION_MAX_SECONDS, .fallback = "4",            \
		    .help = "its length"),                                     \
	LIVE_OPTION(args, member, signal.repeats, "repeats",                   \
		    OPTION_INTEGER, .argument = "N",                           \
		    .min = 1, .max = EXCITATION_MAX_REPEATS,                   \
		    .fallback = "2",                                           \
		    .help = "how many to average"),                            \
	LIVE_OPTION(args, member, signal.gap_seconds, "gap",                   \
		    OPTION_NUMBER, .argument = "S",                            \
		    .min = EXCITATION_MIN_GAP_SECONDS,                         \
		    .max = EXCITATION_MAX_GAP_SECONDS, .fallback = "1.5",      \
		    .help = "the silence after each"),                         \
	LIVE_OPTION(args, member, signal.rate, "rate",                         \
		    OPTION_INTEGER, .argument = "HZ",                          \
		    .min = EXCITATION_MIN_RATE,                                \
		    .max = EXCITATION_MAX_RATE, .fallback = "48000",           \
		    .help = "of all the devices"),                             \
	LIVE_OPTION(args, member, seatings, "seatings",                        \
		    OPTION_INTEGER, .argument = "N",                           \
		    .max = MEASURE_MAX_SEATINGS, .fallback = "3",              \
		    .help = "of the headphones"),                              \
	LIVE_OPTION(args, member, max_level_db, "max-level",                   \
		    OPTION_NUMBER, .argument = "DB",                           \
		    .min = -60, .max = -3, .fallback = "-12",                  \
		    .help = "never play above this"),                          \
	LIVE_OPTION(args, member, pause_s, "pause",                            \
		    OPTION_INTEGER, .argument = "S",                           \
		    .max = 120, .fallback = "5",                               \
		    .help = "time to get into place"),                         \
	LIVE_OPTION(args, member, buffer_ms, "buffer",                         \
		    OPTION_INTEGER, .argument = "MS",                          \
		    .min = 50, .max = 5000, .fallback = "500",                 \
		    .help = "of each device"),                                 \
	LIVE_OPTION(args, member, audition, "audition",                        \
		    OPTION_TEXT, .argument = "FILE",                           \
		    .help = "judge the result by this sound"),                 \
	LIVE_OPTION(args, member, yes, "yes",                                  \
		    OPTION_FLAG,                                               \
		    .letter = 'y',                                             \
		    .help = "ask nothing, and keep the result")

/* Rows for the &struct session_options called "session" in @args. */
#define MEASURE_CALIBRATION_OPTIONS(args)                                      \
	TEXT_OPTION(args, "mic-calibration", session.microphones, "FILE",      \
		    "the microphones' response, to take out"),                 \
	TEXT_OPTION(args, "mic-right", session.right_microphone, "FILE",       \
		    "the right microphone's, if they differ"),                 \
	TEXT_OPTION(args, "loudspeaker", session.loudspeaker, "FILE",          \
		    "the loudspeaker's own response, to take out")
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

/*
 * Adds the command line's choices to what was measured in @folder, and proves that
 * the result will load. Returns 0 or a negative errno.
 */
int measure_complete(struct profile *profile, const char *folder,
		     const struct design_options *design);

/* The audition alone. Returns 0 if it was accepted, or a negative errno. */
int measure_audition(const struct profile *profile,
		     const struct measure_live_args *args);

#endif
