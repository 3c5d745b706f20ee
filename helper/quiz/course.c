// SPDX-License-Identifier: GPL-2.0-or-later
#include <math.h>

#include "base/alloc.h"
#include "quiz/course.h"

/* Evidence, in standard deviations of what guesses give. One guesser in 70 has as much. */
#define CONVINCING 2.2

/* From this question on, while the evidence is under this, the plainest sounds are asked. */
#define DOUBT_FROM 52
#define DOUBT_UNDER 2.5

/* A winner that gets this many fewer right in the blind round has lost. */
#define CLEAR_DEFEAT 3

static u32 draw(const struct course *course, u32 question, u32 range)
{
	u64 mixed = ((u64)course->seed << 32 | question) + 1;

	for (int round = 0; round < 3; round++)
		mixed = (mixed ^ mixed >> 31) * 0x9e3779b97f4a7c15ULL;
	return (u32)((mixed >> 32) % range);
}

static double confidence(const struct course *course)
{
	return course->evidence_variance > 0 ?
		       course->evidence / sqrt(course->evidence_variance) :
		       0;
}

int course_start(struct course *course)
{
	int err = belief_alloc(&course->belief, course->prior.candidates,
			       course->prior.factors);

	if (!err)
		belief_copy(&course->belief, &course->prior);
	return err;
}

/* A coin decides between front and back, so that no question tells of the next. */
static int search(const struct course *course, u32 *best)
{
	const struct belief *belief = &course->belief;
	float *worth __free(free) = alloc_array(float, belief_items(belief));
	bool behind = draw(course, course->answered, 2);
	bool doubts = course->answered >= DOUBT_FROM &&
		      confidence(course) < DOUBT_UNDER;
	double most = -INFINITY;
	int err = worth ? belief_find_worth(belief, worth) : -ENOMEM;

	for (u32 item = 0; !err && item < belief_items(belief); item++) {
		double value = doubts ? fabs(belief->mean[item] - 0.5) :
					worth[item];

		/* The present head may be a set of speakers, with none straight behind. */
		if (item != QUIZ_BACK_CENTRE &&
		    quiz_is_behind(item % QUIZ_DIRECTIONS) == behind &&
		    value > most) {
			most = value;
			*best = item;
		}
	}
	return err;
}

static u32 find_winner(const struct belief *belief)
{
	u32 best = 1;

	for (u32 candidate = 2; candidate < belief->candidates; candidate++)
		if (belief_confusion(belief, candidate) <
		    belief_confusion(belief, best))
			best = candidate;
	return best;
}

/* Both heads play the same directions, all in a shuffled order. */
static u32 blind_item(const struct course *course)
{
	u32 order[2 * COURSE_BLIND_EACH] = { 0 }, turn;
	static const u8 directions[COURSE_BLIND_EACH] = {
		QUIZ_FRONT_LEFT, QUIZ_FRONT_RIGHT, QUIZ_FRONT_CENTRE,
		QUIZ_BACK_LEFT,	 QUIZ_BACK_RIGHT,  QUIZ_BACK_LEFT,
	};

	for (u32 i = 0; i < ARRAY_SIZE(order); i++) {
		u32 other = draw(course, COURSE_SEARCH + i, i + 1);

		order[i] = order[other];
		order[other] = i;
	}
	turn = order[course->answered - COURSE_SEARCH];
	return (turn % 2 ? course->winner : 0) * QUIZ_DIRECTIONS +
	       directions[turn / 2];
}

int course_ask(struct course *course, u32 *item)
{
	u32 *next = &course->item[course->answered];
	int err = 0;

	if (course->answered == COURSE_SEARCH)
		course->winner = find_winner(&course->belief);
	if (course->answered < COURSE_SEARCH)
		err = search(course, next);
	else
		*next = blind_item(course);
	*item = *next;
	return err;
}

/* Each answer is held against what was expected before it, so guesses gain nothing by the search. */
static void take(struct course *course)
{
	u32 item = course->item[course->answered];
	bool wrong = course->wrong[course->answered++];
	double chance = belief_predict(&course->belief, item);
	double odds = log(chance / (1 - chance));

	course->evidence += wrong ? odds : -odds;
	course->evidence_variance += odds * odds;
	belief_learn(&course->belief, item, wrong);
}

void course_answer(struct course *course, bool behind)
{
	course->wrong[course->answered] =
		behind != quiz_is_behind(course->item[course->answered] %
					 QUIZ_DIRECTIONS);
	take(course);
}

void course_undo(struct course *course)
{
	u32 kept = course->answered ? course->answered - 1 : 0;

	belief_copy(&course->belief, &course->prior);
	course->answered = 0;
	course->evidence = 0;
	course->evidence_variance = 0;
	while (course->answered < kept)
		take(course);
}

u32 course_score(const struct course *course, u32 candidate)
{
	u32 right = 0;

	for (u32 i = COURSE_SEARCH; i < COURSE_QUESTIONS; i++)
		right += course->item[i] / QUIZ_DIRECTIONS == candidate &&
			 !course->wrong[i];
	return right;
}

/* Six answers each say little by themselves, so all the others count too. */
enum course_verdict course_verdict(const struct course *course)
{
	if (confidence(course) < CONVINCING)
		return COURSE_GUESSED;
	if (belief_confusion(&course->belief, course->winner) >=
		    belief_confusion(&course->belief, 0) ||
	    course_score(course, course->winner) + CLEAR_DEFEAT <=
		    course_score(course, 0))
		return COURSE_NO_BETTER;
	return COURSE_BETTER;
}

void course_release(struct course *course)
{
	belief_release(&course->prior);
	belief_release(&course->belief);
}
