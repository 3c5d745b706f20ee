/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What a finished filter does, in a few figures. */
#ifndef PINNA_DESIGN_METRICS_H
#define PINNA_DESIGN_METRICS_H

#include "signal/matrix.h"

/**
 * struct input_metrics - the figures of one input; not finite where it has none
 * @gain_db: for pink noise in its band, as the mean power at the ears
 * @peak_gain_db: the greatest at any frequency, to either ear
 * @arrival_ms: when the sound first reaches an ear
 * @lead_us: by how much the direct sound reaches the left ear first
 * @level_difference_db: by how much it is louder there
 */
struct input_metrics {
	double gain_db;
	double peak_gain_db;
	double arrival_ms;
	double lead_us;
	double level_difference_db;
};

/**
 * struct metrics - the figures of a matrix
 * @input: those of each input
 * @peak_gain_db: the greatest of theirs
 * @worst_case_gain_db: the highest peak that full scale on all inputs can give
 */
struct metrics {
	struct input_metrics input[PINNA_MAX_INPUTS];
	double peak_gain_db;
	double worst_case_gain_db;
};

/* Returns 0 or -ENOMEM. */
int metrics_of_matrix(struct metrics *metrics, const struct matrix *matrix);

#endif
