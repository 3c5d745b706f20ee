// SPDX-License-Identifier: GPL-2.0-or-later
/* The main page. */
#include "card/cookie.h"
#include "core/choices.h"
#include "core/live/change.h"
#include "panel/pages.h"
#include "panel/room_view.h"

static struct {
	GtkWidget *surround, *presets, *dialogue, *night, *tuning;
	AdwActionRow *playing, *output, *headphones, *head;
	char *names;
} home;

static int virtualise(struct job *job)
{
	return choices_change(
		&job->card, NULL,
		&(struct output_change){ .virtualise = 1 + (u32)job->number });
}

static void surround_switched(GtkSwitch *control)
{
	window_change((struct job){ virtualise,
				    .number = gtk_switch_get_active(control) ?
						      VIRTUALISE_ON :
						      VIRTUALISE_OFF,
				    .replaces = true });
}

static int load(struct job *job)
{
	return change_source(&job->card, job->value);
}

static void preset_clicked(GtkToggleButton *button)
{
	gtk_toggle_button_set_active(button, TRUE);
	window_change((struct job){
		load, .value = g_object_get_data(G_OBJECT(button), "source"),
		.replaces = true });
}

static void dialogue_moved(GtkRange *range)
{
	options_set_number("dialogue", gtk_range_get_value(range));
}

static void night_switched(GtkSwitch *control)
{
	options_set("drc", gtk_switch_get_active(control) ? "night" : "safe");
}

static void add_preset(const struct library_entry *entry)
{
	g_autofree char *label = g_strdup(entry->name);
	GtkWidget *button;

	if (entry->preset)
		*label = g_ascii_toupper(*label);
	button = gtk_toggle_button_new_with_label(entry->preset ? _(label) :
								  label);
	g_object_set(gtk_button_get_child(GTK_BUTTON(button)), "ellipsize",
		     PANGO_ELLIPSIZE_END, "max-width-chars", 6, NULL);
	gtk_widget_set_tooltip_text(button, entry->preset ?
						    _(entry->preset->purpose) :
						    entry->name);
	gtk_widget_add_css_class(button, "preset");
	g_object_set_data_full(G_OBJECT(button), "source",
			       g_strdup(entry->name), g_free);
	g_signal_connect(button, "clicked", G_CALLBACK(preset_clicked), NULL);
	gtk_flow_box_insert(GTK_FLOW_BOX(home.presets), button, -1);
	gtk_widget_set_focusable(gtk_widget_get_parent(button), FALSE);
}

/* The buttons are made anew only when the names change, so that the focus stays. */
static void list_presets(const struct library *library)
{
	g_autoptr(GString) names = g_string_new("");
	GtkWidget *child;

	for (size_t i = 0; i < library->count; i++)
		g_string_append_printf(names, "%s/", library->entry[i].name);
	if (!g_strcmp0(names->str, home.names))
		return;
	g_free(home.names);
	home.names = g_strdup(names->str);
	while ((child = gtk_widget_get_first_child(home.presets)))
		gtk_flow_box_remove(GTK_FLOW_BOX(home.presets), child);
	for (int shelf = LIBRARY_PRESET; shelf >= LIBRARY_USER; shelf--)
		for (size_t i = 0; i < library->count; i++)
			if ((int)library->entry[i].shelf == shelf)
				add_preset(&library->entry[i]);
}

static void mark_preset(const char *name)
{
	for (GtkWidget *child = gtk_widget_get_first_child(home.presets); child;
	     child = gtk_widget_get_next_sibling(child)) {
		GtkWidget *button = gtk_widget_get_first_child(child);

		gtk_toggle_button_set_active(
			GTK_TOGGLE_BUTTON(button),
			!strcmp(g_object_get_data(G_OBJECT(button), "source"),
				name));
	}
}

static void show(const struct view *view)
{
	const struct pinna_status *status = &view->now.status;
	bool is_on = status_is_virtualised(status);
	g_autofree char *playing = g_strdup_printf(
		"%s · %s", status->name,
		layout_name_of_slots(status->slot, status->inputs));

	gtk_switch_set_active(GTK_SWITCH(home.surround), is_on);
	adw_action_row_set_subtitle(home.playing,
				    !is_on	  ? _("Plain stereo") :
				    *status->name ? playing :
						    _("Choose a preset below"));
	room_view_show(view);
	list_presets(&view->library);
	mark_preset(status->name);
	gtk_widget_set_sensitive(home.tuning, view->has_profile);
	gtk_range_set_value(GTK_RANGE(home.dialogue),
			    view->profile.options.dialogue_db);
	gtk_switch_set_active(GTK_SWITCH(home.night),
			      view->profile.options.drc.mode == DRC_NIGHT);
	adw_action_row_set_subtitle(
		home.output, *view->now.output.title ? view->now.output.title :
						       _("None yet"));
	adw_action_row_set_subtitle(
		home.headphones, *view->now.correction ? view->now.correction :
							 _("Not corrected"));
	adw_action_row_set_subtitle(
		home.head, view->now.has_head ?
				   _("The one that you chose") :
				   _("The default; a quiz finds a better one"));
}

static GtkWidget *make_switch(GCallback switched)
{
	GtkWidget *control = gtk_switch_new();

	g_signal_connect(control, "notify::active", switched, NULL);
	return control;
}

static void add_tuning(GtkWidget *column)
{
	const struct option_spec *spec =
		option_find(design_option_table, "dialogue");

	home.tuning = widget_list(column, NULL);
	home.dialogue = gtk_scale_new_with_range(GTK_ORIENTATION_HORIZONTAL,
						 spec->min, spec->max, 1);
	g_object_set(home.dialogue, "width-request", 180, "round-digits", 0,
		     "has-origin", FALSE, "draw-value", TRUE, "value-pos",
		     GTK_POS_LEFT, NULL);
	gtk_range_set_value(GTK_RANGE(home.dialogue), 0);
	g_signal_connect(home.dialogue, "value-changed",
			 G_CALLBACK(dialogue_moved), NULL);
	widget_row(home.tuning, _("Dialogue"), _("In decibels"), home.dialogue);
	home.night = make_switch(G_CALLBACK(night_switched));
	widget_row(home.tuning, _("Night mode"),
		   _("Loud scenes down, whispers up"), home.night);
}

static GtkWidget *make(void)
{
	GCallback open = G_CALLBACK(window_open);
	GtkWidget *column, *list, *page = widget_page(&column);

	home.surround = make_switch(G_CALLBACK(surround_switched));
	home.playing = widget_row(widget_list(column, NULL), _("Surround"),
				  NULL, home.surround);
	gtk_widget_add_css_class(GTK_WIDGET(home.playing), "surround");
	home.presets = widget_add(
		column, g_object_new(GTK_TYPE_FLOW_BOX, "selection-mode",
				     GTK_SELECTION_NONE, "homogeneous", TRUE,
				     "min-children-per-line", 4,
				     "max-children-per-line", 4, NULL));
	widget_add(column, room_view_make());
	gtk_widget_add_css_class(
		widget_add(
			column,
			widget_text(
				_("Click a speaker to hear it.\nTo move it, drag it or use Shift and the arrow keys."),
				"caption")),
		"dim-label");
	add_tuning(column);
	list = widget_list(column, NULL);
	home.output = widget_row(list, _("Output"), NULL, NULL);
	home.headphones =
		widget_link(list, _("Headphones"), NULL, open, "headphones");
	home.head = widget_link(list, _("Your head"), NULL, open, "quiz");
	list = widget_list(column, NULL);
	widget_link(list, _("More options"), _("And saving them by name"), open,
		    "options");
	widget_link(list, _("Responses"), NULL, open, "responses");
	widget_link(list, _("No sound?"), NULL, open, "doctor");
	return page;
}

const struct page home_page = { .name = "home",
				.title = "Pinna",
				.make = make,
				.show = show };
