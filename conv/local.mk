COMMAND_SOURCES = conv/main.c conv/commands.h
COMMAND_SOURCES += conv/arguments.c conv/arguments.h
COMMAND_SOURCES += conv/check.c conv/survey.c
COMMAND_SOURCES += conv/console.c conv/console.h
COMMAND_SOURCES += conv/convert.c
COMMAND_SOURCES += conv/fetch.c
COMMAND_SOURCES += conv/run.c conv/run.h
COMMAND_SOURCES += conv/tables.c

bin_PROGRAMS = marcwalk
marcwalk_SOURCES = $(COMMAND_SOURCES)
marcwalk_CPPFLAGS = $(AM_CPPFLAGS)
marcwalk_CFLAGS = $(SOURCE_CFLAGS)

if WHOLE_COMMAND
# The library's sources are compiled again, trained, and optimised with the command's as one.
marcwalk_SOURCES += $(libinternal_la_SOURCES)
nodist_marcwalk_SOURCES = $(nodist_libinternal_la_SOURCES) stock_routines.c
marcwalk_CPPFLAGS += $(USE_COUNTS)
marcwalk_CFLAGS += -flto=auto
marcwalk_LDADD = $(DEPS_LIBS)
$(marcwalk_OBJECTS): $(COUNTS)
else
marcwalk_LDADD = libmarcwalk.la
# With the static library where there is one, so that it runs after "make install" without ldconfig.
if STATIC_LIBRARY
marcwalk_LDFLAGS = -static
endif
endif
