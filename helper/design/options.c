// SPDX-License-Identifier: GPL-2.0-or-later
#include "design/angles.h"
#include "design/dynamics.h"
#include "design/options.h"
#include "design/speakers.h"
#include "design/stand.h"

#define AT(member) offsetof(struct design_options, member)

static const char *const off_on[] = { "off", "on", NULL };
static const u32 block_sizes[] = { 32, 64, 128, 256, 512, 1024, 0 };

_Static_assert(PINNA_MIN_BLOCK == 32 && PINNA_MAX_BLOCK == 1024 &&
		       PINNA_DEFAULT_BLOCK == 64,
	       "the row for --block repeats these");

const struct option_spec design_option_table[] = {
	{
		.name = "layout",
		.type = OPTION_CHOICE,
		.offset = AT(layout),
		.argument = "NAME",
		.help = "the virtual speakers; auto is 5.1, or the input's own",
		.choices = layout_names,
		.fallback = "auto",
	},
	{
		.name = "room",
		.type = OPTION_CHOICE,
		.offset = AT(room),
		.argument = "NAME",
		.help = "the room around them; auto is studio for a bare head",
		.choices = (const char *const[]){ "auto", "none", "studio",
						  "living", "cinema", NULL },
		.fallback = "auto",
	},
	{
		.name = "eq",
		.type = OPTION_TEXTS,
		.offset = AT(eq),
		.argument = "FILE",
		.help = "a headphone correction, or none; may be repeated",
	},
	{
		.name = "headphones",
		.type = OPTION_TEXT,
		.offset = AT(headphones),
		.argument = "FILE",
		.help = "their measured response, to be inverted; or none",
	},
	{
		.name = "angles",
		.type = OPTION_STRING,
		.offset = AT(angles),
		.argument = "LIST",
		.help = "move speakers: FL=45,FR=-45,FC=0:10 (left, and up)",
		.check = angles_check,
	},
	{
		.name = "lfe",
		.type = OPTION_NUMBER,
		.offset = AT(lfe_db),
		.argument = "DB",
		.help = "the level of LFE over the centre's bass",
		.min = -60,
		.max = 10,
		.fallback = "4",
	},
	{
		.name = "equalise",
		.type = OPTION_CHOICE,
		.offset = AT(equalise),
		.argument = "WHEN",
		.help = "flatten the source's overall tone and bass",
		.choices = (const char *const[]){ "auto", "on", "off", NULL },
		.fallback = "auto",
	},
	{
		.name = "dialogue",
		.type = OPTION_NUMBER,
		.offset = AT(dialogue_db),
		.argument = "DB",
		.help = "raise the centre, and dry its reverberation",
		.min = -12,
		.max = 12,
		.fallback = "0",
	},
	{
		.name = "soft",
		.type = OPTION_INTEGER,
		.offset = AT(soft_hz),
		.argument = "HZ",
		.help = "a low-pass for relaxed listening; 0 is none",
		.max = 20000,
		.implied = "2000",
	},
	{
		.name = "echoes",
		.type = OPTION_INTEGER,
		.offset = AT(echoes),
		.argument = "N",
		.help = "fainter copies of the direct sound",
		.max = 32,
		.implied = "7",
	},
	{
		.name = "swing",
		.type = OPTION_CHOICE,
		.offset = AT(swing),
		.argument = "MODE",
		.help = "rock the front speakers, so that they are heard in front",
		.choices = (const char *const[]){ "off", "twist", "compand",
						  NULL },
		.fallback = "off",
	},
	{
		.name = "swing-angle",
		.type = OPTION_NUMBER,
		.offset = AT(swing_angle_deg),
		.argument = "DEGREES",
		.help = "between a speaker's two places; 3 to 10 serve best",
		.min = 0.1,
		.max = 60,
		.fallback = "5",
	},
	{
		.name = "swing-period",
		.type = OPTION_NUMBER,
		.offset = AT(swing_period_ms),
		.argument = "MS",
		.help = "the time in one place; 200 or more serves best",
		.min = 40,
		.max = 10000,
		.fallback = "300",
	},
	{
		.name = "swing-fade",
		.type = OPTION_CHOICE,
		.offset = AT(swing_fade),
		.argument = "SHAPE",
		.help = "how one place gives way to the other",
		.choices = (const char *const[]){ "linear", "hamming", NULL },
		.fallback = "hamming",
	},
	{
		.name = "drc",
		.type = OPTION_CHOICE,
		.offset = AT(drc.mode),
		.argument = "MODE",
		.help = "compress only near clipping, or for quiet listening",
		.choices =
			(const char *const[]){ "off", "safe", "night", NULL },
		.fallback = "safe",
	},
	{
		.name = "drc-threshold",
		.type = OPTION_STRING,
		.offset = AT(drc.parameter[DRC_THRESHOLD]),
		.argument = "LIST",
		.help = "the peak level in dBFS from which it acts, by band",
		.min = -90,
		.max = 0,
		.check = dynamics_check_threshold,
		.fallback = "auto",
	},
	{
		.name = "drc-ratio",
		.type = OPTION_STRING,
		.offset = AT(drc.parameter[DRC_RATIO]),
		.argument = "LIST",
		.help = "the dB of input for each dB of output, by band",
		.min = 1,
		.max = 100,
		.check = dynamics_check_ratio,
		.fallback = "auto",
	},
	{
		.name = "drc-attack",
		.type = OPTION_STRING,
		.offset = AT(drc.parameter[DRC_ATTACK]),
		.argument = "LIST",
		.help = "the ms that it takes to turn down, by band",
		.min = 0.1,
		.max = 1000,
		.check = dynamics_check_attack,
		.fallback = "auto",
	},
	{
		.name = "drc-release",
		.type = OPTION_STRING,
		.offset = AT(drc.parameter[DRC_RELEASE]),
		.argument = "LIST",
		.help = "the ms that it takes to recover, by band",
		.min = 1,
		.max = 10000,
		.check = dynamics_check_release,
		.fallback = "auto",
	},
	{
		.name = "drc-makeup",
		.type = OPTION_STRING,
		.offset = AT(drc.parameter[DRC_MAKEUP]),
		.argument = "DB",
		.help = "a gain on top; auto, here and above, is by the mode",
		.min = 0,
		.max = 24,
		.check = dynamics_check_makeup,
		.fallback = "auto",
	},
	{
		.name = "drc-gain",
		.type = OPTION_CHOICE,
		.offset = AT(drc.gain),
		.argument = "NAME",
		.help = "one gain for both ears, or one for each",
		.choices = (const char *const[]){ "linked", "unlinked", NULL },
		.fallback = "linked",
	},
	{
		.name = "drc-rule",
		.type = OPTION_CHOICE,
		.offset = AT(drc.rule),
		.argument = "NAME",
		.help = "which dips of the response split the bands",
		.choices = (const char *const[]){ "all", "deepest", "n-deepest",
						  "n-ratio", NULL },
		.fallback = "n-ratio",
	},
	{
		.name = "drc-splits",
		.type = OPTION_INTEGER,
		.offset = AT(drc.splits),
		.argument = "N",
		.help = "how many dips the n- rules take",
		.max = PINNA_MAX_BANDS - 1,
		.fallback = "3",
	},
	{
		.name = "drc-low",
		.type = OPTION_INTEGER,
		.offset = AT(drc.low_hz),
		.argument = "HZ",
		.help = "the lowest that a split may be",
		.min = 20,
		.max = 20000,
		.fallback = "200",
	},
	{
		.name = "drc-high",
		.type = OPTION_INTEGER,
		.offset = AT(drc.high_hz),
		.argument = "HZ",
		.help = "the highest that a split may be",
		.min = 20,
		.max = 20000,
		.fallback = "16000",
	},
	{
		.name = "drc-ears",
		.type = OPTION_CHOICE,
		.offset = AT(drc.ears),
		.argument = "NAME",
		.help = "the same splits for both ears, or their own",
		.choices = (const char *const[]){ "shared", "separate", NULL },
		.fallback = "shared",
	},
	{
		.name = "drc-response",
		.type = OPTION_CHOICE,
		.offset = AT(drc.response),
		.argument = "NAME",
		.help = "split on the front paths, or the headphone correction",
		.choices = (const char *const[]){ "front", "eq", NULL },
		.fallback = "front",
	},
	{
		.name = "speakers",
		.type = OPTION_STRING,
		.offset = AT(speakers.angles),
		.argument = "ANGLES",
		.help = "play through two loudspeakers: 30, or 30,-20 (left)",
		.check = stand_check_angles,
		.fallback = "off",
	},
	{
		.name = "speakers-distance",
		.type = OPTION_STRING,
		.offset = AT(speakers.distances),
		.argument = "METRES",
		.help = "how far they are: LEFT,RIGHT",
		.check = stand_check_distances,
		.fallback = "off",
	},
	{
		.name = "speakers-measured",
		.type = OPTION_TEXT,
		.offset = AT(speakers.measured),
		.argument = "FILE",
		.help = "their responses at the ears, or none",
	},
	{
		.name = "speakers-boost",
		.type = OPTION_NUMBER,
		.offset = AT(speakers.boost_db),
		.argument = "DB",
		.help = "the most that cancelling their crosstalk may gain",
		.min = 3,
		.max = 30,
		.fallback = "14",
	},
	{
		.name = "fronts",
		.type = OPTION_CHOICE,
		.offset = AT(speakers.fronts),
		.argument = "MODE",
		.help = "place the front pair, or play it straight",
		.choices = (const char *const[]){ "virtual", "direct", NULL },
		.fallback = "virtual",
	},
	{
		.name = "notch",
		.type = OPTION_CHOICE,
		.offset = AT(speakers.notch),
		.argument = "WHEN",
		.help = "on loudspeakers, deepen the far ear's notches",
		.choices = off_on,
		.fallback = "on",
	},
	{
		.name = "aux",
		.type = OPTION_CHOICE,
		.offset = AT(speakers.aux),
		.argument = "WHEN",
		.help = "add treble to a loudspeaker that falls silent",
		.choices = off_on,
		.fallback = "on",
	},
	{
		.name = "aux-band",
		.type = OPTION_STRING,
		.offset = AT(speakers.aux_band),
		.argument = "HZ",
		.help = "its band: LOW, LOW,HIGH or notches",
		.check = stand_check_band,
		.fallback = "4000",
	},
	{
		.name = "aux-level",
		.type = OPTION_NUMBER,
		.offset = AT(speakers.aux_level_db),
		.argument = "DB",
		.help = "by how much it lifts that loudspeaker there",
		.max = 20,
		.fallback = "3",
	},
	{
		.name = "aux-lead",
		.type = OPTION_NUMBER,
		.offset = AT(speakers.aux_lead_ms),
		.argument = "MS",
		.help = "by how much it comes first",
		.max = 10,
		.fallback = "0",
	},
	{
		.name = "map",
		.type = OPTION_TEXT,
		.offset = AT(map),
		.argument = "NAME",
		.help = "what a filter WAV's tracks are: a format or a list",
	},
	{
		.name = "sides",
		.type = OPTION_CHOICE,
		.offset = AT(sides),
		.argument = "NAME",
		.help = "keep a source's sides, mirror its angles or swap its ears",
		.choices = (const char *const[]){ "auto", "keep", "mirror",
						  "swap", NULL },
		.fallback = "auto",
	},
	{
		.name = "raw",
		.type = OPTION_FLAG,
		.offset = AT(raw),
		.help = "the responses as in the file, only placed and resampled",
	},
	{
		.name = "block",
		.type = OPTION_LISTED,
		.offset = AT(block_frames),
		.argument = "FRAMES",
		.help = "larger blocks take less CPU and add latency",
		.values = block_sizes,
		.fallback = "64",
	},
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

void design_options_override(struct design_options *options,
			     const struct design_options *newer)
{
	for (const struct option_spec *spec = design_option_table; spec->name;
	     spec++)
		if (design_options_given(newer, spec))
			option_copy(spec, options, newer);
	options->given |= newer->given;
}
