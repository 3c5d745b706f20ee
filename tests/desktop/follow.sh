# SPDX-License-Identifier: GPL-2.0-or-later
# In the guest, under PipeWire: outputs come and go while a tone plays, and things break.
# The script runs before and after a reboot.
# shellcheck shell=bash source=tests/desktop/guest.sh
. ./guest.sh

play() {
	paplay --channel-map front-left,front-right,front-center,lfe,rear-left,rear-right,side-left,side-right \
		~/"$1.wav"
}

# play_past OUTPUT SOUND: not through Pinna
play_past() {
	paplay -d "$(name_of sinks "$1")" ~/"$2.wav"
}

plays_on() {
	link_is_on "$1" && grep RUNNING "/proc/asound/$2/pcm0p/sub0/status"
}

# settle EVENT PATTERN CARD: notes how long it takes until the sound is there
settle() {
	local start
	start=$(uptime_s)

	until plays_on "$2" "$3" &>/dev/null; do
		((${start%.*} + 60 > $(uptime_s | cut -d. -f1)))
		sleep 0.05
	done
	echo "$1 $start $(uptime_s)" >>settled
}

# Each output is left at a volume of its own, set by the keys.
plug_and_unplug() {
	pacat /dev/zero &
	wait_for plays_on pci Intel
	wait_for set_volume pinna 100
	play loud
	wait_for set_volume pinna 50
	play_past pci direct
	rig plug-usb
	settle plug usb Audio
	wait_for set_volume pinna 80
	play usb
	play_past usb direct-usb
	rig unplug-usb
	settle unplug pci Intel
	keep volume.back volume_is pinna 50
	play back
	rig plug-usb
	settle replug usb Audio
	keep volume.replugged volume_is pinna 80
	play usb-again
	play_past usb direct-usb-again
}

# USB ranks higher, so only the preference keeps the sound on the HDA card.
move_and_replace() {
	move_link pci
	settle move pci Intel
	wait_for jq -e .pinned "$record"
	pactl set-card-profile "$(name_of cards pci)" pro-audio
	settle replace 'pci.*pro' Intel
	pactl set-card-profile "$(name_of cards pci)" output:analog-stereo
	settle replace-back 'pci.*analog' Intel
	kill $!
}

comes_back() {
	wait_for default_is pinna
	wait_for link_is_on pci
	volume_is pci 50
	play "$1"
}

break_things() {
	pkill -KILL -x pinna
	sleep 0.5
	comes_back killed
	systemctl --user restart pipewire wireplumber pipewire-pulse
	comes_back restarted
	pinna load gains.wav --layout 7.1
	keep default.7.1 pactl get-default-sink
	pacat /dev/zero &
	pinna load gains.wav --rate 44100
	comes_back rate
	pinna status --json >rate.json
	pinna load gains.wav --rate 48000
	kill $!
}

# cure FINDING: the doctor has found that, and finds nothing once its cure has been typed
cure() {
	sleep 1
	pinna doctor --json >"doctor.$1" || true
	eval "$(jq -r --arg id "$1" '.findings[] | select(.id == $id).cure' "doctor.$1" |
		sed -n '1s/.*run //p')"
	sleep 1
	keep "cured.$1" pinna doctor
}

see_the_doctor() {
	pactl set-default-sink "$(name_of sinks pci)"
	cure not-default
	pactl set-sink-mute pinna 1
	cure output-muted
	pactl set-sink-volume pinna 0
	cure output-at-zero
	wait_for set_volume pinna 50
	pactl set-sink-input-mute "$(link_stream)" 1
	cure link-muted
	systemctl --user stop pinna-link-Pinna
	cure link-down
	pactl set-card-profile "$(name_of cards pci)" off
	sleep 2
	pinna doctor --json >doctor.output-gone || true
	keep null.alone pinna setup --no-test --output auto
	pactl set-card-profile "$(name_of cards pci)" output:analog-stereo
	wait_for link_is_on pci
}

# A sound that went round would still be on the meters a second after its end.
howls() {
	play wiring
	sleep 1
	pinna status --json | jq -c .levels.ears_dbfs >>howls
}

try_to_howl() {
	local null loopback

	move_link pinna
	howls
	null=$(pactl load-module module-null-sink sink_name=nowhere)
	keep null pinna setup --no-test --output nowhere
	loopback=$(pactl load-module module-loopback source=nowhere.monitor sink=pinna)
	move_link nowhere
	howls
	pactl unload-module "$loopback"
	pactl unload-module "$null"
	loopback=$(pactl load-module module-loopback source="$(name_of sinks pci).monitor" sink=pinna)
	howls
	pinna doctor --json >doctor.link-loops || true
	pactl unload-module "$loopback"
	pinna setup --no-test --output pci
}

# The shared folders do not outlive a suspend, so the script goes on without them.
leave_the_shares() {
	cp guest.sh "$0" ~
	cd || exit
	PINNA_LOGIN=suspend exec bash -eux follow.sh
}

suspend_and_reboot() {
	# Older versions complain of a share that has gone with the one above it.
	sudo umount -l -a -t fuse || true
	sudo pkill bindfs || true
	sleep 1
	sudo umount -l -a -t 9p
	# Under Linux 7.3 the ports to the host do not outlive it either.
	exec &>suspend.log 9>&1
	trap 'sudo systemctl reboot' EXIT
	rig expect-reboot
	sudo sh -c 'echo 1 >/sys/module/suspend/parameters/pm_test_delay
		echo devices >/sys/power/pm_test; echo freeze >/sys/power/state'
	comes_back resumed
	play_past pci direct-resumed
	sleep 2
	touch resumed
}

# As the first release left it: its record, the card's sink as the default, and Master down.
upgrade() {
	systemctl --user stop pinna-link-Pinna
	jq '{version, system, output, buffer_ms, before}' "$record" >~/record
	mv ~/record "$record"
	wait_for set_volume pci 100
	amixer -q -c Pinna -- set Master -18dB
	pw-metadata 0 default.configured.audio.sink \
		'{"name":"alsa_output.platform-Pinna.surround-51"}' Spa:String:JSON
	systemctl --user start pinna-link-Pinna
	wait_for jq -e '.shares_volume and .held == null' "$record"
	comes_back upgraded
	keep volume.upgraded volume_is pinna 50
}

undo() {
	rig plug-usb
	wait_for name_of sinks usb
	pinna setup --undo
	pactl set-default-sink "$(name_of sinks usb)"
	wait_for default_is usb
	rig unplug-usb
	wait_for default_is pci
	keep volume.undone volume_is pci 50
	keep sinks.undone pactl list short sinks
}

wait_for name_of sinks pci
case $PINNA_LOGIN in
1)
	copy_sounds
	keep_volumes_when_plugging
	pinna load gains.wav
	wait_for set_volume pci 30
	pinna setup --no-test
	keep volume.first wait_for volume_is pinna 30
	keep sinks pactl list sinks
	keep sources pactl list short sources
	keep unit systemctl --user is-active pinna-link-Pinna
	# shellcheck disable=SC2016
	wait_for sh -c 'ps -Lo cls= "$(pgrep -x pinna)" | grep -E "RR|FF"'
	plug_and_unplug
	move_and_replace
	break_things
	rig unplug-usb
	see_the_doctor
	try_to_howl
	leave_the_shares
	;;
suspend)
	suspend_and_reboot
	;;
2)
	cat ~/suspend.log
	[[ -e ~/resumed ]]
	keep_volumes_when_plugging
	comes_back rebooted
	play_past pci direct-rebooted
	upgrade
	undo
	;;
esac
