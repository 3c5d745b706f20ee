/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Keeping the window up to date with the card, while it can be seen. */
#ifndef PINNA_PANEL_WATCH_H
#define PINNA_PANEL_WATCH_H

#include "panel/window.h"

/* Starts the worker too. @meter gets the card's status, often while sound plays. */
void watch_start(GtkWindow *window,
		 void (*meter)(const struct pinna_status *status));

#endif
