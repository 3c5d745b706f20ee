# SPDX-License-Identifier: GPL-2.0-or-later
# What the guest's scripts share. They run as the user who is logged in, in a folder of
# the host's, and leave there what the commands have printed.
# shellcheck shell=bash disable=SC2034

# The trace stays out of what is kept.
exec 9>&2
BASH_XTRACEFD=9 PS4='+$SECONDS '

record=~/.local/state/pinna/Pinna/setup.json

# keep NAME COMMAND...: saves the command's output and exit status
keep() {
	local status=0

	"${@:2}" &>"$1" || status=$?
	echo $status >"$1.status"
}

wait_for() {
	local deadline=$((SECONDS + 120))

	until "$@" &>/dev/null; do
		((SECONDS < deadline)) || return
		sleep 0.5
	done
}

# add_card MODULE ID: once logind has granted it
add_card() {
	sudo modprobe "$1"
	wait_for amixer -D "hw:$2" info
	udevadm settle
}

# The shared folder is too slow to play from.
copy_sounds() {
	cp ./*.wav ~
}

# name_of sinks|cards PATTERN
name_of() {
	pactl list short "$1" | cut -f2 | grep -im1 "$2"
}

default_is() {
	pactl get-default-sink | grep -i "$1"
}

# set_volume PATTERN PERCENT; the session manager may still be restoring an older one.
set_volume() {
	pactl set-sink-volume "$(name_of sinks "$1")" "$2%"
	sleep 0.5
	volume_is "$@" && return
	# PipeWire 0.3.65 can go on showing an old volume until the next change.
	pactl set-sink-volume "$(name_of sinks "$1")" "$(($2 - 1))%"
	return 1
}

volume_is() {
	pactl get-sink-volume "$(name_of sinks "$1")" | grep " $2%"
}

# The name of the output that the link's stream is on
link_output() {
	pactl list short sinks | awk -v sink="$(link_field 'Sink:')" '$1 == sink { print $2 }'
}

link_stream() {
	link_field 'Sink Input #'
}

# What follows that text in the description of the link's stream
link_field() {
	pactl list sink-inputs | awk -F"$1 *" 'NF > 1 { value = $2 } /pinna.card = / { print value }'
}

link_is_on() {
	link_output | grep "$1"
}

# What the sound settings do. With one processor, pactl ends before PipeWire passes its move on.
move_link() {
	local stream

	if [[ $SERVER == pulseaudio ]]; then
		pactl move-sink-input "$(link_stream)" "$(name_of sinks "$1")"
		return
	fi
	stream=$(pw-dump | jq '.[] | select(.info.props."node.name" == "pinna.output").id')
	pw-metadata "$stream" target.object \
		"$(pactl list short sinks | grep -m1 "$1" | cut -f1)" Spa:Id
}

# Debian 13 resets the mixer of the HDA card when a USB card comes, with or without Pinna.
keep_volumes_when_plugging() {
	sudo mkdir -p /run/udev/rules.d
	sudo ln -sf /dev/null /run/udev/rules.d/90-alsa-restore.rules
	sudo udevadm control --reload
}

# From here on a stall of the host does not show in the guest; spin.c says why. It runs
# outside the session, whose share of the processor it would otherwise have.
ignore_the_hosts_clock() {
	cp spin ~
	sudo systemd-run -q --slice=spin.slice -p CPUSchedulingPolicy=idle ~/spin
	sudo systemctl set-property --runtime spin.slice CPUWeight=1
}

uptime_s() {
	cut -d' ' -f1 /proc/uptime
}

# How often the card's thread and all threads of pinna have run
switches() {
	local pid

	for pid in $(pgrep '^pinna'); do
		cat /proc/"$pid"/task/*/status
	done | awk '/ctxt_switches/ { sum += $2 } END { print sum }'
}

# The bridge shares the HDA card through dmix, which runs it for as long as it is open.
await_sleep() {
	[[ $SERVER == alsa ]] ||
		wait_for sh -c '! grep RUNNING /proc/asound/Intel/pcm0p/sub0/status'
}

# Leaves in NAME.wakeups their number in five idle seconds, once the HDA card sleeps.
count_wakeups() {
	local before

	await_sleep
	sleep 8
	before=$(switches)
	sleep 5
	echo $(($(switches) - before)) >"$1.wakeups"
}
