// SPDX-License-Identifier: GPL-2.0-or-later
#include "base/alloc.h"
#include "cli/command.h"
#include "cli/print/report.h"
#include "doctor/checks.h"

#define LABEL_COLUMNS 9

struct doctor_args {
	const char *card;
	const char *root;
	bool json;
};

static const struct option_spec options[] = {
	CARD_OPTION(struct doctor_args),
	JSON_OPTION(struct doctor_args),
	TEXT_OPTION(struct doctor_args, "root", root, "DIR",
		    "check only the installation, as found below DIR"),
	{ 0 },
};

static const char *const verdicts[] = {
	[VERDICT_OK] = "ok",
	[VERDICT_NOTE] = "note",
	[VERDICT_PROBLEM] = "problem",
};

static int print_json(const struct report *report)
{
	json_t *findings __free(json) = json_array();
	json_t *object __free(json) = json_pack("{s:b, s:O}", "healthy",
						!report_problems(report),
						"findings", findings);
	bool failed = !object;

	for (size_t i = 0; i < report->count; i++) {
		const struct finding *finding = &report->finding[i];

		failed |= json_array_append_new(
				  findings,
				  json_pack("{s:s, s:s, s:s, s:s?}", "id",
					    finding->id, "verdict",
					    verdicts[finding->verdict], "text",
					    finding->text, "cure",
					    *finding->cure ? finding->cure :
							     NULL)) != 0;
	}
	return failed ? failure_memory() : report_json(object);
}

/* Lines are not folded, so that a command can be copied whole. */
static void print_text(const struct report *report)
{
	for (size_t i = 0; i < report->count; i++) {
		const struct finding *finding = &report->finding[i];

		printf("%-*s%s\n", LABEL_COLUMNS,
		       finding->verdict == VERDICT_PROBLEM ?
			       "PROBLEM" :
			       verdicts[finding->verdict],
		       finding->text);
		if (*finding->cure)
			printf("%*sCure: %s\n", LABEL_COLUMNS, "",
			       finding->cure);
	}
	if (!report_problems(report))
		printf("\nNo problem found. If a program is silent, see that it plays to Pinna.\n");
}

static int run(const struct invocation *call)
{
	const struct doctor_args *args = call->args;
	struct report *report __free(free) = alloc_array(struct report, 1);
	struct machine machine;
	size_t problems;
	int err = report ?
			  machine_open(&machine, args->root ? args->root : "") :
			  -ENOMEM;

	if (err)
		return err;
	if (check_module(report, &machine) && !args->root)
		check_card(report, &machine, args->card);
	if (args->json)
		err = print_json(report);
	else
		print_text(report);
	problems = report_problems(report);
	if (err || !problems)
		return err;
	return failure(EIO, "%zu problem%s found; start with the first cure",
		       problems, problems == 1 ? "" : "s");
}

DEFINE_COMMAND(doctor) = {
	.name = "doctor",
	.step = 6,
	.group = COMMANDS_LISTENING,
	.summary = "find out why there is no sound",
	.usage = "[OPTIONS]",
	.description =
		"Checks the installation, the card, its output and the volumes, and gives the\n"
		"cure for each problem. It changes nothing. The exit status is 1 if it finds one.",
	.example = "pinna doctor",
	COMMAND_OPTIONS(options, struct doctor_args),
	.run = run,
};
