bin_PROGRAMS = marcwalk
marcwalk_CFLAGS = $(SOURCE_CFLAGS)
marcwalk_LDADD = libmarcwalk.la
marcwalk_SOURCES = conv/main.c conv/commands.h
marcwalk_SOURCES += conv/arguments.c conv/arguments.h
marcwalk_SOURCES += conv/console.c conv/console.h
marcwalk_SOURCES += conv/convert.c
marcwalk_SOURCES += conv/run.c conv/run.h
