// SPDX-License-Identifier: GPL-2.0-or-later
#include "base/alloc.h"
#include "cli/command.h"
#include "cli/print/describe.h"
#include "cli/print/report.h"
#include "core/quiz/heads.h"
#include "web/hutubs.h"

struct heads_args {
	bool json;
};

static const struct option_spec list_options[] = {
	JSON_OPTION(struct heads_args),
	{ 0 },
};

static int run_get(const struct invocation *call)
{
	setlinebuf(stdout);
	return heads_get(call->operand);
}

DEFINE_COMMAND(heads_get) = {
	.name = "heads get",
	.group = COMMANDS_EARS,
	.summary = "download measured heads for the quiz",
	.usage = "[NAME...]",
	.description =
		"Downloads " STRINGIFY(HUTUBS_FILES) " heads of the HUTUBS database, " STRINGIFY(
			HUTUBS_MEGABYTES) " MB, or only those named, and\n"
					  "checks them. Run it again to resume. PINNA_HUTUBS_URL names another server.",
	.example = "pinna heads get",
	.options = NO_OPTIONS,
	.max_operands = HUTUBS_FILES,
	.run = run_get,
};

static int run_list(const struct invocation *call)
{
	const struct heads_args *args = call->args;
	struct library heads __free(library) = { 0 };
	json_t *rows __free(json) = json_array();
	int err = library_add_heads(&heads, NULL);

	for (size_t i = 0; !err && i < heads.count; i++) {
		const struct library_entry *head = &heads.entry[i];
		const char *credit = heads_credit(head->name, head->path);

		if (!args->json)
			printf("%-6s %s\n", head->name,
			       credit ?: "your own file");
		else if (json_array_append_new(
				 rows, json_pack("{s:s, s:o, s:s?}", "name",
						 head->name, "path",
						 describe_path(head->path),
						 "credit", credit)))
			err = failure_memory();
	}
	if (!err && args->json)
		return report_member("heads", rows);
	if (!err && !heads.count)
		printf("There are none yet; pinna heads get downloads them\n");
	return err;
}

DEFINE_COMMAND(heads_list) = {
	.name = "heads list",
	.group = COMMANDS_EARS,
	.summary = "list the heads that the quiz chooses from",
	.usage = "[OPTIONS]",
	.description =
		"Lists the SOFA files in ~/.local/share/pinna/heads. Each name can be a SOURCE.",
	.example = "pinna heads list",
	COMMAND_OPTIONS(list_options, struct heads_args),
	.run = run_list,
};
