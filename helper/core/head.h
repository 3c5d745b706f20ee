/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The listener's head, which the presets use. Functions return 0 or a negative errno. */
#ifndef PINNA_CORE_HEAD_H
#define PINNA_CORE_HEAD_H

#include "design/profile/profile.h"

/* Remembers the source of @profile with its scale and width, and nothing else of it. NULL is the default head. */
int head_store(const struct profile *profile);

bool head_is_chosen(void);

/* Fills a zeroed @profile with it, as source_file_read(). Sets @chosen unless it is the default. */
int head_read(struct profile *profile, const struct design_options *options,
	      bool *chosen);

/* Replaces the head of @profile with it. */
int head_put_into(struct profile *profile);

#endif
