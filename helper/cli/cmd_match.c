// SPDX-License-Identifier: GPL-2.0-or-later
#include "base/error.h"
#include "base/file.h"
#include "base/text.h"
#include "cli/command.h"
#include "cli/job.h"
#include "design/match.h"
#include "io/database_file.h"
#include "io/headphones_file.h"
#include "io/profile_file.h"

#define HEAVIEST_SHOWN 3
#define FEW_PEOPLE 10

struct match_args {
	const char *db;
	u32 method;
	const char *output;
	const char *name;
};

static const char *const method_names[] = {
	[MATCH_REGRESSION] = "regression",
	[MATCH_BANDS] = "bands",
	NULL,
};

static const char *const sides[PINNA_EARS] = { "left", "right" };

static const struct option_spec options[] = {
	{
		.name = "db",
		.required = true,
		.type = OPTION_TEXT,
		.offset = offsetof(struct match_args, db),
		.argument = "DB",
		.help = "the database; see pinna db import",
	},
	{
		.name = "method",
		.type = OPTION_CHOICE,
		.offset = offsetof(struct match_args, method),
		.argument = "METHOD",
		.help = "predict from all ears, or join the most similar",
		.choices = method_names,
		.fallback = "regression",
	},
	{
		.name = "output",
		.letter = 'o',
		.type = OPTION_TEXT,
		.offset = offsetof(struct match_args, output),
		.argument = "FILE",
		.help = "the file to write",
	},
	NAME_OPTION(struct match_args),
	{ 0 },
};

static int check_arguments(const struct invocation *call)
{
	const struct match_args *args = call->args;
	int err;

	if (!args->output && !args->name)
		return failure(
			EUSAGE,
			"--output is missing; give -o PROFILE.pinna or --name NAME");
	if (call->design.map || call->design.sides != SIDES_AUTO)
		return failure(
			EUSAGE,
			"--map and --sides say how to read a source, and match reads none; leave them out");
	if (!args->output)
		return 0;
	err = job_protect_input(args->db, args->output);
	return err ? err :
		     job_protect_sources(call->operand[0], &call->design,
					 args->output);
}

static void warn(const struct cohort *cohort, const struct wearer *wearer,
		 const char *path)
{
	if (cohort->database->count < FEW_PEOPLE)
		notice("the database has fewer than %u people, so expect a rough match",
		       FEW_PEOPLE);
	for (u32 side = 0; side < PINNA_EARS; side++) {
		struct match_likeness likeness =
			match_compare(cohort, &wearer->ear[side]);

		if (likeness.leaks)
			notice("%s: the %s ear has %.0f dB less bass than is usual in the database; check the seal and measure again",
			       path, sides[side], likeness.bass_loss_db);
		if (likeness.unlike)
			notice("%s: the %s ear is unlike any in the database (%.1f dB from the nearest, where %.1f is usual); measure with the database's model of headphones",
			       path, sides[side], likeness.distance_db,
			       likeness.usual_db);
	}
}

static void print_ear(FILE *out, const struct cohort *cohort, u32 ear)
{
	fprintf(out, "%s %s", cohort_owner(cohort, ear)->name,
		sides[ear % PINNA_EARS]);
}

static void print_donors(FILE *out, const struct cohort *cohort,
			 const struct match_ear *plan)
{
	for (u32 band = 0; band < MATCH_BAND_COUNT; band++) {
		fprintf(out, "%s %.0f-%.0f kHz from ", band ? "," : "",
			match_edge_hz[band] / 1000,
			match_edge_hz[band + 1] / 1000);
		print_ear(out, cohort, plan->donor[band]);
		fprintf(out, " (r = %.2f)", plan->correlation[band]);
	}
}

static void print_heaviest(FILE *out, const struct cohort *cohort,
			   const struct match_ear *plan)
{
	u32 count = cohort_ears(cohort);
	bool shown[COHORT_MAX_EARS] = { 0 };

	fprintf(out, " all %u ears, most of all", count);
	for (u32 rank = 0; rank < HEAVIEST_SHOWN && rank < count; rank++) {
		u32 best = count;

		for (u32 ear = 0; ear < count; ear++)
			if (!shown[ear] &&
			    (best == count ||
			     plan->weight[ear] > plan->weight[best]))
				best = ear;
		shown[best] = true;
		fputs(rank ? ", " : " ", out);
		print_ear(out, cohort, best);
		fprintf(out, " (%+.2f)", plan->weight[best]);
	}
}

static void print_plan(FILE *out, const struct cohort *cohort,
		       const struct match_plan *plan)
{
	const struct person *preset = &cohort->database->person[plan->preset];

	fprintf(out, "Method     %s\n", method_names[plan->method]);
	fprintf(out, "Preset     %s, for timing, levels and %u directions\n",
		preset->name, preset->head.shape.count);
	for (u32 side = 0; side < PINNA_EARS; side++) {
		fputs(side ? "Right ear " : "Left ear  ", out);
		if (plan->method == MATCH_BANDS)
			print_donors(out, cohort, &plan->ear[side]);
		else
			print_heaviest(out, cohort, &plan->ear[side]);
		fputc('\n', out);
	}
}

/* The head is derived from the entries, so their terms go with it. */
static void credit(struct origin *origin, const struct database *database,
		   const struct invocation *call)
{
	const struct match_args *args = call->args;
	char text[sizeof(origin->licence)] = "";

	for (u32 i = 0; i < database->count; i++) {
		const char *licence = database->person[i].head.origin.licence;

		if (!strstr(text, licence))
			text_append(text, sizeof(text), "%s%s",
				    *text ? "; " : "", licence);
	}
	text_copy_clean(origin->licence, sizeof(origin->licence), text);
	snprintf(text, sizeof(text), "%s matched in %s by %s",
		 file_base_name(call->operand[0]), file_base_name(args->db),
		 method_names[args->method]);
	text_copy_clean(origin->title, sizeof(origin->title), text);
}

/* Adds the corrections and the options, and proves that the profile will load. */
static int complete(struct profile *profile, const struct invocation *call)
{
	struct design_options design = call->design;

	if (!design.headphones && !design.raw)
		design.headphones = call->operand[0];
	design_options_init(&profile->options);
	return job_complete(profile, "the matched head", &design);
}

static int store(const struct profile *profile, const struct match_args *args)
{
	int err = args->output ? profile_write(profile, args->output) : 0;

	return err || !args->name ? err : library_store(profile, args->name);
}

static int match(const struct invocation *call, const struct database *database,
		 const struct wearer *wearer)
{
	struct profile profile __free(profile) = { 0 };
	struct cohort cohort __free(cohort) = { 0 };
	const struct match_args *args = call->args;
	bool piped = args->output && !strcmp(args->output, "-");
	int err = cohort_init(&cohort, database);
	struct match_plan plan;

	if (!err)
		err = match_choose(&plan, &cohort, wearer, args->method);
	if (!err)
		err = match_build(&profile.source, &cohort, &plan, NULL);
	if (err)
		return failure_in(args->db, err);
	credit(&profile.source.origin, database, call);
	err = complete(&profile, call);
	if (!err)
		err = store(&profile, args);
	if (err)
		return err;
	warn(&cohort, wearer, call->operand[0]);
	print_plan(piped ? stderr : stdout, &cohort, &plan);
	return 0;
}

static int run(const struct invocation *call)
{
	struct database database __free(database) = { 0 };
	struct source headphones __free(source) = { 0 };
	const struct match_args *args = call->args;
	int err = check_arguments(call);
	struct wearer wearer;

	if (!err)
		err = person_read_headphones(&headphones, call->operand[0]);
	if (!err)
		err = wearer_init(&wearer, &headphones);
	if (!err)
		err = database_read(&database, args->db);
	if (err)
		return err;
	if (!database.count)
		return failure(
			ENODATA,
			"%s: has nobody in it; fill it with pinna db import",
			args->db);
	return match(call, &database, &wearer);
}

DEFINE_COMMAND(match) = {
	.name = "match",
	.group = COMMANDS_EARS,
	.summary = "build a personal profile from a headphone measurement",
	.usage = "--db DB HEADPHONES [OPTIONS] -o PROFILE.pinna|--name NAME",
	.description =
		"Estimates your head from HEADPHONES, the response of headphones on your ears,\n"
		"and from people in DB who wore the same model. The profile also inverts that\n"
		"response and adds a room; --raw leaves both out.",
	.example = "pinna match --db ears.db headphones.wav -o mine.pinna",
	.options = options,
	.args_bytes = sizeof(struct match_args),
	.designs = true,
	.min_operands = 1,
	.max_operands = 1,
	.run = run,
};
