/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The parts that the pages are made of. None reads its text as markup. */
#ifndef PINNA_PANEL_WIDGETS_H
#define PINNA_PANEL_WIDGETS_H

#include <adwaita.h>
#include <glib/gi18n.h>
#include <stdbool.h>

#define UNUSED G_GNUC_UNUSED

/* Gives @widget its accessible name, and returns it. */
GtkWidget *widget_named(GtkWidget *widget, const char *name);

/* Adds @child to the box @parent, and returns it. */
GtkWidget *widget_add(GtkWidget *parent, GtkWidget *child);

/* A scrolling page; @column receives the box in its middle. */
GtkWidget *widget_page(GtkWidget **column);

/* Adds an icon, a title and a paragraph to @column; returns the paragraph. */
GtkWidget *widget_intro(GtkWidget *column, const char *icon, const char *title,
			const char *text);

/* Centred, wrapping text in a @style, which may be NULL. */
GtkWidget *widget_text(const char *text, const char *style);

/* @clicked gets @data as its only argument. */
GtkWidget *widget_button(const char *label, GCallback clicked,
			 const void *data);

/* A large, centred one; @main marks what most people should press. */
GtkWidget *widget_pill(const char *label, bool main, GCallback clicked,
		       const void *data);

/* Adds a box of rows to @column, under a @heading if that is not NULL. */
GtkWidget *widget_list(GtkWidget *column, const char *heading);

/* Adds a row to @list. @subtitle and @control may be NULL. */
AdwActionRow *widget_row(GtkWidget *list, const char *title,
			 const char *subtitle, GtkWidget *control);

/* A row that leads on; @opened is as for widget_button(). */
AdwActionRow *widget_link(GtkWidget *list, const char *title,
			  const char *subtitle, GCallback opened,
			  const void *data);

/* Removes all rows, and hides the list until it has one again. */
void widget_clear(GtkWidget *list);

#endif
