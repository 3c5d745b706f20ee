// SPDX-License-Identifier: GPL-2.0-or-later
#include "base/error.h"
#include "card/mixer.h"

#define PITCH_CONTROL "Capture Pitch 1000000"

/* Some volumes cannot go lower than this, and still sound at their lowest step. */
#define AUDIBLE_CDB (-4000)

static void address_pitch(snd_ctl_elem_value_t *element)
{
	snd_ctl_elem_value_set_interface(element, SND_CTL_ELEM_IFACE_PCM);
	snd_ctl_elem_value_set_name(element, PITCH_CONTROL);
}

static int write_pitch(snd_ctl_t *ctl, long value)
{
	snd_ctl_elem_value_t *element;

	snd_ctl_elem_value_alloca(&element);
	address_pitch(element);
	snd_ctl_elem_value_set_integer(element, 0, value);
	return snd_ctl_elem_write(ctl, element);
}

int pitch_open(struct pitch *pitch, const struct card *card)
{
	snd_ctl_elem_value_t *element;
	int err = snd_ctl_open(&pitch->ctl, card->device, 0);

	snd_ctl_elem_value_alloca(&element);
	address_pitch(element);
	if (err >= 0)
		err = snd_ctl_elem_read(pitch->ctl, element);
	if (err < 0)
		return card_failure(card, "read the pitch", err);
	pitch->card = card;
	pitch->found = snd_ctl_elem_value_get_integer(element, 0);
	pitch->value = pitch->found;
	return 0;
}

int pitch_set(struct pitch *pitch, long value)
{
	int err = value == pitch->value ? 0 : write_pitch(pitch->ctl, value);

	if (err < 0)
		return card_failure(pitch->card, "set the pitch", err);
	pitch->value = value;
	return 0;
}

void pitch_release(struct pitch *pitch)
{
	if (pitch->value != pitch->found)
		write_pitch(pitch->ctl, pitch->found);
	if (pitch->ctl)
		snd_ctl_close(pitch->ctl);
	*pitch = (struct pitch){ 0 };
}

int mixer_virtualise(const struct card *card)
{
	snd_ctl_t *ctl __free(ctl) = NULL;
	snd_ctl_elem_value_t *value;
	int err = snd_ctl_open(&ctl, card->device, 0);

	snd_ctl_elem_value_alloca(&value);
	snd_ctl_elem_value_set_interface(value, SND_CTL_ELEM_IFACE_MIXER);
	snd_ctl_elem_value_set_name(value, "Virtualizer Playback Switch");
	snd_ctl_elem_value_set_boolean(value, 0, true);
	if (err >= 0)
		err = snd_ctl_elem_write(ctl, value);
	return err < 0 ? card_failure(card, "switch surround on", err) : 0;
}

int mixer_open(snd_mixer_t **mixer, int card_index)
{
	int err = snd_mixer_open(mixer, 0);
	char name[16];

	snprintf(name, sizeof(name), "hw:%d", card_index);
	if (err >= 0)
		err = snd_mixer_attach(*mixer, name);
	if (err >= 0)
		err = snd_mixer_selem_register(*mixer, NULL, NULL);
	if (err >= 0)
		err = snd_mixer_load(*mixer);
	if (err < 0)
		return failure(
			-err,
			"%s: cannot read the mixer: %s; try alsamixer -c %d",
			name, snd_strerror(err), card_index);
	return 0;
}

static bool is_muted(snd_mixer_elem_t *element, int channel)
{
	int on;

	return snd_mixer_selem_has_playback_switch(element) &&
	       !snd_mixer_selem_get_playback_switch(element, channel, &on) &&
	       !on;
}

static bool is_at_zero(snd_mixer_elem_t *element, int channel)
{
	long lowest, highest, value, cdb;

	if (!snd_mixer_selem_has_playback_volume(element) ||
	    snd_mixer_selem_get_playback_volume_range(element, &lowest,
						      &highest) ||
	    snd_mixer_selem_get_playback_volume(element, channel, &value) ||
	    value > lowest || lowest == highest)
		return false;
	return snd_mixer_selem_get_playback_dB(element, channel, &cdb) ||
	       cdb < AUDIBLE_CDB;
}

struct mixer_level mixer_level(snd_mixer_t *mixer, const char *name)
{
	struct mixer_level level = { 0 };
	snd_mixer_elem_t *element;
	snd_mixer_selem_id_t *id;

	snd_mixer_selem_id_alloca(&id);
	snd_mixer_selem_id_set_name(id, name);
	element = snd_mixer_find_selem(mixer, id);
	for (int channel = 0; element && channel < PINNA_EARS; channel++) {
		if (!snd_mixer_selem_has_playback_channel(element, channel))
			continue;
		level.channels++;
		level.muted += is_muted(element, channel);
		level.at_zero += is_at_zero(element, channel);
	}
	return level;
}
