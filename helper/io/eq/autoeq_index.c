// SPDX-License-Identifier: GPL-2.0-or-later
#include <ctype.h>

#include "base/alloc.h"
#include "io/eq/autoeq_index.h"

/* Ends the string at the first @mark, and returns what follows that; or NULL. */
static char *split(char *text, const char *mark)
{
	char *at = strstr(text, mark);

	if (!at)
		return NULL;
	*at = '\0';
	return at + strlen(mark);
}

/* "- [MODEL](PATH) by SOURCE on RIG". Any of them may hold brackets, but PATH no space. */
static bool parse_line(struct autoeq_result *result, char *line)
{
	char *path, *source, *rig, *end;

	if (strncmp(line, "- [", strlen("- [")) != 0)
		return false;
	line += strlen("- [");
	path = split(strstr(line, "](.") ?: line, "](");
	if (!path)
		return false;
	source = split(path, ") by ");
	rig = source ? split(source, " on ") : NULL;
	end = source ? NULL : strrchr(path, ')');
	if (end)
		*end = '\0';
	*result = (struct autoeq_result){ line, path, source ?: "", rig ?: "",
					  false };
	return (source || end) && *line &&
	       strlen(line) <= AUTOEQ_MAX_NAME_BYTES;
}

int autoeq_index_parse(struct autoeq_index *index, const u8 *data, size_t size)
{
	int err = text_file_decode(&index->text, data, size,
				   AUTOEQ_INDEX_MAX_MIB);

	if (err)
		return err;
	index->result =
		alloc_array(struct autoeq_result, index->text.count + 1);
	if (!index->result)
		return -ENOMEM;
	for (u32 i = 0; i < index->text.count; i++) {
		struct text_line *line = &index->text.line[i];
		bool seems_one = !strncmp(line->text, "- [", strlen("- ["));

		if (parse_line(&index->result[index->count], line->text))
			index->count++;
		else if (seems_one && i + 1 == index->text.count)
			return failure(EBADMSG,
				       "is cut short; try again later");
	}
	return 0;
}

void autoeq_index_release(struct autoeq_index *index)
{
	free(index->result);
	text_file_release(&index->text);
	*index = (struct autoeq_index){ 0 };
}

/**
 * struct key - a name without what does not count
 * @text: its letters in lower case, its digits, and "+"
 * @edge: whether a word starts at each, or for the last entry ends
 */
struct key {
	char text[AUTOEQ_MAX_NAME_BYTES + 1];
	bool edge[AUTOEQ_MAX_NAME_BYTES + 1];
};

/* U+2000 to U+203F are spaces, dashes and quotation marks, and U+00A0 is a space. */
static size_t punctuation_bytes(const u8 *at)
{
	if (at[0] == 0xe2 && at[1] == 0x80 && at[2])
		return 3;
	if (at[0] == 0xc2 && at[1] == 0xa0)
		return 2;
	return *at < 0x80 && !isalnum(*at) && *at != '+';
}

static size_t key_make(struct key *key, const char *name)
{
	const u8 *at = (const u8 *)name;
	size_t length = 0;
	bool edge = true;

	while (*at && length < AUTOEQ_MAX_NAME_BYTES) {
		size_t skipped = punctuation_bytes(at);
		/* In UTF-8 the capitals of Latin-1 follow this byte, and lie 32 below the others. */
		bool is_capital = length && (u8)key->text[length - 1] == 0xc3 &&
				  *at < 0x9f;

		if (!skipped) {
			key->edge[length] = edge;
			key->text[length++] = (char)(is_capital ? *at + 32 :
						     *at < 0x80 ? tolower(*at) :
								  *at);
		}
		edge = skipped;
		at += skipped ? skipped : 1;
	}
	key->text[length] = '\0';
	key->edge[length] = true;
	return length;
}

static bool has_each_word(const struct key *name, const struct key *text)
{
	for (size_t start = 0, end; text->text[start]; start = end) {
		for (end = start + 1; !text->edge[end]; end++)
			;
		if (!memmem(name->text, strlen(name->text), text->text + start,
			    end - start))
			return false;
	}
	return true;
}

enum name_match autoeq_match(const char *name, const char *text)
{
	enum name_match best = MATCH_NONE;
	struct key long_key, short_key;
	size_t whole = key_make(&long_key, name),
	       part = key_make(&short_key, text);

	if (!part || !has_each_word(&long_key, &short_key))
		return MATCH_NONE;
	for (size_t at = 0; at + part <= whole; at++)
		if (long_key.edge[at] && long_key.edge[at + part] &&
		    !memcmp(long_key.text + at, short_key.text, part))
			best = part == whole	  ? MATCH_WHOLE :
			       at + part == whole ? MATCH_ENDING :
						    MATCH_WORDS;
	return best ? best : MATCH_SCATTERED;
}

/* A server may decode these, and then follow them. */
static const char *const escapes[] = { "%2e",
				       "%2f",
				       "%5c",
				       "%00",
				       "%25"
				       "2e",
				       "%25"
				       "2f",
				       "%25"
				       "5c" };

bool autoeq_stays_inside(const struct autoeq_result *result)
{
	const char *path = result->path;

	for (size_t i = 0; i < ARRAY_SIZE(escapes); i++)
		if (strcasestr(path, escapes[i]))
			return false;
	if (*path == '/' || strstr(path, "//") || strchr(path, '\\') ||
	    strpbrk(result->model, "/\\") ||
	    memchr(path, ':', strcspn(path, "/")))
		return false;
	for (; *path; path += strcspn(path, "/"), path += !!*path)
		if (strcspn(path, "/") == 2 && !strncmp(path, "..", 2))
			return false;
	return true;
}
