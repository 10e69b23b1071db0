# The stock tables. They are compiled into the library, and a faulty one fails the build.
STOCK_MAPS =
STOCK_MAPS += tables/checks/check.map
STOCK_MAPS += tables/checks/copies.map
STOCK_MAPS += tables/checks/descriptions.map
STOCK_MAPS += tables/checks/examples.map
STOCK_MAPS += tables/checks/fields.map
STOCK_MAPS += tables/spreadsheets/headings.map
STOCK_MAPS += tables/surveys/comarc.map
STOCK_MAPS += tables/surveys/kinds.map
STOCK_MAPS += tables/surveys/marc21.map
STOCK_MAPS += tables/surveys/unimarc-holdings.map
STOCK_MAPS += tables/surveys/unimarc.map
STOCK_MAPS += tables/common/fallback.map
STOCK_MAPS += tables/formats/comarc.map
STOCK_MAPS += tables/formats/recognition.map
STOCK_MAPS += tables/formats/marc21.map
STOCK_MAPS += tables/formats/site.map tables/formats/staff-data.map
STOCK_MAPS += tables/formats/unimarc-holdings.map
STOCK_MAPS += tables/formats/unimarc.map
STOCK_MAPS += tables/holdings/koha.map
STOCK_MAPS += tables/holdings/records.map
STOCK_MAPS += tables/holdings/summary.map
STOCK_MAPS += tables/holdings/units.map
STOCK_MAPS += tables/items/examples.map
STOCK_MAPS += tables/items/items.map
STOCK_MAPS += tables/koha-marc21/examples.map
STOCK_MAPS += tables/koha-marc21/items.map
STOCK_MAPS += tables/koha-marc21/koha-marc21.map
STOCK_MAPS += tables/koha-unimarc/examples.map
STOCK_MAPS += tables/koha-unimarc/koha-unimarc.map
STOCK_MAPS += tables/unimarc-holdings/examples.map
STOCK_MAPS += tables/unimarc-holdings/serials.map
STOCK_MAPS += tables/unimarc-holdings/unimarc-holdings.map
STOCK_MAPS += tables/holdings/call-numbers.map
STOCK_MAPS += tables/holdings/codes.map
STOCK_MAPS += tables/holdings/copies.map
STOCK_MAPS += tables/holdings/notes.map
STOCK_MAPS += tables/holdings/site-codes.map
STOCK_MAPS += tables/holdings/tabulation.map
STOCK_MAPS += tables/isbd/comarc.map
STOCK_MAPS += tables/isbd/description.map
STOCK_MAPS += tables/isbd/isbd.map
STOCK_MAPS += tables/isbd/notes.map
STOCK_MAPS += tables/isbd/numbers.map
STOCK_MAPS += tables/isbd/punctuation.map
STOCK_MAPS += tables/marc21-holdings/examples.map
STOCK_MAPS += tables/marc21-holdings/marc21-holdings.map
STOCK_MAPS += tables/marc21-holdings/physical-forms.map
STOCK_MAPS += tables/marc21-holdings/serials.map
STOCK_MAPS += tables/marc21/access.map
STOCK_MAPS += tables/marc21/classification.map
STOCK_MAPS += tables/marc21/contained-works.map
STOCK_MAPS += tables/marc21/content.map
STOCK_MAPS += tables/marc21/countries.map
STOCK_MAPS += tables/marc21/description.map
STOCK_MAPS += tables/marc21/fallback.map
STOCK_MAPS += tables/marc21/fixed-codes.map
STOCK_MAPS += tables/marc21/fixed-examples.map
STOCK_MAPS += tables/marc21/fixed.map
STOCK_MAPS += tables/marc21/headings.map
STOCK_MAPS += tables/marc21/identifiers.map
STOCK_MAPS += tables/marc21/languages.map
STOCK_MAPS += tables/marc21/leader.map
STOCK_MAPS += tables/marc21/links.map
STOCK_MAPS += tables/marc21/marc21.map
STOCK_MAPS += tables/marc21/names.map
STOCK_MAPS += tables/marc21/notes.map
STOCK_MAPS += tables/marc21/physical.map
STOCK_MAPS += tables/marc21/punctuation.map
STOCK_MAPS += tables/marc21/relators.map
STOCK_MAPS += tables/marc21/scripts.map
STOCK_MAPS += tables/marc21/series.map
STOCK_MAPS += tables/marc21/source.map
STOCK_MAPS += tables/marc21/subjects.map
STOCK_MAPS += tables/marc21/uniform-titles.map
STOCK_MAPS += tables/marc21/variant-titles.map
STOCK_MAPS += tables/unimarc/access.map
STOCK_MAPS += tables/unimarc/coded-antiquarian.map
STOCK_MAPS += tables/unimarc/coded-nonbook.map
STOCK_MAPS += tables/unimarc/coded.map
STOCK_MAPS += tables/unimarc/copy.map
STOCK_MAPS += tables/unimarc/countries.map
STOCK_MAPS += tables/unimarc/description.map
STOCK_MAPS += tables/unimarc/fallback.map
STOCK_MAPS += tables/unimarc/identifiers.map
STOCK_MAPS += tables/unimarc/indicators.map
STOCK_MAPS += tables/unimarc/label.map
STOCK_MAPS += tables/unimarc/links.map
STOCK_MAPS += tables/unimarc/local.map
STOCK_MAPS += tables/unimarc/names.map
STOCK_MAPS += tables/unimarc/nonsort.map
STOCK_MAPS += tables/unimarc/notes.map
STOCK_MAPS += tables/unimarc/subjects.map
STOCK_MAPS += tables/unimarc/titles.map
STOCK_MAPS += tables/unimarc/unimarc.map

EXTRA_DIST += $(STOCK_MAPS)
nodist_libinternal_la_SOURCES += stock_tables.c
CLEANFILES += stock_tables.c tables.checked

stock_tables.c: $(STOCK_MAPS) tools/embed-tables.sh Makefile
	$(AM_V_GEN)$(SHELL) $(srcdir)/tools/embed-tables.sh $(srcdir) $(STOCK_MAPS) >$@.tmp && mv $@.tmp $@

if NATIVE
all-local: tables.checked
tables.checked: marcwalk$(EXEEXT)
	$(AM_V_GEN)./marcwalk$(EXEEXT) tables check >$@.tmp && mv $@.tmp $@
endif
