// SPDX-License-Identifier: GPL-2.0-or-later
/* pinna-panel: a window on the helper's core. */
#include <glib-unix.h>
#include <locale.h>

#include "panel/files.h"
#include "panel/pages.h"
#include "panel/room_view.h"
#include "panel/watch.h"

#define APPLICATION_ID "org.pinna.Pinna"

static const struct page *const pages[] = { &home_page,	      &welcome_page,
					    &headphones_page, &quiz_page,
					    &options_page,    &responses_page,
					    &doctor_page,     NULL };

static GtkWindow *window;

static void choose_file(void)
{
	if (!strcmp(window_page(), "home"))
		files_choose(window);
}

static void quit(void)
{
	g_application_quit(g_application_get_default());
}

static gboolean take_signal(gpointer unused UNUSED)
{
	quit();
	return G_SOURCE_CONTINUE;
}

static void add_action(GtkApplication *application, const char *name,
		       GCallback act, const char *const *keys)
{
	g_autoptr(GSimpleAction) action = g_simple_action_new(name, NULL);
	g_autofree char *full = g_strconcat("app.", name, NULL);

	g_signal_connect(action, "activate", act, NULL);
	g_action_map_add_action(G_ACTION_MAP(application), G_ACTION(action));
	gtk_application_set_accels_for_action(application, full, keys);
}

static void start(GtkApplication *application)
{
	GtkWidget *open = widget_button(_("Open…"), choose_file, NULL);

	gtk_widget_set_tooltip_text(
		open, _("Hear a SOFA, HeSuVi, equaliser or profile file"));
	gtk_window_set_default_icon_name(APPLICATION_ID);
	add_action(application, "open", choose_file,
		   OPTION_CHOICES("<Control>o"));
	add_action(application, "back", window_back,
		   OPTION_CHOICES("<Alt>Left"));
	add_action(application, "quit", quit,
		   OPTION_CHOICES("<Control>q", "<Control>w"));
	window = window_make(application, pages, open);
	/* The pages must outlive it, since a quiz ends after it has closed. */
	gtk_window_set_hide_on_close(window, TRUE);
	g_signal_connect(window, "hide", quit, NULL);
	files_accept_drops(window);
	watch_start(window, room_view_meter);
	g_unix_signal_add(SIGINT, take_signal, NULL);
	g_unix_signal_add(SIGTERM, take_signal, NULL);
}

static void present(void)
{
	gtk_window_present(window);
}

static void open_files(GApplication *application UNUSED, GFile **files,
		       int count)
{
	present();
	if (!strcmp(window_page(), "quiz"))
		window_back();
	for (int i = 0; i < count; i++)
		files_open(files[i]);
}

static void stop(void)
{
	window_end();
	worker_stop();
}

/* Returns an exit status, or -1 to go on. */
static int take_options(GApplication *application UNUSED, GVariantDict *options)
{
	if (!g_variant_dict_contains(options, "version"))
		return -1;
	return printf("pinna-panel %s\n", PINNA_RELEASE) < 0;
}

int main(int argc, char **argv)
{
	const GOptionEntry options[] = {
		{ "card", 0, 0, G_OPTION_ARG_STRING, &worker_card,
		  N_("The card's ALSA id or number; else the first Pinna"),
		  "CARD" },
		{ "version", 'V', 0, G_OPTION_ARG_NONE, NULL,
		  N_("Print the release"), NULL },
		{ 0 },
	};
	g_autoptr(AdwApplication) application = NULL;

	signal(SIGXFSZ, SIG_IGN);
	signal(SIGCHLD, SIG_DFL);
	setlocale(LC_ALL, "");
	bind_textdomain_codeset("pinna", "UTF-8");
	textdomain("pinna");
	g_set_application_name("Pinna");
	application =
		adw_application_new(APPLICATION_ID, G_APPLICATION_HANDLES_OPEN);
	g_application_add_main_option_entries(G_APPLICATION(application),
					      options);
	g_application_set_option_context_parameter_string(
		G_APPLICATION(application), _("[FILE]"));
	g_signal_connect(application, "handle-local-options",
			 G_CALLBACK(take_options), NULL);
	g_signal_connect_after(application, "startup", G_CALLBACK(start), NULL);
	g_signal_connect(application, "activate", present, NULL);
	g_signal_connect(application, "open", G_CALLBACK(open_files), NULL);
	g_signal_connect(application, "shutdown", stop, NULL);
	return g_application_run(G_APPLICATION(application), argc, argv);
}
