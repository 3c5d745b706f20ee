// SPDX-License-Identifier: GPL-2.0-or-later
#include "panel/window.h"

#define MAX_DEPTH 4

static const char style[] =
	".column { margin: 18px 12px 24px; }"
	".message { padding: 6px 6px 6px 12px; background: alpha(@accent_bg_color, 0.15); }"
	".message.failed { background: alpha(@error_bg_color, 0.2); }"
	".surround title, .surround label.title { font-size: 1.3em; font-weight: bold; }"
	".surround switch { transform: scale(1.25); margin: 18px 9px; }"
	".speaker { min-width: 40px; min-height: 40px; padding: 0; font-size: 0.85em;"
	"  background: mix(@window_bg_color, @window_fg_color, 0.12); }"
	".findings .subtitle { opacity: 1; margin-top: 3px; }"
	".speaker:hover { background: mix(@window_bg_color, @window_fg_color, 0.2); }"
	".inverted { filter: invert(0.86) hue-rotate(180deg); }"
	".preset { padding-left: 4px; padding-right: 4px; }"
	".preset:checked { background: @accent_bg_color; color: @accent_fg_color; }";

static struct {
	const struct page *const *pages;
	const struct page *trail[MAX_DEPTH];
	u32 depth;
	bool is_showing;
	GtkWidget *stack, *title, *back, *tools, *spinner, *bar, *message,
		*overlay;
} window;

const char *window_page(void)
{
	return window.depth ? window.trail[window.depth - 1]->name : "";
}

void window_end(void)
{
	if (window.depth && window.trail[window.depth - 1]->leave)
		window.trail[window.depth - 1]->leave();
}

/* Makes the page called @name the last of a trail of @depth. */
static void go(const char *name, u32 depth)
{
	const struct page *const *page = window.pages;

	while (strcmp((*page)->name, name) != 0)
		page++;
	window_end();
	window.depth = depth;
	window.trail[depth - 1] = *page;
	gtk_stack_set_visible_child_name(GTK_STACK(window.stack), name);
	adw_window_title_set_title(ADW_WINDOW_TITLE(window.title),
				   _((*page)->title));
	gtk_widget_set_visible(window.back, depth > 1);
	gtk_widget_set_visible(window.tools, !strcmp(name, "home"));
	gtk_widget_hide(window.bar);
	if ((*page)->enter)
		(*page)->enter();
}

void window_open(const char *name)
{
	if (strcmp(window_page(), name) != 0)
		go(name, MIN(window.depth + 1, MAX_DEPTH));
}

void window_back(void)
{
	if (window.depth > 1)
		go(window.trail[window.depth - 2]->name, window.depth - 1);
}

void window_restart_at(const char *name)
{
	go(name, 1);
}

void window_show(const struct view *view)
{
	window.is_showing = true;
	for (const struct page *const *page = window.pages; *page; page++)
		if ((*page)->show)
			(*page)->show(view);
	window.is_showing = false;
}

void window_change(struct job job)
{
	if (window.is_showing)
		return;
	job.needs_card = job.changes = true;
	gtk_widget_hide(window.bar);
	worker_submit(&job);
}

void window_tell(const char *text, bool is_error)
{
	g_autofree char *sentence = g_strdup(text);

	/* The name of a file or a device keeps its case. */
	if (text[strspn(text, "abcdefghijklmnopqrstuvwxyz")] == ' ')
		*sentence = g_ascii_toupper(*sentence);
	gtk_label_set_text(GTK_LABEL(window.message), sentence);
	(is_error ? gtk_widget_add_css_class :
		    gtk_widget_remove_css_class)(window.bar, "failed");
	gtk_widget_show(window.bar);
}

void window_set_busy(bool busy)
{
	gtk_spinner_set_spinning(GTK_SPINNER(window.spinner), busy);
	gtk_widget_set_visible(window.spinner, busy);
}

void window_overlay(GtkWidget *widget)
{
	gtk_overlay_add_overlay(GTK_OVERLAY(window.overlay), widget);
}

static GtkWidget *make_bar(void)
{
	GtkWidget *close =
		gtk_button_new_from_icon_name("window-close-symbolic");

	window.bar = g_object_new(GTK_TYPE_BOX, "spacing", 6, "visible", FALSE,
				  "accessible-role", GTK_ACCESSIBLE_ROLE_ALERT,
				  NULL);
	gtk_widget_add_css_class(window.bar, "message");
	window.message = widget_add(window.bar, widget_text("", NULL));
	g_object_set(window.message, "hexpand", TRUE, "xalign", 0.0, "justify",
		     GTK_JUSTIFY_LEFT, "lines", 6, "ellipsize",
		     PANGO_ELLIPSIZE_END, NULL);
	gtk_widget_set_valign(close, GTK_ALIGN_CENTER);
	gtk_widget_add_css_class(close, "flat");
	g_signal_connect_swapped(close, "clicked", G_CALLBACK(gtk_widget_hide),
				 window.bar);
	widget_add(window.bar, widget_named(close, _("Close the message")));
	return window.bar;
}

static GtkWidget *make_header(void)
{
	AdwHeaderBar *header = ADW_HEADER_BAR(adw_header_bar_new());

	window.title = adw_window_title_new("Pinna", NULL);
	window.spinner = widget_named(gtk_spinner_new(), _("Working"));
	window.back = widget_named(
		gtk_button_new_from_icon_name("go-previous-symbolic"),
		_("Back"));
	g_signal_connect(window.back, "clicked", window_back, NULL);
	gtk_widget_hide(window.back);
	gtk_widget_hide(window.tools);
	adw_header_bar_set_title_widget(header, window.title);
	adw_header_bar_pack_start(header, window.back);
	adw_header_bar_pack_start(header, window.tools);
	adw_header_bar_pack_end(header, window.spinner);
	return GTK_WIDGET(header);
}

static void load_style(void)
{
	g_autoptr(GtkCssProvider) provider = gtk_css_provider_new();

	gtk_css_provider_load_from_data(provider, style, -1);
	gtk_style_context_add_provider_for_display(
		gdk_display_get_default(), GTK_STYLE_PROVIDER(provider),
		GTK_STYLE_PROVIDER_PRIORITY_APPLICATION);
}

GtkWindow *window_make(GtkApplication *application,
		       const struct page *const *pages, GtkWidget *tools)
{
	GtkWidget *content = gtk_box_new(GTK_ORIENTATION_VERTICAL, 0);

	load_style();
	window.pages = pages;
	window.tools = tools;
	widget_add(content, make_header());
	widget_add(content, make_bar());
	window.stack =
		widget_add(content, g_object_new(GTK_TYPE_STACK, "vexpand",
						 TRUE, "vhomogeneous", FALSE,
						 "hhomogeneous", FALSE, NULL));
	/* This one stays until the card has been looked at. */
	gtk_stack_add_child(GTK_STACK(window.stack), adw_bin_new());
	for (; *pages; pages++)
		gtk_stack_add_titled(GTK_STACK(window.stack), (*pages)->make(),
				     (*pages)->name, _((*pages)->title));
	window.overlay = g_object_new(GTK_TYPE_OVERLAY, "child", content, NULL);
	return g_object_new(ADW_TYPE_APPLICATION_WINDOW, "application",
			    application, "title", "Pinna", "content",
			    window.overlay, "default-width", 520,
			    "default-height", 780, "width-request", 360,
			    "height-request", 300, NULL);
}
