// SPDX-License-Identifier: GPL-2.0-or-later
#include <math.h>
#include <stdio.h>

#include "plot/chart.h"

#define LABEL_SIZE 11
#define TITLE_RISE 16
#define MIN_TICK_GAP 42
#define KEY_LENGTH 14

double axis_value(const struct axis *axis, double part)
{
	if (axis->logarithmic)
		return axis->min * pow(axis->max / axis->min, part);
	return axis->min + part * (axis->max - axis->min);
}

/* Held near the panel, since cairo's coordinates are fixed-point. */
static double axis_part(const struct axis *axis, double value)
{
	double part =
		axis->logarithmic ?
			log(value / axis->min) / log(axis->max / axis->min) :
			(value - axis->min) / (axis->max - axis->min);

	return fmin(fmax(part, -1), 2);
}

struct point chart_place(const struct chart *chart, struct point data)
{
	const struct box *box = &chart->box;

	return (struct point){
		box->x + box->width * axis_part(&chart->x, data.x),
		box->y + box->height * (1 - axis_part(&chart->y, data.y)),
	};
}

/* The least of 1, 2, 5, 10, 20... that is at least @value. */
static double round_up(double value)
{
	double decade = pow(10, floor(log10(value)));

	if (value <= decade)
		return decade;
	if (value <= 2 * decade)
		return 2 * decade;
	return value <= 5 * decade ? 5 * decade : 10 * decade;
}

/* The first tick beyond @value, on an axis that is @length long. */
static double next_tick(const struct axis *axis, double length, double value)
{
	double step = round_up((axis->max - axis->min) * MIN_TICK_GAP / length);

	if (axis->logarithmic)
		return round_up(value * 1.001);
	return step * (floor(value / step + 1e-6) + 1);
}

static void draw_tick(const struct chart *chart, bool vertical, double value,
		      const char *unit)
{
	struct font font = { LABEL_SIZE, COLOUR_MUTED,
			     .align = vertical ? 1 : 0.5 };
	struct point at = chart_place(chart, (struct point){ value, value });
	bool kilo = !vertical && chart->x.logarithmic && value >= 1000;
	struct box box = chart->box;
	char text[32];

	snprintf(text, sizeof(text), "%s%g%s%s%s", value < 0 ? "\u2212" : "",
		 fabs(kilo ? value / 1000 : value), kilo ? "k" : "",
		 *unit ? " " : "", unit);
	if (vertical) {
		canvas_line(chart->cr,
			    (struct box){ box.x, at.y, box.width, 0 },
			    COLOUR_GRID, 1);
		canvas_text(chart->cr, box.x - 6, at.y, &font, text);
	} else {
		canvas_line(chart->cr,
			    (struct box){ at.x, box.y, 0, box.height },
			    COLOUR_GRID, 1);
		canvas_text(chart->cr, at.x, box.y + box.height + 13, &font,
			    text);
	}
}

/* The unit stands at the leftmost number, or at the top one. */
static void draw_axis(const struct chart *chart, bool vertical)
{
	const struct axis *axis = vertical ? &chart->y : &chart->x;
	double length = vertical ? chart->box.height : chart->box.width;
	double value = next_tick(axis, length, axis_value(axis, -0.001));

	for (bool first = true; axis->unit && value <= axis->max;
	     first = false) {
		double next = next_tick(axis, length, value);
		bool has_unit = vertical ? next > axis->max : first;

		draw_tick(chart, vertical, value, has_unit ? axis->unit : "");
		value = next;
	}
}

void chart_title(cairo_t *cr, struct box box, const char *title)
{
	canvas_text(cr, box.x, box.y - TITLE_RISE,
		    &(struct font){ 13, COLOUR_INK, .bold = true }, title);
}

static void outline(const struct chart *chart)
{
	cairo_rectangle(chart->cr, chart->box.x, chart->box.y, chart->box.width,
			chart->box.height);
}

void chart_frame(const struct chart *chart, const char *title)
{
	chart_title(chart->cr, chart->box, title);
	draw_axis(chart, false);
	draw_axis(chart, true);
	outline(chart);
	canvas_stroke(chart->cr, COLOUR_FRAME, 1);
}

void chart_curve(const struct chart *chart, const struct point *points,
		 size_t count, u32 colour, double width)
{
	cairo_save(chart->cr);
	outline(chart);
	cairo_clip(chart->cr);
	for (size_t i = 0; i < count; i++) {
		struct point at = chart_place(chart, points[i]);

		cairo_line_to(chart->cr, at.x, at.y);
	}
	canvas_stroke(chart->cr, colour, width);
	cairo_restore(chart->cr);
}

void chart_legend(const struct chart *chart, const struct legend_item *items,
		  size_t count)
{
	const struct font font = { LABEL_SIZE, COLOUR_MUTED, .align = 1 };
	double x = chart->box.x + chart->box.width;
	double y = chart->box.y - TITLE_RISE;

	while (count--) {
		x -= canvas_text(chart->cr, x, y, &font, items[count].label) +
		     4;
		canvas_line(chart->cr, (struct box){ x, y, -KEY_LENGTH, 0 },
			    items[count].colour, 2.5);
		x -= KEY_LENGTH + 9;
	}
}
