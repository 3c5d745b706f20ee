/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Reading a measured impulse response, which ends in noise. */
#ifndef PINNA_MEASURE_RESPONSE_H
#define PINNA_MEASURE_RESPONSE_H

#include "base/types.h"
#include "signal/resample.h"

/* Its peak over the RMS of its last quarter, up to a limit of 120 dB. */
double response_snr_db(const struct signal *response);

/* The frame after @onset at which it has sunk into its noise. */
u32 response_end(const struct signal *response, u32 onset);

/* Whether its lows and highs both arrive at @onset; another sweep's do not. */
bool response_is_compact(const struct signal *response, u32 onset);

#endif
