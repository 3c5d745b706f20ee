// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The card's real-time thread. It sleeps until some stream's period ends, and
 * then plays a round: the frames that have fallen due, in short steps.
 */
#include <linux/delay.h>
#include <linux/freezer.h>
#include <linux/kthread.h>
#include <linux/sched.h>

#include "card.h"

/* Long periods are played in parts, so that no round is long. */
#define MIN_ROUNDS_PER_SEC 8

#define LOAD_WINDOWS_PER_SEC 4

/* The thread rests for a quarter of the time that it works, in naps this long. */
#define NAP_US 2000

#define PLAYBACK_BITS GENMASK(PINNA_PLAYBACKS - 1, 0)

/* A running route keeps the card going, as a stream does. */
#define ROUTE_BIT BIT(PINNA_STREAMS)

/**
 * struct pinna_plan - what the running streams need next
 * @running: a bit for each of them, and ROUTE_BIT
 * @ready_frames: what each of them can take
 * @step_frames: the most in one step, which no end of a period may cut
 * @wake_frames: the least that is worth a round
 * @round_frames: the most in one round, so that programs get their turn
 */
struct pinna_plan {
	unsigned long running;
	u32 ready_frames[PINNA_STREAMS];
	u32 step_frames;
	u32 wake_frames;
	u32 round_frames;
};

static void pinna_thread_plan(struct pinna_card *pinna, struct pinna_plan *plan)
{
	u32 i;

	plan->running = pinna->route.running ? ROUTE_BIT : 0;
	plan->step_frames = PINNA_CHUNK_FRAMES;
	plan->wake_frames = pinna->clock.rate / MIN_ROUNDS_PER_SEC;
	plan->round_frames = plan->wake_frames + plan->wake_frames / 4;
	if (pinna->clock.ops)
		plan->wake_frames =
			min(plan->wake_frames, pinna->clock.max_wake_frames);
	for (i = 0; i < PINNA_STREAMS; i++) {
		struct pinna_stream *stream = &pinna->streams[i];
		struct pinna_outlook next;
		u32 grace;

		if (!pinna_stream_look(stream, &next))
			continue;
		/* Running on a little serves periods that end close together. */
		grace = min_t(u32, stream->substream->runtime->period_size,
			      next.ready_frames) /
			4;
		plan->running |= BIT(i);
		plan->ready_frames[i] = next.ready_frames;
		plan->step_frames = min(plan->step_frames, next.period_frames);
		plan->wake_frames = min(plan->wake_frames, next.wake_frames);
		plan->round_frames =
			min(plan->round_frames, next.wake_frames + grace);
	}
}

/*
 * The engine runs from the first frame of a stream until its tail has been
 * heard. Resetting it then gives the next stream the same bits as a file gets.
 */
static void pinna_thread_settle(struct pinna_card *pinna, unsigned long running)
{
	if (running & PLAYBACK_BITS) {
		pinna->sounding = true;
		return;
	}
	if (!pinna->sounding ||
	    (running && !pinna_engine_is_quiet(pinna->engine)))
		return;
	pinna_engine_reset(pinna->engine);
	pinna->dither = (struct pinna_dither){};
	pinna->sounding = false;
}

static void pinna_thread_step(struct pinna_card *pinna,
			      const struct pinna_plan *plan, u32 frames)
{
	struct pinna_stream *streams = pinna->streams;
	u32 i;

	pinna_thread_settle(pinna, plan->running);
	for_each_set_bit(i, &plan->running, PINNA_PLAYBACKS)
		pinna_stream_play(&streams[i],
				  min(frames, plan->ready_frames[i]));
	if (pinna->sounding)
		pinna_engine_run(pinna->engine, pinna->out, frames);
	else
		memset(pinna->out, 0, sizeof(pinna->out));
	if (plan->running & BIT(PINNA_CAPTURE))
		pinna_stream_record(&streams[PINNA_CAPTURE], pinna->out,
				    frames);

	pinna->clock.ops->advance(&pinna->clock, frames);
	for_each_set_bit(i, &plan->running, PINNA_STREAMS)
		pinna_stream_advance(&streams[i], frames,
				     frames > plan->ready_frames[i]);
}

static void pinna_thread_meter(struct pinna_card *pinna, u32 frames, u64 ns)
{
	struct pinna_meter *meter = &pinna->meter;
	u64 ppm;

	meter->frames += frames;
	meter->window_frames += frames;
	meter->window_ns += ns;
	if (meter->window_frames < pinna->clock.rate / LOAD_WINDOWS_PER_SEC)
		return;
	/* Microseconds of work in a second of audio. */
	ppm = div_u64(meter->window_ns * pinna->clock.rate,
		      meter->window_frames * NSEC_PER_USEC);
	meter->load_ppm = min_t(u64, ppm, U32_MAX);
	meter->peak_load_ppm = max(meter->peak_load_ppm, meter->load_ppm);
	meter->window_frames = 0;
	meter->window_ns = 0;
}

/*
 * A filter that is too heavy for the CPU must slow the card, not the machine.
 * @rested is when the thread would have had its rest for the work done so far.
 */
static void pinna_thread_rest(ktime_t *rested, ktime_t start, u64 busy_ns)
{
	*rested = ktime_add_ns(max(*rested, start), busy_ns + busy_ns / 4);
	if (ktime_us_delta(*rested, ktime_add_ns(start, busy_ns)) < NAP_US)
		return;
	usleep_range(NAP_US, NAP_US + NAP_US / 8);
	*rested = 0;
}

/* Called with the audio lock held, which it lets go of between steps. */
static void pinna_thread_play(struct pinna_card *pinna, struct pinna_plan *plan,
			      u32 due_frames, ktime_t *rested)
{
	struct pinna_clock *clock = &pinna->clock;
	u32 left = min(due_frames, plan->round_frames);

	while (left && plan->running) {
		u32 frames = min(left, plan->step_frames);
		ktime_t start = ktime_get();
		u64 busy_ns;

		pinna_thread_step(pinna, plan, frames);
		rt_mutex_unlock(&pinna->audio_lock);
		if (clock->ops->deliver)
			clock->ops->deliver(clock, pinna->out, frames);
		busy_ns = ktime_to_ns(ktime_sub(ktime_get(), start));
		pinna_thread_rest(rested, start, busy_ns);
		cond_resched();
		rt_mutex_lock(&pinna->audio_lock);

		pinna_thread_meter(pinna, frames, busy_ns);
		pinna_thread_plan(pinna, plan);
		left -= frames;
	}
}

/* A bit for each stream that runs or waits to. */
static unsigned long pinna_thread_wanted(const struct pinna_card *pinna)
{
	unsigned long wanted = 0;
	int i;

	/* Capture is last, and so misses nothing that was started after it. */
	for (i = 0; i < PINNA_STREAMS; i++)
		if (READ_ONCE(pinna->streams[i].state) != PINNA_STREAM_STOPPED)
			wanted |= BIT(i);
	return wanted;
}

static void pinna_thread_choose_clock(struct pinna_card *pinna,
				      unsigned long running,
				      unsigned long wanted)
{
	const struct pinna_clock_ops *ops = wanted ? &pinna_timer_ops : NULL;

	pinna_route_check(pinna);
	if (pinna_route_is_needed(pinna, wanted & PLAYBACK_BITS))
		ops = &pinna_route_ops;
	if (ops != pinna->clock.ops || !running)
		pinna_clock_switch(&pinna->clock, ops);
}

/* New streams join between rounds, so that they owe nothing for the time before. */
static void pinna_thread_admit(struct pinna_card *pinna,
			       struct pinna_plan *plan, unsigned long wanted)
{
	u32 i;

	for_each_set_bit(i, &wanted, PINNA_STREAMS)
		pinna_stream_admit(&pinna->streams[i]);
	pinna_thread_plan(pinna, plan);
	if (plan->running)
		return;
	pinna_thread_settle(pinna, 0);
	pinna->meter.load_ppm = 0;
}

/*
 * After a stall the card catches up at 5/4 of its speed. All at once, it would
 * empty a buffer whose program has had no chance to fill it.
 */
static ktime_t pinna_thread_deadline(struct pinna_card *pinna, ktime_t start,
				     u32 frames)
{
	struct pinna_clock *clock = &pinna->clock;
	u64 soonest_ns =
		div_u64((u64)frames * (NSEC_PER_SEC / 5 * 4), clock->rate);

	return max_t(ktime_t, clock->ops->deadline(clock, frames),
		     ktime_add_ns(start, soonest_ns));
}

/* Called with the clock lock held. Returns when to play the next round. */
static ktime_t pinna_thread_round(struct pinna_card *pinna, ktime_t *rested)
{
	struct pinna_clock *clock = &pinna->clock;
	ktime_t start = ktime_get();
	u32 due_frames = clock->ops ? clock->ops->due(clock) : 0;
	struct pinna_plan plan;
	unsigned long wanted;

	rt_mutex_lock(&pinna->audio_lock);
	pinna_thread_plan(pinna, &plan);
	pinna_thread_play(pinna, &plan, due_frames, rested);
	pinna_thread_settle(pinna, plan.running);
	rt_mutex_unlock(&pinna->audio_lock);

	wanted = pinna_thread_wanted(pinna);
	pinna_thread_choose_clock(pinna, plan.running, wanted);

	rt_mutex_lock(&pinna->audio_lock);
	pinna_thread_admit(pinna, &plan, wanted);
	pinna_loader_follow(pinna);
	rt_mutex_unlock(&pinna->audio_lock);
	if (!plan.running)
		return KTIME_MAX;
	return pinna_thread_deadline(pinna, start, plan.wake_frames);
}

static void pinna_thread_sleep(struct pinna_card *pinna, ktime_t deadline)
{
	DEFINE_WAIT(wait);

	prepare_to_wait(&pinna->wait, &wait, TASK_IDLE | TASK_FREEZABLE);
	if (!atomic_read(&pinna->kicked) && !kthread_should_stop())
		schedule_hrtimeout(deadline == KTIME_MAX ? NULL : &deadline,
				   HRTIMER_MODE_ABS);
	finish_wait(&pinna->wait, &wait);
	/* Fully ordered, so that the round sees what any kick so far was for. */
	atomic_xchg(&pinna->kicked, 0);
}

static int pinna_thread_main(void *data)
{
	struct pinna_card *pinna = data;
	ktime_t rested = 0;

	/* A route's hardware must not be touched while it is suspended. */
	set_freezable();
	while (!kthread_freezable_should_stop(NULL)) {
		ktime_t deadline;

		mutex_lock(&pinna->clock_lock);
		deadline = pinna_thread_round(pinna, &rested);
		mutex_unlock(&pinna->clock_lock);
		pinna_thread_sleep(pinna, deadline);
	}
	return 0;
}

void pinna_thread_kick(struct pinna_card *pinna)
{
	atomic_set_release(&pinna->kicked, 1);
	wake_up(&pinna->wait);
}

int pinna_thread_start(struct pinna_card *pinna)
{
	struct task_struct *thread;

	thread = kthread_run(pinna_thread_main, pinna, "pinna/%d",
			     pinna->card->number);
	if (IS_ERR(thread))
		return PTR_ERR(thread);
	sched_set_fifo(thread);
	pinna->thread = thread;
	return 0;
}

void pinna_thread_stop(struct pinna_card *pinna)
{
	if (pinna->thread)
		kthread_stop(pinna->thread);
}
