// SPDX-License-Identifier: GPL-2.0-or-later
#include "design/angles.h"
#include "design/options.h"
#include "design/speakers.h"

#define AT(member) offsetof(struct design_options, member)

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
