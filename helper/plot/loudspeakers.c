// SPDX-License-Identifier: GPL-2.0-or-later
#include <stdio.h>

#include "plot/panels.h"

static const struct axis separation_axis = { 0, 60, false, "dB" };

void panel_separation(cairo_t *cr, struct box box,
		      const struct separation *separation)
{
	static const struct legend_item turns[] = {
		{ "ahead", COLOUR_INK },
		{ "5\u00b0 left", 0x1565c0 },
		{ "10\u00b0 left", 0xef8f00 },
	};
	const struct chart chart = { cr,
				     box,
				     { separation_band_hz(0),
				       separation_band_hz(SEPARATION_BANDS - 1),
				       true, "Hz" },
				     separation_axis };
	u32 shown = 0;

	chart_frame(&chart, "Separation");
	for (u32 turn = separation->turns / 2; turn < separation->turns;
	     turn += 2) {
		struct point points[SEPARATION_BANDS];
		u32 count = 0;

		for (u32 band = 0; band < SEPARATION_BANDS; band++)
			if (isfinite(separation->db[turn][band]))
				points[count++] = (struct point){
					separation_band_hz(band),
					separation->db[turn][band]
				};
		chart_curve(&chart, points, count, turns[shown++].colour, 1.4);
	}
	chart_legend(&chart, turns, shown);
}

static void draw_dot(const struct chart *chart, struct point data, u32 colour)
{
	struct point at = chart_place(chart, data);

	cairo_arc(chart->cr, at.x, at.y, 3.5, 0, 2 * M_PI);
	canvas_fill(chart->cr, colour);
}

void panel_turns(cairo_t *cr, struct box box,
		 const struct separation *separation)
{
	const struct chart chart = { cr,
				     box,
				     { -11, 11, false, "deg" },
				     separation_axis };
	struct point points[SEPARATION_TURNS];

	chart_frame(&chart, "Separation by head angle");
	for (u32 turn = 0; turn < separation->turns; turn++) {
		points[turn] =
			(struct point){ separation->yaw_deg[turn],
					fmin(fmax(separation->mean_db[turn], 0),
					     separation_axis.max) };
		draw_dot(&chart, points[turn], COLOUR_INK);
	}
	chart_curve(&chart, points, separation->turns, COLOUR_INK, 1.4);
}

void panel_notches(cairo_t *cr, struct box box, const struct loudspeakers *plan,
		   const struct matrix *matrix)
{
	struct chart chart = { cr,
			       box,
			       { 3, 18, false, "kHz" },
			       { 0, 1, false, NULL } };
	double rows = 0, row = 0;

	for (u32 i = 0; i < matrix->inputs; i++)
		rows += plan->route[i].notches.hz[0] > 0;
	chart_frame(&chart, rows > 0 ? "Notches of the far ear" : "No notches");
	for (u32 i = 0; i < matrix->inputs; i++) {
		const double *hz = plan->route[i].notches.hz;
		u32 colour = panel_colour(matrix->slot[i]);
		struct point data = { 0 };

		if (hz[0] <= 0)
			continue;
		data.y = 1 - ++row / (rows + 1);
		canvas_text(cr, box.x - 7, chart_place(&chart, data).y,
			    &(struct font){ 11, colour, true, .align = 1 },
			    slot_name(matrix->slot[i]).text);
		for (u32 n = 0; n < NOTCHES && hz[n] > 0; n++) {
			struct point at;
			char label[32];

			data.x = hz[n] / 1000;
			at = chart_place(&chart, data);
			snprintf(label, sizeof(label), "%.1f", data.x);
			draw_dot(&chart, data, colour);
			canvas_text(cr, at.x + (n ? 7 : -7), at.y,
				    &(struct font){ 10, COLOUR_MUTED,
						    .align = !n },
				    label);
		}
	}
}
