/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * A card, and what its parts offer each other. Locks nest in this order:
 *
 *	upload_lock -> loader_lock -> clock_lock -> audio_lock -> a substream's lock
 *	                 step_lock -> clock_lock
 */
#ifndef PINNA_CARD_H
#define PINNA_CARD_H

#include <linux/atomic.h>
#include <linux/mutex.h>
#include <linux/rtmutex.h>
#include <linux/wait.h>
#include <linux/workqueue.h>
#include <sound/control.h>
#include <sound/core.h>

#include "budget.h"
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
 * @attach_flags: what the attached program has asked for; a direct route overrides them
 */
struct pinna_mixer {
	u8 master[PINNA_EARS];
	u8 unmuted[PINNA_EARS];
	u8 speaker[PINNA_SLOT_SPEAKERS];
	u8 dialogue;
	u8 compressing;
	u32 attach_flags;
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
 * enum pinna_route_phase - what a route's hardware is doing
 * @PINNA_ROUTE_IDLE: it is stopped, and nothing needs it
 * @PINNA_ROUTE_WAITING: it is needed, but is resuming or has just failed
 * @PINNA_ROUTE_ON_TRIAL: started on silence after a failure, it has yet to move
 * @PINNA_ROUTE_RUNNING: it is the card's clock
 */
enum pinna_route_phase {
	PINNA_ROUTE_IDLE,
	PINNA_ROUTE_WAITING,
	PINNA_ROUTE_ON_TRIAL,
	PINNA_ROUTE_RUNNING,
};

/**
 * struct pinna_route_state - the direct route
 * @sink: the hardware, or NULL
 * @phase: what it is doing
 * @status: see &struct pinna_status
 * @trouble: the error that calls for a new start, or 0
 * @starts: tried since it last paced the card
 * @room_frames: what it could take at @looked, less what it has been given since
 * @delay_frames: what it had yet to play at @looked
 * @silent_frames: given to it since the last sound
 * @looked: when it was last asked
 * @moved: when it was last started, or seen to have played
 * @next_try: when to turn to it again, while it is waited for or on trial
 *
 * The clock lock protects it. The first three change only with the audio lock
 * held too, so either serves to read them.
 */
struct pinna_route_state {
	struct pinna_sink *sink;
	enum pinna_route_phase phase;
	struct pinna_route_status status;
	int trouble;
	u32 starts;
	u32 room_frames;
	u32 delay_frames;
	u32 silent_frames;
	ktime_t looked;
	ktime_t moved;
	ktime_t next_try;
};

static inline bool pinna_route_is_awaited(const struct pinna_route_state *route)
{
	return route->phase == PINNA_ROUTE_WAITING ||
	       route->phase == PINNA_ROUTE_ON_TRIAL;
}

/**
 * enum pinna_caller_phase - what an attached program is doing
 * @PINNA_CALLER_IDLE: nothing, and no stream needs it
 * @PINNA_CALLER_AWAITED: streams have started, and stand still until it wakes
 * @PINNA_CALLER_STEPPING: it is the card's clock
 * @PINNA_CALLER_AWAY: it is late, or reads the capture; streams run on the timer
 */
enum pinna_caller_phase {
	PINNA_CALLER_IDLE,
	PINNA_CALLER_AWAITED,
	PINNA_CALLER_STEPPING,
	PINNA_CALLER_AWAY,
};

/**
 * struct pinna_caller - the attached program
 * @file: its open hwdep device, or NULL; only ever compared
 * @phase: what it is doing
 * @delay_frames: from the card to the ear; may be read without a lock
 * @expires: when it is no longer waited for
 * @step: its request, while a part of that is being played
 * @frames: in that part, or 0
 * @done_frames: of those
 * @bitstream: whether its first two channels are one, or its last two
 * @in: the part's input
 * @out: and its output
 *
 * The clock lock protects it, and the step lock the last two. The first three may
 * be read with READ_ONCE(), and @bitstream with the audio lock.
 */
struct pinna_caller {
	const struct file *file;
	enum pinna_caller_phase phase;
	u32 delay_frames;
	ktime_t expires;
	const struct pinna_step *step;
	u32 frames;
	u32 done_frames;
	struct pinna_bitstream bitstream[2];
	s32 in[PINNA_CHUNK_FRAMES * PINNA_MAX_STEP_CHANNELS];
	s32 out[PINNA_CHUNK_FRAMES * PINNA_EARS];
};

/**
 * struct pinna_card - one listener's card
 * @card: ALSA's side of it
 * @isa: the instruction set of its engines
 * @thread: does the DSP, unless a caller does
 * @wait: where @thread sleeps
 * @kicked: a stream has started or stopped since @thread last looked
 * @xruns: of all streams
 * @changes: the value of PINNA_CHANGES_CONTROL
 * @changes_id: that control's
 * @garbage_work: frees what the engine is done with
 * @upload_lock: lets one upload in at a time, which caps the memory in use
 * @loader_lock: protects the engine's loader side
 * @step_lock: lets one step in at a time
 * @clock_lock: protects the four below, and is held through a round
 * @clock: the pace
 * @route: the hardware that it plays into
 * @caller: the program that takes its output
 * @announced: a bit for each playback stream that was last announced as started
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
 * @out: the output of one step, Q31; only a round touches it
 */
struct pinna_card {
	struct snd_card *card;
	const struct pinna_isa *isa;
	struct task_struct *thread;
	wait_queue_head_t wait;
	atomic_t kicked;
	atomic64_t xruns;
	atomic_t changes;
	struct snd_ctl_elem_id changes_id;
	struct work_struct garbage_work;

	struct mutex upload_lock; /* one upload at a time */
	struct mutex loader_lock; /* the engine's loader side */
	struct mutex step_lock; /* one step at a time */
	struct mutex clock_lock; /* the four below */
	struct pinna_clock clock;
	struct pinna_route_state route;
	struct pinna_caller caller;
	unsigned long announced;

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
void pinna_mixer_attach(struct pinna_card *pinna, u32 flags);

/* status.c; the first fills in all of a zeroed @status but its size */
void pinna_status_fill(struct pinna_card *pinna, struct pinna_status *status);
int pinna_status_create(struct pinna_card *pinna);
void pinna_status_announce(struct pinna_card *pinna);

/* hwdep.c */
int pinna_hwdep_create(struct pinna_card *pinna);

/* round.c, with the clock lock; returns when the thread is to play the next */
ktime_t pinna_round_play(struct pinna_card *pinna, struct pinna_budget *budget);

/* caller.c; the first needs the clock lock, and returns whether it is to be the clock */
bool pinna_caller_steer(struct pinna_card *pinna, bool playing, bool recording);
int pinna_caller_attach(struct pinna_card *pinna, const struct file *file,
			const struct pinna_attach *attach);
void pinna_caller_detach(struct pinna_card *pinna, const struct file *file);
int pinna_caller_step(struct pinna_card *pinna, const struct file *file,
		      const struct pinna_step *step);

/* thread.c; a kick may come from any context */
int pinna_thread_start(struct pinna_card *pinna);
void pinna_thread_stop(struct pinna_card *pinna);
void pinna_thread_kick(struct pinna_card *pinna);

/*
 * route.c; the first needs the clock lock, and returns whether the hardware is to
 * be the clock. The others take that lock.
 */
bool pinna_route_steer(struct pinna_card *pinna, bool playing);
int pinna_route_set(struct pinna_card *pinna, int fd);
void pinna_route_clear(struct pinna_card *pinna);

/* route_clock.c, with the clock lock; an error is the reason to give the route up */
int pinna_route_clock_tend(struct pinna_card *pinna, bool playing);
void pinna_route_clock_rest(struct pinna_card *pinna);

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
