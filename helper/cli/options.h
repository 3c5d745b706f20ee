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
/* Rows for the &struct measure_live_args called "live" in the structure @args. */
#define MEASURE_LIVE_OPTIONS(args)                                             \
	TEXT_OPTION(args, "takes", live.takes, "DIR",                          \
		    "keep the recordings here, and resume from them"),         \
	FLAG_OPTION(args, "again", live.again,                                 \
		    "record anew the takes that are there"),                   \
	CHOICE_OPTION(args, "speaker-set", live.speakers, "SET",               \
		      "the real loudspeakers", .choices = speaker_set_names,   \
		      .fallback = "2"),                                        \
	TEXT_OPTION(args, "speaker-device", live.speaker_device, "DEVICE",     \
		    "their ALSA device"),                                      \
	TEXT_OPTION(args, "headphone-device", live.headphone_device, "DEVICE", \
		    "the headphones' device"),                                 \
	TEXT_OPTION(args, "mic-device", live.mic_device, "DEVICE",             \
		    "the microphones' device"),                                \
	INTEGER_OPTION(args, "left-input", live.mic_channel[0], "N",           \
		       "the left microphone", .min = 1,                        \
		       .max = MEASURE_MAX_INPUT, .fallback = "1"),             \
	INTEGER_OPTION(args, "right-input", live.mic_channel[1], "N",          \
		       "the right microphone", .min = 1,                       \
		       .max = MEASURE_MAX_INPUT, .fallback = "2"),             \
	CHOICE_OPTION(args, "signal", live.signal.kind, "KIND",                \
		      "what to play", .choices = excitation_names,             \
		      .fallback = "sweep"),                                    \
	NUMBER_OPTION(args, "seconds", live.signal.seconds, "SECONDS",         \
		      "its length", .min = EXCITATION_MIN_SECONDS,             \
		      .max = EXCITATION_MAX_SECONDS, .fallback = "4"),         \
	INTEGER_OPTION(args, "repeats", live.signal.repeats, "N",              \
		       "how many to average", .min = 1,                        \
		       .max = EXCITATION_MAX_REPEATS, .fallback = "2"),        \
	NUMBER_OPTION(args, "gap", live.signal.gap_seconds, "SECONDS",         \
		      "the silence after each",                                \
		      .min = EXCITATION_MIN_GAP_SECONDS,                       \
		      .max = EXCITATION_MAX_GAP_SECONDS, .fallback = "1.5"),   \
	INTEGER_OPTION(args, "rate", live.signal.rate, "HZ",                   \
		       "of all the devices", .min = EXCITATION_MIN_RATE,       \
		       .max = EXCITATION_MAX_RATE, .fallback = "48000"),       \
	INTEGER_OPTION(args, "seatings", live.seatings, "N",                   \
		       "of the headphones", .max = MEASURE_MAX_SEATINGS,       \
		       .fallback = "3"),                                       \
	NUMBER_OPTION(args, "max-level", live.max_level_db, "DB",              \
		      "never play above this", .min = -60, .max = -3,          \
		      .fallback = "-12"),                                      \
	INTEGER_OPTION(args, "pause", live.pause_s, "SECONDS",                 \
		       "time to get into place", .max = 120, .fallback = "5"), \
	INTEGER_OPTION(args, "buffer", live.buffer_ms, "MS", "of each device", \
		       .min = 50, .max = 5000, .fallback = "500"),             \
	TEXT_OPTION(args, "audition", live.audition, "FILE",                   \
		    "judge the result by this sound"),                         \
	FLAG_OPTION(args, "yes", live.yes, "ask nothing, and keep the result", \
		    .letter = 'y')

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
