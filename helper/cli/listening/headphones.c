// SPDX-License-Identifier: GPL-2.0-or-later
#include <limits.h>

#include "base/alloc.h"
#include "base/text.h"
#include "cli/command.h"
#include "cli/print/describe.h"
#include "cli/print/outputs.h"
#include "cli/print/report.h"
#include "core/front_end.h"

/* A model's name may be typed without quotes. */
#define MAX_WORDS 12

struct headphones_args {
	const char *card;
	const char *search;
	struct model_query query;
	bool json;
};

static const struct option_spec options[] = {
	CARD_OPTION(struct headphones_args),
	TEXT_OPTION(struct headphones_args, "search", search, "TEXT",
		    "list the models that match, and who measured them"),
	TEXT_OPTION(struct headphones_args, "by", query.by, "SOURCE",
		    "whose measurement; else the recommended one"),
	TEXT_OPTION(struct headphones_args, "eq-device", query.device, "NAME",
		    "which Device section of a file to use"),
	FLAG_OPTION(struct headphones_args, "refresh", query.refresh,
		    "download anew what has been downloaded"),
	JSON_OPTION(struct headphones_args),
	{ 0 },
};

static json_t *clean_json(const char *text)
{
	char clean[AUTOEQ_MAX_NAME_BYTES + 1];

	text_copy_clean(clean, sizeof(clean), text);
	return *clean ? json_string(clean) : json_null();
}

static void print_match(const json_t *row)
{
	const char *source = describe_text(row, "source"),
		   *rig = describe_text(row, "rig");

	printf("%-40s%s%s%s%s%s\n", describe_text(row, "model"),
	       *source ? " by " : "", source, *rig ? " on " : "", rig,
	       json_is_true(json_object_get(row, "recommended")) ?
		       " (recommended)" :
		       "");
}

static int search(const struct model_query *query, bool as_json)
{
	struct autoeq_index found __free(autoeq_index) = { 0 };
	json_t *rows __free(json) = json_array();
	int err = headphones_search(&found, query);

	for (size_t i = 0; !err && i < found.count; i++) {
		const struct autoeq_result *result = &found.result[i];

		if (json_array_append_new(
			    rows,
			    json_pack("{s:o, s:o, s:o, s:b}", "model",
				      clean_json(result->model), "source",
				      clean_json(result->source), "rig",
				      clean_json(result->rig), "recommended",
				      result->recommended)))
			return failure_memory();
	}
	if (err || as_json)
		return err ? err : report_member("matches", rows);
	if (!found.count)
		notice("no model matches '%.200s'; try a shorter part of the name",
		       query->text);
	for (size_t i = 0; i < found.count; i++)
		print_match(json_array_get(rows, i));
	return 0;
}

static int choose(const struct card *card, const struct model_query *query)
{
	struct correction correction __free(correction) = { 0 };

	return headphones_find(&correction, query) ?:
						     choices_change(card, NULL,
								    &(struct output_change){
									    .correction = &correction });
}

static int run(const struct invocation *call)
{
	const struct headphones_args *args = call->args;
	struct model_query query = args->query;
	struct card card __free(card) = { 0 };
	char text[PATH_MAX] = "";
	int err;

	text_append(text, sizeof(text), "%s", args->search ? args->search : "");
	for (int i = 0; i < call->operands; i++)
		text_append(text, sizeof(text), "%s%s", *text ? " " : "",
			    call->operand[i]);
	query.text = text;
	if (!*text &&
	    (args->search || call->operands || query.by || query.refresh))
		return failure(
			EUSAGE,
			"no model is named; see pinna headphones --help");
	if (args->search)
		return search(&query, args->json);
	if (args->json)
		front_end->say = NULL;
	err = choices_open_card(&card, args->card,
				*text ? CARD_WRITE : CARD_READ);
	if (!err && *text)
		err = choose(&card, &query);
	return err ? err : report_correction(&card, args->json);
}

DEFINE_COMMAND(headphones) = {
	.name = "headphones",
	.step = 3,
	.group = COMMANDS_LISTENING,
	.summary = "correct the headphones that are playing",
	.usage = "[MODEL|FILE|none] [OPTIONS]",
	.description =
		"Sets the correction of the output that is playing, for good; alone, shows it.\n"
		"MODEL is looked up in AutoEq, on GitHub or at $PINNA_AUTOEQ_URL. FILE is any\n"
		"that --eq takes.",
	.example = "pinna headphones --search hd650",
	COMMAND_OPTIONS(options, struct headphones_args),
	.max_operands = MAX_WORDS,
	.run = run,
};
