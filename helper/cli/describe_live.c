// SPDX-License-Identifier: GPL-2.0-or-later
/* What the engine does besides convolving: the compressor and the swing. */
#include <stdio.h>

#include "cli/describe.h"

static const char *choice(const struct job *job, const char *name)
{
	const struct option_spec *spec = option_find(design_option_table, name);

	return spec
		->choices[option_value(const u32, spec, &job->profile.options)];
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

json_t *describe_drc(const struct job *job)
{
	const struct pinna_drc *drc = &job->filter.drc;
	json_t *bands __free(json) = json_array();

	if (!drc->bands)
		return json_null();
	for (u32 i = 0; i < drc->bands; i++)
		if (json_array_append_new(bands, band_json(&drc->band[i])))
			return NULL;
	return json_pack("{s:s, s:b, s:f, s:{s:o, s:o}, s:O}", "mode",
			 choice(job, "drc"), "linked",
			 !(drc->flags & PINNA_DRC_UNLINKED), "makeup_db",
			 drc->makeup_cdb / 100.0, "splits_hz", "left",
			 splits_json(drc, 0), "right", splits_json(drc, 1),
			 "bands", bands);
}

json_t *describe_swing(const struct job *job)
{
	const struct design_options *options = &job->profile.options;

	if (!job->filter.swing.taps)
		return json_null();
	return json_pack("{s:s, s:f, s:f, s:s}", "mode", choice(job, "swing"),
			 "angle_deg", options->swing_angle_deg, "period_ms",
			 options->swing_period_ms, "fade",
			 choice(job, "swing-fade"));
}

void describe_print_swing(const json_t *swing)
{
	if (json_is_object(swing))
		printf("Swing:     %s, by %g degrees every %g ms, with a %s fade\n",
		       describe_text(swing, "mode"),
		       describe_number(swing, "angle_deg"),
		       describe_number(swing, "period_ms"),
		       describe_text(swing, "fade"));
}

static void print_range(const json_t *splits, size_t band)
{
	double low = json_number_value(json_array_get(splits, band - 1));
	double high = json_number_value(json_array_get(splits, band));
	char text[32] = "all";

	if (low && high)
		snprintf(text, sizeof(text), "%g-%g", low, high);
	else if (low || high)
		snprintf(text, sizeof(text), "%s %g", low ? "over" : "under",
			 low + high);
	printf("%13s", text);
}

void describe_print_drc(const json_t *drc)
{
	static const char heading[] = "%-7s%13s%13s%11s%8s%8s%9s\n";
	const json_t *splits = json_object_get(drc, "splits_hz");
	const json_t *bands = json_object_get(drc, "bands");

	if (!json_is_object(drc)) {
		printf("\nDRC:       off\n");
		return;
	}
	printf("\nDRC:       %s, with %s and %g dB of makeup\n",
	       describe_text(drc, "mode"),
	       json_is_true(json_object_get(drc, "linked")) ?
		       "one gain for both ears" :
		       "a gain for each ear",
	       describe_number(drc, "makeup_db"));
	printf(heading, "Band", "Left ear", "Right ear", "Threshold", "Ratio",
	       "Attack", "Release");
	printf(heading, "", "Hz", "Hz", "dBFS", "", "ms", "ms");
	for (size_t i = 0; i < json_array_size(bands); i++) {
		const json_t *band = json_array_get(bands, i);

		printf("%-7zu", i + 1);
		print_range(json_object_get(splits, "left"), i);
		print_range(json_object_get(splits, "right"), i);
		printf("%11g%8g%8g%9g\n", describe_number(band, "threshold_db"),
		       describe_number(band, "ratio"),
		       describe_number(band, "attack_ms"),
		       describe_number(band, "release_ms"));
	}
}
