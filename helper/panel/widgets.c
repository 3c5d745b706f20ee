// SPDX-License-Identifier: GPL-2.0-or-later
#include "panel/widgets.h"

#define COLUMN_WIDTH 560
#define GAP 18

GtkWidget *widget_named(GtkWidget *widget, const char *name)
{
	gtk_accessible_update_property(GTK_ACCESSIBLE(widget),
				       GTK_ACCESSIBLE_PROPERTY_LABEL, name, -1);
	return widget;
}

GtkWidget *widget_add(GtkWidget *parent, GtkWidget *child)
{
	gtk_box_append(GTK_BOX(parent), child);
	return child;
}

GtkWidget *widget_page(GtkWidget **column)
{
	GtkWidget *clamp;

	*column = gtk_box_new(GTK_ORIENTATION_VERTICAL, GAP);
	gtk_widget_add_css_class(*column, "column");
	clamp = g_object_new(ADW_TYPE_CLAMP, "maximum-size", COLUMN_WIDTH,
			     "child", *column, NULL);
	return g_object_new(GTK_TYPE_SCROLLED_WINDOW, "hscrollbar-policy",
			    GTK_POLICY_NEVER, "child", clamp, NULL);
}

GtkWidget *widget_text(const char *text, const char *style)
{
	GtkWidget *label = g_object_new(GTK_TYPE_LABEL, "label", text, "wrap",
					TRUE, "wrap-mode", PANGO_WRAP_WORD_CHAR,
					"justify", GTK_JUSTIFY_CENTER, NULL);

	if (style)
		gtk_widget_add_css_class(label, style);
	return label;
}

GtkWidget *widget_intro(GtkWidget *column, const char *icon, const char *title,
			const char *text)
{
	GtkWidget *image = g_object_new(GTK_TYPE_IMAGE, "icon-name", icon,
					"pixel-size", 64, "margin-top", GAP,
					"accessible-role",
					GTK_ACCESSIBLE_ROLE_PRESENTATION, NULL);

	gtk_widget_add_css_class(widget_add(column, image), "dim-label");
	widget_add(column, widget_text(title, "title-1"));
	return widget_add(column, widget_text(text, NULL));
}

GtkWidget *widget_button(const char *label, GCallback clicked, const void *data)
{
	GtkWidget *button = gtk_button_new_with_label(label);

	g_signal_connect_swapped(button, "clicked", clicked, (void *)data);
	return button;
}

GtkWidget *widget_pill(const char *label, bool main, GCallback clicked,
		       const void *data)
{
	GtkWidget *button = widget_button(label, clicked, data);

	gtk_widget_set_halign(button, GTK_ALIGN_CENTER);
	gtk_widget_add_css_class(button, "pill");
	if (main)
		gtk_widget_add_css_class(button, "suggested-action");
	return button;
}

GtkWidget *widget_list(GtkWidget *column, const char *heading)
{
	GtkWidget *box = widget_add(
		column, gtk_box_new(GTK_ORIENTATION_VERTICAL, GAP / 2));
	GtkWidget *list = g_object_new(GTK_TYPE_LIST_BOX, "selection-mode",
				       GTK_SELECTION_NONE, "visible", FALSE,
				       NULL);

	if (heading)
		gtk_widget_set_halign(
			widget_add(box, widget_text(heading, "heading")),
			GTK_ALIGN_START);
	gtk_widget_add_css_class(list, "boxed-list");
	g_object_bind_property(list, "visible", box, "visible",
			       G_BINDING_SYNC_CREATE);
	return widget_add(box, list);
}

AdwActionRow *widget_row(GtkWidget *list, const char *title,
			 const char *subtitle, GtkWidget *control)
{
	AdwActionRow *row =
		g_object_new(ADW_TYPE_ACTION_ROW, "use-markup", FALSE, NULL);

	g_object_set(row, "title", title, "subtitle", subtitle ?: "", NULL);
	if (control) {
		gtk_widget_set_valign(control, GTK_ALIGN_CENTER);
		adw_action_row_add_suffix(row, control);
	}
	if (GTK_IS_SWITCH(control) || GTK_IS_BUTTON(control))
		adw_action_row_set_activatable_widget(row, control);
	else if (control)
		widget_named(control, title);
	gtk_list_box_append(GTK_LIST_BOX(list), GTK_WIDGET(row));
	gtk_widget_show(list);
	return row;
}

AdwActionRow *widget_link(GtkWidget *list, const char *title,
			  const char *subtitle, GCallback opened,
			  const void *data)
{
	GtkWidget *arrow = gtk_button_new_from_icon_name("go-next-symbolic");

	/* The row takes the focus for it. */
	gtk_widget_set_focusable(arrow, FALSE);
	gtk_widget_add_css_class(arrow, "flat");
	g_signal_connect_swapped(arrow, "clicked", opened, (void *)data);
	return widget_row(list, title, subtitle, arrow);
}

void widget_clear(GtkWidget *list)
{
	GtkWidget *row;

	while ((row = gtk_widget_get_first_child(list)))
		gtk_list_box_remove(GTK_LIST_BOX(list), row);
	gtk_widget_hide(list);
}
