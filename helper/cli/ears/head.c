// SPDX-License-Identifier: GPL-2.0-or-later
#include <strings.h>

#include "cli/command.h"
#include "cli/print/report.h"
#include "core/choices.h"
#include "core/front_end.h"
#include "core/head.h"

struct head_args {
	const char *card;
	bool json;
};

static const struct option_spec options[] = {
	CARD_OPTION(struct head_args),
	JSON_OPTION(struct head_args),
	{ 0 },
};

static int show(const struct design_options *none, bool as_json)
{
	struct profile head __free(profile) = { 0 };
	const char *title = head.source.origin.title;
	json_t *report __free(json) = NULL;
	bool chosen;
	int err = head_read(&head, none, &chosen);

	if (err)
		return err;
	if (!as_json) {
		printf("The presets use %s%s%s\n",
		       chosen ? "your head" : "the default head",
		       *title ? ": " : "", title);
		return 0;
	}
	report = json_pack("{s:b, s:s}", "chosen", chosen, "title", title);
	return report_json(report);
}

static int run(const struct invocation *call)
{
	const struct head_args *args = call->args;
	const char *source = call->operand[0];
	struct card card __free(card) = { 0 };
	struct design_options none;
	int err = 0;

	design_options_init(&none);
	if (args->json)
		front_end->say = NULL;
	if (source)
		err = choices_open_card(&card, args->card, CARD_WRITE);
	if (!err && source)
		err = choices_set_head(
			&card, strcasecmp(source, "default") ? source : NULL);
	return err ? err : show(&none, args->json);
}

DEFINE_COMMAND(head) = {
	.name = "head",
	.group = COMMANDS_EARS,
	.summary = "choose the head that the presets use",
	.usage = "[SOURCE|default] [OPTIONS]",
	.description =
		"Remembers the head of a SOFA file or of a profile, such as your own measured\n"
		"one; alone, shows it. Loading a SOFA file chooses its head too.",
	.example = "pinna head my-head.sofa",
	COMMAND_OPTIONS(options, struct head_args),
	.max_operands = 1,
	.run = run,
};
