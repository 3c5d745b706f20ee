// SPDX-License-Identifier: GPL-2.0-or-later
#include "base/error.h"
#include "base/output.h"
#include "base/text.h"
#include "design/speakers.h"
#include "io/eq_chunks.h"
#include "io/options_json.h"
#include "io/profile_file.h"

#define TAG_OPTIONS "OPTS"
#define TAG_SOURCE "SRCE"
#define TAG_POSITIONS "POSN"
#define TAG_DELAYS "DLAY"
#define TAG_SAMPLES "TAPS"
#define TAG_ORIGIN "orig"

#define POSITION_FLOATS 3

_Static_assert(sizeof(struct position) == POSITION_FLOATS * sizeof(float),
	       "positions are stored as they lie in memory");

static const struct eq_tags eq_tags = { "EQST", "EQVL" };
static const struct eq_tags headphone_tags = { "HPST", "HPVL" };

static const char *const kind_names[SOURCE_KINDS] = {
	[SOURCE_HEAD] = "head",
	[SOURCE_SPEAKERS] = "speakers",
	[SOURCE_MATRIX] = "matrix",
};

static int take_json(struct chunk_reader *reader, const char *tag,
		     json_t **object)
{
	const struct chunk *chunk = chunk_take(reader, tag);

	return chunk ? chunk_get_json(chunk, object) : failure_damaged(tag);
}

static int parse_options(struct design_options *options,
			 struct chunk_reader *reader)
{
	json_t *object __free(json) = NULL;
	int err = take_json(reader, TAG_OPTIONS, &object);

	design_options_init(options);
	return err ? err : options_from_json(options, object);
}

static u32 get_count(const json_t *object, const char *key)
{
	return source_dimension(
		json_integer_value(json_object_get(object, key)));
}

static const char *get_text(const json_t *object, const char *key)
{
	const char *text = json_string_value(json_object_get(object, key));

	return text ? text : "";
}

static int parse_shape(struct source_shape *shape, u8 *slot,
		       struct chunk_reader *reader)
{
	json_t *object __free(json) = NULL;
	int err = take_json(reader, TAG_SOURCE, &object);
	const char *kind = get_text(object, "kind");

	if (err)
		return err;
	while (shape->kind < SOURCE_KINDS &&
	       strcmp(kind, kind_names[shape->kind]) != 0)
		shape->kind++;
	if (shape->kind == SOURCE_KINDS)
		return failure(
			EPROTO,
			"the profile's source is of the unknown kind '%.80s'; update Pinna",
			kind);
	shape->rate = get_count(object, "rate_hz");
	shape->count = get_count(object, "count");
	shape->receivers = get_count(object, "receivers");
	shape->taps = get_count(object, "taps");
	if (shape->kind != SOURCE_HEAD &&
	    !slots_from_text(slot, shape->count, get_text(object, "inputs")))
		return failure_damaged(TAG_SOURCE);
	return source_check_shape(shape);
}

static int take_floats(struct chunk_reader *reader, const char *tag,
		       size_t count, const struct chunk **chunk)
{
	*chunk = chunk_take(reader, tag);
	return *chunk && (*chunk)->size == count * sizeof(float) ?
		       0 :
		       failure_damaged(tag);
}

static int parse_source(struct source *source, struct chunk_reader *reader)
{
	const struct chunk *positions = NULL, *delays = NULL, *samples = NULL;
	struct source_shape shape = { 0 };
	int err = parse_shape(&shape, source->slot, reader);

	if (!err && shape.kind != SOURCE_MATRIX)
		err = take_floats(reader, TAG_POSITIONS,
				  (size_t)shape.count * POSITION_FLOATS,
				  &positions);
	if (!err)
		err = take_floats(reader, TAG_DELAYS, source_responses(&shape),
				  &delays);
	if (!err)
		err = take_floats(reader, TAG_SAMPLES, source_samples(&shape),
				  &samples);
	if (!err)
		err = source_alloc(source, &shape);
	if (err)
		return err;
	if (positions)
		chunk_get_floats(positions, source->position);
	chunk_get_floats(delays, source->delay_frames);
	chunk_get_floats(samples, source->samples);
	return source_check(source);
}

static int parse_origin(struct origin *origin, struct chunk_reader *reader)
{
	const struct chunk *chunk = chunk_take(reader, TAG_ORIGIN);
	json_t *object __free(json) = NULL;
	int err = chunk ? chunk_get_json(chunk, &object) : 0;

	text_copy_clean(origin->title, sizeof(origin->title),
			get_text(object, "title"));
	text_copy_clean(origin->licence, sizeof(origin->licence),
			get_text(object, "licence"));
	return err;
}

int profile_parse(struct profile *profile, const u8 *data, size_t size)
{
	struct chunk_reader reader;
	int err = chunk_reader_init(&reader, data, size);

	if (!err)
		err = parse_options(&profile->options, &reader);
	if (!err)
		err = parse_source(&profile->source, &reader);
	if (!err)
		err = parse_origin(&profile->source.origin, &reader);
	if (!err)
		err = eq_chunks_take(&profile->eq, &reader, &eq_tags);
	if (!err)
		err = eq_chunks_take(&profile->headphones, &reader,
				     &headphone_tags);
	return err ? err : chunk_reader_finish(&reader);
}

static json_t *shape_to_json(const struct source *source)
{
	const struct source_shape *shape = &source->shape;
	char inputs[SLOTS_TEXT_BYTES] = "";

	if (shape->kind != SOURCE_HEAD)
		slots_to_text(inputs, source->slot, shape->count);
	return json_pack("{s:s, s:i, s:i, s:i, s:i, s:s*}", "kind",
			 kind_names[shape->kind], "rate_hz", shape->rate,
			 "count", shape->count, "receivers", shape->receivers,
			 "taps", shape->taps, "inputs",
			 *inputs ? inputs : NULL);
}

int profile_serialise(const struct profile *profile,
		      struct chunk_writer *writer)
{
	const struct source *source = &profile->source;
	const struct source_shape *shape = &source->shape;

	chunk_put_json(writer, TAG_OPTIONS, options_to_json(&profile->options));
	chunk_put_json(writer, TAG_SOURCE, shape_to_json(source));
	chunk_put_json(writer, TAG_ORIGIN,
		       json_pack("{s:s, s:s}", "title", source->origin.title,
				 "licence", source->origin.licence));
	if (shape->kind != SOURCE_MATRIX)
		chunk_put_floats(writer, TAG_POSITIONS, source->position,
				 (size_t)shape->count * POSITION_FLOATS);
	chunk_put_floats(writer, TAG_DELAYS, source->delay_frames,
			 source_responses(shape));
	chunk_put_floats(writer, TAG_SAMPLES, source->samples,
			 source_samples(shape));
	eq_chunks_put(&profile->eq, writer, &eq_tags);
	eq_chunks_put(&profile->headphones, writer, &headphone_tags);
	return chunk_writer_finish(writer);
}

int profile_write(const struct profile *profile, const char *path)
{
	struct chunk_writer writer __free(chunk_writer) = { 0 };
	int err = profile_serialise(profile, &writer);

	if (err)
		return failure_in(path, err);
	return output_write_file(path, writer.data, writer.size);
}
