// SPDX-License-Identifier: GPL-2.0-or-later
#include <strings.h>

#include "base/text.h"
#include "cli/command.h"
#include "cli/listening/track_keys.h"
#include "core/choices.h"
#include "core/front_end.h"
#include "desktop/service.h"

#define MAX_PORT 65535

/* What an option's value may hold, if a login is to pass it on. */
#define PLAIN_CHARACTERS \
	"abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789/._:,+-"

#define TRACK_SERVICE(card_id, options)                                        \
	(&(const struct service){ "track", "head tracking", "track --auto on", \
				  "track --auto off", card_id, options })

struct track_args {
	const char *card;
	const char *address;
	const char *port[TRACKER_PROTOCOLS];
	const char *hid;
	const char *automatic;
	const char *probe;
	bool waits;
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

static int check_switch(const char *text)
{
	if (!strcasecmp(text, "on") || !strcasecmp(text, "off"))
		return 0;
	return failure(EUSAGE, "--auto cannot be '%.80s'; give on or off",
		       text);
}

#define SWITCH_OPTION(name, member, help)                                     \
	CHOICE_OPTION(struct track_args, name, follower.member, "WHEN", help, \
		      .choices = OPTION_CHOICES("auto", "on", "off"),         \
		      .fallback = "auto")

#define INVERT_OPTION(axis, usual)                      \
	FLAG_OPTION(struct track_args, "invert-" #axis, \
		    follower.invert_##axis,             \
		    "if the sound moves the wrong way as you " usual)

static const struct option_spec options[] = {
	CARD_OPTION(struct track_args),
	TEXT_OPTION(struct track_args, "auto", automatic, "on|off",
		    "track in the background, now and at every login",
		    .check = check_switch),
	TEXT_OPTION(struct track_args, "hid", hid, "DEVICE",
		    "a hidraw device, or off; else any head tracker"),
	TEXT_OPTION(struct track_args, "listen", address, "ADDRESS",
		    "0.0.0.0 lets other machines in; else loopback"),
	TEXT_OPTION(struct track_args, "opentrack", port[TRACKER_OPENTRACK],
		    "PORT", "a UDP port, or off; else 4242",
		    .check = check_port),
	TEXT_OPTION(struct track_args, "osc", port[TRACKER_OSC], "PORT",
		    "a UDP port, or off; else 9000", .check = check_port),
	TEXT_OPTION(struct track_args, "opentrack-osc",
		    port[TRACKER_OPENTRACK_OSC], "PORT",
		    "a UDP port, or off; else 53101", .check = check_port),
	FLAG_OPTION(struct track_args, "recentre", recentre,
		    "take the first pose as the front"),
	INVERT_OPTION(yaw, "turn"),
	INVERT_OPTION(pitch, "nod"),
	INVERT_OPTION(roll, "tilt"),
	FLAG_OPTION(struct track_args, "inverse", follower.inverse,
		    "if it moves the wrong way about every axis"),
	SWITCH_OPTION("predict", predict,
		      "turn on between poses; auto is for headphones"),
	SWITCH_OPTION(
		"drift", drift,
		"move the front to where you rest; auto is for gyroscopes"),
	NUMBER_OPTION(struct track_args, "smooth", smooth_ms, "MS",
		      "the smoothing's time constant", .fallback = "10",
		      .max = 1000),
	NUMBER_OPTION(struct track_args, "timeout", follower.timeout_s,
		      "SECONDS", "glide back after this silence; 0 is never",
		      .fallback = "1", .max = 3600),
	INTEGER_OPTION(struct track_args, "updates", updates_hz, "N",
		       "the most updates in a second", .fallback = "100",
		       .min = 1, .max = 500),
	FLAG_OPTION(struct track_args, "wait", waits,
		    "leave the filter alone until the head first turns"),
	TEXT_OPTION(struct track_args, "probe", probe, "FILE",
		    "only succeed if this HID descriptor is a tracker's"),
	{ 0 },
};

/* Adds @spec to the command line in @words, if a login needs it. */
static int spell(char *words, size_t size, const struct option_spec *spec,
		 const struct track_args *args)
{
	const char *text = spec->type == OPTION_TEXT ?
				   option_value(const char *const, spec, args) :
				   NULL;
	char value[OPTION_STRING_BYTES];

	if (text && (text == args->card || text == args->automatic))
		return 0;
	if (text && (!*text || strlen(text) > 80 ||
		     text[strspn(text, PLAIN_CHARACTERS)]))
		return failure(
			EUSAGE,
			"--%s cannot be '%.80s' with --auto; give a short value without spaces or symbols",
			spec->name, text);
	option_format(spec, args, value, sizeof(value));
	if (spec->type != OPTION_FLAG && *value)
		text_append(words, size, " --%s=%s", spec->name, value);
	else if (!strcmp(value, "yes"))
		text_append(words, size, " --%s", spec->name);
	return 0;
}

static int open_inputs(struct tracker *tracker, const struct track_args *args)
{
	int port[TRACKER_PROTOCOLS];
	int err = args->hid && !strcasecmp(args->hid, "off") ?
			  0 :
			  hid_tracker_open(&tracker->hid, args->hid);

	for (int i = 0; i < TRACKER_PROTOCOLS; i++) {
		port[i] = TRACKER_USUAL_PORT;
		if (args->port[i])
			parse_port(args->port[i], &port[i]);
	}
	return err ?: tracker_listen(tracker, args->address, port);
}

/* What would stop the service is found here, where it can be told. */
static int try_out(const struct track_args *args)
{
	struct tracker tracker __free(tracker) = { 0 };

	return tracked_filter_open(&tracker.tracked, args->card) ?:
		       open_inputs(&tracker, args);
}

static int set_automatic(const struct invocation *call)
{
	struct track_args args = *(const struct track_args *)call->args;
	bool on = !strcasecmp(args.automatic, "on");
	struct card card __free(card) = { 0 };
	char words[1024] = "";
	const struct service *service = TRACK_SERVICE(card.id, words);
	int err = choices_open_card(&card, args.card, CARD_READ);

	if (call->operands || call->options.given)
		return failure(
			EUSAGE,
			"--auto follows whatever is loaded; give a source or a design option to pinna load");
	args.waits = true;
	for (const struct option_spec *spec = options; !err && spec->name;
	     spec++)
		err = spell(words, sizeof(words), spec, &args);
	err = err ?: service_stop(service);
	if (on)
		err = err			      ?:
			      try_out(&args)	      ?:
			      service_enable(service) ?:
							service_start(service);
	else
		err = err ?: service_disable(service);
	if (!err)
		say(on ? "Tracking now starts whenever a head tracker appears" :
			 "Automatic tracking is off");
	return err;
}

static int claim(struct tracker *tracker, const struct track_args *args)
{
	const struct card *card = &tracker->tracked.card;
	int err = tracked_filter_open(&tracker->tracked, args->card);

	if (err == -EBUSY && service_runs(TRACK_SERVICE(card->id, NULL)))
		return failure(
			EBUSY,
			"%s: tracking runs in the background already; end that with pinna track --auto off",
			card->device);
	return err || !args->waits ?
		       err :
		       service_become(TRACK_SERVICE(card->id, NULL));
}

static int run(const struct invocation *call)
{
	const struct track_args *args = call->args;
	struct tracker tracker __free(tracker) = { 0 };
	struct follower_settings settings = args->follower;
	int err;

	setlinebuf(stdout);
	if (args->probe)
		return hid_tracker_is_described(args->probe) ?
			       0 :
			       failure(ENODEV,
				       "%s: describes no head tracker, or a keyboard too; nothing is granted",
				       args->probe);
	if (args->automatic)
		return set_automatic(call);
	if (args->waits && (call->operands || call->options.given))
		return failure(
			EUSAGE,
			"--wait follows whatever is loaded; give a source or a design option to pinna load");
	err = claim(&tracker, args) ?: open_inputs(&tracker, args);
	if (!err && !args->waits)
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
	.common = OPTION_CHOICES("auto", "listen", "recentre", "invert-yaw",
				 "invert-pitch", "invert-roll", "inverse"),
	.group = COMMANDS_LISTENING,
	.summary = "keep the speakers in place as your head turns",
	.usage = "[SOURCE] [OPTIONS]",
	.description =
		"Follows headphones with a sensor, opentrack or OSC, until it is stopped.\n"
		"Enter or SIGUSR2 recentres, and SIGUSR1 prints the counts of packets.\n"
		"SOURCE is as for pinna load; left out, it is the running profile.",
	.example = "pinna track --recentre --invert-pitch",
	COMMAND_OPTIONS(options, struct track_args),
	.designs = true,
	.max_operands = 1,
	.run = run,
};
