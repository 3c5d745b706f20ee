// SPDX-License-Identifier: GPL-2.0-or-later
#include "design/profile/preset.h"

/* clang-format off */
const struct preset preset_table[] = {
	{ "film", "surround in a cinema", {
		{ "room", "cinema" },
	} },
	{ "game", "the least latency and the clearest direction", {
		{ "layout", "7.1" }, { "room", "none" },
	} },
	{ "music", "two speakers in a studio", {
		{ "layout", "stereo" }, { "room", "studio" },
	} },
	{ "night", "quiet listening: loud scenes down, whispers up", {
		{ "drc", "night" },
	} },
	{ 0 },
};
/* clang-format on */

int preset_apply(const struct preset *preset, struct design_options *options)
{
	int err = 0;

	for (u32 i = 0;
	     !err && i < PRESET_MAX_SETTINGS && preset->setting[i][0]; i++)
		err = design_options_set(options,
					 option_find(design_option_table,
						     preset->setting[i][0]),
					 preset->setting[i][1]);
	return err;
}
