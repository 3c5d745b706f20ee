# SPDX-License-Identifier: GPL-2.0-or-later
# Line coverage of the engine and the helper, from the host's tests and the guests'.

# The tests that build something find these flags in the environment.
covered = CFLAGS='-O1 --coverage' LDFLAGS=--coverage

.PHONY: coverage
coverage: ## count the lines that the host tests and the slow tests run
	@scripts/install-packages build server vm demo test manual
	@+$(submake) B=$(B)/coverage $(covered) sanitize=-fsanitize=leak \
		all $(B)/coverage/pinna-server host-tests selftests
	@find $(B)/coverage \( -name '*.gcda' -o -name 'gcov-*' \) -delete
	@export PINNA_BUILD=$(PINNA_BUILD)/coverage GCOV_ERROR_FILE=/dev/null \
		LSAN_OPTIONS=detect_leaks=0 $(covered); \
		scripts/check host slow-host all-$(lastword $(KERNELS)); status=$$?; \
		scripts/coverage $$PINNA_BUILD && exit $$status
