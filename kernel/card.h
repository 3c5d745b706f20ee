/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * A card, and what its parts offer each other. Locks nest in this order:
 *
 *	upload_lock -> loader_lock -> clock_lock -> audio_lock -> a substream's lock
 */
#ifndef PINNA_CARD_H
#define PINNA_CARD_H

#include <linux/atomic.h>
#include <linux/mutex.h>
#include <linux/rtmutex.h>
#include <linux/wait.h>
#include <linux/workqueue.h>
#include <sound/core.h>

#include "clock.h"
#include "compat.h"
#include "stream.h"

/* A card's streams are the speakers' subdevices, the feed, and the capture. */
#define PINNA_SPEAKER_STREAMS 8
#define PINNA_FEED PINNA_SPEAKER_STREAMS
#define PINNA_PLAYBACKS (PINNA_FEED + 1)
#define PINNA_CAPTURE PINNA_PLAYBACKS
#define PINNA_STREAMS (PINNA_PLAYBACKS + 1)

/**
 * struct pinna_upload - a filter as it came from userspace
 * @filter: its shape and taps, which this owns; all zero if there is none
 * @tap_sum: see pinna_filter_tap_sum(); kept, so that an update need not add all up
 * @cookie: the uploader's mark
 * @name: for the status
 * @updates: that its taps have had
 * @pose: of the last of them
 */
struct pinna_upload {
	struct pinna_filter filter;
	u64 tap_sum[PINNA_EARS];
	u64 cookie;
	char name[PINNA_NAME_BYTES];
	u64 updates;
	struct pinna_pose pose;
};

/**
 * struct pinna_mixer - the values of the level controls
 * @master: the volume of each ear
 * @unmuted: the switch of each ear
 * @speaker: the volume of each speaker slot
 * @dialogue: added to the centre's
 * @compressing: the compressor's switch
 */
struct pinna_mixer {
	u8 master[PINNA_EARS];
	u8 unmuted[PINNA_EARS];
	u8 speaker[PINNA_SLOT_SPEAKERS];
	u8 dialogue;
	u8 compressing;
};

/**
 * struct pinna_meter - the clock's count, and the time that the DSP takes
 * @frames: that the clock has run
 * @window_frames: of those, since @load_ppm was last worked out
 * @window_ns: the time that they took
 * @load_ppm: see &struct pinna_status
 * @peak_load_ppm: likewise
 */
struct pinna_meter {
	u64 frames;
	u32 window_frames;
	u64 window_ns;
	u32 load_ppm;
	u32 peak_load_ppm;
};

/**
 * struct pinna_route_state - the direct route
 * @sink: the hardware, or NULL
 * @running: it is the card's clock
 * @status: see &struct pinna_status
 * @trouble: the error that calls for a new start, or 0
 * @failures: failed starts and stalls since the hardware last moved
 * @room_frames: what it could take at @looked, less what it has been given since
 * @silent_frames: given to it since the last sound
 * @looked: when it was last asked
 * @moved: when it was last seen to have played
 *
 * The clock lock protects it. The first three change only with the audio lock
 * held too, so either serves to read them.
 */
struct pinna_route_state {
	struct pinna_sink *sink;
	bool running;
	struct pinna_route_status status;
	int trouble;
	u32 failures;
	u32 room_frames;
	u32 silent_frames;
	ktime_t looked;
	ktime_t moved;
};

/**
 * struct pinna_card - one listener's card
 * @card: ALSA's side of it
 * @isa: the instruction set of its engines
 * @thread: does all the DSP
 * @wait: where @thread sleeps
 * @kicked: a stream has started or stopped since @thread last looked
 * @xruns: of all streams
 * @litter_work: frees what the engine is done with
 * @upload_lock: lets one upload in at a time, which caps the memory in use
 * @loader_lock: protects the engine's loader side
 * @clock_lock: protects @clock and @route; @thread holds it through a round
 * @clock: the pace
 * @route: the hardware that it plays into
 * @audio_lock: protects the engine's audio side and all below; lends its holder the
 *	priority of @thread
 * @engine: replaced only with @loader_lock held too
 * @upload: the loaded filter; likewise
 * @surround: whether to play it, or else the downmix; likewise
 * @loads: filters accepted
 * @limited_frames: by engines before this one
 * @latency_frames: of @engine; may be read without the lock
 * @sounding: @engine has run since it was last reset
 * @dither: of the capture stream
 * @mixer: the levels
 * @meter: the counters
 * @streams: the subdevices
 * @out: the output of one step, Q31; only @thread touches it
 */
struct pinna_card {
	struct snd_card *card;
	const struct pinna_isa *isa;
	struct task_struct *thread;
	wait_queue_head_t wait;
	atomic_t kicked;
	atomic64_t xruns;
	struct work_struct litter_work;

	struct mutex upload_lock; /* one upload at a time */
	struct mutex loader_lock; /* the engine's loader side */
	struct mutex clock_lock; /* the two below */
	struct pinna_clock clock;
	struct pinna_route_state route;

	struct rt_mutex audio_lock;
	struct pinna_engine *engine;
	struct pinna_upload upload;
	bool surround;
	u64 loads;
	u64 limited_frames;
	u32 latency_frames;
	bool sounding;
	struct pinna_dither dither;
	struct pinna_mixer mixer;
	struct pinna_meter meter;
	struct pinna_stream streams[PINNA_STREAMS];
	s32 out[PINNA_CHUNK_FRAMES * PINNA_EARS];
};

/* card.c */
int pinna_card_create(struct device *dev, int index, const char *id, u32 rate,
		      const struct pinna_isa *isa);
struct pinna_card *pinna_card_from(struct snd_card *card);

/* pcm.c */
int pinna_pcm_create(struct pinna_card *pinna);
bool pinna_pcm_rate_is_valid(u32 rate);
bool pinna_pcm_format_is_valid(snd_pcm_format_t format);
enum pinna_format pinna_pcm_format(snd_pcm_format_t format);

/* chmap.c; the reset needs the audio lock */
int pinna_chmap_create(struct pinna_card *pinna, struct snd_pcm *pcm);
void pinna_chmap_reset(struct pinna_stream *stream, u32 channels);

/* mixer.c; applying the levels to the engine needs the audio lock */
int pinna_mixer_create(struct pinna_card *pinna);
void pinna_mixer_apply(struct pinna_card *pinna);

/* status.c; fills in all of a zeroed @status but its size */
void pinna_status_fill(struct pinna_card *pinna, struct pinna_status *status);

/* hwdep.c */
int pinna_hwdep_create(struct pinna_card *pinna);

/* thread.c; a kick may come from any context */
int pinna_thread_start(struct pinna_card *pinna);
void pinna_thread_stop(struct pinna_card *pinna);
void pinna_thread_kick(struct pinna_card *pinna);

/* route.c; the first two need the clock lock, and the others take it */
bool pinna_route_is_needed(const struct pinna_card *pinna, bool playing);
void pinna_route_check(struct pinna_card *pinna);
int pinna_route_set(struct pinna_card *pinna, int fd);
void pinna_route_clear(struct pinna_card *pinna);

/* loader.c; all but the first take their own locks */
void pinna_loader_follow(struct pinna_card *pinna);
int pinna_loader_init(struct pinna_card *pinna);
void pinna_loader_exit(struct pinna_card *pinna);
int pinna_loader_load(struct pinna_card *pinna, struct pinna_upload *upload,
		      u32 rate);
int pinna_loader_update(struct pinna_card *pinna,
			const struct pinna_update *update, const s32 *data);
int pinna_loader_unload(struct pinna_card *pinna);
int pinna_loader_set_surround(struct pinna_card *pinna, bool on);
int pinna_loader_set_rate(struct pinna_card *pinna, u32 rate);

#endif
