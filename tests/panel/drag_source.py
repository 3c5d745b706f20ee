# SPDX-License-Identifier: GPL-2.0-or-later
"""Usage: drag_source.py FILE; a window from which that file can be dragged."""

import sys

from gi import require_version

require_version("Gdk", "4.0")
require_version("Gtk", "4.0")
from gi.repository import Gdk, Gio, GLib, Gtk  # noqa: E402

uris = GLib.Bytes(f"{Gio.File.new_for_path(sys.argv[1]).get_uri()}\r\n".encode())
label = Gtk.Label(label="A file")
label.add_controller(Gtk.DragSource(
    content=Gdk.ContentProvider.new_for_bytes("text/uri-list", uris)))
Gtk.Window(title="Files", child=label).present()
GLib.MainLoop().run()
