// SPDX-License-Identifier: GPL-2.0-or-later
/* The first run: from nothing to sound, in steps that can be skipped. */
#include "core/setup.h"
#include "core/speaker_test.h"
#include "panel/pages.h"

enum {
	STEP_SETUP,
	STEP_SPEAKERS,
	STEP_HEADPHONES,
	STEP_QUIZ,
	STEPS
};

static struct {
	AdwActionRow *row[STEPS];
	GtkWidget *tick[STEPS];
} welcome;

static void tick(int step, bool is_done)
{
	GtkWidget *image = welcome.tick[step];

	gtk_image_set_from_icon_name(GTK_IMAGE(image),
				     is_done ? "object-select-symbolic" :
					       "radio-symbolic");
	gtk_widget_set_css_classes(
		image,
		(const char *[]){ is_done ? "success" : "dim-label", NULL });
	widget_named(image, is_done ? _("Done") : _("Not done yet"));
}

static int set_up(struct job *job UNUSED)
{
	return output_set_up(
		&(struct setup_args){ .card = worker_card, .no_test = true });
}

static void set_up_clicked(void)
{
	window_change((struct job){ .work = set_up, .replaces = true });
}

static int play_speakers(struct job *job)
{
	return speaker_test_play(&job->card, &(struct speaker_test){ 0 });
}

static void name_speaker(const char *line)
{
	adw_action_row_set_subtitle(welcome.row[STEP_SPEAKERS], line);
}

static void speakers_played(struct job *job)
{
	name_speaker(_("Each says its name"));
	tick(STEP_SPEAKERS, !job->err);
}

static void speakers_clicked(void)
{
	worker_submit(&(struct job){ play_speakers, speakers_played,
				     name_speaker, .needs_card = true,
				     .replaces = true });
}

static void leave(void)
{
	worker_cancel(play_speakers);
}

static void show(const struct view *view)
{
	tick(STEP_SETUP, view->now.is_set_up);
	tick(STEP_HEADPHONES, *view->now.correction);
	tick(STEP_QUIZ, view->now.has_head);
	if (view->now.is_set_up && *view->now.output.title)
		adw_action_row_set_subtitle(welcome.row[STEP_SETUP],
					    view->now.output.title);
}

static GtkWidget *make(void)
{
	GCallback open = G_CALLBACK(window_open);
	GtkWidget *column, *list, *page = widget_page(&column);

	widget_intro(
		column, "audio-headphones-symbolic",
		_("Surround on headphones"),
		_("Put yours on, and follow these steps. You can skip any of them."));
	list = widget_list(column, NULL);
	welcome.row[STEP_SETUP] = widget_link(
		list, _("Set up"), _("Make every program play through Pinna"),
		set_up_clicked, NULL);
	welcome.row[STEP_SPEAKERS] = widget_link(list, _("Hear the speakers"),
						 _("Each says its name"),
						 speakers_clicked, NULL);
	welcome.row[STEP_HEADPHONES] = widget_link(
		list, _("Name your headphones"),
		_("Their tone is then corrected"), open, "headphones");
	welcome.row[STEP_QUIZ] = widget_link(list, _("Take the quiz"),
					     _("It finds a head that fits you"),
					     open, "quiz");
	for (int step = 0; step < STEPS; step++) {
		welcome.tick[step] = gtk_image_new();
		tick(step, false);
		adw_action_row_add_prefix(welcome.row[step],
					  welcome.tick[step]);
	}
	widget_add(column, widget_pill(_("Continue"), true,
				       G_CALLBACK(window_restart_at), "home"));
	widget_link(widget_list(column, NULL), _("No sound?"), NULL, open,
		    "doctor");
	return page;
}

const struct page welcome_page = { .name = "welcome",
				   .title = N_("Welcome"),
				   .make = make,
				   .show = show,
				   .leave = leave };
