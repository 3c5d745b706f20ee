# SPDX-License-Identifier: GPL-2.0-or-later
# pinna-server, which is built and installed only on request; see docs/reference/seats.md.

server_libs := gnutls libmicrohttpd sqlite3

# From the archives it gets only the reader of profiles, and what that calls.
$(B)/libhelper.a: $(call objects,plain,$(filter-out %/main.c,$(helper_src)) $(dsp_src))
	$(call archive)

$(B)/pinna-server: $(call objects,plain,$(server_src)) $(B)/libhelper.a
	$(call link,$(CC),$(call libs,$(server_libs) $(helper_libs)))

$(B)/san/pinna-server: $(call objects,san,$(server_src)) $(B)/san/libhelper.a $(B)/san/libdsp.a
	$(call link,$(CC) $(sanitize),$(call libs,$(server_libs) $(helper_libs)))

host-tests: $(B)/san/pinna-server

.PHONY: server
server: ## build build/pinna-server, for shared seats
	@scripts/install-packages build server
	@+$(submake) $(B)/pinna-server

# SOURCE:DESTINATION
server_files = \
	$(share)/server/pinna-server.8:$(DATADIR)/man/man8/pinna-server.8 \
	$(share)/server/pinna-server.service:$(SYSTEMDIR)/systemd/system/pinna-server.service

.PHONY: install-server uninstall-server
install-server: ## install pinna-server and its unit (PREFIX, DESTDIR)
	@[ -n '$(DESTDIR)' ] || scripts/install-packages build server
	@+$(as_owner) sh -c '$(submake) $(B)/pinna-server'
	install -D $(B)/pinna-server '$(DESTDIR)$(BINDIR)/pinna-server'
	$(Q)for pair in $(server_files); do \
		$(fill_in) $${pair%%:*} | install -Dm644 /dev/stdin '$(DESTDIR)'$${pair#*:} || exit; \
	done

uninstall-server: ## remove them; the server's data stay
	$(Q)for pair in :$(BINDIR)/pinna-server $(server_files); do \
		rm -fv '$(DESTDIR)'$${pair#*:}; \
	done

.PHONY: bench-seats
bench-seats: ## time a reassignment of 500 waiting seats
	@scripts/install-packages build server test
	@+$(submake) all $(B)/pinna-server
	@PINNA=$(B)/pinna PYTHONPATH=tests /usr/bin/python3 -B tests/bench/reassign.py
