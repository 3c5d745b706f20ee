# SPDX-License-Identifier: GPL-2.0-or-later
# Installing, removing and packaging; see docs/reference/install.md.

PREFIX ?= /usr/local
KVERSION ?= $(shell uname -r)
BINDIR ?= $(PREFIX)/bin
DATADIR ?= $(PREFIX)/share
DOCDIR ?= $(DATADIR)/doc/pinna
ZSHDIR ?= $(DATADIR)/zsh/site-functions
ALSAINITDIR ?= /usr/share/alsa/init
# systemd and udev look under these two prefixes, and otherwise in /etc.
SYSTEMDIR ?= $(if $(filter /usr /usr/local,$(PREFIX)),$(PREFIX)/lib,/etc)

share := helper/share
generated := $(addprefix $(B)/share/,pinna.1 restore/system.service restore/user.service \
	udev/70-pinna-tracker.rules)
module_files = Kbuild VERSION dkms.conf $(sort $(shell find include kernel -name '*.[ch]'))

# SOURCE:DESTINATION. These programs read only their own folders, whatever PREFIX is.
desktop_files := \
	$(share)/alsa/50-pinna.conf:/etc/alsa/conf.d/50-pinna.conf \
	$(share)/alsa/Pinna.conf:/usr/share/alsa/cards/Pinna.conf \
	$(share)/udev/89-pinna-desktop.rules:/usr/lib/udev/rules.d/89-pinna-desktop.rules \
	$(share)/card-profile/pinna.conf:/usr/share/pulseaudio/alsa-mixer/profile-sets/pinna.conf \
	$(share)/card-profile/pinna-output.conf:/usr/share/pulseaudio/alsa-mixer/paths/pinna-output.conf

# SOURCE:DESTINATION
helper_files = \
	$(B)/pinna:$(BINDIR)/pinna \
	$(B)/share/pinna.1:$(DATADIR)/man/man1/pinna.1 \
	$(share)/completion/pinna.bash:$(DATADIR)/bash-completion/completions/pinna \
	$(share)/completion/pinna.zsh:$(ZSHDIR)/_pinna \
	$(B)/share/restore/system.service:$(SYSTEMDIR)/systemd/system/pinna-restore@.service \
	$(B)/share/restore/user.service:$(SYSTEMDIR)/systemd/user/pinna-restore@.service \
	$(share)/restore/90-pinna-restore.rules:$(SYSTEMDIR)/udev/rules.d/90-pinna-restore.rules \
	$(B)/share/udev/70-pinna-tracker.rules:$(SYSTEMDIR)/udev/rules.d/70-pinna-tracker.rules \
	$(share)/restore/modules-load.conf:$(SYSTEMDIR)/modules-load.d/pinna.conf \
	$(share)/restore/alsactl-init.conf:$(ALSAINITDIR)/postinit/pinna.conf \
	$(desktop_files) \
	$(foreach file,README.md $(wildcard docs/*.md docs/*/*.md docs/images/*), \
		$(file):$(DOCDIR)/$(file))
dkms_files = $(foreach file,$(module_files),$(file):/usr/src/pinna-$(release)/$(file))

fill_in = sed -e 's|@BINDIR@|$(BINDIR)|g; s|@DOCDIR@|$(DOCDIR)|g; s|@VERSION@|$(release)|g'

# Made afresh each time, because they hold paths from the command line.
.PHONY: $(generated)
$(B)/share/pinna.1: $(share)/pinna.1.in $(B)/pinna
	@mkdir -p $(@D)
	$(Q)$(B)/pinna manual >$@.commands
	$(Q)$(fill_in) -e '/^@COMMANDS@$$/{r $@.commands' -e 'd}' $< >$@

$(filter %.service %.rules,$(generated)): $(B)/share/%: $(share)/%.in
	@mkdir -p $(@D)
	$(Q)$(fill_in) $< >$@

# Under sudo, build as the owner of the build directory, who can then still clean it.
build_owner = $(shell stat -c '--reuid=%u --regid=%g' $(firstword $(wildcard $(B) $(dir $(B))) /))
as_owner = $(if $(and $(SUDO_UID),$(filter 0,$(shell id -u))),setpriv $(build_owner) --clear-groups)

install_settings = DESTDIR='$(DESTDIR)' PREFIX='$(PREFIX)' KVERSION='$(KVERSION)'

.PHONY: install
install: ## install the helper, and the module through DKMS (PREFIX, DESTDIR)
	@$(install_settings) scripts/install --prepare
	@+$(as_owner) sh -c '$(submake) all $(generated)'
	@+$(MAKE) install-built

# A make of its own, which sees a toolkit that has only just been installed.
.PHONY: install-built
install-built:
	@$(install_settings) scripts/install $(helper_files) $(dkms_files) \
		$(if $(filter yes,$(PANEL)),$(panel_files))

.PHONY: uninstall
uninstall: ## remove all that "make install" has put there (PREFIX, DESTDIR)
	@$(install_settings) scripts/uninstall

# For the packages, whose own tools do the removing: these files alone, with no manifest.
.PHONY: stage-helper stage-dkms
stage-helper: all $(generated)
	@$(install_settings) scripts/install --stage $(helper_files)

stage-dkms:
	@$(install_settings) scripts/install --stage $(dkms_files)

.PHONY: deb
deb: ## build the packages pinna, pinna-dkms, pinna-panel and pinna-server into build/
	@scripts/install-packages build server panel deb
	@scripts/build-deb

.PHONY: rpm
rpm: ## build the same four as RPMs into build/
	@scripts/install-packages build server panel rpm
	@scripts/build-rpm

.PHONY: check-packages
check-packages: ## build and compare the Debian, Arch and RPM packages; DKMS with clang
	@scripts/install-packages build server panel test deb rpm check-packages
	@tests/packages/build
	@/usr/bin/python3 -B -m pytest -q tests/packages
