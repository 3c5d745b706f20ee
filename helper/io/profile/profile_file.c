// SPDX-License-Identifier: GPL-2.0-or-later
#include "base/error.h"
#include "base/output.h"
#include "io/profile/eq_chunks.h"
#include "io/profile/options_json.h"
#include "io/profile/profile_file.h"
#include "io/profile/source_chunks.h"

#define TAG_OPTIONS "OPTS"
#define TAG_DEFAULTS "dflt"
#define TAG_FEED "FEED"

static const struct source_tags source_tags = { "SRCE", "POSN", "DLAY",
						"TAPS", "orig", false };
static const struct source_tags array_tags = { "ASRC", "APOS", "ADLY",
					       "ATAP", "aorg", true };
static const struct source_tags loudspeaker_tags = { "LSRC", "LPOS", "LDLY",
						     "LTAP", "lorg", false };
static const struct eq_tags eq_tags = { "EQST", "EQVL" };
static const struct eq_tags headphone_tags = { "HPST", "HPVL" };

static int parse_options(struct design_options *options,
			 struct chunk_reader *reader)
{
	const struct chunk *newer = chunk_take(reader, TAG_DEFAULTS);
	json_t *defaults __free(json) = NULL;
	json_t *object __free(json) = NULL;
	int err = chunk_take_json(reader, TAG_OPTIONS, &object);

	if (!err && newer)
		err = chunk_get_json(newer, &defaults);
	return err						     ?:
		       options_defaults_from_json(options, defaults) ?:
		       options_from_json(options, object);
}

/* A profile of the first release is written back byte for byte, as its cookie is a hash of that. */
static void put_options(const struct design_options *options,
			struct chunk_writer *writer)
{
	json_t *defaults __free(json) = options_defaults_to_json(options);

	chunk_put_json(writer, TAG_OPTIONS, options_to_json(options));
	if (!defaults || json_object_size(defaults))
		chunk_put_json(writer, TAG_DEFAULTS, no_free_ptr(defaults));
}

/* Each microphone has a channel of its own in the feed, in rising order. */
static bool parse_channels(struct array *array, const json_t *object)
{
	const json_t *used = json_object_get(object, "used");
	json_int_t channels = json_integer_value(
			   json_object_get(object, "channels")),
		   last = -1;

	if (channels > PINNA_MAX_INPUTS ||
	    json_array_size(used) != array->source.shape.receivers)
		return false;
	for (size_t i = 0; i < json_array_size(used); i++) {
		json_int_t channel =
			json_integer_value(json_array_get(used, i));

		if (channel <= last || channel >= channels)
			return false;
		array->channel[i] = (u8)channel;
		last = channel;
	}
	array->channels = (u32)channels;
	return true;
}

static int parse_array(struct array *array, struct chunk_reader *reader)
{
	json_t *object __free(json) = NULL;
	int err;

	if (!chunk_is_present(reader, TAG_FEED))
		return 0;
	err = chunk_take_json(reader, TAG_FEED, &object);
	if (!err)
		err = source_chunks_take(&array->source, reader, &array_tags);
	if (!err && (array->source.shape.kind != SOURCE_HEAD ||
		     !parse_channels(array, object)))
		return failure_damaged(TAG_FEED);
	return err;
}

static int parse_loudspeakers(struct source *loudspeakers,
			      struct chunk_reader *reader)
{
	int err;

	if (!chunk_is_present(reader, loudspeaker_tags.shape))
		return 0;
	err = source_chunks_take(loudspeakers, reader, &loudspeaker_tags);
	if (!err && loudspeakers->shape.kind != SOURCE_SPEAKERS)
		return failure_damaged(loudspeaker_tags.shape);
	return err;
}

static void put_array(const struct array *array, struct chunk_writer *writer)
{
	json_t *used = array->channels ? json_array() : NULL;

	if (!array->channels)
		return;
	for (u32 i = 0; i < array->source.shape.receivers; i++)
		json_array_append_new(used, json_integer(array->channel[i]));
	chunk_put_json(writer, TAG_FEED,
		       json_pack("{s:i, s:o}", "channels", array->channels,
				 "used", used));
	source_chunks_put(&array->source, writer, &array_tags);
}

int profile_parse(struct profile *profile, const u8 *data, size_t size)
{
	struct chunk_reader reader;
	int err = chunk_reader_open(&reader, &chunk_profile_format, data, size);

	if (!err)
		err = parse_options(&profile->options, &reader);
	if (!err)
		err = source_chunks_take(&profile->source, &reader,
					 &source_tags);
	if (!err)
		err = parse_array(&profile->array, &reader);
	if (!err)
		err = parse_loudspeakers(&profile->loudspeakers, &reader);
	if (!err)
		err = eq_chunks_take(&profile->eq, &reader, &eq_tags);
	if (!err)
		err = eq_chunks_take(&profile->headphones, &reader,
				     &headphone_tags);
	return err ? err : chunk_reader_finish(&reader);
}

int profile_serialise(const struct profile *profile,
		      struct chunk_writer *writer)
{
	put_options(&profile->options, writer);
	source_chunks_put(&profile->source, writer, &source_tags);
	put_array(&profile->array, writer);
	source_chunks_put(&profile->loudspeakers, writer, &loudspeaker_tags);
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
