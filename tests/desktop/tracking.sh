# SPDX-License-Identifier: GPL-2.0-or-later
# In the guest: automatic tracking, before and after a reboot, and who may open which device.
# shellcheck shell=bash source=tests/desktop/guest.sh
. ./guest.sh

# connect FOLDER
connect() {
	cp usual/ahead.report ~/report
	sudo env -C "$PWD/$1" ~/uhid_tracker ~/report &
}

yaw_is() {
	pinna status --json | jq -e ".pose.yaw_deg | round == $1"
}

turn_and_leave() {
	connect usual >~/device
	wait_for grep on ~/device
	sleep 1
	cp usual/yaw.report ~/report
	keep "turned.$PINNA_LOGIN" wait_for yaw_is 40
	sudo pkill uhid_tracker
	keep "gone.$PINNA_LOGIN" wait_for yaw_is 0
}

cp uhid_tracker ~
sudo modprobe uhid
case $PINNA_LOGIN in
1)
	pinna load head.sofa --raw
	connect keyboard
	wait_for test -e /dev/hidraw0
	udevadm settle
	keep keyboard.readable test -r /dev/hidraw0
	sudo pkill uhid_tracker
	keep on pinna track --auto on --drift off
	keep twice pinna track
	count_wakeups idle
	keep waiting pinna status --json
	turn_and_leave
	rig reboot
	;;
2)
	wait_for sh -c 'pinna status | grep head.sofa'
	turn_and_leave
	keep off pinna track --auto off
	keep running pgrep -f 'pinna track'
	find ~/.config -name 'pinna-track*' >left
	;;
esac
