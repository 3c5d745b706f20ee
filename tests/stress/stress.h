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

/* One ioctl that is right, or nearly. Returns whether it was accepted. */
bool request_any(int hwdep);

/* These fail each allocation in turn: of open and upload, and of probe. */
void faults_in_use(void);
void faults_in_probe(void);

#endif
