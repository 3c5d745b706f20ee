/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * What the selftests share. Buffers are long enough to hold a whole test, so
 * that nothing depends on how promptly an emulated CPU runs it.
 */
#ifndef PINNA_SELFTESTS_GUEST_H
#define PINNA_SELFTESTS_GUEST_H

#include <alsa/asoundlib.h>
#include <stdbool.h>
#include <stdint.h>

#include <pinna.h>

#define RATE 48000L
#define PERIOD 4096L
#define RING (64 * PERIOD)
#define FULL_SCALE 2147483648.0

/* With 24 bits of fraction, a tap of 1. */
#define UNITY (1 << 24)

/* Fails the test if a call that only sets the scene returns an error. */
#define MUST(call) guest_must(call, #call, __FILE__, __LINE__)
long guest_must(long result, const char *call, const char *file, int line);

int sysfs_write(const char *path, const char *text);
void machine_suspend(void);

struct frame {
	int32_t ear[PINNA_EARS];
};

/**
 * struct take - a recording
 * @frames: all of it
 * @count: its length
 * @onset: the first frame that is not silent, or @count
 * @end: one past the last such frame, or @count
 */
struct take {
	struct frame *frames;
	long count;
	long onset;
	long end;
};

/* The card that all calls below address; at first the one called Pinna. */
void card_select(const char *id);
const char *card_device(void);

/* Puts the card in its first state, but with a filter that passes stereo. */
void card_reset(void);
int card_number(void);
pid_t card_thread(void);
int card_hwdep(int flags);
int card_ioctl(unsigned long request, void *arg);
struct pinna_status card_status(void);
void card_wait_frames(long frames);
void card_wait_flag(unsigned int flag, bool set);

/* A silent filter whose inputs are the first slots; never freed. */
struct pinna_load filter_new(int inputs, int taps);
int32_t *filter_path(const struct pinna_load *load, int input, int ear);
struct pinna_load filter_stereo(int taps);
void filter_load(struct pinna_load *load);

/* A stereo control takes both values, and any other the first. */
int control_set(const char *name, long left, long right);
long control_get(const char *name);
void control_set_db(const char *name, long left_db, long right_db);

/* S32_LE, prepared, and started only by snd_pcm_start() or a drain. */
snd_pcm_t *pcm_open(snd_pcm_stream_t stream, int channels, long period,
		    long ring);
snd_pcm_t *player_open(int channels);
void player_never_stop(snd_pcm_t *pcm);
void player_drain(snd_pcm_t *pcm);
long pcm_delay(snd_pcm_t *pcm);

/* The time, in frames at the nominal rate. */
long now_frames(void);
void pcm_wait_state(snd_pcm_t *pcm, snd_pcm_state_t state);

/* Stereo in which every frame tells its place, and none is silent. */
int32_t count_sample(long frame);
void player_count(snd_pcm_t *pcm, long first, long frames);

snd_pcm_t *recorder_start(void);

/* Waits for a tail of @tail_frames, and closes the recorder. */
struct take recorder_finish(snd_pcm_t *pcm, long tail_frames);

/* Plays @frames of one value for each channel, and returns the middle frame. */
struct frame play_steady(snd_pcm_t *pcm, const int32_t *values, int channels);

/* Whether two samples differ by no more than the engine's rounding. */
bool sample_near(long a, long b);

/* For how long the left ear, from @at, follows the count from @first. */
long take_counts(const struct take *take, long at, long first);

/* Interleaved, in four periods; returns alsa-lib's answer. */
int hardware_configure(snd_pcm_t *pcm, snd_pcm_format_t format, int channels,
		       long rate, long buffer);
int hardware_fd(snd_pcm_t *pcm);
int route_to(int fd);

/* Resets the card, and sends a count through it. */
bool card_plays_every_frame(void);

#endif
