// SPDX-License-Identifier: GPL-2.0-or-later
#include <time.h>

#include "base/error.h"
#include "card/duplex.h"

/* Short beside any buffer, and beside a listener's wait for Ctrl-C. */
#define NAP_MS 10

/* A device that moves nothing for this long, past its buffer, has stopped. */
#define PATIENCE_S 5

/* A side on its way; @idle_naps have passed since it last moved. */
struct transfer {
	const struct duplex_side *side;
	size_t done;
	u32 idle_naps;
};

static int check(const struct duplex_side *side, const char *action, long err)
{
	if (err == -EPIPE || err == -ESTRPIPE)
		return failure(
			EPIPE,
			"%s: lost samples; close other programs, or give a longer --buffer",
			side->port->setup.name);
	return err < 0 ? float_pcm_failure(side->port, action, (int)err) : 0;
}

static long advance(struct transfer *transfer, const char *action, long moved)
{
	if (moved <= 0)
		return check(transfer->side, action, moved);
	transfer->done += moved;
	transfer->idle_naps = 0;
	return moved;
}

/* These two return the frames moved, or a negative errno. */
static long play_some(struct transfer *transfer)
{
	const struct duplex_side *side = transfer->side;
	const float *plane[PINNA_EARS] = { 0 };
	size_t frames = FLOAT_PCM_CHUNK_FRAMES;

	if (transfer->done < side->frames) {
		frames = side->frames - transfer->done;
		for (u32 i = 0; i < PINNA_EARS; i++)
			if (side->plane[i])
				plane[i] = side->plane[i] + transfer->done;
	}
	return advance(transfer, "play",
		       float_pcm_write(side->port, side->channel, plane,
				       frames));
}

static long record_some(struct transfer *transfer)
{
	const struct duplex_side *side = transfer->side;
	float *const plane[PINNA_EARS] = { side->plane[0] + transfer->done,
					   side->plane[1] + transfer->done };

	return advance(transfer, "record",
		       float_pcm_read(side->port, side->channel, plane,
				      side->frames - transfer->done));
}

static int note_nap(struct transfer *transfer)
{
	const struct float_pcm *port = transfer->side->port;
	u64 limit_s =
		PATIENCE_S + port->params.buffer_frames / port->setup.rate;

	if (++transfer->idle_naps <= limit_s * 1000 / NAP_MS)
		return 0;
	return failure(
		ETIMEDOUT,
		"%s: has stopped; check that it is connected, or choose another device",
		port->setup.name);
}

static int start(struct transfer *out, const struct duplex_side *in)
{
	const struct float_pcm *player = out->side->port;
	int err = check(out->side, "play", snd_pcm_prepare(player->pcm));
	long moved = 1;

	if (!err && in)
		err = check(in, "record", snd_pcm_prepare(in->port->pcm));
	while (!err && moved && out->done < player->params.buffer_frames) {
		moved = play_some(out);
		err = (int)min_t(long, moved, 0);
	}
	if (!err && in)
		err = check(in, "record", snd_pcm_start(in->port->pcm));
	if (!err && snd_pcm_state(player->pcm) == SND_PCM_STATE_PREPARED)
		err = check(out->side, "play", snd_pcm_start(player->pcm));
	return err;
}

/* Without a recording, a buffer of silence pushes the sound's end out. */
static bool is_finished(const struct transfer *out, const struct transfer *in)
{
	if (in->side)
		return in->done == in->side->frames;
	return out->done >=
	       out->side->frames + out->side->port->params.buffer_frames;
}

/*
 * The buffers are long and latency does not matter, so a nap serves in place
 * of poll(), and works alike with every plugin.
 */
static int step(struct transfer *out, struct transfer *in)
{
	static const struct timespec nap = { .tv_nsec = NAP_MS * 1000000L };
	long played = play_some(out), recorded = 0;
	int err;

	if (played >= 0 && in->side)
		recorded = record_some(in);
	if (played || recorded)
		return (int)min_t(long, min_t(long, played, recorded), 0);
	nanosleep(&nap, NULL);
	err = note_nap(out);
	return err || !in->side ? err : note_nap(in);
}

int duplex_run(const struct duplex_side *out, const struct duplex_side *in,
	       const volatile sig_atomic_t *stop)
{
	struct transfer playing = { .side = out }, recording = { .side = in };
	int err = *stop ? 0 : start(&playing, in);

	while (!err && !*stop && !is_finished(&playing, &recording))
		err = step(&playing, &recording);
	snd_pcm_drop(out->port->pcm);
	if (in)
		snd_pcm_drop(in->port->pcm);
	return *stop ? failure(ECANCELED, "interrupted") : err;
}
