// SPDX-License-Identifier: GPL-2.0-or-later
#include "base/error.h"
#include "base/text.h"
#include "design/source/sides.h"
#include "design/source/speakers.h"
#include "signal/samples.h"
#include "signal/vector.h"

/* From 30 degrees off the median plane, a head shades the far ear by over 2 dB. */
#define LATERAL 0.49
#define SHADOW_POWER_RATIO 1.6

#define LEAST_VOTES 4
#define MAJORITY 0.9

/* A speaker at 30 degrees leads by about 250 microseconds. */
#define LEAST_LEAD_S 0.00012
#define ARRIVAL_LEVEL 0.15F

static const u8 pairs[][2] = {
	{ PINNA_SLOT_FL, PINNA_SLOT_FR },   { PINNA_SLOT_TFL, PINNA_SLOT_TFR },
	{ PINNA_SLOT_TBL, PINNA_SLOT_TBR }, { PINNA_SLOT_SL, PINNA_SLOT_SR },
	{ PINNA_SLOT_BL, PINNA_SLOT_BR },
};

u8 sides_mirror_slot(u8 slot)
{
	for (size_t i = 0; i < ARRAY_SIZE(pairs); i++)
		if (slot == pairs[i][0] || slot == pairs[i][1])
			return pairs[i][slot == pairs[i][0]];
	return slot;
}

int sides_of_slot(u8 slot)
{
	for (size_t i = 0; i < ARRAY_SIZE(pairs); i++)
		if (slot == pairs[i][0] || slot == pairs[i][1])
			return slot == pairs[i][0] ? 1 : -1;
	return 0;
}

int sides_earlier(const float *left, const float *right,
		  const struct source_shape *shape)
{
	long lead = (long)onset_at(right, shape->taps, ARRIVAL_LEVEL) -
		    (long)onset_at(left, shape->taps, ARRIVAL_LEVEL);

	if ((double)labs(lead) <= LEAST_LEAD_S * shape->rate)
		return 0;
	return lead > 0 ? 1 : -1;
}

int sides_heard(const float *left, const float *right,
		const struct source_shape *shape)
{
	double on_left = energy_of(left, shape->taps);
	double on_right = energy_of(right, shape->taps);
	int earlier = sides_earlier(left, right, shape);

	if (earlier && on_left > 0 && on_right > 0)
		return earlier;
	return (on_left > SHADOW_POWER_RATIO * on_right) -
	       (on_right > SHADOW_POWER_RATIO * on_left);
}

static bool head_is_reversed(const struct source *source)
{
	u32 votes = 0, reversed = 0;

	for (u32 i = 0; i < source->shape.count; i++) {
		const struct position *at = &source->position[i];
		double left =
			vector_from_angles(at->azimuth_deg, at->elevation_deg)
				.y;
		u32 near = left < 0;

		if (fabs(left) < LATERAL)
			continue;
		votes++;
		reversed += energy_of(source_response(source, i, !near),
				      source->shape.taps) >
			    SHADOW_POWER_RATIO *
				    energy_of(source_response(source, i, near),
					      source->shape.taps);
	}
	return votes >= LEAST_VOTES && reversed >= MAJORITY * votes;
}

static void mirror(struct source *source)
{
	for (u32 i = 0; i < source->shape.count; i++) {
		source->position[i].azimuth_deg *= -1;
		if (source->shape.kind != SOURCE_HEAD)
			source->slot[i] = sides_mirror_slot(source->slot[i]);
	}
}

static void exchange(float *one, float *other, u32 count)
{
	for (u32 i = 0; i < count; i++) {
		float kept = one[i];

		one[i] = other[i];
		other[i] = kept;
	}
}

static void swap_ears(struct source *source)
{
	for (u32 i = 0; i < source->shape.count; i++) {
		float *delay = source->delay_frames + (size_t)i * PINNA_EARS;

		exchange(source_response(source, i, 0),
			 source_response(source, i, 1), source->shape.taps);
		exchange(delay, delay + 1, 1);
	}
}

/* Several published sets kept their makers' clockwise azimuths on conversion. */
static enum sides_mode judge_head(const struct source *source)
{
	if (!head_is_reversed(source))
		return SIDES_KEEP;
	notice("sounds from this head's left are louder in its right ear, so its azimuths are read as clockwise; --sides keep, mirror or swap settles it");
	return SIDES_MIRROR;
}

static enum sides_mode judge_speakers(const struct source *source)
{
	char wrong[SLOTS_TEXT_BYTES] = "";
	u32 lateral = 0, reversed = 0;

	for (u32 i = 0; i < source->shape.count; i++) {
		int side = sides_of_slot(source->slot[i]);

		lateral += side != 0;
		if (side * sides_heard(source_response(source, i, 0),
				       source_response(source, i, 1),
				       &source->shape) <
		    0)
			text_append(wrong, sizeof(wrong), "%s%s",
				    reversed++ ? " " : "",
				    slot_name(source->slot[i]).text);
	}
	if (reversed > 1 && reversed == lateral) {
		notice("every speaker is heard on the wrong side, so the ears are swapped; --sides keep, mirror or swap settles it");
		return SIDES_SWAP;
	}
	if (reversed)
		notice("heard on the wrong side: %s; name a WAV's tracks with --map, or accept this with --sides keep",
		       wrong);
	return SIDES_KEEP;
}

void sides_settle(struct source *source, enum sides_mode mode)
{
	if (mode == SIDES_AUTO && source->shape.kind == SOURCE_HEAD)
		mode = judge_head(source);
	else if (mode == SIDES_AUTO && source->shape.kind == SOURCE_SPEAKERS)
		mode = judge_speakers(source);
	if (mode == SIDES_MIRROR)
		mirror(source);
	else if (mode == SIDES_SWAP)
		swap_ears(source);
}
