// SPDX-License-Identifier: GPL-2.0-or-later
/* Plain ALSA's link carries no sound. It only tells the switcher of the route's jack. */
#include "base/wait.h"
#include "card/sound_output.h"
#include "desktop/system.h"

/* Leaves in @file what wakes for the controls of card @index; returns as alsa-lib does. */
static int subscribe(snd_ctl_t **ctl, struct pollfd *file, int index)
{
	int err = device_open_control(ctl, index,
				      SND_CTL_READONLY | SND_CTL_NONBLOCK);

	if (err >= 0)
		err = snd_ctl_subscribe_events(*ctl, 1);
	return err < 0 ? err : snd_ctl_poll_descriptors(*ctl, file, 1);
}

/* Each look follows a new subscription, so no change is missed and no event has to be read. */
static int look_and_sleep(const struct card *card, struct switcher *switcher,
			  const volatile sig_atomic_t *stop)
{
	struct pollfd files[] = { switcher->news, { .fd = -1 }, { .fd = -1 } };
	snd_ctl_t *own __free(ctl) = NULL;
	snd_ctl_t *routed __free(ctl) = NULL;
	struct pinna_status status = { 0 };
	struct sound_output output;
	int err = subscribe(&own, &files[1], card->index);

	err = err < 0 ? card_failure(card, "watch its controls", err) :
			card_status(card, &status);
	if (err)
		return err;
	if (status.flags & PINNA_STATUS_ROUTED)
		subscribe(&routed, &files[2], (int)status.route.card);
	switcher_is_ready(switcher, sound_output_of_route(&output, &status) ?
					    &output :
					    NULL);
	wait_ready(files, ARRAY_SIZE(files), -1, stop);
	return 0;
}

int alsa_link(const struct card *card, struct record *record,
	      struct switcher *switcher, const volatile sig_atomic_t *stop)
{
	int err = 0;

	(void)record;
	while (!err && !*stop)
		err = look_and_sleep(card, switcher, stop);
	return err;
}
