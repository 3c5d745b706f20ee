/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Speakers: their names, and where each layout puts them. */
#ifndef PINNA_DESIGN_SOURCE_SPEAKERS_H
#define PINNA_DESIGN_SOURCE_SPEAKERS_H

#include "base/types.h"

/* In the order of layout_names. None holds all of a later one; Ambisonics has no speakers. */
enum layout_id {
	LAYOUT_AUTO,
	LAYOUT_STEREO,
	LAYOUT_5_1,
	LAYOUT_7_1,
	LAYOUT_5_1_2,
	LAYOUT_5_1_4,
	LAYOUT_7_1_4,
	LAYOUT_AMBIX1,
	LAYOUT_AMBIX2,
	LAYOUT_AMBIX3,
	LAYOUT_COUNT,
};

/* 0 for speakers. */
static inline u32 layout_ambix_order(enum layout_id id)
{
	return id < LAYOUT_AMBIX1 ? 0 : id - LAYOUT_AMBIX1 + 1;
}

/**
 * struct speaker - a virtual speaker
 * @slot: the &enum pinna_slot that it plays
 * @azimuth_deg: anticlockwise from the front
 * @elevation_deg: up from the horizon
 */
struct speaker {
	u8 slot;
	float azimuth_deg;
	float elevation_deg;
};

/**
 * struct layout - a set of speakers
 * @count: how many
 * @speaker: in the order of a WAV file's channels
 */
struct layout {
	u32 count;
	struct speaker speaker[PINNA_SLOT_SPEAKERS];
};

/* By &enum layout_id; ends with NULL. */
extern const char *const layout_names[];

/* LAYOUT_AUTO gives 5.1. */
const struct layout *layout_get(enum layout_id id);

/* The smallest layout for a stream, after pinna_layout_settle(). */
enum layout_id layout_for_slots(const u8 *slot, u32 count);

/* How many of a filter's @count inputs come before those for stereo, which are its last. */
u32 slots_before_stereo(const u8 *slot, u32 count);

/* The name of the layout that has exactly these speakers, or "feed" or "custom". */
const char *layout_name_of_slots(const u8 *slot, u32 count);

bool layout_has(const struct layout *layout, u8 slot);

/* Returns the index of @wanted among @count slots, or -1. */
int slots_find(const u8 *slot, u32 count, u8 wanted);

/* A slot's name, by value so that it can stand in an argument list. */
struct slot_name {
	char text[8];
};

/* "FL", "LFE", "feed0"... */
struct slot_name slot_name(u8 slot);

/* Returns the slot of @name, in either letter case, or -1. */
int slot_from_name(const char *name);

/* Holds any list of slots. */
#define SLOTS_TEXT_BYTES (PINNA_MAX_INPUTS * sizeof(struct slot_name))

/* Writes names with spaces between them into SLOTS_TEXT_BYTES at @text. */
void slots_to_text(char *text, const u8 *slot, u32 count);

/* Reads them back; true if @text has exactly @count names, all different. */
bool slots_from_text(u8 *slot, u32 count, const char *text);

#endif
