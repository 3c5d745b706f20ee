# SPDX-License-Identifier: GPL-2.0-or-later
# What plan.py and terminal.py call in the reader's shell.
# shellcheck shell=bash

# reload PARAMETER...
reload() {
	sudo sh -ec "modprobe -r snd-pinna; modprobe snd-pinna $*; chmod a+rw /dev/snd/*"
}

# With an output of the name that the example has
start_pulseaudio() {
	pulseaudio -n --daemonize --exit-idle-time=-1 -L module-native-protocol-unix \
		-L 'module-null-sink rate=48000 sink_name=bluez_sink.00_11_22_33_44_55.a2dp_sink'
}

# Until the end of the page. The subshell keeps it from becoming the reader's latest job.
keep_playing() {
	(aplay -q -D hw:Pinna -f dat --buffer-time 1000000 /dev/zero &)
}

# A server on loopback stands in for AutoEq.
start_autoeq() {
	[[ $PINNA_AUTOEQ_URL == http* ]] || read -r PINNA_AUTOEQ_URL < <(python3 autoeq_server.py)
}

# follows CARD PORT: whether a turn, as opentrack sends it, reaches the card
follows() {
	local packet

	for packet in ahead turned; do
		cat "$packet.packet" >"/dev/udp/127.0.0.1/$2"
		sleep 0.3
	done
	pinna status --card "$1" --json | grep -E '"updates": *[1-9]'
}

# finish PID: a background job must still run, or have succeeded
finish() {
	if grep -qs '^State:.[RSD]' "/proc/$1/status"; then
		kill "$1"
		wait "$1" || true
	else
		wait "$1"
	fi
}
