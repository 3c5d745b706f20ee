// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Usage: cardless ACTION WORD
 *
 * The reading and writing that pinna does only when it has a card. It fails as pinna does.
 */
#include <stdio.h>

#include "base/error.h"
#include "base/file.h"
#include "desktop/asoundrc.h"
#include "desktop/record.h"
#include "io/source_file.h"
#include "io/state.h"
#include "track/packet.h"

#define CARD "Pinna"

static int keep_profile(const char *path, bool remember)
{
	struct profile profile __free(profile) = { 0 };
	int err =
		source_file_read(&profile, path, &(struct design_options){ 0 });

	if (err)
		return err;
	return remember ? state_save_profile(CARD, &profile, path, 48000) :
			  state_save_running(CARD, &profile);
}

static int receive(const char *path, bool osc)
{
	struct file_view view __free(file_view) = { 0 };
	struct packet packet = { 0 };
	int err = file_view_open(&view, path);

	if (!err && (osc ? packet_parse_osc : packet_parse_opentrack)(
			    &packet, view.data, view.size) != PACKET_GOOD)
		return failure(EBADMSG, "%s: not a good packet; dropped", path);
	return err;
}

static int run(const char *action, const char *word)
{
	struct record record = { .system = "alsa", .buffer_ms = 20 };

	snprintf(record.output, sizeof(record.output), "%s", word);
	if (!strcmp(action, "remember") || !strcmp(action, "running"))
		return keep_profile(word, !strcmp(action, "remember"));
	if (!strcmp(action, "osc") || !strcmp(action, "opentrack"))
		return receive(word, !strcmp(action, "osc"));
	if (!strcmp(action, "route"))
		return state_save_route(CARD, word, 20);
	if (!strcmp(action, "setup"))
		return record_write(&record, CARD);
	if (!strcmp(action, "asoundrc"))
		return asoundrc_add(word);
	abort();
}

int main(int argc, char **argv)
{
	if (argc == 3 && !run(argv[1], argv[2]))
		return EXIT_SUCCESS;
	fprintf(stderr, "pinna: %s\n", failure_message());
	return EXIT_FAILURE;
}
