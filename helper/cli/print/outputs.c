// SPDX-License-Identifier: GPL-2.0-or-later
#include "base/alloc.h"
#include "card/cookie.h"
#include "cli/print/describe.h"
#include "cli/print/outputs.h"
#include "cli/print/report.h"

static json_t *correction_json(const struct correction *correction,
			       bool applied)
{
	if (!correction->eq.count)
		return json_null();
	return json_pack("{s:s, s:s?, s:b}", "name", correction->name, "credit",
			 *correction->credit ? correction->credit : NULL,
			 "applied", applied);
}

/* Of the output that is playing, the card tells what is heard. */
static json_t *entry_json(struct output_list *list,
			  const struct output_entry *entry,
			  const struct card *card)
{
	struct output_mode mode __free(output_mode) = { 0 };
	struct pinna_status status;
	bool playing = entry == list->present;
	bool heard = playing && card->hwdep && !card_status(card, &status);

	if (output_mode_of(&mode, &list->outputs, &entry->output))
		notice("%s", failure_message());
	return json_pack(
		"{s:i, s:s, s:s, s:s, s:b, s:b, s:s, s:b, s:o, s:s?}", "number",
		entry->number, "id", entry->output.id, "title",
		entry->output.title, "kind",
		output_kind_names[entry->output.kind], "playing", playing,
		"connected", list->connected[entry - list->outputs.entry],
		"virtualise", virtualise_names[entry->virtualise],
		"virtualised",
		heard ? status_is_virtualised(&status) :
			output_mode_virtualises(&mode),
		"correction",
		correction_json(&mode.correction,
				!heard || !cookie_has(status.cookie,
						      COOKIE_OWN_CORRECTION)),
		"profile", *entry->profile ? entry->profile : NULL);
}

static bool is_set(const json_t *object, const char *key)
{
	return json_is_true(json_object_get(object, key));
}

static void print_correction(const json_t *row, const char *indent)
{
	const json_t *correction = json_object_get(row, "correction");

	if (!json_is_object(correction))
		return;
	printf("%sCorrected for %s\n", indent,
	       describe_text(correction, "name"));
	if (*describe_text(correction, "credit"))
		printf("%s(%s)\n", indent, describe_text(correction, "credit"));
	if (!is_set(correction, "applied"))
		printf("%sThe running profile has a correction of its own, which plays instead\n",
		       indent);
}

static void print_row(const json_t *row)
{
	printf("%c %2d  %s: %s%s\n", is_set(row, "playing") ? '*' : ' ',
	       (int)json_integer_value(json_object_get(row, "number")),
	       describe_text(row, "title"),
	       is_set(row, "virtualised") ? "surround" : "plain stereo",
	       is_set(row, "connected") ? "" : "; not in use");
	if (*describe_text(row, "profile"))
		printf("      Its own profile is %s\n",
		       describe_text(row, "profile"));
	print_correction(row, "      ");
}

int report_outputs(const struct card *card, const char *name, bool all,
		   bool as_json)
{
	struct output_list list __free(output_list) = { 0 };
	json_t *rows __free(json) = json_array();
	struct output_entry *named = NULL;
	int err = choices_list(&list, card);

	if (!err)
		err = choices_find(&named, &list, name);
	for (u32 i = 0; !err && i < list.outputs.count; i++)
		if ((all || named == &list.outputs.entry[i]) &&
		    json_array_append_new(
			    rows,
			    entry_json(&list, &list.outputs.entry[i], card)))
			return failure_memory();
	if (err || as_json)
		return err ? err : report_member("outputs", rows);
	for (size_t i = 0; i < json_array_size(rows); i++)
		print_row(json_array_get(rows, i));
	return 0;
}

int report_correction(const struct card *card, bool as_json)
{
	struct output_list list __free(output_list) = { 0 };
	int err = choices_list(&list, card);
	json_t *row __free(json) = err ? NULL :
					 entry_json(&list, list.present, card);

	if (err || as_json || !row)
		return err ? err : report_json(row);
	if (json_is_null(json_object_get(row, "correction")))
		printf("%s has no correction; pinna headphones MODEL sets one\n",
		       describe_text(row, "title"));
	else
		printf("%s\n", describe_text(row, "title"));
	print_correction(row, "");
	return 0;
}
