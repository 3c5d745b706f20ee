// SPDX-License-Identifier: GPL-2.0-or-later
#include "base/error.h"
#include "design/feed.h"

int feed_design(struct matrix *matrix, struct motion **motion,
		const struct profile *profile,
		const struct design_target *target)
{
	(void)matrix, (void)motion, (void)profile, (void)target;
	return failure(ENOTSUP,
		       "feeds cannot be designed; use a speaker layout");
}
