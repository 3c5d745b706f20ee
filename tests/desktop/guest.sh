# SPDX-License-Identifier: GPL-2.0-or-later
# What the guest's scripts share. They run as root in a folder of the host's, and
# leave there what an ordinary user's commands have printed.
# shellcheck shell=bash disable=SC2034

# The trace stays out of what is kept.
exec 9>&2
BASH_XTRACEFD=9 PS4='+$SECONDS '

home=/run/listener
runtime=/run/user/4321
record=$home/.local/state/pinna/Pinna/setup.json

as_user() {
	setpriv --reuid 4321 --regid 4321 --groups audio env -C /run/sounds HOME=$home \
		USER=listener XDG_RUNTIME_DIR=$runtime PATH=/usr/local/bin:/usr/bin \
		DBUS_SESSION_BUS_ADDRESS=unix:path=$runtime/bus "$@"
}

# keep NAME COMMAND...: saves the user's command's output and exit status
keep() {
	local status=0

	as_user "${@:2}" &>"$1" || status=$?
	echo $status >"$1.status"
}

wait_for() {
	local deadline=$((SECONDS + 120))

	until "$@" &>/dev/null; do
		((SECONDS < deadline)) || return
		sleep 1
	done
}

make_user() {
	echo "listener:x:4321:4321::$home:/bin/sh" >>/etc/passwd
	install -d -o 4321 -m 700 $home $runtime
	install -D "$PINNA_BUILD/pinna" /usr/local/bin/pinna
	install -D -m 644 -t /run/sounds ./*.wav
	modprobe snd-dummy
	chgrp audio /dev/snd/*
	chmod g+rw /dev/snd/*
}

# Reads "SOURCE DESTINATION" lines.
install_files() {
	local source destination

	while read -r source destination; do
		install -D -m 644 "$source" "$destination"
	done <files
}
