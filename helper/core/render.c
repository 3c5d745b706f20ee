// SPDX-License-Identifier: GPL-2.0-or-later
#include "core/design.h"
#include "core/destination.h"
#include "core/front_end.h"
#include "core/render.h"
#include "dsp/convolver.h"
#include "io/audio/audio.h"
#include "signal/player.h"
#include "track/pose_file.h"

/* Closer than this, two poses differ by rounding alone. */
#define SAME_POSE_DEG 1e-6

/**
 * struct rendering - a file being played
 * @in: the file
 * @design: the filter, if there is one
 * @player: the engine
 * @poses: what the filter follows; may be empty
 * @shown: the pose that the filter has
 * @played: the frames that have gone into the engine
 */
struct rendering {
	struct audio_reader in;
	struct design design;
	struct player player;
	struct timeline poses;
	struct rotation shown;
	u64 played;
};

static void rendering_release(struct rendering *rendering)
{
	cleanup_timeline(&rendering->poses);
	cleanup_player(&rendering->player);
	design_release(&rendering->design);
	cleanup_audio_reader(&rendering->in);
}

DEFINE_FREE(rendering, struct rendering, rendering_release(&_T))

static u32 fade_frames(const struct rendering *rendering)
{
	return max_t(u32, 1 << PINNA_PATCH_FADE_BITS,
		     rendering->design.filter.block_frames);
}

/* The engine is ready for new taps a block after its last fade, and not sooner. */
static u32 pose_frames(const struct rendering *rendering)
{
	return fade_frames(rendering) + rendering->design.filter.block_frames;
}

/* A chunk ends where the next pose is due. */
static u32 chunk_frames(const struct rendering *rendering)
{
	u32 period = pose_frames(rendering);

	if (!rendering->poses.count)
		return PINNA_CHUNK_FRAMES;
	return min_t(u32, PINNA_CHUNK_FRAMES,
		     period - rendering->played % period);
}

/* A pose is taken from the middle of the time between its fade in and its fade out. */
static int follow_head(struct rendering *rendering)
{
	u32 period = pose_frames(rendering);
	u64 frame = rendering->played + (fade_frames(rendering) + period) / 2;
	struct pinna_patch patch;
	struct rotation now;
	int err;

	if (!rendering->poses.count || rendering->played % period)
		return 0;
	now = timeline_at(&rendering->poses,
			  rendering->played ?
				  (double)frame /
					  rendering->in.info.samplerate :
				  0);
	if (rotation_angle_deg(now, rendering->shown) < SAME_POSE_DEG)
		return 0;
	rendering->shown = now;
	err = design_turn(&rendering->design, rotation_to_pose(now), &patch);
	return err ? err :
		     player_update(&rendering->player,
				   &rendering->design.filter, &patch);
}

/* Plays @frames of @in, or of silence, and writes all but the engine's latency. */
static int pump(struct rendering *rendering, struct audio_writer *out,
		double *in, u32 frames)
{
	s32 result[PINNA_CHUNK_FRAMES * PINNA_EARS];
	u32 latency = rendering->player.latency_frames;
	u32 early = latency - min_t(u64, rendering->played, latency);
	int err = pause_or_stop(0) ?: follow_head(rendering);

	if (err)
		return err;
	player_run(&rendering->player, result, in, frames);
	if (rendering->player.bitstream.hold_frames)
		return failure(
			EMEDIUMTYPE,
			"%s: holds Dolby or DTS data and no PCM, which would play as loud noise; decode it with ffmpeg first",
			rendering->in.path);
	rendering->played += frames;
	return audio_writer_write_q31(out, result, frames,
				      min_t(u32, early, frames));
}

/* Such as a tracker's log with the time of day. */
static void warn_of_late_poses(const struct timeline *poses, double length_s)
{
	if (poses->count > 1 && poses->point[0].time_s >= length_s)
		notice("the poses start at %g s, after the sound has ended; count the seconds from its start",
		       poses->point[0].time_s);
}

static int stream(struct rendering *rendering, struct audio_writer *out)
{
	double samples[PINNA_CHUNK_FRAMES * PINNA_MAX_INPUTS];
	struct audio_reader *in = &rendering->in;
	double rate = in->info.samplerate;
	int got, err = 0;
	u64 end;

	while (!err && (got = audio_reader_read(in, samples,
						chunk_frames(rendering)))) {
		err = got < 0 ? got : pump(rendering, out, samples, got);
		if (front_end->progress)
			front_end->progress((double)rendering->played / rate,
					    (double)in->frames / rate);
	}
	if (err)
		return err;
	if (!rendering->played)
		return failure(ENODATA, "%s: holds no audio; check the file",
			       in->path);
	warn_of_late_poses(&rendering->poses, (double)rendering->played / rate);
	end = rendering->played + rendering->player.latency_frames +
	      rendering->player.tail_frames;
	while (!err && rendering->played < end)
		err = pump(rendering, out, NULL,
			   min_t(u64, end - rendering->played,
				 chunk_frames(rendering)));
	return err;
}

static int rendering_write(struct rendering *rendering, const char *path,
			   u32 bits)
{
	struct audio_writer out __free(audio_writer) = { 0 };
	const struct audio_reader *in = &rendering->in;
	const struct audio_format format = {
		.rate = in->info.samplerate,
		.channels = PINNA_EARS,
		.bits = bits,
		.frames = in->frames ?
				  in->frames + rendering->player.tail_frames :
				  0,
	};
	int err = audio_writer_open(&out, path, &format);

	rendering->shown = ROTATION_NONE;
	if (!err)
		err = stream(rendering, &out);
	return err ? err : audio_writer_commit(&out);
}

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

static int find_speakers(u8 *slot, const struct audio_reader *in)
{
	char names[SLOTS_TEXT_BYTES];
	int err = audio_reader_slots(in, slot);

	if (err || !audio_reader_order_is_unsure(in))
		return err;
	slots_to_text(names, slot, in->info.channels);
	notice("%s: states no order of its channels, so they are taken for %s",
	       in->path, names);
	return 0;
}

static int find_slots(u8 *slot, const struct audio_reader *in,
		      const struct design *design)
{
	u32 channels = in->info.channels,
	    wanted = profile_feed_channels(&design->profile);

	if (!wanted && design->filter.slot[0] < PINNA_SLOT_FEED)
		return find_speakers(slot, in);
	/* An exported matrix knows only which channels it uses. */
	if (!wanted)
		wanted =
			clamp_t(u32, channels,
				design->filter.slot[design->filter.inputs - 1] -
					PINNA_SLOT_FEED + 1,
				PINNA_MAX_INPUTS);
	if (channels != wanted)
		return failure(
			EINVAL,
			"%s: has %u channels, but %s is for a feed of %u; use the array or the --layout that it was recorded with",
			in->path, channels, design->name, wanted);
	for (u32 i = 0; i < channels; i++)
		slot[i] = PINNA_SLOT_FEED + i;
	return 0;
}

static int read_poses(struct timeline *poses, const struct render_args *args,
		      const char *output)
{
	int err = protect_input(args->poses, output);

	if (err || !args->poses)
		return err;
	if (args->bypass)
		return failure(
			EUSAGE,
			"the downmix of --bypass cannot follow --poses; leave one of them out");
	return pose_file_read(poses, args->poses);
}

static int start_player(struct rendering *rendering,
			const struct render_args *args,
			const struct design_options *options, u8 *slot)
{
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
		.stereo_inputs = true,
	};
	int err = 0;

	/* --bypass alone is a card without a filter, and needs no head. */
	if (!args->bypass || args->source || options->given) {
		err = design_make(&rendering->design, args->source, options,
				  &target);
		setup.filter = &rendering->design.filter;
	}
	if (!err)
		err = find_slots(slot, in, &rendering->design);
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

int render_file(const char *input, const char *output,
		const struct render_args *args,
		const struct design_options *options)
{
	struct rendering rendering __free(rendering) = { 0 };
	u8 slot[PINNA_MAX_INPUTS];
	int err = protect_input(input, output);

	if (!err)
		err = protect_sources(args->source, options, output);
	if (!err)
		err = read_poses(&rendering.poses, args, output);
	if (!err)
		err = open_input(&rendering.in, input);
	if (!err)
		err = start_player(&rendering, args, options, slot);
	if (!err)
		err = rendering_write(&rendering, output, args->bits);
	if (!err)
		report_repairs(&rendering.player, rendering.in.path);
	return err;
}
