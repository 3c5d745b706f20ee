# SPDX-License-Identifier: GPL-2.0-or-later
# Running the examples of the README and docs/.

.PHONY: check-docs
check-docs: ## run every command in the README and docs/ as written, here and in a VM
	@scripts/install-packages build server vm demo test debug
	@+$(submake) all $(B)/pinna-server
	@tests/vm/kernel 6.1 >/dev/null && tests/vm/kernel debug >/dev/null
	@PINNA=$(PINNA_BUILD)/pinna /usr/bin/python3 -B -m pytest -q tests/docs
