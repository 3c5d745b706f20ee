/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Fitting a microphone array to a listener's head. */
#ifndef PINNA_CORE_ARRAY_H
#define PINNA_CORE_ARRAY_H

#include "core/design.h"
#include "design/feed/residual.h"

/*
 * Fills a zeroed @design and @residual from the array at @path and the SOURCE @head.
 * Only @kept microphones are used, or all for 0. Returns 0 or a negative errno.
 */
int array_fit(struct design *design, struct residual *residual,
	      const char *path, const char *head, u32 kept,
	      const struct design_options *options);

#endif
