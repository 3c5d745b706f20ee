// SPDX-License-Identifier: GPL-2.0-or-later
#include <stdio.h>

#include "base/alloc.h"
#include "design/feed/region.h"
#include "plot/chart.h"
#include "plot/residual_sheet.h"
#include "signal/vector.h"

#define WIDTH 1200
#define HEIGHT 780
#define MARGIN 60

#define LOWEST_HZ 100
#define MAP_COLUMNS 175
#define MAP_ROWS 144
#define FULL_COLOUR_DB 12
#define KEY_STEP_DB 3
#define KEY_WIDTH 30

/* A place on the horizon with no direction this near stays grey. */
#define MAX_GAP_DEG 25

#define COLOUR_LOUD 0xb2182b
#define COLOUR_QUIET 0x2166ac

static const struct box map_box[PINNA_EARS] = {
	{ MARGIN, 116, 524, 340 },
	{ 646, 116, 524, 340 },
};
static const struct box mean_box = { MARGIN, 524, 524, 220 };
static const struct box noise_box = { 646, 524, 524, 220 };

static u32 colour_of(double db)
{
	double part = fmin(fabs(db) / FULL_COLOUR_DB, 1);
	u32 full = db > 0 ? COLOUR_LOUD : COLOUR_QUIET, colour = 0;

	for (u32 shift = 0; shift < 24; shift += 8)
		colour |= (u32)(255 - part * (255 - (full >> shift & 255)))
			  << shift;
	return colour;
}

/* The responses to show at @azimuth_deg on the horizon, or NULL. */
static const float *nearest_db(const struct residual *residual, u32 ear,
			       double azimuth_deg)
{
	struct vector wanted = vector_from_angles(azimuth_deg, 0);
	double least_deg = MAX_GAP_DEG;
	const float *db = NULL;

	for (u32 i = 0; i < residual->directions; i++) {
		const struct position *at = &residual->position[i];
		double gap_deg = vector_angle_deg(
			wanted,
			vector_from_angles(at->azimuth_deg, at->elevation_deg));

		if (gap_deg < least_deg) {
			least_deg = gap_deg;
			db = residual_db(residual, i, ear);
		}
	}
	return db;
}

static void fill_row(u32 *pixel, const struct chart *chart, const float *db,
		     double bin_hz)
{
	for (u32 x = 0; x < MAP_COLUMNS; x++) {
		double hz = axis_value(&chart->x, (x + 0.5) / MAP_COLUMNS);

		pixel[x] = db ? colour_of(db[lround(hz / bin_hz)]) :
				COLOUR_FRAME;
	}
}

/* One image, so that an SVG stays small. */
static void paint_map(const struct chart *chart,
		      const struct residual *residual, u32 ear)
{
	cairo_surface_t *image = cairo_image_surface_create(
		CAIRO_FORMAT_RGB24, MAP_COLUMNS, MAP_ROWS);
	u8 *row = cairo_image_surface_get_data(image);
	cairo_t *cr = chart->cr;

	cairo_surface_flush(image);
	for (u32 y = 0; row && y < MAP_ROWS; y++) {
		double azimuth_deg =
			axis_value(&chart->y, 1 - (y + 0.5) / MAP_ROWS);

		fill_row((u32 *)row, chart,
			 nearest_db(residual, ear, azimuth_deg),
			 residual->bin_hz);
		row += cairo_image_surface_get_stride(image);
	}
	cairo_surface_mark_dirty(image);
	cairo_save(cr);
	cairo_translate(cr, chart->box.x, chart->box.y);
	cairo_scale(cr, chart->box.width / MAP_COLUMNS,
		    chart->box.height / MAP_ROWS);
	cairo_set_source_surface(cr, image, 0, 0);
	cairo_pattern_set_filter(cairo_get_source(cr), CAIRO_FILTER_NEAREST);
	cairo_paint(cr);
	cairo_restore(cr);
	cairo_surface_destroy(image);
}

static void draw_key(cairo_t *cr, struct box box)
{
	struct font font = { 11, COLOUR_MUTED, .align = 1 };
	double x = box.x + box.width, y = box.y - 16;

	x -= canvas_text(cr, x, y, &font, "dB") + 5;
	font.align = 0.5;
	for (int db = FULL_COLOUR_DB; db >= -FULL_COLOUR_DB;
	     db -= KEY_STEP_DB) {
		char text[16];

		x -= KEY_WIDTH;
		cairo_rectangle(cr, x, y - 8, KEY_WIDTH, 16);
		canvas_fill(cr, colour_of(db));
		snprintf(text, sizeof(text), "%s%d", db < 0 ? "\u2212" : "",
			 abs(db));
		font.colour = 2 * abs(db) > FULL_COLOUR_DB ? COLOUR_PAPER :
							     COLOUR_INK;
		canvas_text(cr, x + KEY_WIDTH / 2.0, y, &font, text);
	}
}

static void draw_map(struct chart *chart, const struct residual *residual,
		     u32 ear)
{
	chart->box = map_box[ear];
	chart->y = (struct axis){ -180, 180, .unit = "\u00b0" };
	paint_map(chart, residual, ear);
	chart_frame(chart,
		    ear ? "Right ear, by azimuth" : "Left ear, by azimuth");
	draw_key(chart->cr, chart->box);
}

/* Fills @points from bin 1 on; REGIONS stands for the noise gain. */
static void trace(struct point *points, const struct residual *residual,
		  enum region region)
{
	for (u32 bin = 1; bin < residual->bins; bin++) {
		struct bin_range one = { bin, bin + 1 };

		points[bin - 1] = (struct point){
			bin * residual->bin_hz,
			region == REGIONS ?
				residual_noise_db(residual, one) :
				region_mean_db(residual, region, one),
		};
	}
}

static void draw_curves(struct chart *chart, const struct residual *residual,
			struct point *points)
{
	static const struct legend_item items[] = {
		[REGION_ALL] = { "all directions", COLOUR_LOUD },
		[REGION_HORIZON] = { "horizon", COLOUR_QUIET },
	};

	chart->box = mean_box;
	chart->y = (struct axis){ 0, FULL_COLOUR_DB, .unit = "dB" };
	chart_frame(chart, "Mean absolute residual");
	chart_legend(chart, items, ARRAY_SIZE(items));
	for (u32 region = 0; region < ARRAY_SIZE(items); region++) {
		trace(points, residual, region);
		if (!isnan(points[0].y))
			chart_curve(chart, points, residual->bins - 1,
				    items[region].colour, 1.6);
	}
	chart->box = noise_box;
	chart->y = (struct axis){ -20, 30, .unit = "dB" };
	chart_frame(chart, "Noise gain");
	trace(points, residual, REGIONS);
	chart_curve(chart, points, residual->bins - 1, COLOUR_INK, 1.6);
}

int residual_sheet_write(const struct residual *residual, const char *title,
			 const char *subtitle, const char *path)
{
	struct point *points __free(free) =
		alloc_array(struct point, residual->bins);
	struct canvas canvas __free(canvas) = { 0 };
	struct chart chart = {
		.x = { LOWEST_HZ, (residual->bins - 1) * residual->bin_hz, true,
		       "Hz" },
	};

	if (!points)
		return -ENOMEM;
	canvas_init(&canvas, WIDTH, HEIGHT);
	chart.cr = canvas.cr;
	canvas_heading(&canvas, MARGIN, title, subtitle);
	for (u32 ear = 0; ear < PINNA_EARS; ear++)
		draw_map(&chart, residual, ear);
	draw_curves(&chart, residual, points);
	return canvas_save(&canvas, path);
}
