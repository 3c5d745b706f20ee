/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What pinna setup did to a card, and what was there before; see docs/reference/persistence.md. */
#ifndef PINNA_DESKTOP_RECORD_H
#define PINNA_DESKTOP_RECORD_H

#include "io/outputs_file.h"

/**
 * struct loudness - a volume control
 * @gain: as a ratio of amplitudes
 * @muted: whether it is off
 */
struct loudness {
	double gain;
	bool muted;
};

/**
 * struct record - one setup
 * @system: the name of its &struct sound_system, or empty if there is no setup
 * @output: where the card's sound goes
 * @device: the server's name for the device that has that output, or empty
 * @pinned: the user prefers that device; else the sound follows the best output
 * @shares_volume: the keys set the real output's volume; in the first release, Master
 * @held: what Master held back when that changed, until the link has passed it on
 * @held.output: the output that it was held back from, or empty
 * @held.level: by how much
 * @always_virtual: the output of a setup by the first release, which virtualised any
 * @buffer_ms: how much of it waits on the way
 * @before: what the first setup found
 * @before.output: the server's default output, or the direct route, or empty
 * @before.buffer_ms: that route's buffer
 * @before.output_gain: the volume of the server's default output
 * @before.card: the card's own volume
 * @before.had_asoundrc: whether the user had an alsa-lib configuration
 */
struct record {
	char system[16];
	char output[OUTPUT_NAME_BYTES];
	char device[OUTPUT_NAME_BYTES];
	bool pinned;
	bool shares_volume;
	struct {
		char output[OUTPUT_NAME_BYTES];
		struct loudness level;
	} held;
	char always_virtual[OUTPUT_NAME_BYTES];
	u32 buffer_ms;
	struct {
		char output[OUTPUT_NAME_BYTES];
		u32 buffer_ms;
		double output_gain;
		struct loudness card;
		bool had_asoundrc;
	} before;
};

/* These return 0 or a negative errno. With no setup, @record reads as zeros. */
int record_read(struct record *record, const char *card_id);
int record_write(const struct record *record, const char *card_id);
int record_remove(const char *card_id);

/* For a link, which plays on if that fails. */
void record_save(const struct record *record, const char *card_id);

/* Prefers that output, and saves it. */
void record_pin(struct record *record, const char *card_id, const char *output,
		const char *device);

/* Starts to share the volume, and saves it; @master is what the card has applied so far. */
int record_hold(struct record *record, const char *card_id,
		struct loudness master);

/* Whether @output must go down from @level before it plays; @level receives to what. */
bool record_is_held(const struct record *record, const char *output,
		    struct loudness *level);

/* 2 for the very output that is pinned, 1 for another of its @device, or else 0. */
int record_preference(const struct record *record, const char *output,
		      const char *device);

#endif
