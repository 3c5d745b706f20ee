# SPDX-License-Identifier: GPL-2.0-or-later
# The lint targets. The slow tools leave a stamp per file under $(B)/lint, so
# that only what has changed is looked at again.

CLANG_FORMAT ?= clang-format-14
CLANG_TIDY ?= clang-tidy-14

c_files = $(sort $(shell find include kernel helper tests -name '*.[ch]' -o -name '*.cc'))
kernel_files = $(filter-out %_user.h,$(filter include/% kernel/% tests/kunit/% tests/vm/%,$(c_files)))
shell_files = $(shell grep -rlIE '^.!/bin/(ba|busybox )?sh|^. shellcheck shell=' .ci helper scripts tests)
python_files = $(shell find scripts tests -name '*.py') scripts/coverage scripts/lint-rooms
user_src := $(helper_src) $(server_src) $(panel_src) $(dsp_src) $(unit_src) $(selftest_src) $(bench_src) \
	$(stress_src) $(fuzz_src) tests/cross/fingerprint.c tests/desktop/clicks.c \
	tests/desktop/spin.c tests/uhid_tracker.c
linters := format spdx shell python werror rooms checkpatch tidy module

find_clang_tools = { command -v $(CLANG_FORMAT) && command -v $(CLANG_TIDY); } >/dev/null

.PHONY: have-clang-tools
have-clang-tools:
	@$(find_clang_tools) || { scripts/install-packages clang-tools; $(find_clang_tools); } || { \
		echo "Lint needs $(CLANG_FORMAT) and $(CLANG_TIDY). Debian 12 has version 14:"; \
		echo "    tests/system/enter --system 12 -- make lint"; \
		echo "Another version can be named, but will disagree on some lines:"; \
		echo "    make lint CLANG_FORMAT=clang-format CLANG_TIDY=clang-tidy"; \
		exit 1; } >&2

.PHONY: lint $(linters:%=lint-%)
lint: have-clang-tools ## check style and run the static analysers; lint-NAME runs one
	@scripts/install-packages build server panel vm test lint bench
	@+$(submake) -k -Otarget $(linters:%=lint-%)

lint-format:
	$(Q)$(CLANG_FORMAT) --dry-run -Werror --ferror-limit=3 $(c_files)

lint-spdx:
	$(Q)! grep -L SPDX-License-Identifier $(c_files) $(shell_files) $(python_files) | \
		sed 's/$$/: no SPDX-License-Identifier line/' | grep .

lint-shell:
	$(Q)shellcheck -x $(shell_files)

lint-python:
	$(Q)/usr/bin/python3 -m flake8 $(python_files)

$(B)/obj/werror/%.c.o: %.c | kernel-source have-libraries
	$(call compile,-Werror -g0 -isystem $(kselftest))

$(B)/obj/werror/%.cc.o: %.cc
	$(call compile_cxx,-Werror -g0)

lint-werror: $(call objects,werror,$(user_src))
	@:

lint-rooms: $(call objects,werror,$(helper_src) $(server_src) $(panel_src) $(dsp_src))
	$(Q)scripts/lint-rooms $^

$(B)/lint/%.checkpatch: % .checkpatch.conf | kernel-source
	@mkdir -p $(@D)
	$(Q)$(B)/linux/scripts/checkpatch.pl --file $< && touch $@

lint-checkpatch: $(kernel_files:%=$(B)/lint/%.checkpatch)
	@:

# The object stands for the source and every header that it includes.
$(B)/lint/%.tidy: % $(B)/obj/werror/%.o .clang-tidy
	@mkdir -p $(@D)
	$(Q)CC='$(CC)' scripts/tidy $(CLANG_TIDY) $< $(c_flags) && touch $@

lint-tidy: $(patsubst %,$(B)/lint/%.tidy,$(helper_src) $(server_src) $(panel_src))
	@:

lint-module:
	$(Q)scripts/lint-module

.PHONY: format
format: have-clang-tools ## reformat the C and C++ sources
	$(Q)$(CLANG_FORMAT) -i $(c_files)
