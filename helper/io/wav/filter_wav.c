// SPDX-License-Identifier: GPL-2.0-or-later
#include "base/alloc.h"
#include "base/error.h"
#include "design/source/measured_speakers.h"
#include "design/source/sides.h"
#include "io/wav/filter_wav.h"
#include "io/wav/matrix_wav.h"
#include "io/wav/track_map.h"
#include "signal/samples.h"

/* A track this far below the loudest holds only dither: -70 dB. */
#define SILENT_PEAK_RATIO 3e-4F

/* A head shades the far ear by more than the cups of a headphone differ. */
#define LEAST_SHADOW_RATIO 3

#define DOUBTFUL_SCORE 50
#define SURE_SCORE 75
#define CLEAR_LEAD 20

/**
 * struct tracks - a file's samples, before their meaning is known
 * @reader: the file
 * @all: one measurement, with a receiver for each track
 * @sounds: which tracks are not silent
 */
struct tracks {
	struct audio_reader *reader;
	struct source all;
	bool sounds[TRACK_MAP_MAX];
};

DEFINE_FREE(tracks, struct tracks, source_release(&_T.all))

static const float *track_of(const struct tracks *tracks, int track)
{
	return source_response(&tracks->all, 0, track);
}

static int load(struct tracks *tracks)
{
	struct audio_reader *reader = tracks->reader;
	struct source_shape shape = {
		.rate = reader->info.samplerate,
		.count = 1,
		.receivers = reader->info.channels,
		.taps = source_dimension(reader->frames),
	};
	int err = audio_reader_check_whole(reader);
	float peak;

	if (err)
		return err;
	if (shape.receivers > TRACK_MAP_MAX)
		return failure(
			E2BIG,
			"%s: has %u tracks and the limit is %u; use fewer",
			reader->path, shape.receivers, TRACK_MAP_MAX);
	err = source_alloc(&tracks->all, &shape);
	if (err)
		return failure_in(reader->path, err);
	err = audio_reader_read_planes(reader, tracks->all.samples);
	if (err)
		return err;
	err = source_check(&tracks->all);
	if (err)
		return failure_in(reader->path, err);
	peak = peak_of(tracks->all.samples, source_samples(&shape));
	for (int i = 0; i < reader->info.channels; i++)
		tracks->sounds[i] = peak_of(track_of(tracks, i), shape.taps) >
				    SILENT_PEAK_RATIO * peak;
	return 0;
}

static int map_of_format(struct track_map *map, const struct tracks *tracks,
			 const struct track_format *format)
{
	u8 slot[PINNA_MAX_INPUTS];

	if (format->list)
		return track_map_parse(map, format->list);
	if (audio_reader_slots(tracks->reader, slot))
		return failure(
			EINVAL,
			"does not say which speakers its tracks are; list them with --map");
	track_map_from_slots(map, slot, tracks->all.shape.receivers);
	return 0;
}

/* Whether @map covers the file; with @padded, all of it that is not silent. */
static bool fits(const struct track_map *map, const struct tracks *tracks,
		 bool padded)
{
	u32 count = tracks->all.shape.receivers;

	while (padded && count > map->tracks && !tracks->sounds[count - 1])
		count--;
	return count == map->tracks;
}

static int sounding_ears(const struct tracks *tracks, const int *track)
{
	if (track[0] == NO_TRACK || track[1] == NO_TRACK)
		return 0;
	return tracks->sounds[track[0]] + tracks->sounds[track[1]];
}

/* From -1 to 1. */
static double side_heard(const struct tracks *tracks, const int *track)
{
	double evidence = sides_evidence(track_of(tracks, track[0]),
					 track_of(tracks, track[1]),
					 &tracks->all.shape);

	return fabs(evidence) < SIDES_SLIGHT ?
		       0 :
		       clamp_t(double, evidence / SIDES_STRONG, -1, 1);
}

/*
 * How well the data bear a map out, as a percentage of its speakers. They may
 * all be on the wrong side, which sides_settle() puts right, but not some.
 */
static int score(const struct track_map *map, const struct tracks *tracks)
{
	double agreement = 0, off_centre = 0;
	int lateral = 0;

	for (u8 slot = 0; slot < (u8)PINNA_SLOT_SPEAKERS; slot++) {
		int side = sides_of_slot(slot);
		double heard;

		if (!sounding_ears(tracks, map->track[slot]))
			continue;
		heard = side_heard(tracks, map->track[slot]);
		lateral += side != 0;
		agreement += side * heard;
		off_centre += !side && fabs(heard) == 1;
	}
	return (int)(100 * (fabs(agreement) - off_centre) /
		     max_t(int, lateral, 1));
}

/* Two tracks can be a PulseAudio filter, but are more often a headphone's. */
static bool is_for_headphones(const struct tracks *tracks)
{
	const struct source_shape *shape = &tracks->all.shape;
	static const int pair[] = { 0, 1 };

	if (shape->receivers != PINNA_EARS)
		return shape->receivers == 1;
	return sounding_ears(tracks, pair) != PINNA_EARS ||
	       sides_earlier(track_of(tracks, 0), track_of(tracks, 1), shape) <=
		       0 ||
	       energy_of(track_of(tracks, 0), shape->taps) <
		       LEAST_SHADOW_RATIO *
			       energy_of(track_of(tracks, 1), shape->taps);
}

/* What fits first is the usual order for so many tracks. Another must fit clearly better. */
static int guess(struct track_map *best, const char **name,
		 const struct tracks *tracks)
{
	const char *usual = NULL, *rival = NULL;
	u32 count = tracks->all.shape.receivers;
	int highest = 0;

	if (is_for_headphones(tracks))
		return failure(
			EINVAL,
			"looks like a headphone's correction or response, not like speakers; give a correction to --eq or a response to --headphones, or name the tracks with --map");
	for (const struct track_format *one = track_formats; one->name; one++) {
		struct track_map map;
		int points;

		if (map_of_format(&map, tracks, one) ||
		    !fits(&map, tracks, one->padded))
			continue;
		points = score(&map, tracks);
		if (usual && points <= highest + CLEAR_LEAD) {
			rival = points >= highest ? one->name : rival;
			continue;
		}
		usual = usual ?: one->name;
		highest = points;
		*best = map;
		*name = one->name;
		rival = NULL;
	}
	if (!usual)
		return failure(
			EINVAL,
			"no known kind of filter has its %u tracks; list them with --map, as in FL.L,FL.R,FR.L,FR.R",
			count);
	if (rival)
		notice("%s: could be %s or %s, and is read as the first; --map settles it",
		       tracks->reader->path, *name, rival);
	else if (highest <= (*name == usual ? DOUBTFUL_SCORE : SURE_SCORE) ||
		 count == PINNA_EARS)
		notice("%s: is read as %s, which its data do not confirm; --map settles it",
		       tracks->reader->path, *name);
	return 0;
}

static int follow(struct track_map *map, const struct tracks *tracks,
		  const char *text)
{
	const struct track_format *format = track_format_find(text);
	int err = format ? map_of_format(map, tracks, format) :
			   track_map_parse(map, text);

	if (!err && !fits(map, tracks, true))
		return failure(
			EINVAL,
			"has %u tracks and --map names %u; give another format, or list every track, with - for one to skip",
			tracks->all.shape.receivers, map->tracks);
	return err;
}

static int gather(struct source *source, const struct tracks *tracks,
		  const struct track_map *map)
{
	struct source_shape shape = tracks->all.shape;
	int err;

	shape.kind = SOURCE_SPEAKERS;
	shape.receivers = PINNA_EARS;
	shape.count = 0;
	for (u8 slot = 0; slot < (u8)PINNA_SLOT_SPEAKERS; slot++)
		if (sounding_ears(tracks, map->track[slot]))
			source->slot[shape.count++] = slot;
	if (!shape.count)
		return failure(
			ENODATA,
			"has no speaker with sound and both ears; name other tracks with --map");
	err = source_alloc(source, &shape);
	if (err)
		return err;
	for (u32 i = 0; i < shape.count; i++)
		for (u32 ear = 0; ear < PINNA_EARS; ear++)
			memcpy(source_response(source, i, ear),
			       track_of(tracks,
					map->track[source->slot[i]][ear]),
			       shape.taps * sizeof(float));
	measured_set_positions(source);
	return 0;
}

int filter_wav_read(struct source *source, struct audio_reader *reader,
		    const char *map)
{
	struct tracks tracks __free(tracks) = { .reader = reader };
	struct track_map found = { 0 };
	const char *order = NULL;
	int err = load(&tracks);

	if (err)
		return err;
	err = map ? follow(&found, &tracks, map) :
		    guess(&found, &order, &tracks);
	if (!err)
		err = gather(source, &tracks, &found);
	wav_read_origin(&source->origin, reader);
	source->origin.track_order = order;
	return err ? failure_in(reader->path, err) : 0;
}

static void interleave(float *frames, const struct matrix *matrix,
		       const struct track_map *map)
{
	for (u32 path = 0; path < matrix_paths(matrix); path++) {
		int track = map->track[matrix->slot[path / PINNA_EARS]]
				      [path % PINNA_EARS];

		for (size_t i = 0; track != NO_TRACK && i < matrix->taps; i++)
			frames[i * map->tracks + track] =
				matrix_path(matrix, path)[i];
	}
}

int filter_wav_write_hesuvi(const char *path, const struct matrix *matrix,
			    const struct origin *origin)
{
	struct audio_writer writer __free(audio_writer) = { 0 };
	float *frames __free(free) = NULL;
	struct track_map map;
	int err = track_map_parse(&map, track_formats[0].list);
	struct audio_format format = { matrix->rate, map.tracks, AUDIO_FLOAT,
				       matrix->taps };

	if (!err)
		err = audio_writer_open(&writer, path, &format);
	if (err)
		return err;
	frames = alloc_zeroed(matrix->taps, map.tracks * sizeof(float));
	if (!frames)
		return -ENOMEM;
	interleave(frames, matrix, &map);
	wav_write_origin(&writer, origin);
	err = audio_writer_write_float(&writer, frames, matrix->taps);
	return err ? err : audio_writer_commit(&writer);
}
