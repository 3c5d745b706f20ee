/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The choices that shape a filter. A new one is a member here and a table row. */
#ifndef PINNA_DESIGN_PROFILE_OPTIONS_H
#define PINNA_DESIGN_PROFILE_OPTIONS_H

#include "design/profile/drc_options.h"
#include "design/profile/loudspeaker_options.h"
#include "design/source/sides.h"

enum room_id {
	ROOM_AUTO,
	ROOM_NONE,
	ROOM_STUDIO,
	ROOM_LIVING,
	ROOM_CINEMA,
};

enum equalise_mode {
	EQUALISE_AUTO,
	EQUALISE_ON,
	EQUALISE_OFF,
};

enum stereo_mode {
	STEREO_AUTO,
	STEREO_FLAT,
	STEREO_OFF,
};

enum swing_mode {
	SWING_OFF,
	SWING_TWIST,
	SWING_COMPAND,
};

/**
 * struct design_options - the choices
 * @given: a bit for each row of design_option_table that the user has set; only
 *	those are stored in a profile, or override a profile's
 * @layout: an &enum layout_id
 * @raw: place and resample the responses, and do no more
 * @room: an &enum room_id
 * @equalise: an &enum equalise_mode
 * @angles: where speakers stand; see angles_apply()
 * @lfe_db: the level of LFE over the centre's bass
 * @ear_scale: a factor on the frequencies of the head's spectra
 * @back_scale: the same for directions behind, or 0 if it is no other
 * @head_width: a factor on its interaural delays
 * @gain_db: on top of the finished filter
 * @stereo: an &enum stereo_mode
 * @upmix: spread stereo over the room
 * @eq: files that a profile's correction is read from
 * @eq_device: which Device section of those counts
 * @headphones: as @eq, for their measured response
 * @map: what a source's tracks are; it serves the reading, as @sides does
 * @sides: an &enum sides_mode
 * @dialogue_db: the centre's gain
 * @soft_hz: the corner of a low-pass, or 0
 * @echoes: how many copies of the direct sound follow it
 * @swing: an &enum swing_mode
 * @swing_angle_deg: between a speaker's two places
 * @swing_period_ms: for which it stays in one
 * @swing_fade: an &enum pinna_swing_shape
 * @drc: the compressor
 * @speakers: the loudspeakers, if they play instead of headphones
 * @block_frames: the engine's block size
 */
struct design_options {
	u64 given;
	u32 layout;
	bool raw;
	u32 room;
	u32 equalise;
	char angles[OPTION_STRING_BYTES];
	double lfe_db;
	double ear_scale;
	double back_scale;
	double head_width;
	double gain_db;
	u32 stereo;
	bool upmix;
	struct option_texts eq;
	const char *eq_device;
	const char *headphones;
	const char *map;
	u32 sides;
	double dialogue_db;
	u32 soft_hz;
	u32 echoes;
	u32 swing;
	double swing_angle_deg;
	double swing_period_ms;
	u32 swing_fade;
	struct drc_options drc;
	struct loudspeaker_options speakers;
	u32 block_frames;
};

extern const struct option_spec design_option_table[];

/* Sets every option to its default, and none as given. */
void design_options_init(struct design_options *options);

/* As option_parse(), and marks the option as given. */
int design_options_set(struct design_options *options,
		       const struct option_spec *spec, const char *text);

bool design_options_given(const struct design_options *options,
			  const struct option_spec *spec);

/* The same for the option called @name, which must exist. */
bool design_options_name_given(const struct design_options *options,
			       const char *name);

/* What users call @value of the choice called @name. */
static inline const char *design_choice_name(const char *name, u32 value)
{
	return option_find(design_option_table, name)->choices[value];
}

/* Makes the option called @name in @to what it is in @from, whether given or not. */
void design_options_copy(struct design_options *to,
			 const struct design_options *from, const char *name);

/* Takes over the options that are given in @newer. */
void design_options_override(struct design_options *options,
			     const struct design_options *newer);

#endif
