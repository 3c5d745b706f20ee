/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * A folder of takes, with Impulcifer's names; see docs/reference/measure-files.md.
 * Functions that return int give 0 or a negative errno.
 */
#ifndef PINNA_IO_SESSION_SESSION_H
#define PINNA_IO_SESSION_SESSION_H

#include "design/profile/profile.h"
#include "measure/analysis.h"

#define SESSION_FILE "measurement.json"
#define SESSION_PLAY_PAIR "play-pair.wav"
#define SESSION_PLAY_ONE "play-left.wav"
#define SESSION_MAX_TAKES 48
#define SESSION_MAX_SEATINGS 32

/* "FL,FR.wav", "headphones.wav", "headphones-2.wav"... */
struct take_name {
	char text[64];
};

struct take_name session_take_name(const struct recording_plan *plan);

/* The reverse, in either letter case; false if @name is not a take's. */
bool session_plan_of_name(struct recording_plan *plan, const char *name);

/**
 * struct session_takes - the takes in a folder: speakers, then seatings
 * @count: how many
 * @plan: of each
 * @name: its file's, in the letter case that it has
 */
struct session_takes {
	u32 count;
	struct recording_plan plan[SESSION_MAX_TAKES];
	struct take_name name[SESSION_MAX_TAKES];
};

int session_list(struct session_takes *takes, const char *folder);

/* Fails with -ENOENT if the folder or its SESSION_FILE is absent. */
int session_read_spec(struct excitation_spec *spec, const char *folder);

/* Makes the folder and its parents if need be, and writes SESSION_FILE. */
int session_create(const char *folder, const struct excitation_spec *spec);

/* The same for a folder without takes, with files for another program to play. */
int session_prepare(const char *folder, const struct excitation_spec *spec);

/**
 * session_find_signal() - find out what a folder's takes played
 * @signal: zeroed; receives it
 * @folder: whose SESSION_FILE tells, or else a sweep*.wav in it
 * @sweep: a file that overrides both, or NULL
 * @analysis: the name of one take, at whose rate Impulcifer's sweep is the last resort
 *
 * Return: 0 or a negative errno.
 */
int session_find_signal(struct excitation *signal, const char *folder,
			const char *sweep, const char *analysis);

/* Replaces the take of @plan atomically. */
int session_save_take(const char *folder, const struct recording_plan *plan,
		      const struct recording *recording);

/* Reads and analyses the file @name into a zeroed @analysis; an error names it. */
int session_load_take(struct analysis *analysis, const char *folder,
		      const char *name, const struct excitation *signal);

/**
 * struct session_options - how to process a folder; any member may be NULL
 * @sweep: the file of the signal played
 * @microphones: a calibration file for both ears, or the left
 * @right_microphone: one for the right
 * @loudspeaker: the loudspeaker's own response, to be taken out
 * @responses: a folder in which to write the bare responses
 * @report: is told of each good take
 */
struct session_options {
	const char *sweep;
	const char *microphones;
	const char *right_microphone;
	const char *loudspeaker;
	const char *responses;
	void (*report)(const char *name, const struct analysis *analysis);
};

/* Responses are named like takes, so this fails for a folder that has any. */
int session_check_responses(const char *folder);

/**
 * session_to_profile() - process every take in a folder, which is only read
 * @profile: zeroed; receives speakers, their options, and any headphone inverse
 * @folder: the takes
 * @options: how
 *
 * With no takes but of headphones, the source is left empty (its count is 0).
 *
 * Return: 0 or a negative errno.
 */
int session_to_profile(struct profile *profile, const char *folder,
		       const struct session_options *options);

#endif
