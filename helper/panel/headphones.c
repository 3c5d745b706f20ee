// SPDX-License-Identifier: GPL-2.0-or-later
/* The page that finds a correction by the headphones' name. */
#include "base/text.h"
#include "core/choices.h"
#include "panel/pages.h"

#define MAX_ROWS 40
#define LEAST_LETTERS 2

/* A result of a search, as clean text. */
struct match {
	char model[AUTOEQ_MAX_NAME_BYTES + 1];
	char by[2 * AUTOEQ_MAX_NAME_BYTES + 8];
};

struct matches {
	u32 count;
	struct match match[MAX_ROWS];
};

static struct {
	GtkWidget *entry, *results, *remove;
	AdwActionRow *present;
	struct matches shown;
} page;

static int choose(struct job *job)
{
	struct correction correction __free(correction) = { 0 };
	const struct model_query query = { .text = job->subject,
					   .by = job->value };
	int err = headphones_find(&correction, &query);

	return err   ?:
		       choices_change(&job->card, NULL,
				      &(struct output_change){
					      .correction = &correction });
}

static void chosen(struct job *job)
{
	if (!job->err && job->value && !strcmp(window_page(), "headphones"))
		window_back();
}

static void match_clicked(const struct match *match)
{
	window_change((struct job){ choose, chosen, .subject = match->model,
				    .value = *match->by ? match->by : NULL });
}

static int search(struct job *job)
{
	struct autoeq_index found __free(autoeq_index) = { 0 };
	struct matches *matches = job->result = g_new0(struct matches, 1);
	int err = headphones_search(
		&found, &(struct model_query){ .text = job->value });

	matches->count = err ? 0 : MIN(found.count, MAX_ROWS);
	for (u32 i = 0; i < matches->count; i++) {
		const struct autoeq_result *result = &found.result[i];
		struct match *match = &matches->match[i];
		g_autofree char *by = g_strjoin(*result->rig ? " on " : "",
						result->source, result->rig,
						NULL);

		text_copy_clean(match->model, sizeof(match->model),
				result->model);
		text_copy_clean(match->by, sizeof(match->by), by);
	}
	return err;
}

static void searched(struct job *job)
{
	if (strcmp(job->value,
		   gtk_editable_get_text(GTK_EDITABLE(page.entry))) != 0)
		return;
	widget_clear(page.results);
	page.shown = *(const struct matches *)job->result;
	for (u32 i = 0; i < page.shown.count; i++) {
		const struct match *match = &page.shown.match[i];

		widget_link(page.results, match->model, match->by,
			    G_CALLBACK(match_clicked), match);
	}
	if (!job->err && !page.shown.count)
		widget_row(page.results, _("No model matches"),
			   _("Try a shorter part of the name"), NULL);
}

static void typed(GtkEditable *entry)
{
	const char *text = gtk_editable_get_text(entry);

	if (strlen(text) < LEAST_LETTERS)
		widget_clear(page.results);
	else
		worker_submit(&(struct job){ search, searched, .value = text,
					     .replaces = true });
}

static void show(const struct view *view)
{
	adw_preferences_row_set_title(ADW_PREFERENCES_ROW(page.present),
				      *view->now.correction ?
					      view->now.correction :
					      _("Not corrected"));
	adw_action_row_set_subtitle(page.present, view->now.output.title);
	gtk_widget_set_visible(page.remove, !!*view->now.correction);
}

static void enter(void)
{
	gtk_widget_grab_focus(page.entry);
}

static GtkWidget *make(void)
{
	static const struct match none = { .model = "none" };
	GtkWidget *column, *content = widget_page(&column);

	page.present = widget_row(widget_list(column, NULL), "", NULL, NULL);
	page.remove =
		widget_button(_("Remove"), G_CALLBACK(match_clicked), &none);
	gtk_widget_set_valign(page.remove, GTK_ALIGN_CENTER);
	adw_action_row_add_suffix(page.present, page.remove);
	page.entry = g_object_new(GTK_TYPE_SEARCH_ENTRY, "placeholder-text",
				  _("Model, such as HD 650"), NULL);
	g_signal_connect(page.entry, "search-changed", G_CALLBACK(typed), NULL);
	widget_add(column,
		   widget_named(page.entry, _("Search for headphones")));
	page.results = widget_list(column, NULL);
	widget_add(
		column,
		widget_text(
			_("Searching downloads the list of AutoEq, from GitHub. Each result names who measured it."),
			"dim-label"));
	return content;
}

const struct page headphones_page = { .name = "headphones",
				      .title = N_("Headphones"),
				      .make = make,
				      .show = show,
				      .enter = enter };
