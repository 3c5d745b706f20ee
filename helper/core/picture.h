/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Draws a design, for pinna show and for the panel. */
#ifndef PINNA_CORE_PICTURE_H
#define PINNA_CORE_PICTURE_H

#include "core/design.h"

/**
 * picture_write() - draw a filter into a PNG or SVG file
 * @design: finished
 * @target: what it was finished for, with a report if it may be for loudspeakers
 * @path: the file, which is replaced atomically
 *
 * Return: 0 or a negative errno.
 */
int picture_write(const struct design *design,
		  const struct design_target *target, const char *path);

#endif
