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

/* Of an ear's own direct sound. A blip that comes before it is weaker. */
#define ARRIVAL_LEVEL 0.4F

/* No head shades an ear more, so what that ear holds is noise. */
#define DEEPEST_SHADOW_DB 35
#define LEVEL_STEP_DB 12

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

/* The onsets and the correlation must agree, and neither means anything in an ear with no sound. */
static int find_earlier(const struct direct_sound *direct)
{
	double least = LEAST_LEAD_S * direct->rate, lag;
	long lead = (long)direct_sound_onset(direct, 1, ARRIVAL_LEVEL) -
		    direct_sound_onset(direct, 0, ARRIVAL_LEVEL);

	if (fabs(direct_sound_level_db(direct)) > DEEPEST_SHADOW_DB ||
	    (double)labs(lead) <= least)
		return 0;
	lag = direct_sound_lag(direct);
	return (lead > 0 && lag > least) - (lead < 0 && lag < -least);
}

int sides_earlier(const float *left, const float *right,
		  const struct source_shape *shape)
{
	struct direct_sound direct =
		direct_sound_of(left, right, shape->taps, shape->rate);

	return find_earlier(&direct);
}

static double weigh(const struct direct_sound *direct)
{
	return find_earlier(direct) +
	       clamp_t(double, direct_sound_level_db(direct) / LEVEL_STEP_DB,
		       -2, 2);
}

double sides_evidence(const float *left, const float *right,
		      const struct source_shape *shape)
{
	struct direct_sound direct =
		direct_sound_of(left, right, shape->taps, shape->rate);

	return weigh(&direct);
}

static bool is_plausible(const struct matrix *matrix, u32 input,
			 const struct speaker *speaker)
{
	const float *left = matrix_path(matrix, input * PINNA_EARS),
		    *right = left + matrix->taps;
	struct direct_sound direct =
		direct_sound_of(left, right, matrix->taps, matrix->rate);
	double to_left =
		vector_from_angles(speaker->azimuth_deg, speaker->elevation_deg)
			.y;

	if (fabs(direct_sound_level_db(&direct)) > DEEPEST_SHADOW_DB)
		return false;
	return fabs(to_left) < LATERAL ||
	       copysign(1, to_left) * weigh(&direct) > -SIDES_STRONG;
}

void sides_check_placed(const struct matrix *matrix,
			const struct layout *layout)
{
	char odd[SLOTS_TEXT_BYTES] = "";

	for (u32 i = 0; i < layout->count; i++)
		if (layout->speaker[i].slot != PINNA_SLOT_LFE &&
		    !is_plausible(matrix, i, &layout->speaker[i]))
			text_append(odd, sizeof(odd), " %s",
				    slot_name(layout->speaker[i].slot).text);
	if (*odd)
		notice("as placed, these are heard on the wrong side or in one ear only:%s; check them with pinna show, or move them to measured directions with --angles",
		       odd);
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
	u32 lateral = 0, reversed = 0, surely = 0;

	for (u32 i = 0; i < source->shape.count; i++) {
		int side = sides_of_slot(source->slot[i]);
		double against =
			-side * sides_evidence(source_response(source, i, 0),
					       source_response(source, i, 1),
					       &source->shape);

		lateral += side != 0;
		surely += against >= SIDES_STRONG;
		if (against > SIDES_SLIGHT)
			text_append(wrong, sizeof(wrong), "%s%s",
				    reversed++ ? " " : "",
				    slot_name(source->slot[i]).text);
	}
	if (reversed > 1 && reversed == lateral && 2 * surely > lateral) {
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
