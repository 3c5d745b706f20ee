/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The listening quiz, one step at a time. Functions return 0 or a negative errno. */
#ifndef PINNA_CORE_QUIZ_QUIZ_H
#define PINNA_CORE_QUIZ_QUIZ_H

#include "core/quiz/candidates.h"
#include "quiz/course.h"

/**
 * struct quiz - a quiz under way; it must not move
 * @candidates: what it chooses from
 * @course: its questions and answers; answer and undo through that
 * @rate: of the responses
 */
struct quiz {
	struct candidates candidates;
	struct course course;
	u32 rate;
};

/**
 * struct quiz_question - what to ask
 * @number: from 1
 * @lateral_deg: how far to the left the sound is, whether in front or behind
 * @response: one input, through which it is to be played
 */
struct quiz_question {
	u32 number;
	int lateral_deg;
	struct matrix response;
};

DEFINE_FREE(quiz_question, struct quiz_question, matrix_release(&_T.response))

/**
 * struct quiz_result - how it went
 * @verdict: on the winner
 * @winner: the best candidate that the search found
 * @winner_right: its right answers in the blind round, of COURSE_BLIND_EACH
 * @present_right: and the present head's
 */
struct quiz_result {
	enum course_verdict verdict;
	const struct candidate *winner;
	u32 winner_right;
	u32 present_right;
};

/* By &enum course_verdict, for the listener. */
extern const char *const quiz_verdict_texts[];

/* Fills a zeroed @quiz; @folder is as for candidates_read(). It takes some seconds. */
int quiz_open(struct quiz *quiz, const char *folder, u32 rate, u32 seed);

static inline bool quiz_is_over(const struct quiz *quiz)
{
	return quiz->course.answered == COURSE_QUESTIONS;
}

/* Fills a zeroed @question. It stays the same until there is an answer or an undo. */
int quiz_ask(struct quiz *quiz, struct quiz_question *question);

struct quiz_result quiz_result(const struct quiz *quiz);

/* The winner, or else the present head, as a profile that borrows from @quiz. */
struct profile quiz_profile(const struct quiz *quiz, bool winner);

void quiz_release(struct quiz *quiz);
DEFINE_FREE(quiz, struct quiz, quiz_release(&_T))

#endif
