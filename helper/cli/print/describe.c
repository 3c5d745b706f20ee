// SPDX-License-Identifier: GPL-2.0-or-later
#include <limits.h>
#include <math.h>

#include "base/text.h"
#include "cli/print/describe.h"
#include "io/profile/options_json.h"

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
			    const struct input_metrics *metrics)
{
	struct speaker place = { slot, NAN, NAN };

	for (u32 i = 0; i < layout->count; i++)
		if (layout->speaker[i].slot == slot && slot != PINNA_SLOT_LFE)
			place = layout->speaker[i];
	return json_pack("{s:s, s:o, s:o, s:o, s:o, s:o, s:o, s:o}", "name",
			 slot_name(slot).text, "azimuth_deg",
			 describe_figure(place.azimuth_deg), "elevation_deg",
			 describe_figure(place.elevation_deg), "gain_db",
			 describe_figure(metrics->gain_db), "peak_gain_db",
			 describe_figure(metrics->peak_gain_db), "arrival_ms",
			 describe_figure(metrics->arrival_ms),
			 "interaural_delay_us",
			 describe_figure(metrics->lead_us),
			 "interaural_level_db",
			 describe_figure(metrics->level_difference_db));
}

static json_t *speakers_json(const struct matrix *matrix,
			     const struct layout *layout,
			     const struct metrics *metrics)
{
	json_t *list __free(json) = json_array();

	for (u32 i = 0; i < matrix->inputs; i++)
		if (json_array_append_new(list,
					  speaker_json(matrix->slot[i], layout,
						       &metrics->input[i])))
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

	return json_pack("{s:s, s:i, s:i, s:i, s:b, s:s, s:s, s:s?}", "kind",
			 kinds[shape->kind], "rate_hz", shape->rate,
			 "measurements", shape->count, "taps", shape->taps,
			 "anechoic", anechoic, "title", source->origin.title,
			 "licence", source->origin.licence, "track_order",
			 source->origin.track_order);
}

/* Every option, with what "auto" has come to. */
static json_t *options_json(const struct design *design,
			    const struct design_summary *summary)
{
	struct design_options options = design->profile.options;

	options.given = ~0ULL;
	options.room = summary->room;
	options.ear_scale = profile_ear_scale(&design->profile);
	options.back_scale = options.back_scale ?: options.ear_scale;
	options.equalise = summary->equalised ? EQUALISE_ON : EQUALISE_OFF;
	return options_to_json(&options);
}

static json_t *splits_json(const struct pinna_drc *drc, u32 ear)
{
	json_t *list __free(json) = json_array();

	for (u32 i = 0; i + 1 < drc->bands; i++)
		if (json_array_append_new(
			    list, json_integer(drc->band[i].top_hz[ear])))
			return NULL;
	return no_free_ptr(list);
}

static json_t *band_json(const struct pinna_band *band)
{
	return json_pack("{s:f, s:f, s:f, s:f}", "threshold_db",
			 band->threshold_cdb / 100.0, "ratio",
			 band->ratio_percent / 100.0, "attack_ms",
			 band->attack_us / 1000.0, "release_ms",
			 band->release_us / 1000.0);
}

static json_t *describe_drc(const struct design *design)
{
	const struct pinna_drc *drc = &design->filter.drc;
	json_t *bands __free(json) = json_array();

	if (!drc->bands)
		return json_null();
	for (u32 i = 0; i < drc->bands; i++)
		if (json_array_append_new(bands, band_json(&drc->band[i])))
			return NULL;
	return json_pack("{s:s, s:b, s:f, s:{s:o, s:o}, s:O}", "mode",
			 design_choice_name("drc",
					    design->profile.options.drc.mode),
			 "linked", !(drc->flags & PINNA_DRC_UNLINKED),
			 "makeup_db", drc->makeup_cdb / 100.0, "splits_hz",
			 "left", splits_json(drc, 0), "right",
			 splits_json(drc, 1), "bands", bands);
}

static json_t *describe_swing(const struct design *design)
{
	const struct design_options *options = &design->profile.options;

	if (!design->filter.swing.taps)
		return json_null();
	return json_pack("{s:s, s:f, s:f, s:s}", "mode",
			 design_choice_name("swing", options->swing),
			 "angle_deg", options->swing_angle_deg, "period_ms",
			 options->swing_period_ms, "fade",
			 design_choice_name("swing-fade", options->swing_fade));
}

json_t *describe_eq(const struct eq *eq)
{
	json_t *list __free(json) = json_array();

	for (u32 i = 0; i < eq->files; i++)
		if (json_array_append_new(list, json_string(eq->name[i])))
			return NULL;
	return no_free_ptr(list);
}

json_t *describe_design(const struct design *design,
			const struct design_summary *summary,
			const struct metrics *metrics)
{
	const struct matrix *matrix = &design->matrix;

	return json_pack(
		"{s:o, s:s, s:i, s:i, s:o, s:o, s:o, s:o, s:o, s:o, s:o, s:o, s:o, s:s?}",
		"name", describe_path(design->name), "layout",
		layout_name_of_slots(matrix->slot, matrix->inputs), "rate_hz",
		matrix->rate, "taps", matrix->taps, "length_ms",
		describe_figure(1000.0 * matrix->taps / matrix->rate),
		"peak_gain_db", describe_figure(metrics->peak_gain_db),
		"worst_case_gain_db",
		describe_figure(metrics->worst_case_gain_db), "speakers",
		speakers_json(matrix, &summary->layout, metrics), "options",
		options_json(design, summary), "eq",
		describe_eq(&design->profile.eq), "source",
		source_json(&design->profile.source, summary->anechoic), "drc",
		describe_drc(design), "swing", describe_swing(design),
		"headphones",
		profile_has_loudspeakers(&design->profile) ?
			NULL :
			eq_name(&design->profile.headphones));
}
