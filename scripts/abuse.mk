# SPDX-License-Identifier: GPL-2.0-or-later
# Trying to break it: stress in a VM, the ABI from 32 bits, and fuzzing.

STRESS_S ?= 1200
IOCTLS ?= 100000
SEED ?= 1
FUZZ_S ?= 300

stress_src := $(wildcard tests/stress/*.c)
fuzz_src := $(wildcard tests/fuzz/*.c)
fuzz_targets := $(fuzz_src:tests/fuzz/%.c=%)

$(B)/stress: $(call objects,guest,$(stress_src) $(selftest_shared))
	$(call link,$(CC),$(call libs,alsa))

# The kernel's x86 headers serve both widths.
$(B)/abi-32: tests/abi/client.c tests/abi/layout.c include/pinna.h
	$(call show,CC)
	$(Q)$(CC) -Iinclude -fsyntax-only tests/abi/layout.c
	$(Q)$(CC) -m32 -O1 $(warnings) -Werror -ffreestanding -fno-pie -fno-stack-protector \
		-nostdlib -static -Iinclude -isystem /usr/include/x86_64-linux-gnu \
		-o $@ $(filter %.c,$^)

selftests: $(B)/stress $(B)/abi-32

long_stress = --timeout $$(($(STRESS_S) + 7200)) -- \
	tests/vm/stress $(SEED) chaos=$(STRESS_S) ioctls=$(IOCTLS) hog=5 race=1000

.PHONY: stress
stress: ## abuse the card on the debug and rt kernels (STRESS_S, IOCTLS, SEED)
	@scripts/install-packages build vm test debug
	@+$(submake) all selftests
	tests/vm/run --kernel debug --faults --append kmemleak=on $(long_stress) faults probe
	tests/vm/run --kernel rt $(long_stress)

$(B)/obj/fuzz/%.c.o $(B)/fuzz/%: override CC := clang

$(B)/obj/fuzz/%.c.o: %.c VERSION | have-libraries
	$(call compile,-O1 $(sanitize) -fsanitize=fuzzer-no-link)

# The parsers, and what they call.
fuzzed_rooms := base signal design measure match io track
fuzzed_src := $(foreach room,$(fuzzed_rooms),$(filter helper/$(room)/%,$(helper_src))) \
	$(filter-out %/main.c,$(server_src)) $(dsp_src) \
	$(addprefix helper/,core/front_end.c core/measure/folder.c desktop/asoundrc.c desktop/record.c \
		doctor/machine.c doctor/module.c doctor/report.c doctor/secure_boot.c seat/client.c)

$(B)/fuzz/parsers.a: $(call objects,fuzz,$(fuzzed_src))
	$(call archive)

$(fuzz_targets:%=$(B)/fuzz/%): $(B)/fuzz/%: $(B)/obj/fuzz/tests/fuzz/%.c.o $(B)/fuzz/parsers.a
	$(call link,$(CC) $(sanitize) -fsanitize=fuzzer,$(call libs,$(server_libs) $(helper_libs)))

.PHONY: fuzzers fuzz
fuzzers: $(fuzz_targets:%=$(B)/fuzz/%)

fuzz: ## run each libFuzzer target for FUZZ_S seconds
	@scripts/install-packages build server fuzz
	@+$(submake) fuzzers
	@scripts/fuzz $(FUZZ_S) $(fuzz_targets)
