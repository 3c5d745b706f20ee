// SPDX-License-Identifier: GPL-2.0-or-later
/* The operator's commands: listeners, who sits where, and tokens. */
#include "base/file.h"
#include "base/text.h"
#include "cli/command.h"
#include "cli/print/report.h"
#include "seat/client.h"

struct seat_args {
	struct client_args client;
	const char *manifest;
	const char *label;
	bool replace;
	bool json;
};

static int ask(const struct invocation *invocation, const struct call *call,
	       struct answer *answer)
{
	const struct seat_args *args = invocation->args;
	struct client client __free(client) = { 0 };
	int err = client_open(&client, &args->client);

	return err ? err : client_call(&client, call, answer);
}

/* For commands that do one thing to their operand, and say nothing. */
static int act(const struct invocation *invocation, const char *method,
	       const char *collection, const char *rest)
{
	const struct call call = { .method = method,
				   .collection = collection,
				   .id = invocation->operand[0],
				   .rest = rest };
	struct answer answer __free(answer) = { 0 };

	return ask(invocation, &call, &answer);
}

static int ask_with(const struct invocation *invocation, struct call call,
		    struct answer *answer)
{
	if (!call.json)
		return failure(EUSAGE,
			       "an argument is not UTF-8; type it anew");
	return ask(invocation, &call, answer);
}

static int run_add(const struct invocation *call)
{
	return act(call, "PUT", "listeners", NULL);
}

static int run_forget(const struct invocation *call)
{
	return act(call, "DELETE", "listeners", NULL);
}

static int run_release(const struct invocation *call)
{
	return act(call, "DELETE", "seats", "/occupant");
}

static int run_revoke(const struct invocation *call)
{
	return act(call, "DELETE", "tokens", NULL);
}

static int assign_one(const struct invocation *invocation)
{
	json_t *wish __free(json) =
		json_pack("{ss}", "listener", invocation->operand[1]);
	struct answer answer __free(answer) = { 0 };
	int err = ask_with(invocation,
			   (struct call){ .method = "PUT",
					  .collection = "seats",
					  .id = invocation->operand[0],
					  .rest = "/occupant",
					  .json = wish },
			   &answer);

	if (!err && !*answer_text(answer.json, "revision"))
		notice("%s has no profile yet, so the seat plays its default",
		       invocation->operand[1]);
	return err;
}

static int assign_all(const struct invocation *invocation)
{
	const struct seat_args *args = invocation->args;
	struct file_view view __free(file_view) = { 0 };
	struct answer answer __free(answer) = { 0 };
	int err = file_view_open(&view, args->manifest), seats = 0, people = 0;

	if (err)
		return err;
	err = ask(invocation,
		  &(struct call){ .method = args->replace ? "PUT" : "POST",
				  .collection = "assignments",
				  .body = view.data,
				  .size = view.size },
		  &answer);
	if (err)
		return failure_in(args->manifest, err);
	json_unpack(answer.json, "{si si}", "seats", &seats, "listeners",
		    &people);
	if (json_is_true(json_object_get(answer.json, "guessed_encoding")))
		notice("%s is not Unicode, and was read as Windows-1252; check the names with pinna seat list",
		       args->manifest);
	printf("Seats: %d. Listeners: %d.\n", seats, people);
	return 0;
}

static int run_assign(const struct invocation *call)
{
	const struct seat_args *args = call->args;

	if (args->manifest && !call->operands)
		return assign_all(call);
	if (!args->manifest && !args->replace && call->operands == 2)
		return assign_one(call);
	return failure(
		EUSAGE,
		"the arguments do not fit; give SEAT and ID, or --manifest FILE");
}

static int check_role(const char *role, const char *seat)
{
	bool is_seat = !strcmp(role, "seat");

	if (!is_seat && strcmp(role, "operator") != 0 &&
	    strcmp(role, "station") != 0)
		return failure(
			EUSAGE,
			"there is no role '%.80s'; give operator, station or seat",
			role);
	if (is_seat && !seat)
		return failure(
			EUSAGE,
			"a seat's token is for one seat; name it, as in pinna seat token seat 12A");
	if (!is_seat && seat)
		return failure(
			EUSAGE,
			"only a seat's token has a seat; leave '%.80s' out, or give it as --label",
			seat);
	return 0;
}

static int run_token(const struct invocation *invocation)
{
	const struct seat_args *args = invocation->args;
	json_t *wish __free(json) =
		json_pack("{ss ss* ss*}", "role", invocation->operand[0],
			  "seat", invocation->operand[1], "label", args->label);
	struct answer answer __free(answer) = { 0 };
	int err = check_role(invocation->operand[0], invocation->operand[1]);
	char token[256];

	if (!err)
		err = ask_with(invocation,
			       (struct call){ .method = "POST",
					      .collection = "tokens",
					      .json = wish },
			       &answer);
	if (err)
		return err;
	if (args->json)
		return report_json(answer.json);
	text_copy_clean(token, sizeof(token),
			answer_text(answer.json, "token"));
	puts(token);
	return 0;
}

/**
 * struct listing - a collection as a table
 * @name: of the collection
 * @heading: the table's first line
 * @key: of each column; ends with NULL
 */
static const struct listing {
	const char *name;
	const char *heading;
	const char *key[6];
} listings[] = {
	{ "seats",
	  "SEAT\tLISTENER\tPROFILE",
	  { "id", "listener", "revision" } },
	{ "listeners", "LISTENER\tSEAT\tENROLLED", { "id", "seat", "stored" } },
	{ "tokens",
	  "NUMBER\tROLE\tSEAT\tLABEL\tMADE",
	  { "id", "role", "seat", "label", "created" } },
};

static void print_cell(const json_t *row, const char *key)
{
	const json_t *value = json_object_get(row, key);
	char text[SEAT_MAX_ID_BYTES + 1];

	text_copy_clean(text, sizeof(text), answer_text(row, key));
	if (json_is_integer(value))
		printf("%" JSON_INTEGER_FORMAT, json_integer_value(value));
	else if (!strcmp(key, "revision"))
		fputs(*text ? "own" : "default", stdout);
	else
		fputs(*text ? text : "-", stdout);
}

static int list(const struct invocation *invocation,
		const struct listing *listing)
{
	const struct call call = { .method = "GET",
				   .collection = listing->name };
	const struct seat_args *args = invocation->args;
	struct answer answer __free(answer) = { 0 };
	int err = ask(invocation, &call, &answer);
	const json_t *row;
	size_t i;

	if (err || args->json)
		return err ? err : report_json(answer.json);
	puts(listing->heading);
	json_array_foreach(json_object_get(answer.json, listing->name), i,
			   row) {
		for (const char *const *key = listing->key; *key; key++) {
			print_cell(row, *key);
			putchar(key[1] ? '\t' : '\n');
		}
	}
	return 0;
}

static int run_list(const struct invocation *call)
{
	const char *name = call->operands ? call->operand[0] : "seats";

	for (size_t i = 0; i < ARRAY_SIZE(listings); i++)
		if (!strcmp(name, listings[i].name))
			return list(call, &listings[i]);
	return failure(EUSAGE,
		       "cannot list '%.80s'; give seats, listeners or tokens",
		       name);
}

static const struct option_spec plain_options[] = {
	CLIENT_OPTIONS(struct seat_args),
	{ 0 },
};

static const struct option_spec list_options[] = {
	CLIENT_OPTIONS(struct seat_args),
	JSON_OPTION(struct seat_args),
	{ 0 },
};

static const struct option_spec assign_options[] = {
	CLIENT_OPTIONS(struct seat_args),
	TEXT_OPTION(struct seat_args, "manifest", manifest, "FILE",
		    "a CSV table with the columns seat and listener"),
	FLAG_OPTION(struct seat_args, "replace", replace,
		    "release the seats that it does not name"),
	{ 0 },
};

static const struct option_spec token_options[] = {
	CLIENT_OPTIONS(struct seat_args),
	TEXT_OPTION(struct seat_args, "label", label, "TEXT",
		    "to know it by in the list"),
	JSON_OPTION(struct seat_args),
	{ 0 },
};

#define SEAT_COMMAND(table, least, most)                                 \
	.group = COMMANDS_SEATS, .options = (table),                     \
	.args_bytes = sizeof(struct seat_args), .min_operands = (least), \
	.max_operands = (most)

DEFINE_COMMAND(seat_add) = {
	.name = "seat add",
	.summary = "let a listener be enrolled and seated",
	.usage = "ID [OPTIONS]",
	.description =
		"Makes the identifier known to the server. A manifest does so too.",
	.example = "pinna seat add L-0042",
	.run = run_add,
	SEAT_COMMAND(plain_options, 1, 1),
};

DEFINE_COMMAND(seat_forget) = {
	.name = "seat forget",
	.summary = "delete a listener and their profile",
	.usage = "ID [OPTIONS]",
	.description =
		"Deletes all that the server has of them, and releases their seat.",
	.example = "pinna seat forget L-0042",
	.run = run_forget,
	SEAT_COMMAND(plain_options, 1, 1),
};

DEFINE_COMMAND(seat_assign) = {
	.name = "seat assign",
	.summary = "say who sits where",
	.usage = "SEAT ID|--manifest FILE [OPTIONS]",
	.description =
		"Gives a listener a seat, and releases the one that they had. A manifest is\n"
		"applied whole or not at all, and adds the seats and listeners that are new.",
	.example = "pinna seat assign 12A L-0042",
	.run = run_assign,
	SEAT_COMMAND(assign_options, 0, 2),
};

DEFINE_COMMAND(seat_release) = {
	.name = "seat release",
	.summary = "say that a seat is empty",
	.usage = "SEAT [OPTIONS]",
	.description =
		"The seat returns to its default, and forgets the profile.",
	.example = "pinna seat release 12A",
	.run = run_release,
	SEAT_COMMAND(plain_options, 1, 1),
};

DEFINE_COMMAND(seat_list) = {
	.name = "seat list",
	.summary = "list the server's seats, listeners or tokens",
	.usage = "[seats|listeners|tokens] [OPTIONS]",
	.description =
		"Prints a table with tabs between its columns; of seats by default.",
	.example = "pinna seat list listeners",
	.run = run_list,
	SEAT_COMMAND(list_options, 0, 1),
};

DEFINE_COMMAND(seat_token) = {
	.name = "seat token",
	.summary = "make a token for an operator, a station or a seat",
	.usage = "operator|station|seat [SEAT] [OPTIONS]",
	.description =
		"Prints the token, which cannot be shown again. A new seat is added.",
	.example = "pinna seat token seat 12A",
	.run = run_token,
	SEAT_COMMAND(token_options, 1, 2),
};

DEFINE_COMMAND(seat_revoke) = {
	.name = "seat revoke",
	.summary = "make a token worthless",
	.usage = "NUMBER [OPTIONS]",
	.description =
		"Takes effect at once. pinna seat list tokens has the numbers.",
	.example = "pinna seat revoke 7",
	.run = run_revoke,
	SEAT_COMMAND(plain_options, 1, 1),
};
