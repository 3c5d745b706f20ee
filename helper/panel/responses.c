// SPDX-License-Identifier: GPL-2.0-or-later
/* The page with the picture that pinna show draws. */
#include "base/file.h"
#include "panel/pages.h"

/* Any smaller, and its lettering cannot be read. */
#define LEAST_WIDTH 960
#define LEAST_HEIGHT 624

static struct {
	GtkWidget *picture;
	u64 loads;
} page;

static int draw(struct job *job)
{
	char *folder = file_make_scratch();
	g_autofree char *path =
		folder ? g_build_filename(folder, "responses.png", NULL) : NULL;
	int err = path ? overview_draw(&job->card, path) : -EIO;

	job->result = err ? NULL : gdk_texture_new_from_filename(path, NULL);
	job->free_result = g_object_unref;
	file_remove_scratch(folder);
	return err;
}

static void drawn(struct job *job)
{
	gtk_picture_set_paintable(GTK_PICTURE(page.picture), job->result);
	gtk_widget_set_visible(page.picture, job->result != NULL);
}

static void enter(void)
{
	worker_submit(&(struct job){ draw, drawn, .needs_card = true,
				     .replaces = true });
}

static void show(const struct view *view)
{
	if (view->now.status.loads != page.loads) {
		gtk_widget_hide(page.picture);
		if (!strcmp(window_page(), "responses"))
			enter();
	}
	page.loads = view->now.status.loads;
}

/* The plots are drawn for white paper. */
static void follow_style(AdwStyleManager *style)
{
	(adw_style_manager_get_dark(style) ?
		 gtk_widget_add_css_class :
		 gtk_widget_remove_css_class)(page.picture, "inverted");
}

static GtkWidget *make(void)
{
	AdwStyleManager *style = adw_style_manager_get_default();

	page.picture = g_object_new(GTK_TYPE_PICTURE, "width-request",
				    LEAST_WIDTH, "height-request", LEAST_HEIGHT,
				    "visible", FALSE, NULL);
	widget_named(page.picture,
		     _("The speakers, their responses and their gains"));
	follow_style(style);
	g_signal_connect(style, "notify::dark", G_CALLBACK(follow_style), NULL);
	/* The bars stay in sight, to show that the picture goes on. */
	return g_object_new(GTK_TYPE_SCROLLED_WINDOW, "child", page.picture,
			    "overlay-scrolling", FALSE, NULL);
}

const struct page responses_page = { .name = "responses",
				     .title = N_("Responses"),
				     .make = make,
				     .show = show,
				     .enter = enter };
