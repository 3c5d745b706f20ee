// SPDX-License-Identifier: GPL-2.0-or-later
/* Which signal a folder's takes played. */
#include <dirent.h>
#include <strings.h>

#include "base/alloc.h"
#include "base/error.h"
#include "base/file.h"
#include "base/text.h"
#include "io/audio/planes.h"
#include "io/session/session.h"
#include "io/text/json_file.h"
#include "signal/samples.h"

#define FORMAT "pinna-measurement"
#define VERSION 1

/* Files to play peak 12 dB under full scale. */
#define PLAY_GAIN 0.25F

/* In a file of a whole take, silence this long ends the first sweep. */
#define SILENCE_S 0.5
#define SILENCE_SHARE 1e-3F

static int spec_from_json(struct excitation_spec *spec, json_t *root)
{
	const char *format = "", *kind = "";
	json_int_t version = 0, rate, repeats;
	json_error_t error;

	json_unpack(root, "{s:s, s:I}", "format", &format, "version", &version);
	if (strcmp(format, FORMAT) != 0 || version < 1)
		return failure(
			EINVAL,
			"does not describe a measurement; restore it or move it away");
	if (version > VERSION)
		return failure(
			EPROTO,
			"has the newer format version %lld; update Pinna",
			version);
	if (json_unpack_ex(root, &error, 0, "{s:s, s:I, s:F, s:I, s:F}",
			   "signal", &kind, "rate", &rate, "seconds",
			   &spec->seconds, "repeats", &repeats, "gap_seconds",
			   &spec->gap_seconds))
		return failure(EINVAL, "%s; correct the file", error.text);
	spec->rate = source_dimension(rate);
	spec->repeats = source_dimension(repeats);
	for (spec->kind = 0; excitation_names[spec->kind]; spec->kind++)
		if (!strcasecmp(kind, excitation_names[spec->kind]))
			return excitation_check(spec);
	return failure(EINVAL, "names the signal '%s'; use sweep, tsp or mls",
		       kind);
}

int session_read_spec(struct excitation_spec *spec, const char *folder)
{
	char *path __free(free) = alloc_printf("%s/" SESSION_FILE, folder);
	json_t *root __free(json) = NULL;
	int err = path ? json_file_read(&root, path) : -ENOMEM;

	if (err)
		return err;
	err = spec_from_json(spec, root);
	return err ? failure_in(path, err) : 0;
}

int session_create(const char *folder, const struct excitation_spec *spec)
{
	char *path __free(free) = alloc_printf("%s/" SESSION_FILE, folder);
	json_t *root __free(json) = NULL;
	int err = path ? excitation_check(spec) : -ENOMEM;

	if (!err)
		err = file_make_folders(path, PLANES_FOLDER_MODE);
	if (err)
		return err;
	root = json_pack("{s:s, s:i, s:s, s:i, s:f, s:i, s:f}", "format",
			 FORMAT, "version", VERSION, "signal",
			 excitation_names[spec->kind], "rate", (int)spec->rate,
			 "seconds", spec->seconds, "repeats",
			 (int)spec->repeats, "gap_seconds", spec->gap_seconds);
	return json_file_write(root, path);
}

/* A stereo file in which the first @turns channels each have a turn. */
static int write_play_file(const char *folder, const char *name,
			   const struct excitation *signal, u32 turns)
{
	u64 frames = excitation_turn_start(signal, turns);
	struct planes audio __free(planes) = { signal->spec.rate, 2,
					       (u32)frames, NULL };

	if (frames > RECORDING_MAX_FRAMES)
		return failure(
			EFBIG,
			"a take would pass the limit of %u s; use a shorter signal or fewer repeats",
			RECORDING_MAX_FRAMES / audio.rate);
	audio.samples = alloc_array(float, audio.channels *frames);
	if (!audio.samples)
		return -ENOMEM;
	for (u32 turn = 0; turn < turns; turn++)
		for (u64 i = 0; i < frames; i++)
			audio.samples[turn * frames + i] =
				PLAY_GAIN * excitation_sample(signal, turn, i);
	return planes_write(&audio, folder, name);
}

int session_prepare(const char *folder, const struct excitation_spec *spec)
{
	struct excitation signal __free(excitation) = { 0 };
	struct session_takes takes = { 0 };
	int err = excitation_make(&signal, spec);

	if (err)
		return err;
	if (!session_list(&takes, folder) && takes.count)
		return failure(
			EEXIST,
			"%s: has takes already, whose signal would be forgotten; name a new folder",
			folder);
	err = write_play_file(folder, SESSION_PLAY_PAIR, &signal, 2);
	if (!err)
		err = write_play_file(folder, SESSION_PLAY_ONE, &signal, 1);
	return err ? err : session_create(folder, spec);
}

/* Finds the first sound of a channel that is set between silences. */
static void find_sound(const float *samples, u32 frames, u32 rate, u32 *first,
		       u32 *end)
{
	float level = SILENCE_SHARE * peak_of(samples, frames);
	u32 silence = (u32)(SILENCE_S * rate), last;

	for (*first = 0; fabsf(samples[*first]) < level;)
		++*first;
	last = *first;
	for (u32 i = last; i < frames && i < last + silence; i++)
		if (fabsf(samples[i]) >= level)
			last = i;
	*end = frames - last < silence ? frames : last + 1;
	/* A fade begins below the level, so go back to where it does. */
	if (*first < silence)
		*first = 0;
	for (u32 least = *first - min_t(u32, *first, silence / 10);
	     *first > least && samples[*first - 1] != 0;)
		--*first;
}

static int signal_from_audio(struct excitation *signal,
			     const struct planes *audio)
{
	u32 first, end;

	for (size_t channel = 0; channel < audio->channels; channel++) {
		const float *samples = audio->samples + channel * audio->frames;
		float peak = peak_of(samples, audio->frames);

		if (peak == 0 || isinf(peak))
			continue;
		find_sound(samples, audio->frames, audio->rate, &first, &end);
		signal->frames = end - first;
		signal->spec = (struct excitation_spec){
			.rate = audio->rate,
			.seconds = (double)signal->frames / audio->rate,
			.repeats = 1,
			.gap_seconds = EXCITATION_GAP_SECONDS,
		};
		signal->samples = alloc_array(float, signal->frames);
		if (!signal->samples)
			return -ENOMEM;
		memcpy(signal->samples, samples + first,
		       signal->frames * sizeof(float));
		return excitation_check(&signal->spec);
	}
	return failure(ENODATA, "is silent; give the sweep that was played");
}

static int read_sweep(struct excitation *signal, const char *path)
{
	struct planes audio __free(planes) = { 0 };
	int err = planes_read(&audio, path);

	if (err)
		return err;
	err = signal_from_audio(signal, &audio);
	return err ? failure_in(path, err) : 0;
}

static int is_sweep(const struct dirent *entry)
{
	return !strncasecmp(entry->d_name, "sweep", strlen("sweep")) &&
	       text_ends_with(entry->d_name, ".wav");
}

/* Sets @path, to be freed, if the folder has a sweep: that of the shortest name. */
static int find_sweep(char **path, const char *folder)
{
	struct dirent **entry __free(free) = NULL;
	int count = scandir(folder, &entry, is_sweep, alphasort), best = 0;

	if (count < 0)
		return failure_errno(folder, "open");
	for (int i = 1; i < count; i++)
		if (strlen(entry[i]->d_name) < strlen(entry[best]->d_name))
			best = i;
	if (count)
		*path = alloc_printf("%s/%s", folder, entry[best]->d_name);
	for (int i = 0; i < count; i++)
		free(entry[i]);
	if (count > 1 && *path)
		notice("%s: taken as the sweep; --sweep names another", *path);
	return count && !*path ? -ENOMEM : 0;
}

static int assume_impulcifer(struct excitation *signal, const char *folder,
			     const char *analysis)
{
	char *path __free(free) = alloc_printf("%s/%s", folder, analysis);
	struct planes audio __free(planes) = { 0 };
	int err = path ? planes_read_shape(&audio, path) : -ENOMEM;

	if (err)
		return err;
	notice("%s: has no sweep, so Impulcifer's standard one is assumed; --sweep names another",
	       folder);
	err = excitation_make_impulcifer(signal, audio.rate);
	return err ? failure_in(path, err) : 0;
}

int session_find_signal(struct excitation *signal, const char *folder,
			const char *sweep, const char *analysis)
{
	char *found __free(free) = NULL;
	struct excitation_spec spec;
	int err;

	if (sweep)
		return read_sweep(signal, sweep);
	err = session_read_spec(&spec, folder);
	if (err != -ENOENT)
		return err ? err : excitation_make(signal, &spec);
	err = find_sweep(&found, folder);
	if (err)
		return err;
	return found ? read_sweep(signal, found) :
		       assume_impulcifer(signal, folder, analysis);
}
