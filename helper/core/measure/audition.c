// SPDX-License-Identifier: GPL-2.0-or-later
#include "base/alloc.h"
#include "card/duplex.h"
#include "core/front_end.h"
#include "core/measure/audition.h"
#include "core/measure/audition_sound.h"
#include "design/dynamics/dynamics.h"
#include "design/pipeline.h"
#include "signal/player.h"
#include "signal/quantise.h"
#include "signal/samples.h"
#include "signal/units.h"

#define VOLUME_STEP_DB 5

enum version {
	VERSION_PROFILE,
	VERSION_BYPASS,
	VERSIONS,
};

/**
 * struct audition - both versions, ready to play
 * @samples: [version][ear][@frames]; one gain, so as loud as on the card
 * @frames: of each plane
 * @level_db: the highest peak of either
 */
struct audition {
	float *samples;
	size_t frames;
	double level_db;
};

DEFINE_FREE(audition, struct audition, free(_T.samples))

static float *plane_of(const struct audition *audition, u32 version, u32 ear)
{
	return audition->samples +
	       ((size_t)version * PINNA_EARS + ear) * audition->frames;
}

static int design_filter(struct pinna_filter *filter,
			 const struct profile *profile,
			 const struct design_target *target)
{
	struct matrix matrix __free(matrix) = { 0 };
	struct profile still = *profile;
	struct motion *motion = NULL;
	int err;

	/* It is the measurement that is judged, so its speakers stay put. */
	still.options.swing = SWING_OFF;
	filter->block_frames = still.options.block_frames;
	err = design_matrix(&matrix, &motion, &still, target);
	motion_free(motion);
	if (!err)
		err = dynamics_design(&filter->drc, &still, &matrix);
	return err ? err : quantise_matrix(filter, &matrix, 0);
}

static int render(const struct audition *audition,
		  const struct programme *programme,
		  const struct player_setup *setup)
{
	u32 version = setup->bypass ? VERSION_BYPASS : VERSION_PROFILE;
	struct player player __free(player) = { 0 };
	int err = player_init(&player, setup);

	for (size_t at = 0; !err && at < audition->frames;
	     at += PINNA_CHUNK_FRAMES) {
		double in[PINNA_CHUNK_FRAMES * PINNA_MAX_INPUTS];
		s32 out[PINNA_CHUNK_FRAMES * PINNA_EARS];
		u32 frames = min_t(size_t, audition->frames - at,
				   PINNA_CHUNK_FRAMES);

		programme_read(programme, in, at, frames);
		player_run(&player, out, in, frames);
		for (u32 i = 0; i < frames * PINNA_EARS; i++)
			plane_of(audition, version,
				 i % PINNA_EARS)[at + i / PINNA_EARS] =
				(float)out[i] / -(float)S32_MIN;
	}
	return err;
}

static int prepare(struct audition *audition, const struct profile *profile,
		   const char *file, u32 rate)
{
	struct programme programme __free(programme) = { 0 };
	struct pinna_filter filter __free(filter) = { 0 };
	struct player_setup setup = { .filter = &filter,
				      .rate = rate,
				      .slot = programme.slot };
	struct design_target target = { .rate = rate };
	int err =
		file ? programme_of_file(&programme, file, rate) :
		       programme_of_voices(&programme, &profile->source, rate);

	if (err)
		return err;
	setup.channels = programme.channels;
	target.layout = layout_for_slots(programme.slot, programme.channels);
	err = design_filter(&filter, profile, &target);
	if (err)
		return err;
	audition->frames = programme.frames + filter.taps + filter.block_frames;
	audition->samples = alloc_zeroed(
		audition->frames * VERSIONS * PINNA_EARS, sizeof(float));
	err = audition->samples ? render(audition, &programme, &setup) :
				  -ENOMEM;
	setup.bypass = true;
	return err ? err : render(audition, &programme, &setup);
}

static void set_level(struct audition *audition, double level_db,
		      double max_level_db)
{
	size_t count = audition->frames * VERSIONS * PINNA_EARS;
	float peak = peak_of(audition->samples, count);
	double gain;

	audition->level_db = clamp_t(double, level_db, -90, max_level_db);
	gain = peak > 0 ? db_to_gain(audition->level_db) / peak : 0;
	for (size_t i = 0; i < count; i++)
		audition->samples[i] *= (float)gain;
}

static int play(const struct audition *audition, const struct float_pcm *device,
		u32 version)
{
	static const u8 cups[PINNA_EARS] = { PINNA_SLOT_FL, PINNA_SLOT_FR };
	struct duplex_side out = { .port = device, .frames = audition->frames };
	int err;

	for (u32 ear = 0; ear < PINNA_EARS; ear++) {
		int channel = float_pcm_channel_of(device, cups[ear]);

		if (channel < 0)
			return channel;
		out.channel[ear] = channel;
		out.plane[ear] = plane_of(audition, version, ear);
	}
	say("  Playing %s at %.0f dB",
	    version == VERSION_BYPASS ? "the bypass" : "your profile",
	    audition->level_db);
	err = duplex_run(&out, NULL, &front_end->cancelled);
	if (err != -EPIPE)
		return err;
	notice("%s", failure_message());
	return 0;
}

int audition_check_file(const char *file)
{
	struct programme programme __free(programme) = { 0 };

	if (file && !strcmp(file, "-"))
		return failure(
			EUSAGE,
			"--audition cannot read standard input; name a file");
	return file ? programme_of_file(&programme, file, SOURCE_MIN_RATE) : 0;
}

int audition_run(bool *accepted, const struct profile *profile,
		 const struct audition_setup *setup)
{
	struct audition audition __free(audition) = { 0 };
	struct float_pcm device __free(float_pcm) = { 0 };
	int err = prepare(&audition, profile, setup->file, setup->device.rate);
	u32 version = VERSION_PROFILE;

	if (!err)
		err = float_pcm_open(&device, &setup->device);
	if (err)
		return err;
	set_level(&audition, setup->level_db, setup->max_level_db);
	while (!err) {
		int key = front_end->choose(
			"Enter or p: profile, b: bypass, + -: volume, k: keep, m: measure again",
			"pb+-km");

		if (key < 0 || key == 'k' || key == 'm') {
			*accepted = key == 'k';
			return min_t(int, key, 0);
		}
		if (key == '+' || key == '-')
			set_level(&audition,
				  audition.level_db + (key == '+' ?
							       VOLUME_STEP_DB :
							       -VOLUME_STEP_DB),
				  setup->max_level_db);
		else
			version = key == 'b' ? VERSION_BYPASS : VERSION_PROFILE;
		err = play(&audition, &device, version);
	}
	return err;
}
