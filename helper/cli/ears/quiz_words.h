/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What the quiz prints and reads. Those that can fail return 0 or a negative errno. */
#ifndef PINNA_CLI_EARS_QUIZ_WORDS_H
#define PINNA_CLI_EARS_QUIZ_WORDS_H

#include "core/quiz/quiz.h"

enum quiz_reply {
	QUIZ_FRONT,
	QUIZ_BEHIND,
	QUIZ_REPLAY,
	QUIZ_UNDO,
};

void quiz_print_welcome(void);
void quiz_print_question(const struct quiz_question *question);
void quiz_print_result(const struct quiz_result *result);

/* Writes the response into @folder first. */
int quiz_print_question_json(const struct quiz_question *question,
			     const char *folder);
int quiz_print_result_json(const struct quiz_result *result);

/* These fail with -ECANCELED for "quit", a signal, or the end of the input. */
int quiz_await_start(void);
int quiz_read_consent(bool *agreed);

/* A person is asked again after any other word; with @strict that is an error. */
int quiz_read_reply(enum quiz_reply *reply, bool strict);

#endif
