// SPDX-License-Identifier: GPL-2.0-or-later
#include <math.h>

#include "base/text.h"
#include "card/device.h"
#include "core/design.h"
#include "core/front_end.h"
#include "core/measure/audition.h"
#include "core/measure/folder.h"
#include "core/measure/guide.h"
#include "io/source_file.h"

/* Where an audition starts if the headphones' level was never checked. */
#define BLIND_AUDITION_DB (-35)

_Static_assert(MEASURE_MAX_INPUT <= FLOAT_PCM_MAX_CHANNELS,
	       "any input can be opened");

enum role {
	ROLE_SPEAKERS,
	ROLE_HEADPHONES,
	ROLE_MICROPHONES,
	ROLES,
};

/* The roles that play come first, and each has a stage. */
#define STAGES ROLE_MICROPHONES

static const struct {
	const char *title;
	const char *option;
} roles[ROLES] = {
	{ "loudspeakers", "--speaker-device" },
	{ "headphones", "--headphone-device" },
	{ "microphones", "--mic-device" },
};

/**
 * struct guide - a measurement under way
 * @args: the choices
 * @folder: for the takes
 * @signal: what is played
 * @stage: by &enum role
 * @device: by &enum role; NULL until it is known
 * @typed: holds the names that the listener chose
 */
struct guide {
	const struct measure_live_args *args;
	const char *folder;
	struct excitation signal;
	struct stage stage[STAGES];
	const char *device[ROLES];
	struct pcm_entry typed[ROLES];
};

DEFINE_FREE(guide, struct guide, excitation_release(&_T.signal))

static struct float_pcm_setup setup_of(const struct guide *guide,
				       enum role role)
{
	const struct measure_live_args *args = guide->args;
	struct float_pcm_setup setup = {
		.name = guide->device[role],
		.stream = SND_PCM_STREAM_PLAYBACK,
		.rate = guide->signal.spec.rate,
		.channels = PINNA_EARS,
		.buffer_ms = args->buffer_ms,
	};

	if (role == ROLE_MICROPHONES) {
		setup.stream = SND_PCM_STREAM_CAPTURE;
		setup.channels =
			max_t(u32, args->mic_channel[0], args->mic_channel[1]);
	} else if (role == ROLE_SPEAKERS && args->speakers > SPEAKER_SET_TWO) {
		setup.channels = layout_get(args->speakers == SPEAKER_SET_5_1 ?
						    LAYOUT_5_1 :
						    LAYOUT_7_1)
					 ->count;
	}
	return setup;
}

static void warn_of_pinna(const struct float_pcm *port)
{
	struct device device;
	snd_pcm_info_t *info;

	snd_pcm_info_alloca(&info);
	if (!snd_pcm_info(port->pcm, info) &&
	    snd_pcm_info_get_card(info) >= 0 &&
	    !device_at(&device, snd_pcm_info_get_card(info), 0) &&
	    device.is_pinna)
		notice("%s: is a Pinna card, so its filter is part of the result",
		       port->setup.name);
}

static int try_device(const struct guide *guide, enum role role)
{
	const struct float_pcm_setup setup = setup_of(guide, role);
	struct float_pcm port __free(float_pcm) = { 0 };
	int err = float_pcm_open(&port, &setup);

	if (!err && role != ROLE_MICROPHONES)
		warn_of_pinna(&port);
	return err;
}

/* A wrong device is best found before the microphones go in. */
static int choose_device(struct guide *guide, enum role role)
{
	if (guide->device[role])
		return try_device(guide, role);
	if (guide->args->yes)
		return failure(EUSAGE, "--yes cannot ask for the %s; give %s",
			       roles[role].title, roles[role].option);
	guide->device[role] = guide->typed[role].name;
	for (;;) {
		int err = front_end->choose_device(
			&guide->typed[role], roles[role].title,
			setup_of(guide, role).stream);

		if (err || !try_device(guide, role))
			return err;
		say("%s", failure_message());
	}
}

static int run_stage(struct guide *guide, enum role role)
{
	const struct measure_live_args *args = guide->args;
	const struct float_pcm_setup out = setup_of(guide, role);
	const struct float_pcm_setup in = setup_of(guide, ROLE_MICROPHONES);
	struct rig rig __free(rig) = {
		.mic_channel = { args->mic_channel[0] - 1,
				 args->mic_channel[1] - 1 },
		.max_level_db = args->max_level_db,
	};
	const char *other =
		guide->device[role == ROLE_SPEAKERS ? ROLE_HEADPHONES :
						      ROLE_SPEAKERS];
	const struct sitting sitting = { args, guide->folder, &guide->signal,
					 &rig };
	int err = float_pcm_open(&rig.out, &out);

	if (!err)
		err = float_pcm_open(&rig.in, &in);
	if (err)
		return err;
	say("\nMeasuring the %s.", roles[role].title);
	if (other && !strcmp(other, out.name))
		say("See that they are the ones plugged in.");
	return measure_stage(&sitting, &guide->stage[role]);
}

static int make_takes(struct guide *guide)
{
	bool any = false;
	int err = 0;

	for (u32 role = 0; !err && role < STAGES; role++)
		if (stage_next(&guide->stage[role])) {
			any = true;
			err = choose_device(guide, role);
		}
	if (!err && any)
		err = choose_device(guide, ROLE_MICROPHONES);
	if (!err && any)
		say("\nSet each microphone at the entrance of its ear canal, and never push it in.\n"
		    "Set the volume as for quiet music.");
	for (u32 role = 0; !err && role < STAGES; role++)
		if (stage_next(&guide->stage[role]))
			err = run_stage(guide, role);
	return err;
}

static int choose_what_again(struct guide *guide)
{
	int key = 's';

	if (guide->stage[ROLE_HEADPHONES].count)
		key = front_end->choose(
			"Enter: all of it, s: the loudspeakers, h: the headphones",
			"ash");
	if (key == 'a' || key == 's')
		stage_forget(&guide->stage[ROLE_SPEAKERS]);
	if (key == 'a' || key == 'h')
		stage_forget(&guide->stage[ROLE_HEADPHONES]);
	return min_t(int, key, 0);
}

static int listen_to(struct guide *guide, const struct profile *profile,
		     double level_db, bool *accepted)
{
	struct audition_setup setup = {
		.file = guide->args->audition,
		.level_db = level_db,
		.max_level_db = guide->args->max_level_db,
	};
	int err = choose_device(guide, ROLE_HEADPHONES);

	if (err)
		return err;
	setup.device = setup_of(guide, ROLE_HEADPHONES);
	say("\nAudition. Put the headphones on, with no microphones in your ears.");
	return audition_run(accepted, profile, &setup);
}

static int judge(struct guide *guide, const struct profile *profile,
		 bool *accepted)
{
	double level_db = stage_level(&guide->stage[ROLE_HEADPHONES]);
	int err;

	*accepted = guide->args->yes || !profile->source.shape.count;
	if (*accepted)
		return 0;
	err = listen_to(guide, profile, fmin(level_db, BLIND_AUDITION_DB),
			accepted);
	return err || *accepted ? err : choose_what_again(guide);
}

static int check_args(const struct measure_live_args *args)
{
	if (!args->yes && !front_end->choose)
		return failure(
			EUSAGE,
			"there is no terminal to ask on; give --yes and the devices, or --from");
	if (args->mic_channel[0] == args->mic_channel[1])
		return failure(
			EUSAGE,
			"both ears are on input %u; give --left-input and --right-input different inputs",
			args->mic_channel[0]);
	if (args->speakers == SPEAKER_SET_NONE && !args->seatings)
		return failure(
			EUSAGE,
			"there is nothing to measure; give a --speaker-set or some --seatings");
	return audition_check_file(args->audition);
}

static int check_design(const struct design_options *options, u32 speaker_set)
{
	/* "--speakers 2" would pass for an angle, and the audition is on headphones. */
	if (design_options_given(options,
				 option_find(design_option_table, "speakers")))
		return failure(
			EUSAGE,
			"--speakers is for listening on loudspeakers, and pinna design can add it later; give --speaker-set for those to be measured");
	if (speaker_set != SPEAKER_SET_NONE &&
	    !layout_get(options->layout)->count)
		return failure(
			EUSAGE,
			"--layout %s has no speakers to measure; give stereo, 5.1 or 7.1",
			layout_names[options->layout]);
	return 0;
}

static int resume(struct guide *guide, enum layout_id layout)
{
	const struct measure_live_args *args = guide->args;
	struct excitation_spec spec = args->signal;
	struct stage *speakers = &guide->stage[ROLE_SPEAKERS];
	int err = measure_folder_open(guide->folder, &spec);
	u32 done = 0, count = 0;
	char name[256];

	if (!err)
		err = excitation_make(&guide->signal, &spec);
	stage_of_speakers(speakers, args->speakers, layout);
	stage_of_headphones(&guide->stage[ROLE_HEADPHONES], args->seatings);
	for (u32 role = 0; !err && role < STAGES; role++)
		err = measure_folder_resume(guide->folder, &guide->stage[role],
					    args->again ? NULL :
							  &guide->signal);
	if (err)
		return err;
	stage_keep_level(speakers, stage_level(speakers));
	for (u32 role = 0; role < STAGES; role++)
		for (u32 i = 0; i < guide->stage[role].count; i++, count++)
			done += guide->stage[role].step[i].done;
	text_copy_clean(name, sizeof(name), guide->folder);
	say("%s has %u of %u takes%s.", name, done, count,
	    done ? "; --again would make them anew" : "");
	return 0;
}

int measure_live(struct profile *profile,
		 const struct measure_live_request *request)
{
	const struct measure_live_args *args = request->args;
	struct guide guide __free(guide) = {
		.args = args,
		.folder = args->takes ? args->takes : request->folder,
		.device = { args->speaker_device, args->headphone_device,
			    args->mic_device },
	};
	bool accepted = false;
	int err = check_design(request->options, args->speakers);

	if (!err)
		err = check_args(args);
	if (!err)
		err = resume(&guide, request->options->layout);
	while (!err && !accepted) {
		profile_release(profile);
		*profile = (struct profile){ 0 };
		err = make_takes(&guide);
		if (!err)
			err = request->build(profile, guide.folder, request);
		if (!err)
			err = judge(&guide, profile, &accepted);
	}
	if (err == -ECANCELED || front_end->cancelled)
		return failure(
			ECANCELED,
			"stopped; the finished takes are in %s, and the same command goes on from them",
			guide.folder);
	return err;
}

/* With headphones alone, the speakers are the default head's. */
static int borrow_head(struct profile *profile,
		       const struct design_options *options)
{
	struct profile head __free(profile) = { 0 };
	int err = source_file_read(&head, NULL, options);

	if (err)
		return err;
	notice("no speaker was measured, so the profile has the default head");
	profile->source = head.source;
	head.source = (struct source){ 0 };
	return 0;
}

int measure_complete(struct profile *profile, const char *folder,
		     const struct design_options *options)
{
	int err = profile->source.shape.count ? 0 :
						borrow_head(profile, options);

	return err ? err : design_complete(profile, folder, options);
}

int measure_audition(const struct profile *profile,
		     const struct measure_live_args *args)
{
	struct guide guide __free(guide) = {
		.args = args,
		.signal.spec = args->signal,
		.device[ROLE_HEADPHONES] = args->headphone_device,
	};
	int err = audition_check_file(args->audition);
	bool accepted = args->yes;

	if (!err && !accepted)
		err = listen_to(&guide, profile, BLIND_AUDITION_DB, &accepted);
	if (err == -ECANCELED || (!err && !accepted))
		return failure(
			ECANCELED,
			"the profile was not accepted; nothing was stored");
	return err;
}
