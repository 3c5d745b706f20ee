# SPDX-License-Identifier: GPL-2.0-or-later
# Installing, removing and packaging; see docs/install.md.

PREFIX ?= /usr/local
KVERSION ?= $(shell uname -r)
BINDIR ?= $(PREFIX)/bin
DATADIR ?= $(PREFIX)/share
DOCDIR ?= $(DATADIR)/doc/pinna
ZSHDIR ?= $(DATADIR)/zsh/site-functions
# systemd and udev look under these two prefixes, and otherwise in /etc.
SYSTEMDIR ?= $(if $(filter /usr /usr/local,$(PREFIX)),$(PREFIX)/lib,/etc)

share := helper/share
generated := $(addprefix $(B)/share/,pinna.1 restore/system.service restore/user.service)
module_files = Kbuild VERSION dkms.conf $(sort $(shell find include kernel -name '*.[ch]'))

# SOURCE:DESTINATION
installed_files = \
	$(B)/pinna:$(BINDIR)/pinna \
	$(B)/share/pinna.1:$(DATADIR)/man/man1/pinna.1 \
	$(share)/completion/pinna.bash:$(DATADIR)/bash-completion/completions/pinna \
	$(share)/completion/pinna.zsh:$(ZSHDIR)/_pinna \
	$(B)/share/restore/system.service:$(SYSTEMDIR)/systemd/system/pinna-restore@.service \
	$(B)/share/restore/user.service:$(SYSTEMDIR)/systemd/user/pinna-restore@.service \
	$(share)/restore/90-pinna-restore.rules:$(SYSTEMDIR)/udev/rules.d/90-pinna-restore.rules \
	$(share)/restore/modules-load.conf:$(SYSTEMDIR)/modules-load.d/pinna.conf \
	$(share)/restore/alsactl-init.conf:/usr/share/alsa/init/postinit/pinna.conf \
	$(desktop_files) \
	$(foreach file,README.md $(wildcard docs/*.md docs/images/*),$(file):$(DOCDIR)/$(file)) \
	$(foreach file,$(module_files),$(file):/usr/src/pinna-$(release)/$(file))

fill_in = sed -e 's|@BINDIR@|$(BINDIR)|g; s|@DOCDIR@|$(DOCDIR)|g; s|@VERSION@|$(release)|g'

# Made afresh each time, because they hold paths from the command line.
.PHONY: $(generated)
$(B)/share/pinna.1: $(share)/pinna.1.in $(B)/pinna
	@mkdir -p $(@D)
	$(Q)$(B)/pinna manual >$@.commands
	$(Q)$(fill_in) -e '/^@COMMANDS@$$/{r $@.commands' -e 'd}' $< >$@

$(filter %.service,$(generated)): $(B)/share/%: $(share)/%.in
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
	@$(install_settings) scripts/install $(installed_files)

.PHONY: uninstall
uninstall: ## remove all that "make install" has put there (PREFIX, DESTDIR)
	@$(install_settings) scripts/uninstall

.PHONY: deb
deb: ## build the packages pinna, pinna-dkms and pinna-server into build/
	@scripts/install-packages build server deb
	@scripts/build-deb

.PHONY: check-install
check-install: deb ## install, boot and remove Pinna in a clean Debian root; slow, needs root
	@scripts/install-packages vm test check-install
	@/usr/bin/python3 -m pytest -v tests/install

.PHONY: check-readme
check-readme: ## make demo and make check, on a new Debian with no cache; slow, needs root
	@scripts/install-packages check-install
	@scripts/check-readme
