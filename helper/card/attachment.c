// SPDX-License-Identifier: GPL-2.0-or-later
#include <sched.h>

#include "base/error.h"
#include "card/attachment.h"

/* Below sound servers and the card's own thread. */
#define PRIORITY 5

static int attach(const struct card *card, long frames, u32 flags)
{
	struct pinna_attach request = {
		.size = sizeof(request),
		.delay_frames =
			clamp_t(long, frames, 0, PINNA_MAX_DELAY_FRAMES),
		.flags = flags,
	};

	return snd_hwdep_ioctl(card->hwdep, PINNA_IOCTL_ATTACH, &request);
}

int attachment_open(struct attachment *attachment, const struct card *card)
{
	int err = attach(card, 0, 0);

	if (err == -EBUSY)
		return failure(
			EBUSY,
			"%s: another program takes its sound; stop that bridge, or run pinna setup --undo as whoever set it up",
			card->device);
	attachment->card = card;
	attachment->supported = err != -ENOTTY;
	if (!err || !attachment->supported)
		err = snd_ctl_open(&attachment->ctl, card->device,
				   SND_CTL_NONBLOCK);
	if (err >= 0)
		err = snd_ctl_subscribe_events(attachment->ctl, 1);
	if (err >= 0)
		err = snd_ctl_poll_descriptors(attachment->ctl,
					       &attachment->news, 1);
	return err < 0 ? card_failure(card, "attach", err) : 0;
}

int attachment_set_delay(const struct attachment *attachment, long frames)
{
	int err = attachment->supported ?
			  attach(attachment->card, frames, attachment->flags) :
			  0;

	return err < 0 ? card_failure(attachment->card, "set the delay", err) :
			 0;
}

int attachment_set_flags(struct attachment *attachment, u32 flags)
{
	if (flags == attachment->flags)
		return 0;
	attachment->flags = flags;
	return attachment_set_delay(attachment, 0);
}

int attachment_read_news(const struct attachment *attachment,
			 struct pinna_status *status)
{
	snd_ctl_event_t *event;

	snd_ctl_event_alloca(&event);
	while (snd_ctl_read(attachment->ctl, event) > 0)
		;
	return card_status(attachment->card, status);
}

void attachment_ask_for_real_time(void)
{
	const struct sched_param param = { .sched_priority = PRIORITY };

	sched_setscheduler(0, SCHED_FIFO | SCHED_RESET_ON_FORK, &param);
}
