/* SPDX-License-Identifier: GPL-2.0-or-later */
/* AutoEq's list of results, and finding a model in it. */
#ifndef PINNA_IO_EQ_AUTOEQ_INDEX_H
#define PINNA_IO_EQ_AUTOEQ_INDEX_H

#include "io/text/file.h"

#define AUTOEQ_INDEX_MAX_MIB 8
#define AUTOEQ_MAX_NAME_BYTES 255

/**
 * struct autoeq_result - one measurement's correction; its text is as the server sent it
 * @model: the headphones
 * @path: its folder, as a link
 * @source: who measured them, or empty
 * @rig: on what, or empty
 * @recommended: AutoEq prefers it to the model's others
 */
struct autoeq_result {
	const char *model;
	const char *path;
	const char *source;
	const char *rig;
	bool recommended;
};

struct autoeq_index {
	size_t count;
	struct autoeq_result *result;
	struct text_file text;
};

/*
 * Fills a zeroed @index from any bytes, passing over lines that are no result. Returns 0
 * or a negative errno; the message lacks the file's name.
 */
int autoeq_index_parse(struct autoeq_index *index, const u8 *data, size_t size);
void autoeq_index_release(struct autoeq_index *index);
DEFINE_FREE(autoeq_index, struct autoeq_index, autoeq_index_release(&_T))

/**
 * enum name_match - how well a name is told; case, spaces and punctuation do not count
 * @MATCH_NONE: not at all
 * @MATCH_SCATTERED: each word of the text is somewhere in it
 * @MATCH_WORDS: the text is some of its words in a row
 * @MATCH_ENDING: those are its last, as a model is without its maker
 * @MATCH_WHOLE: those are all
 */
enum name_match {
	MATCH_NONE,
	MATCH_SCATTERED,
	MATCH_WORDS,
	MATCH_ENDING,
	MATCH_WHOLE,
};

enum name_match autoeq_match(const char *name, const char *text);

/* Whether @result's file lies below the index, wherever the server keeps that. */
bool autoeq_stays_inside(const struct autoeq_result *result);

#endif
