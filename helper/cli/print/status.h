/* SPDX-License-Identifier: GPL-2.0-or-later */
/* A card's status in the units and words that people and programs read. */
#ifndef PINNA_CLI_PRINT_STATUS_H
#define PINNA_CLI_PRINT_STATUS_H

#include "base/json.h"
#include "card/card.h"

#define PPM_PER_PERCENT 1e4

double status_latency_ms(const struct pinna_status *status);

/* Gain reductions, which are positive. */
double status_limiter_db(const struct pinna_status *status);
double status_compressor_db(const struct pinna_status *status, u32 ear);

/* The deciding band's upper edge; the highest band ends at half the rate. */
u32 status_band_top_hz(const struct pinna_status *status);

/* A bit for each speaker slot that the filter has, or that is playing. */
u64 status_speakers(const struct pinna_status *status);

/* Peak levels in dBFS; minus infinity for silence. */
double status_speaker_db(const struct pinna_status *status, u8 slot);
double status_ear_db(const struct pinna_status *status, u32 ear);

/* Part of a line, by value so that it can stand in an argument list. */
struct status_text {
	char text[192];
};

struct status_text status_levels_text(const struct pinna_status *status);
struct status_text status_pose_text(const struct pinna_status *status);
struct status_text status_compressor_text(const struct pinna_status *status);

/* The object of docs/reference/commands.md, or NULL for lack of memory. */
json_t *status_to_json(const struct card *card,
		       const struct pinna_status *status);

#endif
