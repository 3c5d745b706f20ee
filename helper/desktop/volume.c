// SPDX-License-Identifier: GPL-2.0-or-later
#include <math.h>

#include "desktop/volume.h"

#define MASTER_SWITCH "Master Playback Switch"
#define MASTER "Master Playback Volume"
#define SOFTVOL "PCM Playback Volume"

/* alsa-lib counts in hundredths of a decibel. */
#define UNITS_PER_DECADE 2000.0
#define LEAST_GAIN 1e-6

/**
 * struct knob - a stereo volume control
 * @ctl: its card
 * @id: its name there
 * @value: its setting
 * @loudest: the higher of the two
 * @is_software: whether a program made it, not the driver
 */
struct knob {
	snd_ctl_t *ctl;
	snd_ctl_elem_id_t *id;
	snd_ctl_elem_value_t *value;
	long loudest;
	bool is_software;
};

DEFINE_FREE(knob, struct knob, snd_ctl_elem_id_free(_T.id);
	    snd_ctl_elem_value_free(_T.value);
	    if (_T.ctl) snd_ctl_close(_T.ctl))

static int knob_open(struct knob *knob, int index, const char *name)
{
	snd_ctl_elem_info_t *info;
	char device[16];
	int err;

	snd_ctl_elem_info_alloca(&info);
	if (snd_ctl_elem_id_malloc(&knob->id) ||
	    snd_ctl_elem_value_malloc(&knob->value))
		return -ENOMEM;
	snd_ctl_elem_id_set_interface(knob->id, SND_CTL_ELEM_IFACE_MIXER);
	snd_ctl_elem_id_set_name(knob->id, name);
	snd_ctl_elem_info_set_id(info, knob->id);
	snd_ctl_elem_value_set_id(knob->value, knob->id);
	snprintf(device, sizeof(device), "hw:%d", index);
	err = snd_ctl_open(&knob->ctl, device, 0);
	if (err >= 0)
		err = snd_ctl_elem_info(knob->ctl, info);
	if (err >= 0)
		err = snd_ctl_elem_read(knob->ctl, knob->value);
	if (err < 0)
		return err;
	knob->is_software = snd_ctl_elem_info_is_user(info);
	knob->loudest = max_t(long,
			      snd_ctl_elem_value_get_integer(knob->value, 0),
			      snd_ctl_elem_value_get_integer(knob->value, 1));
	return 0;
}

static double knob_gain(const struct knob *knob)
{
	long units;

	if (snd_ctl_convert_to_dB(knob->ctl, knob->id, knob->loudest, &units))
		return 1;
	return pow(10, (double)units / UNITS_PER_DECADE);
}

double volume_of_softvol(int index)
{
	struct knob knob __free(knob) = { 0 };

	if (knob_open(&knob, index, SOFTVOL) || !knob.is_software)
		return 1;
	/* Its lowest step is silence, whatever its scale says. */
	return knob.loudest ? knob_gain(&knob) : 0;
}

double volume_of_master(const struct card *card)
{
	struct knob knob __free(knob) = { 0 };

	return knob_open(&knob, card->index, MASTER) ? 1 : knob_gain(&knob);
}

int volume_set_master(const struct card *card, double gain)
{
	long units = lround(UNITS_PER_DECADE * log10(fmax(gain, LEAST_GAIN)));
	struct knob knob __free(knob) = { 0 };
	int err = knob_open(&knob, card->index, MASTER);
	long wanted = 0;

	if (!err)
		err = snd_ctl_convert_from_dB(knob.ctl, knob.id, units, &wanted,
					      -1);
	for (unsigned int ear = 0; !err && ear < 2; ear++) {
		long step = snd_ctl_elem_value_get_integer(knob.value, ear);

		snd_ctl_elem_value_set_integer(
			knob.value, ear,
			max_t(long, step + wanted - knob.loudest, 0));
	}
	if (!err)
		err = snd_ctl_elem_write(knob.ctl, knob.value);
	return err < 0 ? card_failure(card, "set the volume", err) : 0;
}

struct loudness volume_level_of_master(const struct card *card)
{
	struct knob knob __free(knob) = { 0 };

	return (struct loudness){ .gain = volume_of_master(card),
				  .muted = !knob_open(&knob, card->index,
						      MASTER_SWITCH) &&
					   !knob.loudest };
}

int volume_restore_master(const struct card *card, struct loudness level)
{
	struct knob knob __free(knob) = { 0 };
	int err = knob_open(&knob, card->index, MASTER_SWITCH);

	for (unsigned int ear = 0; !err && ear < PINNA_EARS; ear++)
		snd_ctl_elem_value_set_boolean(knob.value, ear, !level.muted);
	if (!err)
		err = snd_ctl_elem_write(knob.ctl, knob.value);
	return err < 0 ? card_failure(card, "set the volume", err) :
			 volume_set_master(card, level.gain);
}
