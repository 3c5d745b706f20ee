/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Silence before a filter costs latency, and silence after it CPU time. */
#ifndef PINNA_SIGNAL_TRIM_H
#define PINNA_SIGNAL_TRIM_H

#include "signal/matrix.h"

/* Cuts from both ends what cannot be heard in any input's paths. */
void trim_silence(struct matrix *matrix);

#endif
