// SPDX-License-Identifier: GPL-2.0-or-later
#include "cli/command.h"
#include "cli/print/outputs.h"
#include "core/front_end.h"

struct outputs_args {
	const char *card;
	u32 virtualise;
	const char *correction;
	const char *profile;
	bool forget;
	bool json;
};

static const struct option_spec options[] = {
	CARD_OPTION(struct outputs_args),
	CHOICE_OPTION(struct outputs_args, "virtualise", virtualise, "WHEN",
		      "surround, or plain stereo",
		      .choices = OPTION_CHOICES("keep", "auto", "on", "off")),
	TEXT_OPTION(struct outputs_args, "correction", correction, "MODEL",
		    "as for pinna headphones: a model, a file or none"),
	TEXT_OPTION(struct outputs_args, "profile", profile, "SOURCE",
		    "a profile of its own, or none"),
	FLAG_OPTION(struct outputs_args, "forget", forget,
		    "drop all its settings"),
	JSON_OPTION(struct outputs_args),
	{ 0 },
};

static int change(const struct card *card, const char *name,
		  const struct outputs_args *args)
{
	struct correction correction __free(correction) = { 0 };

	if (args->correction) {
		int err = headphones_find(
			&correction,
			&(struct model_query){ .text = args->correction });

		if (err)
			return err;
	}
	return choices_change(
		card, name,
		&(struct output_change){
			.correction = args->correction ? &correction : NULL,
			.profile = args->profile,
			.virtualise = args->virtualise,
			.forget = args->forget,
		});
}

static int run(const struct invocation *call)
{
	const struct outputs_args *args = call->args;
	bool sets = args->virtualise || args->correction || args->profile;
	const char *name = call->operand[0];
	struct card card __free(card) = { 0 };
	int err;

	if (sets && args->forget)
		return failure(
			EUSAGE,
			"--forget takes no other change; see pinna outputs --help");
	front_end->say = NULL;
	err = choices_open_card(&card, args->card,
				sets || args->forget ? CARD_WRITE : CARD_READ);
	if (!err && (sets || args->forget))
		err = change(&card, name, args);
	if (args->forget)
		name = NULL;
	return err ? err :
		     report_outputs(&card, name, !name && !sets, args->json);
}

DEFINE_COMMAND(outputs) = {
	.name = "outputs",
	.group = COMMANDS_OUTPUT,
	.summary = "list and change what each output remembers",
	.usage = "[OUTPUT] [OPTIONS]",
	.description =
		"OUTPUT is a number from the list, or a part of a name; left out, a change is to\n"
		"the output that is playing, which has a star. Loudspeakers and HDMI get plain\n"
		"stereo until they are told otherwise.",
	.example = "pinna outputs --virtualise off",
	COMMAND_OPTIONS(options, struct outputs_args),
	.max_operands = 1,
	.run = run,
};
