libinternal_la_SOURCES += lib/map/native/native.h
libinternal_la_SOURCES += lib/map/native/listing.c lib/map/native/listing.h
libinternal_la_SOURCES += lib/map/native/routine.c lib/map/native/routine.h
libinternal_la_SOURCES += lib/map/native/translate_action.c lib/map/native/translate_op.c

# The routines are added last, since the program that writes them needs all the rest.
noinst_LTLIBRARIES += libwhole.la
libwhole_la_CFLAGS = $(AM_CFLAGS) $(STRICT_CFLAGS)
libwhole_la_CPPFLAGS = $(AM_CPPFLAGS)
libwhole_la_LIBADD = libinternal.la

if ROUTINES
TRANSLATED_TARGETS = unimarc marc21-holdings

noinst_PROGRAMS += tools/translate-tables
tools_translate_tables_SOURCES = tools/translate-tables.c lib/map/native/none.c
tools_translate_tables_CFLAGS = $(SOURCE_CFLAGS)
tools_translate_tables_LDADD = libinternal.la

nodist_libwhole_la_SOURCES = stock_routines.c
CLEANFILES += stock_routines.c
stock_routines.c: tools/translate-tables$(EXEEXT)
	$(AM_V_GEN)tools/translate-tables$(EXEEXT) $(TRANSLATED_TARGETS) >$@.tmp && mv $@.tmp $@
else
libwhole_la_SOURCES = lib/map/native/none.c
endif
