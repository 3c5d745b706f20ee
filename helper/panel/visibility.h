/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Whether anyone can see the window. */
#ifndef PINNA_PANEL_VISIBILITY_H
#define PINNA_PANEL_VISIBILITY_H

#include "panel/window.h"

/* Calls @changed each time that @window comes into view or leaves it. */
void visibility_follow(GtkWindow *window, void (*changed)(bool is_seen));

#endif
