// SPDX-License-Identifier: GPL-2.0-or-later
#include "base/error.h"
#include "base/text.h"
#include "design/source/speakers.h"
#include "io/profile/source_chunks.h"
#include "io/wav/track_map.h"

#define POSITION_FLOATS 3

_Static_assert(sizeof(struct position) == POSITION_FLOATS * sizeof(float),
	       "positions are stored as they lie in memory");

static const char *const kind_names[SOURCE_KINDS] = {
	[SOURCE_HEAD] = "head",
	[SOURCE_SPEAKERS] = "speakers",
	[SOURCE_MATRIX] = "matrix",
};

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
		       struct chunk_reader *reader,
		       const struct source_tags *tags)
{
	json_t *object __free(json) = NULL;
	int err = chunk_take_json(reader, tags->shape, &object);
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
	err = tags->any_receivers ? source_check_size(shape) :
				    source_check_shape(shape);
	if (!err && shape->kind != SOURCE_HEAD &&
	    !track_names_parse(slot, shape->kind, shape->count,
			       get_text(object, "inputs")))
		return failure_damaged(tags->shape);
	return err;
}

static int take_floats(struct chunk_reader *reader, const char *tag,
		       size_t count, const struct chunk **chunk)
{
	*chunk = chunk_take(reader, tag);
	return *chunk && (*chunk)->size == count * sizeof(float) ?
		       0 :
		       failure_damaged(tag);
}

static int parse_arrays(struct source *source, struct chunk_reader *reader,
			const struct source_tags *tags)
{
	const struct chunk *positions = NULL, *delays = NULL, *samples = NULL;
	struct source_shape shape = { 0 };
	int err = parse_shape(&shape, source->slot, reader, tags);

	if (!err && shape.kind != SOURCE_MATRIX)
		err = take_floats(reader, tags->positions,
				  (size_t)shape.count * POSITION_FLOATS,
				  &positions);
	if (!err)
		err = take_floats(reader, tags->delays,
				  source_responses(&shape), &delays);
	if (!err)
		err = take_floats(reader, tags->samples, source_samples(&shape),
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

static int parse_origin(struct origin *origin, struct chunk_reader *reader,
			const struct source_tags *tags)
{
	const struct chunk *chunk = chunk_take(reader, tags->origin);
	json_t *object __free(json) = NULL;
	int err = chunk ? chunk_get_json(chunk, &object) : 0;

	text_copy_clean(origin->title, sizeof(origin->title),
			get_text(object, "title"));
	text_copy_clean(origin->licence, sizeof(origin->licence),
			get_text(object, "licence"));
	origin->is_default = json_is_true(json_object_get(object, "default"));
	return err;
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

int source_chunks_take(struct source *source, struct chunk_reader *reader,
		       const struct source_tags *tags)
{
	int err = parse_arrays(source, reader, tags);

	return err ? err : parse_origin(&source->origin, reader, tags);
}

void source_chunks_put(const struct source *source, struct chunk_writer *writer,
		       const struct source_tags *tags)
{
	const struct source_shape *shape = &source->shape;

	if (!shape->count)
		return;
	chunk_put_json(writer, tags->shape, shape_to_json(source));
	chunk_put_json(
		writer, tags->origin,
		json_pack("{s:s, s:s, s:o*}", "title", source->origin.title,
			  "licence", source->origin.licence, "default",
			  source->origin.is_default ? json_true() : NULL));
	if (shape->kind != SOURCE_MATRIX)
		chunk_put_floats(writer, tags->positions, source->position,
				 (size_t)shape->count * POSITION_FLOATS);
	chunk_put_floats(writer, tags->delays, source->delay_frames,
			 source_responses(shape));
	chunk_put_floats(writer, tags->samples, source->samples,
			 source_samples(shape));
}
