// SPDX-License-Identifier: GPL-2.0-or-later
#include <math.h>

#include "base/alloc.h"
#include "base/error.h"
#include "base/output.h"
#include "base/text.h"
#include "cli/command.h"
#include "cli/destination.h"
#include "cli/job.h"
#include "cli/measure_live.h"
#include "design/speakers.h"
#include "io/headphones_file.h"
#include "io/session.h"

#define PROFILE_ENDING ".pinna"

struct measure_args {
	struct destination to;
	const char *from;
	const char *prepare;
	struct session_options session;
	struct measure_live_args live;
};

static const struct option_spec options[] = {
	DESTINATION_OPTIONS(struct measure_args),
	TEXT_OPTION(struct measure_args, "from", from, "DIR",
		    "process recordings made earlier"),
	TEXT_OPTION(struct measure_args, "sweep", session.sweep, "FILE",
		    "the sweep that those recordings played"),
	TEXT_OPTION(struct measure_args, "prepare", prepare, "DIR",
		    "only write the signal, for another player"),
	MEASURE_CALIBRATION_OPTIONS(struct measure_args),
	TEXT_OPTION(struct measure_args, "responses", session.responses, "DIR",
		    "write the bare responses into a new folder"),
	MEASURE_LIVE_OPTIONS(struct measure_args),
	{ 0 },
};

static void print_take(const char *name, const struct take *take)
{
	printf("%s: peak %.1f dBFS, latency %.0f ms", name, take->peak_db,
	       take->latency_ms);
	if (!isnan(take->skew_ppm))
		printf(", clock skew %+.1f ppm", take->skew_ppm);
	printf("\n");
	for (u32 i = 0; i < take->plan.turns; i++) {
		const struct take_turn *turn = &take->turn[i];

		if (take->plan.slot[i] == TAKE_SKIP)
			continue;
		printf("  %s: %.0f dB over the noise, %.0f ms long",
		       slot_name(take->plan.slot[i]).text, turn->snr_db,
		       1e3 * turn->frames / take->rate);
		if (!take->plan.seating)
			printf(", left ear leads by %+.0f us", turn->lead_us);
		printf("\n");
	}
}

/* A guided measurement may build many times; responses are written once, after. */
static int build_live(struct profile *profile, const char *folder,
		      const void *context)
{
	const struct invocation *call = context;
	const struct measure_args *args = call->args;
	struct session_options session = args->session;
	int err;

	session.responses = NULL;
	err = session_to_profile(profile, folder, &session);
	return err ? err : measure_complete(profile, folder, &call->design);
}

static int protect_takes(const char *folder, const char *output)
{
	struct session_takes takes;

	/* Whoever needs the folder says so if it is missing. */
	if (!output || session_list(&takes, folder))
		return 0;
	for (u32 i = 0; i <= takes.count; i++) {
		char *path __free(free) = alloc_printf(
			"%s/%s", folder,
			i < takes.count ? takes.name[i].text : SESSION_FILE);
		int err = path ? job_protect_input(path, output) : -ENOMEM;

		if (err)
			return err;
	}
	return 0;
}

static int run_from(const struct invocation *call)
{
	const struct measure_args *args = call->args;
	struct session_options session = args->session;
	struct profile profile __free(profile) = { 0 };
	int err = protect_takes(args->from, args->to.output);

	if (!destination_is_stdout(&args->to))
		session.report = print_take;
	if (!err)
		err = session_to_profile(&profile, args->from, &session);
	if (err || !destination_is_given(&args->to))
		return err;
	err = measure_complete(&profile, args->from, &call->design);
	return err ? err : destination_store(&args->to, &profile);
}

/* Beside the profile, and named after it. */
static char *takes_folder(const struct measure_args *args)
{
	const char *stem = args->to.output ? args->to.output : args->to.name;
	size_t length = strlen(stem);

	if (args->live.takes)
		return alloc_printf("%s", args->live.takes);
	if (text_ends_with(stem, PROFILE_ENDING))
		length -= strlen(PROFILE_ENDING);
	return alloc_printf("%.*s-takes", (int)length, stem);
}

/* Find out before the sweeps, not after them, that the result has no place. */
static int check_output(const struct destination *to)
{
	struct output output __free(output) = { 0 };

	if (destination_is_stdout(to))
		return failure(
			EUSAGE,
			"a live measurement talks on standard output; give -o a file");
	return to->output ? output_open(&output, to->output) : 0;
}

static int run_live(const struct invocation *call)
{
	const struct measure_args *args = call->args;
	char *folder __free(free) = takes_folder(args);
	const struct measure_live_request request = {
		.args = &args->live,
		.design = &call->design,
		.folder = folder,
		.build = build_live,
		.context = call,
	};
	struct profile profile __free(profile) = { 0 };
	struct profile again __free(profile) = { 0 };
	int err = folder ? protect_takes(folder, args->to.output) : -ENOMEM;

	if (!err)
		err = check_output(&args->to);
	if (!err)
		err = session_check_responses(args->session.responses);
	if (!err)
		err = measure_live(&profile, &request);
	if (!err)
		err = destination_store(&args->to, &profile);
	if (!err && args->session.responses)
		err = session_to_profile(&again, folder, &args->session);
	return err;
}

static int run_prepare(const struct measure_args *args)
{
	int err = session_prepare(args->prepare, &args->live.signal);

	if (!err)
		printf("Record both ears while " SESSION_PLAY_PAIR
		       " plays, and save that in the same folder\n"
		       "as FL,FR.wav or headphones.wav; " SESSION_PLAY_ONE
		       " is for one speaker, as in FC.wav.\n"
		       "Then give the folder to pinna measure --from.\n");
	return err;
}

static int protect_inputs(const struct invocation *call)
{
	const struct measure_args *args = call->args;
	const struct session_options *session = &args->session;
	const char *const input[] = { session->sweep, session->microphones,
				      session->right_microphone,
				      session->loudspeaker,
				      args->live.audition };
	int err = 0;

	for (size_t i = 0; args->to.output && !err && i < ARRAY_SIZE(input);
	     i++)
		err = job_protect_sources(input[i], &call->design,
					  args->to.output);
	return err;
}

static int run(const struct invocation *call)
{
	const struct measure_args *args = call->args;
	bool stores = destination_is_given(&args->to);
	int err;

	if (args->prepare && (args->from || stores))
		return failure(
			EUSAGE,
			"--prepare only writes the signal; use --from and -o after recording it");
	if (args->prepare)
		return run_prepare(args);
	if (args->session.sweep && !args->from)
		return failure(
			EUSAGE,
			"--sweep is for recordings made earlier; give --from DIR too");
	if (!stores && !(args->from && args->session.responses))
		return destination_require(&args->to);
	err = protect_inputs(call);
	if (err)
		return err;
	return args->from ? run_from(call) : run_live(call);
}

DEFINE_COMMAND(measure) = {
	.name = "measure",
	.group = COMMANDS_EARS,
	.summary = "measure your own ears and headphones",
	.usage = "[--from DIR] [OPTIONS] " DESTINATION_USAGE,
	.description =
		"Guides you through measuring speakers and headphones with a microphone in each\n"
		"ear. With --from it processes a folder of recordings, Impulcifer's too.",
	.example = "pinna measure --from my-takes -o mine.pinna",
	.options = options,
	.args_bytes = sizeof(struct measure_args),
	.designs = true,
	.run = run,
};
