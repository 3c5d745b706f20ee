// SPDX-License-Identifier: GPL-2.0-or-later
#include <ctype.h>

#include "base/alloc.h"
#include "card/cookie.h"
#include "cli/command.h"
#include "cli/print/report.h"
#include "cli/print/status.h"
#include "cli/print/watch.h"
#include "design/source/speakers.h"

struct status_args {
	const char *card;
	bool json;
	bool watch;
	u32 interval_ms;
};

static const struct option_spec options[] = {
	CARD_OPTION(struct status_args),
	JSON_OPTION(struct status_args),
	FLAG_OPTION(struct status_args, "watch", watch,
		    "show live meters until q or Ctrl-C"),
	INTEGER_OPTION(struct status_args, "interval", interval_ms, "MS",
		       "between two looks of --watch", .min = 20, .max = 60000,
		       .fallback = "100"),
	{ 0 },
};

static void print_filter(const struct pinna_status *status)
{
	char slots[SLOTS_TEXT_BYTES];

	if (!(status->flags & PINNA_STATUS_LOADED)) {
		printf("Filter:    none, so a stereo downmix plays; run pinna load\n");
		return;
	}
	slots_to_text(slots, status->slot,
		      slots_before_stereo(status->slot, status->inputs));
	printf("Filter:    %s, %u taps\n", status->name, status->taps);
	printf("Layout:    %s (%s)\n",
	       layout_name_of_slots(status->slot, status->inputs), slots);
}

static void print_text(const struct card *card,
		       const struct pinna_status *status)
{
	char isa[sizeof(status->isa)];

	for (size_t i = 0; i < sizeof(isa); i++)
		isa[i] = (char)toupper((unsigned char)status->isa[i]);
	printf("Card:      %s (card %d), module %s\n", card->device,
	       card->index, status->release);
	print_filter(status);
	printf("Surround:  %s\n", status_is_virtualised(status) ? "on" : "off");
	printf("Engine:    %s, %u Hz, blocks of %u frames\n", isa, status->rate,
	       status->block_frames);
	printf("Latency:   %u frames (%.1f ms)\n", status->latency_frames,
	       status_latency_ms(status));
	report_route(status);
	printf("Streams:   %u playing, capture %s\n", status->streams,
	       status->flags & PINNA_STATUS_CAPTURING ? "running" : "idle");
	if (status->flags & PINNA_STATUS_BITSTREAM)
		puts("           one is Dolby or DTS data, and is kept silent");
	printf("DSP load:  %.2f%%, peak %.2f%%\n",
	       status->load_ppm / PPM_PER_PERCENT,
	       status->peak_load_ppm / PPM_PER_PERCENT);
	printf("Levels:    %s\n", status_levels_text(status).text);
	printf("Swing:     %s\n",
	       status->flags & PINNA_STATUS_SWINGING ? "on" : "off");
	printf("Pose:      %s\n", status_pose_text(status).text);
	printf("DRC:       %s\n", status_compressor_text(status).text);
	printf("Limiter:   %.1f dB down, %llu frames limited\n",
	       status_limiter_db(status),
	       (unsigned long long)status->limited_frames);
	printf("Counters:  %llu frames, %llu xruns, %llu loads, %llu updates\n",
	       (unsigned long long)status->frames,
	       (unsigned long long)status->xruns,
	       (unsigned long long)status->loads,
	       (unsigned long long)status->updates);
}

static int read_card(const void *card, struct pinna_status *status)
{
	return card_status(card, status);
}

static int print_json_line(const void *card, const struct pinna_status *status)
{
	json_t *object __free(json) = status_to_json(card, status);

	if (!object)
		return failure_memory();
	json_dumpf(object, stdout, JSON_COMPACT | JSON_REAL_PRECISION(6));
	putchar('\n');
	return 0;
}

static int print_once(const struct card *card, bool as_json)
{
	json_t *object __free(json) = NULL;
	struct pinna_status status;
	int err = card_status(card, &status);

	if (err)
		return err;
	if (!as_json) {
		print_text(card, &status);
		return 0;
	}
	object = status_to_json(card, &status);
	return report_json(object);
}

static int run(const struct invocation *call)
{
	const struct status_args *args = call->args;
	struct card card __free(card) = { 0 };
	const struct watch watch = {
		.title = card.device,
		.interval_ms = args->interval_ms,
		.context = &card,
		.read = read_card,
		.print = args->json ? print_json_line : NULL,
	};
	int err = card_open(&card, args->card, CARD_READ);

	if (err)
		return err;
	return args->watch ? watch_run(&watch) : print_once(&card, args->json);
}

DEFINE_COMMAND(status) = {
	.name = "status",
	.group = COMMANDS_LISTENING,
	.summary = "show the card's state and counters",
	.usage = "[OPTIONS]",
	.description =
		"Shows the filter, the engine, the streams, the levels and the counters.\n"
		"--watch draws meters in a terminal; elsewhere, and with --json, it prints lines.",
	.example = "pinna status --watch",
	COMMAND_OPTIONS(options, struct status_args),
	.run = run,
};
