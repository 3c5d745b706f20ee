/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Files that the user opens or drops. */
#ifndef PINNA_PANEL_FILES_H
#define PINNA_PANEL_FILES_H

#include "panel/widgets.h"

/* Asks for a file, and then opens it. */
void files_choose(GtkWindow *parent);

/* Plays @file, whichever kind of source or correction it is. */
void files_open(GFile *file);

void files_accept_drops(GtkWindow *window);

#endif
