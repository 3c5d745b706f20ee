// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * A route's hardware as the card's clock: starting it, feeding it and waiting for it.
 *
 * The hardware starts on a buffer full of silence, and a frame is due whenever it
 * has room for one. So the latency is that buffer, always, and programs are asked
 * for sound at an even pace however small their own buffers are.
 *
 * While it cannot play, the card runs on its timer and the sound is dropped. A
 * program that was held up instead would time out, or lag when the wait was over.
 */
#include "card.h"
#include "sink.h"

/* The buffer is topped up each time that this part of it has been played. */
#define TOP_UPS_PER_BUFFER 4

/* A pointer that moves in jumps is not watched more closely than this. */
#define MIN_SLEEP_US 500

/* Silence before the hardware is stopped, so that it runs on between tracks. */
#define LINGER_MS 500

/* A pointer that stands for this long, and two periods, will not move again. */
#define STALL_MS 200

/* The pause after a failed start doubles, between these. */
#define MIN_PAUSE_MS 10
#define MAX_PAUSE_MS 500

/* Starts in a row before the route is given up; their pauses make ten seconds. */
#define MAX_STARTS 26

static struct pinna_card *clock_card(struct pinna_clock *clock)
{
	return container_of(clock, struct pinna_card, clock);
}

static s64 pinna_route_ns(const struct pinna_route_state *route, s64 frames)
{
	return div_s64(frames * NSEC_PER_SEC, route->sink->setup.rate);
}

static u32 pinna_route_top_up_frames(const struct pinna_route_state *route)
{
	const struct pinna_sink_setup *setup = &route->sink->setup;

	return max(setup->buffer_frames / TOP_UPS_PER_BUFFER,
		   setup->rate / PINNA_MAX_PERIODS_PER_SEC);
}

static int pinna_route_query(struct pinna_route_state *route)
{
	int err = pinna_sink_query(route->sink, &route->room_frames,
				   &route->delay_frames);

	route->looked = ktime_get();
	return err;
}

/* Returns 1 if the hardware has played since the last look, 0 if not, or an error. */
static int pinna_route_look(struct pinna_route_state *route)
{
	s64 patience_ns =
		STALL_MS * NSEC_PER_MSEC +
		pinna_route_ns(route, 2 * route->sink->setup.period_frames);
	u32 room_before = route->room_frames;
	int err = pinna_route_query(route);

	if (err)
		return err;
	if (route->room_frames > room_before) {
		route->moved = route->looked;
		return 1;
	}
	if (ktime_after(route->looked, ktime_add_ns(route->moved, patience_ns)))
		return -ETIMEDOUT;
	return 0;
}

static void pinna_route_stamp(struct pinna_clock *clock)
{
	struct pinna_route_state *route = &clock_card(clock)->route;

	clock->stamp = ktime_add_ns(route->looked,
				    pinna_route_ns(route, route->delay_frames));
}

static void pinna_route_start(struct pinna_clock *clock)
{
	clock->max_wake_frames =
		pinna_route_top_up_frames(&clock_card(clock)->route);
	pinna_route_stamp(clock);
}

static u32 pinna_route_due(struct pinna_clock *clock)
{
	struct pinna_route_state *route = &clock_card(clock)->route;
	int played = pinna_route_look(route);

	if (played < 0) {
		route->trouble = played;
		return 0;
	}
	if (played)
		route->starts = 0;
	pinna_route_stamp(clock);
	return route->room_frames;
}

static void pinna_route_advance(struct pinna_clock *clock, u32 frames)
{
	struct pinna_card *pinna = clock_card(clock);
	struct pinna_route_state *route = &pinna->route;

	route->room_frames -= frames;
	route->silent_frames = pinna->sounding ? 0 :
						 route->silent_frames + frames;
	clock->stamp =
		ktime_add_ns(clock->stamp, pinna_route_ns(route, frames));
}

static void pinna_route_deliver(struct pinna_clock *clock, const s32 *out,
				u32 frames)
{
	struct pinna_route_state *route = &clock_card(clock)->route;

	if (!route->trouble)
		route->trouble = pinna_sink_write(route->sink, out, frames);
}

static ktime_t pinna_route_deadline(struct pinna_clock *clock, u32 frames)
{
	struct pinna_route_state *route = &clock_card(clock)->route;

	if (frames <= route->room_frames)
		return route->looked;
	return ktime_add_ns(
		route->looked,
		max_t(s64, pinna_route_ns(route, frames - route->room_frames),
		      MIN_SLEEP_US * NSEC_PER_USEC));
}

const struct pinna_clock_ops pinna_route_ops = {
	.start = pinna_route_start,
	.due = pinna_route_due,
	.advance = pinna_route_advance,
	.deliver = pinna_route_deliver,
	.deadline = pinna_route_deadline,
};

static void pinna_route_enter(struct pinna_card *pinna,
			      enum pinna_route_phase phase)
{
	rt_mutex_lock(&pinna->audio_lock);
	pinna->route.phase = phase;
	rt_mutex_unlock(&pinna->audio_lock);
}

static void pinna_route_wait(struct pinna_card *pinna, u32 pause_ms)
{
	pinna->route.next_try = ktime_add_ms(ktime_get(), pause_ms);
	pinna_route_enter(pinna, PINNA_ROUTE_WAITING);
}

/*
 * USB takes up to 18 ms out of the buffer as it starts. That room stands for no
 * time, so it is filled at once, and with silence: programs may not have so much.
 */
static int pinna_route_prime(struct pinna_route_state *route)
{
	int err = pinna_route_query(route);

	if (err)
		return err;
	err = pinna_sink_write_silence(route->sink, route->room_frames);
	route->delay_frames += route->room_frames;
	route->room_frames = 0;
	route->moved = route->looked;
	return err;
}

/* After a start that came to nothing. Returns any reason to give up. */
static int pinna_route_back_off(struct pinna_card *pinna, int trouble)
{
	struct pinna_route_state *route = &pinna->route;

	if (trouble == -EBADFD)
		return -EBADFD;
	if (route->starts >= MAX_STARTS)
		return -EIO;
	pinna_sink_stop(route->sink);
	pinna_route_wait(pinna, min(MIN_PAUSE_MS << (route->starts - 1),
				    MAX_PAUSE_MS));
	return 0;
}

/* Watched as closely as a clock, and no less than a pause. */
static void pinna_route_plan_look(struct pinna_route_state *route)
{
	s64 ns = pinna_route_ns(route, pinna_route_top_up_frames(route));

	route->next_try = ktime_add_ns(
		route->looked, min_t(s64, ns, MIN_PAUSE_MS * NSEC_PER_MSEC));
}

/* Only a first start is trusted, so that a program's first frames are heard. */
static int pinna_route_try(struct pinna_card *pinna)
{
	struct pinna_route_state *route = &pinna->route;
	int err;

	if (pinna_sink_is_asleep(route->sink)) {
		route->starts = 0;
		pinna_route_wait(pinna, MIN_PAUSE_MS);
		return 0;
	}
	route->starts++;
	err = pinna_sink_start(route->sink) ?: pinna_route_prime(route);
	if (err)
		return pinna_route_back_off(pinna, err);
	pinna_route_plan_look(route);
	pinna_route_enter(pinna, route->starts == 1 ? PINNA_ROUTE_RUNNING :
						      PINNA_ROUTE_ON_TRIAL);
	return 0;
}

static int pinna_route_judge_trial(struct pinna_card *pinna)
{
	struct pinna_route_state *route = &pinna->route;
	int played = pinna_route_look(route);
	int err = played > 0 ? pinna_route_prime(route) : played;

	if (err)
		return pinna_route_back_off(pinna, err);
	if (played)
		pinna_route_enter(pinna, PINNA_ROUTE_RUNNING);
	else
		pinna_route_plan_look(route);
	return 0;
}

static int pinna_route_recover(struct pinna_card *pinna)
{
	struct pinna_route_state *route = &pinna->route;
	int trouble = route->trouble;

	route->trouble = 0;
	if (trouble == -EBADFD || trouble == -ENODEV)
		return trouble;
	if (trouble != -ESTRPIPE) {
		rt_mutex_lock(&pinna->audio_lock);
		route->status.xruns++;
		rt_mutex_unlock(&pinna->audio_lock);
	}
	/* A stall has held programs up once; the next start must not do so again. */
	if (trouble == -ETIMEDOUT && !route->starts)
		route->starts = 1;
	return route->starts ? pinna_route_back_off(pinna, trouble) :
			       pinna_route_try(pinna);
}

static int pinna_route_pursue(struct pinna_card *pinna)
{
	struct pinna_route_state *route = &pinna->route;

	switch (route->phase) {
	case PINNA_ROUTE_IDLE:
		return pinna_route_try(pinna);
	case PINNA_ROUTE_WAITING:
		return ktime_before(ktime_get(), route->next_try) ?
			       0 :
			       pinna_route_try(pinna);
	case PINNA_ROUTE_ON_TRIAL:
		return pinna_route_judge_trial(pinna);
	case PINNA_ROUTE_RUNNING:
		break;
	}
	return route->trouble ? pinna_route_recover(pinna) : 0;
}

/* The hardware is needed from a program's start until all has been heard. */
static bool pinna_route_is_needed(const struct pinna_route_state *route,
				  bool playing)
{
	const struct pinna_sink_setup *setup = &route->sink->setup;
	u32 linger_frames = setup->rate * LINGER_MS / MSEC_PER_SEC;

	return playing ||
	       (route->phase == PINNA_ROUTE_RUNNING &&
		route->silent_frames < setup->buffer_frames + linger_frames);
}

void pinna_route_clock_rest(struct pinna_card *pinna)
{
	struct pinna_route_state *route = &pinna->route;

	if (route->phase == PINNA_ROUTE_IDLE)
		return;
	pinna_sink_stop(route->sink);
	pinna_route_enter(pinna, PINNA_ROUTE_IDLE);
	route->trouble = 0;
	route->starts = 0;
	route->silent_frames = 0;
}

int pinna_route_clock_tend(struct pinna_card *pinna, bool playing)
{
	struct pinna_route_state *route = &pinna->route;
	int err = 0;

	if (pinna_sink_is_gone(route->sink))
		return -ENODEV;
	if (pinna_route_is_needed(route, playing))
		err = pinna_route_pursue(pinna);
	/* Asked again: a tail is not worth waiting for. */
	if (!pinna_route_is_needed(route, playing))
		pinna_route_clock_rest(pinna);
	return err;
}
