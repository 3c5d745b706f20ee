// SPDX-License-Identifier: GPL-2.0-or-later
/* A seat's terminal. An occupant's profile is only ever in memory, and on the card. */
#include "core/front_end.h"
#include "core/upload.h"
#include "core/running.h"
#include "core/seat.h"
#include "io/profile/profile_file.h"

#define WAIT_S 25
#define RETRY_S 1

/**
 * struct seat - a terminal at work
 * @source: what an empty seat plays
 * @options: apply to every profile
 * @client: the way to the server
 * @card: what plays
 * @target: what it takes
 * @fallback: the default filter
 * @self: the server's word on the token, once it has answered
 * @known: the entity tag of what was loaded last, or empty
 * @occupied: that was an occupant's
 * @away: the server did not answer last time
 */
struct seat {
	const char *source;
	const struct design_options *options;
	struct client client;
	struct card card;
	struct design_target target;
	struct design fallback;
	json_t *self;
	char known[CLIENT_TAG_BYTES];
	bool occupied;
	bool away;
};

static void seat_release(struct seat *seat)
{
	cleanup_client(&seat->client);
	cleanup_card(&seat->card);
	design_release(&seat->fallback);
	json_decref(seat->self);
}

DEFINE_FREE(seat, struct seat, seat_release(&_T))

static int play(struct seat *seat, const struct design *design)
{
	int err = running_lock(&seat->card);

	if (!err)
		err = upload_only(&seat->card, design, design->matrix.rate);
	running_unlock(&seat->card);
	if (!err)
		seat->occupied = design != &seat->fallback;
	return err;
}

/* Designs the default for the card's present rate, unless it has been. */
static int prepare_fallback(struct seat *seat)
{
	struct pinna_status status;
	int err = card_status(&seat->card, &status);

	if (err || status.rate == seat->fallback.matrix.rate)
		return err;
	design_release(&seat->fallback);
	seat->fallback = (struct design){ 0 };
	seat->known[0] = '\0';
	seat->target = design_target_of(&status);
	return design_make(&seat->fallback, seat->source, seat->options,
			   &seat->target);
}

static int play_occupant(struct seat *seat, const struct answer *answer)
{
	struct design design __free(
		design) = { .name = "the occupant's profile" };
	int err = profile_parse(&design.profile, answer->data, answer->size);

	if (!err)
		err = design_finish(&design, seat->options, &seat->target);
	return err ? err : play(seat, &design);
}

/* Whatever is wrong with a new profile, the last occupant's must not stay. */
static int obey(struct seat *seat, const struct answer *answer)
{
	int err = prepare_fallback(seat);

	if (err || answer->status == 304)
		return err;
	if (!*answer->tag)
		return failure(
			EPROTO,
			"%s: sent no ETag; check that it is a pinna-server",
			seat->client.server);
	memcpy(seat->known, answer->tag, sizeof(seat->known));
	if (answer->size && !play_occupant(seat, answer))
		return 0;
	if (answer->size)
		notice("playing the default instead: %s", failure_message());
	return play(seat, &seat->fallback);
}

static int identify(struct seat *seat)
{
	const struct call call = { .method = "GET", .collection = "self" };
	struct answer answer __free(answer) = { 0 };
	int err = client_call(&seat->client, &call, &answer);

	if (err)
		return err;
	if (!*answer_text(answer.json, "seat"))
		return failure(
			EACCES,
			"the token is not a seat's; make one with pinna seat token seat SEAT");
	seat->self = no_free_ptr(answer.json);
	return 0;
}

/* After an absence the server is asked not to wait, so that its return is seen. */
static int follow(struct seat *seat)
{
	const struct call call = {
		.method = "GET",
		.collection = "seats",
		.id = answer_text(seat->self, "seat"),
		.rest = seat->away ? "/profile" :
				     "/profile?wait=" STRINGIFY(WAIT_S),
		.known = *seat->known ? seat->known : NULL,
		.patience_s = WAIT_S,
		.wants_profile = true,
	};
	struct answer answer __free(answer) = { 0 };
	int err = client_call(&seat->client, &call, &answer);

	return err ? err : obey(seat, &answer);
}

static int keep_following(struct seat *seat)
{
	for (;;) {
		int err = seat->self ? follow(seat) : identify(seat);

		if (front_end->cancelled)
			return 0;
		if (err && err != -EAGAIN)
			return err;
		if (err && !seat->away)
			notice("playing on without the server: %s",
			       failure_message());
		if (!err && seat->away)
			notice("the server is back");
		seat->away = err;
		if (err && pause_or_stop(RETRY_S))
			return 0;
	}
}

int seat_play(const struct client_args *client, const char *card,
	      const char *source, const struct design_options *options)
{
	struct seat seat __free(seat) = { .source = source,
					  .options = options };
	int err = card_open(&seat.card, card, CARD_WRITE);
	int left = 0;

	if (!err)
		err = client_open(&seat.client, client);
	if (!err)
		err = prepare_fallback(&seat);
	if (err)
		return err;
	seat.client.stop = &front_end->cancelled;
	err = keep_following(&seat);
	/* From now on nobody would notice the occupant leave. */
	if (seat.occupied)
		left = play(&seat, &seat.fallback);
	return left ? left : err;
}
