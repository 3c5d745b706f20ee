// SPDX-License-Identifier: GPL-2.0-or-later
#include "plot/panels.h"
#include "plot/sheet.h"

#define WIDTH 1200
#define HEIGHT 780
#define LOUDSPEAKERS_HEIGHT 310
#define MARGIN 60

static const struct box speakers_box = { MARGIN, 116, 320, 320 };
static const struct box impulses_box = { 440, 116, 370, 320 };
static const struct box decay_box = { 874, 116, 296, 320 };
static const struct box magnitude_box[PINNA_EARS] = {
	{ MARGIN, 504, 524, 240 },
	{ 646, 504, 524, 240 },
};

static const struct box separation_box = { MARGIN, 812, 440, 240 };
static const struct box turns_box = { 562, 812, 270, 240 };
static const struct box notches_box = { 894, 812, 276, 240 };

static void draw_loudspeakers(cairo_t *cr, const struct sheet *sheet)
{
	panel_separation(cr, separation_box, &sheet->loudspeakers->separation);
	panel_turns(cr, turns_box, &sheet->loudspeakers->separation);
	panel_notches(cr, notches_box, sheet->loudspeakers, sheet->matrix);
}

int sheet_write(const struct sheet *sheet, const char *path)
{
	struct canvas canvas __free(canvas) = { 0 };
	int err = 0;

	canvas_init(&canvas, WIDTH,
		    HEIGHT + (sheet->loudspeakers ? LOUDSPEAKERS_HEIGHT : 0));
	canvas_heading(&canvas, MARGIN, sheet->title, sheet->subtitle);
	panel_speakers(canvas.cr, speakers_box, sheet->layout);
	panel_impulses(canvas.cr, impulses_box, sheet->matrix, sheet->metrics,
		       sheet->loudspeakers);
	panel_decay(canvas.cr, decay_box, sheet->matrix);
	for (u32 ear = 0; !err && ear < PINNA_EARS; ear++) {
		struct chart chart = { .cr = canvas.cr,
				       .box = magnitude_box[ear] };

		err = panel_magnitudes(&chart, sheet->matrix, sheet->metrics,
				       ear, sheet->loudspeakers);
		panel_splits(&chart, sheet->drc, ear);
	}
	if (sheet->loudspeakers)
		draw_loudspeakers(canvas.cr, sheet);
	return err ? err : canvas_save(&canvas, path);
}
