/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Panels with axes, curves and legends. Nothing here knows what is plotted. */
#ifndef PINNA_PLOT_CHART_H
#define PINNA_PLOT_CHART_H

#include "plot/canvas.h"

/**
 * struct axis - a scale
 * @min: its value at the left, or at the bottom
 * @max: at the other end
 * @logarithmic: its kind
 * @unit: follows the numbers; NULL for an axis without any
 */
struct axis {
	double min;
	double max;
	bool logarithmic;
	const char *unit;
};

/**
 * struct chart - a panel
 * @cr: draws on its canvas
 * @box: the area for data; the title and the numbers lie around it
 * @x: the horizontal scale
 * @y: the vertical one
 */
struct chart {
	cairo_t *cr;
	struct box box;
	struct axis x;
	struct axis y;
};

struct point {
	double x, y;
};

struct legend_item {
	const char *label;
	u32 colour;
};

/* The value that lies @part of the way along @axis. */
double axis_value(const struct axis *axis, double part);

/* Where data lie on the canvas. */
struct point chart_place(const struct chart *chart, struct point data);

/* Draws a heading above any panel. */
void chart_title(cairo_t *cr, struct box box, const char *title);

/* Draws the title, the grid and the numbers. */
void chart_frame(const struct chart *chart, const char *title);

/* Joins points with a line, which stays inside the panel. */
void chart_curve(const struct chart *chart, const struct point *points,
		 size_t count, u32 colour, double width);

/* Draws a row of keys in the title's line, up to the panel's right edge. */
void chart_legend(const struct chart *chart, const struct legend_item *items,
		  size_t count);

#endif
