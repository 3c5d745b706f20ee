// SPDX-License-Identifier: GPL-2.0-or-later
/* The page with the doctor's findings and cures. */
#include "doctor/checks.h"
#include "panel/pages.h"

static struct {
	GtkWidget *summary, *findings;
} page;

static int examine(struct job *job)
{
	struct report *report = job->result = g_new0(struct report, 1);
	struct machine machine;
	int err = machine_open(&machine, "");

	if (!err && check_module(report, &machine))
		check_card(report, &machine, worker_card);
	return err;
}

static void copy_cure(GtkWidget *button)
{
	gdk_clipboard_set_text(gtk_widget_get_clipboard(button),
			       g_object_get_data(G_OBJECT(button), "cure"));
}

static void add_finding(const struct finding *finding)
{
	static const char *const looks[][3] = {
		[VERDICT_OK] = { "object-select-symbolic", "success",
				 N_("In order") },
		[VERDICT_NOTE] = { "dialog-information-symbolic", "accent",
				   N_("Note") },
		[VERDICT_PROBLEM] = { "dialog-warning-symbolic", "error",
				      N_("Problem") },
	};
	const char *const *look = looks[finding->verdict];
	AdwActionRow *row =
		widget_row(page.findings, finding->text, finding->cure, NULL);
	GtkWidget *icon = gtk_image_new_from_icon_name(look[0]), *copy;

	gtk_widget_add_css_class(icon, look[1]);
	adw_action_row_add_prefix(row, widget_named(icon, _(look[2])));
	if (!*finding->cure)
		return;
	copy = g_object_new(GTK_TYPE_BUTTON, "icon-name", "edit-copy-symbolic",
			    "has-frame", FALSE, "valign", GTK_ALIGN_CENTER,
			    "tooltip-text", _("Copy the cure"), NULL);
	g_object_set_data_full(G_OBJECT(copy), "cure", g_strdup(finding->cure),
			       g_free);
	g_signal_connect(copy, "clicked", G_CALLBACK(copy_cure), NULL);
	adw_action_row_add_suffix(row, widget_named(copy, _("Copy the cure")));
}

static void examined(struct job *job)
{
	const struct report *report = job->result;

	gtk_label_set_text(
		GTK_LABEL(page.summary),
		job->err ?
			"" :
		report_problems(report) ?
			_("Something keeps Pinna from playing. Start with the first cure.") :
			_("No problem found. If a program is silent, see that it plays to Pinna."));
	widget_clear(page.findings);
	for (int verdict = VERDICT_PROBLEM; verdict >= VERDICT_OK; verdict--)
		for (size_t i = 0; i < report->count; i++)
			if ((int)report->finding[i].verdict == verdict)
				add_finding(&report->finding[i]);
}

static void enter(void)
{
	worker_submit(&(struct job){ examine, examined, .replaces = true });
}

static GtkWidget *make(void)
{
	GtkWidget *column, *content = widget_page(&column);

	page.summary = widget_intro(column, "audio-volume-muted-symbolic",
				    _("No sound?"), "");
	page.findings = widget_list(column, NULL);
	gtk_widget_add_css_class(page.findings, "findings");
	widget_add(column, widget_pill(_("Check again"), false, enter, NULL));
	return content;
}

const struct page doctor_page = { .name = "doctor",
				  .title = N_("Checks"),
				  .make = make,
				  .enter = enter };
