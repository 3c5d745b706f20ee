// SPDX-License-Identifier: GPL-2.0-or-later
/* Channel maps: which speaker each channel of a playback stream is. */
#include <linux/uaccess.h>
#include <sound/control.h>
#include <sound/tlv.h>

#include "card.h"

#define FRONT SNDRV_CHMAP_FL, SNDRV_CHMAP_FR
#define QUAD FRONT, SNDRV_CHMAP_RL, SNDRV_CHMAP_RR
#define FIVE_ONE QUAD, SNDRV_CHMAP_FC, SNDRV_CHMAP_LFE
#define SIDES SNDRV_CHMAP_SL, SNDRV_CHMAP_SR
#define HEIGHTS \
	SNDRV_CHMAP_TFL, SNDRV_CHMAP_TFR, SNDRV_CHMAP_TRL, SNDRV_CHMAP_TRR

/* ALSA's order, for each number of channels. It has none past 8, so the heights follow. */
static const u8 pinna_chmap_defaults[][PINNA_MAX_CHANNELS] = {
	[1] = { SNDRV_CHMAP_MONO },
	[2] = { FRONT },
	[3] = { FRONT, SNDRV_CHMAP_FC },
	[4] = { QUAD },
	[5] = { QUAD, SNDRV_CHMAP_FC },
	[6] = { FIVE_ONE },
	[7] = { FIVE_ONE, SNDRV_CHMAP_RC },
	[8] = { FIVE_ONE, SIDES },
	[9] = { FIVE_ONE, SIDES, SNDRV_CHMAP_RC },
	[10] = { FIVE_ONE, HEIGHTS },
	[11] = { QUAD, SNDRV_CHMAP_FC, SIDES, HEIGHTS },
	[12] = { FIVE_ONE, SIDES, HEIGHTS },
};

static int pinna_chmap_slot(long position)
{
	switch (position) {
	case SNDRV_CHMAP_NA:
		return PINNA_SLOT_NONE;
	case SNDRV_CHMAP_FL:
		return PINNA_SLOT_FL;
	case SNDRV_CHMAP_FR:
		return PINNA_SLOT_FR;
	case SNDRV_CHMAP_MONO:
	case SNDRV_CHMAP_FC:
		return PINNA_SLOT_FC;
	case SNDRV_CHMAP_LFE:
		return PINNA_SLOT_LFE;
	case SNDRV_CHMAP_RL:
		return PINNA_SLOT_BL;
	case SNDRV_CHMAP_RR:
		return PINNA_SLOT_BR;
	case SNDRV_CHMAP_SL:
		return PINNA_SLOT_SL;
	case SNDRV_CHMAP_SR:
		return PINNA_SLOT_SR;
	case SNDRV_CHMAP_RC:
		return PINNA_SLOT_BC;
	case SNDRV_CHMAP_TFL:
	case SNDRV_CHMAP_FLH:
		return PINNA_SLOT_TFL;
	case SNDRV_CHMAP_TFR:
	case SNDRV_CHMAP_FRH:
		return PINNA_SLOT_TFR;
	case SNDRV_CHMAP_TRL:
		return PINNA_SLOT_TBL;
	case SNDRV_CHMAP_TRR:
		return PINNA_SLOT_TBR;
	default:
		return -EINVAL;
	}
}

static void pinna_chmap_set(struct pinna_stream *stream, const u8 *chmap)
{
	u32 i;

	memcpy(stream->chmap, chmap, sizeof(stream->chmap));
	for (i = 0; i < stream->channels; i++)
		stream->slot[i] = pinna_chmap_slot(chmap[i]);
	pinna_layout_settle(stream->slot, stream->channels);
	pinna_layout_mark_stereo(stream->slot, stream->channels);
}

void pinna_chmap_reset(struct pinna_stream *stream, u32 channels)
{
	u32 i;

	stream->channels = channels;
	if (!pinna_stream_is_feed(stream)) {
		pinna_chmap_set(stream, pinna_chmap_defaults[channels]);
		return;
	}
	for (i = 0; i < channels; i++)
		stream->slot[i] = PINNA_SLOT_FEED + i;
}

/* Returns whether the map changed, or a negative errno. */
static int pinna_chmap_write(struct pinna_stream *stream, const long *positions)
{
	u8 chmap[PINNA_MAX_CHANNELS] = {};
	unsigned long seen = 0;
	u32 i;

	/* Not an error, because "alsactl restore" writes every control. */
	if (!stream->open)
		return 0;
	if (!stream->channels)
		return -EBADFD;
	for (i = 0; i < stream->channels; i++) {
		int slot = pinna_chmap_slot(positions[i]);

		if (slot < 0)
			return slot;
		if (slot != PINNA_SLOT_NONE && __test_and_set_bit(slot, &seen))
			return -EINVAL;
		chmap[i] = positions[i];
	}
	if (!memcmp(stream->chmap, chmap, sizeof(chmap)))
		return 0;
	pinna_chmap_set(stream, chmap);
	return 1;
}

static struct pinna_stream *pinna_chmap_stream(struct snd_kcontrol *kctl,
					       struct snd_ctl_elem_value *value)
{
	struct pinna_card *pinna = snd_kcontrol_chip(kctl);

	return &pinna->streams[snd_ctl_get_ioff(kctl, &value->id)];
}

static int pinna_chmap_info(struct snd_kcontrol *kctl,
			    struct snd_ctl_elem_info *info)
{
	info->type = SNDRV_CTL_ELEM_TYPE_INTEGER;
	info->count = PINNA_MAX_CHANNELS;
	info->value.integer.max = SNDRV_CHMAP_LAST;
	return 0;
}

static int pinna_chmap_get(struct snd_kcontrol *kctl,
			   struct snd_ctl_elem_value *value)
{
	struct pinna_stream *stream = pinna_chmap_stream(kctl, value);
	u32 i;

	rt_mutex_lock(&stream->pinna->audio_lock);
	for (i = 0; i < PINNA_MAX_CHANNELS; i++)
		value->value.integer.value[i] = stream->chmap[i];
	rt_mutex_unlock(&stream->pinna->audio_lock);
	return 0;
}

static int pinna_chmap_put(struct snd_kcontrol *kctl,
			   struct snd_ctl_elem_value *value)
{
	struct pinna_stream *stream = pinna_chmap_stream(kctl, value);
	int changed;

	rt_mutex_lock(&stream->pinna->audio_lock);
	changed = pinna_chmap_write(stream, value->value.integer.value);
	rt_mutex_unlock(&stream->pinna->audio_lock);
	return changed;
}

/* ALSA's own callback would call the maps fixed; ours take any order. */
static int pinna_chmap_tlv(struct snd_kcontrol *kctl, int op, unsigned int size,
			   unsigned int __user *dst)
{
	u32 tlv[2 + PINNA_MAX_CHANNELS * (5 + PINNA_MAX_CHANNELS) / 2];
	u32 channels, i, words = 2;

	for (channels = 1; channels <= PINNA_MAX_CHANNELS; channels++) {
		tlv[words++] = SNDRV_CTL_TLVT_CHMAP_VAR;
		tlv[words++] = channels * sizeof(u32);
		for (i = 0; i < channels; i++)
			tlv[words++] = pinna_chmap_defaults[channels][i];
	}
	tlv[SNDRV_CTL_TLVO_TYPE] = SNDRV_CTL_TLVT_CONTAINER;
	tlv[SNDRV_CTL_TLVO_LEN] = (words - 2) * sizeof(u32);
	if (size < words * sizeof(u32))
		return -ENOMEM;
	return copy_to_user(dst, tlv, words * sizeof(u32)) ? -EFAULT : 0;
}

static const struct snd_kcontrol_new pinna_chmap_control = {
	.iface = SNDRV_CTL_ELEM_IFACE_PCM,
	.name = "Playback Channel Map",
	.count = PINNA_SPEAKER_STREAMS,
	.access = SNDRV_CTL_ELEM_ACCESS_READWRITE |
		  SNDRV_CTL_ELEM_ACCESS_VOLATILE |
		  SNDRV_CTL_ELEM_ACCESS_TLV_READ |
		  SNDRV_CTL_ELEM_ACCESS_TLV_CALLBACK,
	.info = pinna_chmap_info,
	.get = pinna_chmap_get,
	.put = pinna_chmap_put,
	.tlv.c = pinna_chmap_tlv,
};

static const struct snd_pcm_chmap_elem pinna_chmap_capture[] = {
	{ .channels = PINNA_EARS, .map = { FRONT } },
	{}
};

int pinna_chmap_create(struct pinna_card *pinna, struct snd_pcm *pcm)
{
	int err;

	err = snd_ctl_add(pinna->card,
			  snd_ctl_new1(&pinna_chmap_control, pinna));
	if (err)
		return err;
	return snd_pcm_add_chmap_ctls(pcm, SNDRV_PCM_STREAM_CAPTURE,
				      pinna_chmap_capture, PINNA_EARS, 0, NULL);
}
