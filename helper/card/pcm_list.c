// SPDX-License-Identifier: GPL-2.0-or-later
#include "base/text.h"
#include "card/pcm_list.h"

/* Plugins that distributions define, and that lead nowhere of their own. */
static const char *const unwanted[] = {
	"null",	 "lavrate", "samplerate", "speexrate",
	"speex", "upmix",   "vdownmix",	  "oss",
};

DEFINE_FREE(hints, void **, if (_T) snd_device_name_free_hint(_T))

static bool starts_with(const char *text, const char *start)
{
	return !strncmp(text, start, strlen(start));
}

/* Some distributions hide the hw: names; front: and hdmi: then stand for them. */
static bool names_hardware(void *const *hints)
{
	for (; *hints; hints++) {
		char *name __free(free) =
			snd_device_name_get_hint(*hints, "NAME");

		if (name && starts_with(name, "hw:"))
			return true;
	}
	return false;
}

static bool is_wanted(const char *name, bool has_hardware)
{
	for (size_t i = 0; i < ARRAY_SIZE(unwanted); i++)
		if (!strcmp(name, unwanted[i]))
			return false;
	if (!strstr(name, ":CARD="))
		return true;
	if (has_hardware)
		return starts_with(name, "hw:");
	return starts_with(name, "front:") || starts_with(name, "hdmi:") ||
	       starts_with(name, "sysdefault:");
}

static void add(struct pcm_list *list, const void *hint, const char *direction,
		bool has_hardware)
{
	char *name __free(free) = snd_device_name_get_hint(hint, "NAME");
	char *title __free(free) = snd_device_name_get_hint(hint, "DESC");
	char *only __free(free) = snd_device_name_get_hint(hint, "IOID");
	struct pcm_entry *entry = &list->entry[list->count];

	if (!name || strlen(name) >= sizeof(entry->name) ||
	    !is_wanted(name, has_hardware) ||
	    (only && strcmp(only, direction) != 0) ||
	    (title && starts_with(title, "Pinna")))
		return;
	/* The second line only describes the plugin. */
	if (title)
		title[strcspn(title, "\n")] = '\0';
	text_copy_clean(entry->name, sizeof(entry->name), name);
	text_copy_clean(entry->title, sizeof(entry->title), title ? title : "");
	list->count++;
}

void pcm_list(struct pcm_list *list, snd_pcm_stream_t stream)
{
	void **hints __free(hints) = NULL;
	bool has_hardware;

	list->count = 0;
	card_quieten_alsa();
	if (snd_device_name_hint(-1, "pcm", &hints) < 0)
		return;
	has_hardware = names_hardware(hints);
	for (size_t i = 0; hints[i] && list->count < PCM_LIST_MAX; i++)
		add(list, hints[i],
		    stream == SND_PCM_STREAM_CAPTURE ? "Input" : "Output",
		    has_hardware);
}
