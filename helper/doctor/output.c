// SPDX-License-Identifier: GPL-2.0-or-later
/* Where the card's sound goes, and if nowhere, why not. */
#include "card/iec958.h"
#include "card/route.h"
#include "doctor/checks.h"
#include "io/state.h"

/* With more than these, the rest of the report would be lost among them. */
#define MAX_BUSY_NAMED 4

static void name_holder(struct report *report, enum verdict verdict,
			const struct device *device)
{
	char holder[128];

	device_holder(device, holder, sizeof(holder));
	report_add(report, verdict, "device-busy", "%s (%s) is held by %s",
		   device->name, device->title, holder);
	report_cure(
		report,
		"for a sound server, run pinna setup; otherwise close it and run pinna route %s",
		device->name);
}

/* Any of them may be the one that the user wants. */
static void name_busy_devices(struct report *report)
{
	struct device_list list __free(device_list) = { 0 };
	int named = 0;

	if (device_list(&list))
		return;
	for (size_t i = 0; i < list.count; i++)
		if (list.device[i].busy && !list.device[i].is_pinna &&
		    named++ < MAX_BUSY_NAMED)
			name_holder(report, VERDICT_NOTE, &list.device[i]);
}

static const char *why_lost(u32 error)
{
	switch (error) {
	case 0:
		return "it has not been restored";
	case ENODEV:
		return "the device was unplugged";
	case EBADFD:
		return "a program reconfigured the device";
	default:
		return "the device would not play";
	}
}

static void explain_lost_route(struct report *report, const struct card *card,
			       const char *name, u32 error)
{
	struct device device;
	bool present = *name && !device_find(&device, name);

	report_problem(report, "route-lost", "the direct route%s%s is lost: %s",
		       *name ? " to " : "", name,
		       why_lost(*name && !present ? ENODEV : error));
	report_cure(report, "%srun pinna route --card %s %s",
		    present ? "" : "plug the device in and ", card->id,
		    *name ? name : "DEVICE");
	if (present && device.busy)
		name_holder(report, VERDICT_PROBLEM, &device);
}

static bool capture_is_open(const struct machine *machine,
			    const struct card *card)
{
	char path[64];

	snprintf(path, sizeof(path), "/proc/asound/card%d/pcm0c/sub0/status",
		 card->index);
	return machine_says(machine, path, "owner_pid");
}

static void explain_silence(struct report *report,
			    const struct machine *machine,
			    const struct card *card,
			    const struct pinna_status *status)
{
	struct state state = { 0 };

	if (capture_is_open(machine, card)) {
		/* A sound server stops reading while nothing plays. */
		report_add(
			report,
			status->streams ? VERDICT_PROBLEM : VERDICT_NOTE,
			"capture-stopped",
			"a program has the card's capture, but is not reading it");
		report_cure(
			report,
			"if that is pinna bridge, it is waiting for its device: connect that");
		return;
	}
	if (state_read(&state, card->id))
		report_error(report, "state-unreadable");
	if (*state.route || (status->route.error && !state.route_off)) {
		explain_lost_route(report, card, state.route,
				   status->route.error);
		return;
	}
	report_problem(
		report, "no-route",
		"the sound goes nowhere: there is no direct route, and nothing reads the capture");
	report_cure(report, "run pinna setup");
	name_busy_devices(report);
}

static void check_route(struct report *report, const struct card *card,
			const struct pinna_status *status)
{
	struct device device;

	if (device_at(&device, (int)status->route.card,
		      (int)status->route.device)) {
		report_ok(report, "output",
			  "the sound goes to card %u, by the direct route",
			  status->route.card);
		return;
	}
	report_ok(report, "output",
		  "the sound goes to %s (%s), by the direct route", device.name,
		  device.title);
	if (iec958_is_silenced(&device)) {
		report_problem(
			report, "digital-off",
			"%s is switched off, or is set to carry compressed data",
			device.name);
		report_cure(report, "run pinna route --card %s %s --buffer %u",
			    card->id, device.name, route_buffer_ms(status));
	}
}

static void explain_wait(struct report *report,
			 const struct pinna_status *status)
{
	report_problem(
		report, "route-waiting",
		"hw:%u,%u is still resuming or will not start, so the sound is dropped",
		status->route.card, status->route.device);
	report_cure(
		report,
		"wait ten seconds; if it stays silent, see what dmesg says of its driver");
}

void check_output(struct report *report, const struct machine *machine,
		  const struct card *card, const struct pinna_status *status)
{
	if (check_link(report, card, status))
		return;
	if (status->flags & PINNA_STATUS_ROUTE_WAITING) {
		explain_wait(report, status);
	} else if (status->flags & PINNA_STATUS_ROUTED) {
		check_route(report, card, status);
	} else if (status->flags &
		   (PINNA_STATUS_CAPTURING | PINNA_STATUS_STEPPED)) {
		report_ok(
			report, "output",
			"a bridge, a sound server or a recorder is reading the sound");
	} else if ((status->flags & PINNA_STATUS_ATTACHED) &&
		   !status->streams) {
		report_ok(report, "output",
			  "a bridge or a link is waiting for sound");
	} else {
		explain_silence(report, machine, card, status);
	}
}
