/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The pages, each in a file of its own. They name each other only by window_open(). */
#ifndef PINNA_PANEL_PAGES_H
#define PINNA_PANEL_PAGES_H

#include "panel/window.h"

extern const struct page home_page, welcome_page, headphones_page, quiz_page,
	options_page, responses_page, doctor_page;

/* Sets a design option of the running profile; @value is as a user would type it. */
void options_set(const char *name, const char *value);
void options_set_number(const char *name, double value);

#endif
