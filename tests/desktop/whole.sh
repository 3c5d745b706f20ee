# SPDX-License-Identifier: GPL-2.0-or-later
# In the guest, under PipeWire: a short sound from an ALSA program into a sleeping link, and
# then a long one from a player, while filters are loaded and a head turns.
# shellcheck shell=bash source=tests/desktop/guest.sh
. ./guest.sh

turn_the_head() {
	local packet

	while sleep 0.5; do
		packet=~/$((RANDOM % 4)).packet
		cat "$packet" >/dev/udp/127.0.0.1/4242
	done
}

cp ./*.raw ./*.packet head.pinna ~
wait_for name_of sinks pci
wait_for set_volume pci 100
pinna load ~/head.pinna
ignore_the_hosts_clock
pinna setup --no-test
wait_for sh -c '! grep RUNNING /proc/asound/Intel/pcm0p/sub0/status'
aplay -q --fatal-errors -D hw:Pinna -f dat ~/short.raw
sleep 3

pinna track --updates 10 &>track.log &
tracker=$!
turn_the_head 9>/dev/null &
head=$!
for _ in $(seq "$(<repeats)"); do
	cat ~/long.raw
done | pacat --latency-msec 2000 --channels 6 --rate 48000 \
	--channel-map front-left,front-right,front-center,lfe,side-left,side-right &
while sleep 8 && kill -0 $! 2>/dev/null; do
	pinna load ~/head.pinna
done
kill $head $tracker
wait $tracker
pinna status --json >status.json
