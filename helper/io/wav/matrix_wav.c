// SPDX-License-Identifier: GPL-2.0-or-later
#include "base/error.h"
#include "base/text.h"
#include "design/source/speakers.h"
#include "io/wav/matrix_wav.h"
#include "signal/quantise.h"

#define MARK "Pinna matrix "
#define MARK_VERSION_1 MARK "1: "
#define AFTER_LENGTH " taps: "

#define STEP_FRAMES 64

/* libsndfile stops reading a WAV's strings at one of 2 KiB. */
#define MAX_STRING_BYTES 2000

static void write_string(struct audio_writer *writer, int type,
			 const char *text)
{
	char cut[MAX_STRING_BYTES];

	text_copy_clean(cut, sizeof(cut), text);
	if (*cut)
		sf_set_string(writer->file, type, cut);
}

void wav_write_origin(struct audio_writer *writer, const struct origin *origin)
{
	write_string(writer, SF_STR_TITLE, origin->title);
	write_string(writer, SF_STR_COPYRIGHT, origin->licence);
}

static void write_strings(struct audio_writer *writer,
			  const struct pinna_filter *filter,
			  const struct origin *origin)
{
	char comment[MAX_STRING_BYTES] = MARK_VERSION_1;
	char slots[SLOTS_TEXT_BYTES];

	slots_to_text(slots, filter->slot, filter->inputs);
	text_append(comment, sizeof(comment), "%u" AFTER_LENGTH "%s",
		    filter->taps, slots);
	write_string(writer, SF_STR_COMMENT, comment);
	wav_write_origin(writer, origin);
}

int matrix_wav_write(const char *path, const struct pinna_filter *filter,
		     u32 rate, const struct origin *origin)
{
	struct audio_writer writer __free(audio_writer) = { 0 };
	u32 tracks = filter->inputs * PINNA_EARS;
	struct audio_format format = { rate, tracks, AUDIO_FLOAT,
				       filter->taps };
	int err = audio_writer_open(&writer, path, &format);

	if (err)
		return err;
	write_strings(&writer, filter, origin);
	for (u32 first = 0; first < filter->taps; first += STEP_FRAMES) {
		float step[STEP_FRAMES * PINNA_MAX_INPUTS * PINNA_EARS];
		u32 frames = min_t(u32, STEP_FRAMES, filter->taps - first);

		for (u32 i = 0; i < frames * tracks; i++)
			step[i] = quantised_tap(filter, i % tracks,
						first + i / tracks);
		err = audio_writer_write_float(&writer, step, frames);
		if (err)
			return err;
	}
	return audio_writer_commit(&writer);
}

static const char *read_string(const struct audio_reader *reader, int type)
{
	const char *text = sf_get_string(reader->file, type);

	return text ? text : "";
}

void wav_read_origin(struct origin *origin, const struct audio_reader *reader)
{
	text_copy_clean(origin->title, sizeof(origin->title),
			read_string(reader, SF_STR_TITLE));
	text_copy_clean(origin->licence, sizeof(origin->licence),
			read_string(reader, SF_STR_COPYRIGHT));
}

bool matrix_wav_is_marked(const struct audio_reader *reader)
{
	return !strncmp(read_string(reader, SF_STR_COMMENT), MARK,
			strlen(MARK));
}

static int read_mark(struct source *source, const struct audio_reader *reader)
{
	const char *comment = read_string(reader, SF_STR_COMMENT);
	int tracks = reader->info.channels;
	unsigned long taps;
	char *rest;

	if (strncmp(comment, MARK_VERSION_1, strlen(MARK_VERSION_1)) != 0)
		return failure(EPROTO,
			       "is a newer kind of matrix; update Pinna");
	taps = strtoul(comment + strlen(MARK_VERSION_1), &rest, 10);
	if (strncmp(rest, AFTER_LENGTH, strlen(AFTER_LENGTH)) != 0 ||
	    tracks % PINNA_EARS ||
	    !slots_from_text(source->slot, tracks / PINNA_EARS,
			     rest + strlen(AFTER_LENGTH)))
		return failure(
			EBADMSG,
			"its comment does not name one speaker for every two of its %d tracks; export it again",
			tracks);
	/* libsndfile takes a WAV that is cut short for a shorter one. */
	if (taps != reader->frames)
		return failure(EBADMSG,
			       "has %llu of its %lu taps; export it again",
			       (unsigned long long)reader->frames, taps);
	return 0;
}

int matrix_wav_read(struct source *source, struct audio_reader *reader)
{
	struct source_shape shape = {
		.kind = SOURCE_MATRIX,
		.rate = reader->info.samplerate,
		.count = reader->info.channels / PINNA_EARS,
		.receivers = PINNA_EARS,
		.taps = source_dimension(reader->frames),
	};
	int err = read_mark(source, reader);

	if (!err)
		err = source_alloc(source, &shape);
	if (err)
		return failure_in(reader->path, err);
	wav_read_origin(&source->origin, reader);
	err = audio_reader_read_planes(reader, source->samples);
	if (err)
		return err;
	err = source_check(source);
	return err ? failure_in(reader->path, err) : 0;
}
