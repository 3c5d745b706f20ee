// SPDX-License-Identifier: GPL-2.0-or-later
#include <strings.h>

#include "card/route.h"
#include "cli/command.h"
#include "cli/print/report.h"
#include "core/setup.h"

struct route_args {
	const char *card;
	u32 buffer_ms;
	bool no_save;
	bool json;
};

static const struct option_spec options[] = {
	CARD_OPTION(struct route_args),
	INTEGER_OPTION(
		struct route_args, "buffer", buffer_ms, "MS",
		"the hardware's buffer; longer is safer, shorter lags less",
		.min = ROUTE_MIN_BUFFER_MS, .max = ROUTE_MAX_BUFFER_MS,
		.fallback = STRINGIFY(ROUTE_DEFAULT_BUFFER_MS)),
	NO_SAVE_OPTION(struct route_args),
	JSON_OPTION(struct route_args),
	{ 0 },
};

static const char *state_of(const struct device *device,
			    const struct pinna_status *status)
{
	if ((status->flags & PINNA_STATUS_ROUTED) &&
	    (int)status->route.card == device->card &&
	    (int)status->route.device == device->number)
		return "routed";
	return device->busy ? "busy" : "free";
}

/* Adds to @rows if there are any, or else prints. */
static void list_device(json_t *rows, const struct device *device,
			const char *state)
{
	char holder[96] = "";

	if (!strcmp(state, "busy"))
		device_holder(device, holder, sizeof(holder));
	if (rows)
		json_array_append_new(rows, json_pack("{s:s, s:s, s:s, s:s?}",
						      "device", device->name,
						      "title", device->title,
						      "state", state, "holder",
						      *holder ? holder : NULL));
	else
		printf("%-28s %-7s %s%s%s\n", device->name, state,
		       device->title, *holder ? "; held by " : "", holder);
}

static int list(const struct route_args *args)
{
	struct device_list devices __free(device_list) = { 0 };
	json_t *rows __free(json) = args->json ? json_array() : NULL;
	struct card card __free(card) = { 0 };
	struct pinna_status status = { 0 };
	int err = device_list(&devices);
	size_t listed = 0;

	if (err)
		return err;
	/* The candidates are of use even before the module is loaded. */
	err = card_open(&card, args->card, CARD_READ);
	if (!err)
		err = card_status(&card, &status);
	if (err && args->card)
		return err;
	for (size_t i = 0; i < devices.count; i++) {
		const struct device *device = &devices.device[i];

		if (!err && device->card == card.index)
			continue;
		list_device(rows, device, state_of(device, &status));
		listed++;
	}
	if (!listed)
		notice("no hardware playback device can be opened; see pinna doctor");
	return args->json ? report_member("devices", rows) : 0;
}

static int run(const struct invocation *call)
{
	const struct route_args *args = call->args;
	const char *name = call->operand[0];
	struct card card __free(card) = { 0 };
	json_t *route __free(json) = NULL;
	struct pinna_status status;
	int err;

	if (!name)
		return list(args);
	err = card_open(&card, args->card, CARD_WRITE);
	if (!err)
		err = output_route(&card, strcasecmp(name, "off") ? name : NULL,
				   args->buffer_ms, !args->no_save);
	if (!err)
		err = card_status(&card, &status);
	if (err)
		return err;
	if (!args->json) {
		report_route(&status);
		return 0;
	}
	route = report_route_json(&status);
	return report_member("route", route);
}

DEFINE_COMMAND(route) = {
	.name = "route",
	.group = COMMANDS_OUTPUT,
	.summary = "let the module play straight into a sound card",
	.usage = "[DEVICE|off] [OPTIONS]",
	.description =
		"The module keeps DEVICE and runs on its clock, and no process stays behind.\n"
		"Without DEVICE, lists the candidates. For Bluetooth, or a device that a\n"
		"sound server owns, see pinna bridge and pinna setup.",
	.example = "pinna route hw:PCH --buffer 20",
	COMMAND_OPTIONS(options, struct route_args),
	.max_operands = 1,
	.run = run,
};
