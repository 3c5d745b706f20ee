# SPDX-License-Identifier: GPL-2.0-or-later
# The module's AVX-512 and NEON code, run in guests that emulate them.

vector_guest_src := $(wildcard tests/vector/guest/*.c) tests/stress/raw_pcm.c
vector_programs := $(addprefix $(B)/vector/,init-x86 init-arm64 boot-sector upload)

# Without the user's CFLAGS, which may be for another processor.
$(B)/vector/init-x86: guest_cc = $(CC)
$(B)/vector/init-arm64: guest_cc = aarch64-linux-gnu-gcc
$(B)/vector/init-%: $(vector_guest_src) tests/vector/guest/guest.h tests/stress/raw_pcm.h \
		include/pinna.h
	$(call show,CC)
	@mkdir -p $(@D)
	$(Q)$(guest_cc) -std=gnu11 -O2 $(warnings) -D_GNU_SOURCE -Iinclude -mgeneral-regs-only \
		-static -s -o $@ $(filter %.c,$^)

# The BIOS puts a boot sector at 0x7c00.
$(B)/vector/boot-sector: tests/vector/boot_sector.S
	$(call show,AS)
	@mkdir -p $(@D)
	$(Q)$(CC) -m32 -Wa,-mx86-used-note=no -c -o $@.o $<
	$(Q)$(LD) -m elf_i386 -Ttext=0x7c00 --oformat=binary -o $@ $@.o

$(B)/vector/upload: $(call objects,plain,tests/vector/upload.c \
		$(filter-out %/main.c,$(helper_src)) $(dsp_src))
	$(call link,$(CC),$(call libs,$(helper_libs)))

lint-werror: $(call objects,werror,tests/vector/upload.c $(vector_guest_src))

.PHONY: vector-programs check-vector
vector-programs: $(vector_programs)

check-vector: ## AVX-512 under Bochs and NEON in arm64 guests, against pinna render
	@scripts/install-packages build vm test vector
	@+$(submake) all vector-programs
	@PINNA=$(PINNA_BUILD)/pinna /usr/bin/python3 -B -m pytest -q tests/vector

check-slow: check-vector
