// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The direct route: the card plays into a hardware PCM, and runs on its clock.
 *
 * The hardware starts on a buffer full of silence, and a frame is due whenever it
 * has room for one. So the latency is that buffer, always, and programs are asked
 * for sound at an even pace however small their own buffers are.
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

/* Failed starts and stalls in a row before the route is given up. */
#define MAX_FAILURES 5

/* Makes one step of looking for a loop and closing it, across all cards. */
static DEFINE_MUTEX(pinna_routing_lock);

static struct pinna_card *clock_card(struct pinna_clock *clock)
{
	return container_of(clock, struct pinna_card, clock);
}

static s64 pinna_route_ns(const struct pinna_clock *clock, s64 frames)
{
	return div_s64(frames * NSEC_PER_SEC, clock->rate);
}

static void pinna_route_set_running(struct pinna_card *pinna, bool running)
{
	rt_mutex_lock(&pinna->audio_lock);
	pinna->route.running = running;
	rt_mutex_unlock(&pinna->audio_lock);
}

static void pinna_route_restart(struct pinna_card *pinna)
{
	struct pinna_route_state *route = &pinna->route;
	u32 buffer_frames = route->sink->setup.buffer_frames;

	route->trouble = pinna_sink_start(route->sink);
	if (route->trouble)
		route->failures++;
	route->room_frames = 0;
	route->looked = ktime_get();
	route->moved = route->looked;
	pinna->clock.stamp = ktime_add_ns(
		route->looked, pinna_route_ns(&pinna->clock, buffer_frames));
}

static void pinna_route_start(struct pinna_clock *clock)
{
	struct pinna_card *pinna = clock_card(clock);
	struct pinna_route_state *route = &pinna->route;

	clock->max_wake_frames =
		max(route->sink->setup.buffer_frames / TOP_UPS_PER_BUFFER,
		    clock->rate / PINNA_MAX_PERIODS_PER_SEC);
	route->silent_frames = 0;
	route->failures = 0;
	pinna_route_restart(pinna);
	pinna_route_set_running(pinna, true);
}

static void pinna_route_stop(struct pinna_clock *clock)
{
	struct pinna_card *pinna = clock_card(clock);

	pinna_sink_stop(pinna->route.sink);
	pinna_route_set_running(pinna, false);
}

static int pinna_route_look(struct pinna_card *pinna)
{
	struct pinna_route_state *route = &pinna->route;
	struct pinna_clock *clock = &pinna->clock;
	s64 patience_ns =
		STALL_MS * NSEC_PER_MSEC +
		pinna_route_ns(clock, 2 * route->sink->setup.period_frames);
	u32 room, delay;
	int err = pinna_sink_query(route->sink, &room, &delay);

	if (err)
		return err;
	route->looked = ktime_get();
	if (room > route->room_frames) {
		route->moved = route->looked;
		route->failures = 0;
	}
	route->room_frames = room;
	clock->stamp =
		ktime_add_ns(route->looked, pinna_route_ns(clock, delay));
	if (ktime_to_ns(ktime_sub(route->looked, route->moved)) <= patience_ns)
		return 0;
	route->failures++;
	return -EIO;
}

/* 0 while a new start may help, or else the reason to give the route up. */
static int pinna_route_verdict(const struct pinna_route_state *route)
{
	if (pinna_sink_is_gone(route->sink))
		return -ENODEV;
	if (route->trouble == -EBADFD)
		return -EBADFD;
	return route->trouble && route->failures >= MAX_FAILURES ? -EIO : 0;
}

static u32 pinna_route_due(struct pinna_clock *clock)
{
	struct pinna_card *pinna = clock_card(clock);
	struct pinna_route_state *route = &pinna->route;

	if (!route->trouble)
		route->trouble = pinna_route_look(pinna);
	if (!route->trouble)
		return route->room_frames;
	if (pinna_route_verdict(route))
		return 0;
	if (route->trouble != -ESTRPIPE) {
		rt_mutex_lock(&pinna->audio_lock);
		route->status.xruns++;
		rt_mutex_unlock(&pinna->audio_lock);
	}
	pinna_route_restart(pinna);
	return 0;
}

static void pinna_route_advance(struct pinna_clock *clock, u32 frames)
{
	struct pinna_card *pinna = clock_card(clock);
	struct pinna_route_state *route = &pinna->route;

	route->room_frames -= frames;
	route->silent_frames = pinna->sounding ? 0 :
						 route->silent_frames + frames;
	clock->stamp =
		ktime_add_ns(clock->stamp, pinna_route_ns(clock, frames));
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
		max_t(s64, pinna_route_ns(clock, frames - route->room_frames),
		      MIN_SLEEP_US * NSEC_PER_USEC));
}

const struct pinna_clock_ops pinna_route_ops = {
	.start = pinna_route_start,
	.stop = pinna_route_stop,
	.due = pinna_route_due,
	.advance = pinna_route_advance,
	.deliver = pinna_route_deliver,
	.deadline = pinna_route_deadline,
};

/* Whether the card should run on the hardware: from a start until all is heard. */
bool pinna_route_is_needed(const struct pinna_card *pinna, bool playing)
{
	const struct pinna_route_state *route = &pinna->route;
	u32 linger_frames = pinna->clock.rate * LINGER_MS / MSEC_PER_SEC;

	if (!route->sink)
		return false;
	return playing ||
	       (route->running &&
		route->silent_frames <
			route->sink->setup.buffer_frames + linger_frames);
}

static struct pinna_route_status
pinna_route_describe(const struct pinna_sink *sink)
{
	return (struct pinna_route_status){
		.card = sink->substream->pcm->card->number,
		.device = sink->substream->pcm->device,
		.subdevice = sink->substream->number,
		.format = (__force u32)sink->setup.format,
		.channels = sink->setup.channels,
		.period_frames = sink->setup.period_frames,
		.buffer_frames = sink->setup.buffer_frames,
	};
}

/* The thread picks the next clock, and any streams run on by that. */
static void pinna_route_replace(struct pinna_card *pinna,
				struct pinna_sink *sink, int err)
{
	struct pinna_route_state *route = &pinna->route;

	lockdep_assert_held(&pinna->clock_lock);
	if (route->running)
		pinna_clock_switch(&pinna->clock, NULL);
	route->trouble = 0;

	rt_mutex_lock(&pinna->audio_lock);
	if (sink)
		route->status = pinna_route_describe(sink);
	route->status.error = -err;
	swap(route->sink, sink);
	rt_mutex_unlock(&pinna->audio_lock);
	pinna_sink_close(sink);
	pinna_thread_kick(pinna);
}

/* An unplugged card cannot be freed, nor its name used again, until we let go. */
void pinna_route_check(struct pinna_card *pinna)
{
	int err = pinna->route.sink ? pinna_route_verdict(&pinna->route) : 0;

	if (err)
		pinna_route_replace(pinna, NULL, err);
}

/* The number of the card that card @number plays into, or -1. */
static int pinna_route_next_card(int number)
{
	struct snd_card *card = snd_card_ref(number);
	struct pinna_card *pinna;
	int next = -1;

	if (!card)
		return next;
	pinna = pinna_card_from(card);
	if (pinna) {
		rt_mutex_lock(&pinna->audio_lock);
		if (pinna->route.sink)
			next = pinna->route.status.card;
		rt_mutex_unlock(&pinna->audio_lock);
	}
	snd_card_unref(card);
	return next;
}

/* Sound that came back would grow into a howl. */
static bool pinna_route_would_loop(struct pinna_card *pinna,
				   const struct pinna_sink *sink)
{
	int number = sink->substream->pcm->card->number;
	int hops;

	for (hops = 0; number >= 0 && hops < SNDRV_CARDS; hops++) {
		if (number == pinna->card->number)
			return true;
		number = pinna_route_next_card(number);
	}
	return false;
}

static int pinna_route_attach(struct pinna_card *pinna, struct pinna_sink *sink)
{
	int err = 0;

	if (pinna_route_would_loop(pinna, sink))
		return -ELOOP;
	if (mutex_lock_interruptible(&pinna->clock_lock))
		return -ERESTARTSYS;
	if (pinna->card->shutdown)
		err = -ENODEV;
	else if (sink->setup.rate != pinna->clock.rate)
		err = -ESTALE;
	else
		pinna_route_replace(pinna, sink, 0);
	mutex_unlock(&pinna->clock_lock);
	return err;
}

static void pinna_route_alert(void *pinna)
{
	pinna_thread_kick(pinna);
}

int pinna_route_set(struct pinna_card *pinna, int fd)
{
	struct pinna_sink *sink = pinna_sink_open(fd, pinna_route_alert, pinna);
	int err = -ERESTARTSYS;

	if (IS_ERR(sink))
		return PTR_ERR(sink);
	if (!mutex_lock_interruptible(&pinna_routing_lock)) {
		err = pinna_route_attach(pinna, sink);
		mutex_unlock(&pinna_routing_lock);
	}
	if (err)
		pinna_sink_close(sink);
	return err;
}

void pinna_route_clear(struct pinna_card *pinna)
{
	mutex_lock(&pinna->clock_lock);
	pinna_route_replace(pinna, NULL, 0);
	mutex_unlock(&pinna->clock_lock);
}
