// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Not every Wayland compositor says that a window is out of sight, but all stop asking
 * it for frames. So one pixel is redrawn now and then, to see whether that still happens.
 */
#include "panel/visibility.h"

#define PROBE_S 2

/* Of GTK 4.12, by which a compositor may say it. */
#define TOPLEVEL_SUSPENDED (1 << 16)

static struct {
	GtkWidget *window, *pixel;
	void (*changed)(bool is_seen);
	guint timer;
	bool is_seen, awaits_frame, gets_no_frames;
} visibility;

static gboolean probe(gpointer unused);

static void update(void)
{
	GdkSurface *surface =
		gtk_native_get_surface(GTK_NATIVE(visibility.window));
	bool is_seen = !visibility.gets_no_frames &&
		       gtk_widget_get_mapped(visibility.window) &&
		       gdk_surface_get_mapped(surface) &&
		       !(gdk_toplevel_get_state(GDK_TOPLEVEL(surface)) &
			 (GDK_TOPLEVEL_STATE_MINIMIZED | TOPLEVEL_SUSPENDED));

	if (is_seen == visibility.is_seen)
		return;
	visibility.is_seen = is_seen;
	g_clear_handle_id(&visibility.timer, g_source_remove);
	if (is_seen)
		visibility.timer = g_timeout_add_seconds(PROBE_S, probe, NULL);
	visibility.changed(is_seen);
}

static gboolean probe(gpointer unused UNUSED)
{
	visibility.gets_no_frames = visibility.awaits_frame;
	visibility.awaits_frame = true;
	gtk_widget_queue_draw(visibility.pixel);
	update();
	return G_SOURCE_CONTINUE;
}

/* No widget may change while a frame is drawn, so the news waits until after it. */
static void draw(GtkDrawingArea *pixel UNUSED, cairo_t *cr UNUSED,
		 int width UNUSED, int height UNUSED, gpointer unused UNUSED)
{
	if (visibility.gets_no_frames)
		g_idle_add_once((GSourceOnceFunc)update, NULL);
	visibility.awaits_frame = visibility.gets_no_frames = false;
}

static void follow_surface(GtkNative *native)
{
	GdkSurface *surface = gtk_native_get_surface(native);

	g_signal_connect(surface, "notify::state", update, NULL);
	g_signal_connect(surface, "notify::mapped", update, NULL);
}

void visibility_follow(GtkWindow *window, void (*changed)(bool is_seen))
{
	visibility.window = GTK_WIDGET(window);
	visibility.changed = changed;
	visibility.pixel = g_object_new(GTK_TYPE_DRAWING_AREA, "content-width",
					1, "content-height", 1, "halign",
					GTK_ALIGN_CENTER, "valign",
					GTK_ALIGN_START, "can-target", FALSE,
					"accessible-role",
					GTK_ACCESSIBLE_ROLE_PRESENTATION, NULL);
	gtk_drawing_area_set_draw_func(GTK_DRAWING_AREA(visibility.pixel), draw,
				       NULL, NULL);
	window_overlay(visibility.pixel);
	g_signal_connect_after(window, "realize", G_CALLBACK(follow_surface),
			       NULL);
	g_signal_connect_after(window, "map", update, NULL);
	g_signal_connect_after(window, "unmap", update, NULL);
}
