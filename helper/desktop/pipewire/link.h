/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * The link under PipeWire. The session manager routes its stream like any other; the
 * link only adds the user's preference, refuses loops, and joins the two volumes.
 */
#ifndef PINNA_DESKTOP_PIPEWIRE_LINK_H
#define PINNA_DESKTOP_PIPEWIRE_LINK_H

#include <signal.h>

#include "card/attachment.h"
#include "desktop/record.h"
#include "desktop/switcher.h"

/*
 * Runs until @stop is set or something fails; returns 0 or a negative errno. @record
 * is changed and saved when the user moves the sound to another output.
 */
int pipewire_link_serve(const struct attachment *attachment,
			struct record *record, struct switcher *switcher,
			const volatile sig_atomic_t *stop);

#endif
