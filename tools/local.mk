# Training. The trainer is the command, built to count its branches. It converts the demo's
# catalogue, and the compiler then inlines and lays out the real code by those counts.
if TRAINING
# All compilations of a source go by one name, to share its counts.
NAME_COUNTS = -dumpbase counts/`echo $@ | sed 's/[a-z_]*-\([a-z0-9_]*\)\.l*o$$/\1/'`
USE_COUNTS = $(NAME_COUNTS) -fprofile-use -fprofile-partial-training -Wno-missing-profile \
	-Wno-error=coverage-mismatch

noinst_PROGRAMS += tools/trainer
tools_trainer_SOURCES = $(COMMAND_SOURCES) $(libinternal_la_SOURCES)
nodist_tools_trainer_SOURCES = $(nodist_libinternal_la_SOURCES) stock_routines.c
tools_trainer_CFLAGS = $(AM_CFLAGS) -fprofile-generate
tools_trainer_CPPFLAGS = $(AM_CPPFLAGS) $(NAME_COUNTS)
tools_trainer_LDADD = $(DEPS_LIBS)

COUNTS = counts/stock_routines.gcda
$(COUNTS): tools/trainer$(EXEEXT) $(srcdir)/tools/train.sh $(srcdir)/examples/catalogue.line
	$(AM_V_GEN)rm -rf counts && mkdir counts && \
	$(SHELL) $(srcdir)/tools/train.sh tools/trainer$(EXEEXT) $(srcdir)/examples/catalogue.line \
	    counts 2>counts/log || { cat counts/log >&2; rm -rf counts; exit 1; }

libwhole_la_CPPFLAGS += $(USE_COUNTS)
$(libwhole_la_OBJECTS): $(COUNTS)
endif

clean-local:
	rm -rf counts
