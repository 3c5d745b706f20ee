// SPDX-License-Identifier: GPL-2.0-or-later
#include "base/error.h"
#include "base/text.h"
#include "design/source/measured_speakers.h"
#include "design/source/sides.h"
#include "dsp/layout.h"
#include "signal/vector.h"

#define SURROUND_DEG 110
#define HEIGHT_DEG 30.0F
#define USUAL_DISTANCE_M 1.5F
#define NOTE_BYTES 256

/* The left half of the circle. The sides serve at both 90 and 110 degrees. */
static const struct {
	u8 slot;
	float usual_deg;
	float best_deg;
	float until_deg;
} sectors[] = {
	{ PINNA_SLOT_FC, 0, 0, 14 },	  { PINNA_SLOT_FL, 30, 30, 61 },
	{ PINNA_SLOT_SL, 90, 99, 124 },	  { PINNA_SLOT_BL, 150, 149, 171 },
	{ PINNA_SLOT_BC, 180, 180, 180 },
};

static int row_of(const struct source *source, u8 slot)
{
	return slots_find(source->slot, source->shape.count, slot);
}

static bool is_height(u8 slot)
{
	return slot >= PINNA_SLOT_TFL && slot <= PINNA_SLOT_TBR;
}

static float usual_azimuth(u8 slot)
{
	static const u8 below[] = { PINNA_SLOT_FL, PINNA_SLOT_FR, PINNA_SLOT_BL,
				    PINNA_SLOT_BR };

	if (is_height(slot))
		slot = below[slot - PINNA_SLOT_TFL];
	for (size_t i = 0; i < ARRAY_SIZE(sectors); i++) {
		if (slot == sectors[i].slot)
			return sectors[i].usual_deg;
		if (slot == sides_mirror_slot(sectors[i].slot))
			return -sectors[i].usual_deg;
	}
	return 0;
}

static bool is_side(u8 slot)
{
	return slot == PINNA_SLOT_SL || slot == PINNA_SLOT_SR;
}

/* Four heights stand higher and wider than two. */
static void place_as_one_of_four(struct position *position, u8 slot)
{
	const struct layout *layout = layout_get(LAYOUT_7_1_4);

	for (u32 i = 0; i < layout->count; i++)
		if (layout->speaker[i].slot == slot) {
			position->azimuth_deg = layout->speaker[i].azimuth_deg;
			position->elevation_deg =
				layout->speaker[i].elevation_deg;
		}
}

void measured_set_positions(struct source *source)
{
	bool has_backs = row_of(source, PINNA_SLOT_BL) >= 0 ||
			 row_of(source, PINNA_SLOT_BR) >= 0;
	bool has_back_heights = row_of(source, PINNA_SLOT_TBL) >= 0 ||
				row_of(source, PINNA_SLOT_TBR) >= 0;

	for (u32 i = 0; i < source->shape.count; i++) {
		float azimuth = usual_azimuth(source->slot[i]);

		if (is_side(source->slot[i]) && !has_backs)
			azimuth = copysignf(SURROUND_DEG, azimuth);
		source->position[i] = (struct position){
			azimuth, is_height(source->slot[i]) ? HEIGHT_DEG : 0,
			USUAL_DISTANCE_M
		};
		if (is_height(source->slot[i]) && has_back_heights)
			place_as_one_of_four(&source->position[i],
					     source->slot[i]);
	}
}

u8 measured_slot_at(const struct position *position, double *miss_deg)
{
	float azimuth = remainderf(position->azimuth_deg, 360);
	size_t i = 0;

	while (fabsf(azimuth) > sectors[i].until_deg)
		i++;
	*miss_deg = vector_angle_deg(
		vector_from_angles(fabsf(azimuth), position->elevation_deg),
		vector_from_angles(sectors[i].best_deg, 0));
	return azimuth < 0 ? sides_mirror_slot(sectors[i].slot) :
			     sectors[i].slot;
}

const struct layout *measured_layout(const struct source *source)
{
	u8 slot[PINNA_MAX_INPUTS];

	memcpy(slot, source->slot, sizeof(slot));
	pinna_layout_settle(slot, source->shape.count);
	return layout_get(layout_for_slots(slot, source->shape.count));
}

/* A measured speaker, or else its opposite in the mirror; or nothing. */
static struct stand_in find(const struct source *source, u8 slot)
{
	int own = row_of(source, slot);
	int row = own < 0 ? row_of(source, sides_mirror_slot(slot)) : own;

	return (struct stand_in){ row >= 0, { row }, { own < 0 } };
}

static double miss_of(const struct source *source, const struct stand_in *one,
		      double azimuth_deg)
{
	const struct position *at;

	if (!one->count)
		return INFINITY;
	at = &source->position[one->row[0]];
	return vector_angle_deg(
		vector_from_angles(at->azimuth_deg, at->elevation_deg),
		vector_from_angles(one->crossed[0] ? -azimuth_deg : azimuth_deg,
				   0));
}

/* Never from the other side. LFE serves only in a source that has nothing else. */
static struct stand_in find_nearest(const struct source *source, u8 slot)
{
	struct stand_in best = { .count = 1 };
	double least = INFINITY;

	for (u8 other = 0; other < (u8)PINNA_SLOT_SPEAKERS; other++) {
		struct stand_in one = find(source, other);
		double miss = miss_of(source, &one, usual_azimuth(slot));

		if (other != PINNA_SLOT_LFE && miss < least &&
		    sides_of_slot(other) * sides_of_slot(slot) >= 0) {
			least = miss;
			best = one;
		}
	}
	return best;
}

static struct stand_in find_centre(const struct source *source)
{
	struct stand_in own = find(source, PINNA_SLOT_FC);
	struct stand_in left = find(source, PINNA_SLOT_FL);
	struct stand_in right = find(source, PINNA_SLOT_FR);

	if (own.count || !left.count)
		return own;
	return (struct stand_in){ 2,
				  { left.row[0], right.row[0] },
				  { left.crossed[0], right.crossed[0] } };
}

/* The one surround pair of 5.1 is the side or the back pair, whichever is nearer. */
static struct stand_in find_surround(const struct source *source, u8 slot)
{
	int side = sides_of_slot(slot);
	struct stand_in beside = find(source, slot);
	struct stand_in behind =
		find(source, side > 0 ? PINNA_SLOT_BL : PINNA_SLOT_BR);

	return miss_of(source, &behind, side * SURROUND_DEG) <
			       miss_of(source, &beside, side * SURROUND_DEG) ?
		       behind :
		       beside;
}

static void describe(char *note, const struct source *source, u8 slot,
		     const struct stand_in *one)
{
	text_append(note, NOTE_BYTES, "%s%s from %s%s", *note ? ", " : "",
		    slot_name(slot).text,
		    one->count > 1 ? "the fronts" :
				     slot_name(source->slot[one->row[0]]).text,
		    one->count == 1 && one->crossed[0] ? " mirrored" : "");
}

void measured_choose(struct stand_in *chosen, const struct source *source,
		     const struct layout *layout)
{
	bool one_pair = !layout_has(layout, PINNA_SLOT_BL);
	char note[NOTE_BYTES] = "";

	for (u32 i = 0; i < layout->count; i++) {
		u8 slot = layout->speaker[i].slot;
		struct stand_in one = find(source, slot);
		bool measured;

		if (one_pair && is_side(slot))
			one = find_surround(source, slot);
		else if (!one.count &&
			 (slot == PINNA_SLOT_FC || slot == PINNA_SLOT_LFE))
			one = find_centre(source);
		measured = one.count == 1 && !one.crossed[0];
		chosen[i] = one.count ? one : find_nearest(source, slot);
		if (!measured && slot != PINNA_SLOT_LFE)
			describe(note, source, slot, &chosen[i]);
	}
	if (*note)
		notice("missing speakers are filled in: %s", note);
}
