/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Real spherical harmonics as AmbiX has them: in ACN order, with SN3D scaling. */
#ifndef PINNA_DESIGN_FEED_AMBISONICS_H
#define PINNA_DESIGN_FEED_AMBISONICS_H

#include "design/source/pose.h"
#include "signal/matrix.h"

#define AMBISONICS_CHANNELS 16

/* What each channel, up to third order, has of a wave from the unit vector @v. */
void ambisonics_encode(double gain[AMBISONICS_CHANNELS], struct vector v);

/* Overwrites @turned with the first taps of @decoder, for a head in @pose. */
void ambisonics_turn(struct matrix *turned, const struct matrix *decoder,
		     struct pose pose);

#endif
