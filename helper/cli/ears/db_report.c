// SPDX-License-Identifier: GPL-2.0-or-later
/* The commands that list and score a database. */
#include "base/alloc.h"
#include "cli/command.h"
#include "cli/print/report.h"
#include "io/database_file.h"
#include "match/match.h"

struct report_args {
	bool json;
};

static const struct option_spec report_options[] = {
	JSON_OPTION(struct report_args),
	{ 0 },
};

static json_t *source_json(const struct source *source, const char *count_key)
{
	const struct source_shape *shape = &source->shape;

	return json_pack("{s:i, s:i, s:i, s:s, s:s}", count_key, shape->count,
			 "rate_hz", shape->rate, "taps", shape->taps, "title",
			 source->origin.title, "licence",
			 source->origin.licence);
}

static int list_json(const struct database *database)
{
	json_t *report __free(json) = json_pack("{s:[]}", "people");

	for (u32 i = 0; i < database->count; i++) {
		const struct person *person = &database->person[i];
		json_t *row = json_pack(
			"{s:s, s:o, s:o}", "name", person->name, "head",
			source_json(&person->head, "directions"), "headphones",
			source_json(&person->headphones, "seatings"));

		if (json_array_append_new(json_object_get(report, "people"),
					  row))
			return failure_memory();
	}
	return report_json(report);
}

static int run_list(const struct invocation *call)
{
	struct database database __free(database) = { 0 };
	const struct report_args *args = call->args;
	int err = database_read(&database, call->operand[0]);

	if (err || args->json)
		return err ? err : list_json(&database);
	printf("%-24s %10s %8s %6s %9s\n", "Subject", "Directions", "Rate, Hz",
	       "Taps", "Seatings");
	for (u32 i = 0; i < database.count; i++) {
		const struct person *person = &database.person[i];
		const struct source_shape *head = &person->head.shape;

		printf("%-24s %10u %8u %6u %9u\n", person->name, head->count,
		       head->rate, head->taps, person->headphones.shape.count);
	}
	return 0;
}

static const struct {
	const char *key;
	const char *label;
} score_rows[SCORE_ROWS] = {
	[SCORE_RANDOM] = { "random", "A random other person" },
	[SCORE_BANDS] = { "bands", "Band matching" },
	[SCORE_TYPICAL] = { "typical", "The most typical person" },
	[SCORE_MEAN] = { "mean", "The database mean" },
	[SCORE_REGRESSION] = { "regression", "Regression" },
};

static int score_json(const double *error_db, u32 people)
{
	json_t *report __free(json) =
		json_pack("{s:i, s:{}}", "people", people, "error_db");

	for (u32 row = 0; row < SCORE_ROWS; row++)
		if (json_object_set_new(json_object_get(report, "error_db"),
					score_rows[row].key,
					json_real(error_db[row])))
			return failure_memory();
	return report_json(report);
}

static int run_score(const struct invocation *call)
{
	struct database database __free(database) = { 0 };
	const struct report_args *args = call->args;
	const char *path = call->operand[0];
	int err = database_read(&database, path);
	double error_db[SCORE_ROWS];

	if (err)
		return err;
	err = match_score(error_db, &database);
	if (err)
		return failure_in(path, err);
	if (args->json)
		return score_json(error_db, database.count);
	printf("%-24s %9s\n", "Filter", "Error, dB");
	for (u32 row = 0; row < SCORE_ROWS; row++)
		printf("%-24s %9.2f\n", score_rows[row].label, error_db[row]);
	printf("\nEach of %u people left out in turn; 1 to 15 kHz, in the directions of 5.1.\n",
	       database.count);
	return 0;
}

DEFINE_COMMAND(db_list) = {
	.name = "db list",
	.group = COMMANDS_EARS,
	.summary = "list the people in a database",
	.usage = "DB [OPTIONS]",
	.description = "Lists the people in DB, and what was measured of each.",
	.example = "pinna db list ears.db",
	COMMAND_OPTIONS(report_options, struct report_args),
	.min_operands = 1,
	.max_operands = 1,
	.run = run_list,
};

DEFINE_COMMAND(db_score) = {
	.name = "db score",
	.group = COMMANDS_EARS,
	.summary = "show how well a database predicts its own people",
	.usage = "DB [OPTIONS]",
	.description =
		"Matches each person against all the others, and prints how far the filters are\n"
		"from that person's own, beside three yardsticks. Lower is better.",
	.example = "pinna db score ears.db",
	COMMAND_OPTIONS(report_options, struct report_args),
	.min_operands = 1,
	.max_operands = 1,
	.run = run_score,
};
