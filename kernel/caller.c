// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * A program as the card's clock. Each step runs the engine in the caller's own thread,
 * so that a sound server gets a cycle's output within that cycle.
 */
#include <linux/sched/signal.h>
#include <linux/uaccess.h>

#include "card.h"

/* How long a stream stands still for a caller that has yet to wake. */
#define WAKE_MS 1000

/* A caller that is late by this and two of its steps has stalled. */
#define STALL_MS 200

static struct pinna_caller *clock_caller(struct pinna_clock *clock)
{
	return &container_of(clock, struct pinna_card, clock)->caller;
}

static u64 pinna_caller_ns(const struct pinna_clock *clock, u32 frames)
{
	return div_u64((u64)frames * NSEC_PER_SEC, clock->rate);
}

static void pinna_caller_start(struct pinna_clock *clock)
{
	clock->stamp = ktime_get();
	clock->max_wake_frames = U32_MAX;
}

/* Nothing, unless it is the caller who asks. */
static u32 pinna_caller_due(struct pinna_clock *clock)
{
	return clock_caller(clock)->frames - clock_caller(clock)->done_frames;
}

/* A sound server has stereo programs either in the front pair or after the speakers. */
static void pinna_caller_supply(struct pinna_clock *clock, u32 frames)
{
	struct pinna_card *pinna =
		container_of(clock, struct pinna_card, clock);
	struct pinna_caller *caller = &pinna->caller;
	u32 channels = caller->step->channels, playable = frames, i;
	const s32 *in = caller->in + caller->done_frames * channels;

	for (i = 0; channels >= 2 && i < ARRAY_SIZE(caller->bitstream); i++)
		playable = min(playable,
			       pinna_bitstream_scan(&caller->bitstream[i],
						    in + i * (channels - 2),
						    PINNA_FORMAT_BUS, channels,
						    frames));
	pinna_engine_mix(pinna->engine, caller->step->slot, channels,
			 PINNA_FORMAT_BUS, in, 0, playable);
}

static void pinna_caller_advance(struct pinna_clock *clock, u32 frames)
{
	clock->stamp =
		ktime_add_ns(clock->stamp, pinna_caller_ns(clock, frames));
}

static void pinna_caller_deliver(struct pinna_clock *clock, const s32 *out,
				 u32 frames)
{
	struct pinna_caller *caller = clock_caller(clock);

	memcpy(caller->out + caller->done_frames * PINNA_EARS, out,
	       frames * PINNA_EARS * sizeof(*out));
	caller->done_frames += frames;
}

/* The thread only has to notice a caller that does not come. */
static ktime_t pinna_caller_deadline(struct pinna_clock *clock, u32 frames)
{
	return clock_caller(clock)->expires;
}

const struct pinna_clock_ops pinna_caller_ops = {
	.start = pinna_caller_start,
	.due = pinna_caller_due,
	.supply = pinna_caller_supply,
	.advance = pinna_caller_advance,
	.deliver = pinna_caller_deliver,
	.deadline = pinna_caller_deadline,
};

bool pinna_caller_steer(struct pinna_card *pinna, bool playing, bool recording)
{
	struct pinna_caller *caller = &pinna->caller;
	enum pinna_caller_phase phase = caller->phase;
	ktime_t now = ktime_get();

	/* Once begun, a step is finished, however long that takes. */
	if (caller->step)
		return true;
	if (phase == PINNA_CALLER_IDLE && caller->file) {
		phase = PINNA_CALLER_AWAITED;
		caller->expires = ktime_add_ms(now, WAKE_MS);
	}
	if (!caller->file || pinna->route.sink ||
	    !ktime_before(now, caller->expires) ||
	    (phase == PINNA_CALLER_AWAITED && recording))
		phase = PINNA_CALLER_AWAY;
	if (phase != PINNA_CALLER_STEPPING && !playing)
		phase = PINNA_CALLER_IDLE;
	WRITE_ONCE(caller->phase, phase);
	return phase == PINNA_CALLER_AWAITED || phase == PINNA_CALLER_STEPPING;
}

/* A round at once, so that the engine is reset before the next step can come. */
static void pinna_caller_rest(struct pinna_card *pinna)
{
	WRITE_ONCE(pinna->caller.phase, PINNA_CALLER_IDLE);
	pinna_round_play(pinna, NULL);
	pinna_thread_kick(pinna);
}

int pinna_caller_attach(struct pinna_card *pinna, const struct file *file,
			const struct pinna_attach *attach)
{
	struct pinna_caller *caller = &pinna->caller;
	int err = 0;

	if (mutex_lock_interruptible(&pinna->clock_lock))
		return -ERESTARTSYS;
	if (caller->file && caller->file != file) {
		err = -EBUSY;
	} else {
		WRITE_ONCE(caller->file, file);
		WRITE_ONCE(caller->delay_frames, attach->delay_frames);
		pinna_mixer_attach(pinna, attach->flags);
		if (caller->phase == PINNA_CALLER_STEPPING)
			pinna_caller_rest(pinna);
	}
	mutex_unlock(&pinna->clock_lock);
	return err;
}

void pinna_caller_detach(struct pinna_card *pinna, const struct file *file)
{
	struct pinna_caller *caller = &pinna->caller;

	/* The file is being closed, so it cannot become the attached one now. */
	if (READ_ONCE(caller->file) != file)
		return;
	mutex_lock(&pinna->clock_lock);
	WRITE_ONCE(caller->file, NULL);
	WRITE_ONCE(caller->delay_frames, 0);
	pinna_mixer_attach(pinna, 0);
	mutex_unlock(&pinna->clock_lock);
	pinna_thread_kick(pinna);
}

/* Plays the @frames in the caller's buffer, which are those of @step from @first on. */
static int pinna_caller_play(struct pinna_card *pinna, const struct file *file,
			     const struct pinna_step *step, u32 first,
			     u32 frames)
{
	struct pinna_caller *caller = &pinna->caller;
	struct pinna_clock *clock = &pinna->clock;

	if (caller->file != file)
		return -EBADFD;
	if (pinna->route.sink)
		return -EBUSY;
	if (step->rate != clock->rate)
		return -ESTALE;

	if (caller->phase != PINNA_CALLER_STEPPING) {
		rt_mutex_lock(&pinna->audio_lock);
		memset(caller->bitstream, 0, sizeof(caller->bitstream));
		rt_mutex_unlock(&pinna->audio_lock);
	}
	WRITE_ONCE(caller->phase, PINNA_CALLER_STEPPING);
	WRITE_ONCE(caller->delay_frames, step->delay_frames);
	if (clock->ops != &pinna_caller_ops || !first)
		pinna_clock_switch(clock, &pinna_caller_ops);
	caller->step = step;
	caller->frames = frames;
	while (caller->done_frames < frames)
		pinna_round_play(pinna, NULL);
	caller->step = NULL;
	caller->frames = 0;
	caller->done_frames = 0;
	caller->expires =
		ktime_add_ns(ktime_add_ms(ktime_get(), STALL_MS),
			     pinna_caller_ns(clock, 2 * step->frames));
	return 0;
}

/* The caller's pages can be slow to come, so they are not touched under the clock lock. */
static int pinna_caller_exchange(struct pinna_card *pinna,
				 const struct file *file,
				 const struct pinna_step *step, u32 first)
{
	const s32 __user *in = u64_to_user_ptr(step->in);
	s32 __user *out = u64_to_user_ptr(step->out);
	u32 frames = min_t(u32, step->frames - first, PINNA_CHUNK_FRAMES);
	int err;

	if (copy_from_user(pinna->caller.in, in + first * step->channels,
			   sizeof(*in) * frames * step->channels))
		return -EFAULT;
	mutex_lock(&pinna->clock_lock);
	err = pinna_caller_play(pinna, file, step, first, frames);
	mutex_unlock(&pinna->clock_lock);
	if (!err && copy_to_user(out + first * PINNA_EARS, pinna->caller.out,
				 sizeof(*out) * frames * PINNA_EARS))
		return -EFAULT;
	return err;
}

int pinna_caller_step(struct pinna_card *pinna, const struct file *file,
		      const struct pinna_step *step)
{
	int err = 0;
	u32 first;

	/* Before the lock, which only the attached program may keep busy. */
	if (READ_ONCE(pinna->caller.file) != file)
		return -EBADFD;
	if (mutex_lock_interruptible(&pinna->step_lock))
		return -ERESTARTSYS;
	for (first = 0; !err && first < step->frames;
	     first += PINNA_CHUNK_FRAMES) {
		err = fatal_signal_pending(current) ?
			      -EINTR :
			      pinna_caller_exchange(pinna, file, step, first);
		cond_resched();
	}
	mutex_unlock(&pinna->step_lock);
	return err;
}
