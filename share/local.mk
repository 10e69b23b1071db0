# What is installed beside the command and the library, and the checks of an installation.
nobase_pkgdata_DATA = $(STOCK_MAPS)
completiondir = $(datadir)/bash-completion/completions
dist_completion_DATA = share/completion/marcwalk

# The man pages are made from docs/. A page titled "marcwalk COMMAND" joins the command's by itself.
nodist_man_MANS = marcwalk.1 libmarcwalk.3 marcwalk-map.5
CLEANFILES += $(nodist_man_MANS)
EXTRA_DIST += share/man/marcwalk.md share/man/marcwalk-library.md share/man/marcwalk-map.md
MAKE_MAN = LC_ALL=C $(AWK) -v version='$(PACKAGE_STRING)' -v docdir='$(docdir)' \
	-v pkgdatadir='$(pkgdatadir)' -f $(srcdir)/tools/make-man.awk
MAN_INPUTS = tools/make-man.awk $(srcdir)/docs/*.md Makefile

marcwalk.1: share/man/marcwalk.md $(MAN_INPUTS)
	$(AM_V_GEN)$(MAKE_MAN) -v page=$@ $(srcdir)/share/man/marcwalk.md \
	    $$(grep -l '^# marcwalk [a-z ]*$$' $(srcdir)/docs/*.md) >$@.tmp && mv $@.tmp $@

libmarcwalk.3: share/man/marcwalk-library.md $(MAN_INPUTS)
	$(AM_V_GEN)$(MAKE_MAN) -v page=$@ $(srcdir)/share/man/marcwalk-library.md \
	    $(srcdir)/docs/library.md >$@.tmp && mv $@.tmp $@

marcwalk-map.5: share/man/marcwalk-map.md $(MAN_INPUTS)
	$(AM_V_GEN)$(MAKE_MAN) -v page=$@ $(srcdir)/share/man/marcwalk-map.md \
	    $(srcdir)/docs/tables.md $(srcdir)/docs/functions.md $(srcdir)/docs/profiles.md \
	    $(srcdir)/docs/selecting.md $(srcdir)/docs/formats.md >$@.tmp && mv $@.tmp $@

# They keep their folders, so that the links between them hold.
LIST_DOCUMENTS = cd $(srcdir) && find README.md NEWS LICENSE lib/marcwalk.h docs examples \
	-name '*_cache*' -prune \
	-o -name __pycache__ -prune -o -type f -print

install-data-local:
	for file in $$($(LIST_DOCUMENTS)); do \
	    if test -x "$(srcdir)/$$file"; then copy='$(INSTALL_SCRIPT)'; else copy='$(INSTALL_DATA)'; fi; \
	    $(MKDIR_P) "$(DESTDIR)$(docdir)/$$(dirname "$$file")" && \
	    $$copy "$(srcdir)/$$file" "$(DESTDIR)$(docdir)/$$file" || exit; \
	done

uninstall-local:
	for file in $$($(LIST_DOCUMENTS)); do rm -f "$(DESTDIR)$(docdir)/$$file" || exit; done

dist-hook:
	find $(distdir) -name __pycache__ -prune -exec sh -c 'chmod -R u+w "$$1/.." && rm -r "$$1"' - {} \;

EXTRA_DIST += tests/cli/installed.py
installcheck-local:
	MARCWALK='$(bindir)/marcwalk$(EXEEXT)' PKG_CONFIG_PATH='$(pkgconfigdir)' \
	    $(PYTHON) -B $(srcdir)/tests/cli/installed.py
