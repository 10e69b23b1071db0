# The stock tables. They are compiled into the library, and a faulty one fails the build.
STOCK_MAPS =
STOCK_MAPS += tables/formats/comarc.map
STOCK_MAPS += tables/formats/marc21.map
STOCK_MAPS += tables/formats/site.map
STOCK_MAPS += tables/formats/unimarc-holdings.map
STOCK_MAPS += tables/formats/unimarc.map

EXTRA_DIST += $(STOCK_MAPS)
nodist_libinternal_la_SOURCES = stock_tables.c
CLEANFILES += stock_tables.c tables.checked

stock_tables.c: $(STOCK_MAPS) tools/embed-tables.sh Makefile
	$(AM_V_GEN)$(SHELL) $(srcdir)/tools/embed-tables.sh $(srcdir) $(STOCK_MAPS) >$@.tmp && mv $@.tmp $@

if NATIVE
all-local: tables.checked
tables.checked: marcwalk$(EXEEXT)
	$(AM_V_GEN)./marcwalk$(EXEEXT) tables check >$@.tmp && mv $@.tmp $@
endif
