# SPDX-License-Identifier: GPL-2.0-or-later
# pinna-panel, which is built and installed where its toolkit is found; see
# docs/reference/install.md.

panel_libs := libadwaita-1
panel_id := org.pinna.Pinna

# PANEL=yes or PANEL=no decides it.
PANEL ?= $(shell $(PKG_CONFIG) --atleast-version 1.2 $(panel_libs) && echo yes || echo no)

# What Debian 12's toolkit offers does not count as deprecated.
panel_flags = $(patsubst -I%,-isystem %,$(shell $(PKG_CONFIG) --cflags-only-I $(panel_libs))) \
	-DGDK_VERSION_MIN_REQUIRED=GDK_VERSION_4_8 -DADW_VERSION_MIN_REQUIRED=ADW_VERSION_1_2

$(foreach variant,plain werror,$(call objects,$(variant),$(panel_src))) \
$(panel_src:%=$(B)/lint/%.tidy): private cppflags += $(panel_flags)

# From objects, since with an archive a name that the core has too would silently replace it.
$(B)/pinna-panel: $(call objects,plain,$(panel_src) $(filter-out helper/cli/%,$(helper_src)) $(dsp_src))
	$(call link,$(CC),$(call libs,$(panel_libs) $(helper_libs)))

# SOURCE:DESTINATION
panel_files = \
	$(B)/pinna-panel:$(BINDIR)/pinna-panel \
	$(share)/panel/pinna-panel.1:$(DATADIR)/man/man1/pinna-panel.1 \
	$(share)/panel/$(panel_id).desktop:$(DATADIR)/applications/$(panel_id).desktop \
	$(share)/panel/$(panel_id).metainfo.xml:$(DATADIR)/metainfo/$(panel_id).metainfo.xml \
	$(share)/panel/$(panel_id).svg:$(DATADIR)/icons/hicolor/scalable/apps/$(panel_id).svg

ifeq ($(PANEL),yes)
all: $(B)/pinna-panel
endif

# For the packages.
.PHONY: stage-panel
stage-panel: $(B)/pinna-panel
	@$(install_settings) scripts/install --stage $(panel_files)

.PHONY: check-panel
check-panel: ## work the real window, on the real module in a VM
	@scripts/install-packages build panel vm test check-panel
	@+$(submake) all
	@PINNA=$(PINNA_BUILD)/pinna /usr/bin/python3 -B -m pytest -q tests/panel
