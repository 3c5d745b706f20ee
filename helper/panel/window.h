/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The one window: its pages, the way back, and the bar for messages. */
#ifndef PINNA_PANEL_WINDOW_H
#define PINNA_PANEL_WINDOW_H

#include "core/live/overview.h"
#include "panel/widgets.h"
#include "panel/worker.h"

/**
 * struct view - what the pages show
 * @now: the card and its output
 * @has_profile: the running filter's profile was found
 * @profile: that
 * @library: the presets and the stored profiles
 */
struct view {
	struct overview now;
	bool has_profile;
	struct overview_profile profile;
	struct library library;
};

/**
 * struct page - one page; any callback but @make may be NULL
 * @name: for window_open()
 * @title: for the header, not yet translated
 * @make: builds it
 * @show: brings it up to date, whether it is in front or not
 * @enter: it has come to the front
 * @leave: it has left the front, or the program ends
 */
struct page {
	const char *name;
	const char *title;
	GtkWidget *(*make)(void);
	void (*show)(const struct view *view);
	void (*enter)(void);
	void (*leave)(void);
};

/* @pages ends with NULL. @tools goes into the header while the page "home" is in front. */
GtkWindow *window_make(GtkApplication *application,
		       const struct page *const *pages, GtkWidget *tools);

/* Goes on to a page, from which one can go back. */
void window_open(const char *name);
void window_back(void);

/* Goes to a page from which there is no way back. */
void window_restart_at(const char *name);

/* The page in front, or an empty string before the first. */
const char *window_page(void);

void window_show(const struct view *view);

/* As worker_submit(), unless a widget only reports what window_show() has set it to. */
void window_change(struct job job);

/* Shows a message until the user closes it or acts again. */
void window_tell(const char *text, bool is_error);

void window_set_busy(bool busy);

/* Lays @widget over every page. */
void window_overlay(GtkWidget *widget);

/* Leaves the page in front, for the end of the program. */
void window_end(void);

#endif
