/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Writing a filter for other programs. */
#ifndef PINNA_CORE_EXPORT_H
#define PINNA_CORE_EXPORT_H

#include "core/design.h"

enum export_format {
	EXPORT_MATRIX,
	EXPORT_HESUVI,
	EXPORT_SOFA,
};

struct export_args {
	u32 format;
	u32 rate;
	const char *output;
};

/* Returns 0 or a negative errno. */
int export_filter(const char *source, const struct export_args *args,
		  const struct design_options *options);

#endif
