/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * The responses of the measuring equipment, as steps that undo them. Functions
 * do nothing for a NULL path, and return 0 or a negative errno.
 */
#ifndef PINNA_IO_SESSION_CALIBRATION_H
#define PINNA_IO_SESSION_CALIBRATION_H

#include "design/eq/eq.h"

/* Adds the inverse of a table of a microphone's levels, for @ears. */
int calibration_add_microphone(struct eq *eq, const char *path, u32 ears);

/* Adds a limited inverse of a loudspeaker's table or impulse response. */
int calibration_add_loudspeaker(struct eq *eq, const char *path);

#endif
