// SPDX-License-Identifier: GPL-2.0-or-later
#include "card/cookie.h"
#include "cli/command.h"
#include "core/live/overview.h"

static void print_playing(const struct overview *now)
{
	const struct pinna_status *status = &now->status;

	if (status->streams)
		printf("Sound is playing, in ");
	else
		printf("Nothing is playing. Pinna is ready, in ");
	if (status_is_virtualised(status) &&
	    status->flags & PINNA_STATUS_LOADED)
		printf("surround: %s (%s).\n", status->name,
		       layout_name_of_slots(status->slot, status->inputs));
	else
		printf("plain stereo.\n");
	if (*now->output.title)
		printf("It goes to %s%s%s.\n", now->output.title,
		       *now->correction ? ", corrected for " : "",
		       now->correction);
}

static void suggest(const char *words, const char *purpose)
{
	printf("  pinna %-18s %s\n", words, purpose);
}

static void suggest_for_listening(const struct overview *now)
{
	if (!status_is_virtualised(&now->status))
		suggest("on", "play surround on this output");
	if (!*now->correction)
		suggest("headphones MODEL",
			"correct your headphones, by their name");
	if (!now->has_head)
		suggest("quiz", "find a head that fits you, in three minutes");
	suggest("load film", "or music, game or night");
	suggest("toggle", "compare surround with plain stereo");
}

void command_print_welcome(void)
{
	struct overview now;
	int err = overview_read(&now, NULL);

	if (err)
		printf("Pinna cannot play: %s\n", failure_message());
	else if (!now.is_set_up)
		printf("Pinna's sound card is there, but programs do not play through it yet.\n");
	else
		print_playing(&now);
	printf("\nTry:\n");
	if (now.is_set_up)
		suggest_for_listening(&now);
	else if (!err)
		suggest("setup", "make every program play through it");
	suggest("doctor", "find out why there is no sound");
	suggest("--help", "list the commands");
}
