# SPDX-License-Identifier: GPL-2.0-or-later
# In the guest: the panel, as "make install" has left it on a desktop that lacked its toolkit.
# shellcheck shell=bash source=tests/desktop/guest.sh
. ./guest.sh

cp ./*.sofa ~
# The file chooser completes a longer path while it is typed.
sudo cp eq.txt /
keep_volumes_when_plugging
wait_for set_volume pci 100
/usr/bin/python3 -B "$(dirname "$0")/../panel/login.py"
