# SPDX-License-Identifier: GPL-2.0-or-later
# Builds the helper and runs the tests; "make help" lists the targets.
# Kbuild describes the module. Sources are found by wildcard.

B ?= build
KDIR ?= /lib/modules/$(shell uname -r)/build
KERNELS ?= 6.1 newest
CFLAGS ?= -O2 -g
CXXFLAGS ?= -O2 -g
PKG_CONFIG ?= pkg-config

export PINNA_BUILD := $(abspath $(B))
MAKEFLAGS += --no-builtin-rules --no-print-directory
.DELETE_ON_ERROR:
.SECONDARY:

ifeq ($(V),1)
show = @:
else
Q := @
show = @printf '  %-7s %s\n' $(1) $@
endif

# A second make, with all cores unless the user chose otherwise. The lock lets
# several commands share one build directory.
submake = mkdir -p $(B) && flock $(B)/.lock \
	$(MAKE) $(if $(filter -j%,$(MAKEFLAGS)),,-j$(shell nproc))

# Sources and flags

release := $(shell cat VERSION)
machine := $(firstword $(subst -, ,$(shell $(CC) -dumpmachine 2>/dev/null)))

isa_x86_64 := avx2 avx512
isa_aarch64 := neon
isa_flags_ops_avx2 := -mavx2
isa_flags_ops_avx512 := -mavx512f
foreign_isas := $(filter-out $(isa_$(machine)),$(isa_x86_64) $(isa_aarch64))

dsp_src := $(filter-out $(foreign_isas:%=kernel/dsp/ops_%.c),$(wildcard kernel/dsp/*.c))
helper_src := $(filter-out helper/server/% helper/panel/%,$(sort $(shell find helper -name '*.c')))
server_src := $(wildcard helper/server/*.c)
panel_src := $(wildcard helper/panel/*.c)
unit_src := $(wildcard tests/unit/*/*.c)
selftest_src := $(wildcard tests/selftests/*.c)
bench_src := $(wildcard tests/bench/*.c tests/bench/*.cc)

# $(call objects,VARIANT,SOURCES)
objects = $(patsubst %,$(B)/obj/$(1)/%.o,$(2))

helper_libs := alsa cairo fftw3 fftw3f jansson lapacke libcurl libebur128 liblo libpipewire-0.3 \
	libpulse netcdf sndfile soxr
lib_cflags := $(shell $(PKG_CONFIG) --cflags $(helper_libs) 2>/dev/null)
libs = -Wl,--as-needed $(shell $(PKG_CONFIG) --libs $(1)) -lm -pthread

cppflags = -D_GNU_SOURCE -DPINNA_RELEASE='"$(release)"' -Iinclude -Ikernel -Ihelper \
	$(patsubst -I%,-isystem %,$(filter-out -I/usr/include,$(lib_cflags))) $(CPPFLAGS)
warnings := -Wall -Wextra
c_flags = -std=gnu11 $(warnings) $(cppflags) $(isa_flags_$(basename $(<F)))
sanitize := -fsanitize=address,undefined -fno-sanitize-recover=all -fno-omit-frame-pointer

# $(call compile,FLAGS) and $(call link,DRIVER,LIBRARIES). A program appears
# by rename, so that a running copy is left alone.
define compile
$(call show,CC)
@mkdir -p $(@D)
$(Q)$(CC) $(c_flags) $(CFLAGS) $(1) -MMD -MP -c -o $@ $<
endef

define compile_cxx
$(call show,CXX)
@mkdir -p $(@D)
$(Q)$(CXX) $(warnings) $(cppflags) $(CXXFLAGS) $(1) -MMD -MP -c -o $@ $<
endef

define link
$(call show,LD)
@mkdir -p $(@D)
$(Q)$(1) $(LDFLAGS) -o $@.$$$$ $(filter %.o %.a,$^) $(2) $(LDLIBS) && mv $@.$$$$ $@
endef

define archive
$(call show,AR)
@mkdir -p $(@D)
$(Q)$(AR) qcs $@.$$$$ $^ && mv $@.$$$$ $@
endef

# The helper

.PHONY: all
all: $(B)/pinna ## build the helper, build/pinna

$(B)/obj/plain/%.c.o: %.c VERSION | have-libraries
	$(call compile)

$(B)/pinna: $(call objects,plain,$(helper_src) $(dsp_src))
	$(call link,$(CC),$(call libs,$(helper_libs)))

.PHONY: have-libraries
have-libraries:
	@$(PKG_CONFIG) --print-errors --short-errors --exists $(helper_libs) || \
		{ echo "Install them; with apt, run scripts/install-packages build" >&2; exit 1; }

# The module

.PHONY: module
module: ## build build/module/host/snd-pinna.ko for the running kernel, or KDIR
	@scripts/build-module '$(KDIR)' $(B)/module/host

# Host tests, under ASan and UBSan

unit_tests := $(unit_src:tests/unit/%.c=$(B)/unit/%)

# Line numbers are all that a sanitizer's report needs, and these compile a third faster.
SANITIZED_CFLAGS ?= -O1 -g1

$(B)/obj/san/%.c.o: %.c VERSION | have-libraries
	$(call compile,$(SANITIZED_CFLAGS) $(sanitize))

$(B)/san/libdsp.a: $(call objects,san,$(dsp_src))
$(B)/san/libhelper.a: $(call objects,san,$(filter-out %/main.c,$(helper_src)))
$(B)/san/%.a:
	$(call archive)

$(B)/san/pinna: $(call objects,san,$(helper_src) $(dsp_src))
	$(call link,$(CC) $(sanitize),$(call libs,$(helper_libs)))

$(B)/unit/dsp/%: $(B)/obj/san/tests/unit/dsp/%.c.o $(B)/san/libdsp.a
	$(call link,$(CC) $(sanitize),$(call libs,cmocka fftw3))

$(B)/unit/%: $(B)/obj/san/tests/unit/%.c.o $(B)/san/libhelper.a $(B)/san/libdsp.a
	$(call link,$(CC) $(sanitize),$(call libs,cmocka $(helper_libs)))

$(B)/unit/dsp/memory: private override LDFLAGS += -Wl,--wrap=calloc

.PHONY: host-tests
host-tests: $(B)/san/pinna $(unit_tests) ## build the sanitized helper and the unit tests

# The engine alone, which any C compiler can build for any architecture

$(B)/obj/bare/%.c.o: %.c VERSION
	$(call compile)

$(B)/fingerprint: $(call objects,bare,tests/cross/fingerprint.c $(dsp_src))
	$(call link,$(CC))

# Guest tests: ours, and ALSA's own from the cached kernel source

selftest_main := $(filter %_test.c,$(selftest_src))
selftest_shared := $(filter-out %_test.c,$(selftest_src))
kselftest := $(B)/linux/tools/testing/selftests

.PHONY: kernel-source
kernel-source:
	@mkdir -p $(B)
	@source=$$(tests/vm/kernel source) && { [ "$$(readlink $(B)/linux)" = "$$source" ] || \
		ln -sfn "$$source" $(B)/linux; }

$(B)/obj/guest/%.c.o: %.c VERSION | kernel-source have-libraries
	$(call compile,-isystem $(kselftest))

$(B)/selftests/%: $(call objects,guest,tests/selftests/%.c $(selftest_shared))
	$(call link,$(CC),$(call libs,alsa))

$(B)/mixer-test $(B)/pcm-test: | kernel-source have-libraries
	$(call link,$(CC) -std=gnu11 -O1 -w -D_GNU_SOURCE -I$(kselftest), \
		$(kselftest)/alsa/$(@F).c $(kselftest)/alsa/conf.c $(call libs,alsa))

# pcm-test reads this file, and conf.d, from its working directory.
$(B)/pcm-test.conf: | kernel-source
	$(Q)mkdir -p $(B)/conf.d && cp $(kselftest)/alsa/$(@F) $@

.PHONY: selftests
selftests: $(selftest_main:tests/%.c=$(B)/%) ## build the tests that run in the VM
selftests: $(B)/mixer-test $(B)/pcm-test $(B)/pcm-test.conf

# The benchmark

$(B)/obj/plain/%.cc.o: %.cc VERSION
	$(call compile_cxx)

# It runs on the libraries of Debian testing, whichever release this machine has.
$(B)/bench-pipewire: tests/bench/pipewire/peer.c
	$(call show,CC)
	$(Q)root=$$(tests/bench/fetch-pipewire) && lib=$$root/usr/lib/x86_64-linux-gnu && \
		$(CC) -std=gnu11 -O3 $(warnings) -Werror -D_GNU_SOURCE -DPLUGINS="\"$$lib/spa-0.2\"" \
		-isystem "$$root/usr/include/spa-0.2" -isystem "$$root/usr/include/pipewire-0.3" \
		-o $@ $< "$$lib/libpipewire-0.3.so.0" -Wl,--allow-shlib-undefined,--disable-new-dtags \
		-Wl,-rpath,"$$lib",--dynamic-linker,"$$lib/ld-linux-x86-64.so.2"

$(B)/bench: | $(B)/bench-pipewire
$(B)/bench: $(call objects,plain,$(bench_src) $(filter-out %/main.c,$(helper_src)) $(dsp_src))
	$(call link,$(CXX),-lzita-convolver $(call libs,$(helper_libs)))

.PHONY: bench
bench: ## time the engine beside zita-convolver and PipeWire, and the helper
	@scripts/install-packages build bench
	@+$(submake) all $(B)/bench
	@$(B)/bench

.PHONY: bench-search
bench-search: ## time a cached search of 10,000 headphones
	@scripts/install-packages build test
	@+$(submake) all
	@PINNA=$(B)/pinna PYTHONPATH=tests /usr/bin/python3 -B tests/bench/search.py

# Commands that install what they lack

# IN reaches the script through the environment, unexpanded, so any name works.
unexport IN
.PHONY: demo
demo: export PINNA_DEMO_IN := $(value IN)
demo: ## play 5.1 speech, or IN=FILE, through the card in a VM; leave build/demo.wav
	@scripts/install-packages build vm demo
	@+$(submake) all
	@scripts/demo "$$PINNA_DEMO_IN"

selftests_in_turn = $(shell echo $(KERNELS) | tr ' ' ,)

.PHONY: check
check: ## host tests, and VM tests on stock kernels (KERNELS="6.1 newest")
	@scripts/install-packages build server vm demo test manual
	@+$(submake) all $(B)/pinna-server host-tests selftests
	@scripts/check host+$(selftests_in_turn)+quick-$(lastword $(KERNELS))

.PHONY: check-slow
check-slow: ## the slow host tests, and all with real programs on each of KERNELS
	@scripts/install-packages build server vm demo test manual
	@+$(submake) all $(B)/pinna-server host-tests selftests
	@scripts/check slow-host $(KERNELS:%=all-%)

.PHONY: check-ci
check-ci: ## what CI runs of check-slow: the host tests, and those marked ci
	@scripts/install-packages build server vm demo test manual
	@+$(submake) all $(B)/pinna-server host-tests selftests
	@scripts/check slow-host+ci-$(lastword $(KERNELS))

.PHONY: check-host
check-host: ## only the host tests
	@scripts/install-packages build server demo test manual
	@+$(submake) all $(B)/pinna-server host-tests
	@scripts/check host

.PHONY: check-quiz
check-quiz: ## the quiz, taken by 40 simulated listeners; needs the real data
	@scripts/install-packages build test
	@+$(submake) all
	@PINNA=$(B)/pinna /usr/bin/python3 -B -m pytest -rP tests/quiz

.PHONY: check-debug
check-debug: ## tests under KASAN and lockdep, short stress and fuzzing, and other builds
	@scripts/install-packages build server vm test debug fuzz arm64
	@+$(submake) all selftests
	@scripts/check debug+stress,clang,arm64,i386,fuzz

include $(wildcard scripts/*.mk)

.PHONY: clean
clean: ## remove build/; the kernel cache stays
	rm -rf $(B)

.PHONY: help
help: ## list these targets
	@sed -n 's/^\([a-z-]*\):.* ## /\1\t/p' Makefile scripts/*.mk | expand -t 15
	@echo 'B=DIR builds elsewhere; V=1 shows the commands.'

-include $(shell find $(B)/obj -name '*.d' 2>/dev/null)
