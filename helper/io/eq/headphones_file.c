// SPDX-License-Identifier: GPL-2.0-or-later
#include <strings.h>

#include "base/error.h"
#include "design/eq/impulse.h"
#include "io/audio/audio.h"
#include "io/eq/eq_file.h"
#include "io/eq/headphones_file.h"
#include "io/sofa/sofa.h"
#include "io/text/level_table.h"

#define MAX_SEATINGS 256
#define MAX_TEXT_MIB 16

/* A curve becomes the minimum-phase response that has it. */
#define CURVE_RATE 48000
#define CURVE_TAPS 32768

static int alloc_seatings(struct source *seatings,
			  const struct source_shape *shape)
{
	int err;

	if (shape->count > MAX_SEATINGS)
		return failure(E2BIG,
			       "has %u seatings and the limit is %d; use fewer",
			       shape->count, MAX_SEATINGS);
	err = source_check_shape(shape);
	return err ? err : source_alloc(seatings, shape);
}

static void copy_left_to_right(struct source *seatings)
{
	memcpy(source_response(seatings, 0, 1), seatings->samples,
	       seatings->shape.taps * sizeof(float));
}

static int read_sofa(struct source *seatings, const struct file_view *view)
{
	struct netcdf_file file __free(netcdf_file) = { 0 };
	int err = netcdf_open(&file, view);
	struct source_shape shape;
	struct sofa_set set;
	char convention[64];

	if (err)
		return err;
	netcdf_text(&file, NETCDF_GLOBAL, "SOFAConventions", convention,
		    sizeof(convention));
	if (strcasecmp(convention, "SimpleHeadphoneIR") != 0)
		return failure(
			EINVAL,
			"is %s, not SimpleHeadphoneIR; give a head as SOURCE",
			convention);
	err = sofa_read_shape(&file, &shape, &set);
	if (!err)
		err = alloc_seatings(seatings, &shape);
	return err ? err : sofa_read_responses(&file, seatings, &set);
}

/* One track for both ears, or left and right for each seating. */
static int read_audio(struct source *seatings, struct audio_reader *reader)
{
	u32 tracks = reader->info.channels;
	const struct source_shape shape = {
		.rate = reader->info.samplerate,
		.count = (tracks + 1) / PINNA_EARS,
		.receivers = PINNA_EARS,
		.taps = source_dimension(reader->frames),
	};
	int err = audio_reader_check_whole(reader);

	if (err)
		return err;
	if (tracks > 1 && tracks % PINNA_EARS)
		return failure(
			EINVAL,
			"%s: has %u tracks; give one, or left and right for each seating",
			reader->path, tracks);
	if (shape.taps > PINNA_MAX_TAPS)
		return failure(
			E2BIG,
			"%s: is too long for an impulse response; for a recorded sweep, run pinna measure --from",
			reader->path);
	err = alloc_seatings(seatings, &shape);
	if (err)
		return failure_in(reader->path, err);
	err = audio_reader_read_planes(reader, seatings->samples);
	if (tracks == 1)
		copy_left_to_right(seatings);
	return err;
}

static int curve_to_seating(struct source *seatings, struct level_table *table)
{
	const struct source_shape shape = { .rate = CURVE_RATE,
					    .count = 1,
					    .receivers = PINNA_EARS,
					    .taps = CURVE_TAPS };
	struct eq curve __free(eq) = { 0 };
	u32 ears = table->right ? PINNA_EARS : 1;
	float top_db = table->point[0][1];
	int err;

	/* Such levels are often of sound pressure, and only their shape counts. */
	for (u32 i = 0; i < ears * table->count; i++)
		top_db = max_t(float, top_db,
			       level_table_of(table, i % ears)[i / ears][1]);
	for (u32 i = 0; i < ears * table->count; i++)
		level_table_of(table, i % ears)[i / ears][1] -= top_db;
	err = eq_add_table(&curve, table, EQ_BOTH) ?:
		      source_alloc(seatings, &shape);
	for (u32 ear = 0; !err && ear < PINNA_EARS; ear++)
		err = eq_impulse(
			&(struct signal){ source_response(seatings, 0, ear),
					  CURVE_TAPS, CURVE_RATE },
			&curve, EQ_LEFT << ear);
	return err;
}

static int read_curve(struct source *seatings, const struct file_view *view)
{
	struct level_table table __free(level_table) = { 0 };
	struct text_file text __free(text_file) = { 0 };
	int err = text_file_decode(&text, view->data, view->size, MAX_TEXT_MIB);

	if (!err)
		err = level_table_parse(&table, &text, LEVEL_MEASUREMENT);
	if (err)
		return err;
	if (table.count < 2 || table.role == LEVEL_CORRECTION)
		return failure(
			EINVAL,
			"is not a measured response; give a WAV, a SOFA file or a table of Hz and dB, and a correction to --eq");
	return curve_to_seating(seatings, &table);
}

int headphones_file_read(struct source *seatings, const char *path)
{
	struct audio_reader reader __free(audio_reader) = { 0 };
	struct file_view view __free(file_view) = { 0 };
	int err = file_view_open(&view, path);

	if (err)
		return err;
	if (netcdf_has_signature(&view)) {
		err = read_sofa(seatings, &view);
	} else {
		err = audio_reader_open_file(&reader, path);
		if (!err)
			err = read_audio(seatings, &reader);
		/* The audio reader's messages have the name already. */
		if (err && err != -EMEDIUMTYPE)
			return err;
		if (err)
			err = read_curve(seatings, &view);
	}
	if (!err)
		err = source_check(seatings);
	return err ? failure_in(path, err) : 0;
}

int headphones_file_invert(struct eq *inverse, const char *path)
{
	struct source seatings __free(source) = { 0 };
	int err;

	if (!path)
		return 0;
	eq_release(inverse);
	if (!strcasecmp(path, "none"))
		return 0;
	err = headphones_file_read(&seatings, path);
	if (err)
		return err;
	eq_add_name(inverse, file_base_name(path));
	err = headphones_invert(inverse, &seatings);
	return err ? failure_in(path, err) : 0;
}
