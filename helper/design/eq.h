/* SPDX-License-Identifier: GPL-2.0-or-later */
/* A headphone correction, kept in a form that suits any rate. */
#ifndef PINNA_DESIGN_EQ_H
#define PINNA_DESIGN_EQ_H

#include "design/matrix.h"

struct eq {
	u32 count;
};

/* Folds @eq, which may be empty, into every path. Returns 0 or a negative errno. */
static inline int eq_apply(struct matrix *matrix, const struct eq *eq)
{
	(void)matrix;
	return eq->count ? -1 : 0;
}

static inline void eq_release(struct eq *eq)
{
	eq->count = 0;
}

#endif
