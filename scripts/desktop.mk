# SPDX-License-Identifier: GPL-2.0-or-later
# The suites that run on whole systems; see docs/contributing/test-machines.md.

SYSTEMS ?= 12 13 testing

# $(call on_systems,TESTS)
define on_systems
@scripts/install-packages vm test system
@PINNA_SYSTEMS='$(SYSTEMS)' PYTHONPATH=tests/system /usr/bin/python3 -B -m pytest -v $(1)
endef

.PHONY: check-desktop check-install check-readme
check-desktop: ## pinna setup in a real login, under each sound system (SYSTEMS="12 13 testing")
	$(call on_systems,tests/desktop)

check-install: ## make deb and make install on clean SYSTEMS; boot them, and remove Pinna
	$(call on_systems,tests/install/test_install.py)

check-readme: ## make demo and make check as a newcomer to each of SYSTEMS, with no cache
	$(call on_systems,tests/install/test_readme.py)
