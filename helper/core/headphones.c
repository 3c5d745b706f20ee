// SPDX-License-Identifier: GPL-2.0-or-later
#include <ctype.h>
#include <strings.h>
#include <sys/stat.h>

#include "base/alloc.h"
#include "base/file.h"
#include "base/text.h"
#include "core/front_end.h"
#include "core/headphones.h"
#include "io/eq/eq_file.h"

/* The most that one line offers. */
#define MAX_CHOICES 6

static enum name_match match_by(const struct autoeq_result *result,
				const char *by)
{
	char both[AUTOEQ_MAX_NAME_BYTES + 1];

	if (!by || autoeq_match(result->source, by) == MATCH_WHOLE)
		return MATCH_WHOLE;
	snprintf(both, sizeof(both), "%s on %s", result->source, result->rig);
	return autoeq_match(both, by);
}

/* Keeps the results that match at least so well, the best first and else in their order. */
static int keep_matches(struct autoeq_index *index,
			const struct model_query *query, enum name_match least)
{
	struct autoeq_result *kept =
		alloc_array(struct autoeq_result, index->count + 1);
	u8 *match __free(free) = alloc_array(u8, index->count + 1);
	size_t count = 0;

	if (!kept || !match) {
		free(kept);
		return -ENOMEM;
	}
	for (size_t i = 0; i < index->count; i++)
		match[i] = autoeq_match(index->result[i].model, query->text);
	for (enum name_match level = MATCH_WHOLE; level >= least; level--)
		for (size_t i = 0; i < index->count; i++)
			if (match[i] == level &&
			    match_by(&index->result[i], query->by))
				kept[count++] = index->result[i];
	free(index->result);
	index->result = kept;
	index->count = count;
	return 0;
}

static enum autoeq_access access_for(const struct model_query *query)
{
	return query->refresh ? AUTOEQ_REFRESH : AUTOEQ_IF_NEEDED;
}

static void mention_server(void)
{
	char url[AUTOEQ_URL_BYTES];

	autoeq_url(url);
	notice("downloaded from %s", url);
}

int headphones_search(struct autoeq_index *found,
		      const struct model_query *query)
{
	bool fetched = false;
	int err = autoeq_open(found, access_for(query), &fetched) ?:
			  keep_matches(found, query, MATCH_SCATTERED);

	if (fetched)
		mention_server();
	return err;
}

static bool is_same_model(const struct autoeq_result *a,
			  const struct autoeq_result *b)
{
	return autoeq_match(a->model, b->model) == MATCH_WHOLE;
}

static int failure_models(const struct autoeq_index *found, const char *text)
{
	const struct autoeq_result *named[MAX_CHOICES + 1];
	char list[MAX_CHOICES * (AUTOEQ_MAX_NAME_BYTES + 8)] = "";
	size_t count = 0;

	for (size_t i = 0; i < found->count && count <= MAX_CHOICES; i++) {
		size_t known = 0;

		while (known < count &&
		       !is_same_model(named[known], &found->result[i]))
			known++;
		if (known == count)
			named[count++] = &found->result[i];
	}
	for (size_t i = 0; i < count && i < MAX_CHOICES; i++)
		text_append(list, sizeof(list), "%s'%s'", i ? " or " : "",
			    named[i]->model);
	return failure(ENOTUNIQ, "%.200s: does not name one model; give %s%s",
		       text, list,
		       count > MAX_CHOICES ? ", or see all with --search" : "");
}

static int failure_sources(const struct autoeq_index *found)
{
	char list[MAX_CHOICES * 200] = "";

	for (size_t i = 0; i < found->count && i < MAX_CHOICES; i++) {
		const struct autoeq_result *result = &found->result[i];

		text_append(list, sizeof(list), "%s'%.80s%s%.80s'",
			    i ? " or " : "", result->source,
			    *result->rig ? " on " : "", result->rig);
	}
	return failure(
		ENOTUNIQ,
		"%s: has several measurements, and none is recommended; add --by %s",
		found->result->model, list);
}

/* Leaves in @found the results of the one model that @text names. */
static int settle_model(struct autoeq_index *found, const char *text)
{
	enum name_match best = autoeq_match(found->result->model, text);
	size_t count = 0;

	for (; count < found->count &&
	       autoeq_match(found->result[count].model, text) == best;
	     count++)
		if (best == MATCH_SCATTERED ||
		    !is_same_model(found->result, &found->result[count]))
			return failure_models(found, text);
	found->count = count;
	return 0;
}

/* The result that @by tells best, and among equals the recommended one. */
static int settle_source(const struct autoeq_result **chosen,
			 const struct autoeq_index *found, const char *by)
{
	u32 most = 0, equals = 0;

	for (size_t i = 0; i < found->count; i++) {
		const struct autoeq_result *result = &found->result[i];
		enum name_match match = match_by(result, by);
		u32 score = match ? 2 * match + result->recommended : 0;

		equals = score > most ? 1 : equals + (score == most);
		*chosen = score > most ? result : *chosen;
		most = max_t(u32, most, score);
	}
	if (!most)
		return failure(
			ENOENT,
			"%s: has no measurement by '%.80s'; pinna headphones --search shows who made one",
			found->result->model, by);
	return equals > 1 ? failure_sources(found) : 0;
}

/* Without the index, what was chosen before can be chosen again. */
static int open_index(struct autoeq_index *found,
		      const struct model_query *query, bool *fetched)
{
	const struct model_query any_source = { .text = query->text };
	int err = autoeq_open(found, access_for(query), fetched);
	char *cause __free(free) = NULL;

	if (!err)
		return keep_matches(found, &any_source, MATCH_SCATTERED);
	cause = alloc_printf("%s", failure_message());
	autoeq_index_release(found);
	if (!cause || query->refresh || autoeq_open_kept(found) ||
	    keep_matches(found, query, MATCH_ENDING) || !found->count)
		return cause ? failure(-err, "%s", cause) : -ENOMEM;
	found->result->recommended = true;
	notice("choosing among earlier downloads: %s", cause);
	return 0;
}

static int find_model(struct correction *correction,
		      const struct model_query *query)
{
	struct autoeq_index found __free(autoeq_index) = { 0 };
	const struct autoeq_result *chosen = NULL;
	bool fetched = false;
	int err = open_index(&found, query, &fetched);

	if (!err && !found.count)
		return failure(
			ENOENT,
			"%.200s: is neither a file nor a model in AutoEq; try --search with a part of the name",
			query->text);
	if (!err)
		err = settle_model(&found, query->text) ?:
			      settle_source(&chosen, &found, query->by);
	if (!err && chosen)
		err = autoeq_get(correction, chosen, access_for(query),
				 &fetched);
	if (!err && fetched)
		mention_server();
	return err;
}

/* A mistyped path must not send its owner to the network. */
static bool is_file(const char *text)
{
	static const char *const endings[] = { ".txt", ".csv", ".wav",
					       ".flac" };
	struct stat info;

	for (size_t i = 0; i < ARRAY_SIZE(endings); i++)
		if (text_ends_with(text, endings[i]))
			return true;
	return strchr(text, '/') ||
	       (!stat(text, &info) && !S_ISDIR(info.st_mode));
}

int headphones_find(struct correction *correction,
		    const struct model_query *query)
{
	int err;

	if (!strcasecmp(query->text, "none"))
		return 0;
	if (!is_file(query->text))
		return find_model(correction, query);
	text_copy_clean(correction->name, sizeof(correction->name),
			file_base_name(query->text));
	err = eq_files_read(&correction->eq,
			    &(struct option_texts){ 1, { query->text } },
			    query->device);
	if (!err && !correction->eq.count)
		return failure(
			ENODATA,
			"%s: corrects nothing; give another file, or none",
			query->text);
	return err;
}

/* A device chooses its own name, so only what a shell takes as text goes into a command. */
static void make_harmless(char *word, size_t size, const char *name)
{
	snprintf(word, size, "%s", name + strspn(name, "- "));
	for (; *word; word++)
		if (!isalnum((u8)*word) && !strchr("+-()", *word))
			*word = ' ';
}

void headphones_suggest(const char *name)
{
	/* Bluetooth LE gives a device a second name, with this in front. */
	const struct model_query query = {
		.text = name + (strncmp(name, "LE_", 3) ? 0 : 3)
	};
	struct autoeq_index found __free(autoeq_index) = { 0 };
	char word[AUTOEQ_MAX_NAME_BYTES + 1];
	bool fetched = false;

	make_harmless(word, sizeof(word), query.text);
	if (autoeq_open(&found, AUTOEQ_OFFLINE, &fetched)) {
		say("AutoEq may have a correction for these: pinna headphones --search '%s'",
		    word);
	} else if (!keep_matches(&found, &query, MATCH_WORDS) && found.count) {
		bool is_one = !settle_model(&found, query.text);

		if (is_one)
			make_harmless(word, sizeof(word), found.result->model);
		say("AutoEq has a correction for these: pinna headphones %s'%s'",
		    is_one ? "" : "--search ", word);
	}
}
