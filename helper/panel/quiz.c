// SPDX-License-Identifier: GPL-2.0-or-later
/* The page of the listening quiz. */
#include "core/choices.h"
#include "core/quiz/booth.h"
#include "core/quiz/heads.h"
#include "core/quiz/quiz.h"
#include "panel/pages.h"

enum reply {
	REPLY_FRONT,
	REPLY_BEHIND,
	REPLY_UNDO
};

/* This belongs to the worker's thread. */
static struct {
	struct quiz quiz;
	struct booth booth;
	struct quiz_question question;
} sitting;

/* What a step has come to: the number of the next question, or 0 and the result. */
struct outcome {
	u32 number;
	struct quiz_result result;
};

static struct {
	GtkWidget *stack, *download, *count, *bar, *front, *scores, *verdict,
		*keep;
	bool is_under_way, is_waiting;
} page;

static int end(struct job *job UNUSED)
{
	int err = booth_leave(&sitting.booth);

	cleanup_quiz_question(&sitting.question);
	quiz_release(&sitting.quiz);
	booth_release(&sitting.booth);
	memset(&sitting, 0, sizeof(sitting));
	return err;
}

static int step(struct job *job)
{
	struct outcome *outcome = job->result = g_new0(struct outcome, 1);
	int err;

	if (quiz_is_over(&sitting.quiz)) {
		outcome->result = quiz_result(&sitting.quiz);
		return booth_leave(&sitting.booth);
	}
	cleanup_quiz_question(&sitting.question);
	sitting.question = (struct quiz_question){ 0 };
	err = quiz_ask(&sitting.quiz, &sitting.question);
	outcome->number = sitting.question.number;
	return err;
}

static int begin(struct job *job)
{
	u32 rate = 0;
	int err = card_open(&sitting.booth.card, worker_card, CARD_WRITE) ?:
			  booth_prepare(&sitting.booth, &rate);

	err = err ?: quiz_open(&sitting.quiz, NULL, rate, (u32)job->number);
	err = err ?: booth_enter(&sitting.booth);
	return err ?: step(job);
}

static int answer(struct job *job)
{
	if (job->number == REPLY_UNDO)
		course_undo(&sitting.quiz.course);
	else
		course_answer(&sitting.quiz.course,
			      job->number == REPLY_BEHIND);
	return step(job);
}

static int play(struct job *job UNUSED)
{
	return booth_play(&sitting.booth, &sitting.question.response);
}

static int keep(struct job *job)
{
	struct profile profile = quiz_profile(&sitting.quiz, true);

	return choices_keep_head(&job->card, &profile);
}

static int download(struct job *job UNUSED)
{
	return heads_get((char *const[]){ NULL });
}

static void leave(void)
{
	worker_cancel(download);
	if (page.is_under_way)
		worker_submit(&(struct job){ .work = end, .changes = true });
	page.is_under_way = false;
	gtk_stack_set_visible_child_name(GTK_STACK(page.stack), "start");
}

static void played(struct job *job)
{
	if (job->err)
		leave();
}

static void replay(void)
{
	if (page.is_under_way && !page.is_waiting)
		worker_submit(&(struct job){ play, played, .replaces = true });
}

static void show_result(const struct quiz_result *result)
{
	g_autofree char *scores = g_strdup_printf(
		_("In the blind round you were right %u times of %d with the winner, and %u times with your present head."),
		result->winner_right, COURSE_BLIND_EACH, result->present_right);

	gtk_label_set_text(GTK_LABEL(page.scores), scores);
	gtk_label_set_text(GTK_LABEL(page.verdict),
			   _(quiz_verdict_texts[result->verdict]));
	gtk_widget_set_visible(page.keep, result->verdict == COURSE_BETTER);
	gtk_stack_set_visible_child_name(GTK_STACK(page.stack), "result");
}

static void show_question(u32 number)
{
	g_autofree char *count = g_strdup_printf(
		number > COURSE_SEARCH ? _("%u of %d, in the blind round") :
					 _("%u of %d"),
		number, COURSE_QUESTIONS);
	bool is_first =
		strcmp(gtk_stack_get_visible_child_name(GTK_STACK(page.stack)),
		       "question") != 0;

	gtk_label_set_text(GTK_LABEL(page.count), count);
	gtk_progress_bar_set_fraction(GTK_PROGRESS_BAR(page.bar),
				      (number - 1.0) / COURSE_QUESTIONS);
	gtk_stack_set_visible_child_name(GTK_STACK(page.stack), "question");
	if (is_first)
		gtk_widget_grab_focus(page.front);
	replay();
}

static void stepped(struct job *job)
{
	const struct outcome *outcome = job->result;

	page.is_waiting = false;
	if (job->err || !page.is_under_way)
		leave();
	else if (outcome->number)
		show_question(outcome->number);
	else
		show_result(&outcome->result);
}

/* A second press before the next sound would answer a question that was never heard. */
static void replied(gpointer reply)
{
	if (page.is_waiting || !page.is_under_way)
		return;
	page.is_waiting = true;
	worker_submit(&(struct job){ answer, stepped,
				     .number = GPOINTER_TO_INT(reply) });
}

static void start_clicked(void)
{
	const char *seed = g_getenv("PINNA_QUIZ_SEED");

	if (page.is_waiting || page.is_under_way)
		return;
	page.is_under_way = page.is_waiting = true;
	worker_submit(&(struct job){
		begin, stepped,
		.number = seed ? (u32)g_ascii_strtoull(seed, NULL, 10) :
				 g_random_int() });
}

static void keep_clicked(void)
{
	window_change((struct job){ .work = keep });
	window_back();
}

static void tell_download(const char *line)
{
	gtk_label_set_text(GTK_LABEL(page.download), line);
}

static void download_clicked(void)
{
	worker_submit(&(struct job){ download, .progress = tell_download,
				     .replaces = true });
}

static GtkWidget *add_stage(const char *name)
{
	GtkWidget *column;

	gtk_stack_add_named(GTK_STACK(page.stack), widget_page(&column), name);
	return column;
}

static void make_start(GtkWidget *column)
{
	widget_intro(
		column, "avatar-default-symbolic",
		_("Find a head that fits you"),
		_("Put on your headphones and pause anything that is playing. You will hear 80 bursts of noise; say whether each is in front or behind. It takes three minutes, and you can leave at any time."));
	widget_add(column, widget_pill(_("Start"), true, start_clicked, NULL));
	widget_add(column, widget_pill(_("Download more heads"), false,
				       download_clicked, NULL));
	page.download = widget_add(
		column,
		widget_text(
			_("The quiz does far better with the 40 measured heads of HUTUBS. They are 66 MB, from sofacoustics.org."),
			"dim-label"));
}

static GtkWidget *add_key(GtkWidget *box, GtkWidget *button, guint key)
{
	GtkEventController *keys = gtk_shortcut_controller_new();

	gtk_shortcut_controller_set_scope(GTK_SHORTCUT_CONTROLLER(keys),
					  GTK_SHORTCUT_SCOPE_GLOBAL);
	gtk_shortcut_controller_add_shortcut(
		GTK_SHORTCUT_CONTROLLER(keys),
		gtk_shortcut_new(gtk_keyval_trigger_new(key, 0),
				 gtk_signal_action_new("clicked")));
	gtk_widget_add_controller(button, keys);
	return widget_add(box, button);
}

static void make_question(GtkWidget *column)
{
	GtkWidget *pair = g_object_new(GTK_TYPE_BOX, "spacing", 12, "halign",
				       GTK_ALIGN_CENTER, "homogeneous", TRUE,
				       NULL);
	GCallback reply = G_CALLBACK(replied);

	page.count = widget_intro(column, "audio-volume-high-symbolic",
				  _("In front or behind?"), "");
	page.bar = widget_add(column, widget_named(gtk_progress_bar_new(),
						   _("Progress")));
	page.front = add_key(column,
			     widget_pill(_("In front"), true, reply,
					 GINT_TO_POINTER(REPLY_FRONT)),
			     GDK_KEY_f);
	add_key(column,
		widget_pill(_("Behind"), true, reply,
			    GINT_TO_POINTER(REPLY_BEHIND)),
		GDK_KEY_b);
	widget_add(column, pair);
	add_key(pair, widget_button(_("Replay"), replay, NULL), GDK_KEY_r);
	add_key(pair,
		widget_button(_("Undo"), reply, GINT_TO_POINTER(REPLY_UNDO)),
		GDK_KEY_u);
	widget_add(
		column,
		widget_text(
			_("Go by your first impression. The keys are F, B, R and U."),
			"dim-label"));
}

static void make_result(GtkWidget *column)
{
	page.scores = widget_intro(column, "object-select-symbolic",
				   _("Your result"), "");
	page.verdict = widget_add(column, widget_text("", "heading"));
	page.keep = widget_add(column, widget_pill(_("Keep the winner"), true,
						   keep_clicked, NULL));
	widget_add(column, widget_pill(_("Keep my present head"), false,
				       window_back, NULL));
}

static GtkWidget *make(void)
{
	page.stack = gtk_stack_new();
	make_start(add_stage("start"));
	make_question(add_stage("question"));
	make_result(add_stage("result"));
	return page.stack;
}

const struct page quiz_page = { .name = "quiz",
				.title = N_("Quiz"),
				.make = make,
				.leave = leave };
