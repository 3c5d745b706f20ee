// SPDX-License-Identifier: GPL-2.0-or-later
/* The choice between WAV and RF64, which needs no 4 GiB file to show. */
#include <stdio.h>

#include "io/audio/audio.h"
#include "../unit.h"

static int container_for(u64 frames)
{
	const struct audio_format format = { 48000, PINNA_EARS, 32, frames };
	struct audio_writer writer __free(audio_writer) = { 0 };
	char folder[] = P_tmpdir "/pinna-XXXXXX", path[sizeof(folder) + 8];
	SF_INFO info;

	assert_non_null(mkdtemp(folder));
	snprintf(path, sizeof(path), "%s/a.wav", folder);
	assert_int_equal(audio_writer_open(&writer, path, &format), 0);
	sf_command(writer.file, SFC_GET_CURRENT_SF_INFO, &info, sizeof(info));
	audio_writer_release(&writer);
	/* Without a commit the folder is still empty. */
	assert_int_equal(rmdir(folder), 0);
	return info.format & SF_FORMAT_TYPEMASK;
}

UNIT_TEST(long_and_unknown_lengths_start_as_rf64)
{
	assert_int_equal(container_for(500000000), SF_FORMAT_WAV);
	assert_int_equal(container_for(1 << 29), SF_FORMAT_RF64);
	assert_int_equal(container_for(0), SF_FORMAT_RF64);
}
