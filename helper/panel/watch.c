// SPDX-License-Identifier: GPL-2.0-or-later
#include "panel/visibility.h"
#include "panel/watch.h"

/* The card tells of nothing by itself, so it is asked at these intervals. */
#define MOVING_MS 50
#define STILL_MS 250

#define FLAGS_IN_VIEW \
	(PINNA_STATUS_LOADED | PINNA_STATUS_SURROUND | PINNA_STATUS_ROUTED)

/* What is cheap to ask for, and differs when the view does. */
struct mark {
	u64 stamp, loads, flags;
};

static struct {
	void (*meter)(const struct pinna_status *status);
	struct card card;
	struct mark mark;
	u64 updates;
	guint timer;
	bool had_card;
} watch;

static void free_view(gpointer data)
{
	struct view *view = data;

	library_release(&view->library);
	g_free(view);
}

static int read_view(struct job *job)
{
	struct view *view = g_new0(struct view, 1);
	int err = overview_read(&view->now, worker_card) ?:
			  card_open(&job->card, worker_card, CARD_READ);

	job->result = view;
	job->free_result = free_view;
	view->has_profile = !err &&
			    !overview_read_profile(&view->profile, &job->card);
	return err ?: library_read(&view->library);
}

static void show_view(struct job *job)
{
	const struct view *view = job->result;
	bool has_card = *view->now.card_id;

	/* It would put back a slider that has moved on. Another view follows each change. */
	if (!worker_changing())
		window_show(view);
	if (has_card != watch.had_card || !*window_page())
		window_restart_at(!has_card	      ? "doctor" :
				  view->now.is_set_up ? "home" :
							"welcome");
	watch.had_card = has_card;
}

static void refresh(void)
{
	worker_submit(&(struct job){ read_view, show_view, .replaces = true,
				     .quiet = true });
}

static void close_card(void)
{
	cleanup_card(&watch.card);
	watch.card = (struct card){ 0 };
}

static gboolean look(gpointer unused UNUSED)
{
	struct pinna_status status = { 0 };
	struct mark mark = { 0 };

	/* A card that is being removed waits until it is closed. */
	if ((!watch.card.hwdep &&
	     card_open(&watch.card, worker_card, CARD_READ)) ||
	    card_status(&watch.card, &status))
		close_card();
	else
		mark = (struct mark){ overview_stamp(watch.card.id),
				      status.loads,
				      status.flags & FLAGS_IN_VIEW };
	if (memcmp(&mark, &watch.mark, sizeof(mark)) != 0)
		refresh();
	watch.mark = mark;
	watch.meter(&status);
	watch.timer = g_timeout_add(
		status.streams || status.updates != watch.updates ? MOVING_MS :
								    STILL_MS,
		look, NULL);
	watch.updates = status.updates;
	return G_SOURCE_REMOVE;
}

static void follow_visibility(bool is_seen)
{
	if (is_seen) {
		look(NULL);
		return;
	}
	g_clear_handle_id(&watch.timer, g_source_remove);
	close_card();
}

static void take_news(const struct job *job)
{
	if (!job)
		window_set_busy(worker_busy());
	else if (job->message && !job->quiet && job->err != -ECANCELED)
		window_tell(job->message, job->err);
	if (job && job->changes)
		refresh();
}

void watch_start(GtkWindow *window,
		 void (*meter)(const struct pinna_status *status))
{
	watch.meter = meter;
	worker_start(take_news);
	visibility_follow(window, follow_visibility);
	refresh();
}
