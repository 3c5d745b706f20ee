# SPDX-License-Identifier: GPL-2.0-or-later
# In the guest, under PipeWire: programs with twelve and ten channels, and two at once.
# shellcheck shell=bash source=tests/desktop/guest.sh
. ./guest.sh

front="front-left,front-right,front-center,lfe"
heights=top-front-left,top-front-right,top-rear-left,top-rear-right

copy_sounds
wait_for name_of sinks pci
wait_for set_volume pci 100
pinna load gains.wav
pinna setup --no-test
pinna load heights.wav --dialogue -6
wait_for sh -c 'pactl list short sinks | grep "pinna.*12ch"'
wait_for default_is pinna
wait_for link_is_on pci
keep status pinna status --json

pw-play --channel-map FL,FR,FC,LFE,RL,RR,SL,SR,TFL,TFR,TRL,TRR ~/twelve.wav
paplay --channel-map "$front,side-left,side-right,$heights" ~/ten.wav
aplay -q -D hw:Pinna ~/alsa.wav
sleep 2
paplay ~/alone.wav

paplay ~/stereo-first-stereo.wav &
sleep 2
pw-play ~/stereo-first-5.1.wav &
sleep 3
keep nodes.mixed pw-cli ls Node
keep sinks pactl list short sinks
keep sources pactl list short sources
keep inputs pactl list sink-inputs
wait

paplay ~/film-first-5.1.wav &
sleep 2
pw-play ~/film-first-stereo.wav
wait
count_wakeups idle
keep nodes.after pw-cli ls Node
