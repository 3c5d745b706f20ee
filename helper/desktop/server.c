// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * PipeWire and PulseAudio: Pinna is the default output, and pinna link plays to the real
 * one, which the server keeps. The sink is the link's under PipeWire, and else the card's.
 */
#include "base/error.h"
#include "base/file.h"
#include "base/text.h"
#include "desktop/service.h"
#include "desktop/pipewire/link.h"
#include "desktop/pulse.h"
#include "desktop/pulse_link.h"
#include "desktop/system.h"
#include "desktop/volume.h"

#define SURROUND_CHANNELS 6

/* For --output: no device is preferred. */
#define FOLLOW "auto"

#define STEP_MS 50
#define WAIT_STEPS 400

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

/* The output that sounds now, or NULL. */
static const struct pulse_sink *present_output(const struct pulse *pulse,
					       const struct record *record)
{
	const struct pulse_sink *sink =
		pulse_sink_named(pulse, pulse->default_name);

	return sink && !sink->is_pinna ? sink :
					 pulse_choose_output(pulse, record);
}

/* An output that is in use although it is not the best has been chosen, and stays so. */
static void prefer(const struct pulse *pulse, struct record *record,
		   const struct pulse_sink *output, const char *name)
{
	static const struct record nothing;

	if (!name && output == pulse_choose_output(pulse, record) &&
	    *record->system)
		return;
	record->pinned = name ? strcasecmp(name, FOLLOW) != 0 :
				output != pulse_choose_output(pulse, &nothing);
	memcpy(record->output, output->name, OUTPUT_NAME_BYTES);
	memcpy(record->device, output->device, OUTPUT_NAME_BYTES);
}

static int choose(const struct pulse *pulse, const char *name,
		  struct plan *plan)
{
	static const struct record nothing;
	struct record *record = &plan->record;
	const struct pulse_sink *before = present_output(pulse, record);
	const struct pulse_sink *output = before;

	if (name)
		output = strcasecmp(name, FOLLOW) ?
				 match(pulse, name) :
				 pulse_choose_output(pulse, &nothing);
	if (!output)
		return failure_output(pulse, name ? name : "",
				      name ? "that is not one of the outputs" :
					     "it has no output");
	if (!output->is_real)
		return failure_output(
			pulse, output->name,
			"this output is virtual and could feed the card its own sound");
	before = before ? before : output;
	if (!*record->system) {
		memcpy(record->before.output, before->name, OUTPUT_NAME_BYTES);
		record->before.output_gain = before->level.gain;
		record->before.card = plan->old_level;
		record->shares_volume = true;
	} else if (!record->shares_volume) {
		/* The link would hold it for the output that is chosen now. */
		memcpy(record->held.output, record->output, OUTPUT_NAME_BYTES);
		record->held.level = plan->old_level;
	}
	prefer(pulse, record, output, name);
	pulse_describe(&plan->output, output);
	return 0;
}

/* Master is left at full volume, unless it still holds what the link must hand over. */
static int plan_own_sink(const struct pulse *pulse, const struct card *card,
			 struct plan *plan)
{
	for (size_t i = 0; i < pulse->sinks; i++)
		if (pulse->sink[i].card == card->index &&
		    !pulse->sink[i].is_link)
			return failure(
				EBUSY,
				"%s: PipeWire has the card itself, as it does until a new pinna takes over; run sudo make install if you have not, and restart the computer",
				card->device);
	plan->old_level = volume_level_of_master(card);
	plan->level = *plan->record.system && !plan->record.shares_volume ?
			      plan->old_level :
			      (struct loudness){ .gain = 1 };
	return 0;
}

static int plan_card_sink(const struct pulse *pulse, const struct card *card,
			  struct plan *plan)
{
	const struct pulse_sink *sink;
	int err = find_card(pulse, card, &sink);

	if (!err)
		plan->level = plan->old_level = sink->level;
	return err;
}

static int server_plan(const struct card *card, const char *output,
		       struct plan *plan)
{
	struct pulse pulse __free(pulse) = { 0 };
	struct pinna_status status;
	int err = card_status(card, &status);

	if (!err && (status.flags & PINNA_STATUS_ROUTED))
		return failure(
			EBUSY,
			"%s: its direct route keeps a device from the sound server; run pinna route off first",
			card->device);
	if (!err)
		err = pulse_open(&pulse);
	if (!err)
		err = pulse.is_pipewire ? plan_own_sink(&pulse, card, plan) :
					  plan_card_sink(&pulse, card, plan);
	if (err)
		return err;
	text_copy_clean(plan->system_title, sizeof(plan->system_title),
			pulse.title);
	return choose(&pulse, output, plan);
}

/* Fails if a link could not have the card. */
static int check_free(const struct pulse *pulse, const struct card *card)
{
	struct card again __free(card) = { 0 };
	struct attachment attachment __free(attachment) = { 0 };
	int err = card_open(&again, card->id, CARD_WRITE);

	if (!err && !pulse->is_pipewire)
		err = pulse_link_check(card);
	return err ? err : attachment_open(&attachment, &again);
}

/* Until the link's stream has its output, the sink's volume and latency mean nothing. */
static int await_link(struct pulse *pulse, const struct card *card)
{
	for (int i = 0; i < WAIT_STEPS; i++) {
		struct pulse_stream stream;
		int err = pulse_survey(pulse) ?:
				  pulse_find_link(pulse, card->index, &stream);

		if (err ||
		    (stream.output && pulse_sink_of_card(pulse, card->index)))
			return err;
		pa_msleep(STEP_MS);
	}
	return failure(
		ETIMEDOUT,
		"pinna link: PipeWire has given it no output; check that WirePlumber runs");
}

static int server_apply(const struct card *card, const struct record *record,
			struct loudness level)
{
	struct pulse pulse __free(pulse) = { 0 };
	const struct pulse_sink *sink = NULL;
	int err = pulse_open(&pulse);

	/* The link reads the record for itself. */
	(void)record;
	if (!err && !pulse.is_pipewire)
		err = find_card(&pulse, card, &sink);
	if (!err)
		err = service_stop(LINK_SERVICE(card->id));
	if (!err)
		err = check_free(&pulse, card);
	if (!err && !sink)
		err = volume_restore_master(card, level);
	if (!err)
		err = service_enable(LINK_SERVICE(card->id));
	if (!err)
		err = service_start(LINK_SERVICE(card->id));
	if (!err && !sink)
		err = await_link(&pulse, card);
	return err ? err :
		     pulse_set_default(
			     &pulse,
			     pulse_sink_of_card(&pulse, card->index)->name);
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
		sink = pulse_choose_output(pulse, record);
	if (!sink) {
		notice("%s is not there; choose an output in the sound settings",
		       record->before.output);
		return 0;
	}
	/* It may have been turned up while the card's volume held the sound down. */
	if ((!record->shares_volume || *record->held.output) &&
	    sink->level.gain > record->before.output_gain)
		err = pulse_set_level(
			pulse, sink,
			(struct loudness){ record->before.output_gain,
					   sink->level.muted });
	return err ? err : pulse_set_default(pulse, sink->name);
}

/* The default comes back first: with the link goes its sink, and the server would choose. */
static int server_undo(const struct card *card, const struct record *record)
{
	struct pulse pulse __free(pulse) = { 0 };
	const struct pulse_sink *sink;
	int err = pulse_open(&pulse);

	if (err == -ECONNREFUSED)
		notice("no sound server runs; when one does, choose its output in the sound settings");
	else
		err = err ?: restore_default(&pulse, record);
	if (err && err != -ECONNREFUSED)
		return err;
	err = service_stop(LINK_SERVICE(card->id)) ?:
		      service_disable(LINK_SERVICE(card->id));
	if (err)
		return err;
	sink = pulse_sink_of_card(&pulse, card->index);
	if (sink && !sink->is_link)
		return pulse_set_offset(&pulse, sink, 0) ?:
			       pulse_set_level(&pulse, sink,
					       record->before.card);
	return card->hwdep ? volume_restore_master(card, record->before.card) :
			     0;
}

static int find_server(bool *is_pipewire)
{
	struct pulse pulse __free(pulse) = { 0 };
	int err = pulse_open(&pulse);

	*is_pipewire = pulse.is_pipewire;
	return err;
}

/* Between an upgrade and the next boot, PipeWire still has the earlier module's sink. */
static int server_link(const struct card *card, struct record *record,
		       struct switcher *switcher,
		       const volatile sig_atomic_t *stop)
{
	struct attachment attachment __free(attachment) = { 0 };
	bool is_pipewire = false;
	int err = find_server(&is_pipewire);

	if (!err)
		err = attachment_open(&attachment, card);
	if (err)
		return err;
	return is_pipewire && attachment.supported ?
		       pipewire_link_serve(&attachment, record, switcher,
					   stop) :
		       pulse_link_serve(&attachment, record, switcher, stop);
}

static int server_list(struct sound_output *output)
{
	struct pulse pulse __free(pulse) = { 0 };
	int err = pulse_open(&pulse), count = 0;

	for (size_t i = 0; !err && i < pulse.sinks && count < OUTPUTS_MAX; i++)
		if (pulse.sink[i].is_real)
			pulse_describe(&output[count++], &pulse.sink[i]);
	return err ? err : count;
}

const struct sound_system server_system = {
	.name = "server",
	.buffer_ms = 60,
	.plan = server_plan,
	.apply = server_apply,
	.undo = server_undo,
	.link = server_link,
	.list = server_list,
};
