// SPDX-License-Identifier: GPL-2.0-or-later
#include <strings.h>

#include "base/error.h"
#include "design/source/sides.h"
#include "design/source/speakers.h"
#include "io/wav/track_map.h"

#define BETWEEN_TRACKS ", ;"
#define BEFORE_EAR ".>:"

#define HESUVI_LEFT "FL.L,FL.R,SL.L,SL.R,BL.L,BL.R,FC.L"

const struct track_format track_formats[] = {
	{ "hesuvi", HESUVI_LEFT ",FR.R,FR.L,SR.R,SR.L,BR.R,BR.L,FC.R", true },
	{ "hesuvi7", HESUVI_LEFT, false },
	{ "impulcifer", "FL,FR,FC,LFE,BL,BR,SL,SR", true },
	{ "impulcifer14", "FL,FR,FC,BL,BR,SL,SR", false },
	{ "true-stereo", "FL,FR", false },
	{ "pulseaudio", NULL, false },
	{ 0 },
};

const struct track_format *track_format_find(const char *name)
{
	for (const struct track_format *one = track_formats; one->name; one++)
		if (!strcasecmp(name, one->name))
			return one;
	return NULL;
}

static void clear(struct track_map *map)
{
	map->tracks = 0;
	for (u32 slot = 0; slot < PINNA_SLOT_SPEAKERS; slot++)
		for (u32 ear = 0; ear < PINNA_EARS; ear++)
			map->track[slot][ear] = NO_TRACK;
}

/* A speaker with one ear takes the other from its opposite, as in a mirror. */
static void complete_ears(struct track_map *map)
{
	for (u8 slot = 0; slot < (u8)PINNA_SLOT_SPEAKERS; slot++) {
		int *track = map->track[slot];

		for (u32 ear = 0; ear < PINNA_EARS; ear++)
			if (track[ear] == NO_TRACK && track[!ear] != NO_TRACK)
				track[ear] = map->track[sides_mirror_slot(slot)]
						       [!ear];
	}
}

static bool add_track(struct track_map *map, int slot, u32 ear)
{
	if (map->track[slot][ear] != NO_TRACK)
		return false;
	map->track[slot][ear] = (int)map->tracks++;
	return true;
}

static bool add_item(struct track_map *map, const char *text, size_t length)
{
	char item[sizeof("LFE.L")] = "";
	char *ear;
	int slot;

	if (length >= sizeof(item))
		return false;
	memcpy(item, text, length);
	if (!strcmp(item, "-") || !strcasecmp(item, "x")) {
		map->tracks++;
		return true;
	}
	ear = strpbrk(item, BEFORE_EAR);
	if (ear)
		*ear++ = '\0';
	slot = slot_from_name(item);
	if (slot < 0 || slot >= PINNA_SLOT_SPEAKERS)
		return false;
	if (!ear)
		return add_track(map, slot, 0) && add_track(map, slot, 1);
	return (!strcasecmp(ear, "L") || !strcasecmp(ear, "R")) &&
	       add_track(map, slot, strcasecmp(ear, "L") != 0);
}

int track_map_parse(struct track_map *map, const char *list)
{
	clear(map);
	do {
		size_t length = strcspn(list, BETWEEN_TRACKS);

		if (!add_item(map, list, length))
			return failure(
				EUSAGE,
				"--map: '%.*s' is unknown or comes twice; give hesuvi, hesuvi7, impulcifer, impulcifer14, true-stereo, pulseaudio or a list such as FL.L,FL.R,-,FC",
				(int)length, list);
		list += length;
		list += strspn(list, BETWEEN_TRACKS);
	} while (*list);
	complete_ears(map);
	for (u8 slot = 0; slot < (u8)PINNA_SLOT_SPEAKERS; slot++)
		if ((map->track[slot][0] == NO_TRACK) !=
		    (map->track[slot][1] == NO_TRACK))
			return failure(
				EUSAGE,
				"--map: %s has only one ear; list the other too",
				slot_name(slot).text);
	return 0;
}

void track_map_from_slots(struct track_map *map, const u8 *slot, u32 count)
{
	clear(map);
	for (u32 i = 0; i < count; i++)
		if (slot[i] >= PINNA_SLOT_SPEAKERS ||
		    !add_track(map, slot[i], 0))
			map->tracks++;
	complete_ears(map);
}

bool track_names_parse(u8 *slot, enum source_kind kind, u32 count,
		       const char *names)
{
	if (!slots_from_text(slot, count, names))
		return false;
	for (u32 i = 0; kind != SOURCE_MATRIX && i < count; i++)
		if (slot[i] >= PINNA_SLOT_SPEAKERS)
			return false;
	return true;
}
