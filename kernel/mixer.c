// SPDX-License-Identifier: GPL-2.0-or-later
/* The controls: levels, the surround switch and the clock's pitch. */
#include <sound/control.h>
#include <sound/tlv.h>

#include "card.h"

/* Volumes go in half decibels, and their lowest step is silence. */
#define STEP_CDB 50
#define MASTER_MIN_CDB PINNA_LEVEL_MIN_CDB
#define MASTER_MAX (-MASTER_MIN_CDB / STEP_CDB)
#define SPEAKER_MIN_CDB (-4800)
#define SPEAKER_0_DB (-SPEAKER_MIN_CDB / STEP_CDB)
#define SPEAKER_MAX (SPEAKER_0_DB + PINNA_LEVEL_MAX_CDB / STEP_CDB)
#define DIALOGUE_MAX (PINNA_LEVEL_MAX_CDB / STEP_CDB)

#define PITCH_MIN (PINNA_PITCH_UNITY - PINNA_PITCH_RANGE)
#define PITCH_MAX (PINNA_PITCH_UNITY + PINNA_PITCH_RANGE)

static const DECLARE_TLV_DB_SCALE(master_tlv, MASTER_MIN_CDB, STEP_CDB, 1);
static const DECLARE_TLV_DB_SCALE(speaker_tlv, SPEAKER_MIN_CDB, STEP_CDB, 1);
static const DECLARE_TLV_DB_SCALE(dialogue_tlv, 0, STEP_CDB, 0);

/**
 * struct pinna_level - a control over some values of &struct pinna_mixer
 * @name: the control's
 * @offset: of its first value
 * @count: of its values
 * @max: the highest that they can be
 * @tlv: their scale in dB, or NULL for a switch
 */
struct pinna_level {
	const char *name;
	size_t offset;
	u32 count;
	u32 max;
	const unsigned int *tlv;
};

/* Sound servers take over a plain "Front" or "Center" for their own volume. */
#define SPEAKER(speaker_name, slot, channels)                                  \
	{                                                                      \
		"Virtual " speaker_name " Playback Volume",                    \
			offsetof(struct pinna_mixer, speaker[slot]), channels, \
			SPEAKER_MAX, speaker_tlv                               \
	}

static const struct pinna_level pinna_levels[] = {
	{ "Master Playback Volume", offsetof(struct pinna_mixer, master),
	  PINNA_EARS, MASTER_MAX, master_tlv },
	{ "Master Playback Switch", offsetof(struct pinna_mixer, unmuted),
	  PINNA_EARS, 1, NULL },
	SPEAKER("Front", PINNA_SLOT_FL, 2),
	SPEAKER("Center", PINNA_SLOT_FC, 1),
	SPEAKER("LFE", PINNA_SLOT_LFE, 1),
	SPEAKER("Side", PINNA_SLOT_SL, 2),
	SPEAKER("Rear", PINNA_SLOT_BL, 2),
	SPEAKER("Rear Center", PINNA_SLOT_BC, 1),
	SPEAKER("Height", PINNA_SLOT_TFL, 2),
	SPEAKER("Rear Height", PINNA_SLOT_TBL, 2),
	{ "Dialogue Playback Volume", offsetof(struct pinna_mixer, dialogue), 1,
	  DIALOGUE_MAX, dialogue_tlv },
	{ "Compressor Playback Switch",
	  offsetof(struct pinna_mixer, compressing), 1, 1, NULL },
};

static s32 pinna_mixer_level(u32 value, s32 min_cdb)
{
	return value ? pinna_level_from_db(min_cdb + (s32)value * STEP_CDB) : 0;
}

static bool pinna_mixer_is_asked(const struct pinna_card *pinna, u32 flag)
{
	return (pinna->mixer.attach_flags & flag) && !pinna->route.sink;
}

static u32 pinna_mixer_master(const struct pinna_card *pinna, u32 ear)
{
	const struct pinna_mixer *mixer = &pinna->mixer;
	u32 value = mixer->unmuted[ear] ? mixer->master[ear] : 0;

	if (value && pinna_mixer_is_asked(pinna, PINNA_ATTACH_TAKES_VOLUME))
		value += MASTER_MAX - max(mixer->master[0], mixer->master[1]);
	return value;
}

void pinna_mixer_apply(struct pinna_card *pinna)
{
	const struct pinna_mixer *mixer = &pinna->mixer;
	u32 i;

	for (i = 0; i < PINNA_EARS; i++) {
		u32 value = pinna_mixer_master(pinna, i);
		s32 level = pinna_mixer_level(value, MASTER_MIN_CDB);

		pinna_engine_set_master(pinna->engine, i, level);
	}
	for (i = 0; i < PINNA_SLOT_SPEAKERS; i++) {
		u32 value = mixer->speaker[i];

		if (i > PINNA_SLOT_FR &&
		    pinna_mixer_is_asked(pinna, PINNA_ATTACH_FRONT_ONLY))
			value = 0;
		if (value && i == PINNA_SLOT_FC)
			value += mixer->dialogue;
		pinna_engine_set_level(pinna->engine, i,
				       pinna_mixer_level(value,
							 SPEAKER_MIN_CDB));
	}
	pinna_engine_switch_compressor(pinna->engine, mixer->compressing);
}

void pinna_mixer_attach(struct pinna_card *pinna, u32 flags)
{
	rt_mutex_lock(&pinna->audio_lock);
	if (pinna->mixer.attach_flags != flags) {
		pinna->mixer.attach_flags = flags;
		pinna_mixer_apply(pinna);
	}
	rt_mutex_unlock(&pinna->audio_lock);
}

static int pinna_level_info(struct snd_kcontrol *kctl,
			    struct snd_ctl_elem_info *info)
{
	const struct pinna_level *level = &pinna_levels[kctl->private_value];

	info->type = level->tlv ? SNDRV_CTL_ELEM_TYPE_INTEGER :
				  SNDRV_CTL_ELEM_TYPE_BOOLEAN;
	info->count = level->count;
	info->value.integer.max = level->max;
	return 0;
}

static int pinna_level_get(struct snd_kcontrol *kctl,
			   struct snd_ctl_elem_value *value)
{
	const struct pinna_level *level = &pinna_levels[kctl->private_value];
	struct pinna_card *pinna = snd_kcontrol_chip(kctl);
	const u8 *stored = (u8 *)&pinna->mixer + level->offset;
	u32 i;

	rt_mutex_lock(&pinna->audio_lock);
	for (i = 0; i < level->count; i++)
		value->value.integer.value[i] = stored[i];
	rt_mutex_unlock(&pinna->audio_lock);
	return 0;
}

static int pinna_level_put(struct snd_kcontrol *kctl,
			   struct snd_ctl_elem_value *value)
{
	const struct pinna_level *level = &pinna_levels[kctl->private_value];
	struct pinna_card *pinna = snd_kcontrol_chip(kctl);
	u8 *stored = (u8 *)&pinna->mixer + level->offset;
	const long *wanted = value->value.integer.value;
	bool changed = false;
	u32 i;

	for (i = 0; i < level->count; i++)
		if (wanted[i] < 0 || wanted[i] > level->max)
			return -EINVAL;
	rt_mutex_lock(&pinna->audio_lock);
	for (i = 0; i < level->count; i++) {
		changed |= stored[i] != wanted[i];
		stored[i] = wanted[i];
	}
	if (changed)
		pinna_mixer_apply(pinna);
	rt_mutex_unlock(&pinna->audio_lock);
	return changed;
}

static int pinna_level_add(struct pinna_card *pinna, u32 n)
{
	struct snd_kcontrol_new control = {
		.iface = SNDRV_CTL_ELEM_IFACE_MIXER,
		.name = pinna_levels[n].name,
		.access = SNDRV_CTL_ELEM_ACCESS_READWRITE,
		.info = pinna_level_info,
		.get = pinna_level_get,
		.put = pinna_level_put,
		.tlv.p = pinna_levels[n].tlv,
		.private_value = n,
	};

	if (control.tlv.p)
		control.access |= SNDRV_CTL_ELEM_ACCESS_TLV_READ;
	return snd_ctl_add(pinna->card, snd_ctl_new1(&control, pinna));
}

static int pinna_surround_get(struct snd_kcontrol *kctl,
			      struct snd_ctl_elem_value *value)
{
	struct pinna_card *pinna = snd_kcontrol_chip(kctl);

	rt_mutex_lock(&pinna->audio_lock);
	value->value.integer.value[0] = pinna->surround;
	rt_mutex_unlock(&pinna->audio_lock);
	return 0;
}

static int pinna_surround_put(struct snd_kcontrol *kctl,
			      struct snd_ctl_elem_value *value)
{
	return pinna_loader_set_surround(snd_kcontrol_chip(kctl),
					 value->value.integer.value[0]);
}

/* With "Surround" in its name, it would pass for the mute of those speakers. */
static const struct snd_kcontrol_new pinna_surround_control = {
	.iface = SNDRV_CTL_ELEM_IFACE_MIXER,
	.name = "Virtualizer Playback Switch",
	.info = snd_ctl_boolean_mono_info,
	.get = pinna_surround_get,
	.put = pinna_surround_put,
};

static int pinna_pitch_info(struct snd_kcontrol *kctl,
			    struct snd_ctl_elem_info *info)
{
	info->type = SNDRV_CTL_ELEM_TYPE_INTEGER;
	info->count = 1;
	info->value.integer.min = PITCH_MIN;
	info->value.integer.max = PITCH_MAX;
	info->value.integer.step = 1;
	return 0;
}

static int pinna_pitch_get(struct snd_kcontrol *kctl,
			   struct snd_ctl_elem_value *value)
{
	struct pinna_card *pinna = snd_kcontrol_chip(kctl);

	value->value.integer.value[0] = READ_ONCE(pinna->clock.pitch);
	return 0;
}

/* Clamped, because the programs that steer it do not read its range. */
static int pinna_pitch_put(struct snd_kcontrol *kctl,
			   struct snd_ctl_elem_value *value)
{
	struct pinna_card *pinna = snd_kcontrol_chip(kctl);
	long wanted = value->value.integer.value[0];
	u32 pitch = clamp_t(long, wanted, PITCH_MIN, PITCH_MAX);

	return xchg(&pinna->clock.pitch, pitch) != pitch;
}

/* As on the USB audio gadget, where programs know it from: more is faster. */
static const struct snd_kcontrol_new pinna_pitch_control = {
	.iface = SNDRV_CTL_ELEM_IFACE_PCM,
	.name = "Capture Pitch 1000000",
	.info = pinna_pitch_info,
	.get = pinna_pitch_get,
	.put = pinna_pitch_put,
};

/* Everything starts at 0 dB, as a new engine does. */
int pinna_mixer_create(struct pinna_card *pinna)
{
	struct pinna_mixer *mixer = &pinna->mixer;
	int err;
	u32 n;

	memset(mixer->master, MASTER_MAX, sizeof(mixer->master));
	memset(mixer->unmuted, 1, sizeof(mixer->unmuted));
	memset(mixer->speaker, SPEAKER_0_DB, sizeof(mixer->speaker));
	mixer->compressing = 1;
	for (n = 0; n < ARRAY_SIZE(pinna_levels); n++) {
		err = pinna_level_add(pinna, n);
		if (err)
			return err;
	}
	err = snd_ctl_add(pinna->card,
			  snd_ctl_new1(&pinna_surround_control, pinna));
	if (err)
		return err;
	return snd_ctl_add(pinna->card,
			   snd_ctl_new1(&pinna_pitch_control, pinna));
}
