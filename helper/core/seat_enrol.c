// SPDX-License-Identifier: GPL-2.0-or-later
/* A station: check the identifier, get a profile, let it be heard, and upload it. */
#include "base/alloc.h"
#include "base/file.h"
#include "cli/command.h"
#include "cli/job.h"
#include "cli/matching.h"
#include "cli/measure_live.h"
#include "cli/prompt.h"
#include "io/profile_file.h"
#include "io/session.h"
#include "seat/client.h"

#define UPLOAD_TRIES 3
#define RETRY_S 1

struct enrol_args {
	struct client_args client;
	const char *profile;
	const char *db;
	const char *match;
	struct session_options session;
	struct measure_live_args live;
};

static int check_arguments(const struct enrol_args *args)
{
	if (args->profile && args->db)
		return failure(EUSAGE,
			       "--profile and --db are two ways; choose one");
	if (args->match && !args->db)
		return failure(EUSAGE, "--match needs a database; give --db");
	if (!args->live.yes && !isatty(STDIN_FILENO))
		return failure(
			EUSAGE,
			"there is no terminal for the audition; give --yes to do without");
	return 0;
}

static int check_listener(struct client *client, const char *id)
{
	const struct call call = { .method = "GET",
				   .collection = "listeners",
				   .id = id };
	struct answer answer __free(answer) = { 0 };
	int err = client_call(client, &call, &answer);

	if (*answer_text(answer.json, "revision"))
		prompt_say("%s has a profile, which this one will replace.",
			   id);
	if (json_is_true(json_object_get(answer.json, "payment")))
		prompt_say("Payment is taken once the profile is accepted.");
	return err;
}

static int match_takes(struct profile *profile, const char *folder,
		       const struct enrol_args *args)
{
	char *responses __free(scratch) = file_make_scratch();
	char *headphones __free(free) =
		responses ? alloc_printf("%s/headphones.wav", responses) : NULL;
	const struct matching matching = { args->db, headphones,
					   MATCH_REGRESSION };
	struct session_options session = args->session;
	int err;

	if (!headphones)
		return -EIO;
	session.responses = responses;
	err = session_to_profile(profile, folder, &session);
	return err ? err : matching_head(&profile->source, &matching, stdout);
}

static int build(struct profile *profile, const char *folder,
		 const void *context)
{
	const struct invocation *call = context;
	const struct enrol_args *args = call->args;
	int err = args->db ?
			  match_takes(profile, folder, args) :
			  session_to_profile(profile, folder, &args->session);

	return err ? err : measure_complete(profile, folder, &call->design);
}

/* The recordings go at once, so that the next listener cannot resume from them. */
static int measure(struct profile *profile, const struct invocation *call)
{
	char *takes __free(scratch) = file_make_scratch();
	const struct enrol_args *args = call->args;
	struct measure_live_args live = args->live;
	const struct measure_live_request request = {
		.args = &live,
		.design = &call->design,
		.folder = takes,
		.build = build,
		.context = call,
	};
	int err;

	if (!takes)
		return -EIO;
	if (args->db)
		live.speakers = SPEAKER_SET_NONE;
	err = measure_live(profile, &request);
	if (err == -ECANCELED && !live.takes)
		return failure(ECANCELED, "stopped; nothing was stored");
	return err;
}

static int take_profile(struct profile *profile, const struct invocation *call)
{
	const struct design_target target = { .rate = PINNA_DEFAULT_RATE };
	const struct enrol_args *args = call->args;
	struct job job __free(job) = { 0 };
	int err = job_design(&job, args->profile, &call->design, &target);

	*profile = job.profile;
	job.profile = (struct profile){ 0 };
	return err;
}

static int take_files(struct profile *profile, const struct invocation *call)
{
	const struct enrol_args *args = call->args;
	const struct matching matching = { args->db, args->match,
					   MATCH_REGRESSION };
	int err = args->profile ? take_profile(profile, call) :
				  matching_profile(profile, &matching,
						   &call->design, stdout);

	return err ? err : measure_audition(profile, &args->live);
}

/* The server never charges twice for one profile, so it can simply be sent again. */
static int send_patiently(struct client *client, const struct call *call)
{
	for (int left = UPLOAD_TRIES;;) {
		struct answer answer __free(answer) = { 0 };
		int err = client_call(client, call, &answer);

		if (err != -EAGAIN || !--left)
			return err;
		sleep(RETRY_S);
	}
}

static int upload(struct client *client, const struct profile *profile,
		  const struct invocation *invocation)
{
	struct chunk_writer writer __free(chunk_writer) = { 0 };
	const struct enrol_args *args = invocation->args;
	int err = profile_serialise(profile, &writer);
	const struct call call = {
		.method = "PUT",
		.collection = "listeners",
		.id = invocation->operand[0],
		.rest = "/profile",
		.body = writer.data,
		.size = writer.size,
		.patience_s = SEAT_MAX_PAYMENT_S,
	};

	if (err)
		return err;
	while ((err = send_patiently(client, &call)) && !args->live.yes) {
		prompt_say("%s", error_message());
		if (prompt_choose("Enter: try again, q: give up", "t") < 0)
			return failure(ECANCELED,
				       "given up; nothing was stored");
	}
	if (!err)
		prompt_say("Enrolled %s.", call.id);
	return err;
}

static int run(const struct invocation *call)
{
	struct profile profile __free(profile) = { 0 };
	struct client client __free(client) = { 0 };
	const struct enrol_args *args = call->args;
	int err = check_arguments(args);

	if (!err)
		err = client_open(&client, &args->client);
	if (!err)
		err = check_listener(&client, call->operand[0]);
	if (!err)
		err = args->profile || args->match ?
			      take_files(&profile, call) :
			      measure(&profile, call);
	return err ? err : upload(&client, &profile, call);
}

static const struct option_spec options[] = {
	CLIENT_OPTIONS(struct enrol_args),
	TEXT_OPTION(struct enrol_args, "profile", profile, "SOURCE",
		    "take this, and measure nothing"),
	TEXT_OPTION(struct enrol_args, "db", db, "DB",
		    "measure only headphones, and match them"),
	TEXT_OPTION(struct enrol_args, "match", match, "FILE",
		    "match this headphone measurement instead"),
	MEASURE_CALIBRATION_OPTIONS(struct enrol_args),
	MEASURE_LIVE_OPTIONS(struct enrol_args),
	{ 0 },
};

DEFINE_COMMAND(seat_enrol) = {
	.name = "seat enrol",
	.group = COMMANDS_SEATS,
	.summary = "measure a listener, and store their profile on the server",
	.usage = "ID [OPTIONS]",
	.description =
		"Checks the identifier, then measures as pinna measure does, matches, or takes\n"
		"a profile. The listener hears it, and only what they accept is paid and stored.",
	.example = "pinna seat enrol L-0042 --profile mine.pinna --yes",
	.options = options,
	.args_bytes = sizeof(struct enrol_args),
	.designs = true,
	.min_operands = 1,
	.max_operands = 1,
	.run = run,
};
