# SPDX-License-Identifier: GPL-2.0-or-later
# In the guest: a user with plain ALSA.
# shellcheck shell=bash source=tests/desktop/guest.sh
. ./guest.sh

copy_sounds
add_card snd-dummy Dummy
install -m 640 asoundrc ~/.asoundrc

# A card that nothing has given a filter
sudo systemctl mask --runtime pinna-restore@.service
systemctl --user mask --runtime pinna-restore@.service
sudo rmmod snd-pinna
add_card snd-pinna Pinna
keep no-filter pinna status --json

# After the last card has come, because on Debian 13 each one resets the HDA card's mixer
amixer -q -D hw:Intel set Master 0dB unmute

keep sudo.out sudo /usr/local/bin/pinna setup
keep unknown pinna setup --output hw:Nothing
keep default-head pinna status --json
pinna load gains.wav

# The device is taken after the plan is made, so there is something to roll back.
aplay -q -D hw:Intel -f dat /dev/zero &
wait_for grep RUNNING /proc/asound/Intel/pcm0p/sub0/status
keep busy pinna setup --output hw:Intel
kill $!
wait $! || true
cp ~/.asoundrc asoundrc.busy
[[ ! -e $record ]]

# Opening the default makes its software volume.
aplay -q -f dat -s 480 /dev/zero
amixer -q -D hw:Intel set PCM -- -6dB
keep setup pinna setup --buffer 300
cp ~/.asoundrc asoundrc.first
cp "$record" record.first
keep again pinna setup --no-test
cp ~/.asoundrc asoundrc.second
cp "$record" record.second
keep remembered pinna restore --show
keep hints aplay -L
keep capture arecord -v -f dat -s 480 /dev/null
keep other-card aplay -v -D default:Dummy -f dat -s 480 /dev/zero

play() {
	aplay -q -B 500000 "${@:2}" ~/"$1.wav"
}
play default
play converted -D pinna
play mapped -D pinna --chmap FL,FR,FC,LFE,RL,RR
play wav51 -D pinna_wav51
play wav71 -D pinna_wav71
play surround51 -D surround51:Pinna
play surround71 -D surround71:Pinna
play front -D front:Pinna
play card-default -D default:Pinna
mpv --really-quiet --audio-channels=auto --audio-buffer=1 ~/mpv.wav

echo '# added later' >>~/.asoundrc
keep undo pinna setup --undo
cp -p ~/.asoundrc asoundrc.undone
keep master.undone amixer -c Pinna get Master
keep remembered.undone pinna restore --show
keep default.undone aplay -v -f dat -s 480 /dev/zero

echo 'pcm.!default { type null }' >~/.asoundrc
pinna setup --no-test --output hw:Intel
keep master.named amixer -c Pinna get Master
pinna setup --undo

rm ~/.asoundrc
pinna setup --no-test
sudo rmmod snd-pinna
pinna setup --undo
[[ ! -e ~/.asoundrc && ! -e $record ]]

# Records of the first version, of a later one, and cut short
install setup-v1.json "$record"
keep record-v1 pinna setup --undo
[[ ! -e $record ]]
sed 's/"version": 1/"version": 2/' setup-v1.json >"$record"
keep record-v2 pinna setup --undo
head -c 100 setup-v1.json >"$record"
keep record-cut pinna setup --undo
