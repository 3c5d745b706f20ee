/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * Another card's playback PCM, held by its file. Whoever opened it may still have
 * it and do anything to it at any time, so each call looks at it afresh.
 *
 * Calls need task context, and never wait for room. They fail with -ENODEV once
 * the device has gone, and -EBADFD once it is no longer set up as it was; any
 * other error may be cured by a new start. While its card is suspended or resuming
 * they fail with -ESTRPIPE, and leave the driver alone.
 */
#ifndef PINNA_SINK_H
#define PINNA_SINK_H

#include <linux/poll.h>
#include <sound/pcm.h>

#include "dsp/engine.h"

/**
 * struct pinna_sink_setup - the hardware parameters that the samples depend on
 * @access: of the buffer
 * @format: of a sample
 * @rate: in Hz
 * @channels: in a frame
 * @period_frames: between interrupts
 * @buffer_frames: in the ring
 */
struct pinna_sink_setup {
	snd_pcm_access_t access;
	snd_pcm_format_t format;
	u32 rate;
	u32 channels;
	u32 period_frames;
	u32 buffer_frames;
};

/**
 * struct pinna_sink - a held PCM
 * @file: keeps @substream and its runtime alive
 * @substream: the PCM
 * @setup: as it was found
 * @alert: called, in any context, when the device goes
 * @context: for @alert
 * @table: to find the PCM's wait queue by
 * @queue: that queue, once @watch is on it
 * @watch: calls @alert
 * @dither: for 16 bits
 * @stereo: one write, in the hardware's format
 * @frames: the same in its number of channels; the others stay zero
 */
struct pinna_sink {
	struct file *file;
	struct snd_pcm_substream *substream;
	struct pinna_sink_setup setup;

	void (*alert)(void *context);
	void *context;
	poll_table table;
	wait_queue_head_t *queue;
	wait_queue_entry_t watch;

	struct pinna_dither dither;
	s32 stereo[PINNA_CHUNK_FRAMES * PINNA_EARS];
	s32 frames[PINNA_CHUNK_FRAMES * PINNA_MAX_ROUTE_CHANNELS];
};

/* Returns the sink, or as ERR_PTR() an error that &struct pinna_route lists. */
struct pinna_sink *pinna_sink_open(int fd, void (*alert)(void *),
				   void *context);

/* Lets go of the file; takes NULL. */
void pinna_sink_close(struct pinna_sink *sink);

bool pinna_sink_is_gone(const struct pinna_sink *sink);
bool pinna_sink_is_asleep(const struct pinna_sink *sink);

/* From any state to running, with a buffer full of silence. */
int pinna_sink_start(struct pinna_sink *sink);
void pinna_sink_stop(struct pinna_sink *sink);

/* Of a running sink: what it can take, and what it has yet to play. */
int pinna_sink_query(struct pinna_sink *sink, u32 *room_frames,
		     u32 *delay_frames);

/* Writes all of at most PINNA_CHUNK_FRAMES of Q31 stereo, or fails. */
int pinna_sink_write(struct pinna_sink *sink, const s32 *out, u32 frames);

/* The same for any length of silence that there is room for. */
int pinna_sink_write_silence(struct pinna_sink *sink, u32 frames);

#endif
