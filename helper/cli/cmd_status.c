// SPDX-License-Identifier: GPL-2.0-or-later
#include <ctype.h>
#include <math.h>

#include "card/card.h"
#include "cli/command.h"
#include "cli/report.h"
#include "design/speakers.h"

#define Q30_ONE (1 << 30)
#define PPM_PER_PERCENT 1e4

struct status_args {
	const char *card;
	bool json;
};

static const struct option_spec options[] = {
	CARD_OPTION(struct status_args),
	JSON_OPTION(struct status_args),
	{ 0 },
};

static double reduction_db(const struct pinna_status *status)
{
	return 20 * log10(Q30_ONE / fmax(status->limiter_gain, 1));
}

static double latency_ms(const struct pinna_status *status)
{
	return 1000.0 * status->latency_frames / status->rate;
}

static json_t *filter_to_json(const struct pinna_status *status)
{
	json_t *inputs;
	char cookie[17];

	if (!(status->flags & PINNA_STATUS_LOADED))
		return json_null();
	inputs = json_array();
	for (u32 i = 0; i < status->inputs; i++)
		json_array_append_new(
			inputs, json_string(slot_name(status->slot[i]).text));
	snprintf(cookie, sizeof(cookie), "%016llx",
		 (unsigned long long)status->cookie);
	return json_pack("{s:s, s:s, s:o, s:i, s:s}", "name", status->name,
			 "layout",
			 layout_name_of_slots(status->slot, status->inputs),
			 "inputs", inputs, "taps", status->taps, "cookie",
			 cookie);
}

static json_t *json_counter(u64 count)
{
	return json_integer((json_int_t)count);
}

static int print_json(const struct card *card,
		      const struct pinna_status *status)
{
	const struct {
		const char *key;
		json_t *value;
	} members[] = {
		{ "card", json_string(card->id) },
		{ "card_index", json_integer(card->index) },
		{ "module_release", json_string(status->release) },
		{ "abi_version", json_integer(status->version) },
		{ "isa", json_string(status->isa) },
		{ "rate_hz", json_integer(status->rate) },
		{ "block_frames", json_integer(status->block_frames) },
		{ "latency_frames", json_integer(status->latency_frames) },
		{ "latency_ms", json_real(latency_ms(status)) },
		{ "filter", filter_to_json(status) },
		{ "surround",
		  json_boolean(status->flags & PINNA_STATUS_SURROUND) },
		{ "route", report_route_json(status) },
		{ "route_lost", json_pack("s?", report_route_loss(status)) },
		{ "streams", json_integer(status->streams) },
		{ "capturing",
		  json_boolean(status->flags & PINNA_STATUS_CAPTURING) },
		{ "frames", json_counter(status->frames) },
		{ "xruns", json_counter(status->xruns) },
		{ "loads", json_counter(status->loads) },
		{ "dsp_load_percent",
		  json_real(status->load_ppm / PPM_PER_PERCENT) },
		{ "dsp_peak_load_percent",
		  json_real(status->peak_load_ppm / PPM_PER_PERCENT) },
		{ "limiter_reduction_db", json_real(reduction_db(status)) },
		{ "limited_frames", json_counter(status->limited_frames) },
	};
	json_t *object __free(json) = json_object();
	bool failed = false;

	for (size_t i = 0; i < ARRAY_SIZE(members); i++)
		failed |= json_object_set_new(object, members[i].key,
					      members[i].value) != 0;
	return report_json(failed ? NULL : object);
}

static void print_filter(const struct pinna_status *status)
{
	char slots[SLOTS_TEXT_BYTES];

	if (!(status->flags & PINNA_STATUS_LOADED)) {
		printf("Filter:    none, so a stereo downmix plays; run pinna load\n");
		return;
	}
	slots_to_text(slots, status->slot, status->inputs);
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
	printf("Surround:  %s\n",
	       status->flags & PINNA_STATUS_SURROUND ? "on" : "off");
	printf("Engine:    %s, %u Hz, blocks of %u frames\n", isa, status->rate,
	       status->block_frames);
	printf("Latency:   %u frames (%.1f ms)\n", status->latency_frames,
	       latency_ms(status));
	report_route(status);
	printf("Streams:   %u playing, capture %s\n", status->streams,
	       status->flags & PINNA_STATUS_CAPTURING ? "running" : "idle");
	printf("DSP load:  %.2f%%, peak %.2f%%\n",
	       status->load_ppm / PPM_PER_PERCENT,
	       status->peak_load_ppm / PPM_PER_PERCENT);
	printf("Limiter:   %.1f dB down, %llu frames limited\n",
	       reduction_db(status),
	       (unsigned long long)status->limited_frames);
	printf("Counters:  %llu frames, %llu xruns, %llu loads\n",
	       (unsigned long long)status->frames,
	       (unsigned long long)status->xruns,
	       (unsigned long long)status->loads);
}

static int run(const struct invocation *call)
{
	const struct status_args *args = call->args;
	struct card card __free(card) = { 0 };
	struct pinna_status status;
	int err = card_open(&card, args->card, CARD_READ);

	if (!err)
		err = card_status(&card, &status);
	if (err)
		return err;
	if (args->json)
		return print_json(&card, &status);
	print_text(&card, &status);
	return 0;
}

DEFINE_COMMAND(status) = {
	.name = "status",
	.group = COMMANDS_LISTENING,
	.summary = "show the card's state and counters",
	.usage = "[OPTIONS]",
	.description =
		"Shows the filter, the engine, the streams, the DSP load and the counters.",
	.example = "pinna status --json",
	.options = options,
	.args_bytes = sizeof(struct status_args),
	.run = run,
};
