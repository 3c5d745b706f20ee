// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * A round: the frames that have fallen due are played in short steps, and the clock
 * is chosen for the next. The card's thread plays rounds, and so does a caller.
 */
#include <linux/sched.h>

#include "card.h"

/* Long periods are played in parts, so that no round is long. */
#define MIN_ROUNDS_PER_SEC 8

/* ALSA gives up a drain that has had no news for as little as 100 ms. */
#define REASSURE_MS 40

#define LOAD_WINDOWS_PER_SEC 4

#define PLAYBACK_BITS GENMASK(PINNA_PLAYBACKS - 1, 0)

/* A running route keeps the card going, as a stream does. */
#define ROUTE_BIT BIT(PINNA_STREAMS)
/* A caller that steps the card plays too. */
#define CALLER_BIT BIT(PINNA_STREAMS + 1)

/**
 * struct pinna_agenda - what the running streams need next
 * @running: a bit for each of them, and the two above
 * @ready_frames: what each of them can take
 * @step_frames: the most in one step, which no end of a period may cut
 * @wake_frames: the least that is worth a round
 * @round_frames: the most in one round, so that programs get their turn
 */
struct pinna_agenda {
	unsigned long running;
	u32 ready_frames[PINNA_STREAMS];
	u32 step_frames;
	u32 wake_frames;
	u32 round_frames;
};

static void pinna_round_survey(struct pinna_card *pinna,
			       struct pinna_agenda *agenda)
{
	u32 i;

	agenda->running =
		pinna->route.phase == PINNA_ROUTE_RUNNING ? ROUTE_BIT : 0;
	if (pinna->clock.ops == &pinna_caller_ops &&
	    pinna->caller.phase == PINNA_CALLER_STEPPING)
		agenda->running |= CALLER_BIT;
	agenda->step_frames = PINNA_CHUNK_FRAMES;
	agenda->wake_frames = pinna->clock.rate / MIN_ROUNDS_PER_SEC;
	agenda->round_frames = agenda->wake_frames + agenda->wake_frames / 4;
	if (pinna->clock.ops)
		agenda->wake_frames =
			min(agenda->wake_frames, pinna->clock.max_wake_frames);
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
		agenda->running |= BIT(i);
		agenda->ready_frames[i] = next.ready_frames;
		agenda->step_frames =
			min(agenda->step_frames, next.period_frames);
		agenda->wake_frames =
			min(agenda->wake_frames, next.wake_frames);
		agenda->round_frames =
			min(agenda->round_frames, next.wake_frames + grace);
	}
}

/*
 * The engine runs from the first frame of a stream until its tail has been
 * heard. Resetting it then gives the next stream the same bits as a file gets.
 */
static void pinna_round_settle(struct pinna_card *pinna, unsigned long running)
{
	if (running & (PLAYBACK_BITS | CALLER_BIT)) {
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

static void pinna_round_step(struct pinna_card *pinna,
			     const struct pinna_agenda *agenda, u32 frames)
{
	struct pinna_stream *streams = pinna->streams;
	u32 i;

	pinna_round_settle(pinna, agenda->running);
	for_each_set_bit(i, &agenda->running, PINNA_PLAYBACKS)
		pinna_stream_play(&streams[i],
				  min(frames, agenda->ready_frames[i]));
	if (pinna->clock.ops->supply)
		pinna->clock.ops->supply(&pinna->clock, frames);
	if (pinna->sounding)
		pinna_engine_run(pinna->engine, pinna->out, frames);
	else
		memset(pinna->out, 0, sizeof(pinna->out));
	if (agenda->running & BIT(PINNA_CAPTURE))
		pinna_stream_record(&streams[PINNA_CAPTURE], pinna->out,
				    frames);

	pinna->clock.ops->advance(&pinna->clock, frames);
	for_each_set_bit(i, &agenda->running, PINNA_STREAMS)
		pinna_stream_advance(&streams[i], frames,
				     frames > agenda->ready_frames[i]);
}

static void pinna_round_meter(struct pinna_card *pinna, u32 frames, u64 ns)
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

/* Called with the audio lock held, which it lets go of between steps. */
static void pinna_round_play_due(struct pinna_card *pinna,
				 struct pinna_agenda *agenda, u32 due_frames,
				 struct pinna_budget *budget)
{
	struct pinna_clock *clock = &pinna->clock;
	u32 left = min(due_frames, agenda->round_frames);

	while (left && agenda->running) {
		u32 frames = min(left, agenda->step_frames);
		ktime_t start = ktime_get();
		u64 busy_ns;

		pinna_round_step(pinna, agenda, frames);
		rt_mutex_unlock(&pinna->audio_lock);
		if (clock->ops->deliver)
			clock->ops->deliver(clock, pinna->out, frames);
		busy_ns = ktime_to_ns(ktime_sub(ktime_get(), start));
		if (budget)
			pinna_budget_keep(budget);
		rt_mutex_lock(&pinna->audio_lock);

		pinna_round_meter(pinna, frames, busy_ns);
		pinna_round_survey(pinna, agenda);
		left -= frames;
	}
}

/* Streams stand still while a caller or a route wakes, and lag after a stall. */
static void pinna_round_reassure(struct pinna_card *pinna,
				 unsigned long running)
{
	u32 i;

	for_each_set_bit(i, &running, PINNA_PLAYBACKS)
		pinna_stream_reassure(&pinna->streams[i]);
}

/*
 * A bit for each stream that runs or waits to. Once one has been found, another
 * look finds all that were started before it or are linked to it.
 */
static unsigned long pinna_round_wanted(struct pinna_card *pinna)
{
	unsigned long wanted = 0, before;
	u32 i;

	do {
		before = wanted;
		for_each_clear_bit(i, &before, PINNA_STREAMS)
			if (pinna_stream_is_wanted(&pinna->streams[i]))
				wanted |= BIT(i);
	} while (wanted != before);
	return wanted;
}

static void pinna_round_choose_clock(struct pinna_card *pinna,
				     unsigned long running,
				     unsigned long wanted)
{
	const struct pinna_clock_ops *ops = wanted ? &pinna_timer_ops : NULL;

	if (pinna_caller_steer(pinna, wanted & PLAYBACK_BITS,
			       wanted & BIT(PINNA_CAPTURE)))
		ops = &pinna_caller_ops;
	if (pinna_route_steer(pinna, wanted & PLAYBACK_BITS))
		ops = &pinna_route_ops;
	if (ops != pinna->clock.ops || !running)
		pinna_clock_switch(&pinna->clock, ops);
}

/* New streams join between rounds, so that they owe nothing for the time before. */
static void pinna_round_admit(struct pinna_card *pinna,
			      struct pinna_agenda *agenda, unsigned long wanted)
{
	u32 i;

	for_each_set_bit(i, &wanted, PINNA_STREAMS)
		pinna_stream_admit(&pinna->streams[i]);
	pinna_round_survey(pinna, agenda);
	if (agenda->running)
		return;
	pinna_round_settle(pinna, 0);
	pinna->meter.load_ppm = 0;
}

/*
 * After a stall the card catches up at 5/4 of its speed. All at once, it would
 * empty a buffer whose program has had no chance to fill it.
 */
static ktime_t pinna_round_deadline(struct pinna_card *pinna, ktime_t start,
				    u32 frames)
{
	struct pinna_clock *clock = &pinna->clock;
	u64 soonest_ns =
		div_u64((u64)frames * (NSEC_PER_SEC / 5 * 4), clock->rate);

	return max_t(ktime_t, clock->ops->deadline(clock, frames),
		     ktime_add_ns(start, soonest_ns));
}

/* A caller has no @budget: its time is its own. */
ktime_t pinna_round_play(struct pinna_card *pinna, struct pinna_budget *budget)
{
	struct pinna_clock *clock = &pinna->clock;
	ktime_t start = ktime_get();
	u32 due_frames = clock->ops ? clock->ops->due(clock) : 0;
	struct pinna_agenda agenda;
	unsigned long wanted;
	ktime_t deadline;

	rt_mutex_lock(&pinna->audio_lock);
	pinna_round_survey(pinna, &agenda);
	pinna_round_reassure(pinna, agenda.running);
	pinna_round_play_due(pinna, &agenda, due_frames, budget);
	pinna_round_settle(pinna, agenda.running);
	rt_mutex_unlock(&pinna->audio_lock);

	wanted = pinna_round_wanted(pinna);
	pinna_round_choose_clock(pinna, agenda.running, wanted);

	rt_mutex_lock(&pinna->audio_lock);
	pinna_round_admit(pinna, &agenda, wanted);
	pinna_loader_follow(pinna);
	rt_mutex_unlock(&pinna->audio_lock);
	if ((wanted & PLAYBACK_BITS) != pinna->announced) {
		pinna->announced = wanted & PLAYBACK_BITS;
		pinna_status_announce(pinna);
	}
	/* With no stream to take care of, a caller may be as late as it likes. */
	if (!(agenda.running & ~CALLER_BIT))
		return KTIME_MAX;
	deadline = pinna_round_deadline(pinna, start, agenda.wake_frames);
	if (pinna_route_is_awaited(&pinna->route))
		deadline = min(deadline, pinna->route.next_try);
	else if (clock->ops != &pinna_caller_ops)
		return deadline;
	return min(deadline, ktime_add_ms(start, REASSURE_MS));
}
