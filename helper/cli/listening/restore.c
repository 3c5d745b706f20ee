// SPDX-License-Identifier: GPL-2.0-or-later
#include <strings.h>

#include "base/alloc.h"
#include "base/file.h"
#include "base/text.h"
#include "cli/command.h"
#include "cli/print/report.h"
#include "core/restore.h"
#include "io/state.h"

#define MAX_CARD_NUMBER 255

struct restore_args {
	const char *card;
	const char *appeared;
	bool force;
	bool show;
	bool json;
};

static const struct option_spec options[] = {
	TEXT_OPTION(struct restore_args, "card", card, "CARD",
		    "the card's ALSA id or number; else every Pinna"),
	FLAG_OPTION(struct restore_args, "force", force,
		    "replace any filter or route that differs"),
	FLAG_OPTION(struct restore_args, "show", show,
		    "only print what is remembered"),
	JSON_OPTION(struct restore_args),
	TEXT_OPTION(struct restore_args, "appeared", appeared, "NUMBER",
		    "only what concerns this new sound card; for udev"),
	{ 0 },
};

static void print_state(const char *id, const struct state *state)
{
	if (*state->profile)
		printf("%s: profile %s at %u Hz\n", id, state->profile,
		       state->rate);
	if (*state->route)
		printf("%s: route to %s with a buffer of %u ms\n", id,
		       state->route, state->route_buffer_ms);
	else if (state->route_off)
		printf("%s: no route\n", id);
}

static json_t *state_to_json(const char *id, const struct state *state)
{
	json_t *route = json_null();

	if (*state->route)
		route = json_pack("{s:s, s:i}", "device", state->route,
				  "buffer_ms", state->route_buffer_ms);
	return json_pack("{s:s, s:s?, s:o, s:o, s:b}", "card", id, "profile",
			 *state->profile ? state->profile : NULL, "rate_hz",
			 state->rate ? json_integer(state->rate) : json_null(),
			 "route", route, "route_off", state->route_off);
}

/* Adds to @rows if there are any, or else prints. */
static int show_card(json_t *rows, const char *id)
{
	struct state state;
	char clean[64];
	int err = state_read(&state, id);

	if (err)
		return err;
	text_copy_clean(clean, sizeof(clean), id);
	if (!rows)
		print_state(clean, &state);
	else if (json_array_append_new(rows, state_to_json(clean, &state)))
		return failure_memory();
	return 0;
}

/* Goes by the folders, so that it works without the module. */
static int show(const char *folder, const struct restore_args *args)
{
	json_t *rows __free(json) = args->json ? json_array() : NULL;
	struct card card __free(card) = { 0 };
	DIR *dir __free(listing) = opendir(folder);
	const char *wanted = args->card;
	const struct dirent *entry;
	bool found = false;
	int err = 0;

	if (!dir && errno != ENOENT)
		return failure_errno(folder, "read");
	if (wanted && !card_open(&card, wanted, CARD_READ))
		wanted = card.id;
	while (!err && dir && (entry = readdir(dir))) {
		if (entry->d_name[0] == '.' || entry->d_type == DT_REG ||
		    (wanted && strcasecmp(wanted, entry->d_name) != 0))
			continue;
		found = true;
		err = show_card(rows, entry->d_name);
	}
	if (!found && !args->json)
		printf("Nothing is remembered\n");
	return err || !args->json ? err : report_member("cards", rows);
}

static int parse_appeared(int *appeared, const char *text)
{
	static const struct option_spec spec = { .name = "appeared",
						 .type = OPTION_INTEGER,
						 .max = MAX_CARD_NUMBER };

	*appeared = RESTORE_EVERYTHING;
	return text ? option_parse(&spec, appeared, text) : 0;
}

static int run(const struct invocation *call)
{
	const struct restore_args *args = call->args;
	char *folder __free(free) = NULL;
	int appeared, err = parse_appeared(&appeared, args->appeared);

	if (args->json && !args->show)
		return failure(
			EUSAGE,
			"--json only prints what is remembered; give --show too");
	if (!err)
		err = state_folder(&folder);
	if (err)
		return err;
	if (args->show)
		return show(folder, args);
	/* Every user's service runs, also for those who may not open the card. */
	if (args->appeared && !state_is_systems() && access(folder, F_OK))
		return 0;
	return restore_cards(args->card, appeared, args->force);
}

DEFINE_COMMAND(restore) = {
	.name = "restore",
	.group = COMMANDS_LISTENING,
	.summary = "bring back the remembered rate, profile and route",
	.usage = "[OPTIONS]",
	.description =
		"Gives each card what pinna load and pinna route have remembered, or else the\n"
		"default head. What is right already is left alone, and root only supplies\n"
		"what a card lacks. Once Pinna is installed, this runs by itself at boot, at\n"
		"login and when a sound card is plugged in.",
	.example = "pinna restore --show",
	COMMAND_OPTIONS(options, struct restore_args),
	.run = run,
};
