/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * Resuming from a folder of takes. Beside the takes it holds the level at which
 * each was played. Functions return 0 or a negative errno.
 */
#ifndef PINNA_CORE_MEASURE_FOLDER_H
#define PINNA_CORE_MEASURE_FOLDER_H

#include "measure/plan.h"

/* Makes @folder ready. If it has takes already, @spec becomes what they used. */
int measure_folder_open(const char *folder, struct excitation_spec *spec);

/*
 * Marks the steps whose takes are there and good, or none if @signal is NULL.
 * Fails if takes of another plan are in their way.
 */
int measure_folder_resume(const char *folder, struct stage *stage,
			  const struct excitation *signal);

/* Stores the take of @step, and marks it as done at @level_db. */
int measure_folder_save(const char *folder, struct step *step,
			const struct recording *recording, double level_db);

#endif
