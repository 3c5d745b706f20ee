/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Leading a listener through the takes of one stage. */
#ifndef PINNA_CORE_MEASURE_STAGE_H
#define PINNA_CORE_MEASURE_STAGE_H

#include "core/measure/rig.h"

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

/**
 * struct sitting - what the takes of a stage have in common
 * @args: the choices
 * @folder: for the takes
 * @signal: what is played
 * @rig: with both devices open
 */
struct sitting {
	const struct measure_live_args *args;
	const char *folder;
	const struct excitation *signal;
	struct rig *rig;
};

/* Checks the level, and makes every take that is not done. Returns 0 or a negative errno. */
int measure_stage(const struct sitting *sitting, struct stage *stage);

#endif
