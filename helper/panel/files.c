// SPDX-License-Identifier: GPL-2.0-or-later
#include "core/live/change.h"
#include "panel/files.h"
#include "panel/window.h"

static int load(struct job *job)
{
	return change_by_file(&job->card, job->value);
}

static void loaded(struct job *job)
{
	g_autofree char *name = g_filename_display_basename(job->value);
	g_autofree char *text = g_strdup_printf(
		_("You now hear %s. More options can save it by name."), name);

	if (!job->err)
		window_tell(text, false);
}

void files_open(GFile *file)
{
	const char *path = g_file_peek_path(file);

	if (path)
		window_change((struct job){ load, loaded, .value = path });
	else
		window_tell(
			_("That file is not on this machine; copy it here first."),
			true);
}

static void chosen(GtkNativeDialog *dialog, int response)
{
	g_autoptr(GFile) file =
		response == GTK_RESPONSE_ACCEPT ?
			gtk_file_chooser_get_file(GTK_FILE_CHOOSER(dialog)) :
			NULL;

	if (file)
		files_open(file);
	g_object_unref(dialog);
}

void files_choose(GtkWindow *parent)
{
	GtkNativeDialog *dialog = GTK_NATIVE_DIALOG(gtk_file_chooser_native_new(
		_("Open a head, a filter, a correction or a profile"), parent,
		GTK_FILE_CHOOSER_ACTION_OPEN, NULL, NULL));

	g_signal_connect(dialog, "response", G_CALLBACK(chosen), NULL);
	gtk_native_dialog_set_modal(dialog, TRUE);
	gtk_native_dialog_show(dialog);
}

/* A quiz has borrowed the card's filter. */
static gboolean dropped(GtkDropTarget *target UNUSED, const GValue *value)
{
	if (!strcmp(window_page(), "quiz"))
		return FALSE;
	files_open(g_value_get_object(value));
	return TRUE;
}

void files_accept_drops(GtkWindow *window)
{
	GtkDropTarget *target =
		gtk_drop_target_new(G_TYPE_FILE, GDK_ACTION_COPY);

	g_signal_connect(target, "drop", G_CALLBACK(dropped), NULL);
	gtk_widget_add_controller(GTK_WIDGET(window),
				  GTK_EVENT_CONTROLLER(target));
}
