/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * Abuse of the cards Pinna and Second, in a guest. Most calls may fail; what counts
 * is that the kernel reports nothing, and that no sound passes the ceiling.
 */
#ifndef PINNA_STRESS_H
#define PINNA_STRESS_H

#include "../selftests/guest.h"

#define DRIVER "/sys/bus/platform/drivers/snd_pinna/"
#define DEVICE "snd_pinna.0"

/* PCM ioctls of <sound/asound.h>, which clashes with alsa-lib. */
#define HW_FREE _IO('A', 0x12)
#define DRAIN _IO('A', 0x44)
#define FORWARD _IOW('A', 0x49, snd_pcm_uframes_t)

/* The limiter's -1 dBFS. */
#define CEILING (0.8913 * FULL_SCALE)

/* How a worker that has heard too loud a sample exits. */
#define EXIT_TOO_LOUD 99

/* From 0 to under @limit, by the seed of srandom(). */
static inline long below(long limit)
{
	return random() % limit;
}

#define PICK(...)                             \
	((const long[]){ __VA_ARGS__ }[below( \
		sizeof((const long[]){ __VA_ARGS__ }) / sizeof(long))])

static inline const char *any_card(void)
{
	return below(4) ? "hw:Pinna" : "hw:Second";
}

/* A stream of any shape, prepared; or NULL. */
snd_pcm_t *stream_open_any(const char *device, snd_pcm_stream_t direction,
			   unsigned int rate);

/* Each is one short life of a program. */
void abuse_player(void);
void abuse_recorder(void);
void abuse_controls(void);
void abuse_ioctls(void);
void abuse_caller(void);

/*
 * One ioctl that is right, or nearly. One in @route_odds is a route, which is slow to set
 * up. Returns whether it was accepted.
 */
bool request_any(int hwdep, long route_odds);

/* Fails if the real-time thread can be made to take more than its share. */
void hog_the_thread(long seconds);

/* Starts a stream while its buffer is being freed, @count times. */
void race_start_and_free(long count);

/* These fail every @step-th allocation in turn: of open and the ioctls, and of probe. */
void faults_in_use(long step);
void faults_in_probe(long step);

#endif
