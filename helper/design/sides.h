/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Checking a source's left and right against its data. */
#ifndef PINNA_DESIGN_SIDES_H
#define PINNA_DESIGN_SIDES_H

#include "design/source.h"

/**
 * sides_are_reversed() - whether a head's sounds are louder in the wrong ear
 * @source: a head that has passed source_check()
 *
 * Return: true only if nearly all its lateral directions clearly say so.
 */
bool sides_are_reversed(const struct source *source);

#endif
