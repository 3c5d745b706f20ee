// SPDX-License-Identifier: GPL-2.0-or-later
#include <strings.h>

#include "base/alloc.h"
#include "cli/ears/quiz_words.h"
#include "cli/print/describe.h"
#include "cli/terminal.h"
#include "io/audio/audio.h"

#define WORD_BYTES 32

static const char *const verdict_names[] = {
	[COURSE_BETTER] = "better",
	[COURSE_NO_BETTER] = "no-better",
	[COURSE_GUESSED] = "guessed",
};

void quiz_print_welcome(void)
{
	printf("Put on your headphones, face the screen, and pause anything that is playing.\n"
	       "You will hear %d bursts of noise. Say whether each is in front of you or behind;\n"
	       "go by your first impression. Type a letter and Enter:\n\n"
	       "  f  in front    b  behind    r  replay    u  undo    q  quit, changing nothing\n\n"
	       "Getting the heads ready...\n",
	       COURSE_QUESTIONS);
	fflush(stdout);
}

void quiz_print_question(const struct quiz_question *question)
{
	if (question->number == COURSE_SEARCH + 1)
		puts("The last round is blind: the winner against your present head.");
	printf("%2u of %d: front or behind? ", question->number,
	       COURSE_QUESTIONS);
	fflush(stdout);
}

void quiz_print_result(const struct quiz_result *result)
{
	const struct head_fit *fit = &result->winner->fit;
	char scales[64];

	snprintf(scales, sizeof(scales),
		 fit->back_scale ? "ear scale %g, and %g behind" :
				   "ear scale %g",
		 fit->ear_scale, fit->back_scale);
	printf("\nIn the blind round you were right\n"
	       "  %u times of %d with the winner (%s, at %s)\n"
	       "  %u times of %d with your present head\n%s\n",
	       result->winner_right, COURSE_BLIND_EACH,
	       result->winner->head->name, scales, result->present_right,
	       COURSE_BLIND_EACH, quiz_verdict_texts[result->verdict]);
}

/* Takes over @line. */
static int print_line(json_t *line)
{
	json_t *owned __free(json) = line;

	if (!owned)
		return failure_memory();
	if (json_dumpf(owned, stdout, JSON_REAL_PRECISION(6)) ||
	    putchar('\n') == EOF || fflush(stdout))
		return failure_errno("standard output", "write");
	return 0;
}

static int write_response(const char *path, const struct matrix *response)
{
	const struct audio_format format = { response->rate, PINNA_EARS,
					     AUDIO_FLOAT, response->taps };
	struct audio_writer writer __free(audio_writer) = { 0 };
	float *frames __free(free) = alloc_array(float, matrix_size(response));

	if (!frames)
		return -ENOMEM;
	for (size_t i = 0; i < matrix_size(response); i++)
		frames[i] =
			matrix_path(response, i % PINNA_EARS)[i / PINNA_EARS];
	return audio_writer_open(&writer, path, &format) ?:
		       audio_writer_write_float(&writer, frames, response->taps) ?:
		       audio_writer_commit(&writer);
}

int quiz_print_question_json(const struct quiz_question *question,
			     const char *folder)
{
	char *path __free(free) =
		alloc_printf("%s/%u.wav", folder, question->number);
	int err = path ? write_response(path, &question->response) : -ENOMEM;

	return err   ?:
		       print_line(json_pack("{s:i, s:i, s:o, s:i}", "question",
					    question->number, "lateral_deg",
					    question->lateral_deg, "response",
					    describe_path(path), "of",
					    COURSE_QUESTIONS));
}

int quiz_print_result_json(const struct quiz_result *result)
{
	return print_line(json_pack(
		"{s:s, s:s, s:{s:s, s:f, s:f}, s:{s:i, s:i, s:i}}", "result",
		verdict_names[result->verdict], "message",
		quiz_verdict_texts[result->verdict], "winner", "head",
		result->winner->head->name, "ear_scale",
		result->winner->fit.ear_scale, "back_scale",
		result->winner->fit.back_scale ?: result->winner->fit.ear_scale,
		"right", "winner", result->winner_right, "present",
		result->present_right, "of", COURSE_BLIND_EACH));
}

/* Whether @word is @full or its first letter. */
static bool is_word(const char *word, const char *full)
{
	return !strcasecmp(word, full) ||
	       (*word && !word[1] && !strncasecmp(word, full, 1));
}

static int read_word(char *word)
{
	if (terminal_read_line(word, WORD_BYTES) && !is_word(word, "quit"))
		return 0;
	return failure(ECANCELED,
		       "the quiz was left before its end; nothing has changed");
}

int quiz_await_start(void)
{
	char word[WORD_BYTES];

	if (!isatty(STDIN_FILENO))
		return 0;
	fputs("Press Enter to start. ", stdout);
	fflush(stdout);
	return read_word(word);
}

int quiz_read_consent(bool *agreed)
{
	for (;;) {
		char word[WORD_BYTES];
		int err;

		fputs("Keep the winner? yes or no: ", stdout);
		fflush(stdout);
		err = read_word(word);
		*agreed = !err && is_word(word, "yes");
		if (err || *agreed || is_word(word, "no"))
			return err;
	}
}

int quiz_read_reply(enum quiz_reply *reply, bool strict)
{
	static const char *const words[] = {
		[QUIZ_FRONT] = "front",
		[QUIZ_BEHIND] = "behind",
		[QUIZ_REPLAY] = "replay",
		[QUIZ_UNDO] = "undo",
	};
	char word[WORD_BYTES];
	int err = read_word(word);

	if (err)
		return err;
	for (*reply = QUIZ_FRONT; *reply < ARRAY_SIZE(words); (*reply)++)
		if (is_word(word, words[*reply]))
			return 0;
	if (strict)
		return failure(
			EINVAL,
			"standard input: '%s' is no answer; send front, behind, replay, undo or quit",
			word);
	*reply = QUIZ_REPLAY;
	if (*word)
		puts("Type f for in front, b for behind, r to replay, u to undo, or q to quit.");
	return 0;
}
