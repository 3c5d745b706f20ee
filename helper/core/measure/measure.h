/* SPDX-License-Identifier: GPL-2.0-or-later */
/* From recordings, made earlier or now, to a stored profile. */
#ifndef PINNA_CORE_MEASURE_MEASURE_H
#define PINNA_CORE_MEASURE_MEASURE_H

#include "core/destination.h"
#include "core/measure/guide.h"
#include "io/session/session.h"

/* The options of pinna measure. */
struct measure_args {
	struct destination to;
	const char *from;
	const char *prepare;
	struct session_options session;
	struct measure_live_args live;
};

/* Returns 0 or a negative errno. */
int measure_profile(const struct measure_args *args,
		    const struct design_options *options);

#endif
