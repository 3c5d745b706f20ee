/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * The course of a quiz: a search for the best candidate, a blind round of that against the
 * present head, which is candidate 0, and the verdict. It plays nothing and reads nothing.
 */
#ifndef PINNA_QUIZ_COURSE_H
#define PINNA_QUIZ_COURSE_H

#include "quiz/belief.h"

#define COURSE_SEARCH 68
#define COURSE_BLIND_EACH 6
#define COURSE_QUESTIONS (COURSE_SEARCH + 2 * COURSE_BLIND_EACH)

/**
 * struct course - a quiz under way
 * @prior: the belief before any answer; the caller fills it in
 * @seed: for the order of the questions; likewise
 * @belief: after the answers so far
 * @answered: how many there are
 * @item: of each question
 * @wrong: whether its answer was
 * @evidence: that the answers follow the sounds; 0 on average for guesses
 * @evidence_variance: of that, for guesses
 * @winner: of the search, once it has ended
 */
struct course {
	struct belief prior;
	u32 seed;
	struct belief belief;
	u32 answered;
	u32 item[COURSE_QUESTIONS];
	bool wrong[COURSE_QUESTIONS];
	double evidence;
	double evidence_variance;
	u32 winner;
};

enum course_verdict {
	COURSE_BETTER,
	COURSE_NO_BETTER,
	COURSE_GUESSED,
};

/* These two return 0 or -ENOMEM. */
int course_start(struct course *course);

/* Sets @item to the next question. */
int course_ask(struct course *course, u32 *item);

void course_answer(struct course *course, bool behind);

/* Takes the last answer back, if there is one. */
void course_undo(struct course *course);

/* Of a course that has all its answers: the right ones with @candidate in the blind round. */
u32 course_score(const struct course *course, u32 candidate);
enum course_verdict course_verdict(const struct course *course);

void course_release(struct course *course);

#endif
