# SPDX-License-Identifier: GPL-2.0-or-later
# What alsa-lib and the sound servers need to know of the card, and its tests.

# The client library of both PipeWire and PulseAudio
helper_libs += libpulse

# SOURCE:DESTINATION. These programs read only their own folders, whatever PREFIX is.
desktop_files := \
	helper/share/alsa/50-pinna.conf:/etc/alsa/conf.d/50-pinna.conf \
	helper/share/alsa/Pinna.conf:/usr/share/alsa/cards/Pinna.conf \
	helper/share/udev/89-pinna-desktop.rules:/usr/lib/udev/rules.d/89-pinna-desktop.rules \
	helper/share/card-profile/pinna.conf:/usr/share/alsa-card-profile/mixer/profile-sets/pinna.conf \
	helper/share/card-profile/pinna.conf:/usr/share/pulseaudio/alsa-mixer/profile-sets/pinna.conf \
	helper/share/card-profile/pinna-output.conf:/usr/share/alsa-card-profile/mixer/paths/pinna-output.conf \
	helper/share/card-profile/pinna-output.conf:/usr/share/pulseaudio/alsa-mixer/paths/pinna-output.conf \
	helper/share/wireplumber/51-pinna.lua:/usr/share/wireplumber/main.lua.d/51-pinna.lua \
	helper/share/wireplumber/51-pinna.conf:/usr/share/wireplumber/wireplumber.conf.d/51-pinna.conf

.PHONY: check-desktop
check-desktop: ## pinna setup under PipeWire, PulseAudio and plain ALSA, in a VM
	@scripts/install-packages build vm test desktop
	@+$(submake) all
	@PINNA=$(PINNA_BUILD)/pinna /usr/bin/python3 -B -m pytest -q tests/desktop
