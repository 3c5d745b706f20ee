// SPDX-License-Identifier: GPL-2.0-or-later
/* A station: check the identifier, get a profile, let it be heard, and upload it. */
#include "base/alloc.h"
#include "base/file.h"
#include "core/design.h"
#include "core/front_end.h"
#include "core/match.h"
#include "core/seat.h"
#include "io/profile/profile_file.h"

#define UPLOAD_TRIES 3
#define RETRY_S 1

static int check_arguments(const struct enrol_args *args)
{
	if (args->profile && args->db)
		return failure(EUSAGE,
			       "--profile and --db are two ways; choose one");
	if (args->match && !args->db)
		return failure(EUSAGE, "--match needs a database; give --db");
	if (!args->live.yes && !front_end->choose)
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
		say("%s has a profile, which this one will replace.", id);
	if (json_is_true(json_object_get(answer.json, "payment")))
		say("Payment is taken once the profile is accepted.");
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
	return err ? err : matching_head(&profile->source, &matching);
}

static int build(struct profile *profile, const char *folder,
		 const struct measure_live_request *request)
{
	const struct enrol_args *args = request->context;
	int err = args->db ?
			  match_takes(profile, folder, args) :
			  session_to_profile(profile, folder, &args->session);

	return err ? err : measure_complete(profile, folder, request->options);
}

/* The recordings go at once, so that the next listener cannot resume from them. */
static int measure(struct profile *profile, const struct enrol_args *args,
		   const struct design_options *options)
{
	char *takes __free(scratch) = file_make_scratch();
	struct measure_live_args live = args->live;
	const struct measure_live_request request = {
		.args = &live,
		.options = options,
		.folder = takes,
		.build = build,
		.context = args,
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

static int take_profile(struct profile *profile, const struct enrol_args *args,
			const struct design_options *options)
{
	const struct design_target target = { .rate = PINNA_DEFAULT_RATE };
	struct design design __free(design) = { 0 };
	int err = design_make(&design, args->profile, options, &target);

	*profile = design.profile;
	design.profile = (struct profile){ 0 };
	return err;
}

static int take_files(struct profile *profile, const struct enrol_args *args,
		      const struct design_options *options)
{
	const struct matching matching = { args->db, args->match,
					   MATCH_REGRESSION };
	int err = args->profile ? take_profile(profile, args, options) :
				  matching_profile(profile, &matching, options);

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
		if (pause_or_stop(RETRY_S))
			return -ECANCELED;
	}
}

static int upload(struct client *client, const struct profile *profile,
		  const char *id, const struct enrol_args *args)
{
	struct chunk_writer writer __free(chunk_writer) = { 0 };
	int err = profile_serialise(profile, &writer);
	const struct call call = {
		.method = "PUT",
		.collection = "listeners",
		.id = id,
		.rest = "/profile",
		.body = writer.data,
		.size = writer.size,
		.patience_s = SEAT_MAX_PAYMENT_S,
	};

	if (err)
		return err;
	while ((err = send_patiently(client, &call)) && !args->live.yes) {
		say("%s", failure_message());
		if (front_end->choose("Enter: try again, q: give up", "t") < 0)
			return failure(ECANCELED,
				       "given up; nothing was stored");
	}
	if (!err)
		say("Enrolled %s.", call.id);
	return err;
}

int seat_enrol(const char *id, const struct enrol_args *args,
	       const struct design_options *options)
{
	struct profile profile __free(profile) = { 0 };
	struct client client __free(client) = { 0 };
	int err = check_arguments(args);

	if (!err)
		err = client_open(&client, &args->client);
	client.stop = &front_end->cancelled;
	if (!err)
		err = check_listener(&client, id);
	if (!err)
		err = args->profile || args->match ?
			      take_files(&profile, args, options) :
			      measure(&profile, args, options);
	if (!err)
		err = pause_or_stop(0);
	return err ? err : upload(&client, &profile, id, args);
}
