// SPDX-License-Identifier: GPL-2.0-or-later
/* The card itself: its filter, its streams and its counters. */
#include "base/file.h"
#include "card/cookie.h"
#include "card/device.h"
#include "doctor/checks.h"
#include "io/source_file.h"

/* The card's thread rests for a fifth of the time, so it cannot pass 80%. */
#define HEAVY_LOAD_PPM 700000

static void check_filter(struct report *report, const struct machine *machine,
			 const struct card *card,
			 const struct pinna_status *status)
{
	char *head __free(free) = file_find_shared(DEFAULT_HEAD);
	bool loaded = status->flags & PINNA_STATUS_LOADED;

	if (!head) {
		report_add(report, loaded ? VERDICT_NOTE : VERDICT_PROBLEM,
			   "default-head-missing",
			   "the default head, /usr/share/" DEFAULT_HEAD
			   ", is missing");
		report_cure(report, "%s", machine->get_head);
	}
	if (loaded) {
		report_ok(report, "filter", "the filter is %s", status->name);
	} else {
		report_problem(
			report, "no-filter",
			"no filter is loaded, so the card plays a plain downmix");
		report_cure(report, "run pinna load --card %s", card->id);
	}
	if (!(status->flags & PINNA_STATUS_SURROUND)) {
		report_problem(
			report, "surround-off",
			"surround is switched off, so the card plays a plain downmix");
		report_cure(report, "run amixer -c %s set Virtualizer on",
			    card->id);
	}
	if (cookie_has(status->cookie, COOKIE_PLAIN)) {
		report_note(report, "plain-output",
			    "this output is set to plain stereo");
		report_cure(report, "for surround, run pinna on --card %s",
			    card->id);
	}
}

static void check_streams(struct report *report, const struct card *card)
{
	struct device device;
	char holder[128];

	if (device_at(&device, card->index, 0) || !device.busy)
		return;
	device_holder(&device, holder, sizeof(holder));
	report_problem(report, "card-busy",
		       "every stream of the card is taken, the first by %s",
		       holder);
	report_cure(report, "close one of the programs that play");
}

/* The counters cover the time since the module was loaded, so these are only notes. */
static void check_counters(struct report *report,
			   const struct pinna_status *status)
{
	if (status->xruns) {
		report_note(report, "xruns",
			    "xruns of programs on the card so far: %llu",
			    (unsigned long long)status->xruns);
		report_cure(
			report,
			"if you hear gaps, give the player or the bridge a longer buffer");
	}
	if (status->route.xruns) {
		report_note(report, "route-xruns",
			    "xruns of the direct route so far: %llu",
			    (unsigned long long)status->route.xruns);
		report_cure(
			report,
			"if you hear gaps, run pinna route again with a longer --buffer");
	}
	if (status->peak_load_ppm > HEAVY_LOAD_PPM) {
		report_note(report, "heavy-load",
			    "the filter has taken up to %u%% of a processor",
			    status->peak_load_ppm / 10000);
		report_cure(
			report,
			"load a shorter filter, or give pinna load a larger --block");
	}
}

void check_card(struct report *report, const struct machine *machine,
		const char *wanted)
{
	struct card card __free(card) = { 0 };
	struct pinna_status status;
	int err = card_open(&card, wanted, CARD_READ);

	if (!err)
		err = card_status(&card, &status);
	if (err) {
		report_error(report, err == -EPROTO || err == -ENOTTY ?
					     "version-mismatch" :
					     "no-card");
		return;
	}
	report_ok(report, "card", "%s runs at %u Hz", card.device, status.rate);
	check_filter(report, machine, &card, &status);
	check_streams(report, &card);
	if (status.flags & PINNA_STATUS_BITSTREAM) {
		report_problem(
			report, "bitstream",
			"a program sends Dolby or DTS data, which is kept silent");
		report_cure(report,
			    "turn passthrough or S/PDIF off in the player");
	}
	check_output(report, machine, &card, &status);
	check_levels(report, &card, &status);
	check_counters(report, &status);
}
