// SPDX-License-Identifier: GPL-2.0-or-later
#include <limits.h>
#include <math.h>

#include "base/text.h"
#include "cli/describe.h"
#include "io/options_json.h"

json_t *describe_path(const char *path)
{
	char clean[PATH_MAX];

	if (!path)
		return json_null();
	text_copy_clean(clean, sizeof(clean), path);
	return json_string(clean);
}

json_t *describe_figure(double value)
{
	return isfinite(value) ? json_real(round(100 * value) / 100 + 0.0) :
				 json_null();
}

static json_t *speaker_json(u8 slot, const struct layout *layout,
			    const struct input_measures *measures)
{
	struct speaker place = { slot, NAN, NAN };

	for (u32 i = 0; i < layout->count; i++)
		if (layout->speaker[i].slot == slot && slot != PINNA_SLOT_LFE)
			place = layout->speaker[i];
	return json_pack("{s:s, s:o, s:o, s:o, s:o, s:o, s:o, s:o}", "name",
			 slot_name(slot).text, "azimuth_deg",
			 describe_figure(place.azimuth_deg), "elevation_deg",
			 describe_figure(place.elevation_deg), "gain_db",
			 describe_figure(measures->gain_db), "peak_gain_db",
			 describe_figure(measures->peak_gain_db), "arrival_ms",
			 describe_figure(measures->arrival_ms),
			 "interaural_delay_us",
			 describe_figure(measures->lead_us),
			 "interaural_level_db",
			 describe_figure(measures->level_difference_db));
}

static json_t *speakers_json(const struct matrix *matrix,
			     const struct layout *layout,
			     const struct measures *measures)
{
	json_t *list __free(json) = json_array();

	for (u32 i = 0; i < matrix->inputs; i++)
		if (json_array_append_new(list,
					  speaker_json(matrix->slot[i], layout,
						       &measures->input[i])))
			return NULL;
	return no_free_ptr(list);
}

static json_t *source_json(const struct source *source, bool anechoic)
{
	static const char *const kinds[SOURCE_KINDS] = {
		[SOURCE_HEAD] = "head",
		[SOURCE_SPEAKERS] = "speakers",
		[SOURCE_MATRIX] = "matrix",
	};
	const struct source_shape *shape = &source->shape;

	return json_pack("{s:s, s:i, s:i, s:i, s:b, s:s, s:s}", "kind",
			 kinds[shape->kind], "rate_hz", shape->rate,
			 "measurements", shape->count, "taps", shape->taps,
			 "anechoic", anechoic, "title", source->origin.title,
			 "licence", source->origin.licence);
}

/* Every option, with what "auto" has come to. */
static json_t *options_json(const struct job *job,
			    const struct design_summary *summary)
{
	struct design_options options = job->profile.options;

	options.given = ~0ULL;
	options.room = summary->room;
	options.equalise = summary->equalised ? EQUALISE_ON : EQUALISE_OFF;
	return options_to_json(&options);
}

json_t *describe_eq(const struct eq *eq)
{
	json_t *list __free(json) = json_array();

	for (u32 i = 0; i < eq->files; i++)
		if (json_array_append_new(list, json_string(eq->name[i])))
			return NULL;
	return no_free_ptr(list);
}

json_t *describe_job(const struct job *job,
		     const struct design_summary *summary,
		     const struct measures *measures)
{
	const struct matrix *matrix = &job->matrix;

	return json_pack(
		"{s:o, s:s, s:i, s:i, s:o, s:o, s:o, s:o, s:o, s:o, s:o, s:o, s:o, s:s?}",
		"name", describe_path(job->name), "layout",
		layout_name_of_slots(matrix->slot, matrix->inputs), "rate_hz",
		matrix->rate, "taps", matrix->taps, "length_ms",
		describe_figure(1000.0 * matrix->taps / matrix->rate),
		"peak_gain_db", describe_figure(measures->peak_gain_db),
		"worst_case_gain_db",
		describe_figure(measures->worst_case_gain_db), "speakers",
		speakers_json(matrix, &summary->layout, measures), "options",
		options_json(job, summary), "eq", describe_eq(&job->profile.eq),
		"source", source_json(&job->profile.source, summary->anechoic),
		"drc", describe_drc(job), "swing", describe_swing(job),
		"headphones",
		stand_is_used(&job->profile) ?
			NULL :
			eq_name(&job->profile.headphones));
}
