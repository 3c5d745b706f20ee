# SPDX-License-Identifier: GPL-2.0-or-later

# The objects for the C files in a directory.
pinna-objects = $(patsubst $(src)/%.c,%.o,$(sort $(wildcard $(src)/$(1)/*.c)))

# Only the inner loops of an instruction set may use its registers.
pinna-isas := avx2 avx512 neon
pinna-isas-$(CONFIG_X86_64) := avx2 avx512
pinna-isas-$(if $(CONFIG_CPU_BIG_ENDIAN),,$(CONFIG_ARM64)) := neon
pinna-foreign := $(filter-out $(pinna-isas-y),$(pinna-isas))
pinna-dsp := $(filter-out $(pinna-foreign:%=kernel/dsp/ops_%.o),$(call pinna-objects,kernel/dsp))

# KASAN pads 64-byte vectors past a small configuration's limit on frames.
define pinna-vector-flags
CFLAGS_kernel/dsp/ops_avx2$(1).o := -mavx2
CFLAGS_kernel/dsp/ops_avx512$(1).o := -mavx512f -Wframe-larger-than=2048
CFLAGS_REMOVE_kernel/dsp/ops_neon$(1).o := -mgeneral-regs-only
endef
$(eval $(call pinna-vector-flags,))

ccflags-y := -I$(src)/include -I$(src)/kernel
ccflags-y += -DPINNA_RELEASE='"$(shell cat $(src)/VERSION)"'

obj-m := snd-pinna.o
snd-pinna-y := $(call pinna-objects,kernel) $(pinna-dsp)

# The KUnit suites get a copy of the engine, so that snd-pinna exports nothing.
ifeq ($(PINNA_KUNIT),y)
obj-m += snd-pinna-kunit.o
snd-pinna-kunit-y := $(call pinna-objects,tests/kunit) $(pinna-dsp:.o=-kunit.o)
$(eval $(call pinna-vector-flags,-kunit))

$(obj)/kernel/dsp/%-kunit.o: $(src)/kernel/dsp/%.c FORCE
	$(call if_changed_rule,cc_o_c)
endif
