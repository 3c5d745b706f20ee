# SPDX-License-Identifier: GPL-2.0-or-later
# Line coverage of the engine and the helper, from the host's tests and the guests'.

covered = B=$(B)/coverage CFLAGS='-O1 --coverage' LDFLAGS=--coverage sanitize=-fsanitize=leak

.PHONY: coverage
coverage: ## count the lines that the host tests and the slow tests run
	@scripts/install-packages build server vm demo test manual
	@+$(submake) $(covered) all $(B)/coverage/pinna-server host-tests selftests
	@find $(B)/coverage \( -name '*.gcda' -o -name 'gcov-*' \) -delete
	@export PINNA_BUILD=$(PINNA_BUILD)/coverage GCOV_ERROR_FILE=/dev/null; \
		scripts/check host all-$(lastword $(KERNELS)); status=$$?; \
		scripts/coverage $$PINNA_BUILD && exit $$status
