/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Taking a card's output, and being woken by it. Functions return 0 or a negative errno. */
#ifndef PINNA_CARD_ATTACHMENT_H
#define PINNA_CARD_ATTACHMENT_H

#include "card/card.h"

/**
 * struct attachment - this process as the one that takes a card's output
 * @card: open for writing; the attachment ends when that is closed
 * @ctl: brings the card's announcements
 * @news: becomes readable with one; attachment_read_news() clears it
 * @supported: false with a module from before there were attachments
 * @flags: the PINNA_ATTACH_* that the card has been given
 */
struct attachment {
	const struct card *card;
	snd_ctl_t *ctl;
	struct pollfd news;
	bool supported;
	u32 flags;
};

/* Fills a zeroed @attachment. Fails with -EBUSY if another program has the card. */
int attachment_open(struct attachment *attachment, const struct card *card);
DEFINE_FREE(attachment, struct attachment, cleanup_ctl(&_T.ctl))

/* Tells players of the delay behind the card, and the card that no step is coming. */
int attachment_set_delay(const struct attachment *attachment, long frames);

/* A change also sets the delay to 0. */
int attachment_set_flags(struct attachment *attachment, u32 flags);

int attachment_read_news(const struct attachment *attachment,
			 struct pinna_status *status);

/* How long one may sleep without news, or -1 for ever. */
static inline int attachment_patience_ms(const struct attachment *attachment)
{
	return attachment->supported ? -1 : 40;
}

/* Most users may not have real-time priority, and the default buffers do without. */
void attachment_ask_for_real_time(void);

#endif
