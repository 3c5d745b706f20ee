// SPDX-License-Identifier: GPL-2.0-or-later
#include "base/error.h"
#include "base/text.h"
#include "cli/command.h"
#include "cli/first_filter.h"
#include "desktop/link.h"
#include "desktop/session.h"
#include "desktop/system.h"

struct link_args {
	const char *card;
};

static const struct option_spec options[] = {
	CARD_OPTION(struct link_args),
	{ 0 },
};

static volatile sig_atomic_t stop;

static void note_stop(int number)
{
	stop = number;
}

static int serve(const char *card_id, const struct record *record)
{
	struct card card __free(card) = { 0 };
	int err = card_open(&card, card_id, CARD_READ);

	return err ? err : link_serve(&card, record, &stop);
}

/* The server, the output and the card may each go away and come back. */
static void keep_serving(const char *card_id, const struct record *record)
{
	char last[512] = "";

	signal(SIGINT, note_stop);
	signal(SIGTERM, note_stop);
	while (!stop && serve(card_id, record)) {
		if (strncmp(last, error_message(), sizeof(last) - 1) != 0)
			notice("waiting: %s", error_message());
		text_copy_clean(last, sizeof(last), error_message());
		sleep(1);
	}
}

static int find_card(char *id, size_t size, const char *name)
{
	struct card card __free(card) = { 0 };
	int err = card_open(&card, name, CARD_READ);

	if (err)
		return err;
	snprintf(id, size, "%s", card.id);
	/* Without systemd nothing else does this after a boot. */
	if (first_filter_load(&card))
		notice("%s", error_message());
	return 0;
}

static int run(const struct invocation *call)
{
	const struct link_args *args = call->args;
	struct record record;
	char id[32];
	int err = find_card(id, sizeof(id), args->card);

	if (!err)
		err = record_read(&record, id);
	if (err)
		return err;
	if (strcmp(record.system, server_system.name) != 0)
		return failure(
			ENOENT,
			"hw:%s: it is not set up under a sound server; run pinna setup",
			id);
	err = session_become_link(id);
	if (!err)
		keep_serving(id, &record);
	if (err != -EALREADY)
		return err;
	notice("%s", error_message());
	return 0;
}

DEFINE_COMMAND(link) = {
	.name = "link",
	.group = COMMANDS_OUTPUT,
	.summary = "carry the sound to the output that setup chose",
	.usage = "[OPTIONS]",
	.description =
		"Under PipeWire and PulseAudio, pinna setup starts this and has it started at\n"
		"every login. It runs until it is stopped, and waits while the output is away.",
	.example = "pinna link &",
	.options = options,
	.args_bytes = sizeof(struct link_args),
	.run = run,
};
