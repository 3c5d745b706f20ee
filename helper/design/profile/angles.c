// SPDX-License-Identifier: GPL-2.0-or-later
#include <math.h>
#include <stdio.h>
#include <strings.h>

#include "base/error.h"
#include "base/option.h"
#include "base/text.h"
#include "design/profile/angles.h"

static const struct pair {
	const char *name;
	u8 left;
	u8 right;
} pairs[] = {
	{ "front", PINNA_SLOT_FL, PINNA_SLOT_FR },
	{ "side", PINNA_SLOT_SL, PINNA_SLOT_SR },
	{ "back", PINNA_SLOT_BL, PINNA_SLOT_BR },
};

static void move(struct layout *layout, u8 slot, double azimuth_deg,
		 double elevation_deg)
{
	for (u32 i = 0; i < layout->count; i++)
		if (layout->speaker[i].slot == slot)
			layout->speaker[i] = (struct speaker){
				slot, (float)remainder(azimuth_deg, 360),
				(float)elevation_deg
			};
}

static int apply_one(struct layout *layout, char *item)
{
	const char *name = strsep(&item, "="), *azimuth = strsep(&item, ":");
	double azimuth_deg, elevation_deg = 0;
	int slot = slot_from_name(name);

	if (!azimuth || !text_to_number(azimuth, &azimuth_deg) ||
	    fabs(azimuth_deg) > 360 ||
	    (item && (!text_to_number(item, &elevation_deg) ||
		      fabs(elevation_deg) > 90)))
		return failure(
			EUSAGE,
			"--angles has no valid angles for '%.40s'; give degrees to the left, to 360, and up, to 90, as in FL=45,FC=0:12.5",
			name);
	for (size_t i = 0; i < ARRAY_SIZE(pairs); i++) {
		if (!strcasecmp(name, pairs[i].name)) {
			move(layout, pairs[i].left, azimuth_deg, elevation_deg);
			move(layout, pairs[i].right, -azimuth_deg,
			     elevation_deg);
			return 0;
		}
	}
	if (slot < 0 || slot >= PINNA_SLOT_SPEAKERS)
		return failure(
			EUSAGE,
			"--angles knows no speaker '%.40s'; give FL, FR, FC, SL, SR, BL, BR, front, side or back",
			name);
	move(layout, slot, azimuth_deg, elevation_deg);
	return 0;
}

int angles_apply(struct layout *layout, const char *text)
{
	char copy[OPTION_STRING_BYTES], *rest = copy;
	int err = 0;

	snprintf(copy, sizeof(copy), "%s", text);
	while (!err && rest) {
		char *item = strsep(&rest, ",; ");

		if (*item)
			err = apply_one(layout, item);
	}
	return err;
}

int angles_check(const char *text)
{
	struct layout none = { 0 };

	return angles_apply(&none, text);
}

void angles_put(char *result, size_t size, const char *text,
		const struct speaker *speaker)
{
	char copy[OPTION_STRING_BYTES], *rest = copy, own[16];

	snprintf(copy, sizeof(copy), "%s", text);
	snprintf(own, sizeof(own), "%s=", slot_name(speaker->slot).text);
	*result = '\0';
	while (rest) {
		const char *item = strsep(&rest, ",; ");

		if (*item && strncasecmp(item, own, strlen(own)) != 0)
			text_append(result, size, "%s,", item);
	}
	text_append(result, size, "%s%g", own, speaker->azimuth_deg);
	if (speaker->elevation_deg != 0)
		text_append(result, size, ":%g", speaker->elevation_deg);
}
