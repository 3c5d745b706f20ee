// SPDX-License-Identifier: GPL-2.0-or-later
#include "design/profile/angles.h"
#include "design/profile/options.h"
#include "design/source/speakers.h"

#define ARGS struct design_options

static const char *const off_on[] = { "off", "on", NULL };
static const u32 block_sizes[] = { 32, 64, 128, 256, 512, 1024, 0 };

_Static_assert(PINNA_MIN_BLOCK == 32 && PINNA_MAX_BLOCK == 1024 &&
		       PINNA_DEFAULT_BLOCK == 64,
	       "the row for --block repeats these");

const struct option_spec design_option_table[] = {
	CHOICE_OPTION(ARGS, "layout", layout, "NAME",
		      "the virtual speakers; auto is 5.1, or the input's own",
		      .choices = layout_names, .fallback = "auto"),
	CHOICE_OPTION(ARGS, "room", room, "NAME",
		      "the room around them; auto is studio for a bare head",
		      .choices = OPTION_CHOICES("auto", "none", "studio",
						"living", "cinema"),
		      .fallback = "auto"),
	TEXTS_OPTION(ARGS, "eq", eq, "FILE",
		     "a headphone correction, or none; may be repeated"),
	TEXT_OPTION(ARGS, "eq-device", eq_device, "NAME",
		    "which Device section of such a file to use"),
	TEXT_OPTION(ARGS, "headphones", headphones, "FILE",
		    "their measured response, to be inverted; or none"),
	STRING_OPTION(ARGS, "angles", angles, "LIST",
		      "move speakers: FL=45,FR=-45,FC=0:10 (left, and up)",
		      .check = angles_check),
	NUMBER_OPTION(ARGS, "ear-scale", ear_scale, "FACTOR",
		      "under 1 for larger ears; the default head gets 0.875",
		      .min = 0.7, .max = 1.4, .fallback = "1"),
	NUMBER_OPTION(ARGS, "back-scale", back_scale, "FACTOR",
		      "another --ear-scale for directions behind", .min = 0.7,
		      .max = 1.4),
	NUMBER_OPTION(ARGS, "head-width", head_width, "FACTOR",
		      "scale the delay between the ears", .min = 0.5,
		      .max = 1.5, .fallback = "1"),
	NUMBER_OPTION(ARGS, "gain", gain_db, "DB",
		      "play louder or softer; the limiter holds the peaks",
		      .min = -24, .max = 12, .fallback = "0"),
	CHOICE_OPTION(ARGS, "stereo", stereo, "MODE",
		      "equalise stereo so that a voice in the middle is flat",
		      .choices = OPTION_CHOICES("auto", "flat", "off"),
		      .fallback = "auto", .former = "off"),
	FLAG_OPTION(ARGS, "upmix", upmix, "spread stereo over the room"),
	NUMBER_OPTION(ARGS, "lfe", lfe_db, "DB",
		      "the level of LFE over the centre's bass", .min = -60,
		      .max = 10, .fallback = "4"),
	CHOICE_OPTION(ARGS, "equalise", equalise, "WHEN",
		      "flatten the source's overall tone and bass",
		      .choices = OPTION_CHOICES("auto", "on", "off"),
		      .fallback = "auto"),
	NUMBER_OPTION(ARGS, "dialogue", dialogue_db, "DB",
		      "raise the centre, and dry its reverberation", .min = -12,
		      .max = 12, .fallback = "0"),
	INTEGER_OPTION(ARGS, "soft", soft_hz, "HZ",
		       "a low-pass for relaxed listening; 0 is none",
		       .max = 20000, .implied = "2000"),
	INTEGER_OPTION(ARGS, "echoes", echoes, "N",
		       "fainter copies of the direct sound", .max = 32,
		       .implied = "7"),
	CHOICE_OPTION(
		ARGS, "swing", swing, "MODE",
		"rock the front speakers, so that they are heard in front",
		.choices = OPTION_CHOICES("off", "twist", "compand"),
		.fallback = "off"),
	NUMBER_OPTION(ARGS, "swing-angle", swing_angle_deg, "DEGREES",
		      "between a speaker's two places; 3 to 10 serve best",
		      .min = 0.1, .max = 60, .fallback = "5"),
	NUMBER_OPTION(ARGS, "swing-period", swing_period_ms, "MS",
		      "the time in one place; 200 or more serves best",
		      .min = 40, .max = 10000, .fallback = "300"),
	CHOICE_OPTION(ARGS, "swing-fade", swing_fade, "SHAPE",
		      "how one place gives way to the other",
		      .choices = OPTION_CHOICES("linear", "hamming"),
		      .fallback = "hamming"),
	CHOICE_OPTION(ARGS, "drc", drc.mode, "MODE",
		      "compress only near clipping, or for quiet listening",
		      .choices = OPTION_CHOICES("off", "safe", "night"),
		      .fallback = "safe"),
	STRING_OPTION(ARGS, "drc-threshold", drc.parameter[DRC_THRESHOLD],
		      "LIST",
		      "the peak level in dBFS from which it acts, by band",
		      DRC_THRESHOLD_RANGE, .check = drc_check_threshold,
		      .fallback = "auto"),
	STRING_OPTION(ARGS, "drc-ratio", drc.parameter[DRC_RATIO], "LIST",
		      "the dB of input for each dB of output, by band",
		      DRC_RATIO_RANGE, .check = drc_check_ratio,
		      .fallback = "auto"),
	STRING_OPTION(ARGS, "drc-attack", drc.parameter[DRC_ATTACK], "LIST",
		      "the ms that it takes to turn down, by band",
		      DRC_ATTACK_RANGE, .check = drc_check_attack,
		      .fallback = "auto"),
	STRING_OPTION(ARGS, "drc-release", drc.parameter[DRC_RELEASE], "LIST",
		      "the ms that it takes to recover, by band",
		      DRC_RELEASE_RANGE, .check = drc_check_release,
		      .fallback = "auto"),
	STRING_OPTION(ARGS, "drc-makeup", drc.parameter[DRC_MAKEUP], "DB",
		      "a gain on top; auto, here and above, is by the mode",
		      DRC_MAKEUP_RANGE, .check = drc_check_makeup,
		      .fallback = "auto"),
	CHOICE_OPTION(ARGS, "drc-gain", drc.gain, "NAME",
		      "one gain for both ears, or one for each",
		      .choices = OPTION_CHOICES("linked", "unlinked"),
		      .fallback = "linked"),
	CHOICE_OPTION(ARGS, "drc-rule", drc.rule, "NAME",
		      "which dips of the response split the bands",
		      .choices = OPTION_CHOICES("all", "deepest", "n-deepest",
						"n-ratio"),
		      .fallback = "n-ratio"),
	INTEGER_OPTION(ARGS, "drc-splits", drc.splits, "N",
		       "how many dips the n- rules take",
		       .max = PINNA_MAX_BANDS - 1, .fallback = "3"),
	INTEGER_OPTION(ARGS, "drc-low", drc.low_hz, "HZ",
		       "the lowest that a split may be", .min = 20,
		       .max = 20000, .fallback = "200"),
	INTEGER_OPTION(ARGS, "drc-high", drc.high_hz, "HZ",
		       "the highest that a split may be", .min = 20,
		       .max = 20000, .fallback = "16000"),
	CHOICE_OPTION(ARGS, "drc-ears", drc.ears, "NAME",
		      "the same splits for both ears, or their own",
		      .choices = OPTION_CHOICES("shared", "separate"),
		      .fallback = "shared"),
	CHOICE_OPTION(ARGS, "drc-response", drc.response, "NAME",
		      "split on the front paths, or the headphone correction",
		      .choices = OPTION_CHOICES("front", "eq"),
		      .fallback = "front"),
	STRING_OPTION(ARGS, "speakers", speakers.angles, "ANGLES",
		      "play through two loudspeakers: 30, or 30,-20 (left)",
		      .check = loudspeakers_check_angles, .fallback = "off"),
	STRING_OPTION(ARGS, "speakers-distance", speakers.distances, "METRES",
		      "how far they are: LEFT,RIGHT",
		      .check = loudspeakers_check_distances, .fallback = "off"),
	TEXT_OPTION(ARGS, "speakers-measured", speakers.measured, "FILE",
		    "their responses at the ears, or none"),
	NUMBER_OPTION(ARGS, "speakers-boost", speakers.boost_db, "DB",
		      "the most that cancelling their crosstalk may gain",
		      .min = 3, .max = 30, .fallback = "14"),
	CHOICE_OPTION(ARGS, "fronts", speakers.fronts, "MODE",
		      "place the front pair, or play it straight",
		      .choices = OPTION_CHOICES("virtual", "direct"),
		      .fallback = "virtual"),
	CHOICE_OPTION(ARGS, "notch", speakers.notch, "WHEN",
		      "on loudspeakers, deepen the far ear's notches",
		      .choices = off_on, .fallback = "on"),
	CHOICE_OPTION(ARGS, "aux", speakers.aux, "WHEN",
		      "add treble to a loudspeaker that falls silent",
		      .choices = off_on, .fallback = "on"),
	STRING_OPTION(ARGS, "aux-band", speakers.aux_band, "HZ",
		      "its band: LOW, LOW,HIGH or notches",
		      .check = loudspeakers_check_band, .fallback = "4000"),
	NUMBER_OPTION(ARGS, "aux-level", speakers.aux_level_db, "DB",
		      "by how much it lifts that loudspeaker there", .max = 20,
		      .fallback = "3"),
	NUMBER_OPTION(ARGS, "aux-lead", speakers.aux_lead_ms, "MS",
		      "by how much it comes first", .max = 10, .fallback = "0"),
	TEXT_OPTION(ARGS, "map", map, "NAME",
		    "what a filter WAV's tracks are: a format or a list"),
	CHOICE_OPTION(
		ARGS, "sides", sides, "NAME",
		"keep a source's sides, mirror its angles or swap its ears",
		.choices = OPTION_CHOICES("auto", "keep", "mirror", "swap"),
		.fallback = "auto"),
	FLAG_OPTION(ARGS, "raw", raw,
		    "the responses as in the file, only placed and resampled"),
	LISTED_OPTION(ARGS, "block", block_frames, "FRAMES",
		      "larger blocks take less CPU and add latency",
		      .values = block_sizes, .fallback = "64"),
	{ 0 },
};

_Static_assert(ARRAY_SIZE(design_option_table) <= 64,
	       "a row needs a bit in given");

static u64 bit_of(const struct option_spec *spec)
{
	return BIT_ULL(spec - design_option_table);
}

void design_options_init(struct design_options *options)
{
	*options = (struct design_options){ 0 };
	option_set_defaults(design_option_table, options);
}

int design_options_set(struct design_options *options,
		       const struct option_spec *spec, const char *text)
{
	options->given |= bit_of(spec);
	return option_parse(spec, options, text);
}

bool design_options_given(const struct design_options *options,
			  const struct option_spec *spec)
{
	return options->given & bit_of(spec);
}

bool design_options_name_given(const struct design_options *options,
			       const char *name)
{
	return design_options_given(options,
				    option_find(design_option_table, name));
}

void design_options_copy(struct design_options *to,
			 const struct design_options *from, const char *name)
{
	const struct option_spec *spec = option_find(design_option_table, name);

	option_copy(spec, to, from);
	to->given = (to->given & ~bit_of(spec)) | (from->given & bit_of(spec));
}

void design_options_override(struct design_options *options,
			     const struct design_options *newer)
{
	for (const struct option_spec *spec = design_option_table; spec->name;
	     spec++)
		if (design_options_given(newer, spec))
			option_copy(spec, options, newer);
	options->given |= newer->given;
}
