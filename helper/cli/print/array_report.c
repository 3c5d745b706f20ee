// SPDX-License-Identifier: GPL-2.0-or-later
#include <math.h>

#include "cli/print/array_report.h"
#include "cli/print/describe.h"
#include "design/feed/region.h"

static const u32 edge_hz[] = { 100, 500, 1000, 2000, 5000, 8000, 12000, 20000 };

/**
 * struct band - a line of the report
 * @low_hz: its lower edge
 * @high_hz: its upper edge, or where the residual ends
 * @bins: those in between
 */
struct band {
	u32 low_hz;
	u32 high_hz;
	struct bin_range bins;
};

/* Whether the residual reaches band @index. */
static bool band_at(struct band *band, const struct residual *residual,
		    u32 index)
{
	double bin_hz = residual->bin_hz;

	if (index + 1 >= ARRAY_SIZE(edge_hz))
		return false;
	band->low_hz = edge_hz[index];
	band->high_hz =
		(u32)fmin(edge_hz[index + 1], (residual->bins - 1) * bin_hz);
	band->bins.first = (u32)(band->low_hz / bin_hz) + 1;
	band->bins.end = min_t(u32, (u32)(edge_hz[index + 1] / bin_hz) + 1,
			       residual->bins);
	return band->bins.first < band->bins.end;
}

static bool is_used(const struct array *array, u32 channel)
{
	return memchr(array->channel, (int)channel,
		      array->source.shape.receivers);
}

static void print_microphones(FILE *out, const struct array *array)
{
	const struct source_shape *shape = &array->source.shape;

	fprintf(out, "Array      %u microphones, %u directions, %u Hz\n",
		array->channels, shape->count, shape->rate);
	fprintf(out, "Dropped   %s",
		shape->receivers == array->channels ? " none" : "");
	for (u32 channel = 0; channel < array->channels; channel++)
		if (!is_used(array, channel))
			fprintf(out, " %u", channel + 1);
	fputc('\n', out);
}

void array_report_print(FILE *out, const struct array *array,
			const struct residual *residual)
{
	struct band band;

	print_microphones(out, array);
	fprintf(out, "\nMean absolute residual and noise gain, in dB\n%11s",
		"Hz");
	for (u32 region = 0; region < REGIONS; region++)
		fprintf(out, " %*s", region == REGION_HORIZON ? 8 : 6,
			region_names[region]);
	fputs("   noise\n", out);
	for (u32 i = 0; band_at(&band, residual, i); i++) {
		fprintf(out, "%5u-%-5u", band.low_hz, band.high_hz);
		for (u32 region = 0; region < REGIONS; region++) {
			double db = region_mean_db(residual, region, band.bins);
			int width = region == REGION_HORIZON ? 8 : 6;

			if (isnan(db))
				fprintf(out, " %*s", width, "-");
			else
				fprintf(out, " %*.1f", width, db);
		}
		fprintf(out, " %+7.1f\n",
			residual_noise_db(residual, band.bins));
	}
}

static json_t *band_json(const struct residual *residual,
			 const struct band *band)
{
	json_t *means = json_object();

	for (u32 region = 0; region < REGIONS; region++)
		json_object_set_new(means, region_names[region],
				    describe_figure(region_mean_db(
					    residual, region, band->bins)));
	return json_pack(
		"{s:i, s:i, s:o, s:o}", "low_hz", band->low_hz, "high_hz",
		band->high_hz, "residual_db", means, "noise_gain_db",
		describe_figure(residual_noise_db(residual, band->bins)));
}

static json_t *direction_json(const struct residual *residual, u32 direction)
{
	const struct position *at = &residual->position[direction];
	json_t *means = json_array();
	struct band band;

	for (u32 i = 0; band_at(&band, residual, i); i++)
		json_array_append_new(means,
				      describe_figure(direction_mean_db(
					      residual, direction, band.bins)));
	return json_pack("{s:o, s:o, s:o}", "azimuth_deg",
			 describe_figure(at->azimuth_deg), "elevation_deg",
			 describe_figure(at->elevation_deg), "residual_db",
			 means);
}

json_t *array_report_json(const struct array *array,
			  const struct residual *residual)
{
	json_t *used = json_array(), *dropped = json_array();
	json_t *bands = json_array(), *directions = json_array();
	struct band band;

	for (u32 channel = 0; channel < array->channels; channel++)
		json_array_append_new(is_used(array, channel) ? used : dropped,
				      json_integer(channel + 1));
	for (u32 i = 0; band_at(&band, residual, i); i++)
		json_array_append_new(bands, band_json(residual, &band));
	for (u32 i = 0; i < residual->directions; i++)
		json_array_append_new(directions, direction_json(residual, i));
	return json_pack("{s:i, s:o, s:o, s:o, s:o}", "channels",
			 array->channels, "used", used, "dropped", dropped,
			 "bands", bands, "directions", directions);
}
