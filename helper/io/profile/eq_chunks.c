// SPDX-License-Identifier: GPL-2.0-or-later
#include "base/alloc.h"
#include "base/error.h"
#include "io/profile/eq_chunks.h"

static const char *const kind_names[] = {
	[EQ_GAIN] = "gain",
	[EQ_BIQUAD] = "biquad",
	[EQ_CURVE] = "curve",
	[EQ_RESPONSE] = "response",
};

static const char *const ear_names[] = {
	[EQ_LEFT] = "left",
	[EQ_RIGHT] = "right",
	[EQ_BOTH] = "both",
};

static const char *const type_names[] = {
	[BIQUAD_PEAK] = "peak",
	[BIQUAD_LOW_SHELF] = "low-shelf",
	[BIQUAD_HIGH_SHELF] = "high-shelf",
	[BIQUAD_LOW_PASS] = "low-pass",
	[BIQUAD_HIGH_PASS] = "high-pass",
	[BIQUAD_BAND_PASS] = "band-pass",
	[BIQUAD_NOTCH] = "notch",
	[BIQUAD_ALL_PASS] = "all-pass",
	[BIQUAD_LOW_PASS_1] = "low-pass-1",
	[BIQUAD_HIGH_PASS_1] = "high-pass-1",
};

/* Returns the index of the object's value for @key among @names, or -1. */
static int find_name(const json_t *object, const char *key,
		     const char *const *names, size_t count)
{
	const char *name = json_string_value(json_object_get(object, key));

	for (size_t i = 0; name && i < count; i++)
		if (names[i] && !strcmp(name, names[i]))
			return (int)i;
	return -1;
}

/* Strict: any key that is not known could change the sound. */
static bool step_from_json(struct eq_step *step, json_t *object)
{
	int kind = find_name(object, "kind", kind_names, EQ_KINDS);
	int ears = find_name(object, "ears", ear_names, ARRAY_SIZE(ear_names));
	int type =
		find_name(object, "type", type_names, ARRAY_SIZE(type_names));
	json_int_t size = 0, rate = 0;
	const char *name;
	int err = -1;

	if (kind == EQ_GAIN)
		err = json_unpack(object, "{ss ss sF !}", "kind", &name, "ears",
				  &name, "gain_db", &step->gain_db);
	else if (kind == EQ_BIQUAD && type >= 0)
		err = json_unpack(object, "{ss ss ss sF sF s?F s?F !}", "kind",
				  &name, "ears", &name, "type", &name, "hz",
				  &step->hz, "gain_db", &step->gain_db, "q",
				  &step->q, "octaves", &step->octaves);
	else if (kind == EQ_CURVE)
		err = json_unpack(object, "{ss ss sI !}", "kind", &name, "ears",
				  &name, "values", &size);
	else if (kind == EQ_RESPONSE)
		err = json_unpack(object, "{ss ss sI sI !}", "kind", &name,
				  "ears", &name, "values", &size, "rate_hz",
				  &rate);
	step->kind = kind;
	step->ears = ears;
	step->type = type < 0 ? BIQUAD_PEAK : type;
	step->size = min_t(u64, size, UINT32_MAX);
	step->rate = min_t(u64, rate, UINT32_MAX);
	return !err && ears > 0;
}

static int parse_steps(struct eq *eq, const json_t *steps,
		       const struct chunk *chunk, const struct eq_tags *tags)
{
	size_t size = chunk->size / sizeof(float);
	float *values __free(free) = NULL;

	if (!json_is_array(steps))
		return failure_damaged(tags->steps);
	if (size > EQ_MAX_VALUES)
		return failure_damaged(tags->values);
	values = alloc_array(float, size + 1);
	if (!values)
		return -ENOMEM;
	chunk_get_floats(chunk, values);
	for (size_t i = 0; i < json_array_size(steps); i++) {
		struct eq_step step = { 0 };
		int err;

		if (!step_from_json(&step, json_array_get(steps, i)))
			return failure(
				EPROTO,
				"the profile's correction has a step that this program cannot use; update Pinna");
		if (step.size > size - eq->size)
			return failure_damaged(tags->values);
		err = eq_add(eq, &step, values + eq->size);
		if (err)
			return failure_in("the profile's correction", err);
	}
	return eq->size * sizeof(float) == chunk->size ?
		       0 :
		       failure_damaged(tags->values);
}

int eq_chunks_take(struct eq *eq, struct chunk_reader *reader,
		   const struct eq_tags *tags)
{
	const struct chunk *steps = chunk_take(reader, tags->steps);
	const struct chunk *values = chunk_take(reader, tags->values);
	json_t *object __free(json) = NULL;
	const json_t *files;
	int err;

	if (!steps && !values)
		return 0;
	if (!steps || !values)
		return failure_damaged(steps ? tags->values : tags->steps);
	err = chunk_get_json(steps, &object);
	if (err)
		return err;
	files = json_object_get(object, "files");
	for (size_t i = 0; i < json_array_size(files); i++) {
		const char *name = json_string_value(json_array_get(files, i));

		if (name)
			eq_add_name(eq, name);
	}
	return parse_steps(eq, json_object_get(object, "steps"), values, tags);
}

static json_t *step_to_json(const struct eq_step *step)
{
	const char *kind = kind_names[step->kind];
	const char *ears = ear_names[step->ears];
	bool wide = step->octaves != 0;

	switch (step->kind) {
	case EQ_GAIN:
		return json_pack("{ss ss sf}", "kind", kind, "ears", ears,
				 "gain_db", step->gain_db);
	case EQ_BIQUAD:
		return json_pack("{ss ss ss sf sf sf}", "kind", kind, "ears",
				 ears, "type", type_names[step->type], "hz",
				 step->hz, "gain_db", step->gain_db,
				 wide ? "octaves" : "q",
				 wide ? step->octaves : step->q);
	case EQ_CURVE:
		return json_pack("{ss ss si}", "kind", kind, "ears", ears,
				 "values", step->size);
	default:
		return json_pack("{ss ss si si}", "kind", kind, "ears", ears,
				 "values", step->size, "rate_hz", step->rate);
	}
}

static json_t *eq_to_json(const struct eq *eq)
{
	json_t *files __free(json) = json_array();
	json_t *steps __free(json) = json_array();

	for (u32 i = 0; i < eq->files; i++)
		if (json_array_append_new(files, json_string(eq->name[i])))
			return NULL;
	for (u32 i = 0; i < eq->count; i++)
		if (json_array_append_new(steps, step_to_json(&eq->step[i])))
			return NULL;
	return json_pack("{sO sO}", "files", files, "steps", steps);
}

void eq_chunks_put(const struct eq *eq, struct chunk_writer *writer,
		   const struct eq_tags *tags)
{
	if (!eq->count)
		return;
	chunk_put_json(writer, tags->steps, eq_to_json(eq));
	chunk_put_floats(writer, tags->values, eq->values, eq->size);
}
