// SPDX-License-Identifier: GPL-2.0-or-later
#include <endian.h>
#include <fcntl.h>
#include <sys/stat.h>

#include "base/alloc.h"
#include "base/error.h"
#include "base/file.h"
#include "base/hush.h"
#include "dsp/layout.h"
#include "io/audio/audio.h"

#define MAX_SPEAKER_CHANNELS 8
#define PLANE_STEP_FRAMES 1024

/* A writer that streams puts at least this in the place of the size. */
#define RIFF_UNKNOWN_BYTES 0x7fff0000

#define S(name) PINNA_SLOT_##name

/* By channel count: FLAC's orders, which a WAV without a mask shares. */
static const u8 wav_order[MAX_SPEAKER_CHANNELS][MAX_SPEAKER_CHANNELS] = {
	{ S(FC) },
	{ S(FL), S(FR) },
	{ S(FL), S(FR), S(FC) },
	{ S(FL), S(FR), S(BL), S(BR) },
	{ S(FL), S(FR), S(FC), S(BL), S(BR) },
	{ S(FL), S(FR), S(FC), S(LFE), S(BL), S(BR) },
	{ S(FL), S(FR), S(FC), S(LFE), S(BC), S(SL), S(SR) },
	{ S(FL), S(FR), S(FC), S(LFE), S(BL), S(BR), S(SL), S(SR) },
};

/* Vorbis and Opus. */
static const u8 ogg_order[MAX_SPEAKER_CHANNELS][MAX_SPEAKER_CHANNELS] = {
	{ S(FC) },
	{ S(FL), S(FR) },
	{ S(FL), S(FC), S(FR) },
	{ S(FL), S(FR), S(BL), S(BR) },
	{ S(FL), S(FC), S(FR), S(BL), S(BR) },
	{ S(FL), S(FC), S(FR), S(BL), S(BR), S(LFE) },
	{ S(FL), S(FC), S(FR), S(SL), S(SR), S(BC), S(LFE) },
	{ S(FL), S(FC), S(FR), S(SL), S(SR), S(BL), S(BR), S(LFE) },
};

/* Other heights and the inner fronts go to the nearest speaker that the card has. */
static const struct {
	int label;
	u8 slot;
} labels[] = {
	{ SF_CHANNEL_MAP_MONO, S(FC) },
	{ SF_CHANNEL_MAP_LEFT, S(FL) },
	{ SF_CHANNEL_MAP_RIGHT, S(FR) },
	{ SF_CHANNEL_MAP_CENTER, S(FC) },
	{ SF_CHANNEL_MAP_FRONT_LEFT, S(FL) },
	{ SF_CHANNEL_MAP_FRONT_RIGHT, S(FR) },
	{ SF_CHANNEL_MAP_FRONT_CENTER, S(FC) },
	{ SF_CHANNEL_MAP_LFE, S(LFE) },
	{ SF_CHANNEL_MAP_REAR_LEFT, S(BL) },
	{ SF_CHANNEL_MAP_REAR_RIGHT, S(BR) },
	{ SF_CHANNEL_MAP_REAR_CENTER, S(BC) },
	{ SF_CHANNEL_MAP_SIDE_LEFT, S(SL) },
	{ SF_CHANNEL_MAP_SIDE_RIGHT, S(SR) },
	{ SF_CHANNEL_MAP_FRONT_LEFT_OF_CENTER, S(FL) },
	{ SF_CHANNEL_MAP_FRONT_RIGHT_OF_CENTER, S(FR) },
	{ SF_CHANNEL_MAP_TOP_CENTER, S(FC) },
	{ SF_CHANNEL_MAP_TOP_FRONT_LEFT, S(TFL) },
	{ SF_CHANNEL_MAP_TOP_FRONT_RIGHT, S(TFR) },
	{ SF_CHANNEL_MAP_TOP_FRONT_CENTER, S(FC) },
	{ SF_CHANNEL_MAP_TOP_REAR_LEFT, S(TBL) },
	{ SF_CHANNEL_MAP_TOP_REAR_RIGHT, S(TBR) },
	{ SF_CHANNEL_MAP_TOP_REAR_CENTER, S(BC) },
};

static int container_of_file(const struct audio_reader *reader)
{
	return reader->info.format & SF_FORMAT_TYPEMASK;
}

/* A pipe's header is written before its length is known, and MP3 only guesses. */
static bool knows_length(const struct audio_reader *reader)
{
	return reader->info.seekable && reader->info.frames != SF_COUNT_MAX &&
	       container_of_file(reader) != SF_FORMAT_MPEG;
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
	bool is_flac = container_of_file(reader) == SF_FORMAT_FLAC;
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

static u8 slot_of_label(int label)
{
	for (size_t i = 0; i < ARRAY_SIZE(labels); i++)
		if (labels[i].label == label)
			return labels[i].slot;
	return PINNA_SLOT_NONE;
}

/* True if the file's own map names a speaker for every channel. */
static bool read_map(const struct audio_reader *reader, u8 *slot)
{
	u32 channels = reader->info.channels;
	int map[PINNA_MAX_INPUTS];

	if (channels > PINNA_MAX_INPUTS ||
	    !sf_command(reader->file, SFC_GET_CHANNEL_MAP_INFO, map,
			(int)(channels * sizeof(*map))))
		return false;
	for (u32 i = 0; i < channels; i++)
		slot[i] = slot_of_label(map[i]);
	return !memchr(slot, PINNA_SLOT_NONE, channels);
}

/* A file of 10 or 12 channels without a mask is taken for 5.1.4 or 7.1.4, in WAV's order. */
static bool guess_heights(const struct audio_reader *reader, u8 *slot)
{
	static const u8 heights[] = { S(TFL), S(TFR), S(TBL), S(TBR) };
	size_t below = reader->info.channels - ARRAY_SIZE(heights);

	if ((below != 6 && below != 8) ||
	    container_of_file(reader) == SF_FORMAT_OGG)
		return false;
	memcpy(slot, wav_order[below - 1], below);
	memcpy(slot + below, heights, sizeof(heights));
	return true;
}

int audio_reader_slots(const struct audio_reader *reader, u8 *slot)
{
	bool is_ogg = container_of_file(reader) == SF_FORMAT_OGG;
	int channels = reader->info.channels;

	if (!read_map(reader, slot) && !guess_heights(reader, slot)) {
		if (channels > MAX_SPEAKER_CHANNELS)
			return failure(
				EINVAL,
				"%s: has %d channels and does not say which speakers they are; mix it down to 7.1 or 7.1.4, or for a feed give --layout ambix2 or ambix3, or an array's profile",
				reader->path, channels);
		memcpy(slot, (is_ogg ? ogg_order : wav_order)[channels - 1],
		       channels);
	}
	pinna_layout_settle(slot, channels);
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
