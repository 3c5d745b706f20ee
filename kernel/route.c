// SPDX-License-Identifier: GPL-2.0-or-later
/* The direct route: giving a card a hardware PCM, and taking it away. */
#include "card.h"
#include "sink.h"

/* Makes one step of looking for a loop and closing it, across all cards. */
static DEFINE_MUTEX(pinna_routing_lock);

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
	if (route->phase == PINNA_ROUTE_RUNNING)
		pinna_clock_switch(&pinna->clock, NULL);
	pinna_route_clock_rest(pinna);

	rt_mutex_lock(&pinna->audio_lock);
	if (sink)
		route->status = pinna_route_describe(sink);
	route->status.error = -err;
	swap(route->sink, sink);
	if (pinna->mixer.attach_flags)
		pinna_mixer_apply(pinna);
	rt_mutex_unlock(&pinna->audio_lock);
	pinna_sink_close(sink);
	pinna_status_announce(pinna);
	pinna_thread_kick(pinna);
}

/* An unplugged card cannot be freed, nor its name used again, until we let go. */
bool pinna_route_steer(struct pinna_card *pinna, bool playing)
{
	int err = pinna->route.sink ? pinna_route_clock_tend(pinna, playing) :
				      0;

	if (err)
		pinna_route_replace(pinna, NULL, err);
	return pinna->route.phase == PINNA_ROUTE_RUNNING;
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
