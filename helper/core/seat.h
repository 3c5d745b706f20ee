/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The two kinds of terminal of a pinna-server. Both return 0 or a negative errno. */
#ifndef PINNA_CORE_SEAT_H
#define PINNA_CORE_SEAT_H

#include "core/measure/guide.h"
#include "io/session/session.h"
#include "seat/client.h"

/* The options of pinna seat enrol. */
struct enrol_args {
	struct client_args client;
	const char *profile;
	const char *db;
	const char *match;
	struct session_options session;
	struct measure_live_args live;
};

int seat_enrol(const char *id, const struct enrol_args *args,
	       const struct design_options *options);

/* Plays each occupant's profile, or else @source, until it is cancelled. */
int seat_play(const struct client_args *client, const char *card,
	      const char *source, const struct design_options *options);

#endif
