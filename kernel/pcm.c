// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The PCM devices. The first has eight playback subdevices and the capture. The
 * second takes a feed, and is apart so that desktops see no more than 7.1.
 */
#include <linux/sizes.h>
#include <sound/pcm_params.h>

#include "card.h"

/* BATCH, because the pointer moves only when the thread wakes. */
static const struct snd_pcm_hardware pinna_pcm_hardware = {
	.info = SNDRV_PCM_INFO_INTERLEAVED | SNDRV_PCM_INFO_MMAP |
		SNDRV_PCM_INFO_MMAP_VALID | SNDRV_PCM_INFO_BATCH |
		SNDRV_PCM_INFO_PAUSE | SNDRV_PCM_INFO_RESUME |
		SNDRV_PCM_INFO_PERFECT_DRAIN,
	.formats = SNDRV_PCM_FMTBIT_S16_LE | SNDRV_PCM_FMTBIT_S24_LE |
		   SNDRV_PCM_FMTBIT_S24_3LE | SNDRV_PCM_FMTBIT_S32_LE,
	.rates = SNDRV_PCM_RATE_44100 | SNDRV_PCM_RATE_48000 |
		 SNDRV_PCM_RATE_88200 | SNDRV_PCM_RATE_96000 |
		 SNDRV_PCM_RATE_176400 | SNDRV_PCM_RATE_192000,
	.channels_min = 1,
	.channels_max = PINNA_MAX_CHANNELS,
	.buffer_bytes_max = SZ_2M,
	.period_bytes_min = 1,
	.period_bytes_max = SZ_1M,
	.periods_min = 2,
	.periods_max = 1024,
};

bool pinna_pcm_rate_is_valid(u32 rate)
{
	return snd_pcm_rate_to_rate_bit(rate) & pinna_pcm_hardware.rates;
}

bool pinna_pcm_format_is_valid(snd_pcm_format_t format)
{
	return pcm_format_to_bits(format) & pinna_pcm_hardware.formats;
}

static struct pinna_stream *pinna_pcm_stream(struct snd_pcm_substream *sub)
{
	struct pinna_card *pinna = sub->pcm->private_data;

	if (sub->stream == SNDRV_PCM_STREAM_CAPTURE)
		return &pinna->streams[PINNA_CAPTURE];
	if (sub->pcm->device == PINNA_PCM_FEED)
		return &pinna->streams[PINNA_FEED];
	return &pinna->streams[sub->number];
}

static int pinna_pcm_constrain(struct pinna_stream *stream, u32 rate)
{
	struct snd_pcm_runtime *runtime = stream->substream->runtime;
	int err;

	runtime->hw = pinna_pcm_hardware;
	runtime->hw.rate_min = rate;
	runtime->hw.rate_max = rate;
	if (!pinna_stream_is_playback(stream)) {
		runtime->hw.channels_min = PINNA_EARS;
		runtime->hw.channels_max = PINNA_EARS;
	} else if (pinna_stream_is_feed(stream)) {
		runtime->hw.channels_max = PINNA_MAX_INPUTS;
		runtime->hw.buffer_bytes_max = SZ_16M;
		runtime->hw.period_bytes_max = SZ_8M;
	}
	err = snd_pcm_hw_constraint_integer(runtime,
					    SNDRV_PCM_HW_PARAM_PERIODS);
	if (err < 0)
		return err;
	err = snd_pcm_hw_constraint_minmax(runtime,
					   SNDRV_PCM_HW_PARAM_PERIOD_SIZE,
					   rate / PINNA_MAX_PERIODS_PER_SEC,
					   UINT_MAX);
	return min(err, 0);
}

static int pinna_pcm_open(struct snd_pcm_substream *sub)
{
	struct pinna_stream *stream = pinna_pcm_stream(sub);
	struct pinna_card *pinna = stream->pinna;
	int err;

	rt_mutex_lock(&pinna->audio_lock);
	err = pinna_pcm_constrain(stream, pinna->clock.rate);
	stream->open = !err;
	rt_mutex_unlock(&pinna->audio_lock);
	return err;
}

static int pinna_pcm_close(struct snd_pcm_substream *sub)
{
	struct pinna_stream *stream = pinna_pcm_stream(sub);

	rt_mutex_lock(&stream->pinna->audio_lock);
	stream->open = false;
	pinna_chmap_reset(stream, 0);
	rt_mutex_unlock(&stream->pinna->audio_lock);
	return 0;
}

enum pinna_format pinna_pcm_format(snd_pcm_format_t format)
{
	if (format == SNDRV_PCM_FORMAT_S16_LE)
		return PINNA_FORMAT_S16;
	if (format == SNDRV_PCM_FORMAT_S24_LE)
		return PINNA_FORMAT_S24;
	if (format == SNDRV_PCM_FORMAT_S24_3LE)
		return PINNA_FORMAT_S24_3;
	return PINNA_FORMAT_S32;
}

/* Wait for a step that began before the stream stopped or paused. */
static int pinna_pcm_sync(struct snd_pcm_substream *sub)
{
	struct pinna_card *pinna = sub->pcm->private_data;

	rt_mutex_lock(&pinna->audio_lock);
	rt_mutex_unlock(&pinna->audio_lock);
	return 0;
}

/* The buffer is not managed: ALSA would replace it before the stream is stopped. */
static int pinna_pcm_hw_params(struct snd_pcm_substream *sub,
			       struct snd_pcm_hw_params *params)
{
	struct pinna_stream *stream = pinna_pcm_stream(sub);
	u32 buffer_s = params_buffer_size(params) / params_rate(params);
	int err;

	/*
	 * A write must outlast the wait for a caller, however short its buffer is.
	 * Older kernels take this for jiffies, which only makes it longer.
	 */
	sub->wait_time = (2 * buffer_s + 3) * MSEC_PER_SEC;
	pinna_stream_forbid(stream);
	rt_mutex_lock(&stream->pinna->audio_lock);
	stream->format = pinna_pcm_format(params_format(params));
	if (stream->channels != params_channels(params))
		pinna_chmap_reset(stream, params_channels(params));
	rt_mutex_unlock(&stream->pinna->audio_lock);
	err = snd_pcm_lib_malloc_pages(sub, params_buffer_bytes(params));
	return min(err, 0);
}

static int pinna_pcm_hw_free(struct snd_pcm_substream *sub)
{
	pinna_stream_forbid(pinna_pcm_stream(sub));
	pinna_pcm_sync(sub);
	return snd_pcm_lib_free_pages(sub);
}

/* What was dropped unplayed must not be heard in the next run. */
static int pinna_pcm_prepare(struct snd_pcm_substream *sub)
{
	memset(sub->runtime->dma_area, 0, snd_pcm_lib_buffer_bytes(sub));
	pinna_stream_allow(pinna_pcm_stream(sub));
	return 0;
}

/* A reset also follows every prepare. */
static int pinna_pcm_ioctl(struct snd_pcm_substream *sub, unsigned int cmd,
			   void *arg)
{
	struct pinna_stream *stream = pinna_pcm_stream(sub);
	int err;

	if (cmd != SNDRV_PCM_IOCTL1_RESET)
		return snd_pcm_lib_ioctl(sub, cmd, arg);
	rt_mutex_lock(&stream->pinna->audio_lock);
	err = snd_pcm_lib_ioctl(sub, cmd, arg);
	pinna_stream_rewind(stream);
	rt_mutex_unlock(&stream->pinna->audio_lock);
	return err;
}

static int pinna_pcm_trigger(struct snd_pcm_substream *sub, int cmd)
{
	struct pinna_stream *stream = pinna_pcm_stream(sub);
	int err = 0;

	switch (cmd) {
	case SNDRV_PCM_TRIGGER_START:
	case SNDRV_PCM_TRIGGER_PAUSE_RELEASE:
	case SNDRV_PCM_TRIGGER_RESUME:
		err = pinna_stream_start(stream);
		break;
	case SNDRV_PCM_TRIGGER_STOP:
	case SNDRV_PCM_TRIGGER_PAUSE_PUSH:
	case SNDRV_PCM_TRIGGER_SUSPEND:
		pinna_stream_stop(stream);
		break;
	default:
		return -EINVAL;
	}
	pinna_thread_kick(stream->pinna);
	return err;
}

static snd_pcm_uframes_t pinna_pcm_pointer(struct snd_pcm_substream *sub)
{
	struct pinna_stream *stream = pinna_pcm_stream(sub);

	pinna_stream_update_delay(stream);
	return stream->pos_frames;
}

static const struct snd_pcm_ops pinna_pcm_ops = {
	.open = pinna_pcm_open,
	.close = pinna_pcm_close,
	.ioctl = pinna_pcm_ioctl,
	.hw_params = pinna_pcm_hw_params,
	.hw_free = pinna_pcm_hw_free,
	.prepare = pinna_pcm_prepare,
	.trigger = pinna_pcm_trigger,
	.sync_stop = pinna_pcm_sync,
	.pointer = pinna_pcm_pointer,
};

static void pinna_pcm_bind(struct snd_pcm *pcm, int direction)
{
	struct snd_pcm_substream *sub;

	snd_pcm_set_ops(pcm, direction, &pinna_pcm_ops);
	for (sub = pcm->streams[direction].substream; sub; sub = sub->next) {
		struct pinna_stream *stream = pinna_pcm_stream(sub);

		stream->pinna = pcm->private_data;
		stream->substream = sub;
	}
}

static struct snd_pcm *pinna_pcm_add(struct pinna_card *pinna, int device,
				     const char *name, int playbacks,
				     int captures)
{
	struct snd_pcm *pcm;
	int err;

	err = snd_pcm_new(pinna->card, PINNA_DRIVER_NAME, device, playbacks,
			  captures, &pcm);
	if (err)
		return ERR_PTR(err);
	pcm->private_data = pinna;
	strscpy(pcm->name, name, sizeof(pcm->name));
	pinna_pcm_bind(pcm, SNDRV_PCM_STREAM_PLAYBACK);
	pinna_pcm_bind(pcm, SNDRV_PCM_STREAM_CAPTURE);
	snd_pcm_lib_preallocate_pages_for_all(pcm, SNDRV_DMA_TYPE_VMALLOC, NULL,
					      0, 0);
	return pcm;
}

int pinna_pcm_create(struct pinna_card *pinna)
{
	struct snd_pcm *pcm;

	pcm = pinna_pcm_add(pinna, PINNA_PCM_FEED, "Pinna Feed", 1, 0);
	if (!IS_ERR(pcm))
		pcm = pinna_pcm_add(pinna, PINNA_PCM_SPEAKERS,
				    pinna->card->shortname,
				    PINNA_SPEAKER_STREAMS, 1);
	return IS_ERR(pcm) ? PTR_ERR(pcm) : pinna_chmap_create(pinna, pcm);
}
