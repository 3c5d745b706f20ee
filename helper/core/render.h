/* SPDX-License-Identifier: GPL-2.0-or-later */
/* A file's way through the engine, aligned with itself and with a head's movement. */
#ifndef PINNA_CORE_RENDER_H
#define PINNA_CORE_RENDER_H

#include "design/profile/options.h"

/* The options of pinna render. */
struct render_args {
	const char *source;
	const char *poses;
	u32 bits;
	bool no_dynamics;
	bool bypass;
};

/* Plays all of @input and the filter's tail into @output. Returns 0 or a negative errno. */
int render_file(const char *input, const char *output,
		const struct render_args *args,
		const struct design_options *options);

#endif
