/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * Playing a quiz's questions through a card. They are binaural already, so meanwhile the card
 * has a filter that only corrects the headphones. Functions return 0 or a negative errno.
 */
#ifndef PINNA_CORE_QUIZ_BOOTH_H
#define PINNA_CORE_QUIZ_BOOTH_H

#include "card/playback.h"
#include "core/design.h"

/**
 * struct booth - a card that is lent to a quiz
 * @card: it, which the caller opens for writing
 * @before: what it played
 * @was_loaded: that was a filter, and not the downmix
 * @loads: the status's count with the quiz's filter, or 0 while that is not loaded
 * @playback: the stream
 */
struct booth {
	struct card card;
	struct design before;
	bool was_loaded;
	u64 loads;
	struct playback playback;
};

/* Finds out what the card plays and whether it can serve, and sets @rate. Changes nothing. */
int booth_prepare(struct booth *booth, u32 *rate);

int booth_enter(struct booth *booth);

/* Plays the quiz's noise through @response, to its end. */
int booth_play(struct booth *booth, const struct matrix *response);

/* Gives the card its filter back, unless someone has loaded another. */
int booth_leave(struct booth *booth);

void booth_release(struct booth *booth);
DEFINE_FREE(booth, struct booth, booth_release(&_T))

#endif
