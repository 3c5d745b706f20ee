// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * PipeWire and PulseAudio: the card is the default output, and pinna link plays
 * its capture to the real one, which the server keeps.
 */
#include "base/error.h"
#include "base/file.h"
#include "base/text.h"
#include "desktop/link.h"
#include "desktop/pulse.h"
#include "desktop/session.h"
#include "desktop/system.h"

#define SURROUND_CHANNELS 6

static int survey(struct pulse *pulse)
{
	int err = pulse_connect(pulse);

	return err ? err : pulse_survey(pulse);
}

static int find_card(const struct pulse *pulse, const struct card *card,
		     const struct pulse_sink **sink)
{
	char *profiles __free(free) = NULL;

	*sink = pulse_sink_of_card(pulse, card->index);
	if (*sink && (*sink)->volume.channels >= SURROUND_CHANNELS)
		return 0;
	profiles = file_find_shared(
		"pulseaudio/alsa-mixer/profile-sets/pinna.conf");
	return failure(
		ENODEV, "%s: %s has no surround output for it; %s",
		card->device, pulse->title,
		profiles ?
			"choose its 5.1 profile in the sound settings, or restart the computer if it has none" :
			"the profile set pinna.conf and its udev rule are missing, so run sudo make install and log in again");
}

/* Takes a name, or a title or a part of either that only one real output has. */
static const struct pulse_sink *match(const struct pulse *pulse,
				      const char *text)
{
	const struct pulse_sink *found = pulse_sink_named(pulse, text);
	size_t matches = 0;

	if (found)
		return found;
	for (size_t i = 0; i < pulse->sinks; i++) {
		const struct pulse_sink *sink = &pulse->sink[i];

		if (sink->is_real && !strcasecmp(sink->title, text))
			return sink;
		if (sink->is_real && (strcasestr(sink->name, text) ||
				      strcasestr(sink->title, text))) {
			found = sink;
			matches++;
		}
	}
	return matches == 1 ? found : NULL;
}

static int failure_output(const struct pulse *pulse, const char *name,
			  const char *cause)
{
	char choices[1024] = "";

	for (size_t i = 0; i < pulse->sinks; i++)
		if (pulse->sink[i].is_real)
			text_append(choices, sizeof(choices), "%s '%s'",
				    *choices ? " or" : "give --output",
				    pulse->sink[i].title);
	return failure(ENODEV, "%.200s: %s; %s", *name ? name : pulse->title,
		       cause, *choices ? choices : "connect the headphones");
}

/* What the listener hears now: the output that sounds, and how loud. */
static const char *present_output(const struct pulse *pulse,
				  const struct record *record,
				  struct loudness *level)
{
	const struct pulse_sink *sink =
		pulse_sink_named(pulse, pulse->default_name);

	*level = sink ? sink->level : (struct loudness){ .gain = 1 };
	if (sink && !sink->is_pinna)
		return sink->name;
	sink = pulse_sink_named(pulse, record->output);
	if (sink) {
		level->gain *= sink->level.gain;
		level->muted |= sink->level.muted;
	}
	return record->output;
}

/* The real output's volume is never touched: the card's makes up the difference. */
static struct loudness level_for(struct loudness heard,
				 const struct pulse_sink *output)
{
	return (struct loudness){
		.gain = heard.gain < output->level.gain ?
				heard.gain / output->level.gain :
				1,
		.muted = heard.muted && !output->level.muted,
	};
}

static int choose(const struct pulse *pulse, const char *name,
		  struct plan *plan)
{
	struct record *record = &plan->record;
	const struct pulse_sink *output, *before;
	struct loudness heard;
	const char *present = present_output(pulse, record, &heard);

	name = name ? name : present;
	output = match(pulse, name);
	if (!output)
		return failure_output(pulse, name,
				      "that is not one of the outputs");
	if (!output->is_real)
		return failure_output(
			pulse, name,
			"this output is virtual and could feed the card its own sound");
	plan->level = level_for(heard, output);
	before = pulse_sink_named(pulse, present);
	before = before ? before : output;
	if (!*record->system) {
		memcpy(record->before.output, before->name, OUTPUT_NAME_BYTES);
		record->before.output_gain = before->level.gain;
		record->before.card = plan->old_level;
	}
	memcpy(record->output, output->name, OUTPUT_NAME_BYTES);
	text_copy_clean(plan->output_title, sizeof(plan->output_title),
			output->title);
	return 0;
}

static int server_plan(const struct card *card, const char *output,
		       struct plan *plan)
{
	struct pulse pulse __free(pulse) = { 0 };
	struct pinna_status status;
	const struct pulse_sink *sink;
	int err = card_status(card, &status);

	if (!err && (status.flags & PINNA_STATUS_ROUTED))
		return failure(
			EBUSY,
			"%s: its direct route keeps a device from the sound server; run pinna route off first",
			card->device);
	if (!err)
		err = survey(&pulse);
	if (!err)
		err = find_card(&pulse, card, &sink);
	if (err)
		return err;
	plan->old_level = sink->level;
	text_copy_clean(plan->system_title, sizeof(plan->system_title),
			pulse.title);
	return choose(&pulse, output, plan);
}

static int server_apply(const struct card *card, const struct record *record,
			struct loudness level)
{
	struct pulse pulse __free(pulse) = { 0 };
	const struct pulse_sink *sink;
	int err = survey(&pulse);

	/* The link reads the record for itself. */
	(void)record;
	if (!err)
		err = find_card(&pulse, card, &sink);
	/* A level meant for the new output must not reach the old one. */
	if (!err)
		err = session_stop_link(card->id);
	if (!err)
		err = link_check(card);
	if (!err)
		err = pulse_set_level(&pulse, sink, level);
	if (!err)
		err = session_enable_link(card->id);
	if (!err)
		err = session_start_link(card->id);
	return err ? err : pulse_set_default(&pulse, sink->name);
}

/* An output that the user has chosen since is left as the default. */
static int restore_default(struct pulse *pulse, const struct record *record)
{
	const struct pulse_sink *sink =
		pulse_sink_named(pulse, pulse->default_name);
	int err = 0;

	if (sink && !sink->is_pinna)
		return 0;
	sink = pulse_sink_named(pulse, record->before.output);
	if (!sink)
		sink = pulse_sink_named(pulse, record->output);
	if (!sink) {
		notice("%s is not there; choose an output in the sound settings",
		       record->before.output);
		return 0;
	}
	/* It may have been turned up while the card's volume held the sound down. */
	if (sink->level.gain > record->before.output_gain)
		err = pulse_set_level(
			pulse, sink,
			(struct loudness){ record->before.output_gain,
					   sink->level.muted });
	return err ? err : pulse_set_default(pulse, sink->name);
}

static int server_undo(const struct card *card, const struct record *record)
{
	struct pulse pulse __free(pulse) = { 0 };
	const struct pulse_sink *sink;
	int err = session_stop_link(card->id);

	if (!err)
		err = session_disable_link(card->id);
	if (err)
		return err;
	err = survey(&pulse);
	if (err == -ECONNREFUSED) {
		notice("no sound server runs; when one does, choose its output in the sound settings");
		return 0;
	}
	if (!err)
		err = restore_default(&pulse, record);
	sink = pulse_sink_of_card(&pulse, card->index);
	if (err || !sink)
		return err;
	return pulse_set_level(&pulse, sink, record->before.card);
}

const struct sound_system server_system = {
	.name = "server",
	.buffer_ms = 60,
	.plan = server_plan,
	.apply = server_apply,
	.undo = server_undo,
};
