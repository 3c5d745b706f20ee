// SPDX-License-Identifier: GPL-2.0-or-later
#include <math.h>

#include "cli/command.h"
#include "cli/print/report.h"
#include "cli/terminal.h"
#include "core/measure/measure.h"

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

static void print_take(const char *name, const struct analysis *analysis)
{
	printf("%s: peak %.1f dBFS, latency %.0f ms", name, analysis->peak_db,
	       analysis->latency_ms);
	if (!isnan(analysis->skew_ppm))
		printf(", clock skew %+.1f ppm", analysis->skew_ppm);
	printf("\n");
	for (u32 i = 0; i < analysis->plan.turns; i++) {
		const struct analysis_turn *turn = &analysis->turn[i];

		if (analysis->plan.slot[i] == PLAN_SKIP)
			continue;
		printf("  %s: %.0f dB over the noise, %.0f ms long",
		       slot_name(analysis->plan.slot[i]).text, turn->snr_db,
		       1e3 * turn->frames / analysis->rate);
		if (!analysis->plan.seating)
			printf(", left ear leads by %+.0f us", turn->lead_us);
		printf("\n");
	}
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

static int run(const struct invocation *call)
{
	struct measure_args *args = call->args;
	bool stores = destination_is_given(&args->to);
	bool may_talk = report_stream(&args->to) == stdout;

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
	if (args->from) {
		args->session.report = may_talk ? print_take : NULL;
	} else if (may_talk) {
		setlinebuf(stdout);
		terminal_catch_stop(terminal_cancel, false);
	} else {
		return failure(
			EUSAGE,
			"a live measurement talks on standard output; give -o a file");
	}
	return measure_profile(args, &call->options);
}

DEFINE_COMMAND(measure) = {
	.name = "measure",
	.common = OPTION_CHOICES("output", "name", "from", "takes",
				 "speaker-set", "speaker-device",
				 "headphone-device", "mic-device",
				 "mic-calibration"),
	.group = COMMANDS_EARS,
	.summary = "measure your own ears and headphones",
	.usage = "[--from DIR] [OPTIONS] " DESTINATION_USAGE,
	.description =
		"Guides you through measuring speakers and headphones with a microphone in each\n"
		"ear. With --from it processes a folder of recordings, Impulcifer's too.",
	.example = "pinna measure --from my-takes -o mine.pinna",
	COMMAND_OPTIONS(options, struct measure_args),
	.designs = true,
	.run = run,
};
