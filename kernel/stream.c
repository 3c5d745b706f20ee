// SPDX-License-Identifier: GPL-2.0-or-later
/* One subdevice: its ring buffer, as the card's thread moves through it. */
#include "card.h"

/* What a playback stream holds, or a capture stream has room for. */
static u32 pinna_stream_ready(struct pinna_stream *stream)
{
	struct snd_pcm_runtime *runtime = stream->substream->runtime;
	snd_pcm_uframes_t size = runtime->buffer_size;
	snd_pcm_sframes_t ready;

	/* Clients such as dmix follow our pointer and never move their own. */
	if (READ_ONCE(runtime->control->appl_ptr))
		stream->paced = true;
	if (!stream->paced && runtime->stop_threshold >= runtime->boundary)
		return size;

	if (pinna_stream_is_playback(stream))
		ready = snd_pcm_playback_hw_avail(runtime);
	else
		ready = snd_pcm_capture_hw_avail(runtime);
	/* ALSA's copy of our pointer can be up to a period behind. */
	ready -= (stream->pos_frames + size - runtime->status->hw_ptr % size) %
		 size;
	return clamp_t(snd_pcm_sframes_t, ready, 0, size);
}

static u32 pinna_stream_period_left(const struct pinna_stream *stream)
{
	u32 period = stream->substream->runtime->period_size;

	return period - stream->pos_frames % period;
}

/* Whether ALSA will stop the stream when its program falls behind. */
static bool pinna_stream_stops_dry(const struct snd_pcm_runtime *runtime)
{
	return runtime->state == SNDRV_PCM_STATE_DRAINING ||
	       runtime->stop_threshold <= runtime->buffer_size;
}

static void pinna_stream_count_xrun(struct pinna_stream *stream)
{
	if (stream->starved ||
	    stream->substream->runtime->state != SNDRV_PCM_STATE_RUNNING)
		return;
	stream->starved = true;
	atomic64_inc(&stream->pinna->xruns);
}

void pinna_stream_allow(struct pinna_stream *stream)
{
	snd_pcm_stream_lock_irq(stream->substream);
	stream->prepared = true;
	snd_pcm_stream_unlock_irq(stream->substream);
}

/*
 * A drain can start a prepared stream while another thread is changing or freeing
 * its buffer. ALSA then forgets the start, so no trigger would ever stop it.
 */
void pinna_stream_forbid(struct pinna_stream *stream)
{
	snd_pcm_stream_lock_irq(stream->substream);
	stream->prepared = false;
	WRITE_ONCE(stream->state, PINNA_STREAM_STOPPED);
	snd_pcm_stream_unlock_irq(stream->substream);
}

int pinna_stream_start(struct pinna_stream *stream)
{
	if (!stream->prepared)
		return -EBADFD;
	WRITE_ONCE(stream->state, PINNA_STREAM_STARTING);
	return 0;
}

void pinna_stream_stop(struct pinna_stream *stream)
{
	struct snd_pcm_runtime *runtime = stream->substream->runtime;
	snd_pcm_uframes_t avail = pinna_stream_is_playback(stream) ?
					  snd_pcm_playback_avail(runtime) :
					  snd_pcm_capture_avail(runtime);

	/* A trigger is not told its reason, so apply ALSA's own rule. */
	if (avail >= runtime->stop_threshold)
		pinna_stream_count_xrun(stream);
	WRITE_ONCE(stream->state, PINNA_STREAM_STOPPED);
	pinna_stream_update_delay(stream);
}

/* Frames whose time has come since the pointer moved; negative if it is ahead. */
static s32 pinna_stream_overdue(struct pinna_stream *stream)
{
	s64 us = ktime_us_delta(ktime_get(), stream->stamp);
	u32 limit = min(pinna_stream_period_left(stream),
			pinna_stream_ready(stream));

	us = min_t(s64, us, USEC_PER_SEC);
	return min_t(s64, limit,
		     div_s64(us * stream->substream->runtime->rate,
			     USEC_PER_SEC));
}

/*
 * The pointer moves in bursts, and runs ahead of the sound by a route's buffer.
 * The delay makes up for both, and has what an attached program holds.
 */
void pinna_stream_update_delay(struct pinna_stream *stream)
{
	struct pinna_card *pinna = stream->pinna;
	snd_pcm_sframes_t overdue = 0, delay;

	if (pinna_stream_is_running(stream))
		overdue = pinna_stream_overdue(stream);
	if (pinna_stream_is_playback(stream))
		delay = READ_ONCE(pinna->latency_frames) +
			READ_ONCE(pinna->caller.delay_frames) - overdue;
	else
		delay = max(overdue, 0L);
	stream->substream->runtime->delay = delay;
}

/* Go back to the start of the ring, as ALSA does when it resets a stopped one. */
void pinna_stream_rewind(struct pinna_stream *stream)
{
	snd_pcm_stream_lock_irq(stream->substream);
	if (stream->state == PINNA_STREAM_STOPPED) {
		stream->pos_frames = 0;
		stream->period_due = false;
		stream->paced = false;
		stream->starved = false;
		stream->bitstream = (struct pinna_bitstream){};
		pinna_stream_update_delay(stream);
	}
	snd_pcm_stream_unlock_irq(stream->substream);
}

/* A start holds the locks of all linked streams until it has reached the last. */
bool pinna_stream_is_wanted(struct pinna_stream *stream)
{
	enum pinna_stream_state state = READ_ONCE(stream->state);

	if (state == PINNA_STREAM_STARTING) {
		snd_pcm_stream_lock_irq(stream->substream);
		snd_pcm_stream_unlock_irq(stream->substream);
	}
	return state != PINNA_STREAM_STOPPED;
}

void pinna_stream_admit(struct pinna_stream *stream)
{
	if (READ_ONCE(stream->state) != PINNA_STREAM_STARTING)
		return;
	snd_pcm_stream_lock_irq(stream->substream);
	if (stream->state == PINNA_STREAM_STARTING) {
		stream->stamp = stream->pinna->clock.stamp;
		WRITE_ONCE(stream->state, PINNA_STREAM_RUNNING);
	}
	snd_pcm_stream_unlock_irq(stream->substream);
}

static void pinna_stream_fill_outlook(struct pinna_stream *stream,
				      struct pinna_outlook *outlook)
{
	struct snd_pcm_runtime *runtime = stream->substream->runtime;
	u32 soonest = runtime->rate / PINNA_MAX_PERIODS_PER_SEC;

	outlook->ready_frames = pinna_stream_ready(stream);
	outlook->period_frames = pinna_stream_period_left(stream);
	outlook->wake_frames = outlook->period_frames;
	/* A drain ends with its last frame, not with the period. */
	if (pinna_stream_stops_dry(runtime))
		outlook->wake_frames = min(outlook->wake_frames,
					   max(outlook->ready_frames, soonest));
}

/* Returns whether the stream is running; @outlook is filled only if it is. */
bool pinna_stream_look(struct pinna_stream *stream,
		       struct pinna_outlook *outlook)
{
	bool running;

	if (!pinna_stream_is_running(stream))
		return false;
	snd_pcm_stream_lock_irq(stream->substream);
	running = pinna_stream_is_running(stream);
	if (running)
		pinna_stream_fill_outlook(stream, outlook);
	snd_pcm_stream_unlock_irq(stream->substream);
	return running;
}

/* Restarts the timeout of a drain, which unlike that of a write is not the driver's to set. */
void pinna_stream_reassure(struct pinna_stream *stream)
{
	struct snd_pcm_substream *sub = stream->substream;

	snd_pcm_stream_lock_irq(sub);
	if (pinna_stream_is_running(stream) &&
	    sub->runtime->state == SNDRV_PCM_STATE_DRAINING)
		wake_up(&sub->runtime->sleep);
	snd_pcm_stream_unlock_irq(sub);
}

static void *pinna_stream_here(const struct pinna_stream *stream)
{
	struct snd_pcm_runtime *runtime = stream->substream->runtime;

	return runtime->dma_area + frames_to_bytes(runtime, stream->pos_frames);
}

void pinna_stream_play(struct pinna_stream *stream, u32 frames)
{
	void *here = pinna_stream_here(stream);
	u32 playable;

	if (!frames)
		return;
	playable = pinna_bitstream_scan(&stream->bitstream, here,
					stream->format, stream->channels,
					frames);
	pinna_engine_mix(stream->pinna->engine, stream->slot, stream->channels,
			 stream->format, here, 0, playable);
	/* Whatever a program does with its pointer, nothing plays twice. */
	memset(here, 0, frames_to_bytes(stream->substream->runtime, frames));
}

void pinna_stream_record(struct pinna_stream *stream, const s32 *out,
			 u32 frames)
{
	pinna_sample_pack(pinna_stream_here(stream), stream->format, out,
			  frames, &stream->pinna->dither);
}

static void pinna_stream_notify(struct pinna_stream *stream)
{
	struct snd_pcm_runtime *runtime = stream->substream->runtime;

	if (!stream->period_due &&
	    (!pinna_stream_stops_dry(runtime) || pinna_stream_ready(stream)))
		return;
	stream->period_due = false;
	/*
	 * Told of no whole period after a long quiet, ALSA would assume that
	 * the ring has wrapped unseen. Ours never does.
	 */
	runtime->hw_ptr_jiffies = jiffies;
	snd_pcm_period_elapsed_under_stream_lock(stream->substream);
}

/* A stream that was paused in the middle of the step has still been played. */
void pinna_stream_advance(struct pinna_stream *stream, u32 frames, bool xrun)
{
	struct snd_pcm_runtime *runtime = stream->substream->runtime;

	snd_pcm_stream_lock_irq(stream->substream);
	if (frames == pinna_stream_period_left(stream))
		stream->period_due = true;
	stream->pos_frames =
		(stream->pos_frames + frames) % (u32)runtime->buffer_size;
	stream->stamp = stream->pinna->clock.stamp;
	if (pinna_stream_is_running(stream)) {
		if (xrun)
			pinna_stream_count_xrun(stream);
		else
			stream->starved = false;
		pinna_stream_notify(stream);
	}
	snd_pcm_stream_unlock_irq(stream->substream);
}
