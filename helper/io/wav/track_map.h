/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Which track of a filter WAV leads from which speaker to which ear. */
#ifndef PINNA_IO_WAV_TRACK_MAP_H
#define PINNA_IO_WAV_TRACK_MAP_H

#include "design/source/source.h"

#define TRACK_MAP_MAX 64
#define NO_TRACK (-1)

/**
 * struct track_map - the meaning of a file's tracks
 * @tracks: how many it covers
 * @track: by slot and ear, or NO_TRACK
 */
struct track_map {
	u32 tracks;
	int track[PINNA_SLOT_SPEAKERS][PINNA_EARS];
};

/**
 * struct track_format - a known order of tracks
 * @name: for --map
 * @list: as track_map_parse() reads it; NULL if the file's channels say
 * @padded: whether silent tracks may follow
 */
struct track_format {
	const char *name;
	const char *list;
	bool padded;
};

/* HeSuVi's is the first, and a NULL name ends them. */
extern const struct track_format track_formats[];

/* Returns the format called @name, in either letter case, or NULL. */
const struct track_format *track_format_find(const char *name);

/* Reads a list such as "FL.L,FL.R,-,FC". Returns 0 or -EUSAGE. */
int track_map_parse(struct track_map *map, const char *list);

/* PulseAudio's form: each track is the left ear of one speaker. */
void track_map_from_slots(struct track_map *map, const u8 *slot, u32 count);

/* Reads @count different names with spaces between. Only a matrix can take a feed. */
bool track_names_parse(u8 *slot, enum source_kind kind, u32 count,
		       const char *names);

#endif
