// SPDX-License-Identifier: GPL-2.0-or-later
/* The page of rarer options, made from the table that the command line uses. */
#include "core/live/change.h"
#include "panel/pages.h"

#define MAX_OPTIONS 64
#define ENTRY_LETTERS 9

/* The main page has the first. The others serve only the reading of a file. */
static const char *const left_out[] = { "dialogue", "eq-device", "map", "sides",
					NULL };

/* A heading comes before the option of that name. */
static const char *const headings[][2] = {
	{ "layout", N_("Speakers, room and head") },
	{ "gain", N_("Level and tone") },
	{ "swing", N_("Swing") },
	{ "drc", N_("Compressor") },
	{ "speakers", N_("Two loudspeakers") },
	{ "raw", N_("Engine") },
};

static struct {
	GtkWidget *options, *name;
	GtkWidget *control[MAX_OPTIONS];
} page;

static int set(struct job *job)
{
	return change_option(&job->card, job->subject, job->value);
}

void options_set(const char *name, const char *value)
{
	window_change((struct job){ set, .subject = name, .value = value,
				    .replaces = true });
}

void options_set_number(const char *name, double value)
{
	char text[G_ASCII_DTOSTR_BUF_SIZE];

	options_set(name, g_ascii_formatd(text, sizeof(text), "%g", value));
}

static void switched(GtkSwitch *control, GParamSpec *property UNUSED,
		     const struct option_spec *spec)
{
	options_set(spec->name, gtk_switch_get_active(control) ? "yes" : "no");
}

static void selected(GtkDropDown *control, GParamSpec *property UNUSED,
		     const struct option_spec *spec)
{
	options_set(spec->name,
		    gtk_string_object_get_string(
			    gtk_drop_down_get_selected_item(control)));
}

static void entered(GtkEditable *control, const struct option_spec *spec)
{
	options_set(spec->name, gtk_editable_get_text(control));
}

static GtkWidget *make_menu(const struct option_spec *spec)
{
	GtkStringList *words = gtk_string_list_new(spec->choices);

	for (const u32 *value = spec->values; value && *value; value++)
		gtk_string_list_take(words, g_strdup_printf("%u", *value));
	return gtk_drop_down_new(G_LIST_MODEL(words), NULL);
}

static GtkWidget *make_control(const struct option_spec *spec)
{
	GtkWidget *control;
	char allowed[256];

	if (spec->type == OPTION_FLAG) {
		control = gtk_switch_new();
		g_signal_connect(control, "notify::active",
				 G_CALLBACK(switched), (void *)spec);
	} else if (spec->choices || spec->values) {
		control = make_menu(spec);
		g_signal_connect(control, "notify::selected",
				 G_CALLBACK(selected), (void *)spec);
	} else {
		control = g_object_new(
			GTK_TYPE_ENTRY, "width-chars", ENTRY_LETTERS,
			"max-width-chars", ENTRY_LETTERS, "placeholder-text",
			option_is_borrowed(spec) ? _("A path") : spec->fallback,
			NULL);
		option_describe_fully(spec, allowed, sizeof(allowed));
		gtk_widget_set_tooltip_text(control, allowed);
		g_signal_connect(control, "activate", G_CALLBACK(entered),
				 (void *)spec);
	}
	return control;
}

/* What the user is typing stays. */
static void show_text(GtkWidget *entry, const char *text)
{
	if (!(gtk_widget_get_state_flags(entry) & GTK_STATE_FLAG_FOCUS_WITHIN))
		gtk_editable_set_text(GTK_EDITABLE(entry), text);
}

static void show_word(GtkDropDown *menu, const char *word)
{
	GtkStringList *words = GTK_STRING_LIST(gtk_drop_down_get_model(menu));

	for (u32 i = 0; gtk_string_list_get_string(words, i); i++)
		if (!strcmp(gtk_string_list_get_string(words, i), word))
			gtk_drop_down_set_selected(menu, i);
}

static void show_option(GtkWidget *control, const struct option_spec *spec,
			const struct design_options *options)
{
	bool is_unset = spec->type == OPTION_NUMBER && !spec->fallback &&
			!design_options_given(options, spec);
	char text[OPTION_STRING_BYTES];

	if (option_is_borrowed(spec))
		return;
	option_format(spec, options, text, sizeof(text));
	if (GTK_IS_SWITCH(control))
		gtk_switch_set_active(GTK_SWITCH(control),
				      !strcmp(text, "yes"));
	else if (GTK_IS_DROP_DOWN(control))
		show_word(GTK_DROP_DOWN(control), text);
	else
		show_text(control, is_unset ? "" : text);
}

static void show(const struct view *view)
{
	gtk_widget_set_sensitive(page.options, view->has_profile);
	for (u32 i = 0; view->has_profile && design_option_table[i].name; i++)
		if (page.control[i])
			show_option(page.control[i], &design_option_table[i],
				    &view->profile.options);
}

static int save(struct job *job)
{
	return change_name(&job->card, job->value);
}

static void saved(struct job *job)
{
	if (!job->err)
		window_tell(_("Saved. It now stands beside the presets."),
			    false);
}

static void save_clicked(void)
{
	window_change((struct job){
		save, saved,
		.value = gtk_editable_get_text(GTK_EDITABLE(page.name)) });
}

static void add_saving(GtkWidget *column)
{
	GtkWidget *box =
		widget_add(column, gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 6));

	page.name = g_object_new(GTK_TYPE_ENTRY, "hexpand", TRUE,
				 "placeholder-text", _("A name for this sound"),
				 NULL);
	g_signal_connect(page.name, "activate", save_clicked, NULL);
	widget_add(box, widget_named(page.name, _("Name")));
	widget_add(box, widget_button(_("Save"), save_clicked, NULL));
}

static void add_option(GtkWidget *list, const struct option_spec *spec,
		       GtkWidget *control)
{
	g_autofree char *title = g_strdelimit(g_strdup(spec->name), "-", ' ');
	g_autofree char *help = g_strdup(spec->help);
	bool is_acronym = g_str_has_prefix(title, "drc") ||
			  !strcmp(title, "lfe") || !strcmp(title, "eq");

	for (int i = 0; i < (is_acronym ? 3 : 1); i++)
		title[i] = g_ascii_toupper(title[i]);
	*help = g_ascii_toupper(*help);
	widget_row(list, _(title), _(help), control);
}

static GtkWidget *make(void)
{
	GtkWidget *list = NULL, *content = widget_page(&page.options);

	add_saving(page.options);
	widget_add(
		page.options,
		widget_text(
			_("These are the options of pinna set. Press Enter after typing a value."),
			"dim-label"));
	for (u32 i = 0; design_option_table[i].name; i++) {
		const struct option_spec *spec = &design_option_table[i];

		for (size_t k = 0; k < G_N_ELEMENTS(headings); k++)
			if (!strcmp(headings[k][0], spec->name))
				list = widget_list(page.options,
						   _(headings[k][1]));
		if (g_strv_contains(left_out, spec->name))
			continue;
		page.control[i] = make_control(spec);
		add_option(list, spec, page.control[i]);
	}
	return content;
}

const struct page options_page = { .name = "options",
				   .title = N_("More options"),
				   .make = make,
				   .show = show };
