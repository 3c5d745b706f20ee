// SPDX-License-Identifier: GPL-2.0-or-later
#include <math.h>
#include <stdarg.h>

#include "card/cookie.h"
#include "cli/print/meters.h"
#include "cli/print/status.h"
#include "design/source/speakers.h"

/* A meter is a label, a figure and a bar, with a space between them. */
#define LABEL_COLUMNS 7
#define FIGURE_COLUMNS 5
#define BAR_START (LABEL_COLUMNS + FIGURE_COLUMNS + 2)
#define MAX_BAR_COLUMNS 80

#define LEVEL_RANGE_DB 60
#define REDUCTION_RANGE_DB 24

/* Where a level turns yellow and red: -12 and -3 dBFS. */
#define WARM_SHARE 0.8
#define HOT_SHARE 0.95

#define GREEN "\033[32m"
#define YELLOW "\033[33m"
#define RED "\033[31m"
#define CYAN "\033[36m"
#define PLAIN "\033[m"

/* A low terminal loses the trimmings first, and then the speakers. */
enum rank {
	RANK_ESSENTIAL,
	RANK_SPEAKER,
	RANK_TRIMMING,
};

/**
 * struct page - a picture being drawn
 * @out: where to, or NULL while its lines are only counted
 * @view: how
 * @last_rank: the least important kind of line that it has
 * @lines: so far
 */
struct page {
	FILE *out;
	const struct meters_view *view;
	enum rank last_rank;
	u32 lines;
};

/* Returns whether the line is to be written. */
static bool start_line(struct page *page, enum rank rank)
{
	if (rank > page->last_rank || ++page->lines > page->view->rows ||
	    !page->out)
		return false;
	if (page->lines > 1)
		fputs(page->view->line_break, page->out);
	return true;
}

static bool continues_character(char byte)
{
	return (byte & 0xc0) == 0x80;
}

__attribute__((__format__(printf, 3, 4))) static bool
put_line(struct page *page, enum rank rank, const char *format, ...)
{
	u32 room = page->view->columns;
	va_list arguments;
	char text[256];

	if (!start_line(page, rank))
		return false;
	va_start(arguments, format);
	vsnprintf(text, sizeof(text), format, arguments);
	va_end(arguments);
	for (const char *at = text; *at; at++) {
		if (!continues_character(*at) && !room--)
			break;
		fputc(*at, page->out);
	}
	return true;
}

static const char *level_colour(double share)
{
	if (share > HOT_SHARE)
		return RED;
	return share > WARM_SHARE ? YELLOW : GREEN;
}

/* Fills @share of the bar; without a @colour, in those of a level. */
static void put_bar(const struct page *page, double share, const char *colour)
{
	const struct meters_view *view = page->view;
	const char *full = view->unicode ? "\u2586" : "#";
	const char *empty = view->unicode ? "\u00b7" : ".";
	int width = min_t(int, (int)view->columns - BAR_START, MAX_BAR_COLUMNS);
	const char *present = "";

	for (int i = 0; i < width; i++) {
		double middle = (i + 0.5) / width;
		const char *lit = colour ? colour : level_colour(middle);
		const char *wanted = middle < share ? lit : PLAIN;

		if (view->colour && strcmp(wanted, present) != 0)
			fputs(wanted, page->out);
		present = wanted;
		fputs(middle < share ? full : empty, page->out);
	}
	if (view->colour)
		fputs(PLAIN, page->out);
}

static void put_level(struct page *page, enum rank rank, const char *label,
		      double db)
{
	char figure[16] = "-";

	if (db > -100)
		snprintf(figure, sizeof(figure), "%.1f", db);
	if (put_line(page, rank, "%-*s %*.*s ", LABEL_COLUMNS, label,
		     FIGURE_COLUMNS, FIGURE_COLUMNS, figure))
		put_bar(page, 1 + db / LEVEL_RANGE_DB, NULL);
}

static void put_reduction(struct page *page, const char *label, double db)
{
	if (put_line(page, RANK_ESSENTIAL, "%-*s %*.1f ", LABEL_COLUMNS, label,
		     FIGURE_COLUMNS, db))
		put_bar(page, db / REDUCTION_RANGE_DB, CYAN);
}

static void put_heading(struct page *page, const char *text, int range_db)
{
	put_line(page, RANK_TRIMMING, "%s", "");
	put_line(page, RANK_TRIMMING, "%s, %d dB wide", text, range_db);
}

static void put_levels(struct page *page, const struct pinna_status *status)
{
	u64 speakers = page->view->speakers | status_speakers(status);

	put_heading(page, "Peaks in dBFS", LEVEL_RANGE_DB);
	for (int slot = 0; slot < PINNA_SLOT_SPEAKERS; slot++)
		if (speakers & BIT_ULL(slot))
			put_level(page, RANK_SPEAKER, slot_name(slot).text,
				  status_speaker_db(status, slot));
	put_line(page, RANK_TRIMMING, "%s", "");
	put_level(page, RANK_ESSENTIAL, "Left", status_ear_db(status, 0));
	put_level(page, RANK_ESSENTIAL, "Right", status_ear_db(status, 1));
}

static void put_dynamics(struct page *page, const struct pinna_status *status)
{
	put_heading(page, "Gain reduction", REDUCTION_RANGE_DB);
	put_reduction(page, "DRC",
		      fmax(status_compressor_db(status, 0),
			   status_compressor_db(status, 1)));
	put_reduction(page, "Limiter", status_limiter_db(status));
	put_line(page, RANK_TRIMMING, "%s", "");
	put_line(page, RANK_SPEAKER, "%-*s %s", LABEL_COLUMNS, "DRC",
		 status_compressor_text(status).text);
}

static void put_page(struct page *page, const struct pinna_status *status)
{
	put_line(page, RANK_SPEAKER, "%s: %s%s%s", page->view->title,
		 status->flags & PINNA_STATUS_LOADED ? status->name : "downmix",
		 status_is_virtualised(status) ? "" : ", surround off",
		 status->flags & PINNA_STATUS_SWINGING ? ", swinging" : "");
	put_levels(page, status);
	put_dynamics(page, status);
	put_line(page, RANK_ESSENTIAL, "%-*s %s", LABEL_COLUMNS, "Pose",
		 status_pose_text(status).text);
	put_line(page, RANK_ESSENTIAL, "%-*s %.1f%%, %llu xruns, %u playing",
		 LABEL_COLUMNS, "Load", status->load_ppm / PPM_PER_PERCENT,
		 (unsigned long long)status->xruns + status->route.xruns,
		 status->streams);
	put_line(page, RANK_TRIMMING, "q quits");
}

void meters_draw(FILE *out, const struct pinna_status *status,
		 const struct meters_view *view)
{
	enum rank rank = RANK_TRIMMING;

	for (; rank > RANK_ESSENTIAL; rank--) {
		struct page trial = { .view = view, .last_rank = rank };

		put_page(&trial, status);
		if (trial.lines <= view->rows)
			break;
	}
	put_page(&(struct page){ .out = out, .view = view, .last_rank = rank },
		 status);
}
