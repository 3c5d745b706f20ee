// SPDX-License-Identifier: GPL-2.0-or-later
/* The path through a sound server, from the default output to the headphones. */
#include "desktop/service.h"
#include "desktop/pulse.h"
#include "desktop/system.h"
#include "doctor/checks.h"

/* Where a volume starts again from zero; the keys do the rest. */
#define SAFE_VOLUME "30%%"

/* A name from the server stands in a command only if no shell can misread it. */
static const char *word_for(const struct pulse_sink *sink, char number[16])
{
	static const char plain[] =
		"abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789._-";

	snprintf(number, 16, "%u", sink->index);
	return sink->name[strspn(sink->name, plain)] || *sink->name == '-' ?
		       number :
		       sink->name;
}

static void check_volume(struct report *report, const struct pulse_sink *sink)
{
	char number[16];

	if (sink->level.muted) {
		report_problem(report, "output-muted", "%s is muted",
			       sink->title);
		report_cure(report, "run pactl set-sink-mute %s 0",
			    word_for(sink, number));
	}
	if (sink->level.gain <= 0) {
		report_problem(report, "output-at-zero",
			       "the volume of %s is at zero", sink->title);
		report_cure(report, "run pactl set-sink-volume %s " SAFE_VOLUME,
			    word_for(sink, number));
	}
}

static void check_stream(struct report *report, const struct card *card,
			 const struct pulse_stream *stream)
{
	if (stream->loops) {
		report_problem(
			report, "link-loops",
			"the link is silent, because its output leads back to Pinna");
		report_cure(
			report,
			"remove the loopback that plays into Pinna, or run pinna setup --card %s --output auto",
			card->id);
	}
	if (stream->is_silent) {
		report_problem(
			report, "link-muted",
			"Pinna's stream is muted or at zero in the sound settings");
		report_cure(
			report,
			"run pactl set-sink-input-mute %u 0 && pactl set-sink-input-volume %u 100%%",
			stream->index, stream->index);
	}
}

static void check_way_out(struct report *report, struct pulse *pulse,
			  const struct card *card, const struct record *record)
{
	const struct pulse_sink *output;
	struct pulse_stream stream;

	if (pulse_find_link(pulse, card->index, &stream)) {
		report_error(report, "no-server");
		return;
	}
	/* Under PulseAudio there is a stream only while something plays. */
	output = stream.output ? stream.output :
				 pulse_choose_output(pulse, record);
	if (!output ||
	    (!output->is_real &&
	     !record_preference(record, output->name, output->device))) {
		report_problem(report, "output-gone", "%s has no real output",
			       pulse->title);
		report_cure(
			report,
			"connect the headphones, or switch their device on in the sound settings");
		return;
	}
	report_ok(report, "output", "the sound goes to %s, through %s",
		  output->title, pulse->title);
	if (record->pinned &&
	    !record_preference(record, output->name, output->device)) {
		report_note(report, "output-away",
			    "%s, which you chose, is not there",
			    record->output);
		report_cure(
			report,
			"connect it, or run pinna setup --card %s --output auto",
			card->id);
	}
	check_volume(report, output);
	check_stream(report, card, &stream);
}

bool check_link(struct report *report, const struct card *card,
		const struct pinna_status *status)
{
	struct pulse pulse __free(pulse) = { 0 };
	const struct pulse_sink *sink;
	struct record record = { 0 };

	if (record_read(&record, card->id) ||
	    strcmp(record.system, server_system.name) != 0)
		return false;
	if (pulse_open(&pulse)) {
		report_error(report, "no-server");
		return true;
	}
	sink = pulse_sink_of_card(&pulse, card->index);
	if (status->flags & PINNA_STATUS_ROUTED) {
		if (!pulse.is_pipewire)
			return false;
		report_problem(
			report, "link-routed",
			"the card has a direct route, so PipeWire's programs are not heard");
		report_cure(report, "run pinna route --card %s off", card->id);
	} else if (!service_runs(LINK_SERVICE(card->id)) || !sink) {
		report_problem(report, "link-down",
			       "nothing carries the card's sound to an output");
		report_cure(report, "run pinna setup --card %s --no-test",
			    card->id);
	} else if (strcmp(sink->name, pulse.default_name) != 0) {
		report_problem(
			report, "not-default",
			"Pinna is not the default output, so programs pass it by");
		report_cure(report, "run pinna setup --card %s --no-test",
			    card->id);
	}
	check_way_out(report, &pulse, card, &record);
	return true;
}
