// SPDX-License-Identifier: GPL-2.0-or-later
#include <stdio.h>
#include <strings.h>

#include "base/text.h"
#include "design/source/speakers.h"
#include "dsp/filter.h"

const char *const layout_names[] = { "auto",   "stereo", "5.1",	  "7.1",
				     "5.1.2",  "5.1.4",	 "7.1.4", "ambix1",
				     "ambix2", "ambix3", NULL };

/* clang-format off */
static const struct layout layouts[LAYOUT_COUNT] = {
	[LAYOUT_STEREO] = { 2, {
		{ PINNA_SLOT_FL, 30, 0 }, { PINNA_SLOT_FR, -30, 0 },
	} },
	[LAYOUT_5_1] = { 6, {
		{ PINNA_SLOT_FL, 30, 0 }, { PINNA_SLOT_FR, -30, 0 },
		{ PINNA_SLOT_FC, 0, 0 }, { PINNA_SLOT_LFE, 0, 0 },
		{ PINNA_SLOT_SL, 110, 0 }, { PINNA_SLOT_SR, -110, 0 },
	} },
	[LAYOUT_7_1] = { 8, {
		{ PINNA_SLOT_FL, 30, 0 }, { PINNA_SLOT_FR, -30, 0 },
		{ PINNA_SLOT_FC, 0, 0 }, { PINNA_SLOT_LFE, 0, 0 },
		{ PINNA_SLOT_BL, 150, 0 }, { PINNA_SLOT_BR, -150, 0 },
		{ PINNA_SLOT_SL, 90, 0 }, { PINNA_SLOT_SR, -90, 0 },
	} },
	[LAYOUT_5_1_2] = { 8, {
		{ PINNA_SLOT_FL, 30, 0 }, { PINNA_SLOT_FR, -30, 0 },
		{ PINNA_SLOT_FC, 0, 0 }, { PINNA_SLOT_LFE, 0, 0 },
		{ PINNA_SLOT_SL, 110, 0 }, { PINNA_SLOT_SR, -110, 0 },
		{ PINNA_SLOT_TFL, 30, 30 }, { PINNA_SLOT_TFR, -30, 30 },
	} },
	[LAYOUT_5_1_4] = { 10, {
		{ PINNA_SLOT_FL, 30, 0 }, { PINNA_SLOT_FR, -30, 0 },
		{ PINNA_SLOT_FC, 0, 0 }, { PINNA_SLOT_LFE, 0, 0 },
		{ PINNA_SLOT_SL, 110, 0 }, { PINNA_SLOT_SR, -110, 0 },
		{ PINNA_SLOT_TFL, 45, 45 }, { PINNA_SLOT_TFR, -45, 45 },
		{ PINNA_SLOT_TBL, 135, 45 }, { PINNA_SLOT_TBR, -135, 45 },
	} },
	[LAYOUT_7_1_4] = { 12, {
		{ PINNA_SLOT_FL, 30, 0 }, { PINNA_SLOT_FR, -30, 0 },
		{ PINNA_SLOT_FC, 0, 0 }, { PINNA_SLOT_LFE, 0, 0 },
		{ PINNA_SLOT_BL, 150, 0 }, { PINNA_SLOT_BR, -150, 0 },
		{ PINNA_SLOT_SL, 90, 0 }, { PINNA_SLOT_SR, -90, 0 },
		{ PINNA_SLOT_TFL, 45, 45 }, { PINNA_SLOT_TFR, -45, 45 },
		{ PINNA_SLOT_TBL, 135, 45 }, { PINNA_SLOT_TBR, -135, 45 },
	} },
};
/* clang-format on */

static const char *const speaker_names[PINNA_SLOT_SPEAKERS] = {
	"FL", "FR", "FC",  "LFE", "BL",	 "BR",	"SL",
	"SR", "BC", "TFL", "TFR", "TBL", "TBR",
};

const struct layout *layout_get(enum layout_id id)
{
	return &layouts[id == LAYOUT_AUTO ? LAYOUT_5_1 : id];
}

bool layout_has(const struct layout *layout, u8 slot)
{
	for (u32 i = 0; i < layout->count; i++)
		if (layout->speaker[i].slot == slot)
			return true;
	return false;
}

static bool layout_covers(const struct layout *layout, const u8 *slot,
			  u32 count)
{
	for (u32 i = 0; i < count; i++)
		if (!layout_has(layout, slot[i]))
			return false;
	return true;
}

enum layout_id layout_for_slots(const u8 *slot, u32 count)
{
	for (enum layout_id id = LAYOUT_STEREO; id < LAYOUT_AMBIX1; id++)
		if (layout_covers(&layouts[id], slot, count))
			return id;
	return LAYOUT_7_1;
}

u32 slots_before_stereo(const u8 *slot, u32 count)
{
	while (count && pinna_slot_is_stereo(slot[count - 1]))
		count--;
	return count;
}

const char *layout_name_of_slots(const u8 *slot, u32 count)
{
	u32 speakers = slots_before_stereo(slot, count);
	enum layout_id id = layout_for_slots(slot, speakers);

	if (layouts[id].count == speakers &&
	    layout_covers(&layouts[id], slot, speakers))
		return layout_names[id];
	return count && slot[0] >= PINNA_SLOT_FEED ? "feed" : "custom";
}

int slots_find(const u8 *slot, u32 count, u8 wanted)
{
	const u8 *found = memchr(slot, wanted, count);

	return found ? (int)(found - slot) : -1;
}

struct slot_name slot_name(u8 slot)
{
	struct slot_name name = { "?" };

	if (slot < PINNA_SLOT_SPEAKERS)
		snprintf(name.text, sizeof(name.text), "%s",
			 speaker_names[slot]);
	else if (slot >= PINNA_SLOT_FEED && slot < PINNA_SLOT_END)
		snprintf(name.text, sizeof(name.text), "feed%d",
			 slot - PINNA_SLOT_FEED);
	return name;
}

int slot_from_name(const char *name)
{
	if (!strcmp(name, "?"))
		return -1;
	for (int slot = 0; slot < PINNA_SLOT_END; slot++)
		if (!strcasecmp(name, slot_name(slot).text))
			return slot;
	return -1;
}

void slots_to_text(char *text, const u8 *slot, u32 count)
{
	text[0] = '\0';
	for (u32 i = 0; i < count; i++)
		text_append(text, SLOTS_TEXT_BYTES, "%s%s", i ? " " : "",
			    slot_name(slot[i]).text);
}

bool slots_from_text(u8 *slot, u32 count, const char *text)
{
	if (count > PINNA_MAX_INPUTS)
		return false;
	for (u32 i = 0; i < count; i++) {
		struct slot_name name = { "" };
		size_t length = strcspn(text, " ");
		int found;

		if (length >= sizeof(name.text))
			return false;
		memcpy(name.text, text, length);
		found = slot_from_name(name.text);
		if (found < 0 || slots_find(slot, i, found) >= 0)
			return false;
		slot[i] = found;
		text += length;
		text += strspn(text, " ");
	}
	return !*text;
}
