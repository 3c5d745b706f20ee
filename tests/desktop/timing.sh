# SPDX-License-Identifier: GPL-2.0-or-later
# In the guest: clicks through Pinna on the left and past it on the right, a group of five
# for each case. The filter passes the front left to the left ear, and nothing else.
# shellcheck shell=bash source=tests/desktop/guest.sh
. ./guest.sh

# clicks CASE KIND DEVICE [THE DIRECT ONE'S KIND AND DEVICE]; every output starts asleep.
clicks() {
	local first

	await_sleep
	first=$(($(uptime_s | cut -d. -f1) + 3))
	~/clicks "${4:-$native}" "${5:-$real}" 1 $first 5 &
	~/clicks "$2" "$3" 0 $first 5
	wait $!
	echo "$1" >>cases
}

# On the emulated card the clock of PipeWire 0.3 wanders by tens of milliseconds. Two direct
# streams then agree only if they write equally far ahead, so the twin is an ALSA program too.
alsa_clicks() {
	if [[ $SERVER == pipewire && $(pipewire --version) == *' 0.3.'* ]]; then
		clicks "$1" alsa hw:Pinna alsa "pipewire:NODE=$real"
	else
		clicks "$1" alsa hw:Pinna
	fi
}

through_filter_chain() {
	pipewire -c "$PWD/filter-chain.conf" &
	local chain=$!

	wait_for name_of sinks chain
	wait_for set_volume chain 100
	clicks filter-chain pipewire chain
	kill $chain
}

# An offset is reported to players, though nothing here really delays the sound.
like_bluetooth() {
	local port

	port=$(pactl list sinks | sed -n 's/.*Active Port: //p')
	pactl set-port-latency-offset "$(name_of cards pci)" "$port" 200000
	clicks "200 ms" pipewire pinna
	alsa_clicks "200 ms, ALSA"
	pactl set-port-latency-offset "$(name_of cards pci)" "$port" 0
}

# One player's left channel goes through Pinna, and its right one straight to the output.
change_the_quantum() {
	local quantum

	pw-play ~/noise.wav &
	wait_for sh -c "pw-link pw-play:output_FR $real:playback_FR"
	for quantum in 2048 1024 512 256 128 64 2048; do
		pw-metadata -n settings 0 clock.force-quantum $quantum
		sleep 2
	done
	pw-metadata -n settings 0 clock.force-quantum 0
	kill $!
}

copy_sounds
cp clicks ~
pinna load left.wav --drc off
ignore_the_hosts_clock
if [[ $SERVER == alsa ]]; then
	amixer -q -c Intel set Master 100% unmute
	pinna bridge plug:dmix:Intel &
	sleep 1
	clicks bridge alsa hw:Pinna alsa plug:dmix:Intel
	count_wakeups idle
	clicks "bridge again" alsa hw:Pinna alsa plug:dmix:Intel
	pkill -x pinna
	exit
fi
wait_for name_of sinks pci
real=$(name_of sinks pci) native=${SERVER%audio}
wait_for set_volume pci 100
pinna setup --no-test
clicks link "$native" "$(name_of sinks pinna)"
count_wakeups idle
clicks "link again" "$native" "$(name_of sinks pinna)"
alsa_clicks ALSA
if [[ $SERVER == pipewire ]]; then
	clicks "a Pulse client" pulse pinna pulse
	like_bluetooth
	through_filter_chain
	change_the_quantum
fi
