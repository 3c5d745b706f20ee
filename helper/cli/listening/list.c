// SPDX-License-Identifier: GPL-2.0-or-later
#include "base/alloc.h"
#include "base/file.h"
#include "base/text.h"
#include "cli/command.h"
#include "cli/print/describe.h"
#include "cli/print/report.h"
#include "core/library.h"
#include "io/profile/options_json.h"
#include "io/profile/profile_file.h"

struct list_args {
	bool json;
};

static const struct option_spec options[] = {
	JSON_OPTION(struct list_args),
	{ 0 },
};

static const char *const shelf_names[] = {
	[LIBRARY_USER] = "user",
	[LIBRARY_SYSTEM] = "system",
	[LIBRARY_PRESET] = "preset",
};

static int read_entry(struct profile *profile,
		      const struct library_entry *entry)
{
	struct file_view view __free(file_view) = { 0 };
	struct origin *origin = &profile->source.origin;
	int err;

	if (entry->preset) {
		text_copy_clean(origin->title, sizeof(origin->title),
				entry->preset->purpose);
		design_options_init(&profile->options);
		return preset_apply(entry->preset, &profile->options);
	}
	err = file_view_open(&view, entry->path);
	if (err)
		return err;
	err = profile_parse(profile, view.data, view.size);
	return err ? failure_in(entry->path, err) : 0;
}

static json_t *entry_json(const struct library_entry *entry)
{
	struct profile profile __free(profile) = { 0 };
	int err = read_entry(&profile, entry);

	return json_pack("{s:s, s:s, s:o, s:s?, s:o, s:s?}", "name",
			 entry->name, "kind", shelf_names[entry->shelf], "path",
			 describe_path(entry->path), "title",
			 err ? NULL : profile.source.origin.title, "options",
			 err ? json_null() : options_to_json(&profile.options),
			 "error", err ? failure_message() : NULL);
}

static void print_entry(json_t *row)
{
	const char *error = describe_text(row, "error");
	json_t *given = json_object_get(row, "options");

	printf("%-16s %-7s %s%s\n", describe_text(row, "name"),
	       describe_text(row, "kind"),
	       *error ? "unusable: " : describe_text(row, "title"), error);
	if (json_object_size(given)) {
		printf("%24s", "");
		describe_print_options(given);
	}
}

static int run(const struct invocation *call)
{
	const struct list_args *args = call->args;
	struct library library __free(library) = { 0 };
	json_t *report __free(json) = json_pack("{s:[]}", "profiles");
	json_t *rows = json_object_get(report, "profiles");
	int err = library_read(&library);

	if (err)
		return err;
	for (size_t i = 0; i < library.count; i++)
		if (json_array_append_new(rows, entry_json(&library.entry[i])))
			return failure_memory();
	if (args->json)
		return report_json(report);
	for (size_t i = 0; i < library.count; i++)
		print_entry(json_array_get(rows, i));
	return 0;
}

DEFINE_COMMAND(list) = {
	.name = "list",
	.group = COMMANDS_LISTENING,
	.summary = "list the presets and the stored profiles",
	.usage = "[OPTIONS]",
	.description =
		"Lists the names that can stand for a SOURCE. pinna design --name adds one.",
	.example = "pinna list",
	COMMAND_OPTIONS(options, struct list_args),
	.run = run,
};
