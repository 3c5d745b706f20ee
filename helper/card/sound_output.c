// SPDX-License-Identifier: GPL-2.0-or-later
#include "base/text.h"
#include "card/card.h"
#include "card/sound_output.h"

/* The form factors of PulseAudio and PipeWire that fill a room. */
static const char *const room_forms[] = { "speaker", "car", "hifi", "portable",
					  "tv" };

static enum output_kind kind_of(const struct output_facts *facts)
{
	if (strcasestr(facts->port, "headphone") ||
	    !strncmp(facts->form, "head", strlen("head")))
		return OUTPUT_HEADPHONES;
	if (strcasestr(*facts->port ? facts->port : facts->sink, "hdmi"))
		return OUTPUT_HDMI;
	for (size_t i = 0; i < ARRAY_SIZE(room_forms); i++)
		if (!strcmp(facts->form, room_forms[i]))
			return OUTPUT_LOUDSPEAKERS;
	/* Most USB headsets and adapters call their volume "Speaker", and the port after it. */
	if (strcasestr(facts->port, "speaker") &&
	    strcmp(facts->bus, "usb") != 0)
		return OUTPUT_LOUDSPEAKERS;
	return OUTPUT_OTHER;
}

void sound_output_describe(struct sound_output *output,
			   const struct output_facts *facts)
{
	enum output_kind kind = kind_of(facts);
	bool is_bluetooth = !strcmp(facts->bus, "bluetooth");
	/* A Bluetooth device changes its port for a call. A card may have several HDMI ports. */
	const char *part =
		is_bluetooth || kind == OUTPUT_OTHER ? "" :
		kind == OUTPUT_HDMI && *facts->port  ? facts->port :
						       output_kind_names[kind];
	bool has_port = *part && *facts->port_title && *facts->device_title;
	char text[2 * OUTPUT_NAME_BYTES];

	*output = (struct sound_output){ .kind = kind };
	snprintf(text, sizeof(text), "%.180s%s%s",
		 *facts->device ? facts->device : facts->sink, *part ? "#" : "",
		 part);
	text_copy_clean(output->id, sizeof(output->id), text);
	text_copy_clean(output->sink, sizeof(output->sink), facts->sink);
	snprintf(text, sizeof(text), "%s (%s)", facts->port_title,
		 facts->device_title);
	text_copy_clean(output->title, sizeof(output->title),
			has_port      ? text :
			*facts->title ? facts->title :
					output->id);
	if (is_bluetooth || !strcmp(facts->bus, "usb"))
		text_copy_clean(output->model, sizeof(output->model),
				facts->device_title);
}

/**
 * struct jacks - what a card's controls tell
 * @senses: it has a headphone jack that can tell
 * @headphones: they are plugged in
 * @line: something is plugged into its line output
 * @speaker: it has a loudspeaker of its own
 * @is_usb: it hangs on USB
 * @title: its name
 */
struct jacks {
	bool senses, headphones, line, speaker, is_usb;
	char title[96];
};

static bool is_plugged(snd_ctl_t *ctl, unsigned int number)
{
	snd_ctl_elem_value_t *value;

	snd_ctl_elem_value_alloca(&value);
	snd_ctl_elem_value_set_numid(value, number);
	return snd_ctl_elem_read(ctl, value) >= 0 &&
	       snd_ctl_elem_value_get_boolean(value, 0);
}

/* A phantom jack is one that cannot tell, and always reads as plugged. */
static void note_control(struct jacks *jacks, snd_ctl_t *ctl, const char *name,
			 unsigned int number)
{
	jacks->speaker |= !strncmp(name, "Speaker ", strlen("Speaker "));
	if (!text_ends_with(name, " Jack") || strstr(name, "Phantom"))
		return;
	if (strstr(name, "Headphone") || !strcmp(name, "Headset Jack")) {
		jacks->senses = true;
		jacks->headphones |= is_plugged(ctl, number);
	} else if (strstr(name, "Line Out")) {
		jacks->line |= is_plugged(ctl, number);
	}
}

static struct jacks read_jacks(int card)
{
	snd_ctl_t *ctl __free(ctl) = NULL;
	struct jacks jacks = { 0 };
	snd_ctl_card_info_t *info;
	snd_ctl_elem_list_t *list;

	snd_ctl_card_info_alloca(&info);
	snd_ctl_elem_list_alloca(&list);
	if (device_open_control(&ctl, card, SND_CTL_READONLY) < 0 ||
	    snd_ctl_card_info(ctl, info) < 0 ||
	    snd_ctl_elem_list(ctl, list) < 0 ||
	    snd_ctl_elem_list_alloc_space(
		    list, snd_ctl_elem_list_get_count(list)) < 0)
		return jacks;
	jacks.is_usb = !strcmp(snd_ctl_card_info_get_driver(info), "USB-Audio");
	text_copy_clean(jacks.title, sizeof(jacks.title),
			snd_ctl_card_info_get_name(info));
	if (snd_ctl_elem_list(ctl, list) >= 0)
		for (unsigned int i = 0; i < snd_ctl_elem_list_get_used(list);
		     i++)
			note_control(&jacks, ctl,
				     snd_ctl_elem_list_get_name(list, i),
				     snd_ctl_elem_list_get_numid(list, i));
	snd_ctl_elem_list_free_space(list);
	return jacks;
}

void sound_output_of_device(struct sound_output *output,
			    const struct device *device)
{
	struct jacks jacks = read_jacks(device->card);
	const char *port = "";

	/* The jacks are those of a card's first device; the others are digital. */
	if (strcasestr(device->title, "hdmi") ||
	    strcasestr(device->title, "displayport"))
		port = "HDMI";
	else if (!device->number && jacks.headphones)
		port = "Headphones";
	else if (!device->number && jacks.speaker && !jacks.line)
		port = "Speakers";
	sound_output_describe(
		output, &(struct output_facts){
				.sink = device->name,
				.title = device->title,
				.device = device->name,
				.device_title = jacks.is_usb ? jacks.title :
							       device->title,
				.port = port,
				.port_title = port,
				.bus = jacks.is_usb ? "usb" : "",
				.form = "",
			});
}

void sound_output_of_pcm(struct sound_output *output, const char *name)
{
	struct device device;

	if (!device_find(&device, name)) {
		sound_output_of_device(output, &device);
		return;
	}
	sound_output_describe(output,
			      &(struct output_facts){ name, name, "", "", "",
						      "", "", "" });
}

bool sound_output_of_route(struct sound_output *output,
			   const struct pinna_status *status)
{
	struct device device;

	if (!(status->flags & PINNA_STATUS_ROUTED) ||
	    device_at(&device, (int)status->route.card,
		      (int)status->route.device))
		return false;
	sound_output_of_device(output, &device);
	return true;
}

bool sound_output_any_jack(void)
{
	for (int card = -1; !snd_card_next(&card) && card >= 0;)
		if (read_jacks(card).senses)
			return true;
	return false;
}
