/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Outputs and their settings, in words and as JSON. Functions return 0 or a negative errno. */
#ifndef PINNA_CLI_PRINT_OUTPUTS_H
#define PINNA_CLI_PRINT_OUTPUTS_H

#include "core/choices.h"

/* Prints the output of that @name, as for choices_find(); or with @all every one. */
int report_outputs(const struct card *card, const char *name, bool all,
		   bool as_json);

/* Prints the correction of the present one. */
int report_correction(const struct card *card, bool as_json);

#endif
