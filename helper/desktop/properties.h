/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What a link writes on its nodes, so that setup and the doctor can find them. */
#ifndef PINNA_DESKTOP_PROPERTIES_H
#define PINNA_DESKTOP_PROPERTIES_H

/* On its sink and its stream: the number of the card. */
#define PROPERTY_CARD "pinna.card"

/* On its stream, as "true", while it is silenced because its sound would come back. */
#define PROPERTY_LOOPS "pinna.loops"

#endif
