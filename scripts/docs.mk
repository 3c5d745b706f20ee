# SPDX-License-Identifier: GPL-2.0-or-later
# Running the examples of the README and docs/.

# The kernels and systems that the commands boot take longer to make than a command may run.
.PHONY: check-docs
check-docs: ## run every command in the README and docs/ as written, here and in a VM
	@scripts/install-packages build server vm demo test debug system
	@+$(submake) all $(B)/pinna-server
	@for name in 6.1 6.12 debug; do tests/vm/kernel $$name >/dev/null || exit; done
	@tests/system/layer testing pinna-pipewire >/dev/null
	@tests/system/layer 13 pinna-pulseaudio >/dev/null
	@PINNA=$(PINNA_BUILD)/pinna /usr/bin/python3 -B -m pytest -q tests/docs
