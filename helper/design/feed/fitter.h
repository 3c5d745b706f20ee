/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Makes a feed's filter for any pose: solves, polishes and corrects it. */
#ifndef PINNA_DESIGN_FEED_FITTER_H
#define PINNA_DESIGN_FEED_FITTER_H

#include "design/feed/polish.h"

/* The three steps; @polish is NULL, and @correction zeroed, if not needed. */
struct fitter {
	struct feed_solver *solver;
	struct polish *polish;
	struct matrix correction;
};

/* Each fills a zeroed object, and returns 0 or a negative errno. */
int fitter_init(struct fitter *fitter, const struct profile *profile, u32 rate);
int fitter_make(struct fitter *fitter, struct matrix *matrix, struct pose pose);

void fitter_release(struct fitter *fitter);
DEFINE_FREE(fitter, struct fitter, fitter_release(&_T))

#endif
