// SPDX-License-Identifier: GPL-2.0-or-later
#include "base/error.h"
#include "cli/command.h"
#include "cli/job.h"
#include "cli/progress.h"
#include "design/player.h"
#include "io/audio.h"

struct render_args {
	const char *source;
	u32 bits;
	bool no_dynamics;
	bool bypass;
};

static const u32 sample_bits[] = { 16, 24, 32, 0 };

static const struct option_spec options[] = {
	{
		.name = "source",
		.type = OPTION_TEXT,
		.offset = offsetof(struct render_args, source),
		.argument = "SOURCE",
		.help = "what to make the filter from",
	},
	{
		.name = "bits",
		.type = OPTION_LISTED,
		.offset = offsetof(struct render_args, bits),
		.argument = "BITS",
		.help = "the size of OUT's samples; 16 is dithered",
		.values = sample_bits,
		.fallback = "24",
	},
	{
		.name = "no-dynamics",
		.type = OPTION_FLAG,
		.offset = offsetof(struct render_args, no_dynamics),
		.help = "leave out the limiter; loud passages then clip",
	},
	{
		.name = "bypass",
		.type = OPTION_FLAG,
		.offset = offsetof(struct render_args, bypass),
		.help = "the card's plain stereo downmix, for comparison",
	},
	{ 0 },
};

static int open_input(struct audio_reader *in, u8 *slot, const char *path)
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
	return audio_reader_slots(in, slot);
}

static int start_player(struct player *player, const struct invocation *call,
			const struct audio_reader *in, const u8 *slot)
{
	const struct render_args *args = call->args;
	struct job job __free(job) = { 0 };
	struct player_setup setup = {
		.bypass = args->bypass,
		.no_dynamics = args->no_dynamics,
		.rate = in->info.samplerate,
		.channels = in->info.channels,
		.slot = slot,
	};
	const struct design_target target = {
		.rate = setup.rate,
		.layout = layout_for_slots(slot, setup.channels),
	};

	/* --bypass alone is a card without a filter, and needs no head. */
	if (!args->bypass || args->source || call->design.given) {
		int err =
			job_design(&job, args->source, &call->design, &target);

		if (err)
			return err;
		setup.filter = &job.filter;
	}
	return player_init(player, &setup);
}

/* Plays @frames of @in, or of silence, and writes all but the engine's latency. */
static int pump(struct player *player, struct audio_writer *out, double *in,
		u32 frames, u64 *played)
{
	s32 result[PINNA_CHUNK_FRAMES * PINNA_EARS];
	u32 early = player->latency_frames -
		    min_t(u64, *played, player->latency_frames);

	player_run(player, result, in, frames);
	*played += frames;
	return audio_writer_write_q31(out, result, frames,
				      min_t(u32, early, frames));
}

static int stream(struct player *player, struct audio_reader *in,
		  struct audio_writer *out)
{
	double samples[PINNA_CHUNK_FRAMES * PINNA_MAX_INPUTS];
	struct progress progress __free(progress) = { 0 };
	double rate = in->info.samplerate;
	u64 played = 0, end;
	int got, err = 0;

	while (!err &&
	       (got = audio_reader_read(in, samples, PINNA_CHUNK_FRAMES))) {
		err = got < 0 ? got : pump(player, out, samples, got, &played);
		progress_show(&progress, (double)played / rate,
			      (double)in->frames / rate);
	}
	if (!err && !played)
		return failure(ENODATA, "%s: holds no audio; check the file",
			       in->path);
	end = played + player->latency_frames + player->tail_frames;
	while (!err && played < end)
		err = pump(player, out, NULL,
			   min_t(u64, end - played, PINNA_CHUNK_FRAMES),
			   &played);
	return err;
}

static int write_output(struct player *player, struct audio_reader *in,
			const char *path, u32 bits)
{
	struct audio_writer out __free(audio_writer) = { 0 };
	const struct audio_format format = {
		.rate = in->info.samplerate,
		.channels = PINNA_EARS,
		.bits = bits,
		.frames = in->frames ? in->frames + player->tail_frames : 0,
	};
	int err = audio_writer_open(&out, path, &format);

	if (!err)
		err = stream(player, in, &out);
	return err ? err : audio_writer_commit(&out);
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
	struct audio_reader in __free(audio_reader) = { 0 };
	struct player player __free(player) = { 0 };
	u8 slot[PINNA_MAX_INPUTS];
	int err = job_protect_input(input, output);

	if (!err)
		err = job_protect_sources(args->source, &call->design, output);
	if (!err)
		err = open_input(&in, slot, input);
	if (!err)
		err = start_player(&player, call, &in, slot);
	if (!err)
		err = write_output(&player, &in, output, args->bits);
	if (!err)
		report_repairs(&player, in.path);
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
