// SPDX-License-Identifier: GPL-2.0-or-later
#include <endian.h>
#include <fcntl.h>
#include <sys/stat.h>

#include "base/alloc.h"
#include "base/error.h"
#include "base/file.h"
#include "base/hush.h"
#include "io/audio/audio.h"

#define PLANE_STEP_FRAMES 1024

/* A writer that streams puts at least this in the place of the size. */
#define RIFF_UNKNOWN_BYTES 0x7fff0000

/* A pipe's header is written before its length is known, and MP3 only guesses. */
static bool knows_length(const struct audio_reader *reader)
{
	return reader->info.seekable && reader->info.frames != SF_COUNT_MAX &&
	       audio_reader_container(reader) != SF_FORMAT_MPEG;
}

static int read_header(struct audio_reader *reader)
{
	reader->file =
		sf_open_fd(reader->fd, SFM_READ, &reader->info, SF_FALSE);
	if (!reader->file)
		return failure(
			EMEDIUMTYPE,
			"%s: not audio that can be read (%s); convert it to WAV or FLAC",
			reader->path, sf_strerror(NULL));
	reader->frames = knows_length(reader) ? reader->info.frames : 0;
	return 0;
}

int audio_reader_open(struct audio_reader *reader, const char *path)
{
	bool is_stdin = !strcmp(path, "-");
	struct stat info;

	reader->path = is_stdin ? "standard input" : path;
	reader->fd = is_stdin ? fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 0) :
				open(path, O_RDONLY | O_NOCTTY | O_CLOEXEC);
	if (reader->fd < 0 || fstat(reader->fd, &info))
		return failure_errno(reader->path, "open");
	if (S_ISDIR(info.st_mode))
		return failure(EISDIR, "%s: is a folder; name a file",
			       reader->path);
	return read_header(reader);
}

int audio_reader_open_file(struct audio_reader *reader, const char *path)
{
	reader->path = path;
	reader->fd = file_open_regular(path);
	return reader->fd < 0 ? reader->fd : read_header(reader);
}

/* Some builds of libFLAC 1.5 print their own account of a damaged frame. */
static sf_count_t decode(struct audio_reader *reader, double *samples,
			 u32 frames)
{
	bool is_flac = audio_reader_container(reader) == SF_FORMAT_FLAC;
	int hushed = is_flac ? hush_begin() : -1;
	sf_count_t got = sf_readf_double(reader->file, samples, frames);

	hush_end(hushed);
	return got;
}

int audio_reader_read(struct audio_reader *reader, double *samples, u32 frames)
{
	sf_count_t got = decode(reader, samples, frames);

	reader->position += got;
	if (sf_error(reader->file) ||
	    (got < frames && reader->position < reader->frames))
		return failure(
			EBADMSG,
			"%s: damaged or cut short at frame %llu; get a whole copy",
			reader->path, (unsigned long long)reader->position);
	return (int)got;
}

int audio_reader_read_planes(struct audio_reader *reader, float *planes)
{
	size_t channels = reader->info.channels;
	double *step __free(free) =
		alloc_array(double, PLANE_STEP_FRAMES *channels);

	if (!step)
		return -ENOMEM;
	while (reader->position < reader->frames) {
		u64 first = reader->position;
		int got = audio_reader_read(reader, step,
					    min_t(u64, PLANE_STEP_FRAMES,
						  reader->frames - first));

		if (got < 0)
			return got;
		for (size_t plane = 0; plane < channels; plane++) {
			float *to = planes + plane * reader->frames + first;

			for (int i = 0; i < got; i++)
				to[i] = (float)step[i * channels + plane];
		}
	}
	return 0;
}

int audio_reader_check_whole(const struct audio_reader *reader)
{
	struct stat info;
	u32 header[2];
	u32 declared;

	if (fstat(reader->fd, &info) ||
	    pread(reader->fd, header, sizeof(header), 0) != sizeof(header) ||
	    memcmp(header, "RIFF", sizeof(*header)) != 0)
		return 0;
	/* The size should leave these eight bytes out, but some writers count them. */
	declared = le32toh(header[1]);
	if (declared < RIFF_UNKNOWN_BYTES && declared > info.st_size)
		return failure(EBADMSG, "%s: is cut short; get a whole copy",
			       reader->path);
	return 0;
}

void audio_reader_release(struct audio_reader *reader)
{
	if (reader->file)
		sf_close(reader->file);
	if (reader->path && reader->fd >= 0)
		close(reader->fd);
	*reader = (struct audio_reader){ 0 };
}
