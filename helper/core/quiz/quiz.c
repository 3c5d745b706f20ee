// SPDX-License-Identifier: GPL-2.0-or-later
#include "base/error.h"
#include "core/quiz/quiz.h"
#include "quiz/sound.h"

const char *const quiz_verdict_texts[] = {
	[COURSE_BETTER] =
		"By all your answers together, the winner suits you better.",
	[COURSE_NO_BETTER] =
		"By all your answers together, the winner suits you no better.",
	[COURSE_GUESSED] =
		"Your answers were no better than guessing at random, so they choose no head.",
};

int quiz_open(struct quiz *quiz, const char *folder, u32 rate, u32 seed)
{
	quiz->rate = rate;
	quiz->course.seed = seed;
	return candidates_read(&quiz->candidates, &quiz->course.prior, folder) ?:
		       course_start(&quiz->course);
}

int quiz_ask(struct quiz *quiz, struct quiz_question *question)
{
	struct matrix responses __free(matrix) = { 0 };
	u32 item = 0;
	int err = course_ask(&quiz->course, &item);

	question->number = quiz->course.answered + 1;
	question->lateral_deg = quiz_lateral_deg(item % QUIZ_DIRECTIONS);
	return err ?:
		       candidate_design(&responses, &quiz->candidates.candidate[item / QUIZ_DIRECTIONS], quiz->rate) ?:
		       sound_pick(&question->response, &responses,
				  item % QUIZ_DIRECTIONS);
}

struct quiz_result quiz_result(const struct quiz *quiz)
{
	const struct course *course = &quiz->course;

	return (struct quiz_result){
		.verdict = course_verdict(course),
		.winner = &quiz->candidates.candidate[course->winner],
		.winner_right = course_score(course, course->winner),
		.present_right = course_score(course, 0),
	};
}

struct profile quiz_profile(const struct quiz *quiz, bool winner)
{
	return winner ? candidate_profile(quiz_result(quiz).winner) :
			quiz->candidates.profile;
}

void quiz_release(struct quiz *quiz)
{
	course_release(&quiz->course);
	candidates_release(&quiz->candidates);
}
