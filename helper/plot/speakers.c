// SPDX-License-Identifier: GPL-2.0-or-later
#include <stdio.h>

#include "plot/panels.h"
#include "signal/vector.h"

#define COLOUR_SKIN 0xe9edf1
#define HEAD_RADIUS 24
#define LABEL_GAP 36

/* The left is cool and the right is warm. */
u32 panel_colour(u8 slot)
{
	static const u32 colours[] = {
		[PINNA_SLOT_FL] = 0x1565c0,  [PINNA_SLOT_FR] = 0xd32f2f,
		[PINNA_SLOT_FC] = 0x263238,  [PINNA_SLOT_LFE] = 0x8d99a6,
		[PINNA_SLOT_BL] = 0x7e57c2,  [PINNA_SLOT_BR] = 0xe066a6,
		[PINNA_SLOT_SL] = 0x00a3a3,  [PINNA_SLOT_SR] = 0xef8f00,
		[PINNA_SLOT_BC] = 0x689f38,  [PINNA_SLOT_TFL] = 0x64b5f6,
		[PINNA_SLOT_TFR] = 0xef9a9a, [PINNA_SLOT_TBL] = 0xb39ddb,
		[PINNA_SLOT_TBR] = 0xf8bbd0,
	};

	if (slot >= PINNA_SLOT_FEED)
		slot -= PINNA_SLOT_FEED;
	return colours[slot % ARRAY_SIZE(colours)];
}

static void fill_skin(cairo_t *cr)
{
	cairo_path_t *path = cairo_copy_path(cr);

	canvas_fill(cr, COLOUR_SKIN);
	cairo_append_path(cr, path);
	canvas_stroke(cr, COLOUR_MUTED, 1.2);
	cairo_path_destroy(path);
}

static void draw_oval(cairo_t *cr, double x, double half_width,
		      double half_height)
{
	cairo_save(cr);
	cairo_translate(cr, x, 0);
	cairo_scale(cr, half_width, half_height);
	cairo_arc(cr, 0, 0, 1, 0, 2 * M_PI);
	cairo_restore(cr);
	fill_skin(cr);
}

static void draw_head(cairo_t *cr)
{
	cairo_move_to(cr, -7, 3 - HEAD_RADIUS);
	cairo_line_to(cr, 0, -8 - HEAD_RADIUS);
	cairo_line_to(cr, 7, 3 - HEAD_RADIUS);
	fill_skin(cr);
	draw_oval(cr, 2 - HEAD_RADIUS, 4, 8);
	draw_oval(cr, HEAD_RADIUS - 2, 4, 8);
	draw_oval(cr, 0, HEAD_RADIUS - 3, HEAD_RADIUS);
}

/* A magnet and a cone, which opens towards the head. */
static void draw_cabinet(cairo_t *cr, const struct speaker *speaker,
			 double radius)
{
	cairo_save(cr);
	cairo_rotate(cr, -speaker->azimuth_deg * RADIANS_PER_DEGREE);
	canvas_line(cr, (struct box){ 0, 0, 0, -radius }, COLOUR_GRID, 1);
	cairo_translate(cr, 0, -radius);
	cairo_rectangle(cr, -5.5, -10, 11, 8);
	cairo_move_to(cr, -5.5, -1);
	cairo_line_to(cr, 5.5, -1);
	cairo_line_to(cr, 12, 8);
	cairo_line_to(cr, -12, 8);
	canvas_fill(cr, panel_colour(speaker->slot));
	cairo_restore(cr);
}

static void draw_label(cairo_t *cr, const struct speaker *speaker,
		       double radius)
{
	const struct font name = { 12, panel_colour(speaker->slot), true,
				   .align = 0.5 };
	const struct font detail = { 10, COLOUR_MUTED, .align = 0.5 };
	struct vector at = vector_scale(
		vector_from_angles(speaker->azimuth_deg, 0), -radius);
	long elevation = lroundf(speaker->elevation_deg);
	char angles[48];

	snprintf(angles, sizeof(angles), "%.0f\u00b0",
		 fabs(remainder(speaker->azimuth_deg, 360)));
	canvas_text(cr, at.y, at.x - 7, &name, slot_name(speaker->slot).text);
	canvas_text(cr, at.y, at.x + 7, &detail, angles);
	if (!elevation)
		return;
	snprintf(angles, sizeof(angles), "%ld\u00b0 %s", labs(elevation),
		 elevation > 0 ? "up" : "down");
	canvas_text(cr, 0.6 * at.y, 0.6 * at.x, &detail, angles);
}

void panel_speakers(cairo_t *cr, struct box box, const struct layout *layout)
{
	double radius = fmin(box.width, box.height) / 2 - LABEL_GAP - 8;

	chart_title(cr, box, "Speakers");
	cairo_save(cr);
	cairo_translate(cr, box.x + box.width / 2, box.y + box.height / 2 + 8);
	cairo_arc(cr, 0, 0, radius, 0, 2 * M_PI);
	canvas_stroke(cr, COLOUR_FRAME, 1);
	for (u32 i = 0; i < layout->count; i++) {
		if (layout->speaker[i].slot == PINNA_SLOT_LFE)
			continue;
		draw_cabinet(cr, &layout->speaker[i], radius);
		draw_label(cr, &layout->speaker[i], radius + LABEL_GAP);
	}
	draw_head(cr);
	if (!layout->count)
		canvas_text(cr, 0, radius / 2,
			    &(struct font){ 11, COLOUR_MUTED, .align = 0.5 },
			    "no speakers with known places");
	cairo_restore(cr);
}
