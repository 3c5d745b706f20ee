// SPDX-License-Identifier: GPL-2.0-or-later
/* The life of one card. */
#include <linux/device.h>
#include <linux/module.h>

#include "card.h"

#define CARD_NAME "Pinna Virtual Surround"

/* Runs when the last program has closed the card. */
static void pinna_card_release(struct snd_card *card)
{
	pinna_loader_exit(card->private_data);
}

/* NULL for any other driver's card. */
struct pinna_card *pinna_card_from(struct snd_card *card)
{
	return card->private_free == pinna_card_release ? card->private_data :
							  NULL;
}

static int pinna_card_drop_node(struct device *node, void *unused)
{
	snd_unregister_device(node);
	return 0;
}

/*
 * If a PCM's capture node cannot be registered, ALSA forgets its playback node,
 * for which snd_card_free() would then wait for ever.
 */
static void pinna_card_drop_nodes(struct snd_card *card)
{
	device_for_each_child(&card->card_dev, NULL, pinna_card_drop_node);
}

static void pinna_card_remove(void *data)
{
	struct pinna_card *pinna = data;

	snd_card_disconnect(pinna->card);
	pinna_card_drop_nodes(pinna->card);
	pinna_thread_stop(pinna);
	pinna_route_clear(pinna);
	snd_card_free(pinna->card);
}

static void pinna_card_init(struct snd_card *card, u32 rate,
			    const struct pinna_isa *isa)
{
	struct pinna_card *pinna = card->private_data;

	pinna->card = card;
	pinna->isa = isa;
	pinna->clock.rate = rate;
	pinna->clock.pitch = PINNA_PITCH_UNITY;
	init_waitqueue_head(&pinna->wait);
	mutex_init(&pinna->upload_lock);
	mutex_init(&pinna->loader_lock);
	mutex_init(&pinna->step_lock);
	mutex_init(&pinna->clock_lock);
	rt_mutex_init(&pinna->audio_lock);

	strscpy(card->driver, PINNA_DRIVER_NAME, sizeof(card->driver));
	strscpy(card->shortname, CARD_NAME, sizeof(card->shortname));
	strscpy(card->longname, CARD_NAME, sizeof(card->longname));
	strscpy(card->mixername, CARD_NAME, sizeof(card->mixername));
}

static int pinna_card_build(struct pinna_card *pinna)
{
	int err;

	err = pinna_loader_init(pinna);
	if (err)
		return err;
	pinna->card->private_free = pinna_card_release;
	err = pinna_pcm_create(pinna);
	if (err)
		return err;
	err = pinna_mixer_create(pinna);
	if (err)
		return err;
	err = pinna_status_create(pinna);
	if (err)
		return err;
	err = pinna_hwdep_create(pinna);
	if (err)
		return err;
	err = pinna_thread_start(pinna);
	if (err)
		return err;
	return snd_card_register(pinna->card);
}

/* The card goes away when @dev is unbound, or its probe fails. */
int pinna_card_create(struct device *dev, int index, const char *id, u32 rate,
		      const struct pinna_isa *isa)
{
	struct snd_card *card;
	int err;

	err = snd_card_new(dev, index, id, THIS_MODULE,
			   sizeof(struct pinna_card), &card);
	if (err)
		return err;
	pinna_card_init(card, rate, isa);
	dev_set_drvdata(dev, card);
	err = devm_add_action_or_reset(dev, pinna_card_remove,
				       card->private_data);
	if (err)
		return err;
	return pinna_card_build(card->private_data);
}
