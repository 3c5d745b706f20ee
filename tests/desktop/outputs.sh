# SPDX-License-Identifier: GPL-2.0-or-later
# In the guest: a laptop with a speaker and a jack, and USB headphones. Each pair of
# headphones has a correction. The script runs before and after a reboot.
# shellcheck shell=bash source=tests/desktop/guest.sh
. ./guest.sh

PRESETS=(film game music night)

jack() {
	amixer -q -c Intel cset iface=CARD,name='Headphone Jack' "$1"
}

# The emulated codec has no jacks, so it gets the controls by which a driver tells of them.
add_jacks() {
	local name number=100

	! jack on 2>/dev/null || return 0
	for name in 'Headphone Jack' 'Speaker Phantom Jack'; do
		echo "state.Intel.control.$((number++)) { iface CARD name '$name' value true
			comment { access 'read write user' type BOOLEAN count 1 } }"
	done >~/jacks
	sudo alsactl -I -f ~/jacks restore Intel || jack on
	case $SERVER in
	pipewire) systemctl --user restart wireplumber ;;
	pulseaudio) systemctl --user restart pulseaudio ;;
	*) return ;;
	esac
	wait_for sh -c 'pactl list sinks | grep "Active Port: analog-output-headphones"'
}

# play SOUND [ALSA_DEVICE]
play() {
	if [[ $SERVER == alsa ]]; then
		aplay -q -B 500000 -D "${2:-pinna_wav51}" ~/"$1.wav"
	else
		paplay ~/"$1.wav"
	fi
}

full_volume() {
	if [[ $SERVER != alsa ]]; then
		wait_for set_volume "$1" 100
	elif [[ $1 == pci ]]; then
		amixer -q -c Intel set Master 100% unmute
	fi
}

plays_to() {
	pinna outputs --json | jq -e --arg kind "$1" '.outputs[] | select(.playing).kind == $kind'
}

# The link has named the output, and then had the filter suit it.
await_output() {
	wait_for plays_to "$1"
	sleep 2
}

# Plain ALSA does not choose an output by itself.
to_usb() {
	rig plug-usb
	[[ $SERVER != alsa ]] || pinna route hw:Audio --buffer 300
	await_output other
}

from_usb() {
	rig unplug-usb
	[[ $SERVER != alsa ]] || pinna route hw:Intel --buffer 300
	await_output headphones
}

on_the_speaker() {
	jack off
	sleep 1
	full_volume pci
	play direct hw:Intel
	keep setup pinna setup --no-test --buffer 300
	await_output loudspeakers
	play stereo default
	play centre
}

each_preset() {
	local preset

	for preset in "${PRESETS[@]}"; do
		pinna load "$preset"
		play "$1-$preset"
	done
}

# QEMU's USB card can stall for seconds when any program stops it and starts it again.
# A route would do that between two sounds, so silence keeps it playing.
each_preset_on_usb() {
	[[ $SERVER != alsa ]] || { aplay -q -B 500000 -D plughw:Pinna -f dat /dev/zero & }
	each_preset usb
	[[ $SERVER != alsa ]] || kill $!
}

work_the_jack() {
	play switch &
	for state in off on off on; do
		sleep 2
		jack $state
	done
	wait $!
}

# The first release virtualised whatever its setup played to.
as_the_first_release_left_it() {
	systemctl --user stop pinna-link-Pinna
	jq '{version, system, output, buffer_ms, before}' "$record" >~/record
	mv ~/record "$record"
	rm "${record%/*}"/output*
	jack off
	systemctl --user start pinna-link-Pinna
	await_output loudspeakers
	play upgraded
}

keep_volumes_when_plugging
add_jacks
case $PINNA_LOGIN in
1)
	copy_sounds
	on_the_speaker
	jack on
	await_output headphones
	full_volume pci
	pinna headphones jack.txt
	each_preset jack
	to_usb
	full_volume usb
	pinna headphones usb.txt
	each_preset_on_usb
	pinna load game
	from_usb
	play jack-again
	to_usb
	play usb-again
	from_usb
	keep list pinna outputs --json
	work_the_jack
	rig reboot
	;;
2)
	await_output headphones
	[[ $SERVER == alsa ]] || wait_for default_is pinna
	play jack-rebooted
	to_usb
	play usb-rebooted
	from_usb
	as_the_first_release_left_it
	;;
esac
