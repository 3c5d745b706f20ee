// SPDX-License-Identifier: GPL-2.0-or-later
#include <math.h>

#include "core/live/change.h"
#include "core/speaker_test.h"
#include "dsp/fixed.h"
#include "panel/room_view.h"
#include "signal/units.h"

/* In pixels. */
#define ROOM_SIZE 300
#define SPEAKER_SIZE 40
#define HALO 14
#define HEAD_RADIUS 22.0
#define LEAST_DRAG 6

#define KEY_STEP_DEG 5
#define METER_RANGE_DB 60
#define RADIANS (G_PI / 180)

struct point {
	double x, y;
};

/**
 * struct place - a speaker in the picture
 * @voice: which it is
 * @button: stands for it
 * @speaker: its direction
 * @level: from 0 to 1
 */
struct place {
	const struct test_speaker *voice;
	GtkWidget *button;
	struct speaker speaker;
	double level;
};

static struct {
	GtkWidget *overlay, *floor;
	struct place place[TEST_SPEAKERS];
	struct place *held;
	struct point grip;
	bool is_dragging;
	double yaw_deg;
} room;

static struct point centre(void)
{
	return (struct point){ gtk_widget_get_width(room.overlay) / 2.0,
			       gtk_widget_get_height(room.overlay) / 2.0 };
}

static double ring_radius(void)
{
	return fmin(centre().x, centre().y) - SPEAKER_SIZE / 2.0 - HALO;
}

/* LFE has no direction, so it stands in a corner. The heights are on an inner ring. */
static struct point point_of(const struct place *place)
{
	double radius = ring_radius() *
			(fabsf(place->speaker.elevation_deg) > 20 ? 0.58 : 1);
	double angle = place->speaker.azimuth_deg * RADIANS;

	if (place->voice->slot == PINNA_SLOT_LFE)
		return (struct point){ centre().x + ring_radius(),
				       centre().y + ring_radius() };
	return (struct point){ centre().x - radius * sin(angle),
			       centre().y - radius * cos(angle) };
}

static gboolean position(GtkOverlay *overlay UNUSED, GtkWidget *child,
			 GdkRectangle *box)
{
	struct point point =
		point_of(g_object_get_data(G_OBJECT(child), "place"));
	GtkRequisition size;

	gtk_widget_get_preferred_size(child, NULL, &size);
	*box = (GdkRectangle){ (int)point.x - size.width / 2,
			       (int)point.y - size.height / 2, size.width,
			       size.height };
	return TRUE;
}

static void use_colour(cairo_t *cr, const char *name, double alpha)
{
	GdkRGBA colour = { 0 };

	gtk_style_context_lookup_color(gtk_widget_get_style_context(room.floor),
				       name, &colour);
	cairo_set_source_rgba(cr, colour.red, colour.green, colour.blue, alpha);
}

static void add_circle(cairo_t *cr, struct point at, double radius)
{
	cairo_new_sub_path(cr);
	cairo_arc(cr, at.x, at.y, radius, 0, 2 * G_PI);
}

static void draw_head(cairo_t *cr)
{
	cairo_translate(cr, centre().x, centre().y);
	cairo_rotate(cr, -room.yaw_deg * RADIANS);
	cairo_scale(cr, HEAD_RADIUS, HEAD_RADIUS);
	use_colour(cr, "window_fg_color", 0.3);
	add_circle(cr, (struct point){ 0, 0 }, 1);
	cairo_move_to(cr, -0.3, -0.9);
	cairo_line_to(cr, 0, -1.35);
	cairo_line_to(cr, 0.3, -0.9);
	cairo_fill(cr);
	use_colour(cr, "accent_bg_color", 1);
	cairo_set_line_cap(cr, CAIRO_LINE_CAP_ROUND);
	cairo_set_line_width(cr, 0.36);
	for (int side = -1; side <= 1; side += 2) {
		cairo_move_to(cr, 1.1 * side, -0.25);
		cairo_line_to(cr, 1.1 * side, 0.25);
	}
	cairo_stroke(cr);
}

static void draw(GtkDrawingArea *area UNUSED, cairo_t *cr, int width UNUSED,
		 int height UNUSED, gpointer unused UNUSED)
{
	add_circle(cr, centre(), ring_radius());
	use_colour(cr, "window_fg_color", 0.03);
	cairo_fill_preserve(cr);
	use_colour(cr, "window_fg_color", 0.15);
	cairo_set_line_width(cr, 1);
	cairo_stroke(cr);
	use_colour(cr, "accent_bg_color", 0.55);
	for (const struct place *place = room.place;
	     place < room.place + TEST_SPEAKERS; place++)
		if (place->level > 0 && gtk_widget_get_visible(place->button))
			add_circle(cr, point_of(place),
				   SPEAKER_SIZE / 2.0 + HALO * place->level);
	cairo_fill(cr);
	draw_head(cr);
}

static int announce(struct job *job)
{
	struct speaker_test test = { 1, { &test_speakers[(int)job->number] } };

	return speaker_test_play(&job->card, &test);
}

static void clicked(const struct place *place)
{
	worker_submit(&(struct job){ announce,
				     .number = (double)(place - room.place),
				     .needs_card = true, .replaces = true });
}

static int turn(struct job *job)
{
	return change_speaker(&job->card, slot_from_name(job->subject),
			      job->number);
}

static void put(struct place *place, double azimuth_deg)
{
	g_autofree char *where = NULL;

	place->speaker.azimuth_deg = (float)azimuth_deg;
	where = g_strdup_printf(azimuth_deg < 0 ? _("%s, %.0f° to the right") :
						  _("%s, %.0f° to the left"),
				_(place->voice->title), fabs(azimuth_deg));
	if (place->voice->slot == PINNA_SLOT_LFE || azimuth_deg == 0)
		gtk_widget_set_tooltip_text(place->button,
					    _(place->voice->title));
	else
		gtk_widget_set_tooltip_text(place->button, where);
	gtk_widget_queue_allocate(room.overlay);
	gtk_widget_queue_draw(room.floor);
}

static void move(struct place *place, double azimuth_deg)
{
	azimuth_deg = round(remainder(azimuth_deg, 360));
	if (azimuth_deg == place->speaker.azimuth_deg ||
	    place->voice->slot == PINNA_SLOT_LFE)
		return;
	put(place, azimuth_deg);
	window_change((struct job){
		turn, .subject = slot_name(place->voice->slot).text,
		.number = azimuth_deg, .replaces = true });
}

static gboolean key_pressed(struct place *place, guint key, guint code UNUSED,
			    GdkModifierType modifiers)
{
	if (!(modifiers & GDK_SHIFT_MASK) ||
	    (key != GDK_KEY_Left && key != GDK_KEY_Right))
		return FALSE;
	move(place, place->speaker.azimuth_deg +
			    (float)(key == GDK_KEY_Left ? KEY_STEP_DEG :
							  -KEY_STEP_DEG));
	return TRUE;
}

static void drag_begun(GtkGesture *gesture UNUSED, double x, double y)
{
	GtkWidget *under =
		gtk_widget_pick(room.overlay, x, y, GTK_PICK_DEFAULT);

	under = under ? gtk_widget_get_ancestor(under, GTK_TYPE_BUTTON) : NULL;
	room.held = under ? g_object_get_data(G_OBJECT(under), "place") : NULL;
	room.grip = (struct point){ x, y };
}

/* Until the pointer has gone some way, it may still be a click. */
static void dragged(GtkGesture *gesture, double dx, double dy)
{
	if (!room.held || (!room.is_dragging && hypot(dx, dy) < LEAST_DRAG))
		return;
	room.is_dragging = true;
	gtk_gesture_set_state(gesture, GTK_EVENT_SEQUENCE_CLAIMED);
	move(room.held, atan2(centre().x - room.grip.x - dx,
			      centre().y - room.grip.y - dy) /
				RADIANS);
}

static void drag_ended(void)
{
	room.is_dragging = false;
}

static void add_speaker(struct place *place)
{
	GtkEventController *keys = gtk_event_controller_key_new();

	place->button = widget_button(slot_name(place->voice->slot).text,
				      G_CALLBACK(clicked), place);
	gtk_accessible_reset_relation(GTK_ACCESSIBLE(place->button),
				      GTK_ACCESSIBLE_RELATION_LABELLED_BY);
	widget_named(place->button, _(place->voice->title));
	g_object_set_data(G_OBJECT(place->button), "place", place);
	gtk_widget_add_css_class(place->button, "circular");
	gtk_widget_add_css_class(place->button, "speaker");
	g_signal_connect_swapped(keys, "key-pressed", G_CALLBACK(key_pressed),
				 place);
	gtk_widget_add_controller(place->button, keys);
	gtk_overlay_add_overlay(GTK_OVERLAY(room.overlay), place->button);
}

GtkWidget *room_view_make(void)
{
	GtkGesture *drag = gtk_gesture_drag_new();

	room.floor = g_object_new(GTK_TYPE_DRAWING_AREA, "content-width",
				  ROOM_SIZE, "content-height", ROOM_SIZE,
				  "accessible-role", GTK_ACCESSIBLE_ROLE_IMG,
				  NULL);
	gtk_drawing_area_set_draw_func(GTK_DRAWING_AREA(room.floor), draw, NULL,
				       NULL);
	room.overlay = g_object_new(
		GTK_TYPE_OVERLAY, "child",
		widget_named(room.floor, _("The room from above")), NULL);
	g_signal_connect(room.overlay, "get-child-position",
			 G_CALLBACK(position), NULL);
	for (int i = 0; i < TEST_SPEAKERS; i++) {
		room.place[i].voice = &test_speakers[i];
		add_speaker(&room.place[i]);
	}
	gtk_event_controller_set_propagation_phase(GTK_EVENT_CONTROLLER(drag),
						   GTK_PHASE_CAPTURE);
	g_signal_connect(drag, "drag-begin", G_CALLBACK(drag_begun), NULL);
	g_signal_connect(drag, "drag-update", G_CALLBACK(dragged), NULL);
	g_signal_connect(drag, "drag-end", drag_ended, NULL);
	gtk_widget_add_controller(room.overlay, GTK_EVENT_CONTROLLER(drag));
	return room.overlay;
}

void room_view_show(const struct view *view)
{
	const struct layout *layout = &view->profile.layout;

	if (room.is_dragging)
		return;
	for (struct place *place = room.place;
	     place < room.place + TEST_SPEAKERS; place++) {
		gtk_widget_set_visible(place->button,
				       layout_has(layout, place->voice->slot));
		for (u32 i = 0; i < layout->count; i++)
			if (layout->speaker[i].slot == place->voice->slot)
				place->speaker = layout->speaker[i];
		put(place, place->speaker.azimuth_deg);
	}
}

void room_view_meter(const struct pinna_status *status)
{
	double yaw_deg = status->pose.yaw_mdeg / MDEG_PER_DEGREE;
	bool changed = yaw_deg != room.yaw_deg;

	room.yaw_deg = yaw_deg;
	for (struct place *place = room.place;
	     place < room.place + TEST_SPEAKERS; place++) {
		double peak = ldexp(status->input_peak[place->voice->slot],
				    -PINNA_BUS_BITS);
		double level = CLAMP(
			1 + gain_to_db(peak + 1e-9) / METER_RANGE_DB, 0, 1);

		changed |= level != place->level;
		place->level = level;
	}
	if (changed)
		gtk_widget_queue_draw(room.floor);
}
