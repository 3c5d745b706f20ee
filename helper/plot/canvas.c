// SPDX-License-Identifier: GPL-2.0-or-later
#include <cairo-svg.h>
#include <stdio.h>

#include "base/alloc.h"
#include "base/error.h"
#include "base/output.h"
#include "base/text.h"
#include "plot/canvas.h"

#define PIXELS_PER_POINT 1.5
#define TEXT_BYTES 512
#define ELLIPSIS "\u2026"

DEFINE_FREE(surface, cairo_surface_t *, cairo_surface_destroy(_T))

#ifdef __SANITIZE_ADDRESS__
/* fontconfig keeps offsets for pointers, so its caches look like leaks. */
const char *__lsan_default_suppressions(void)
{
	return "leak:libfontconfig";
}

const char *__lsan_default_options(void)
{
	return "print_suppressions=0";
}
#endif

int canvas_check_path(const char *path)
{
	if (text_ends_with(path, ".png") || text_ends_with(path, ".svg"))
		return 0;
	return failure(
		EUSAGE,
		"%s: not a kind of picture that Pinna draws; end the name in .png or .svg",
		path);
}

void canvas_init(struct canvas *canvas, double width, double height)
{
	cairo_surface_t *record __free(surface) =
		cairo_recording_surface_create(
			CAIRO_CONTENT_COLOR_ALPHA,
			&(cairo_rectangle_t){ 0, 0, width, height });
	cairo_font_options_t *options = cairo_font_options_create();

	canvas->cr = cairo_create(record);
	canvas->bounds = (struct box){ 0, 0, width, height };
	/* Text must keep its width at any scale, and suit any screen. */
	cairo_font_options_set_hint_metrics(options, CAIRO_HINT_METRICS_OFF);
	cairo_font_options_set_hint_style(options, CAIRO_HINT_STYLE_NONE);
	cairo_font_options_set_antialias(options, CAIRO_ANTIALIAS_GRAY);
	cairo_set_font_options(canvas->cr, options);
	cairo_font_options_destroy(options);
	cairo_set_line_join(canvas->cr, CAIRO_LINE_JOIN_ROUND);
	cairo_rectangle(canvas->cr, 0, 0, width, height);
	canvas_fill(canvas->cr, COLOUR_PAPER);
}

static cairo_status_t collect(void *stream, const u8 *data, unsigned int size)
{
	return fwrite(data, 1, size, stream) == size ? CAIRO_STATUS_SUCCESS :
						       CAIRO_STATUS_NO_MEMORY;
}

static cairo_status_t replay(const struct canvas *canvas,
			     cairo_surface_t *surface, double scale)
{
	cairo_t *cr = cairo_create(surface);
	cairo_status_t status = cairo_status(canvas->cr);

	cairo_scale(cr, scale, scale);
	cairo_set_source_surface(cr, cairo_get_target(canvas->cr), 0, 0);
	cairo_paint(cr);
	if (!status)
		status = cairo_status(cr);
	cairo_destroy(cr);
	return status;
}

static cairo_status_t encode_png(const struct canvas *canvas, FILE *stream)
{
	cairo_surface_t *image __free(surface) = cairo_image_surface_create(
		CAIRO_FORMAT_RGB24,
		(int)(canvas->bounds.width * PIXELS_PER_POINT),
		(int)(canvas->bounds.height * PIXELS_PER_POINT));
	cairo_status_t status = replay(canvas, image, PIXELS_PER_POINT);

	return status ? status :
			cairo_surface_write_to_png_stream(image, collect,
							  stream);
}

static cairo_status_t encode_svg(const struct canvas *canvas, FILE *stream)
{
	cairo_surface_t *svg __free(surface) =
		cairo_svg_surface_create_for_stream(collect, stream,
						    canvas->bounds.width,
						    canvas->bounds.height);
	cairo_status_t status = replay(canvas, svg, 1);

	cairo_surface_finish(svg);
	return status ? status : cairo_surface_status(svg);
}

int canvas_save(const struct canvas *canvas, const char *path)
{
	char *data __free(free) = NULL;
	size_t size = 0;
	FILE *stream = open_memstream(&data, &size);
	cairo_status_t status;

	if (!stream)
		return failure_memory();
	status = text_ends_with(path, ".svg") ? encode_svg(canvas, stream) :
						encode_png(canvas, stream);
	if (fclose(stream))
		return failure_memory();
	if (status)
		return failure(
			EIO,
			"%s: cannot draw: %s; check that cairo and a font are installed",
			path, cairo_status_to_string(status));
	return output_write_file(path, data, size);
}

void canvas_release(struct canvas *canvas)
{
	cairo_destroy(canvas->cr);
	canvas->cr = NULL;
}

static void set_colour(cairo_t *cr, u32 colour)
{
	cairo_set_source_rgb(cr, (u8)(colour >> 16) / 255.0,
			     (u8)(colour >> 8) / 255.0, (u8)colour / 255.0);
}

void canvas_stroke(cairo_t *cr, u32 colour, double width)
{
	set_colour(cr, colour);
	cairo_set_line_width(cr, width);
	cairo_stroke(cr);
}

void canvas_fill(cairo_t *cr, u32 colour)
{
	set_colour(cr, colour);
	cairo_fill(cr);
}

void canvas_line(cairo_t *cr, struct box span, u32 colour, double width)
{
	cairo_move_to(cr, span.x, span.y);
	cairo_rel_line_to(cr, span.width, span.height);
	canvas_stroke(cr, colour, width);
}

/* U+FDD0 to U+FDEF, and the last two of each plane: valid, but cairo may refuse them. */
static size_t noncharacter_bytes(const u8 *at)
{
	if (at[0] == 0xef && at[1] == 0xb7 && at[2] >= 0x90 && at[2] <= 0xaf)
		return 3;
	if (at[0] == 0xef && at[1] == 0xbf && at[2] >= 0xbe)
		return 3;
	if (at[0] >= 0xf0 && (at[1] & 0xf) == 0xf && at[2] == 0xbf &&
	    at[3] >= 0xbe)
		return 4;
	return 0;
}

static double width_of(cairo_t *cr, const char *text)
{
	cairo_text_extents_t extents;

	cairo_text_extents(cr, text, &extents);
	return extents.x_advance;
}

/* @line has room for an ellipsis after it. */
static void shorten(cairo_t *cr, char *line, double max_width)
{
	size_t end = strlen(line);

	while (end && width_of(cr, line) > max_width) {
		do
			end--;
		while (end && (line[end] & 0xc0) == 0x80);
		memcpy(line + end, ELLIPSIS, sizeof(ELLIPSIS));
	}
}

double canvas_text(cairo_t *cr, double x, double y, const struct font *font,
		   const char *text)
{
	char line[TEXT_BYTES + sizeof(ELLIPSIS)];
	double width;

	text_copy_clean(line, TEXT_BYTES, text);
	for (char *at = line; *at; at++)
		memset(at, '?', noncharacter_bytes((u8 *)at));
	cairo_select_font_face(cr, "DejaVu Sans", CAIRO_FONT_SLANT_NORMAL,
			       font->bold ? CAIRO_FONT_WEIGHT_BOLD :
					    CAIRO_FONT_WEIGHT_NORMAL);
	cairo_set_font_size(cr, font->size);
	if (font->max_width > 0)
		shorten(cr, line, font->max_width);
	width = width_of(cr, line);
	set_colour(cr, font->colour);
	/* Capitals and digits are 0.72 of the size high. */
	cairo_move_to(cr, x - font->align * width, y + 0.36 * font->size);
	cairo_show_text(cr, line);
	cairo_new_path(cr);
	return width;
}

void canvas_heading(const struct canvas *canvas, double margin,
		    const char *title, const char *subtitle)
{
	double width = canvas->bounds.width - 2 * margin;
	const struct font large = { 21, COLOUR_INK, true, .max_width = width };
	const struct font small = { 13, COLOUR_MUTED, .max_width = width };

	canvas_text(canvas->cr, margin, 34, &large, title);
	canvas_text(canvas->cr, margin, 61, &small, subtitle);
}
