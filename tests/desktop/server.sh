# SPDX-License-Identifier: GPL-2.0-or-later
# In the guest: a user with the sound server $SERVER, whose output has been a
# second card at half volume. $ARCHIVE is from tests/desktop/servers.
# shellcheck shell=bash source=tests/desktop/guest.sh
. ./guest.sh

# name_of sinks|cards PATTERN
name_of() {
	as_user pactl list short "$1" | cut -f2 | grep -m1 "$2"
}

# With long buffers, since an emulated guest is often late
log_in() {
	if [[ $SERVER == pipewire ]]; then
		as_user pipewire &>>server.log &
		wait_for test -S $runtime/pipewire-0
		as_user pw-metadata -n settings 0 clock.force-quantum 4096
		as_user wireplumber &>>server.log &
		as_user pipewire-pulse &>>server.log &
	else
		as_user pulseaudio --exit-idle-time=-1 &>>server.log &
	fi
	wait_for test -S $runtime/pulse/native
	wait_for name_of sinks Pinna
	wait_for name_of sinks pci
	wait_for name_of sinks dummy
}

# Ends the user's processes but the bus.
log_out() {
	local process

	for process in /proc/[0-9]*; do
		[[ -e $process/exe && ! -O $process && ! $process/exe -ef /usr/bin/dbus-daemon ]] || continue
		kill "${process#/proc/}" || true
		wait_for test ! -e "$process/exe"
	done
	rm -f $runtime/pipewire-0 $runtime/pulse/native
}

default_is() {
	as_user pactl get-default-sink | grep "$1"
}

link_plays() {
	as_user pactl list sink-inputs | grep 'application.name = "Pinna"'
}

play() {
	if [[ $SERVER == pipewire ]]; then
		as_user pw-play "$1.wav"
	else
		as_user paplay "$1.wav"
	fi
}

tar -xf "$ARCHIVE" -C / --skip-old-files
echo "default-fragment-size-msec = 100" >>/etc/pulse/daemon.conf
make_user
install_files
# WirePlumber gives up if it cannot watch logind's folders.
mkdir -p /run/systemd/{users,seats,sessions}
/lib/systemd/systemd-udevd --daemon
udevadm trigger --subsystem-match=sound --action=change --settle
as_user dbus-daemon --session --address=unix:path=$runtime/bus --fork
as_user pinna load gains.wav
log_in

keep default.start pactl get-default-sink
keep sources pactl list short sources
keep cards pactl list cards
as_user pactl set-sink-volume "$(name_of sinks pci)" 100%
as_user pactl set-sink-volume "$(name_of sinks dummy)" 50%
as_user pactl set-default-sink "$(name_of sinks dummy)"
wait_for default_is dummy

keep itself pinna setup --output "$(name_of sinks Pinna)"
arecord -q -D hw:Pinna -f dat /dev/null &
wait_for grep RUNNING /proc/asound/Pinna/pcm0c/sub0/status
keep busy pinna setup
kill $!
wait $! || true
keep default.busy pactl get-default-sink
[[ ! -e $record ]]

keep setup pinna setup --no-test --output pci --buffer 500
cp $record record.first
keep again pinna setup --no-test
cp $record record.second
keep default.set pactl get-default-sink
keep sinks pactl list sinks
keep mixer amixer -c Pinna scontents
play first

# The headphones go away during play, and come back.
as_user aplay -q -D pinna -B 500000 -f dat /dev/zero &
wait_for link_plays
headphones=$(name_of cards pci)
as_user pactl set-card-profile "$headphones" off
wait_for grep away "${record%/*}/link.log"
keep streams.away pactl list sink-inputs
as_user pactl set-card-profile "$headphones" output:analog-stereo
wait_for link_plays

log_out
log_in
eval "as_user $(sed -n 's/^Exec=//p' $home/.config/autostart/pinna-link-Pinna.desktop) &"
wait_for default_is Pinna
play after-login

keep undo pinna setup --undo
keep default.undone pactl get-default-sink
keep streams.undone pactl list sink-inputs
keep pitch.undone amixer -c Pinna cget iface=PCM,name='Capture Pitch 1000000'
find $home -name 'pinna-link*' -o -name setup.json >left
