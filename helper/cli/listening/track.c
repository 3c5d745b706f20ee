// SPDX-License-Identifier: GPL-2.0-or-later
#include <strings.h>

#include "base/text.h"
#include "cli/command.h"
#include "cli/listening/track_keys.h"

#define MAX_PORT 65535

struct track_args {
	const char *card;
	const char *address;
	const char *port[TRACKER_PROTOCOLS];
	u32 updates_hz;
	double smooth_ms;
	bool recentre;
	struct follower_settings follower;
};

/* "off" is port 0. */
static bool parse_port(const char *text, int *port)
{
	double number = 0;

	if (strcasecmp(text, "off") &&
	    (!text_to_number(text, &number) || number < 1 ||
	     number > MAX_PORT || number != floor(number)))
		return false;
	*port = (int)number;
	return true;
}

static int check_port(const char *text)
{
	int port;

	if (parse_port(text, &port))
		return 0;
	return failure(EUSAGE, "a port cannot be '%.80s'; give 1 to %u, or off",
		       text, MAX_PORT);
}

#define INVERT_OPTION(axis, usual)                      \
	FLAG_OPTION(struct track_args, "invert-" #axis, \
		    follower.invert_##axis,             \
		    "if the sound moves the wrong way as you " usual)

static const struct option_spec options[] = {
	CARD_OPTION(struct track_args),
	TEXT_OPTION(struct track_args, "listen", address, "ADDRESS",
		    "0.0.0.0 lets other machines in; else loopback"),
	TEXT_OPTION(struct track_args, "opentrack", port[TRACKER_OPENTRACK],
		    "PORT", "a UDP port, or off; else 4242",
		    .check = check_port),
	TEXT_OPTION(struct track_args, "osc", port[TRACKER_OSC], "PORT",
		    "a UDP port, or off; else 9000", .check = check_port),
	FLAG_OPTION(struct track_args, "recentre", recentre,
		    "take the first pose as the front"),
	INVERT_OPTION(yaw, "turn"),
	INVERT_OPTION(pitch, "nod"),
	INVERT_OPTION(roll, "tilt"),
	NUMBER_OPTION(struct track_args, "smooth", smooth_ms, "MS",
		      "the smoothing's time constant", .fallback = "10",
		      .max = 1000),
	NUMBER_OPTION(struct track_args, "timeout", follower.timeout_s,
		      "SECONDS", "glide back after this silence; 0 is never",
		      .fallback = "1", .max = 3600),
	INTEGER_OPTION(struct track_args, "updates", updates_hz, "N",
		       "the most updates in a second", .fallback = "100",
		       .min = 1, .max = 500),
	{ 0 },
};

static int run(const struct invocation *call)
{
	const struct track_args *args = call->args;
	struct tracker tracker __free(tracker) = { 0 };
	struct follower_settings settings = args->follower;
	int port[TRACKER_PROTOCOLS] = { TRACKER_USUAL_PORT,
					TRACKER_USUAL_PORT };
	int err = tracked_filter_open(&tracker.tracked, args->card);

	setlinebuf(stdout);
	for (int i = 0; i < TRACKER_PROTOCOLS; i++)
		if (args->port[i])
			parse_port(args->port[i], &port[i]);
	if (!err)
		err = tracker_listen(&tracker, args->address, port);
	if (!err)
		err = tracked_filter_load(&tracker.tracked, call->operand[0],
					  &call->options);
	if (err)
		return err;
	settings.interval_s = 1.0 / args->updates_hz;
	settings.smooth_s = args->smooth_ms / 1000;
	follower_init(&tracker.follower, &settings);
	tracker.follower.wants_centre = args->recentre;
	return tracker_run(&tracker);
}

DEFINE_COMMAND(track) = {
	.name = "track",
	.group = COMMANDS_LISTENING,
	.summary = "keep the speakers in place as your head turns",
	.usage = "[SOURCE] [OPTIONS]",
	.description =
		"Listens to a head tracker, by opentrack's UDP or by OSC, until it is stopped.\n"
		"Enter or SIGUSR2 recentres, and SIGUSR1 prints the counts of packets.\n"
		"SOURCE is as for pinna load; left out, it is the running profile.",
	.example = "pinna track --recentre --invert-pitch",
	COMMAND_OPTIONS(options, struct track_args),
	.designs = true,
	.max_operands = 1,
	.run = run,
};
