// SPDX-License-Identifier: GPL-2.0-or-later
#include <locale.h>

#include "core/front_end.h"
#include "panel/worker.h"

char *worker_card;

/* @lock guards @waiting, @running and @stopping. The two counts are the main loop's. */
static struct {
	GThread *thread;
	GMutex lock;
	GCond wake;
	GQueue waiting;
	struct job *running;
	bool stopping;
	struct front_end front_end;
	void (*on_news)(const struct job *job);
	u32 busy;
	u32 changing;
} worker;

struct progress {
	void (*show)(const char *line);
	char *line;
};

static void drop(struct job *job)
{
	worker.busy -= !job->quiet;
	worker.changing -= job->changes;
	if (job->result)
		(job->free_result ?: g_free)(job->result);
	g_free((char *)job->subject);
	g_free((char *)job->value);
	g_free(job->message);
	g_free(job);
}

static gboolean finish(gpointer data)
{
	struct job *job = data;

	if (job->done)
		job->done(job);
	worker.on_news(job);
	drop(job);
	worker.on_news(NULL);
	return G_SOURCE_REMOVE;
}

static gboolean show_progress(gpointer data)
{
	struct progress *progress = data;

	progress->show(progress->line);
	g_free(progress->line);
	g_free(progress);
	return G_SOURCE_REMOVE;
}

static void take_line(const char *line)
{
	struct progress *progress;

	if (!worker.running->progress)
		return;
	progress = g_new(struct progress, 1);
	*progress = (struct progress){ worker.running->progress,
				       g_utf8_make_valid(line, -1) };
	g_idle_add_full(G_PRIORITY_DEFAULT, show_progress, progress, NULL);
}

static void take_notice(const char *line)
{
	g_autofree char *before = NULL;

	if (front_end != &worker.front_end)
		return;
	before = worker.running->message;
	worker.running->message = before ? g_strjoin("\n", before, line, NULL) :
					   g_strdup(line);
}

static void run(struct job *job)
{
	job->err = job->needs_card ?
			   card_open(&job->card, worker_card, CARD_WRITE) :
			   0;
	job->err = job->err ?: job->work(job);
	if (job->err) {
		g_free(job->message);
		job->message = g_strdup(failure_message());
	}
	cleanup_card(&job->card);
}

/* Waits for the next job; returns false if there will be none. */
static bool take_next(void)
{
	struct job *ended;

	g_mutex_lock(&worker.lock);
	ended = g_steal_pointer(&worker.running);
	if (ended)
		g_idle_add_full(G_PRIORITY_DEFAULT, finish, ended, NULL);
	while (g_queue_is_empty(&worker.waiting) && !worker.stopping)
		g_cond_wait(&worker.wake, &worker.lock);
	worker.running = g_queue_pop_head(&worker.waiting);
	worker.front_end.cancelled = false;
	g_mutex_unlock(&worker.lock);
	return worker.running;
}

/* The core is written for the C locale. */
static gpointer serve(gpointer unused G_GNUC_UNUSED)
{
	uselocale(newlocale(LC_ALL_MASK, "C", NULL));
	front_end = &worker.front_end;
	while (take_next())
		run(worker.running);
	return NULL;
}

void worker_start(void (*on_news)(const struct job *job))
{
	worker.on_news = on_news;
	worker.front_end.say = take_line;
	notice_set_handler(take_notice);
	worker.thread = g_thread_new("core", serve, NULL);
}

/* Drops the waiting jobs that @newer replaces; for NULL, those that change nothing. */
static void drop_waiting(const struct job *newer)
{
	for (GList *link = worker.waiting.head, *next; link; link = next) {
		struct job *job = link->data;

		next = link->next;
		if (newer ? job->work != newer->work ||
				    g_strcmp0(job->subject, newer->subject) :
			    job->changes)
			continue;
		g_queue_delete_link(&worker.waiting, link);
		drop(job);
	}
}

void worker_submit(const struct job *wanted)
{
	struct job *job = g_memdup2(wanted, sizeof(*job));

	job->subject = g_strdup(job->subject);
	job->value = g_strdup(job->value);
	worker.busy += !job->quiet;
	worker.changing += job->changes;
	g_mutex_lock(&worker.lock);
	if (job->replaces)
		drop_waiting(job);
	g_queue_push_tail(&worker.waiting, job);
	g_cond_signal(&worker.wake);
	g_mutex_unlock(&worker.lock);
	worker.on_news(NULL);
}

u32 worker_busy(void)
{
	return worker.busy;
}

u32 worker_changing(void)
{
	return worker.changing;
}

void worker_cancel(int (*work)(struct job *job))
{
	g_mutex_lock(&worker.lock);
	if (worker.running && worker.running->work == work)
		worker.front_end.cancelled = true;
	g_mutex_unlock(&worker.lock);
}

void worker_stop(void)
{
	if (!worker.thread)
		return;
	g_mutex_lock(&worker.lock);
	worker.stopping = true;
	drop_waiting(NULL);
	if (worker.running && !worker.running->changes)
		worker.front_end.cancelled = true;
	g_cond_signal(&worker.wake);
	g_mutex_unlock(&worker.lock);
	g_thread_join(g_steal_pointer(&worker.thread));
}
