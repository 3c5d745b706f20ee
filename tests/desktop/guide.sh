# SPDX-License-Identifier: GPL-2.0-or-later
# In the guest: the steps of docs/guide.md after "make install", from the file "steps". Then come
# clicks, through Pinna on the left and past it on the right.
# shellcheck shell=bash source=tests/desktop/guest.sh
. ./guest.sh

cp -r autoeq busybox clicks film.mkv my-head.sofa ~
~/busybox httpd -p 127.0.0.1:8080 -h ~/autoeq 9>&-
export PINNA_AUTOEQ_URL=http://127.0.0.1:8080
# The guest has no screen.
mkdir -p ~/.config/mpv
echo vo=null >~/.config/mpv/mpv.conf
wait_for set_volume pci 100

env -C ~ bash -eux "$PWD/steps"
keep doctor pinna doctor
keep status pinna status --json
keep headphones pinna headphones --json

ignore_the_hosts_clock
await_sleep
first=$(($(uptime_s | cut -d. -f1) + 3))
~/clicks pipewire "$(name_of sinks pci)" 1 $first 5 &
~/clicks pipewire pinna 0 $first 5
wait $!
