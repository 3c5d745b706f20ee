/* SPDX-License-Identifier: GPL-2.0-or-later */
/* One subdevice: its ring buffer, as the card's thread moves through it. */
#ifndef PINNA_STREAM_H
#define PINNA_STREAM_H

#include <sound/pcm.h>

#include "dsp/sample.h"
#include "dsp/engine.h"

#define PINNA_MAX_CHANNELS 12

/* Sets the shortest period, and so how often a stream can wake the thread. */
#define PINNA_MAX_PERIODS_PER_SEC 1500

/**
 * enum pinna_stream_state - what the thread does with a stream
 * @PINNA_STREAM_STOPPED: nothing; it may have no buffer or runtime
 * @PINNA_STREAM_STARTING: triggered; joins once the time before has been played
 * @PINNA_STREAM_RUNNING: moves with the clock
 */
enum pinna_stream_state {
	PINNA_STREAM_STOPPED,
	PINNA_STREAM_STARTING,
	PINNA_STREAM_RUNNING,
};

/**
 * struct pinna_stream - a subdevice
 * @pinna: its card
 * @substream: ALSA's side of it
 * @open: whether a program has it
 * @format: of its samples
 * @channels: in a frame, or 0 before it is configured
 * @chmap: the SNDRV_CHMAP_* of each channel; a feed has none
 * @slot: the slot that each channel plays in
 * @bitstream: whether it is one, and so silent
 * @prepared: it has been prepared since its buffer last changed, and so may start
 * @state: see &enum pinna_stream_state
 * @pos_frames: the hardware pointer; it moves only with both locks held
 * @stamp: the clock's stamp when it got there
 * @period_due: ALSA has yet to hear that a period has ended
 * @paced: the program has moved its own pointer, so that it can be trusted
 * @starved: in an xrun that has been counted
 *
 * The audio lock protects the members from @open to @bitstream, and the substream's
 * lock the rest. Whatever frees or resets a buffer first stops the stream and
 * then takes the audio lock: so the thread, having seen a stream running, may
 * use its runtime for as long as it holds that lock.
 */
struct pinna_stream {
	struct pinna_card *pinna;
	struct snd_pcm_substream *substream;

	bool open;
	enum pinna_format format;
	u32 channels;
	u8 chmap[PINNA_MAX_CHANNELS];
	u8 slot[PINNA_MAX_INPUTS];
	struct pinna_bitstream bitstream;

	bool prepared;
	enum pinna_stream_state state;
	u32 pos_frames;
	ktime_t stamp;
	bool period_due;
	bool paced;
	bool starved;
};

/**
 * struct pinna_outlook - a running stream's near future, in frames from now
 * @ready_frames: what can be played or recorded before an xrun
 * @period_frames: to the end of the period, which is never past the ring's
 * @wake_frames: to when the program must next hear of it
 */
struct pinna_outlook {
	u32 ready_frames;
	u32 period_frames;
	u32 wake_frames;
};

static inline bool pinna_stream_is_playback(const struct pinna_stream *stream)
{
	return stream->substream->stream == SNDRV_PCM_STREAM_PLAYBACK;
}

static inline bool pinna_stream_is_feed(const struct pinna_stream *stream)
{
	return stream->substream->pcm->device == PINNA_PCM_FEED;
}

static inline bool pinna_stream_is_running(const struct pinna_stream *stream)
{
	return READ_ONCE(stream->state) == PINNA_STREAM_RUNNING;
}

/* For the PCM operations, with the substream's lock held. */
int pinna_stream_start(struct pinna_stream *stream);
void pinna_stream_stop(struct pinna_stream *stream);
void pinna_stream_update_delay(struct pinna_stream *stream);

/* For the PCM operations that sleep, with no lock held. */
void pinna_stream_allow(struct pinna_stream *stream);
void pinna_stream_forbid(struct pinna_stream *stream);

/* Whether it runs or waits to. Waits for a start that is under way. */
bool pinna_stream_is_wanted(struct pinna_stream *stream);

/* With the audio lock held. */
void pinna_stream_rewind(struct pinna_stream *stream);
void pinna_stream_admit(struct pinna_stream *stream);
void pinna_stream_reassure(struct pinna_stream *stream);
bool pinna_stream_look(struct pinna_stream *stream,
		       struct pinna_outlook *outlook);

/* In the same hold of the audio lock as a pinna_stream_look() that succeeded. */
void pinna_stream_play(struct pinna_stream *stream, u32 frames);
void pinna_stream_record(struct pinna_stream *stream, const s32 *out,
			 u32 frames);
void pinna_stream_advance(struct pinna_stream *stream, u32 frames, bool xrun);

#endif
