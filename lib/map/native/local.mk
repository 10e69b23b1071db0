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

noinst_PROGRAMS = tools/translate-tables
tools_translate_tables_SOURCES = tools/translate-tables.c lib/map/native/none.c
tools_translate_tables_CFLAGS = $(SOURCE_CFLAGS)
tools_translate_tables_LDADD = libinternal.la

nodist_libwhole_la_SOURCES = stock_routines.c
CLEANFILES += stock_routines.c
stock_routines.c: tools/translate-tables$(EXEEXT)
	$(AM_V_GEN)tools/translate-tables$(EXEEXT) $(TRANSLATED_TARGETS) >$@.tmp && mv $@.tmp $@

if TRAINING
# The trainer is the command with routines that count their branches. It converts the demo's
# catalogue, and the compiler then lays out the real routines by those counts.
COUNTS = stock_routines.gcda
# Both compilations must go by one name to share the counts.
TRAINING_CFLAGS = -dumpbase ./stock_routines

noinst_PROGRAMS += tools/trainer
tools_trainer_SOURCES =
nodist_tools_trainer_SOURCES = stock_routines.c
tools_trainer_CFLAGS = $(AM_CFLAGS) -fprofile-generate
tools_trainer_CPPFLAGS = $(AM_CPPFLAGS) $(TRAINING_CFLAGS)
tools_trainer_LDADD = $(marcwalk_OBJECTS) libinternal.la

CLEANFILES += $(COUNTS) training.log $(TRANSLATED_TARGETS:=.trained)
$(COUNTS): tools/trainer$(EXEEXT) $(srcdir)/examples/catalogue.line
	$(AM_V_GEN)rm -f $@; SOURCE_DATE_EPOCH=0 tools/trainer$(EXEEXT) convert --jobs 1 \
	    $(srcdir)/examples/catalogue.line --set library=50001 \
	    $$(for target in $(TRANSLATED_TARGETS); do echo "--to $$target=$$target.trained"; done) \
	    2>training.log || { rm -f $@; cat training.log >&2; exit 1; }

libwhole_la_CPPFLAGS += $(TRAINING_CFLAGS) -fprofile-use -fprofile-partial-training \
	-Wno-error=coverage-mismatch
$(libwhole_la_OBJECTS): $(COUNTS)
endif
else
libwhole_la_SOURCES = lib/map/native/none.c
endif
