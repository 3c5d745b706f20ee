/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * A marked block at the end of the user's alsa-lib configuration, which makes a
 * card the default for playback. The rest of the file is kept byte for byte.
 * Functions return 0 or a negative errno.
 */
#ifndef PINNA_DESKTOP_ASOUNDRC_H
#define PINNA_DESKTOP_ASOUNDRC_H

#include "base/types.h"

int asoundrc_exists(bool *exists);

/* Leaves a block that is there already; fails if that is another card's. */
int asoundrc_add(const char *card_id);

/* A file that is left empty is removed, unless @keep_file or it is a link. */
int asoundrc_remove(const char *card_id, bool keep_file);

#endif
