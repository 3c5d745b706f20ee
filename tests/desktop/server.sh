# SPDX-License-Identifier: GPL-2.0-or-later
# In the guest: a user with the sound server $SERVER, whose output has been a
# second card. The script runs at each of two logins.
# shellcheck shell=bash source=tests/desktop/guest.sh
. ./guest.sh

play() {
	if [[ $SERVER == pipewire ]]; then
		pw-play ~/"$1.wav"
	else
		paplay ~/"$1.wav"
	fi
}

look_before_setup() {
	keep default.start pactl get-default-sink
	keep sources pactl list short sources
	keep cards pactl list cards
	pactl set-default-sink "$(name_of sinks dummy)"
	wait_for default_is dummy
}

# Only PulseAudio's link needs the card's capture.
fail_to_set_up() {
	[[ $SERVER == pulseaudio ]] || return 0
	arecord -q -D hw:Pinna -f dat /dev/null &
	wait_for grep RUNNING /proc/asound/Pinna/pcm0c/sub0/status
	keep busy pinna setup
	kill $!
	wait $! || true
	keep default.busy pactl get-default-sink
	[[ ! -e $record ]]
}

set_up() {
	keep setup pinna setup --no-test --output pci
	cp "$record" record.first
	keep again pinna setup --no-test
	cp "$record" record.second
	keep itself pinna setup --output "$(name_of sinks Pinna)"
	keep default.set pactl get-default-sink
	keep sinks pactl list sinks
	wait_for set_volume pci 100
	wait_for volume_is Pinna 100
	wait_for set_volume dummy 30
	keep mixer amixer -c Pinna scontents
}

turn_down() {
	wait_for set_volume Pinna 50
	keep volume.shared wait_for volume_is pci 50
	play half
	paplay -d "$(name_of sinks pci)" ~/direct.wav
}

# As the first release left it, with the keys at half volume; its output comes later.
upgrade() {
	local headphones

	headphones=$(name_of cards pci)
	systemctl --user stop pinna-link-Pinna
	jq '{version, system, output, buffer_ms, before}' "$record" >~/record
	mv ~/record "$record"
	wait_for set_volume pci 100
	if [[ $SERVER == pipewire ]]; then
		amixer -q -c Pinna -- set Master -18dB
	else
		wait_for set_volume Pinna 50
	fi
	sleep 2
	pactl set-card-profile "$headphones" off
	systemctl --user start pinna-link-Pinna
	wait_for jq -e .held "$record"
	pactl set-card-profile "$headphones" output:analog-stereo
	wait_for jq -e '.held == null' "$record"
	wait_for default_is Pinna
	# PulseAudio delays a change of the hardware's volume by the sink's latency.
	sleep 2
	keep hardware.upgraded amixer -c Intel get Master
	play upgraded
	paplay -d "$(name_of sinks pci)" ~/beside-upgraded.wav
	wait_for set_volume Pinna 100
	# WirePlumber saves a volume after a second.
	sleep 2
}

# The headphones go away during play, and come back.
lose_the_output() {
	local headphones

	aplay -q -D pinna -B 500000 -f dat /dev/zero &
	wait_for link_is_on pci
	headphones=$(name_of cards pci)
	pactl set-card-profile "$headphones" off
	wait_for link_is_on dummy
	keep volume.away wait_for volume_is Pinna 30
	keep default.away pactl get-default-sink
	pactl set-card-profile "$headphones" output:analog-stereo
	wait_for link_is_on pci
	keep volume.back wait_for volume_is Pinna 50
	move_link dummy
	wait_for jq -e '.device | test("dummy")' "$record"
	cp "$record" record.moved
	kill $!
	pinna setup --no-test --output pci
}

undo() {
	keep undo pinna setup --undo
	keep default.undone pactl get-default-sink
	keep streams.undone pactl list sink-inputs
	keep pitch.undone amixer -c Pinna cget iface=PCM,name='Capture Pitch 1000000'
	find ~ -name 'pinna-link*' -o -name setup.json >left
}

# A session that shows no sign of systemd gets an entry in autostart, whose command must work.
set_up_without_systemd() {
	env PULSE_SERVER="unix:$XDG_RUNTIME_DIR/pulse/native" PIPEWIRE_RUNTIME_DIR="$XDG_RUNTIME_DIR" \
		XDG_RUNTIME_DIR="$(mktemp -d)" pinna setup --no-test --output pci
	pkill -f 'pinna link'
	wait_for sh -c '! pgrep -x pinna'
	eval "$(sed -n 's/^Exec=//p' ~/.config/autostart/pinna-link-Pinna.desktop) &"
	wait_for default_is Pinna
	play without-systemd
	pinna setup --undo
	find ~ -name 'pinna-link*' -o -name setup.json >>left
}

add_card snd-dummy Dummy
for name in pci dummy; do
	wait_for name_of sinks $name
done
[[ $SERVER == pipewire ]] || wait_for name_of sinks Pinna

case $PINNA_LOGIN in
1)
	copy_sounds
	pinna load gains.wav
	look_before_setup
	fail_to_set_up
	set_up
	play first
	mpv --really-quiet ~/mpv.wav
	turn_down
	lose_the_output
	upgrade
	rig log-in-again
	;;
2)
	wait_for default_is Pinna
	play after-login
	undo
	set_up_without_systemd
	;;
esac
