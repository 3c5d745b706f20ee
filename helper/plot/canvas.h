/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * A picture on its way to a PNG or SVG file. Lengths are in points, from the top
 * left, and colours are 0xRRGGBB. cairo keeps any error until canvas_save().
 */
#ifndef PINNA_PLOT_CANVAS_H
#define PINNA_PLOT_CANVAS_H

#include <cairo.h>

#include "base/cleanup.h"
#include "base/types.h"

#define COLOUR_PAPER 0xffffff
#define COLOUR_INK 0x1f2933
#define COLOUR_MUTED 0x616e7c
#define COLOUR_FRAME 0xb8c1cc
#define COLOUR_GRID 0xe6eaee

struct box {
	double x, y, width, height;
};

/**
 * struct font - how text is set
 * @size: its height
 * @colour: its ink
 * @bold: its weight
 * @align: the part of its width that lies left of its place: 0, 0.5 or 1
 * @max_width: beyond which it ends in an ellipsis; 0 for no limit
 */
struct font {
	double size;
	u32 colour;
	bool bold;
	double align;
	double max_width;
};

/**
 * struct canvas - a picture
 * @cr: draws on it
 * @bounds: its size
 */
struct canvas {
	cairo_t *cr;
	struct box bounds;
};

/* Returns 0 if @path ends in .png or .svg, or else -EUSAGE. */
int canvas_check_path(const char *path);

void canvas_init(struct canvas *canvas, double width, double height);

/* Sets a title and a subtitle at the top, @margin from either side. */
void canvas_heading(const struct canvas *canvas, double margin,
		    const char *title, const char *subtitle);

/* Replaces @path atomically. Returns 0 or a negative errno. */
int canvas_save(const struct canvas *canvas, const char *path);

void canvas_release(struct canvas *canvas);
DEFINE_FREE(canvas, struct canvas, canvas_release(&_T))

/* These two use up the current path. */
void canvas_stroke(cairo_t *cr, u32 colour, double width);
void canvas_fill(cairo_t *cr, u32 colour);

void canvas_line(cairo_t *cr, struct box span, u32 colour, double width);

/* Sets any bytes as one line whose middle is at height @y; returns its width. */
double canvas_text(cairo_t *cr, double x, double y, const struct font *font,
		   const char *text);

#endif
