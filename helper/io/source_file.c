// SPDX-License-Identifier: GPL-2.0-or-later
#include "base/error.h"
#include "io/matrix_wav.h"
#include "io/profile_file.h"
#include "io/sofa.h"
#include "io/source_file.h"

static int read_audio(struct source *source, const char *path)
{
	struct audio_reader reader __free(audio_reader) = { 0 };
	int err = audio_reader_open(&reader, path);

	if (err && err != -EMEDIUMTYPE)
		return err;
	if (err || !matrix_wav_is_marked(&reader))
		return failure(
			EMEDIUMTYPE,
			"%s: not a source; give a SOFA file, a profile, or a matrix from pinna export",
			path);
	return matrix_wav_read(source, &reader);
}

static int read_path(struct profile *profile, const char *path)
{
	struct file_view view __free(file_view) = { 0 };
	int err = file_view_open(&view, path);

	if (err)
		return err;
	design_options_init(&profile->options);
	if (chunks_have_magic(view.data, view.size))
		err = profile_parse(profile, view.data, view.size);
	else if (netcdf_has_signature(&view))
		err = sofa_read(&profile->source, &view);
	else
		return read_audio(&profile->source, path);
	return err ? failure_in(path, err) : 0;
}

int source_file_read(struct profile *profile, const char *path,
		     const struct design_options *options)
{
	char *found __free(free) = NULL;

	(void)options;
	if (path)
		return read_path(profile, path);
	found = file_find_shared(DEFAULT_HEAD);
	if (!found)
		return failure(
			ENOENT,
			"/usr/share/" DEFAULT_HEAD
			": the default head is missing; install libmysofa (libmysofa1 on Debian) or name a SOFA file");
	return read_path(profile, found);
}
