/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The --drc options. */
#ifndef PINNA_DESIGN_PROFILE_DRC_OPTIONS_H
#define PINNA_DESIGN_PROFILE_DRC_OPTIONS_H

#include "base/option.h"

#define DRC_THRESHOLD_RANGE .min = -90, .max = 0
#define DRC_RATIO_RANGE .min = 1, .max = 100
#define DRC_ATTACK_RANGE .min = 0.1, .max = 1000
#define DRC_RELEASE_RANGE .min = 1, .max = 10000
#define DRC_MAKEUP_RANGE .min = 0, .max = 24

enum drc_mode {
	DRC_OFF,
	DRC_SAFE,
	DRC_NIGHT,
	DRC_MODES,
};

enum drc_rule {
	DRC_RULE_ALL,
	DRC_RULE_DEEPEST,
	DRC_RULE_N_DEEPEST,
	DRC_RULE_N_RATIO,
};

enum drc_ears {
	DRC_EARS_SHARED,
	DRC_EARS_SEPARATE,
};

enum drc_response {
	DRC_RESPONSE_FRONT,
	DRC_RESPONSE_EQ,
};

enum drc_gain {
	DRC_GAIN_LINKED,
	DRC_GAIN_UNLINKED,
};

enum drc_parameter {
	DRC_THRESHOLD,
	DRC_RATIO,
	DRC_ATTACK,
	DRC_RELEASE,
	DRC_MAKEUP,
	DRC_PARAMETERS,
};

/**
 * struct drc_options - the choices for the compressor
 * @mode: an &enum drc_mode
 * @rule: an &enum drc_rule, by which dips become splits
 * @splits: how many, for the rules that take a count
 * @low_hz: the lowest that a split may be
 * @high_hz: and the highest
 * @ears: an &enum drc_ears
 * @response: an &enum drc_response, whose dips they are
 * @gain: an &enum drc_gain
 * @parameter: by &enum drc_parameter: a list by band, where "auto" is the mode's
 */
struct drc_options {
	u32 mode;
	u32 rule;
	u32 splits;
	u32 low_hz;
	u32 high_hz;
	u32 ears;
	u32 response;
	u32 gain;
	char parameter[DRC_PARAMETERS][OPTION_STRING_BYTES];
};

/* Gives every band a value in the ABI's unit; a list's last serves those above. */
int drc_read_list(s32 value[PINNA_MAX_BANDS], enum drc_parameter which,
		  u32 mode, const char *text);

/* The checks of the options that override a mode's values: 0 or -EUSAGE. */
int drc_check_threshold(const char *text);
int drc_check_ratio(const char *text);
int drc_check_attack(const char *text);
int drc_check_release(const char *text);
int drc_check_makeup(const char *text);

#endif
