// SPDX-License-Identifier: GPL-2.0-or-later
#include <sys/random.h>

#include "base/alloc.h"
#include "base/file.h"
#include "base/output.h"
#include "cli/command.h"
#include "cli/ears/quiz_words.h"
#include "cli/terminal.h"
#include "core/choices.h"
#include "core/destination.h"
#include "core/quiz/booth.h"

struct quiz_args {
	const char *card;
	const char *heads;
	struct destination to;
	u32 seed;
	bool json;
};

static const struct option_spec options[] = {
	TEXT_OPTION(struct quiz_args, "heads", heads, "DIR",
		    "choose from the SOFA files in this folder"),
	DESTINATION_OPTIONS(struct quiz_args),
	FLAG_OPTION(struct quiz_args, "json", json,
		    "play nothing; ask in JSON, for another front end"),
	INTEGER_OPTION(struct quiz_args, "seed", seed, "N",
		       "fix the order of the questions; 0 does not",
		       .max = INT32_MAX, .fallback = "0"),
	CARD_OPTION(struct quiz_args),
	{ 0 },
};

/**
 * struct sitting - a quiz at the terminal
 * @quiz: it
 * @booth: the card, unless the questions are JSON
 * @scratch: the folder for their responses if they are
 */
struct sitting {
	struct quiz quiz;
	struct booth booth;
	char *scratch;
};

static void sitting_release(struct sitting *sitting)
{
	quiz_release(&sitting->quiz);
	booth_release(&sitting->booth);
	file_remove_scratch(sitting->scratch);
}

DEFINE_FREE(sitting, struct sitting, sitting_release(&_T))

static int ask_one(struct sitting *sitting)
{
	struct quiz_question question __free(quiz_question) = { 0 };
	enum quiz_reply reply = QUIZ_REPLAY;
	int err = quiz_ask(&sitting->quiz, &question);

	while (!err && reply == QUIZ_REPLAY) {
		if (sitting->scratch) {
			err = quiz_print_question_json(&question,
						       sitting->scratch);
		} else {
			quiz_print_question(&question);
			err = booth_play(&sitting->booth, &question.response);
		}
		err = err ?: quiz_read_reply(&reply, sitting->scratch);
	}
	if (!err && reply == QUIZ_UNDO)
		course_undo(&sitting->quiz.course);
	else if (!err)
		course_answer(&sitting->quiz.course, reply == QUIZ_BEHIND);
	return err;
}

static int ask_all(struct sitting *sitting)
{
	int err = 0;

	while (!err && !quiz_is_over(&sitting->quiz))
		err = ask_one(sitting);
	return err;
}

static u32 seed_of(const struct quiz_args *args)
{
	u32 seed = args->seed;

	if (!seed && getrandom(&seed, sizeof(seed), GRND_NONBLOCK) < 0)
		seed = (u32)getpid();
	return seed;
}

static int keep(const struct sitting *sitting, const struct quiz_args *args,
		bool winner)
{
	struct profile profile = quiz_profile(&sitting->quiz, winner);
	int err = destination_store(&args->to, &profile);

	return err || !winner || args->json ?
		       err :
		       choices_keep_head(&sitting->booth.card, &profile);
}

static int run_for_program(struct sitting *sitting,
			   const struct quiz_args *args)
{
	struct quiz_result result;
	int err = destination_require(&args->to);

	front_end->say = NULL;
	if (err)
		return err;
	sitting->scratch = file_make_scratch();
	err = sitting->scratch ? quiz_open(&sitting->quiz, args->heads,
					   PINNA_DEFAULT_RATE, seed_of(args)) :
				 -EIO;
	err = err ?: ask_all(sitting);
	if (err)
		return err;
	result = quiz_result(&sitting->quiz);
	return keep(sitting, args, result.verdict == COURSE_BETTER) ?:
		       quiz_print_result_json(&result);
}

static int ask_in_booth(struct sitting *sitting)
{
	int err = booth_enter(&sitting->booth) ?: ask_all(sitting);
	char *why __free(free) = err ? alloc_printf("%s", failure_message()) :
				       NULL;
	int left = booth_leave(&sitting->booth);

	if (left || !why)
		return left ?: err;
	return failure(-err, "%s", why);
}

static int run_for_listener(struct sitting *sitting,
			    const struct quiz_args *args)
{
	struct quiz_result result;
	bool agreed = false;
	u32 rate = 0;
	int err = card_open(&sitting->booth.card, args->card, CARD_WRITE) ?:
			  booth_prepare(&sitting->booth, &rate);

	if (err)
		return err;
	quiz_print_welcome();
	err = quiz_open(&sitting->quiz, args->heads, rate, seed_of(args)) ?:
		      quiz_await_start()				  ?:
		      ask_in_booth(sitting);
	if (err)
		return err;
	result = quiz_result(&sitting->quiz);
	quiz_print_result(&result);
	if (result.verdict == COURSE_BETTER)
		err = quiz_read_consent(&agreed);
	err = err ?: keep(sitting, args, agreed);
	if (!err)
		puts(agreed ?
			     "The presets now use it; pinna head default undoes that." :
			     "You keep your present head.");
	return err;
}

/* Finds out before the first question whether the profile can be written after the last. */
static int check_destination(const struct destination *to)
{
	struct output trial __free(output) = { 0 };

	if (to->output && !strcmp(to->output, "-"))
		return failure(
			EUSAGE,
			"the questions need standard output; give -o a file");
	return to->output ? output_open(&trial, to->output) : 0;
}

static int run(const struct invocation *call)
{
	const struct quiz_args *args = call->args;
	struct sitting sitting __free(sitting) = { 0 };

	terminal_catch_stop(terminal_cancel, false);
	sigaction(SIGPIPE,
		  &(struct sigaction){ .sa_handler = terminal_cancel,
				       .sa_flags = SA_RESTART },
		  NULL);
	return check_destination(&args->to) ?:
					      (args->json ? run_for_program :
							    run_for_listener)(&sitting, args);
}

DEFINE_COMMAND(quiz) = {
	.name = "quiz",
	.step = 4,
	.group = COMMANDS_EARS,
	.summary = "find a head that fits you, by ear, in three minutes",
	.usage = "[OPTIONS]",
	.description =
		"Plays 80 short sounds, and asks whether each is in front or behind. If another\n"
		"head suits you better and you agree, the presets use it from then on. Run pinna\n"
		"heads get first, for the best choice.",
	.example = "pinna quiz",
	COMMAND_OPTIONS(options, struct quiz_args),
	.run = run,
};
