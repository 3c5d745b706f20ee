// SPDX-License-Identifier: GPL-2.0-or-later
#include "base/error.h"
#include "cli/command.h"
#include "cli/rendering.h"
#include "io/pose_file.h"

struct render_args {
	const char *source;
	const char *poses;
	u32 bits;
	bool no_dynamics;
	bool bypass;
};

static const u32 sample_bits[] = { 16, 24, 32, 0 };

static const struct option_spec options[] = {
	TEXT_OPTION(struct render_args, "source", source, "SOURCE",
		    "what to make the filter from"),
	TEXT_OPTION(struct render_args, "poses", poses, "FILE",
		    "follow a head: a CSV of seconds, yaw, pitch and roll"),
	LISTED_OPTION(struct render_args, "bits", bits, "BITS",
		      "the size of OUT's samples; 16 is dithered",
		      .values = sample_bits, .fallback = "24"),
	FLAG_OPTION(struct render_args, "no-dynamics", no_dynamics,
		    "no compressor and no limiter; loud sound clips"),
	FLAG_OPTION(struct render_args, "bypass", bypass,
		    "the card's plain stereo downmix, for comparison"),
	{ 0 },
};

static int open_input(struct audio_reader *in, const char *path)
{
	int err = audio_reader_open(in, path);

	if (err)
		return err;
	if (in->info.samplerate < DESIGN_MIN_RATE ||
	    in->info.samplerate > DESIGN_MAX_RATE)
		return failure(
			ERANGE,
			"%s: its rate of %d Hz is outside %u to %u Hz; resample it",
			in->path, in->info.samplerate, DESIGN_MIN_RATE,
			DESIGN_MAX_RATE);
	return 0;
}

/* Only the filter tells whether the input is speakers or a feed; first assume speakers. */
static enum layout_id guess_layout(const struct audio_reader *in)
{
	u8 slot[PINNA_MAX_INPUTS];

	return audio_reader_slots(in, slot) ?
		       LAYOUT_AUTO :
		       layout_for_slots(slot, in->info.channels);
}

static int find_slots(u8 *slot, const struct audio_reader *in,
		      const struct job *job)
{
	u32 channels = in->info.channels,
	    wanted = profile_feed_channels(&job->profile);

	if (!wanted && job->filter.slot[0] < PINNA_SLOT_FEED)
		return audio_reader_slots(in, slot);
	/* An exported matrix knows only which channels it uses. */
	if (!wanted)
		wanted = clamp_t(u32, channels,
				 job->filter.slot[job->filter.inputs - 1] -
					 PINNA_SLOT_FEED + 1,
				 PINNA_MAX_INPUTS);
	if (channels != wanted)
		return failure(
			EINVAL,
			"%s: has %u channels, but %s is for a feed of %u; use the array or the --layout that it was recorded with",
			in->path, channels, job->name, wanted);
	for (u32 i = 0; i < channels; i++)
		slot[i] = PINNA_SLOT_FEED + i;
	return 0;
}

static int read_poses(struct timeline *poses, const struct render_args *args,
		      const char *output)
{
	int err = job_protect_input(args->poses, output);

	if (err || !args->poses)
		return err;
	if (args->bypass)
		return failure(
			EUSAGE,
			"the downmix of --bypass cannot follow --poses; leave one of them out");
	return pose_file_read(poses, args->poses);
}

static int start_player(struct rendering *rendering,
			const struct invocation *call, u8 *slot)
{
	const struct render_args *args = call->args;
	const struct audio_reader *in = &rendering->in;
	struct player_setup setup = {
		.bypass = args->bypass,
		.no_dynamics = args->no_dynamics,
		.rate = in->info.samplerate,
		.channels = in->info.channels,
		.slot = slot,
	};
	const struct design_target target = {
		.rate = setup.rate,
		.layout = guess_layout(in),
		.tracked = args->poses,
	};
	int err = 0;

	/* --bypass alone is a card without a filter, and needs no head. */
	if (!args->bypass || args->source || call->design.given) {
		err = job_design(&rendering->job, args->source, &call->design,
				 &target);
		setup.filter = &rendering->job.filter;
	}
	if (!err)
		err = find_slots(slot, in, &rendering->job);
	return err ? err : player_init(&rendering->player, &setup);
}

static void report_repairs(const struct player *player, const char *path)
{
	if (player->bad_samples)
		notice("%s: %llu samples are not finite and were played as silence",
		       path, (unsigned long long)player->bad_samples);
	if (player->clipped_samples)
		notice("%s: %llu samples are over %d times full scale and were clipped",
		       path, (unsigned long long)player->clipped_samples,
		       PLAYER_HEADROOM);
}

static int run(const struct invocation *call)
{
	const struct render_args *args = call->args;
	const char *input = call->operand[0], *output = call->operand[1];
	struct rendering rendering __free(rendering) = { 0 };
	u8 slot[PINNA_MAX_INPUTS];
	int err = job_protect_input(input, output);

	if (!err)
		err = job_protect_sources(args->source, &call->design, output);
	if (!err)
		err = read_poses(&rendering.poses, args, output);
	if (!err)
		err = open_input(&rendering.in, input);
	if (!err)
		err = start_player(&rendering, call, slot);
	if (!err)
		err = rendering_write(&rendering, output, args->bits);
	if (!err)
		report_repairs(&rendering.player, rendering.in.path);
	return err;
}

DEFINE_COMMAND(render) = {
	.name = "render",
	.group = COMMANDS_FILES,
	.summary = "play a file through the card's engine, into a file",
	.usage = "[--source SOURCE] [OPTIONS] IN OUT",
	.description =
		"Needs no card. OUT is WAV, or FLAC if its name ends in .flac; it has IN's\n"
		"rate, is aligned with IN and includes the filter's tail. Either may be -.\n" SOURCE_HELP,
	.example = "pinna render --source mine.pinna film.flac binaural.flac",
	.options = options,
	.args_bytes = sizeof(struct render_args),
	.designs = true,
	.min_operands = 2,
	.max_operands = 2,
	.run = run,
};
