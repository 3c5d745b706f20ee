// SPDX-License-Identifier: GPL-2.0-or-later
/* A card's state and counters, as PINNA_IOCTL_STATUS gives them, and news of them. */
#include "card.h"

static void pinna_status_filter(const struct pinna_card *pinna,
				struct pinna_status *status)
{
	const struct pinna_upload *upload = &pinna->upload;

	if (upload->filter.data)
		status->flags |= PINNA_STATUS_LOADED;
	if (pinna->surround)
		status->flags |= PINNA_STATUS_SURROUND;
	if (upload->filter.swing.taps)
		status->flags |= PINNA_STATUS_SWINGING;
	if (upload->filter.drc.bands)
		status->flags |= PINNA_STATUS_DRC_LOADED;
	if (pinna->mixer.compressing)
		status->flags |= PINNA_STATUS_DRC_ON;
	status->updates = upload->updates;
	status->pose = upload->pose;
	status->inputs = upload->filter.inputs;
	status->taps = upload->filter.taps;
	status->cookie = upload->cookie;
	status->loads = pinna->loads;
	memcpy(status->slot, upload->filter.slot, sizeof(status->slot));
	memcpy(status->name, upload->name, sizeof(status->name));
}

static void pinna_status_audio(const struct pinna_card *pinna,
			       struct pinna_status *status)
{
	u32 i;

	for (i = 0; i < PINNA_STREAMS; i++) {
		if (READ_ONCE(pinna->streams[i].state) == PINNA_STREAM_STOPPED)
			continue;
		if (i == PINNA_CAPTURE)
			status->flags |= PINNA_STATUS_CAPTURING;
		else
			status->streams++;
		if (pinna->streams[i].bitstream.hold_frames)
			status->flags |= PINNA_STATUS_BITSTREAM;
	}
	if (pinna->route.sink)
		status->flags |= PINNA_STATUS_ROUTED;
	if (pinna->route.phase == PINNA_ROUTE_RUNNING)
		status->flags |= PINNA_STATUS_ROUTE_RUNNING;
	if (pinna_route_is_awaited(&pinna->route))
		status->flags |= PINNA_STATUS_ROUTE_WAITING;
	if (READ_ONCE(pinna->caller.file))
		status->flags |= PINNA_STATUS_ATTACHED;
	if (READ_ONCE(pinna->caller.phase) == PINNA_CALLER_STEPPING) {
		status->flags |= PINNA_STATUS_STEPPED;
		status->streams++;
		if (pinna->caller.bitstream[0].hold_frames ||
		    pinna->caller.bitstream[1].hold_frames)
			status->flags |= PINNA_STATUS_BITSTREAM;
	}
	status->delay_frames = READ_ONCE(pinna->caller.delay_frames);
	status->route = pinna->route.status;
	status->rate = pinna->clock.rate;
	status->load_ppm = pinna->meter.load_ppm;
	status->peak_load_ppm = pinna->meter.peak_load_ppm;
	status->frames = pinna->meter.frames;
	status->xruns = atomic64_read(&pinna->xruns);
}

static void pinna_status_engine(const struct pinna_card *pinna,
				struct pinna_status *status)
{
	struct pinna_engine_stats stats;

	pinna_engine_get_stats(pinna->engine, &stats);
	status->block_frames = stats.block_frames;
	status->latency_frames = stats.latency_frames;
	status->limiter_gain = stats.limiter_gain;
	status->limited_frames = pinna->limited_frames + stats.limited_frames;
	status->drc_band = stats.compressor.band;
	memcpy(status->drc_band_hz, stats.compressor.band_hz,
	       sizeof(status->drc_band_hz));
	memcpy(status->drc_reduction_cdb, stats.compressor.reduction_cdb,
	       sizeof(status->drc_reduction_cdb));
	memcpy(status->input_peak, stats.peaks.input,
	       sizeof(stats.peaks.input));
	memcpy(status->output_peak, stats.peaks.output,
	       sizeof(stats.peaks.output));
}

void pinna_status_fill(struct pinna_card *pinna, struct pinna_status *status)
{
	status->version = PINNA_ABI_VERSION;
	status->features = PINNA_FEATURE_STEREO;
	strscpy(status->isa, pinna->isa->name, sizeof(status->isa));
	strscpy(status->release, PINNA_RELEASE, sizeof(status->release));

	rt_mutex_lock(&pinna->audio_lock);
	pinna_status_filter(pinna, status);
	pinna_status_audio(pinna, status);
	pinna_status_engine(pinna, status);
	rt_mutex_unlock(&pinna->audio_lock);
}

/* From any context. The first latency is found before there is a control. */
void pinna_status_announce(struct pinna_card *pinna)
{
	if (!pinna->changes_id.numid)
		return;
	atomic_inc(&pinna->changes);
	snd_ctl_notify(pinna->card, SNDRV_CTL_EVENT_MASK_VALUE,
		       &pinna->changes_id);
}

static int pinna_changes_info(struct snd_kcontrol *kctl,
			      struct snd_ctl_elem_info *info)
{
	info->type = SNDRV_CTL_ELEM_TYPE_INTEGER;
	info->count = 1;
	info->value.integer.max = INT_MAX;
	return 0;
}

static int pinna_changes_get(struct snd_kcontrol *kctl,
			     struct snd_ctl_elem_value *value)
{
	struct pinna_card *pinna = snd_kcontrol_chip(kctl);

	value->value.integer.value[0] = atomic_read(&pinna->changes) & INT_MAX;
	return 0;
}

static const struct snd_kcontrol_new pinna_changes_control = {
	.iface = SNDRV_CTL_ELEM_IFACE_CARD,
	.name = PINNA_CHANGES_CONTROL,
	.access = SNDRV_CTL_ELEM_ACCESS_READ | SNDRV_CTL_ELEM_ACCESS_VOLATILE,
	.info = pinna_changes_info,
	.get = pinna_changes_get,
};

int pinna_status_create(struct pinna_card *pinna)
{
	struct snd_kcontrol *kctl = snd_ctl_new1(&pinna_changes_control, pinna);
	int err = snd_ctl_add(pinna->card, kctl);

	if (!err)
		pinna->changes_id = kctl->id;
	return err;
}
