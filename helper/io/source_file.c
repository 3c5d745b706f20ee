// SPDX-License-Identifier: GPL-2.0-or-later
#include <sys/stat.h>

#include "base/error.h"
#include "design/source/sides.h"
#include "io/profile/profile_file.h"
#include "io/sofa/sofa.h"
#include "io/source_file.h"
#include "io/wav/filter_wav.h"
#include "io/wav/matrix_wav.h"
#include "io/wav/speaker_folder.h"

static int read_audio(struct source *source, const char *path, const char *map)
{
	struct audio_reader reader __free(audio_reader) = { 0 };
	int err = audio_reader_open_file(&reader, path);

	if (err == -EMEDIUMTYPE)
		return failure(
			EMEDIUMTYPE,
			"%s: not a source, or cut short; give a SOFA file, a filter WAV, a folder of speakers or a profile, and an equaliser's text to --eq",
			path);
	if (err)
		return err;
	if (!map && matrix_wav_is_marked(&reader))
		return matrix_wav_read(source, &reader);
	return filter_wav_read(source, &reader, map);
}

static int refuse_map(const char *path)
{
	return failure(EUSAGE, "%s: has no tracks to name; leave --map out",
		       path);
}

/* Sets @settled for a profile, whose sides were checked when it was made. */
static int read_content(struct profile *profile, const char *path,
			const char *map, bool *settled)
{
	struct file_view view __free(file_view) = { 0 };
	struct stat info;
	int err;

	if (!stat(path, &info) && S_ISDIR(info.st_mode))
		return map ? refuse_map(path) :
			     speaker_folder_read(&profile->source, path);
	err = file_view_open(&view, path);
	if (err)
		return err;
	*settled = chunks_have_magic(view.data, view.size);
	if (!*settled && !netcdf_has_signature(&view))
		return read_audio(&profile->source, path, map);
	if (map)
		return refuse_map(path);
	err = *settled ? profile_parse(profile, view.data, view.size) :
			 sofa_read_source(&profile->source, &view);
	return err ? failure_in(path, err) : 0;
}

static int read_path(struct profile *profile, const char *path,
		     const struct design_options *options)
{
	bool settled = false;
	int err;

	design_options_init(&profile->options);
	err = read_content(profile, path, options->map, &settled);
	if (!err && (!settled || options->sides != SIDES_AUTO))
		sides_settle(&profile->source, options->sides);
	return err;
}

int source_file_read(struct profile *profile, const char *path,
		     const struct design_options *options)
{
	char *found __free(free) = NULL;
	int err;

	if (path)
		return read_path(profile, path, options);
	found = file_find_shared(DEFAULT_HEAD);
	if (!found)
		return failure(
			ENOENT,
			"/usr/share/" DEFAULT_HEAD
			": the default head is missing; install libmysofa (libmysofa1 on Debian, mysofa on Fedora) or name a SOFA file");
	err = read_path(profile, found, options);
	profile->source.origin.is_default = true;
	return err;
}

bool source_file_is_profile(const char *path)
{
	struct file_view view __free(file_view) = { 0 };

	return !file_view_open(&view, path) &&
	       chunks_have_magic(view.data, view.size);
}
