// SPDX-License-Identifier: GPL-2.0-or-later
/* The parsers of files that Pinna keeps, and of those of the machine that it reads. */
#include <math.h>

#include "choice.h"
#include "core/measure/folder.h"
#include "desktop/asoundrc.h"
#include "desktop/record.h"
#include "doctor/checks.h"
#include "io/outputs_file.h"
#include "seat/client.h"

static void outputs(const struct input *input)
{
	struct outputs read __free(outputs) = { 0 };

	(void)input;
	if (outputs_read(&read, file_base_name(folder)))
		return;
	for (u32 i = 0; i < read.count; i++)
		require(read.entry[i].output.kind < OUTPUT_KINDS &&
			read.entry[i].virtualise < VIRTUALISE_CHOICES);
}

/* No stored volume may be turned into a loud one. */
static void setup(const struct input *input)
{
	struct record record;

	(void)input;
	if (!record_read(&record, file_base_name(folder)))
		require(isfinite(record.before.output_gain +
				 record.before.card.gain +
				 record.held.level.gain));
}

static void levels(const struct input *input)
{
	struct stage stage = { .count = 1, .step[0].plan = { .turns = 1 } };

	(void)input;
	measure_folder_resume(folder, &stage, NULL);
}

static void asoundrc(const struct input *input)
{
	struct file_view left __free(file_view) = { 0 };

	if (!asoundrc_remove("Pinna", true) &&
	    !file_view_open(&left, input->path))
		require(left.size <= input->size);
}

static void token(const struct input *input)
{
	struct client client __free(client) = { 0 };

	if (!client_open(&client,
			 &(struct client_args){ .token_file = input->path }))
		require(!strpbrk(client.authorization, "\r\n"));
}

static void put_text(const char *name, const char *text)
{
	char *path __free(free) = alloc_printf("%s/%s", folder, name);

	if (access(path, F_OK))
		put_file(&(struct input){ (const u8 *)text, strlen(text), text,
					  path });
}

/* The doctor, on a machine that has the module. */
static void machine(const struct input *input)
{
	static struct report report;
	struct machine opened;

	(void)input;
	report.count = 0;
	put_text("proc/sys/kernel/osrelease", "7.3\n");
	put_text("sys/module/snd_pinna/version", PINNA_RELEASE "\n");
	if (!machine_open(&opened, folder))
		check_module(&report, &opened);
}

static const struct parser parsers[] = {
	{ outputs, "outputs.json" },
	{ setup, "setup.json" },
	{ levels, "levels.json" },
	{ asoundrc, ".asoundrc" },
	{ token, "token" },
	{ machine, "etc/os-release" },
	{ machine, "proc/asound/cards" },
	{ machine, "proc/sys/kernel/osrelease" },
};

int LLVMFuzzerTestOneInput(const u8 *data, size_t size)
{
	return run_one_of(parsers, ARRAY_SIZE(parsers), data, size);
}
