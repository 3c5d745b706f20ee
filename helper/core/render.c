// SPDX-License-Identifier: GPL-2.0-or-later
#include "base/error.h"
#include "cli/progress.h"
#include "cli/rendering.h"
#include "dsp/convolver.h"

/* Closer than this, two poses differ by rounding alone. */
#define SAME_POSE_DEG 1e-6

static u32 fade_frames(const struct rendering *rendering)
{
	return max_t(u32, 1 << PINNA_PATCH_FADE_BITS,
		     rendering->job.filter.block_frames);
}

/* The engine is ready for new taps a block after its last fade, and not sooner. */
static u32 pose_frames(const struct rendering *rendering)
{
	return fade_frames(rendering) + rendering->job.filter.block_frames;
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
	err = job_turn(&rendering->job, rotation_to_pose(now), &patch);
	return err ? err :
		     player_update(&rendering->player, &rendering->job.filter,
				   &patch);
}

/* Plays @frames of @in, or of silence, and writes all but the engine's latency. */
static int pump(struct rendering *rendering, struct audio_writer *out,
		double *in, u32 frames)
{
	s32 result[PINNA_CHUNK_FRAMES * PINNA_EARS];
	u32 latency = rendering->player.latency_frames;
	u32 early = latency - min_t(u64, rendering->played, latency);
	int err = follow_head(rendering);

	if (err)
		return err;
	player_run(&rendering->player, result, in, frames);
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
	struct progress progress __free(progress) = { 0 };
	struct audio_reader *in = &rendering->in;
	double rate = in->info.samplerate;
	int got, err = 0;
	u64 end;

	while (!err && (got = audio_reader_read(in, samples,
						chunk_frames(rendering)))) {
		err = got < 0 ? got : pump(rendering, out, samples, got);
		progress_show(&progress, (double)rendering->played / rate,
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

int rendering_write(struct rendering *rendering, const char *path, u32 bits)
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

void rendering_release(struct rendering *rendering)
{
	cleanup_timeline(&rendering->poses);
	cleanup_player(&rendering->player);
	job_release(&rendering->job);
	cleanup_audio_reader(&rendering->in);
}
