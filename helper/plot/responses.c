// SPDX-License-Identifier: GPL-2.0-or-later
#include <stdio.h>

#include "plot/panels.h"
#include "signal/samples.h"
#include "signal/spectrum.h"
#include "signal/units.h"

#define CURVE_POINTS 400
#define SMOOTHING_OCTAVES (1.0 / 6)
#define MAGNITUDE_RANGE_DB 45
#define DECAY_RANGE_DB 60
#define FEED_INPUTS_SHOWN 6

/* What is shown of an impulse response, around the first arrival. */
#define BEFORE_MS 0.5
#define SPAN_MS 4.0
#define SPAN_MAX_TAPS 1024

static const struct legend_item ears[PINNA_EARS] = {
	{ "left ear", 0x1565c0 },
	{ "right ear", 0xd32f2f },
};

static const struct legend_item sides[PINNA_EARS] = {
	{ "left", 0x1565c0 },
	{ "right", 0xd32f2f },
};

static const char *const gain_titles[][PINNA_EARS] = {
	{ "Gain, left ear", "Gain, right ear" },
	{ "Gain, left side", "Gain, right side" },
};

/* More would not be legible, so a large feed shows only its first inputs. */
static u32 inputs_shown(const struct matrix *matrix)
{
	return min_t(u32, matrix->inputs,
		     matrix->slot[0] >= PINNA_SLOT_FEED ? FEED_INPUTS_SHOWN :
							  PINNA_SLOT_SPEAKERS);
}

static double tap_ms(const struct matrix *matrix, u32 tap)
{
	return 1000.0 * tap / matrix->rate;
}

static void draw_impulse(const struct chart *chart, const struct matrix *matrix,
			 u32 path, double baseline, double scale)
{
	struct point points[SPAN_MAX_TAPS];
	u32 first = (u32)(chart->x.min * matrix->rate / 1000);
	u32 count =
		min_t(u32, SPAN_MS * matrix->rate / 1000 + 3, SPAN_MAX_TAPS);

	for (u32 i = 0, tap = first; i < count; i++, tap++) {
		double value =
			tap < matrix->taps ? matrix_path(matrix, path)[tap] : 0;

		points[i] = (struct point){ tap_ms(matrix, tap),
					    baseline + scale * value };
	}
	chart_curve(chart, points, count, ears[path % PINNA_EARS].colour, 1.1);
}

static double start_ms(const struct matrix *matrix,
		       const struct metrics *metrics)
{
	double first_ms = NAN;

	for (u32 input = 0; input < matrix->inputs; input++)
		first_ms = fmin(first_ms, metrics->input[input].arrival_ms);
	return fmax(first_ms - BEFORE_MS, 0);
}

void panel_impulses(cairo_t *cr, struct box box, const struct matrix *matrix,
		    const struct metrics *metrics, bool loudspeakers)
{
	u32 rows = inputs_shown(matrix);
	double start = start_ms(matrix, metrics);
	double scale =
		0.55 / fmax(peak_of(matrix->data, matrix_size(matrix)), 1e-12);
	const struct chart chart = {
		cr,
		box,
		.x = { start, start + SPAN_MS, .unit = "ms" },
		.y = { 0.35 - rows, 0.65 },
	};

	chart_frame(&chart, "Impulse responses");
	chart_legend(&chart, loudspeakers ? sides : ears, PINNA_EARS);
	for (u32 input = 0; input < rows; input++) {
		u8 slot = matrix->slot[input];
		struct point row = { start, -(double)input };

		canvas_text(cr, box.x - 7, chart_place(&chart, row).y,
			    &(struct font){ 11, panel_colour(slot), true,
					    .align = 1 },
			    slot_name(slot).text);
		for (u32 ear = PINNA_EARS; ear--;)
			draw_impulse(&chart, matrix, input * PINNA_EARS + ear,
				     row.y, scale);
	}
}

/* Schroeder's backward integral, of both ears together. */
static void draw_decay(const struct chart *chart, const struct matrix *matrix,
		       u32 input)
{
	const float *left = matrix_path(matrix, input * PINNA_EARS);
	double total = energy_of(left, (size_t)PINNA_EARS * matrix->taps),
	       rest = 0;
	struct point points[CURVE_POINTS];
	u32 end = matrix->taps;

	if (total <= 0)
		return;
	for (u32 i = CURVE_POINTS; i--;) {
		u32 tap = matrix->taps * i / (CURVE_POINTS - 1);

		rest += energy_of(left + tap, end - tap) +
			energy_of(left + matrix->taps + tap, end - tap);
		points[i] = (struct point){ tap_ms(matrix, tap),
					    power_to_db(rest / total) };
		end = tap;
	}
	chart_curve(chart, points, CURVE_POINTS,
		    panel_colour(matrix->slot[input]), 1.3);
}

void panel_decay(cairo_t *cr, struct box box, const struct matrix *matrix)
{
	const struct chart chart = {
		cr,
		box,
		.x = { 0, tap_ms(matrix, matrix->taps), .unit = "ms" },
		.y = { -DECAY_RANGE_DB, 2, .unit = "dB" },
	};

	chart_frame(&chart, "Energy decay");
	for (u32 input = inputs_shown(matrix); input--;)
		draw_decay(&chart, matrix, input);
}

static int draw_magnitude(const struct chart *chart,
			  const struct matrix *matrix, u32 path)
{
	struct spectrum spectrum __free(spectrum) = { 0 };
	struct point points[CURVE_POINTS];
	/* In steps of a hertz at most, so that the bass is a curve too. */
	u32 size = spectrum_size_for(max_t(u32, matrix->taps, matrix->rate));
	int err = spectrum_transform(&spectrum, matrix_path(matrix, path),
				     matrix->taps, size, matrix->rate);

	if (!err)
		err = spectrum_smooth(&spectrum, SMOOTHING_OCTAVES);
	if (err)
		return err;
	for (u32 i = 0; i < CURVE_POINTS; i++) {
		u32 bin =
			(u32)(axis_value(&chart->x, i / (CURVE_POINTS - 1.0)) /
			      spectrum.bin_hz);

		points[i] = (struct point){
			bin * spectrum.bin_hz,
			power_to_db(spectrum_power(&spectrum, bin))
		};
	}
	chart_curve(chart, points, CURVE_POINTS,
		    panel_colour(matrix->slot[path / PINNA_EARS]), 1.4);
	return 0;
}

int panel_magnitudes(struct chart *chart, const struct matrix *matrix,
		     const struct metrics *metrics, u32 ear, bool loudspeakers)
{
	double top_db = 5 * ceil(fmax(metrics->peak_gain_db + 1, -200) / 5);
	struct legend_item legend[PINNA_SLOT_SPEAKERS];
	struct slot_name names[PINNA_SLOT_SPEAKERS];
	int err = 0;

	chart->x = (struct axis){ 20, fmin(20000, matrix->rate / 2.0), true,
				  "Hz" };
	chart->y = (struct axis){ top_db - MAGNITUDE_RANGE_DB, top_db, false,
				  "dB" };
	chart_frame(chart, gain_titles[loudspeakers][ear]);
	for (u32 input = inputs_shown(matrix); !err && input--;) {
		names[input] = slot_name(matrix->slot[input]);
		legend[input] = (struct legend_item){
			names[input].text, panel_colour(matrix->slot[input])
		};
		err = draw_magnitude(chart, matrix, input * PINNA_EARS + ear);
	}
	if (!err)
		chart_legend(chart, legend, inputs_shown(matrix));
	return err;
}

void panel_splits(const struct chart *chart, const struct pinna_drc *drc,
		  u32 ear)
{
	static const double dashes[] = { 4, 3 };
	const struct font font = { 10, COLOUR_INK, .align = 0 };
	const struct box *box = &chart->box;

	for (u32 i = 0; i + 1 < drc->bands; i++) {
		u32 hz = drc->band[i].top_hz[ear];
		double x = chart_place(chart, (struct point){ hz, 0 }).x;
		char label[32];

		snprintf(label, sizeof(label), "split %u Hz", hz);
		cairo_save(chart->cr);
		cairo_set_dash(chart->cr, dashes, ARRAY_SIZE(dashes), 0);
		canvas_line(chart->cr,
			    (struct box){ x, box->y, 0, box->height },
			    COLOUR_INK, 0.8);
		/* The label reads upwards, so that close splits have room. */
		cairo_translate(chart->cr, x - 7, box->y + box->height - 5);
		cairo_rotate(chart->cr, -M_PI / 2);
		canvas_text(chart->cr, 0, 0, &font, label);
		cairo_restore(chart->cr);
	}
}
