/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Leading a listener through the takes of one stage. */
#ifndef PINNA_CLI_MEASURE_STAGE_H
#define PINNA_CLI_MEASURE_STAGE_H

#include "cli/measure_live.h"
#include "cli/measure_rig.h"

/**
 * struct sitting - what the takes of a stage have in common
 * @args: the choices
 * @folder: for the takes
 * @signal: what is played
 * @rig: with both devices open
 */
struct sitting {
	const struct measure_live_args *args;
	const char *folder;
	const struct excitation *signal;
	struct rig *rig;
};

/* Checks the level, and makes every take that is not done. Returns 0 or a negative errno. */
int measure_stage(const struct sitting *sitting, struct stage *stage);

#endif
