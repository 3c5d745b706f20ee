/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The room from above: its speakers, their levels, and the head. */
#ifndef PINNA_PANEL_ROOM_VIEW_H
#define PINNA_PANEL_ROOM_VIEW_H

#include "panel/window.h"

GtkWidget *room_view_make(void);
void room_view_show(const struct view *view);
void room_view_meter(const struct pinna_status *status);

#endif
