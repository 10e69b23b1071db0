bin_PROGRAMS = marcwalk
marcwalk_SOURCES = conv/main.c conv/commands.h
marcwalk_SOURCES += conv/arguments.c conv/arguments.h
marcwalk_SOURCES += conv/check.c
marcwalk_SOURCES += conv/console.c conv/console.h
marcwalk_SOURCES += conv/convert.c
marcwalk_SOURCES += conv/diff.c
marcwalk_SOURCES += conv/fetch.c
marcwalk_SOURCES += conv/job_file.c conv/job_file.h
marcwalk_SOURCES += conv/json_log.c conv/json_log.h
marcwalk_SOURCES += conv/run_job.c conv/run_job.h
marcwalk_SOURCES += conv/survey.c
marcwalk_SOURCES += conv/tables.c
marcwalk_CFLAGS = $(SOURCE_CFLAGS)
marcwalk_LDADD = libmarcwalk.la

# With the static library where there is one, so that it runs after "make install" without ldconfig.
if STATIC_LIBRARY
marcwalk_LDFLAGS = -static
endif
