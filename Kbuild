# SPDX-License-Identifier: GPL-2.0-or-later

# The objects for the C files in a directory.
pinna-objects = $(patsubst $(src)/%.c,%.o,$(sort $(wildcard $(src)/$(1)/*.c)))

pinna-dsp := $(call pinna-objects,kernel/dsp)
ifndef CONFIG_X86_64
pinna-dsp := $(filter-out %/ops_avx2.o,$(pinna-dsp))
endif

ccflags-y := -I$(src)/include -I$(src)/kernel
ccflags-y += -DPINNA_RELEASE='"$(shell cat $(src)/VERSION)"'

# Only this file may use vector registers.
pinna-avx2 := -mavx2
CFLAGS_kernel/dsp/ops_avx2.o := $(pinna-avx2)

obj-m := snd-pinna.o
snd-pinna-y := $(call pinna-objects,kernel) $(pinna-dsp)

# The KUnit suites get a copy of the engine, so that snd-pinna exports nothing.
ifeq ($(PINNA_KUNIT),y)
obj-m += snd-pinna-kunit.o
snd-pinna-kunit-y := $(call pinna-objects,tests/kunit) $(pinna-dsp:.o=-kunit.o)
CFLAGS_kernel/dsp/ops_avx2-kunit.o := $(pinna-avx2)

$(obj)/kernel/dsp/%-kunit.o: $(src)/kernel/dsp/%.c FORCE
	$(call if_changed_rule,cc_o_c)
endif
