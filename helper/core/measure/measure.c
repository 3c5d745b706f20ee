// SPDX-License-Identifier: GPL-2.0-or-later
#include "base/alloc.h"
#include "base/output.h"
#include "base/text.h"
#include "core/measure/measure.h"

#define PROFILE_ENDING ".pinna"

static int protect_inputs(const struct measure_args *args,
			  const struct design_options *options)
{
	const struct session_options *session = &args->session;
	const char *const input[] = { session->sweep, session->microphones,
				      session->right_microphone,
				      session->loudspeaker,
				      args->live.audition };
	int err = 0;

	for (size_t i = 0; args->to.output && !err && i < ARRAY_SIZE(input);
	     i++)
		err = protect_sources(input[i], options, args->to.output);
	return err;
}

/* A guided measurement may build many times; responses are written once, after. */
static int build_live(struct profile *profile, const char *folder,
		      const struct measure_live_request *request)
{
	const struct measure_args *args = request->context;
	struct session_options session = args->session;
	int err;

	session.responses = NULL;
	err = session_to_profile(profile, folder, &session);
	return err ? err : measure_complete(profile, folder, request->options);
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
		int err = path ? protect_input(path, output) : -ENOMEM;

		if (err)
			return err;
	}
	return 0;
}

static int run_from(const struct measure_args *args,
		    const struct design_options *options)
{
	struct profile profile __free(profile) = { 0 };
	int err = protect_takes(args->from, args->to.output);

	if (!err)
		err = session_to_profile(&profile, args->from, &args->session);
	if (err || !destination_is_given(&args->to))
		return err;
	err = measure_complete(&profile, args->from, options);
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

	return to->output ? output_open(&output, to->output) : 0;
}

static int run_live(const struct measure_args *args,
		    const struct design_options *options)
{
	char *folder __free(free) = takes_folder(args);
	const struct measure_live_request request = {
		.args = &args->live,
		.options = options,
		.folder = folder,
		.build = build_live,
		.context = args,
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

int measure_profile(const struct measure_args *args,
		    const struct design_options *options)
{
	int err = protect_inputs(args, options);

	if (err)
		return err;
	return args->from ? run_from(args, options) : run_live(args, options);
}
